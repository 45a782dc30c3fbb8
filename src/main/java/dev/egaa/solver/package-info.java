/** The one loop that runs every method: it counts, observes, and decides when and why to stop. */
@NullMarked
package dev.egaa.solver;

import org.jspecify.annotations.NullMarked;
