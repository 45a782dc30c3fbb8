package dev.egaa.method;

/** The momentum of Nesterov's method at iteration k. */
public enum Schedule {
    /** (k − 1) / (k + 2). */
    K_RATIO,
    /** (tₖ − 1) / tₖ₊₁, with t₁ = 1 and tₖ₊₁ = (1 + √(1 + 4tₖ²)) / 2. */
    T_SEQUENCE
}
