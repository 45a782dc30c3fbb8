package dev.egaa.method;

/** Whether the default method may form and factor a Hessian. It scales the variables either way. */
public enum Preconditioner {
    /** Where that is expected to be faster, and fits in memory. */
    AUTO,
    /** Never. */
    NONE
}
