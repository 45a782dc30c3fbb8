package dev.egaa.solver.targets;

import dev.egaa.linalg.kernel.Vectors;
import dev.egaa.problem.LinearConstraints;
import java.util.Arrays;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The linear constraints that all targets share, as dense rows. There may be none. Any number of threads may read it. */
final class SharedRows {
    final int count;
    /** In the user's variables. */
    final double[][] given;
    /** In the centred variables. */
    final double[][] centred;

    final double[] lower;
    final double[] upper;
    /** The most that each row changes when one variable moves the scores by 1. */
    final double[] reach;
    /** The share of a row's terms that rounding x and summing them can explain. */
    final double rounding;
    /** What the equalities' squared residuals add to every target's linear term. */
    final double[] linear;

    /**
     * Adds a multiple of each equality's squared residual to the objective, and so to the Hessian that it is given. That
     * changes no feasible point's value or duals, but gives curvature to a variable that only the equalities determine,
     * such as the share of a spectrum of zeros.
     *
     * @param centre turns a row into one in the centred variables
     */
    SharedRows(@Nullable LinearConstraints constraints, double[][] hessian, Consumer<double[]> centre) {
        int n = hessian.length;
        count = constraints == null ? 0 : constraints.rows();
        given = new double[count][n];
        centred = new double[count][];
        lower = new double[count];
        upper = new double[count];
        rounding = Vectors.EPSILON * (2 + Math.sqrt(n));
        linear = new double[n];
        double[] scale = Vectors.of(n, j -> Math.sqrt(hessian[j][j]));
        for (int i = 0; constraints != null && i < count; i++) {
            constraints.matrix().row(i, given[i]);
            lower[i] = constraints.lower(i);
            upper[i] = constraints.upper(i);
            centred[i] = given[i].clone();
            centre.accept(centred[i]);
            if (lower[i] == upper[i]) {
                double weight = weight(centred[i], scale);
                double[] row = Vectors.map(centred[i], entry -> weight * entry);
                Vectors.addScaled(linear, -weight * lower[i], row);
                for (int j = 0; j < n; j++) {
                    Vectors.addScaled(hessian[j], row[j], row);
                }
            }
        }
        Arrays.setAll(scale, j -> hessian[j][j] > 0 ? 1 / Math.sqrt(hessian[j][j]) : 0);
        reach = Vectors.of(count, i -> Vectors.maxAbs(Vectors.of(n, j -> centred[i][j] * scale[j])));
    }

    /** An equality determines one variable, so it may outweigh one column, but no second. No unit has a part in that. */
    private static double weight(double[] row, double[] scale) {
        double[] ratios = IntStream.range(0, row.length)
                .filter(j -> row[j] != 0)
                .mapToDouble(j -> scale[j] / Math.abs(row[j]))
                .sorted()
                .toArray();
        return Arrays.stream(ratios)
                .skip(ratios.length > 1 ? 1 : 0)
                .filter(ratio -> ratio > 0)
                .findFirst()
                .orElse(0);
    }

    /** Σ |cⱼxⱼ|. */
    static double terms(double[] row, double[] x) {
        double sum = 0;
        for (int j = 0; j < row.length; j++) {
            sum += Math.abs(row[j] * x[j]);
        }
        return sum;
    }
}
