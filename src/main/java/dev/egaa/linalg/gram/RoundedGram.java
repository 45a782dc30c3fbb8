package dev.egaa.linalg.gram;

import static org.bytedeco.openblas.global.openblas_nolapack.CblasLower;
import static org.bytedeco.openblas.global.openblas_nolapack.CblasNoTrans;
import static org.bytedeco.openblas.global.openblas_nolapack.CblasRowMajor;
import static org.bytedeco.openblas.global.openblas_nolapack.CblasTrans;
import static org.bytedeco.openblas.global.openblas_nolapack.cblas_sgemm;
import static org.bytedeco.openblas.global.openblas_nolapack.cblas_ssyrk;

import dev.egaa.linalg.Cores;
import dev.egaa.linalg.DenseMatrix;
import dev.egaa.linalg.Matrix;
import dev.egaa.linalg.kernel.MemoryAccount;
import dev.egaa.linalg.kernel.RowParts;
import dev.egaa.linalg.kernel.Vectors;
import java.nio.FloatBuffer;
import org.bytedeco.javacpp.FloatPointer;
import org.jspecify.annotations.Nullable;

/**
 * Gram matrices in single precision, which take about half the time. An entry is right to about six digits of its diagonal
 * entries, so they serve to precondition and never to answer. Entries that leave the range of floats make them infinite
 * or 0. Internal: it may change in any release.
 */
public final class RoundedGram {
    private static final int BLOCK_ROWS = 256;

    /** The sum moves to doubles after so many rows, so that its error does not grow with their number. */
    private static final int ROWS_PER_SUM = 64 * BLOCK_ROWS;

    private final double[] scale;
    private final int width;
    private final int from;

    /** The rows whose outer products are summed. */
    @FunctionalInterface
    public interface Rows {
        /** Writes a row, or returns false if it is to be left out. */
        boolean read(int row, double[] out);
    }

    /**
     * For the lower triangle's rows from {@code from} on.
     *
     * @param typical roughly the whole diagonal, and above 0
     */
    public RoundedGram(double[] typical, int from) {
        this.scale = Vectors.map(typical, size -> 1 / Math.sqrt(size));
        this.width = typical.length;
        this.from = from;
    }

    /** Like {@link Matrix#gram}. */
    public static double[] of(
            DenseMatrix matrix,
            int[] selected,
            double @Nullable [] shift,
            double @Nullable [] weights,
            double[] typical) {
        DesignRows rows = new DesignRows(matrix, selected, shift, weights);
        int width = rows.width();
        RoundedGram rounded = new RoundedGram(typical, 0);
        double[] gram = new double[width * width];
        RowParts.sum(matrix.rows(), BlockGram.parts(BlockGram.cost(matrix, width), width), gram, (first, end, out) -> {
            double[] whole = new double[matrix.columns()];
            rounded.add((i, row) -> rows.read(i, whole, row), first, end, out, width);
            return 0;
        });
        BlockGram.mirrorLower(gram, width, 0, width);
        return gram;
    }

    /** Adds a range of rows' products to a square. */
    public void add(Rows rows, int firstRow, int endRow, double[] square, int stride) {
        MemoryAccount.Charge charge = MemoryAccount.take(0, (long) Float.BYTES * (BLOCK_ROWS + width - from) * width);
        try (charge;
                FloatPointer block = new FloatPointer((long) BLOCK_ROWS * width);
                FloatPointer sum = new FloatPointer((long) (width - from) * width).zero()) {
            FloatBuffer cells = block.asBuffer();
            double[] row = new double[width];
            float[] rounded = new float[width];
            int count = 0;
            for (int i = firstRow; i < endRow; i++) {
                if (rows.read(i, row)) {
                    round(row, scale, rounded);
                    cells.put(count++ % BLOCK_ROWS * width, rounded);
                    if (count % BLOCK_ROWS == 0) {
                        addBlock(block, BLOCK_ROWS, sum);
                    }
                    if (count % ROWS_PER_SUM == 0) {
                        moveToDoubles(sum, square, stride);
                    }
                }
            }
            addBlock(block, count % BLOCK_ROWS, sum);
            moveToDoubles(sum, square, stride);
        }
    }

    private static void round(double[] row, double[] scale, float[] out) {
        for (int k = 0; k < out.length; k++) {
            out[k] = (float) (row[k] * scale[k]);
        }
    }

    private void addBlock(FloatPointer block, int count, FloatPointer sum) {
        Cores.checkpoint();
        int added = width - from;
        FloatPointer last = block.getPointer(from);
        cblas_ssyrk(
                CblasRowMajor, CblasLower, CblasTrans, added, count, 1, last, width, 1, sum.getPointer(from), width);
        if (from > 0) {
            cblas_sgemm(
                    CblasRowMajor,
                    CblasTrans,
                    CblasNoTrans,
                    added,
                    from,
                    count,
                    1,
                    last,
                    width,
                    block,
                    width,
                    1,
                    sum,
                    width);
        }
    }

    private void moveToDoubles(FloatPointer sum, double[] square, int stride) {
        FloatBuffer cells = sum.asBuffer();
        double[] unit = Vectors.map(scale, factor -> 1 / factor);
        for (int i = from; i < width; i++) {
            for (int j = 0; j <= i; j++) {
                square[i * stride + j] += cells.get((i - from) * width + j) * unit[i] * unit[j];
            }
        }
        sum.zero();
    }
}
