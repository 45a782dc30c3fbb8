package dev.egaa.linalg.kernel;

import dev.egaa.linalg.SparseMatrix;
import java.util.Arrays;

/**
 * {@link MultiSweep#ofInterleaved} for a sparse matrix, each entry of which meets all its vectors on one cache line.
 *
 * <p>The loops take two to six vectors at a time, whose sums stay in registers.
 */
final class SparseMultiSweep {
    private static final int BLOCK_ROWS = 32;
    private static final int MOST_LANES = 6;

    private final int[] rowStart;
    private final int[] columnIndex;
    private final double[] entries;
    private final int width;

    /** Where each group of vectors begins, and the last ends. */
    private final int[] groups;

    private SparseMultiSweep(SparseMatrix matrix, int width) {
        this.rowStart = matrix.rowStart();
        this.columnIndex = matrix.columnIndex();
        this.entries = matrix.values();
        this.width = width;
        this.groups = new int[(width + MOST_LANES - 1) / MOST_LANES + 1];
        Arrays.setAll(groups, g -> g * width / (groups.length - 1));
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
        double[] values = Scratch.onHeap(BLOCK_ROWS * width + MOST_LANES);
        Arrays.fill(out, 0);
        double total = 0;
        for (int first = firstRow; first < endRow; first += BLOCK_ROWS) {
            int count = Math.min(BLOCK_ROWS, endRow - first);
            for (int i = 0; i < count; i++) {
                for (int g = 1; g < groups.length; g++) {
                    gather(first + i, groups[g - 1], groups[g] - groups[g - 1], x, values, i * width);
                }
            }
            total += loss.apply(first, count, values);
            MultiSweep.addColumnSums(values, count, width, out);
            for (int i = 0; i < count; i++) {
                for (int g = 1; g < groups.length; g++) {
                    scatter(first + i, groups[g - 1], groups[g] - groups[g - 1], values, i * width, out);
                }
            }
        }
        return total;
    }

    /** It writes six sums in any case. The next group overwrites those that are too many. */
    private void gather(int row, int k, int lanes, double[] x, double[] values, int to) {
        double a = 0;
        double b = 0;
        double c = 0;
        double d = 0;
        double e = 0;
        double f = 0;
        for (int p = rowStart[row], end = rowStart[row + 1]; p < end; p++) {
            int at = columnIndex[p] * width + k;
            double entry = entries[p];
            if (lanes > 5) {
                f += entry * x[at + 5];
            }
            if (lanes > 4) {
                e += entry * x[at + 4];
            }
            if (lanes > 3) {
                d += entry * x[at + 3];
            }
            if (lanes > 2) {
                c += entry * x[at + 2];
            }
            b += entry * x[at + 1];
            a += entry * x[at];
        }
        values[to + k] = a;
        values[to + k + 1] = b;
        values[to + k + 2] = c;
        values[to + k + 3] = d;
        values[to + k + 4] = e;
        values[to + k + 5] = f;
    }

    private void scatter(int row, int k, int lanes, double[] values, int from, double[] out) {
        double a = values[from + k];
        double b = values[from + k + 1];
        double c = values[from + k + 2];
        double d = values[from + k + 3];
        double e = values[from + k + 4];
        double f = values[from + k + 5];
        for (int p = rowStart[row], end = rowStart[row + 1]; p < end; p++) {
            int at = columnIndex[p] * width + k;
            double entry = entries[p];
            if (lanes > 5) {
                out[at + 5] += entry * f;
            }
            if (lanes > 4) {
                out[at + 4] += entry * e;
            }
            if (lanes > 3) {
                out[at + 3] += entry * d;
            }
            if (lanes > 2) {
                out[at + 2] += entry * c;
            }
            out[at + 1] += entry * b;
            out[at] += entry * a;
        }
    }
}
