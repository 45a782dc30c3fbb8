/** What is minimised: a smooth function's value, gradient and curvature, with penalties and bounds. */
@NullMarked
package dev.egaa.problem;

import org.jspecify.annotations.NullMarked;
