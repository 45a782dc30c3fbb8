package dev.egaa.problem;

import dev.egaa.linalg.Band;
import dev.egaa.linalg.BandCholesky;
import dev.egaa.linalg.Krylov;
import dev.egaa.linalg.SparseMatrix;
import dev.egaa.linalg.Vectors;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * A constant Hessian, {@code matrix} + l2·I, whose entries lie in a band.
 *
 * @param scale for each variable, the factor that brings its diagonal entry to about 1
 */
@SuppressWarnings("ArrayRecordComponent")
public record BandedHessian(SparseMatrix matrix, Band band, double l2, double[] scale) {
    static BandedHessian of(SparseMatrix matrix, Band band, Problem problem) {
        double[] scale = Arrays.stream(problem.scales().curvature())
                .map(curvature -> 1 / Math.sqrt(curvature))
                .toArray();
        return new BandedHessian(matrix, band, problem.l2(0), scale);
    }

    /**
     * Cholesky's factor, or null if the matrix is too close to singular for it.
     *
     * @param lastResort whether there is no other way to factor it, so that any factor that rounding allows will do
     */
    @Nullable
    Metric metric(boolean lastResort) {
        BandCholesky factor = new BandCholesky(matrix, band, l2, scale);
        Metric metric = null;
        try {
            double smallest = factor.factor(j -> true, 0) ? Krylov.smallestEigenvalue(factor, scale.length) : 0;
            if (smallest >= (lastResort ? 100 * Vectors.EPSILON : Hessian.SMALLEST_RELIABLE_EIGENVALUE)) {
                metric = new Metric(factor, scale, scale.length, 1 / smallest);
            }
            return metric;
        } finally {
            if (metric == null) {
                factor.close();
            }
        }
    }
}
