package dev.egaa.solver;

import dev.egaa.method.StepReport;

/**
 * One row of a trace: the iterate xₖ and the step that produced it.
 *
 * @param objective penalties included
 * @param gradientNorm with bounds or L1, the norm of the smallest subgradient
 * @param energy the step's kinetic energy plus the objective; NaN without mixing
 * @param x the solver's live array: copy it to keep it
 */
@SuppressWarnings("ArrayRecordComponent")
public record Progress(
        int iteration,
        double objective,
        double gradientNorm,
        double energy,
        long gradientEvaluations,
        double seconds,
        StepReport step,
        double[] x) {}
