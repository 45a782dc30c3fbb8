package dev.egaa.solver.evidence;

import dev.egaa.linalg.kernel.Vectors;
import dev.egaa.problem.Problem;
import dev.egaa.problem.Quadratic;
import dev.egaa.problem.function.Point;
import dev.egaa.problem.inspection.DiagonalDominance;
import org.jspecify.annotations.Nullable;

/**
 * Tells in one pass when {@link StrongConvexity} would still find some variable unsettled. On a large sparse quadratic,
 * asking it in vain costs as much as many steps. This decides only when to ask.
 */
public final class ProofForecast {
    private final Problem problem;
    private final Accuracy accuracy;

    /** The steepest that each variable's slope may be, as found at the first step that was asked about. */
    private double @Nullable [] steepest;

    private int firstStep = -1;

    public ProofForecast(Problem problem, Accuracy accuracy) {
        this.problem = problem;
        this.accuracy = accuracy;
    }

    /** For a point whose gradient is small. It puts off the question for no more steps than it took to get there. */
    public boolean isTooEarly(Point point, int step) {
        if (firstStep < 0) {
            firstStep = step;
            steepest = steepest(point.x());
        }
        double[] most = steepest;
        for (int j = 0; most != null && step < 2 * firstStep && j < most.length; j++) {
            if (Math.abs(point.gradient()[j]) > most[j]) {
                return true;
            }
        }
        return false;
    }

    private double @Nullable [] steepest(double[] x) {
        if (!(problem.function() instanceof Quadratic quadratic && DiagonalDominance.favoursSteps(problem))) {
            return null;
        }
        double[] floor = quadratic.dominance(problem).positiveFloor(x);
        if (floor == null) {
            return null;
        }
        double[] slopes = quadratic.variableSizes(problem, x, 1);
        double negligible = OptimalityCheck.NEGLIGIBLE * Vectors.maxAbs(x);
        for (int j = 0; j < x.length; j++) {
            slopes[j] = floor[j] * (accuracy.perVariable() * slopes[j] + negligible);
        }
        return slopes;
    }
}
