package dev.egaa.linalg.columns;

import static org.bytedeco.openblas.global.openblas_nolapack.cblas_saxpy;
import static org.bytedeco.openblas.global.openblas_nolapack.cblas_sdot;

import dev.egaa.linalg.Cores;
import dev.egaa.linalg.DenseMatrix;
import dev.egaa.linalg.kernel.NativeArray;
import dev.egaa.linalg.kernel.Vectors;
import java.nio.FloatBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import org.bytedeco.javacpp.FloatPointer;

/**
 * Columns of a dense matrix in single precision, each in one piece, and a sum of their multiples. A product with them is
 * right to about six digits, so they serve to find a step and never to judge it. For one thread.
 */
public final class RoundedColumns implements AutoCloseable {
    /** The rows that are turned into columns at once, which fill some cache lines of each. */
    private static final int TILE_ROWS = 64;

    /** Off a power of two, at which a tile's columns would compete for the same cache sets. */
    private static final int TILE_STRIDE = TILE_ROWS + 4;

    private final DenseMatrix matrix;
    private final double[] roots;
    private final int stride;
    private final FloatPointer[] column;
    private final List<NativeArray> blocks = new ArrayList<>();
    private final FloatPointer sum;
    private final float[] onHeap;

    /** Starts with no columns. Each row is multiplied by its entry of {@code roots}. */
    public RoundedColumns(DenseMatrix matrix, double[] roots) {
        this.matrix = matrix;
        this.stride = (roots.length + TILE_ROWS - 1) / TILE_ROWS * TILE_ROWS;
        this.roots = Arrays.copyOf(roots, stride);
        this.column = new FloatPointer[matrix.columns()];
        this.sum = allocate(1);
        this.onHeap = new float[roots.length];
    }

    /** Whether all columns may be copied. The copy changes an answer's last bits, so this goes by the solve's room. */
    public static boolean fits(long rows, long columns) {
        return rows * columns
                <= Math.min(Columns.MOST_DENSE_ENTRIES, Cores.account().totalRoom() / 2 / Float.BYTES);
    }

    /** It begins on a cache line. */
    private FloatPointer allocate(int columns) {
        NativeArray block = NativeArray.untouched((long) columns * stride / 2 + 8);
        blocks.add(block);
        return new FloatPointer(block.at((-block.at(0).address() & 63) / Double.BYTES));
    }

    /** Copies those of some columns that it lacks, each less its shift and then times its scale. */
    public void copy(int[] wanted, IntToDoubleFunction shift, IntToDoubleFunction scale) {
        int[] missing =
                Arrays.stream(wanted).filter(j -> column[j] == null).sorted().toArray();
        if (missing.length == 0) {
            return;
        }
        FloatPointer block = allocate(missing.length);
        FloatBuffer cells = block.limit((long) missing.length * stride).asBuffer();
        double[] shifts = Vectors.of(missing, shift);
        double[] scales = Vectors.of(missing, scale);
        double[][] rows = new double[4][matrix.columns()];
        float[] tile = new float[TILE_STRIDE * missing.length];
        for (int first = 0; first < stride; first += TILE_ROWS) {
            Cores.checkpoint();
            for (int row = first; row < first + TILE_ROWS; row += rows.length) {
                for (int i = 0; i < rows.length; i++) {
                    matrix.row(Math.min(row + i, matrix.rows() - 1), rows[i]);
                }
                round(rows, row, missing, shifts, scales, tile);
            }
            for (int k = 0; k < missing.length; k++) {
                cells.put(k * stride + first, tile, k * TILE_STRIDE, TILE_ROWS);
            }
        }
        for (int k = 0; k < missing.length; k++) {
            column[missing[k]] = new FloatPointer(block).limit(0).position((long) k * stride);
        }
    }

    /** Writes four rows to their places in a tile, which takes half the time of four single ones. */
    private void round(double[][] rows, int first, int[] chosen, double[] shifts, double[] scales, float[] tile) {
        double[] a = rows[0];
        double[] b = rows[1];
        double[] c = rows[2];
        double[] d = rows[3];
        for (int k = 0, place = first % TILE_ROWS; k < chosen.length; k++, place += TILE_STRIDE) {
            int j = chosen[k];
            tile[place] = (float) ((a[j] - shifts[k]) * roots[first] * scales[k]);
            tile[place + 1] = (float) ((b[j] - shifts[k]) * roots[first + 1] * scales[k]);
            tile[place + 2] = (float) ((c[j] - shifts[k]) * roots[first + 2] * scales[k]);
            tile[place + 3] = (float) ((d[j] - shifts[k]) * roots[first + 3] * scales[k]);
        }
    }

    /** A copied column's product with the sum. */
    public double product(int j) {
        return cblas_sdot(onHeap.length, column[j], 1, sum, 1);
    }

    /** Adds a multiple of a copied column to the sum. */
    public void add(int j, double multiple) {
        cblas_saxpy(onHeap.length, (float) multiple, column[j], 1, sum, 1);
    }

    public void getSum(double[] out) {
        sum.get(onHeap);
        for (int i = 0; i < onHeap.length; i++) {
            out[i] = onHeap[i];
        }
    }

    public void setSum(double[] values) {
        for (int i = 0; i < onHeap.length; i++) {
            onHeap[i] = (float) values[i];
        }
        sum.put(onHeap);
    }

    @Override
    public void close() {
        blocks.forEach(NativeArray::close);
    }
}
