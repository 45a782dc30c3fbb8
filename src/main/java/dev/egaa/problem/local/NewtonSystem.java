package dev.egaa.problem.local;

import dev.egaa.linalg.Cores;
import dev.egaa.linalg.curvature.Coordinates;
import dev.egaa.linalg.factor.ConjugateGradients;
import dev.egaa.linalg.factor.Factorization;
import dev.egaa.linalg.kernel.ExactSums;
import dev.egaa.linalg.kernel.Vectors;
import java.util.Arrays;

/**
 * The lowest point of a model over a factorisation's free variables. The factorisation only proposes corrections: each is
 * checked against the model itself, which is iterative refinement.
 *
 * @param step from the model's point to the lowest one
 * @param firstGradient the model's gradient at the start, with the linear term
 * @param gradient the same at the lowest point. It is that of the step before it was rounded
 * @param doubt the last correction, which is about the step's error; all 0 if the first solve was enough
 * @param isStationary whether the free variables' slopes are 0 there, for data that differ only by rounding
 * @param isDetermined whether the step's length means anything, rather than drifting along a null space
 */
public record NewtonSystem(
        double[] step,
        double[] firstGradient,
        double[] gradient,
        double[] doubt,
        boolean isStationary,
        boolean isDetermined) {
    /** The backward error at which refinement ends. */
    private static final double REFINED = 8 * Vectors.EPSILON;

    /** The backward error that a variable which depends on others may be left with. */
    private static final double STATIONARY = 1e-13;

    private static final int MOST_CORRECTIONS = 8;

    /**
     * Solves the system.
     *
     * @param linear the nonsmooth term's slope along each free variable
     * @param start a step to begin from, which the pinned variables keep
     */
    public static NewtonSystem solve(LocalModel model, Factorization factorization, double[] linear, double[] start) {
        int n = start.length;
        boolean[] free = factorization.freeVariables();
        double[] step = start.clone();
        double[] tail = new double[n];
        double[] correction = new double[n];
        LocalModel.Slopes slopes = model.after(step, tail, linear);
        double[] firstGradient = slopes.gradient();
        boolean determined = true;
        double error = Double.POSITIVE_INFINITY;
        double length = Double.POSITIVE_INFINITY;
        int corrections = 0;
        boolean improving = true;
        while (improving && error > REFINED && corrections < MOST_CORRECTIONS) {
            Cores.checkpoint();
            if (factorization.isResolved()) {
                factorization.newtonStep(slopes.gradient(), correction);
            } else {
                determined &= ConjugateGradients.newtonStep(factorization, slopes.gradient(), correction);
            }
            ExactSums.accumulate(step, tail, correction);
            slopes = model.after(step, tail, linear);
            double previousError = error;
            double previousLength = length;
            error = slopes.backwardError(free);
            length = factorization.coordinates().length(correction);
            improving = error < previousError / 2 || (determined && length > 0 && length < previousLength / 100);
            corrections++;
        }
        boolean stationary = error <= STATIONARY || (factorization.isResolved() && factorization.nullity() == 0);
        return new NewtonSystem(
                step,
                firstGradient,
                slopes.gradient(),
                corrections > 1 && determined ? correction : new double[n],
                stationary && Vectors.isFinite(step),
                determined);
    }

    /**
     * Where the slopes that are left lead down without curving: a move along that direction, as long as the least
     * measurable curvature would allow. It is all 0 if there is no such direction.
     */
    public double[] flatDescent(Factorization factorization) {
        Coordinates coordinates = factorization.coordinates();
        double[] local = coordinates.gradientOf(gradient);
        Arrays.setAll(local, k -> factorization.isFree(k) ? -local[k] : 0);
        double[] direction = new double[step.length];
        coordinates.toStep(local, direction);
        ConjugateGradients.keepFlatPart(factorization, direction);
        double length = coordinates.length(direction);
        Vectors.scale(direction, 1 / length);
        double bend = factorization.curvature().times(direction, new double[step.length]);
        double multiple = -Vectors.dot(gradient, direction)
                / Math.max(bend, factorization.curvature().resolution());
        Vectors.scale(direction, multiple);
        return Vectors.isFinite(direction) ? direction : new double[step.length];
    }
}
