package dev.egaa.solver;

import dev.egaa.linalg.Matrix;
import dev.egaa.linalg.kernel.Vectors;
import dev.egaa.problem.LinearConstraints;
import dev.egaa.problem.Problem;
import dev.egaa.problem.Quadratic;
import dev.egaa.problem.Regularizer;
import java.math.BigDecimal;
import java.util.Arrays;
import java.util.SplittableRandom;

/**
 * A seeded program whose answer is chosen first. Its data are small integers and its units powers of two, so the answer
 * is exact. It has free, fixed and boxed variables, equalities, ranges, repeated and empty rows, limits that hold with a
 * dual of 0, a Q of any rank, and perhaps an L1 penalty.
 */
final class PlantedProgram {
    private static final double INFINITY = Double.POSITIVE_INFINITY;

    final int n;
    final int m;
    final double[][] q;
    final double[][] rows;
    final double[] linear;
    final double[] l1;

    /** For the variables and then the rows. */
    final double[] lower;

    final double[] upper;
    final double[] units;
    final double objectiveUnit;
    final double[] x;
    private final boolean dense;
    private final double[] ray;

    /** Each unit is 2 to a power between −spread and spread. */
    PlantedProgram(long seed, int spread, Termination ending) {
        this(seed, spread, ending, 25);
    }

    /** It has fewer than {@code most} variables, and fewer rows. */
    PlantedProgram(long seed, int spread, Termination ending, int most) {
        SplittableRandom random = new SplittableRandom(seed);
        n = random.nextInt(2, most);
        m = random.nextInt(3, most);
        dense = random.nextBoolean();
        x = random.ints(n, -4, 5).asDoubleStream().toArray();
        // The ray, if there is to be one, is 1 in its first entry.
        ray = new double[n];
        Arrays.setAll(ray, j -> ending != Termination.UNBOUNDED ? 0 : j == 0 ? 1 : random.nextInt(-1, 2));
        q = new double[n][n];
        for (int rank = random.nextInt(3) * n / 2; rank > 0; rank--) {
            double[] v = sparseRow(random);
            v[0] -= Vectors.dot(v, ray);
            for (int j = 0; j < n; j++) {
                Vectors.addScaled(q[j], v[j], v);
            }
        }
        rows = new double[m][];
        Arrays.setAll(rows, i -> i > 0 && random.nextInt(6) == 0 ? rows[i - 1].clone() : sparseRow(random));
        lower = new double[n + m];
        upper = new double[n + m];
        l1 = new double[n];
        linear = new double[n];
        plant(random, ending, random.nextInt(3) == 0);
        units = random.ints(n + m, -spread, spread + 1)
                .mapToDouble(power -> Math.scalb(1.0, power))
                .toArray();
        objectiveUnit = Math.scalb(1.0, random.nextInt(-spread, spread + 1));
    }

    /** Chooses other costs and limits for the same matrices. The ending must be convergence or the program's first. */
    void replant(SplittableRandom random, Termination ending) {
        Arrays.setAll(x, j -> random.nextInt(3) == 0 ? random.nextInt(-4, 5) : x[j]);
        plant(random, ending, false);
    }

    private void plant(SplittableRandom random, Termination ending, boolean penalise) {
        for (int j = 0; j < n; j++) {
            l1[j] = penalise ? random.nextInt(3) : l1[j];
            linear[j] = -Vectors.dot(q[j], x) - limit(random, j, x[j], ray[j]) - l1[j] * Math.signum(x[j]);
        }
        for (int i = 0; i < m; i++) {
            double dual = limit(random, n + i, Vectors.dot(rows[i], x), Vectors.dot(rows[i], ray));
            Vectors.addScaled(linear, -dual, rows[i]);
        }
        if (ending == Termination.UNBOUNDED) {
            linear[0] -= Vectors.dot(linear, ray) + Arrays.stream(l1).sum() + 1;
        } else if (ending == Termination.INFEASIBLE) {
            Arrays.setAll(rows[2], j -> rows[0][j] + 2 * rows[1][j]);
            upper[n] = Vectors.dot(rows[0], x);
            upper[n + 1] = Vectors.dot(rows[1], x);
            lower[n + 2] = Vectors.dot(rows[2], x) + Math.scalb(1.0, -random.nextInt(12));
            upper[n + 2] = INFINITY;
        }
    }

    private double[] sparseRow(SplittableRandom random) {
        double[] row = new double[n];
        Arrays.setAll(row, j -> random.nextInt(3) == 0 ? random.nextInt(-3, 4) : 0);
        return row;
    }

    /** Chooses limits around a value that do not stop a drift, and returns a dual that fits them. */
    private double limit(SplittableRandom random, int k, double value, double drift) {
        double[] gaps = {0, 0, 3, INFINITY, INFINITY};
        lower[k] = value - (drift < 0 ? INFINITY : gaps[random.nextInt(gaps.length)]);
        upper[k] = value + (drift > 0 ? INFINITY : gaps[random.nextInt(gaps.length)]);
        return (upper[k] == value ? random.nextInt(4) : 0) - (lower[k] == value ? random.nextInt(4) : 0);
    }

    /** Moves the answer by up to 2 to a power in each variable, which changes nothing else. The data stay exact. */
    void move(long seed, int power) {
        double[] shift = new SplittableRandom(seed)
                .ints(n, -8, 9)
                .mapToDouble(k -> Math.scalb(1.0 * k, power - 3))
                .toArray();
        for (int k = 0; k < n + m; k++) {
            // An L1 penalty has an origin of its own.
            if (k < n && l1[k] > 0) {
                shift[k] = 0;
            }
            double change = k < n ? shift[k] : Vectors.dot(rows[k - n], shift);
            lower[k] += change;
            upper[k] += change;
        }
        for (int j = 0; j < n; j++) {
            linear[j] -= Vectors.dot(q[j], shift);
            x[j] += shift[j];
        }
    }

    Problem problem() {
        double[][] scaledQ = new double[n][n];
        double[][] scaledRows = new double[m][n];
        double[] scaledLinear = new double[n];
        double[] scaledL1 = new double[n];
        for (int j = 0; j < n; j++) {
            for (int k = 0; k < n; k++) {
                scaledQ[j][k] = objectiveUnit * q[j][k] / units[j] / units[k];
            }
            for (int i = 0; i < m; i++) {
                scaledRows[i][j] = units[n + i] * rows[i][j] / units[j];
            }
            scaledLinear[j] = objectiveUnit * linear[j] / units[j];
            scaledL1[j] = objectiveUnit * l1[j] / units[j];
        }
        return Problem.of(
                        new Quadratic(matrix(scaledQ), scaledLinear),
                        Regularizer.of(n, scaledL1, new double[0], scaled(lower, 0, n), scaled(upper, 0, n)))
                .subjectTo(new LinearConstraints(matrix(scaledRows), scaled(lower, n, m), scaled(upper, n, m)));
    }

    private Matrix matrix(double[][] entries) {
        return dense ? Solves.dense(entries) : Solves.sparse(entries);
    }

    private double[] scaled(double[] values, int from, int count) {
        double[] scaled = new double[count];
        Arrays.setAll(scaled, k -> values[from + k] * units[from + k]);
        return scaled;
    }

    /** A point or a ray of the problem, in the units of the integers. */
    double[] unscaled(double[] point) {
        double[] plain = new double[n];
        Arrays.setAll(plain, j -> point[j] / units[j]);
        return plain;
    }

    /** It is summed exactly, since a point may lie far along a direction in which the objective is level. */
    double objective(double[] point) {
        return exactObjective(point).doubleValue();
    }

    /** How far a point's objective is above the planted one's. */
    double excess(double[] point) {
        return exactObjective(point).subtract(exactObjective(x)).doubleValue();
    }

    private BigDecimal exactObjective(double[] point) {
        BigDecimal sum = BigDecimal.ZERO;
        for (int j = 0; j < n; j++) {
            BigDecimal slope = new BigDecimal(linear[j] + l1[j] * Math.signum(point[j]));
            for (int k = 0; k < n; k++) {
                slope = slope.add(new BigDecimal(q[j][k] / 2).multiply(new BigDecimal(point[k])));
            }
            sum = sum.add(slope.multiply(new BigDecimal(point[j])));
        }
        return sum;
    }

    double violation(double[] point) {
        return violation(point, 0);
    }

    /** The largest violation beyond an allowance, which is in the units of the problem. */
    double violation(double[] point, double allowance) {
        double largest = 0;
        for (int k = 0; k < n + m; k++) {
            double value = k < n ? point[k] : Vectors.dot(rows[k - n], point);
            largest = Math.max(largest, Math.max(lower[k] - value, value - upper[k]) - allowance / units[k]);
        }
        return largest;
    }
}
