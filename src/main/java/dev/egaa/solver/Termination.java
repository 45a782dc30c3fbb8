package dev.egaa.solver;

/** Why a solve ended. */
public enum Termination {
    /** The stopping test holds, and the point is not known to be a saddle or on the way to infinity. */
    CONVERGED,
    MAX_ITERATIONS,
    TIME_LIMIT,
    /** The method can make no more progress, and the point is not shown to be a minimum. */
    STALLED,
    /** The iterates blew up, through the method's settings rather than the problem. */
    DIVERGED,
    /** The problem has no minimiser. */
    UNBOUNDED,
    CANCELLED
}
