/**
 * Linear models with a sparse answer, fitted on a working set of variables while the rest are screened out. Start at
 * {@link dev.egaa.method.screening.ScreenedFit}. Internal: it may change in any release.
 *
 * <p>The steps on the set are proximal Newton steps, under the default method's memory, governor and safeguard. A path
 * keeps the set, its Hessian and its factor from one penalty to the next. Each point's duality gap comes from the
 * gradient that screening has already taken, and a point that does not pass goes on as a single fit from where it is.
 */
@NullMarked
package dev.egaa.method.screening;

import org.jspecify.annotations.NullMarked;
