package dev.egaa.solver.evidence;

import dev.egaa.linalg.Cores;
import dev.egaa.linalg.factor.Factorizer;
import dev.egaa.problem.Problem;
import dev.egaa.problem.function.MatrixFunction;
import dev.egaa.solver.EvidenceKind;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Estimates the gap without second derivatives, from how much the objective has gone on falling since the gradient was
 * already small: a ratio (f − f*) / ‖∇f‖² that was seen once may well hold again. It is no proof, so it speaks only where
 * no factorisation can be had, and it warns.
 */
public final class ProgressEstimate implements Evidence {
    private static final String WARNING =
            "x is judged optimal from its gradient and the progress of the iterations, since"
                    + " the Hessian could not be factored. An ill-conditioned problem can hide a lower objective from that."
                    + " An \"l2\" penalty would allow a proof.";

    /** A fall below this fraction of the objective may be rounding error. */
    private static final double ROUNDING = 1e-13;

    private static final double CAUTION = 100;

    private static final int MOST_PROBES = 2000;

    private final List<Mark> marks = new ArrayList<>();
    private double slope;

    /** An iterate whose slope was less than half that of the mark before. */
    private record Mark(double value, double slope) {}

    /** Notes an iterate's objective, and the length of its scaled subgradient. */
    public void note(double value, double length) {
        slope = length;
        if (slope > 0 && (marks.isEmpty() || slope < marks.get(marks.size() - 1).slope() / 2)) {
            marks.add(new Mark(value, slope));
        }
    }

    @Override
    public @Nullable Bound assess(OptimalityCheck check) {
        Problem problem = check.problem();
        // Only a function's data could resolve what its Hessian's products do not.
        boolean lastResort = check.obstacle() == OptimalityCheck.Obstacle.TOO_COSTLY
                || (check.obstacle() == OptimalityCheck.Obstacle.UNRESOLVED
                        && !(problem.function() instanceof MatrixFunction));
        // A penalty that allows a proof is worth waiting for.
        if (!lastResort || check.hasDualPoint() || check.allowance() < Factorizer.AFFORDABLE || !check.isStationary()) {
            return null;
        }
        if (!(problem.function() instanceof MatrixFunction) && fallsAlongAVariable(check)) {
            return null;
        }
        double value = check.point().value();
        double gap = slope * slope / 2;
        for (Mark mark : marks) {
            double fall = mark.value() - value - ROUNDING * Math.abs(value);
            gap = Math.max(gap, fall * Math.pow(Math.min(1, slope / mark.slope()), 2));
        }
        double[] distance = new double[problem.dimension()];
        Arrays.setAll(
                distance,
                j -> Math.abs(check.subgradient(j)) / Math.max(problem.scales().uncentred()[j], Double.MIN_NORMAL));
        return new Bound(
                EvidenceKind.ESTIMATE,
                CAUTION * gap + check.rounding().value(),
                0,
                check.firstUnsettled(distance),
                false,
                Double.NaN,
                List.of(WARNING));
    }

    /**
     * Without data the variables' units are unknown, so a tiny slope may be one that goes on for very long. This moves each
     * variable as far as its slope needs to gain twice the allowed gap, which on a parabola gains that gap if anything can.
     */
    private static boolean fallsAlongAVariable(OptimalityCheck check) {
        Problem problem = check.problem();
        double value = check.point().value();
        double allowed = Math.max(check.largestGap(), ROUNDING * Math.abs(value));
        double[] x = check.point().x().clone();
        double[] gradient = new double[x.length];
        for (int j = 0; j < x.length; j += 1 + x.length / MOST_PROBES) {
            Cores.checkpoint();
            double own = x[j];
            x[j] = problem.regularizer().prox(j, own - 2 * allowed / check.subgradient(j), 0);
            if (check.subgradient(j) != 0 && Double.isFinite(x[j]) && problem.evaluate(x, gradient) < value - allowed) {
                return true;
            }
            x[j] = own;
        }
        return false;
    }
}
