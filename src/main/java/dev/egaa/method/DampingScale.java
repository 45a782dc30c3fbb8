package dev.egaa.method;

/** The factor s in the Hessian damping term −ηsΔg. */
public enum DampingScale {
    /** √β, as the paper prints it. The term then depends on the objective's units. */
    SQRT_STEP,
    /** β, which gives the term the units of a step. */
    STEP
}
