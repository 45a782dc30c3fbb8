package dev.egaa.linalg.kernel;

import dev.egaa.linalg.Cores;
import dev.egaa.linalg.DenseMatrix;
import dev.egaa.linalg.Matrix;
import dev.egaa.linalg.SparseMatrix;
import org.jspecify.annotations.Nullable;

/**
 * Each column's mean and its variance about that mean, with the number of rows as divisor. A constant column has a
 * variance of exactly 0.
 */
@SuppressWarnings("ArrayRecordComponent")
public record ColumnMoments(double[] mean, double[] variance) {
    public ColumnMoments {
        if (mean.length != variance.length) {
            throw new IllegalArgumentException(mean.length + " means, but " + variance.length + " variances");
        }
    }

    /** The moments of rows of equal weight. */
    public static ColumnMoments of(Matrix matrix) {
        return about(matrix, 0, null);
    }

    /** The moments of rows with the given shares of the weight, which add up to 1. */
    public static ColumnMoments weighted(Matrix matrix, double[] shares) {
        int heaviest = 0;
        for (int i = 0; i < shares.length; i++) {
            heaviest = shares[i] > shares[heaviest] ? i : heaviest;
        }
        return about(matrix, heaviest, shares);
    }

    /** The one-pass formula. Measuring from one of the rows keeps it accurate when the mean dwarfs the spread. */
    private static ColumnMoments about(Matrix matrix, int originRow, double @Nullable [] shares) {
        SharedRows shared = SharedRows.of(matrix);
        if (shared != null) {
            return shared.moments(about(shared.compact(), originRow, shares));
        }
        int n = matrix.columns();
        double[] origin = new double[n];
        matrix.row(originRow, origin);
        // For each column: the weight of its stored entries, Σw(a − origin) and Σw(a − origin)².
        double[] tallies = new double[3 * n];
        int parts = Cores.parts(matrix instanceof DenseMatrix ? matrix.entries() / 2 : matrix.entries() - 6L * n);
        double total = RowParts.sum(
                matrix.rows(),
                parts,
                tallies,
                (first, end, out) -> matrix instanceof SparseMatrix sparse
                        ? tallySparse(sparse, first, end, origin, shares, out)
                        : tallyDense(matrix, first, end, origin, shares, out));
        double divisor = shares == null ? matrix.rows() : 1;
        double[] mean = new double[n];
        double[] variance = new double[n];
        for (int j = 0; j < n; j++) {
            // Both sums add the same shares in the same order, so this is exactly 0 for a column without zeros.
            double zeros = total - tallies[3 * j];
            double offset = (tallies[3 * j + 1] - zeros * origin[j]) / divisor;
            double squares = tallies[3 * j + 2] + zeros * origin[j] * origin[j];
            mean[j] = origin[j] + offset;
            variance[j] = Math.max(0, squares / divisor - offset * offset);
        }
        return new ColumnMoments(mean, variance);
    }

    private static double tallySparse(
            SparseMatrix matrix, int firstRow, int endRow, double[] origin, double @Nullable [] shares, double[] out) {
        double total = 0;
        for (int i = firstRow; i < endRow; i++) {
            double share = shares == null ? 1 : shares[i];
            total += share;
            for (int p = matrix.rowStart()[i], end = matrix.rowStart()[i + 1]; share != 0 && p < end; p++) {
                int j = matrix.columnIndex()[p];
                double offset = matrix.values()[p] - origin[j];
                out[3 * j] += share;
                out[3 * j + 1] += share * offset;
                out[3 * j + 2] += share * offset * offset;
            }
        }
        return total;
    }

    private static double tallyDense(
            Matrix matrix, int firstRow, int endRow, double[] origin, double @Nullable [] shares, double[] out) {
        double[] row = new double[origin.length];
        double[] sums = new double[origin.length];
        double[] squares = new double[origin.length];
        double total = 0;
        for (int i = firstRow; i < endRow; i++) {
            double share = shares == null ? 1 : shares[i];
            if (share != 0) {
                total += share;
                matrix.row(i, row);
                addWholeRow(row, origin, share, sums, squares);
            }
        }
        for (int j = 0; j < origin.length; j++) {
            out[3 * j] = total;
            out[3 * j + 1] = sums[j];
            out[3 * j + 2] = squares[j];
        }
        return total;
    }

    /** Without indices, so that the compiler uses vector instructions. */
    private static void addWholeRow(double[] row, double[] origin, double share, double[] sums, double[] squares) {
        for (int j = 0; j < origin.length; j++) {
            double offset = row[j] - origin[j];
            sums[j] += share * offset;
            squares[j] += share * offset * offset;
        }
    }

    /** Whether a column's values differ by more than rounding, which is to say within their first 14 digits. */
    public boolean varies(int column) {
        return Math.sqrt(variance[column]) > 1e-14 * Math.abs(mean[column]);
    }

    public double meanSquare(int column) {
        return variance[column] + mean[column] * mean[column];
    }
}
