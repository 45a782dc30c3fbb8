/** Algebraic multigrid and incomplete factors, for matrices whose factor would be too costly. */
@NullMarked
package dev.egaa.linalg.multigrid;

import org.jspecify.annotations.NullMarked;
