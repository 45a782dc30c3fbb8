package dev.egaa.solver;

import dev.egaa.method.BaseStep;
import dev.egaa.method.MethodSettings;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * How a solve ended.
 *
 * @param message what the termination means here, and what to do next
 * @param x finite and within its bounds: the last iterate, or the best one after divergence or cancellation
 * @param objective at x; NaN only if the start itself overflows, as is {@code gradientNorm}
 * @param gradientEvaluations passes over the problem that gave a gradient or a Hessian–vector product for the method;
 *     those for the evidence are not counted, nor are its Hessians
 * @param method the settings, with an estimated step replaced by what it came to
 * @param optimality how far the objective may be from the minimum, and why
 * @param baseStep for the default method alone
 * @param constrained the duals and any certificate, from the methods for linear constraints and for any quadratic or
 *     least squares with bounds; else null. Those methods count their solves with a factor as {@code
 *     gradientEvaluations}, and their factorisations as {@code hessianEvaluations}
 */
@SuppressWarnings("ArrayRecordComponent")
public record Solution(
        Termination termination,
        String message,
        double[] x,
        double objective,
        double gradientNorm,
        int iterations,
        long gradientEvaluations,
        long hessianEvaluations,
        double solveSeconds,
        MethodSettings method,
        @Nullable BaseStep baseStep,
        List<String> warnings,
        Optimality optimality,
        @Nullable ConstraintReport constrained) {
    /** The same solution, with another ending. */
    public Solution because(Termination other, String reason) {
        return new Solution(
                other,
                reason,
                x,
                objective,
                gradientNorm,
                iterations,
                gradientEvaluations,
                hessianEvaluations,
                solveSeconds,
                method,
                baseStep,
                warnings,
                optimality,
                constrained);
    }

    /** The same solution, with another report on its constraints. */
    public Solution withReport(@Nullable ConstraintReport report) {
        return new Solution(
                termination,
                message,
                x,
                objective,
                gradientNorm,
                iterations,
                gradientEvaluations,
                hessianEvaluations,
                solveSeconds,
                method,
                baseStep,
                warnings,
                optimality,
                report);
    }
}
