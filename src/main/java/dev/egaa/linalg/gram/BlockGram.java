package dev.egaa.linalg.gram;

import static org.bytedeco.openblas.global.openblas_nolapack.CblasLower;
import static org.bytedeco.openblas.global.openblas_nolapack.CblasRowMajor;
import static org.bytedeco.openblas.global.openblas_nolapack.CblasTrans;
import static org.bytedeco.openblas.global.openblas_nolapack.cblas_dsyrk;

import dev.egaa.linalg.Cores;
import dev.egaa.linalg.DenseMatrix;
import dev.egaa.linalg.Matrix;
import dev.egaa.linalg.kernel.MatrixSize;
import dev.egaa.linalg.kernel.NativeArray;
import dev.egaa.linalg.kernel.RowParts;
import dev.egaa.linalg.kernel.Scratch;
import org.bytedeco.javacpp.DoublePointer;

/** Gram matrices by {@code syrk}, on blocks of rows. */
public final class BlockGram {
    private static final int BLOCK_ROWS = 256;
    private static final int NARROW = 48;
    private static final int TILE_ROWS = 256;
    private static final int TILE_COLUMNS = 8;

    private BlockGram() {}

    public static double cost(Matrix matrix, int width) {
        return MatrixSize.of(matrix).blockGramCost(width);
    }

    static int parts(double cost, int width) {
        // Clearing and adding a square must stay small beside a spare part's own work.
        long worthSharing = Math.max(Cores.WORK_PER_SPARE_PART, 200L * width * width);
        return Cores.parts((long) cost, worthSharing);
    }

    public static double[] of(DesignRows rows) {
        int width = rows.width();
        double[] gram = new double[width * width];
        if (width > 0) {
            int parts = parts(cost(rows.matrix(), width), width);
            RowParts.sum(rows.matrix().rows(), parts, gram, (first, end, out) -> lowerTriangle(rows, first, end, out));
            mirrorLower(gram, width, 0, width);
        }
        return gram;
    }

    private static double lowerTriangle(DesignRows rows, int firstRow, int endRow, double[] zeros) {
        int width = rows.width();
        try (NativeArray sum = NativeArray.copyOf(zeros)) {
            if (rows.isUnchanged() && rows.matrix() instanceof DenseMatrix dense) {
                for (int first = firstRow; first < endRow; first += BLOCK_ROWS) {
                    add(dense.address(first, 0), Math.min(BLOCK_ROWS, endRow - first), width, sum);
                }
            } else if (rows.hasEveryColumn() && width <= NARROW && rows.matrix() instanceof DenseMatrix dense) {
                addShortRows(rows, dense, firstRow, endRow, sum);
            } else {
                addCopies(rows, firstRow, endRow, sum);
            }
            sum.read(0, zeros, 0, zeros.length);
        }
        return 0;
    }

    /** Copying short rows one by one would cost as much as their products. */
    private static void addShortRows(DesignRows rows, DenseMatrix dense, int firstRow, int endRow, NativeArray sum) {
        int width = rows.width();
        NativeArray block = Scratch.offHeap((long) BLOCK_ROWS * width);
        double[] values = Scratch.onHeap(BLOCK_ROWS * width);
        for (int first = firstRow; first < endRow; first += BLOCK_ROWS) {
            int count = Math.min(BLOCK_ROWS, endRow - first);
            dense.getRows(first, count, values);
            rows.change(first, count, values);
            block.write(0, values, 0, count * width);
            add(block.at(0), count, width, sum);
        }
    }

    private static void addCopies(DesignRows rows, int firstRow, int endRow, NativeArray sum) {
        int width = rows.width();
        NativeArray block = Scratch.offHeap((long) BLOCK_ROWS * width);
        double[] whole = new double[rows.matrix().columns()];
        double[] row = new double[width];
        int count = 0;
        for (int i = firstRow; i < endRow; i++) {
            if (rows.read(i, whole, row)) {
                block.write((long) count++ * width, row, 0, width);
            }
            if (count == BLOCK_ROWS || (count > 0 && i == endRow - 1)) {
                add(block.at(0), count, width, sum);
                count = 0;
            }
        }
    }

    private static void add(DoublePointer block, int count, int width, NativeArray sum) {
        Cores.checkpoint();
        cblas_dsyrk(CblasRowMajor, CblasLower, CblasTrans, width, count, 1, block, width, 1, sum.at(0), width);
    }

    /** Copies the lower triangle's rows from {@code from} on into the upper one, by tiles that stay in the cache. */
    public static void mirrorLower(double[] square, int stride, int from, int size) {
        for (int top = from; top < size; top += TILE_ROWS) {
            int bottom = Math.min(top + TILE_ROWS, size);
            for (int left = 0; left < bottom; left += TILE_COLUMNS) {
                for (int i = top; i < bottom; i++) {
                    for (int j = left; j < Math.min(left + TILE_COLUMNS, i); j++) {
                        square[j * stride + i] = square[i * stride + j];
                    }
                }
            }
        }
    }
}
