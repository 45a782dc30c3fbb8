package dev.egaa.problem;

import dev.egaa.linalg.Cholesky;
import dev.egaa.linalg.Krylov;
import dev.egaa.linalg.Vectors;
import org.jspecify.annotations.Nullable;

/**
 * A dense Hessian H among some variables, scaled to a diagonal of 1.
 *
 * @param scaled SHS as a full square array
 * @param scale the diagonal of S
 */
@SuppressWarnings("ArrayRecordComponent")
public record Hessian(double[] scaled, double[] scale) {
    /** The largest order that is formed: 5,000, or less where one such array would take a sixteenth of the heap. */
    public static final int MOST_VARIABLES =
            (int) Math.min(5000, Math.sqrt(Runtime.getRuntime().maxMemory() / (16.0 * Double.BYTES)));

    /** Below this eigenvalue, refining with Cholesky's factor is slow or fails. */
    static final double SMALLEST_RELIABLE_EIGENVALUE = 1e-11;

    /** Scales {@code factor} × {@code square} in place, after adding the L2 penalty. */
    static Hessian of(double[] square, double factor, Problem problem, int[] variables) {
        int n = variables.length;
        double[] scale = new double[n];
        for (int k = 0; k < n; k++) {
            double diagonal = factor * square[k * n + k] + problem.l2(variables[k]);
            double typical = problem.scales().curvature()[variables[k]];
            // What is left of a constant column after centring is rounding error, which must stay negligible.
            scale[k] = 1 / Math.sqrt(diagonal > 1e-24 * typical ? diagonal : typical);
        }
        for (int k = 0; k < n; k++) {
            double rowFactor = factor * scale[k];
            for (int j = 0; j < n; j++) {
                square[k * n + j] = square[k * n + j] * rowFactor * scale[j];
            }
            square[k * n + k] += problem.l2(variables[k]) * scale[k] * scale[k];
        }
        return new Hessian(square, scale);
    }

    public int order() {
        return scale.length;
    }

    /** How far rounding can move an eigenvalue of the scaled matrix. */
    public double rounding() {
        return 4 * Vectors.EPSILON * (order() + 16);
    }

    /** Cholesky's factor, or null if the matrix is too close to singular for it. */
    @Nullable
    Metric wellConditioned() {
        Cholesky factor = new Cholesky(scaled, order());
        Metric metric = null;
        try {
            if (factor.factorAll(0)) {
                double smallest = Krylov.smallestEigenvalue(factor, order());
                metric = smallest >= SMALLEST_RELIABLE_EIGENVALUE
                        ? new Metric(factor, scale, order(), 1 / smallest)
                        : null;
            }
            return metric;
        } finally {
            if (metric == null) {
                factor.close();
            }
        }
    }
}
