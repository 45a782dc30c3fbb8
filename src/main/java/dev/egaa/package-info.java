/** The application's entry point. */
@NullMarked
package dev.egaa;

import org.jspecify.annotations.NullMarked;
