package dev.egaa.linalg.kernel;

import static dev.egaa.linalg.kernel.Block.Product.AT_B;
import static dev.egaa.linalg.kernel.Block.Product.A_B;

import dev.egaa.linalg.Cores;
import dev.egaa.linalg.DenseMatrix;
import dev.egaa.linalg.Matrix;
import dev.egaa.linalg.SparseMatrix;
import java.util.Arrays;

/**
 * {@link Matrix#sweep} for several vectors at once. They lie end to end, which suits a dense matrix, or
 * <em>interleaved</em>, with their entries for one column side by side, which suits a sparse one.
 */
public final class MultiSweep {
    /** A block of a dense matrix stays in the second-level cache between its two products. */
    private static final int BLOCK_ENTRIES = 16_384;

    private static final int MOST_BLOCK_ROWS = 256;

    private MultiSweep() {}

    /**
     * {@code x} and {@code out} hold {@code width} vectors end to end. The loss gets each row's {@code width} products
     * side by side. If {@code out} has {@code width} more entries, they receive the gradients for a column of ones.
     *
     * @return the total loss
     */
    public static double of(Matrix matrix, int width, double[] x, RowLoss loss, double[] out) {
        if (matrix instanceof DenseMatrix dense) {
            return RowParts.sumAgain(
                    matrix.rows(),
                    parts(matrix, width),
                    out,
                    (first, end, sum) -> denseRows(dense, width, x, loss, first, end, sum));
        }
        double[] input = new double[width * (matrix.columns() + 1)];
        double[] output = new double[input.length];
        interleave(x, width, matrix.columns(), input);
        double total = ofInterleaved(matrix, width, input, loss, output);
        separate(output, width, matrix.columns(), out);
        return total;
    }

    /** Likewise for interleaved vectors, which always have entries for the column of ones. */
    public static double ofInterleaved(Matrix matrix, int width, double[] x, RowLoss loss, double[] out) {
        SharedRows shared = SharedRows.of(matrix);
        if (shared != null) {
            return shared.sweep(width, x, loss, out);
        }
        if (width == 1) {
            return matrix.sweep(x, loss, out);
        }
        if (matrix instanceof SparseMatrix sparse) {
            return SparseMultiSweep.of(sparse, width, x, loss, out);
        }
        double[] input = new double[x.length];
        double[] output = new double[x.length];
        separate(x, width, matrix.columns(), input);
        double total = of(matrix, width, input, loss, output);
        interleave(output, width, matrix.columns(), out);
        return total;
    }

    /** Interleaves vectors that lie end to end, and then copies any entries for the column of ones. */
    public static void interleave(double[] vectors, int width, int columns, double[] out) {
        for (int j = 0; j < columns; j++) {
            for (int k = 0; k < width; k++) {
                out[j * width + k] = vectors[k * columns + j];
            }
        }
        System.arraycopy(vectors, width * columns, out, width * columns, vectors.length - width * columns);
    }

    /** The inverse of {@link #interleave}. */
    public static void separate(double[] interleaved, int width, int columns, double[] out) {
        transposed(interleaved, columns, width, out);
        System.arraycopy(interleaved, width * columns, out, width * columns, out.length - width * columns);
    }

    static int parts(Matrix matrix, int width) {
        return Cores.parts((long) cost(matrix, width) - 4L * width * matrix.columns());
    }

    /** In the unit of {@link Matrix#sweepCost}. */
    public static double cost(Matrix matrix, int width) {
        SharedRows shared = SharedRows.of(matrix);
        if (shared != null) {
            return cost(shared.compact(), width) + 3.0 * width * matrix.columns();
        }
        double perEntry =
                matrix instanceof SparseMatrix ? 1.5 + 0.9 * width : 0.2 + 0.2 * Math.min(width, 6 + width / 3.0);
        return perEntry * matrix.entries() + (10.0 + 12 * width) * matrix.rows();
    }

    private static double[] transposed(double[] from, int height, int length, double[] to) {
        for (int i = 0; i < height; i++) {
            for (int j = 0; j < length; j++) {
                to[j * height + i] = from[i * length + j];
            }
        }
        return to;
    }

    private static double denseRows(
            DenseMatrix dense, int width, double[] x, RowLoss loss, int firstRow, int endRow, double[] out) {
        Arrays.fill(out, 0);
        int columns = dense.columns();
        int block = Math.max(8, Math.min(MOST_BLOCK_ROWS, BLOCK_ENTRIES / columns / 8 * 8));
        int size = width * columns;
        NativeArray scratch = Scratch.offHeap(2L * size + (long) block * width);
        double[] values = Scratch.onHeap(block * width);
        double[] byVector = new double[block * width];
        scratch.write(0, x, 0, size);
        scratch.write(size, out, 0, size);
        Block points = new Block(scratch, 0, columns);
        Block sums = new Block(scratch, size, columns);
        double total = 0;
        for (int first = firstRow; first < endRow; first += block) {
            int count = Math.min(block, endRow - first);
            Block rows = dense.transposedFrom(first);
            Block perRow = new Block(scratch, 2L * size, count);
            perRow.addProduct(AT_B, count, /* columns= */ width, /* depth= */ columns, 1, rows, points, 0);
            scratch.read(2L * size, byVector, 0, count * width);
            total += loss.apply(first, count, transposed(byVector, width, count, values));
            if (out.length > size) {
                addColumnSums(values, count, width, out);
            }
            scratch.write(2L * size, transposed(values, count, width, byVector), 0, count * width);
            sums.addProduct(A_B, columns, width, count, 1, rows, perRow, 1);
        }
        scratch.read(size, out, 0, size);
        return total;
    }

    /** Adds the gradients for a column of ones, which come last in either layout. */
    static void addColumnSums(double[] values, int count, int width, double[] out) {
        for (int k = 0; k < width; k++) {
            double sum = 0;
            for (int i = 0; i < count; i++) {
                sum += values[i * width + k];
            }
            out[out.length - width + k] += sum;
        }
    }
}
