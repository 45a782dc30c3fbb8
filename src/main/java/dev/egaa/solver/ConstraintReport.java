package dev.egaa.solver;

import dev.egaa.linalg.kernel.Internal;
import dev.egaa.linalg.kernel.Vectors;
import dev.egaa.problem.Problem;
import dev.egaa.problem.Regularizer;
import org.jspecify.annotations.Nullable;

/**
 * What a solution adds for linear constraints, or for the bounds of a quadratic or of least squares. At a minimum
 * ∇f(x) + Cᵀy + z = 0, where ∇f has the L2 penalty and a subgradient of the L1 penalty. A dual is positive at an upper
 * limit and negative at a lower one. Every number is finite.
 *
 * @param duals y, one for each row
 * @param boundDuals z, one for each variable
 * @param constraintViolation the largest violation of a row, in that row's units
 * @param certificate after {@link Termination#INFEASIBLE}, a weight for each row, with the sign of its dual, such that no
 *     x within the bounds satisfies the weighted sum of the rows. After {@link Termination#UNBOUNDED}, a ray from x
 *     along which the objective falls for ever. Otherwise null
 * @param conflict after {@link Termination#INFEASIBLE}, the rows that the certificate weighs, by position from 0. Without
 *     any one of them, some x within the bounds satisfies the others. Null if that was not shown, as the message then says
 */
@SuppressWarnings("ArrayRecordComponent")
public record ConstraintReport(
        double[] duals,
        double[] boundDuals,
        double constraintViolation,
        double @Nullable [] certificate,
        int @Nullable [] conflict) {
    /** The report on a point of a problem without rows. Null unless that is a quadratic or least squares with bounds. */
    @Internal
    public static @Nullable ConstraintReport ofBounds(Problem problem, double[] x) {
        Regularizer bounds = problem.regularizer();
        if (!problem.isQuadraticProgram() || !bounds.hasBounds()) {
            return null;
        }
        double[] gradient = new double[x.length];
        problem.evaluate(x, gradient);
        double[] duals =
                Vectors.of(x.length, j -> Double.isFinite(gradient[j]) ? bounds.dual(j, x[j], gradient[j]) : 0);
        return new ConstraintReport(new double[0], duals, 0, null, null);
    }
}
