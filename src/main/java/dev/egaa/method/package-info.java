/** How to take one step: gradient descent, Nesterov's method and the Anderson family. */
@NullMarked
package dev.egaa.method;

import org.jspecify.annotations.NullMarked;
