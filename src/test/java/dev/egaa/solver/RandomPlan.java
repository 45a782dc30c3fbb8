package dev.egaa.solver;

import dev.egaa.linalg.kernel.Vectors;
import dev.egaa.problem.LinearConstraints;
import dev.egaa.problem.Problem;
import java.util.Arrays;
import java.util.SplittableRandom;

/**
 * A seeded linear program around a point at which many limits hold, but few have a dual. It has free variables and
 * endless faces, and for an odd seed units that make its data inexact.
 */
final class RandomPlan {
    private static final double INF = Double.POSITIVE_INFINITY;

    private final SplittableRandom random;
    private final boolean inexact;
    private final int n;

    /** The variables' unit rows and then the constraints, of which the last is left empty. */
    private final double[][] rows;

    private final double[] lower;
    private final double[] upper;

    /** A weighted sum of limits that hold. Minimising it gives {@code least}. */
    private final double[] costs;

    private double least;

    private RandomPlan(int seed) {
        random = new SplittableRandom(seed);
        inexact = seed % 2 == 1;
        n = random.nextInt(2, 40);
        rows = new double[n + random.nextInt(2, 40)][n];
        lower = Vectors.filled(rows.length, -INF);
        upper = Vectors.filled(rows.length, INF);
        costs = new double[n];
        double[] point = Vectors.of(n, j -> random.nextInt(-5, 6));
        for (int k = 0; k < rows.length - 1; k++) {
            int row = k;
            Arrays.setAll(
                    rows[k], j -> row < n ? (j == row ? 1 : 0) : random.nextInt(n) < 4 ? random.nextInt(-3, 4) : 0);
            double value = Vectors.dot(rows[k], point);
            lower[k] = value - room();
            upper[k] = value + room();
            double weight = random.nextInt(3) * (lower[k] == value ? 1 : upper[k] == value ? -1 : 0);
            Vectors.addScaled(costs, weight, rows[k]);
            least += weight * value;
        }
    }

    private double room() {
        return new double[] {0, 1, 4, INF, INF}[random.nextInt(5)];
    }

    static Problem withMinimum(int seed) {
        return new RandomPlan(seed).problem();
    }

    /** Its last row asks for less than the minimum. */
    static Problem inConflict(int seed) {
        RandomPlan plan = new RandomPlan(seed);
        int last = plan.rows.length - 1;
        plan.rows[last] = plan.costs;
        plan.upper[last] = plan.least - Math.pow(10, plan.random.nextInt(-2, 3));
        return plan.problem();
    }

    private Problem problem() {
        double[] units = Vectors.of(rows.length, k -> inexact ? Math.pow(10, random.nextDouble(-2, 2)) : 1);
        double[][] matrix = new double[rows.length - n][];
        Arrays.setAll(matrix, i -> Vectors.of(n, j -> rows[n + i][j] * units[n + i] / units[j]));
        Vectors.multiply(lower, units, lower);
        Vectors.multiply(upper, units, upper);
        return Programs.linear(
                        Vectors.of(n, j -> costs[j] / units[j]), Arrays.copyOf(lower, n), Arrays.copyOf(upper, n))
                .subjectTo(new LinearConstraints(
                        Solves.sparse(matrix),
                        Arrays.copyOfRange(lower, n, rows.length),
                        Arrays.copyOfRange(upper, n, rows.length)));
    }
}
