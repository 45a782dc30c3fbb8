package dev.egaa.linalg.kernel;

import dev.egaa.linalg.SparseMatrix;
import java.util.Arrays;

/**
 * {@link MultiSweep#ofInterleaved} for a sparse matrix, each entry of which meets all its vectors on one cache line.
 *
 * <p>The loops take four vectors at a time, whose sums stay in registers. The last four may reach into the next column,
 * from which they read what is never used, and to which they add 0.
 */
final class SparseMultiSweep {
    private static final int BLOCK_ROWS = 32;
    private static final int LANES = 4;

    private final int[] rowStart;
    private final int[] columnIndex;
    private final double[] entries;
    private final int width;

    private SparseMultiSweep(SparseMatrix matrix, int width) {
        this.rowStart = matrix.rowStart();
        this.columnIndex = matrix.columnIndex();
        this.entries = matrix.values();
        this.width = width;
    }

    static double of(SparseMatrix matrix, int width, double[] x, RowLoss loss, double[] out) {
        SparseMultiSweep sweep = new SparseMultiSweep(matrix, width);
        return RowParts.sumAgain(
                matrix.rows(),
                MultiSweep.parts(matrix, width),
                out,
                (first, end, sum) -> sweep.rows(first, end, x, loss, sum));
    }

    private double rows(int firstRow, int endRow, double[] x, RowLoss loss, double[] out) {
        double[] values = Scratch.onHeap(BLOCK_ROWS * width + LANES);
        Arrays.fill(out, 0);
        double total = 0;
        for (int first = firstRow; first < endRow; first += BLOCK_ROWS) {
            int count = Math.min(BLOCK_ROWS, endRow - first);
            for (int i = 0; i < count; i++) {
                for (int k = 0; k < width; k += LANES) {
                    gather(first + i, x, k, values, i * width + k);
                }
            }
            total += loss.apply(first, count, values);
            MultiSweep.addColumnSums(values, count, width, out);
            for (int i = 0; i < count; i++) {
                for (int k = 0; k < width; k += LANES) {
                    scatter(first + i, values, i * width + k, k, out);
                }
            }
        }
        return total;
    }

    private void gather(int row, double[] x, int k, double[] values, int to) {
        double a = 0;
        double b = 0;
        double c = 0;
        double d = 0;
        for (int p = rowStart[row], end = rowStart[row + 1]; p < end; p++) {
            int at = columnIndex[p] * width + k;
            double entry = entries[p];
            d += entry * x[at + 3];
            a += entry * x[at];
            b += entry * x[at + 1];
            c += entry * x[at + 2];
        }
        values[to] = a;
        values[to + 1] = b;
        values[to + 2] = c;
        values[to + 3] = d;
    }

    private void scatter(int row, double[] values, int from, int k, double[] out) {
        double a = values[from];
        double b = k + 1 < width ? values[from + 1] : 0;
        double c = k + 2 < width ? values[from + 2] : 0;
        double d = k + 3 < width ? values[from + 3] : 0;
        for (int p = rowStart[row], end = rowStart[row + 1]; p < end; p++) {
            int at = columnIndex[p] * width + k;
            double entry = entries[p];
            out[at + 3] += entry * d;
            out[at] += entry * a;
            out[at + 1] += entry * b;
            out[at + 2] += entry * c;
        }
    }
}
