package dev.egaa.linalg.multigrid;

import dev.egaa.linalg.SparseMatrix;
import dev.egaa.linalg.factor.Krylov;

/**
 * {@link IncompleteFactor#withoutFill} for a matrix that needs no renumbering: (D + L)D⁻¹(D + U), where L and U are
 * the matrix's own triangles. Only D has to be found, so nothing is copied.
 *
 * <p>Each row of a sweep waits for the one just before it. That value is therefore kept at hand, and used last.
 */
final class StencilFactor implements Krylov.Operator {
    private final int[] start;
    private final int[] index;
    private final double[] values;
    private final double[] inversePivots;

    /** The ends of each row's two triangles, less the entries that are next to the diagonal. */
    private final int[] lowerEnd;

    private final int[] upperStart;

    /** The entry that joins each variable to the one before it, or 0. */
    private final double[] link;

    StencilFactor(SparseMatrix matrix, double[] diagonal, double moved) {
        int n = diagonal.length;
        this.start = matrix.rowStart();
        this.inversePivots = new double[n];
        this.lowerEnd = new int[n];
        this.upperStart = new int[n];
        this.link = new double[n + 1];
        this.index = matrix.columnIndex();
        this.values = matrix.values();
        double[] upperSums = new double[n];
        for (int i = 0; i < n; i++) {
            int p = start[i];
            int end = start[i + 1];
            double lost = 0;
            for (; p < end && index[p] < i; p++) {
                int k = index[p];
                lost += values[p] * inversePivots[k] * (values[p] + moved * (upperSums[k] - values[p]));
            }
            lowerEnd[i] = p > start[i] && index[p - 1] == i - 1 ? p - 1 : p;
            link[i] = lowerEnd[i] < p ? values[p - 1] : 0;
            p += p < end && index[p] == i ? 1 : 0;
            upperStart[i] = p < end && index[p] == i + 1 ? p + 1 : p;
            double sum = 0;
            for (; p < end; p++) {
                sum += values[p];
            }
            upperSums[i] = sum;
            inversePivots[i] = 1 / Math.max(diagonal[i] - lost, IncompleteFactor.LEAST_PIVOT * diagonal[i]);
        }
    }

    @Override
    public void apply(double[] v, double[] out) {
        double last = 0;
        for (int i = 0; i < out.length; i++) {
            double inverse = inversePivots[i];
            last = inverse * (v[i] - Sweeps.dot(values, index, start[i], lowerEnd[i], out)) - inverse * link[i] * last;
            out[i] = last;
        }
        for (int i = out.length - 1; i >= 0; i--) {
            double inverse = inversePivots[i];
            double far = Sweeps.dot(values, index, upperStart[i], start[i + 1], out);
            last = out[i] - inverse * far - inverse * link[i + 1] * last;
            out[i] = last;
        }
    }
}
