/** The active-set method that goes from the minimum of one program to that of the next. */
@NullMarked
package dev.egaa.method.pivot;

import org.jspecify.annotations.NullMarked;
