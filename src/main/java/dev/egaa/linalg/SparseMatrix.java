package dev.egaa.linalg;

import dev.egaa.linalg.gram.BlockGram;
import dev.egaa.linalg.gram.DesignRows;
import dev.egaa.linalg.gram.SparseGram;
import dev.egaa.linalg.kernel.Indices;
import dev.egaa.linalg.kernel.Internal;
import dev.egaa.linalg.kernel.MatrixSize;
import dev.egaa.linalg.kernel.RowLoss;
import dev.egaa.linalg.kernel.RowParts;
import dev.egaa.linalg.kernel.Scratch;
import dev.egaa.linalg.kernel.SharedRows;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A matrix in compressed sparse rows, on the heap. Closing it does nothing. */
public final class SparseMatrix implements Matrix {
    private static final int BLOCK_ROWS = 128;

    private final int rows;
    private final int columns;
    private final int[] rowStart;
    private final int[] columnIndex;
    private final double[] values;

    /** Indicator data need not read its values, which are two thirds of the bytes. */
    private final boolean allOnes;

    /** If present, it holds the entries, and the arrays of columns and values are empty. */
    private final @Nullable SharedRows shared;

    private SparseMatrix(int rows, int columns, int[] rowStart, int[] columnIndex, double[] values) {
        this.rows = rows;
        this.columns = columns;
        this.rowStart = rowStart;
        this.columnIndex = columnIndex;
        this.values = values;
        this.allOnes = Arrays.stream(values, 0, rowStart[rows]).allMatch(value -> value == 1);
        this.shared = null;
    }

    /** A matrix whose runs are written out only if somebody asks for the arrays. */
    @Internal
    public SparseMatrix(SharedRows shared) {
        this.rows = shared.compact().rows();
        this.columns = shared.columns();
        this.rowStart = shared.rowStart();
        this.columnIndex = new int[0];
        this.values = new double[0];
        this.allOnes = false;
        this.shared = shared;
    }

    @Internal
    public @Nullable SharedRows sharedRows() {
        return shared;
    }

    /**
     * Takes the arrays without copying. Row i holds the entries from {@code rowStart[i]} up to {@code rowStart[i + 1]},
     * whose columns must ascend strictly.
     */
    public static SparseMatrix ofRows(int rows, int columns, int[] rowStart, int[] columnIndex, double[] values) {
        Shapes.requireRows(rows, columns, rowStart, columnIndex, values);
        return new SparseMatrix(rows, columns, rowStart, columnIndex, values);
    }

    /** A matrix with this pattern and other values, which must be finite. It takes them over, and checks nothing. */
    @Internal
    public SparseMatrix withValues(double[] others) {
        return new SparseMatrix(rows, columns, rowStart(), columnIndex(), others);
    }

    /** Builds from the first {@code count} triplets, in any order. Values must be finite, and are added where they share a position. */
    public static SparseMatrix ofTriplets(int rows, int columns, int[] row, int[] column, double[] value, int count) {
        Shapes.requireTriplets(rows, columns, row, column, value, count);
        int[] order = sortedBy(
                row, rows, sortedBy(column, columns, IntStream.range(0, count).toArray()));
        int[] rowStart = new int[rows + 1];
        int[] columnIndex = new int[count];
        double[] values = new double[count];
        int stored = 0;
        int last = -1;
        for (int t : order) {
            if (last < 0 || row[last] != row[t] || column[last] != column[t]) {
                columnIndex[stored++] = column[t];
                rowStart[row[t] + 1]++;
            }
            values[stored - 1] += value[t];
            last = t;
        }
        Indices.accumulate(rowStart);
        return stored == count
                ? new SparseMatrix(rows, columns, rowStart, columnIndex, values)
                : new SparseMatrix(
                        rows, columns, rowStart, Arrays.copyOf(columnIndex, stored), Arrays.copyOf(values, stored));
    }

    /** A stable counting sort of {@code items} by {@code key[item]}. */
    private static int[] sortedBy(int[] key, int range, int[] items) {
        int[] next = new int[range + 1];
        for (int item : items) {
            next[key[item] + 1]++;
        }
        Indices.accumulate(next);
        int[] sorted = new int[items.length];
        for (int item : items) {
            sorted[next[key[item]]++] = item;
        }
        return sorted;
    }

    public static SparseMatrix diagonal(double[] diagonal) {
        int n = diagonal.length;
        for (int j = 0; j < n; j++) {
            Shapes.requireFinite(j, j, diagonal[j]);
        }
        return new SparseMatrix(
                n,
                n,
                IntStream.rangeClosed(0, n).toArray(),
                IntStream.range(0, n).toArray(),
                diagonal.clone());
    }

    /** The live array; callers only read it. */
    public int[] rowStart() {
        return rowStart;
    }

    /** The live array; callers only read it. */
    public int[] columnIndex() {
        return shared == null ? columnIndex : shared.writtenOut().columnIndex;
    }

    /** The live array; callers only read it. */
    public double[] values() {
        return shared == null ? values : shared.writtenOut().values;
    }

    @Override
    public int rows() {
        return rows;
    }

    @Override
    public int columns() {
        return columns;
    }

    @Override
    public long entries() {
        return rowStart[rows];
    }

    @Override
    public long bytes() {
        return entries() * (Double.BYTES + Integer.BYTES) + (rows + 1L) * Integer.BYTES;
    }

    @Override
    public double get(int row, int column) {
        if (shared != null) {
            return shared.get(row, column);
        }
        int position = Arrays.binarySearch(columnIndex, rowStart[row], rowStart[row + 1], column);
        return position < 0 ? 0 : values[position];
    }

    @Override
    public void row(int i, double[] out) {
        Arrays.fill(out, 0, columns, 0);
        if (shared != null) {
            shared.scatterRow(i, out);
            return;
        }
        for (int p = rowStart[i]; p < rowStart[i + 1]; p++) {
            out[columnIndex[p]] = values[p];
        }
    }

    @Override
    public void multiply(double[] x, double[] out) {
        if (shared != null) {
            shared.compact().multiply(shared.extended(x, 1), out);
            return;
        }
        int parts = Cores.parts(entries());
        Cores.run(parts, part -> {
            int first = Cores.boundary(rows, part, parts);
            products(first, Cores.boundary(rows, part + 1, parts) - first, x, out, first);
        });
    }

    @Override
    @Internal
    public double sweep(double[] x, RowLoss loss, double[] out) {
        if (shared != null) {
            return shared.sweep(1, x, loss, out);
        }
        // Each part clears and adds a whole gradient, which pays only where the entries outnumber the columns.
        int parts = Cores.parts(entries() + 4L * rows - 2L * columns);
        return RowParts.sumAgain(rows, parts, out, (first, end, sum) -> sweep(first, end, x, loss, sum));
    }

    private double sweep(int firstRow, int endRow, double[] x, RowLoss loss, double[] out) {
        double[] perRow = Scratch.onHeap(BLOCK_ROWS);
        Arrays.fill(out, 0);
        double total = 0;
        double derivatives = 0;
        for (int first = firstRow; first < endRow; first += BLOCK_ROWS) {
            int count = Math.min(BLOCK_ROWS, endRow - first);
            products(first, count, x, perRow, 0);
            total += loss.apply(first, count, perRow);
            derivatives += allOnes ? scatterOnes(first, count, perRow, out) : scatter(first, count, perRow, out);
        }
        if (out.length > columns) {
            out[columns] = derivatives;
        }
        return total;
    }

    /** Writes the products of some rows with x, from {@code offset} on. */
    @Internal
    public void products(int firstRow, int count, double[] x, double[] out, int offset) {
        if (shared != null) {
            shared.writtenOut().products(firstRow, count, x, out, offset);
        } else if (allOnes) {
            gatherOnes(firstRow, count, x, out, offset);
        } else {
            gather(firstRow, count, x, out, offset);
        }
    }

    /** Unrolled by hand, because the JIT's own unrolling costs more to enter than a row of a few entries takes. */
    private void gather(int firstRow, int count, double[] x, double[] out, int offset) {
        int p = rowStart[firstRow];
        for (int i = 0; i < count; i++) {
            int end = rowStart[firstRow + i + 1];
            double sum = 0;
            for (; end - p >= 4; p += 4) {
                sum += (term(p, x) + term(p + 1, x)) + (term(p + 2, x) + term(p + 3, x));
            }
            if (end - p >= 2) {
                sum += term(p, x) + term(p + 1, x);
                p += 2;
            }
            if (p < end) {
                sum += term(p++, x);
            }
            out[offset + i] = sum;
        }
    }

    private double term(int entry, double[] x) {
        return values[entry] * x[columnIndex[entry]];
    }

    private void gatherOnes(int firstRow, int count, double[] x, double[] out, int offset) {
        for (int i = 0; i < count; i++) {
            double sum = 0;
            for (int p = rowStart[firstRow + i], end = rowStart[firstRow + i + 1]; p < end; p++) {
                sum += x[columnIndex[p]];
            }
            out[offset + i] = sum;
        }
    }

    private double scatter(int firstRow, int count, double[] perRow, double[] out) {
        double total = 0;
        for (int i = 0; i < count; i++) {
            double factor = perRow[i];
            total += factor;
            for (int p = rowStart[firstRow + i], end = rowStart[firstRow + i + 1]; p < end; p++) {
                out[columnIndex[p]] += factor * values[p];
            }
        }
        return total;
    }

    private double scatterOnes(int firstRow, int count, double[] perRow, double[] out) {
        double total = 0;
        for (int i = 0; i < count; i++) {
            double factor = perRow[i];
            total += factor;
            for (int p = rowStart[firstRow + i], end = rowStart[firstRow + i + 1]; p < end; p++) {
                out[columnIndex[p]] += factor;
            }
        }
        return total;
    }

    @Override
    public double[] gram(int[] selected, double @Nullable [] shift, double @Nullable [] weights) {
        if (shared != null) {
            return shared.gram(selected, shift, weights);
        }
        MatrixSize size = MatrixSize.of(this);
        return size.sparseGramCost(selected.length) < size.blockGramCost(selected.length)
                ? SparseGram.of(this, selected, shift, weights)
                : BlockGram.of(new DesignRows(this, selected, shift, weights));
    }

    @Override
    public double gramCost(int selected) {
        return MatrixSize.of(shared == null ? this : shared.compact()).gramCost(selected);
    }

    @Override
    public double sweepCost() {
        return shared == null
                ? MatrixSize.of(this).sweepCost()
                : shared.compact().sweepCost() + 3.0 * columns;
    }

    @Override
    public SparseMatrix retain() {
        return this;
    }

    @Override
    public void close() {
        // The garbage collector owns the arrays.
    }
}
