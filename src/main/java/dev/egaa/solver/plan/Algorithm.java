package dev.egaa.solver.plan;

import dev.egaa.method.screening.ScreenedFit;
import org.jspecify.annotations.Nullable;

/** What a solve begins with. Screening and the shared Gram matrix leave what they cannot prove to a plain solve. */
public enum Algorithm {
    /** The paper's algorithm, plain Anderson, Nesterov's method or gradient descent. */
    BASELINE,
    /** EG-AA on gradient steps alone. */
    GRADIENT,
    /** EG-AA on gradient steps, and on Newton steps once those are expected to be cheaper. */
    NEWTON,
    /** EG-AA on Levenberg–Marquardt steps, for a curve. */
    LEVENBERG_MARQUARDT,
    /** Screening of least squares on the Gram matrix of all columns. */
    SCREENING_ON_GRAM,
    /** Screening of least squares on the matrix where it lies. */
    SCREENING_IN_PLACE,
    /** Screening on a copy of the working columns. */
    SCREENING_ON_COPY,
    /** An active-set method on one Gram matrix for many targets. */
    SHARED_GRAM,
    /** ADMM, with or without EG-AA. */
    ADMM,
    INTERIOR_POINT;

    /** Whether it has duals, and primal and dual residuals. */
    public boolean isPrimalDual() {
        return this == ADMM || this == INTERIOR_POINT;
    }

    /** What screening works on, or null if it does not screen. */
    public ScreenedFit.@Nullable Data screening() {
        return switch (this) {
            case SCREENING_ON_GRAM -> ScreenedFit.Data.GRAM;
            case SCREENING_IN_PLACE -> ScreenedFit.Data.MATRIX;
            case SCREENING_ON_COPY -> ScreenedFit.Data.COPIED_COLUMNS;
            default -> null;
        };
    }
}
