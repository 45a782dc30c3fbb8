/** Moves between the bases of a polyhedron: to a vertex of an optimal face, or to a point that is feasible. */
@NullMarked
package dev.egaa.method.simplex;

import org.jspecify.annotations.NullMarked;
