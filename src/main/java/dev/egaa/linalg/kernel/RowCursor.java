package dev.egaa.linalg.kernel;

import dev.egaa.linalg.Cores;
import dev.egaa.linalg.Matrix;
import dev.egaa.linalg.SparseMatrix;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Reads a matrix one row at a time, whichever way it is stored. After {@link #moveTo}, the row's entries are {@code
 * values()[p]}, in the columns {@code columns()[p]}, for p from {@link #start} up to {@link #end}. For one thread.
 */
public final class RowCursor {
    private static final int ENTRIES_BETWEEN_CHECKPOINTS = 1 << 20;

    private final Matrix matrix;
    private final @Nullable SharedRows shared;
    private final int @Nullable [] rowStart;
    private final int[] columns;
    private final double[] values;
    private int start;
    private int end;
    private int unchecked;

    public RowCursor(Matrix matrix) {
        this.matrix = matrix;
        this.shared = SharedRows.of(matrix);
        if (shared == null && matrix instanceof SparseMatrix sparse) {
            this.rowStart = sparse.rowStart();
            this.columns = sparse.columnIndex();
            this.values = sparse.values();
        } else {
            this.rowStart = null;
            this.columns = IntStream.range(0, matrix.columns()).toArray();
            this.values = new double[matrix.columns()];
            this.end = matrix.columns();
        }
    }

    public void moveTo(int row) {
        if (rowStart != null) {
            start = rowStart[row];
            end = rowStart[row + 1];
        } else if (shared != null) {
            end = shared.writeRow(row, columns, values, 0);
        } else {
            matrix.row(row, values);
        }
        unchecked += end - start + 1;
        if (unchecked > ENTRIES_BETWEEN_CHECKPOINTS) {
            unchecked = 0;
            Cores.checkpoint();
        }
    }

    public int start() {
        return start;
    }

    public int end() {
        return end;
    }

    public int[] columns() {
        return columns;
    }

    public double[] values() {
        return values;
    }

    /** Σ |aⱼxⱼ| over this row. */
    public double absoluteDot(double[] x) {
        double sum = 0;
        int p = start;
        // Unrolled by hand, because the JIT's own unrolling costs more to enter than a short row takes.
        for (; end - p >= 2; p += 2) {
            sum += Math.abs(values[p] * x[columns[p]]) + Math.abs(values[p + 1] * x[columns[p + 1]]);
        }
        return p < end ? sum + Math.abs(values[p] * x[columns[p]]) : sum;
    }

    /** Adds factor · aⱼ to each outⱼ. */
    public void addScaled(double factor, double[] out) {
        if (matrix instanceof SparseMatrix) {
            for (int p = start; p < end; p++) {
                out[columns[p]] += factor * values[p];
            }
        } else {
            for (int j = 0; j < values.length; j++) {
                out[j] += factor * values[j];
            }
        }
    }

    /** Adds factor · |aⱼ| to each outⱼ. */
    public void addAbsolute(double factor, double[] out) {
        for (int p = start; p < end; p++) {
            out[columns[p]] += factor * Math.abs(values[p]);
        }
    }

    /** Adds factor · aⱼ² to each outⱼ. */
    public void addSquares(double factor, double[] out) {
        for (int p = start; p < end; p++) {
            out[columns[p]] += factor * values[p] * values[p];
        }
    }
}
