/**
 * ADMM, plain and accelerated. It alternates between minimising the objective with a quadratic penalty and projecting
 * onto the limits. The penalty is adjusted from time to time, towards the ratio of how far the duals have moved to how
 * far x and the rows have.
 *
 * <p>EG-AA treats five iterations as one map, and tries the exact finish once the set of limits that hold has stopped
 * changing. Plain ADMM tries it only once its own residuals are within the tolerance. Both count one ADMM step as one
 * iteration, so that their counts compare.
 */
@NullMarked
package dev.egaa.method.admm;

import org.jspecify.annotations.NullMarked;
