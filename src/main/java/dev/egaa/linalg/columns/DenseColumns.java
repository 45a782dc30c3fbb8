package dev.egaa.linalg.columns;

import static org.bytedeco.openblas.global.openblas_nolapack.CblasLower;
import static org.bytedeco.openblas.global.openblas_nolapack.CblasNoTrans;
import static org.bytedeco.openblas.global.openblas_nolapack.CblasRowMajor;
import static org.bytedeco.openblas.global.openblas_nolapack.CblasTrans;
import static org.bytedeco.openblas.global.openblas_nolapack.cblas_dgemm;
import static org.bytedeco.openblas.global.openblas_nolapack.cblas_dgemv;
import static org.bytedeco.openblas.global.openblas_nolapack.cblas_dsyrk;

import dev.egaa.linalg.Cores;
import dev.egaa.linalg.DenseMatrix;
import dev.egaa.linalg.gram.BlockGram;
import dev.egaa.linalg.gram.RoundedGram;
import dev.egaa.linalg.kernel.Indices;
import dev.egaa.linalg.kernel.NativeArray;
import dev.egaa.linalg.kernel.RowLoss;
import dev.egaa.linalg.kernel.Scratch;
import dev.egaa.linalg.kernel.Vectors;
import java.util.Arrays;
import org.bytedeco.javacpp.DoublePointer;
import org.jspecify.annotations.Nullable;

/**
 * A centred copy of the chosen columns, row by row, with room at the end of each row for more. Where there is no memory
 * for all rows, each block of them is copied again whenever it is used, which is slower and gives the same bits.
 */
final class DenseColumns implements Columns {
    /** A sweep's block stays in the second-level cache between its two uses. */
    private static final int SWEEP_ENTRIES = 16_384;

    private static final int MOST_BLOCK_ROWS = 1024;
    private static final int GRAM_ROWS = 256;
    private static final int LEAST_ROUNDED = 64;

    /** After so many products with the whole matrix, more are likely to follow than a rounded copy costs. */
    private static final int PRODUCTS_BEFORE_ROUNDING = 10;

    private final DenseMatrix matrix;
    private final int[] rows;
    private final double @Nullable [] mean;
    private NativeArray data = NativeArray.untouched(0);
    private boolean holdsAllRows = true;
    private int stride;
    private int size;
    private int[] columnIn = new int[0];
    private double[] shifts = new double[0];
    private double[] gathered = new double[0];
    private int products;
    private @Nullable SinglePrecisionCopy rounded;

    DenseColumns(DenseMatrix matrix, int[] rows, double @Nullable [] mean) {
        this.matrix = matrix;
        this.rows = rows;
        this.mean = mean;
    }

    @Override
    public double shift(int column) {
        return mean == null || column == mean.length ? 0 : mean[column];
    }

    @Override
    public int limit() {
        return (int) Math.min(matrix.columns() + 1, MOST_DENSE_ENTRIES / rows.length);
    }

    @Override
    public void append(int[] columns) {
        int copied = size;
        setColumns(Indices.concat(columnIn, columns));
        if (size > stride) {
            allocate(Math.min(limit(), size + size / 2 + 64));
            copied = 0;
        }
        if (holdsAllRows) {
            copy(0, rows.length, copied);
        }
    }

    private void setColumns(int[] columns) {
        columnIn = columns;
        shifts = Vectors.of(columnIn, this::shift);
        size = columnIn.length;
    }

    /** The old copy goes first, so that there are never two. */
    private void allocate(int width) {
        data.close();
        stride = width;
        long all = (long) rows.length * stride;
        // Beside a copy in single precision, all rows are multiplied at once.
        NativeArray whole =
                rows.length <= SinglePrecisionCopy.MOST_ROWS ? NativeArray.untouched(all) : NativeArray.ifFree(all);
        holdsAllRows = whole != null;
        data = whole != null ? whole : NativeArray.untouched((long) MOST_BLOCK_ROWS * stride);
    }

    /** Writes some rows to the start of the copy, from a slot on. */
    private void copy(int first, int count, int fromSlot) {
        int[] columns = fromSlot == 0 ? columnIn : Arrays.copyOfRange(columnIn, fromSlot, size);
        double[] shift = fromSlot == 0 ? shifts : Arrays.copyOfRange(shifts, fromSlot, size);
        gathered = gathered.length == columns.length ? gathered : new double[columns.length];
        for (int i = 0; i < count; i++) {
            matrix.gather(rows[first + i], columns, gathered);
            Vectors.subtract(gathered, shift, gathered);
            data.write((long) i * stride + fromSlot, gathered, 0, gathered.length);
        }
    }

    /** Where a block of rows begins in the copy, until the next call. */
    private long locate(int first, int count) {
        if (holdsAllRows) {
            return (long) first * stride;
        }
        copy(first, count, 0);
        return 0;
    }

    @Override
    public void retain(int[] slots) {
        double[] row = new double[size];
        for (int i = 0; holdsAllRows && i < rows.length; i++) {
            data.read((long) i * stride, row, 0, size);
            for (int k = 0; k < slots.length; k++) {
                row[k] = row[slots[k]];
            }
            data.write((long) i * stride, row, 0, slots.length);
        }
        setColumns(Arrays.stream(slots).map(slot -> columnIn[slot]).toArray());
    }

    @Override
    public double sweep(double[] x, RowLoss loss, double[] out) {
        int block = Math.max(4, Math.min(MOST_BLOCK_ROWS, SWEEP_ENTRIES / Math.max(1, size) / 4 * 4));
        NativeArray scratch = Scratch.offHeap(2L * size + block);
        DoublePointer input = scratch.at(0);
        DoublePointer output = scratch.at(size);
        DoublePointer perRow = scratch.at(2L * size);
        double[] values = Scratch.onHeap(block);
        scratch.write(0, x, 0, size);
        double total = 0;
        for (int first = 0; first < rows.length; first += block) {
            int count = Math.min(block, rows.length - first);
            DoublePointer part = data.at(locate(first, count));
            if (size == 0) {
                Arrays.fill(values, 0, count, 0);
                total += loss.apply(first, count, values);
                continue;
            }
            cblas_dgemv(CblasRowMajor, CblasNoTrans, count, size, 1, part, stride, input, 1, 0, perRow, 1);
            scratch.read(2L * size, values, 0, count);
            total += loss.apply(first, count, values);
            scratch.write(2L * size, values, 0, count);
            double keep = first == 0 ? 0 : 1;
            cblas_dgemv(CblasRowMajor, CblasTrans, count, size, 1, part, stride, perRow, 1, keep, output, 1);
        }
        scratch.read(size, out, 0, size);
        return total;
    }

    @Override
    public void multiplyAllTransposed(double[] u, double[] out, double[] error) {
        if (size >= matrix.columns() + (mean == null ? 0 : 1) && holdsAllRows) {
            correctSlots(u, out, error);
            return;
        }
        boolean few = 4 * size < matrix.columns();
        if (++products == PRODUCTS_BEFORE_ROUNDING && few && SinglePrecisionCopy.fits(rows.length, matrix.columns())) {
            rounded = new SinglePrecisionCopy(matrix, rows, mean);
            if (!rounded.isInRange()) {
                rounded.close();
                rounded = null;
            }
        }
        if (rounded != null && few && size > 0) {
            rounded.multiplyTransposed(u, out, error);
            correctSlots(u, out, error);
            return;
        }
        Arrays.fill(error, 0);
        double[] everyRow = new double[matrix.rows()];
        for (int i = 0; i < rows.length; i++) {
            everyRow[rows[i]] = u[i];
        }
        matrix.multiplyTransposed(everyRow, out);
    }

    private void correctSlots(double[] u, double[] out, double[] error) {
        int count = rows.length;
        NativeArray scratch = Scratch.offHeap((long) size + count);
        scratch.write(size, u, 0, count);
        cblas_dgemv(
                CblasRowMajor,
                CblasTrans,
                count,
                size,
                1,
                data.at(0),
                stride,
                scratch.at(size),
                1,
                0,
                scratch.at(0),
                1);
        for (int slot = 0; slot < size; slot++) {
            if (columnIn[slot] < matrix.columns()) {
                out[columnIn[slot]] = scratch.get(slot);
                error[columnIn[slot]] = 0;
            }
        }
    }

    @Override
    public void gram(double[] weights, int from, double[] square, int order) {
        int added = size - from;
        try (NativeArray sum = NativeArray.untouched((long) added * size)) {
            for (int first = 0; first < rows.length; first += GRAM_ROWS) {
                Cores.checkpoint();
                addBlock(weights, from, first, Math.min(GRAM_ROWS, rows.length - first), sum);
            }
            for (int slot = from; slot < size; slot++) {
                sum.read((long) (slot - from) * size, square, slot * order, slot + 1);
            }
        }
        BlockGram.mirrorLower(square, order, from, size);
    }

    @Override
    public boolean roundedGram(double[] weights, double[] typical, int from, double[] square, int order) {
        // Every column has to be rounded for it, however few are new.
        if (size - from < LEAST_ROUNDED) {
            return false;
        }
        double total = Arrays.stream(weights).sum();
        double[] diagonal = Vectors.of(columnIn, j -> total * typical[j]);
        RoundedGram.Rows weighted = (i, row) -> {
            data.read(locate(i, 1), row, 0, size);
            Vectors.scale(row, Math.sqrt(weights[i]));
            return true;
        };
        return SlotGram.writeRounded(weighted, rows.length, diagonal, from, square, order);
    }

    /** Adds some rows' part to the lower triangle's last rows, which {@code sum} holds. */
    private void addBlock(double[] weights, int from, int first, int count, NativeArray sum) {
        int added = size - from;
        NativeArray scaled = Scratch.offHeap(2L * count * added);
        long second = (long) count * added;
        long block = locate(first, count);
        double[] row = new double[added];
        for (int i = 0; i < count; i++) {
            double root = Math.sqrt(weights[first + i]);
            data.read(block + (long) i * stride + from, row, 0, added);
            Vectors.scale(row, root);
            scaled.write((long) i * added, row, 0, added);
            if (from > 0) {
                Vectors.scale(row, root);
                scaled.write(second + (long) i * added, row, 0, added);
            }
        }
        double keep = first == 0 ? 0 : 1;
        int layout = CblasRowMajor;
        cblas_dsyrk(layout, CblasLower, CblasTrans, added, count, 1, scaled.at(0), added, keep, sum.at(from), size);
        if (from > 0) {
            DoublePointer a = scaled.at(second);
            DoublePointer b = data.at(block);
            cblas_dgemm(
                    layout,
                    CblasTrans,
                    CblasNoTrans,
                    added,
                    from,
                    count,
                    1,
                    a,
                    added,
                    b,
                    stride,
                    keep,
                    sum.at(0),
                    size);
        }
    }

    @Override
    public double sweepCost() {
        return 0.3 * rows.length * size;
    }

    @Override
    public double gramCost() {
        return rows.length * (0.024 * size * size + 0.6 * size);
    }

    @Override
    public void close() {
        data.close();
        if (rounded != null) {
            rounded.close();
        }
    }
}
