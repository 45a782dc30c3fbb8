/**
 * What the methods for linear constraints share.
 *
 * <p>The rows, the variables and the objective are first scaled by powers of two, which rounds nothing. Every step then
 * solves a KKT system with a small number added to its diagonal. That lets a sparse LDLᵀ factor it without pivoting, so
 * the factor's size follows from the pattern alone, and one that cannot fit is refused before it is computed.
 *
 * <p>Iterates only approach the limits that hold at the minimum. The exact finish guesses which those are, solves the
 * equations that remain, and revises the guess if a limit is broken or a dual has the wrong sign.
 */
@NullMarked
package dev.egaa.method.qp;

import org.jspecify.annotations.NullMarked;
