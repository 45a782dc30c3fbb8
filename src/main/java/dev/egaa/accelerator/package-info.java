/** Accelerators: Anderson acceleration of an iteration that the client evaluates, one request for each step. */
@NullMarked
package dev.egaa.accelerator;

import org.jspecify.annotations.NullMarked;
