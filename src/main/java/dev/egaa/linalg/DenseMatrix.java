package dev.egaa.linalg;

import static org.bytedeco.openblas.global.openblas_nolapack.CblasNoTrans;
import static org.bytedeco.openblas.global.openblas_nolapack.CblasRowMajor;
import static org.bytedeco.openblas.global.openblas_nolapack.CblasTrans;
import static org.bytedeco.openblas.global.openblas_nolapack.cblas_dgemv;

import dev.egaa.linalg.gram.BlockGram;
import dev.egaa.linalg.gram.DesignRows;
import dev.egaa.linalg.kernel.Block;
import dev.egaa.linalg.kernel.Internal;
import dev.egaa.linalg.kernel.NativeArray;
import dev.egaa.linalg.kernel.RowLoss;
import dev.egaa.linalg.kernel.RowParts;
import dev.egaa.linalg.kernel.Scratch;
import java.nio.DoubleBuffer;
import java.util.Arrays;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.LongFunction;
import org.bytedeco.javacpp.DoublePointer;
import org.jspecify.annotations.Nullable;
import org.nd4j.linalg.api.ndarray.INDArray;

/**
 * A matrix of doubles in an ND4J buffer: row by row, and off the heap. {@link #of(INDArray)} and {@link #array} share that
 * buffer with your own ND4J code. Products call OpenBLAS on it directly, which is quicker than ND4J's operations.
 */
public final class DenseMatrix implements Matrix {
    /** A sweep works on blocks of this many entries, 128 KB, which stay in the second-level cache between uses. */
    private static final int BLOCK_ENTRIES = 16_384;

    private final int rows;
    private final int columns;
    private final NativeArray data;
    private final AtomicInteger holders = new AtomicInteger(1);

    private DenseMatrix(int rows, int columns, LongFunction<NativeArray> storage) {
        if (rows < 1 || columns < 1) {
            throw new IllegalArgumentException("A matrix needs a row and a column, not " + rows + " × " + columns);
        }
        this.rows = rows;
        this.columns = columns;
        this.data = storage.apply((long) rows * columns);
    }

    /** A matrix of any content, to be filled by {@link #setRows} before it is shared. */
    public static DenseMatrix allocate(int rows, int columns) {
        return new DenseMatrix(rows, columns, NativeArray::new);
    }

    /** Likewise in {@link NativeArray#untouched} memory, which suits a large matrix that is read only once or twice. */
    @Internal
    public static DenseMatrix untouched(int rows, int columns) {
        return new DenseMatrix(rows, columns, NativeArray::untouched);
    }

    /** Copies rows of equal length, whose entries must be finite. */
    public static DenseMatrix of(double[][] rows) {
        for (int i = 0; i < rows.length; i++) {
            if (rows[i].length != rows[0].length) {
                throw new IllegalArgumentException(
                        "Row " + i + " has " + rows[i].length + " entries, but row 0 has " + rows[0].length);
            }
            for (int j = 0; j < rows[i].length; j++) {
                Shapes.requireFinite(i, j, rows[i][j]);
            }
        }
        DenseMatrix matrix = allocate(rows.length, rows.length == 0 ? 0 : rows[0].length);
        for (int i = 0; i < rows.length; i++) {
            matrix.setRows(i, 1, rows[i]);
        }
        return matrix;
    }

    /**
     * Shares the memory of a two-dimensional array of doubles that lies row by row without gaps, as {@code dup('c')} makes
     * it. That array stays yours: keep it open and unchanged while this matrix is in use. An array of another type or
     * layout, or one in a workspace, is copied.
     */
    public static DenseMatrix of(INDArray array) {
        if (array.rank() != 2 || !array.dataType().isNumerical() || array.wasClosed()) {
            throw new IllegalArgumentException(
                    "A matrix needs an open array of numbers with two dimensions, not one of " + array.dataType()
                            + " and the shape " + Arrays.toString(array.shape()));
        }
        return new DenseMatrix(
                Math.toIntExact(array.size(0)), Math.toIntExact(array.size(1)), length -> NativeArray.of(array));
    }

    /** This matrix as an ND4J array, without a copy. Only read it, and only until this matrix is closed. */
    public INDArray array() {
        return open().asMatrix(rows, columns);
    }

    public void setRows(int firstRow, int count, double[] rowMajor) {
        Objects.checkFromIndexSize(firstRow, count, rows);
        open().write((long) firstRow * columns, rowMajor, 0, count * columns);
    }

    public void getRows(int firstRow, int count, double[] rowMajor) {
        Objects.checkFromIndexSize(firstRow, count, rows);
        open().read((long) firstRow * columns, rowMajor, 0, count * columns);
    }

    /** Writes a part of one row, from {@code offset} of the values on. */
    @Internal
    public void setRange(int row, int firstColumn, int count, double[] values, int offset) {
        Objects.checkFromIndexSize(firstColumn, count, columns);
        open().write((long) Objects.checkIndex(row, rows) * columns + firstColumn, values, offset, count);
    }

    /** Reads a part of one row. */
    @Internal
    public void getRange(int row, int firstColumn, int count, double[] out) {
        Objects.checkFromIndexSize(firstColumn, count, columns);
        open().read((long) Objects.checkIndex(row, rows) * columns + firstColumn, out, 0, count);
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
        return (long) rows * columns;
    }

    @Override
    public long bytes() {
        return entries() * Double.BYTES;
    }

    @Override
    public double get(int row, int column) {
        return open().get((long) Objects.checkIndex(row, rows) * columns + Objects.checkIndex(column, columns));
    }

    @Override
    public void row(int i, double[] out) {
        getRows(i, 1, out);
    }

    @Override
    public void multiply(double[] x, double[] out) {
        int parts = Cores.parts(entries() / 4);
        Cores.run(parts, part -> {
            int block = blockRows();
            NativeArray scratch = Scratch.offHeap((long) columns + block);
            scratch.write(0, x, 0, columns);
            int end = Cores.boundary(rows, part + 1, parts);
            for (int first = Cores.boundary(rows, part, parts); first < end; first += block) {
                int count = Math.min(block, end - first);
                gemv(CblasNoTrans, first, count, scratch.at(0), 0, scratch.at(columns));
                scratch.read(columns, out, first, count);
            }
        });
    }

    /** Writes the products of some rows with x to the start of {@code out}. */
    @Internal
    public void multiplyRows(int firstRow, int count, double[] x, double[] out) {
        Objects.checkFromIndexSize(firstRow, count, rows);
        NativeArray scratch = Scratch.offHeap((long) columns + count);
        scratch.write(0, x, 0, columns);
        gemv(CblasNoTrans, firstRow, count, scratch.at(0), 0, scratch.at(columns));
        scratch.read(columns, out, 0, count);
    }

    /** Adds multiples of some rows to a sum, by the factors at the start of u. */
    @Internal
    public void addRows(int firstRow, int count, double[] u, double[] sum) {
        Objects.checkFromIndexSize(firstRow, count, rows);
        NativeArray scratch = Scratch.offHeap((long) columns + count);
        scratch.write(0, sum, 0, columns);
        scratch.write(columns, u, 0, count);
        gemv(CblasTrans, firstRow, count, scratch.at(columns), 1, scratch.at(0));
        scratch.read(0, sum, 0, columns);
    }

    /** Writes some of a row's entries. The index one past the last column stands for a column of ones. */
    @Internal
    public void gather(int row, int[] selected, double[] out) {
        // Memory gives a whole row sooner than many scattered entries.
        if (32L * selected.length > columns) {
            double[] whole = Scratch.onHeap(columns + 1);
            row(row, whole);
            whole[columns] = 1;
            for (int k = 0; k < selected.length; k++) {
                out[k] = whole[selected[k]];
            }
            return;
        }
        long first = (long) Objects.checkIndex(row, rows) * columns;
        DoubleBuffer page = open().page(first);
        int origin = NativeArray.inPage(first);
        for (int k = 0; k < selected.length; k++) {
            out[k] = selected[k] == columns ? 1 : page.get(origin + selected[k]);
        }
    }

    /** out = Aᵀu. */
    public void multiplyTransposed(double[] u, double[] out) {
        RowParts.sumAgain(rows, Cores.parts(entries() / 8), out, (first, end, sum) -> {
            NativeArray scratch = Scratch.offHeap((long) columns + end - first);
            scratch.write(columns, u, first, end - first);
            gemv(CblasTrans, first, end - first, scratch.at(columns), 0, scratch.at(0));
            scratch.read(0, sum, 0, columns);
            return 0;
        });
    }

    @Override
    @Internal
    public double sweep(double[] x, RowLoss loss, double[] out) {
        return RowParts.sumAgain(
                rows,
                Cores.parts(entries() / 4 + 8L * rows),
                out,
                (first, end, sum) -> sweep(first, end, x, loss, sum));
    }

    private double sweep(int firstRow, int endRow, double[] x, RowLoss loss, double[] out) {
        int block = blockRows();
        long valuesAt = 2L * columns;
        NativeArray scratch = Scratch.offHeap(valuesAt + block);
        double[] values = Scratch.onHeap(block);
        DoublePointer input = scratch.at(0);
        DoublePointer output = scratch.at(columns);
        DoublePointer perRow = scratch.at(valuesAt);
        Arrays.fill(out, 0);
        scratch.write(0, x, 0, columns);
        scratch.write(columns, out, 0, columns);
        double total = 0;
        double derivatives = 0;
        for (int first = firstRow; first < endRow; first += block) {
            int count = Math.min(block, endRow - first);
            gemv(CblasNoTrans, first, count, input, 0, perRow);
            scratch.read(valuesAt, values, 0, count);
            total += loss.apply(first, count, values);
            for (int i = 0; i < count; i++) {
                derivatives += values[i];
            }
            scratch.write(valuesAt, values, 0, count);
            gemv(CblasTrans, first, count, perRow, 1, output);
        }
        scratch.read(columns, out, 0, columns);
        if (out.length > columns) {
            out[columns] = derivatives;
        }
        return total;
    }

    /** A multiple of four, the height of OpenBLAS's kernels. */
    private int blockRows() {
        return Math.max(4, Math.min(1024, BLOCK_ENTRIES / columns / 4 * 4));
    }

    private void gemv(int transpose, int firstRow, int count, DoublePointer x, double keep, DoublePointer y) {
        cblas_dgemv(CblasRowMajor, transpose, count, columns, 1, address(firstRow, 0), columns, x, 1, keep, y, 1);
    }

    @Internal
    public DoublePointer address(int row, int column) {
        return open().at((long) row * columns + column);
    }

    /** The rows from this one on, as the columns of a block. */
    @Internal
    public Block transposedFrom(int row) {
        return new Block(open(), (long) row * columns, columns);
    }

    @Override
    public double[] gram(int[] selected, double @Nullable [] shift, double @Nullable [] weights) {
        return BlockGram.of(new DesignRows(this, selected, shift, weights));
    }

    @Override
    public DenseMatrix retain() {
        if (holders.getAndUpdate(count -> count > 0 ? count + 1 : count) <= 0) {
            throw new IllegalStateException("The matrix is closed");
        }
        return this;
    }

    @Override
    public void close() {
        if (holders.decrementAndGet() == 0) {
            data.close();
        }
    }

    /** Turns a use after the last close into an exception instead of a crash. */
    private NativeArray open() {
        if (holders.get() <= 0 || data.isClosed()) {
            throw new IllegalStateException("The matrix is closed");
        }
        return data;
    }
}
