package dev.egaa.linalg.kernel;

import dev.egaa.linalg.Matrix;
import dev.egaa.linalg.SparseMatrix;
import dev.egaa.linalg.gram.BlockGram;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A sparse matrix in which many rows hold the same long <em>run</em> of entries, as those do whose missing category is
 * filled with every category's share. A <em>compact</em> matrix has one further column for each run, with a 1 where a row
 * holds it. Products, sums and Gram matrices are found on that, and corrected by the runs.
 */
public final class SharedRows {
    /** A variance that is no more than this share of its terms is that of a constant column. */
    private static final double CANCELLED = 1e-12;

    private final SparseMatrix compact;
    private final List<Run> runs;
    private final int columns;
    private @Nullable SparseMatrix writtenOut;

    /**
     * Entries in ascending columns. No two runs overlap, and a row that holds one has nothing else between its first and
     * last column.
     */
    @SuppressWarnings("ArrayRecordComponent")
    public record Run(int[] columns, double[] values) {}

    public SharedRows(SparseMatrix compact, List<Run> runs) {
        this.compact = compact;
        this.runs = runs;
        this.columns = compact.columns() - runs.size();
    }

    /** Null unless the matrix is held in this way. */
    public static @Nullable SharedRows of(Matrix matrix) {
        return matrix instanceof SparseMatrix sparse ? sparse.sharedRows() : null;
    }

    public SparseMatrix compact() {
        return compact;
    }

    public List<Run> runs() {
        return runs;
    }

    public int columns() {
        return columns;
    }

    /** Where each row would begin if the runs were written out. */
    public int[] rowStart() {
        int[] start = new int[compact.rows() + 1];
        for (int i = 0; i < compact.rows(); i++) {
            for (int p = compact.rowStart()[i]; p < compact.rowStart()[i + 1]; p++) {
                int run = compact.columnIndex()[p] - columns;
                start[i + 1] += run < 0 ? 1 : runs.get(run).columns().length;
            }
        }
        Indices.accumulate(start);
        return start;
    }

    /** Writes a row's entries in the order of their columns from {@code at} on, and returns their end. */
    int writeRow(int i, int[] columnIndex, double[] values, int at) {
        int end = at;
        for (int p = compact.rowStart()[i]; p < compact.rowStart()[i + 1]; p++) {
            int j = compact.columnIndex()[p];
            if (j < columns) {
                columnIndex[end] = j;
                values[end++] = compact.values()[p];
            } else if (runs.get(j - columns).columns().length > 0) {
                Run run = runs.get(j - columns);
                int length = run.columns().length;
                int place = -1 - Arrays.binarySearch(columnIndex, at, end, run.columns()[0]);
                System.arraycopy(columnIndex, place, columnIndex, place + length, end - place);
                System.arraycopy(values, place, values, place + length, end - place);
                System.arraycopy(run.columns(), 0, columnIndex, place, length);
                System.arraycopy(run.values(), 0, values, place, length);
                end += length;
            }
        }
        return end;
    }

    /** The plain matrix, for work that needs every entry in place. It is made at the first call. */
    public synchronized SparseMatrix writtenOut() {
        if (writtenOut == null) {
            int[] start = rowStart();
            int[] columnIndex = new int[start[compact.rows()]];
            double[] values = new double[columnIndex.length];
            for (int i = 0; i < compact.rows(); i++) {
                writeRow(i, columnIndex, values, start[i]);
            }
            writtenOut = SparseMatrix.ofRows(compact.rows(), columns, start, columnIndex, values);
        }
        return writtenOut;
    }

    /** Writes a row over zeros. */
    public void scatterRow(int i, double[] out) {
        int[] columnIndex = new int[columns];
        double[] values = new double[columns];
        for (int p = 0, end = writeRow(i, columnIndex, values, 0); p < end; p++) {
            out[columnIndex[p]] = values[p];
        }
    }

    public double get(int row, int column) {
        double value = compact.get(row, column);
        for (int r = 0; r < runs.size(); r++) {
            int place = Arrays.binarySearch(runs.get(r).columns(), column);
            value += place < 0 ? 0 : compact.get(row, columns + r) * runs.get(r).values()[place];
        }
        return value;
    }

    /** Interleaved vectors for the compact matrix that give the same products, with room for a column of ones. */
    public double[] extended(double[] x, int width) {
        double[] longer = new double[width * (compact.columns() + 1)];
        System.arraycopy(x, 0, longer, 0, width * columns);
        for (int r = 0; r < runs.size(); r++) {
            Run run = runs.get(r);
            for (int k = 0; k < width; k++) {
                double sum = 0;
                for (int p = 0; p < run.columns().length; p++) {
                    sum += run.values()[p] * x[run.columns()[p] * width + k];
                }
                longer[(columns + r) * width + k] = sum;
            }
        }
        return longer;
    }

    /** See {@link MultiSweep#ofInterleaved}. Here {@code out} need not have entries for the column of ones. */
    public double sweep(int width, double[] x, RowLoss loss, double[] out) {
        double[] sums = new double[width * (compact.columns() + 1)];
        double total = MultiSweep.ofInterleaved(compact, width, extended(x, width), loss, sums);
        System.arraycopy(sums, 0, out, 0, width * columns);
        System.arraycopy(sums, width * compact.columns(), out, width * columns, out.length - width * columns);
        for (int r = 0; r < runs.size(); r++) {
            Run run = runs.get(r);
            for (int k = 0; k < width; k++) {
                double sum = sums[(columns + r) * width + k];
                for (int p = 0; p < run.columns().length; p++) {
                    out[run.columns()[p] * width + k] += run.values()[p] * sum;
                }
            }
        }
        return total;
    }

    /** From those of the compact matrix, in which a run's column is never in the same row as one that it stands for. */
    ColumnMoments moments(ColumnMoments known) {
        double[] mean = Arrays.copyOf(known.mean(), columns);
        double[] variance = Arrays.copyOf(known.variance(), columns);
        for (int r = 0; r < runs.size(); r++) {
            Run run = runs.get(r);
            for (int p = 0; p < run.columns().length; p++) {
                int j = run.columns()[p];
                double added = run.values()[p] * known.mean()[columns + r];
                double apart = variance[j] + run.values()[p] * run.values()[p] * known.variance()[columns + r];
                double together = apart - 2 * mean[j] * added;
                variance[j] = together > CANCELLED * apart ? together : 0;
                mean[j] += added;
            }
        }
        return new ColumnMoments(mean, variance);
    }

    /** See {@link Matrix#gram}. */
    public double[] gram(int[] selected, double @Nullable [] shift, double @Nullable [] weights) {
        int count = selected.length;
        int[] all = Indices.concat(
                selected, IntStream.range(columns, compact.columns()).toArray());
        double[] longer = shift == null ? null : Arrays.copyOf(Arrays.copyOf(shift, columns), compact.columns());
        double[] square = compact.gram(all, longer, weights);
        int stride = all.length + (shift == null ? 0 : 1);
        for (int r = 0; r < runs.size(); r++) {
            Run run = runs.get(r);
            double[] values = Vectors.of(selected, j -> {
                int place = Arrays.binarySearch(run.columns(), j);
                return place < 0 ? 0 : run.values()[place];
            });
            // Adds the run's column to the columns that it stands for, and then likewise its row.
            for (int a = 0; a < stride; a++) {
                for (int b = 0; b < count; b++) {
                    square[a * stride + b] += values[b] * square[a * stride + count + r];
                }
            }
            for (int a = 0; a < count; a++) {
                for (int b = 0; values[a] != 0 && b < stride; b++) {
                    square[a * stride + b] += values[a] * square[(count + r) * stride + b];
                }
            }
        }
        int order = stride - runs.size();
        double[] gram = new double[order * order];
        for (int a = 0; a < order; a++) {
            System.arraycopy(square, (a < count ? a : stride - 1) * stride, gram, a * order, a + 1);
        }
        if (shift != null) {
            gram[gram.length - 1] = square[square.length - 1];
        }
        BlockGram.mirrorLower(gram, order, 0, order);
        return gram;
    }
}
