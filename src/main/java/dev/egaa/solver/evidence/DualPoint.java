package dev.egaa.solver.evidence;

import dev.egaa.linalg.curvature.Curvature;
import dev.egaa.linalg.curvature.RowCurvature;
import dev.egaa.linalg.factor.BlockFactorization;
import dev.egaa.linalg.factor.Factorizer;
import dev.egaa.linalg.factor.IterativeNewton;
import dev.egaa.linalg.kernel.ExactSums;
import dev.egaa.linalg.kernel.Vectors;
import dev.egaa.problem.Regularizer;
import dev.egaa.problem.local.LocalModel;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The rows' slopes as a step on the quadratic model would leave them, known by that step. Any step gives a valid dual
 * point, provided that the slopes {@linkplain #balanced balance} along the unpenalised variables.
 *
 * @param gradient the model's gradient after the step
 * @param error in each entry of that gradient: its own rounding, and what the step's error does to it
 * @param doubt the error in each entry of the step
 */
record DualPoint(double[] step, double[] gradient, double[] error, double[] doubt, Noise noise) {
    /** What a Newton step leaves of the gradient's size, which is a square. */
    private static final double LEFT = 1e-12;

    private static final int MOST_ROUNDS = 5;

    /** In products with the Hessian. */
    private static final double PRECONDITIONING = 10;

    /** The slopes as they are. */
    static DualPoint at(OptimalityCheck check) {
        int n = check.point().x().length;
        return new DualPoint(
                new double[n],
                check.point().gradient().clone(),
                check.rounding().gradient().clone(),
                new double[n],
                Noise.NONE);
    }

    /**
     * The slopes after a Newton step on all free variables, by at most so many conjugate gradients. The gradient that it
     * leaves is measured in twice the working precision, so nothing rests on their having converged, and is solved for
     * again until the penalties dwarf it.
     */
    static DualPoint afterNewtonStep(OptimalityCheck check, LocalModel exact, int mostProducts) {
        Regularizer regularizer = check.problem().regularizer();
        double[] x = check.point().x();
        double[] step = new double[x.length];
        double[] tail = new double[x.length];
        double[] correction = new double[x.length];
        double[] linear = Vectors.of(x.length, j -> Math.copySign(regularizer.l1(j), x[j]));
        double[] slopes = exact.after(step, tail, linear).gradient();
        int products = mostProducts;
        RowCurvature curvature = (RowCurvature) exact.curvature();
        try (IterativeNewton newton = new IterativeNewton(curvature, j -> !regularizer.isPinned(j, x[j]))) {
            newton.precondition(curvature, PRECONDITIONING);
            for (int round = 0; round < MOST_ROUNDS && products > 0 && !isSlight(check, slopes); round++) {
                products -= newton.step(curvature, slopes, size -> LEFT * size, products, correction);
                ExactSums.accumulate(step, tail, correction);
                slopes = exact.after(step, tail, linear).gradient();
            }
        }
        double[] gradient = new double[x.length];
        Vectors.subtract(slopes, linear, gradient);
        double[] error = Vectors.of(x.length, j -> {
            double penalty = regularizer.l1(j) + regularizer.l2(j) * Math.abs(x[j]);
            return 2 * Vectors.EPSILON * (Math.abs(gradient[j]) + penalty);
        });
        return new DualPoint(step, gradient, error, new double[x.length], Noise.NONE);
    }

    /** Whether each free variable's slope is far below what its penalty pulls. */
    private static boolean isSlight(OptimalityCheck check, double[] slopes) {
        Regularizer regularizer = check.problem().regularizer();
        double[] x = check.point().x();
        double[] largest = check.largestVariable();
        double share = check.accuracy().tolerance() / 10;
        return IntStream.range(0, x.length)
                .filter(j -> regularizer.isPenalised(j) && !regularizer.isPinned(j, x[j]))
                .allMatch(j -> Math.abs(slopes[j])
                        <= share * regularizer.l1(j)
                                + regularizer.l2(j) * (100 * share * Math.abs(x[j]) + Vectors.EPSILON * largest[j]));
    }

    /** Adds a Newton step on the few unpenalised variables, and takes over the arrays. Null if it is not resolved. */
    @Nullable
    DualPoint balanced(OptimalityCheck check, Curvature curvature, int[] variables) {
        if (variables.length == 0) {
            return this;
        }
        try (BlockFactorization block = Factorizer.dense(curvature, variables)) {
            if (!block.factorAll() || !block.isResolved()) {
                return null;
            }
            double[] slopes = new double[step.length];
            for (int j : variables) {
                slopes[j] = check.problem()
                        .regularizer()
                        .subgradient(j, check.point().x()[j], gradient[j]);
            }
            double[] more = new double[step.length];
            double[] change = new double[step.length];
            block.newtonStep(slopes, more);
            curvature.times(more, change);
            Vectors.addScaled(step, 1, more);
            Vectors.addScaled(gradient, 1, change);
            for (int j : variables) {
                error[j] += Math.abs(slopes[j] + change[j]);
            }
            // The dual point is the slopes as they were computed, so an error in the scores does not unbalance it.
            Noise added = Noise.of(0, error, block);
            for (int j = 0; j < error.length; j++) {
                error[j] += added.energy() * check.problem().columnLength(j);
            }
            for (int k = 0; k < variables.length; k++) {
                doubt[variables[k]] = added.length() * block.coordinates().scale()[k];
            }
            return new DualPoint(step, gradient, error, doubt, added);
        }
    }

    /** How hard the rows pull a variable upwards. */
    double pull(OptimalityCheck check, int j) {
        return check.problem().regularizer().l2(j) * (check.point().x()[j] + step[j]) - gradient[j];
    }
}
