/** The paper's differential equations, of which its methods are discretisations, and their integration. */
@NullMarked
package dev.egaa.dynamics;

import org.jspecify.annotations.NullMarked;
