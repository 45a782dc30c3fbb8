package dev.egaa.solver.evidence;

import dev.egaa.problem.Problem;
import dev.egaa.problem.Quadratic;
import dev.egaa.problem.Regularizer;
import dev.egaa.problem.local.Rounding;
import dev.egaa.solver.EvidenceKind;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** For a quadratic whose Hessian is at least diag(μ), with μ > 0: the gap is at most Σ vⱼ² / 2μⱼ. */
public final class StrongConvexity implements Evidence {
    @Override
    public @Nullable Bound assess(OptimalityCheck check) {
        Problem problem = check.problem();
        double[] x = check.point().x();
        if (!(problem.function() instanceof Quadratic quadratic)) {
            return null;
        }
        double[] floor = quadratic.dominance(problem).positiveFloor(x);
        if (floor == null) {
            return null;
        }
        double[] gradient = check.point().gradient();
        double[] error = check.rounding().gradient();
        double[] distance = new double[x.length];
        double gap = 0;
        for (int j = 0; j < x.length; j++) {
            gap += mostDecrease(problem.regularizer(), j, x[j], gradient[j], error[j], floor[j]);
            distance[j] = steepest(problem.regularizer(), j, x[j], gradient[j], error[j]) / floor[j];
        }
        int unsettled = check.firstUnsettled(distance);
        Rounding rounding = check.rounding();
        double objective = Double.NaN;
        if (unsettled < 0 && gap < check.largestGap() && gap + rounding.value() > check.largestGap()) {
            // Only the rounding of the objective itself is in the way.
            objective =
                    quadratic.exactModel(problem, x, quadratic.shape(problem)).value();
            rounding = rounding.ofExactModel(objective);
        }
        return new Bound(
                EvidenceKind.STRONG_CONVEXITY, gap + rounding.value(), 0, unsettled, true, objective, List.of());
    }

    /** {@link Regularizer#mostDecrease}, for a gradient that may be wrong by {@code error}. */
    static double mostDecrease(
            Regularizer regularizer, int j, double x, double gradient, double error, double curvature) {
        return Math.max(
                regularizer.mostDecrease(j, x, gradient - error, curvature),
                regularizer.mostDecrease(j, x, gradient + error, curvature));
    }

    /** The most that the smallest subgradient's magnitude can be, for such a gradient. */
    static double steepest(Regularizer regularizer, int j, double x, double gradient, double error) {
        return Math.max(
                Math.abs(regularizer.subgradient(j, x, gradient - error)),
                Math.abs(regularizer.subgradient(j, x, gradient + error)));
    }
}
