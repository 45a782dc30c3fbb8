package dev.egaa.linalg.columns;

import static org.bytedeco.openblas.global.openblas_nolapack.CblasRowMajor;
import static org.bytedeco.openblas.global.openblas_nolapack.CblasTrans;
import static org.bytedeco.openblas.global.openblas_nolapack.cblas_sgemv;

import dev.egaa.linalg.DenseMatrix;
import dev.egaa.linalg.kernel.MemoryAccount;
import dev.egaa.linalg.kernel.Natives;
import dev.egaa.linalg.kernel.Vectors;
import java.nio.FloatBuffer;
import java.util.Arrays;
import org.bytedeco.javacpp.FloatPointer;
import org.jspecify.annotations.Nullable;

/**
 * Some rows of a dense matrix in half the bytes. Most columns of a wide matrix only have to be shown to lie well inside
 * their penalty, and a product with a bounded error does that as well as an exact one.
 */
final class SinglePrecisionCopy implements AutoCloseable {
    /** The error bound grows with the number of rows. */
    static final int MOST_ROWS = 4000;

    /** Columns whose length is within this factor of 1 neither overflow nor lose anything that matters to underflow. */
    private static final double RANGE = 1e15;

    private final int rows;
    private final int columns;
    private final MemoryAccount.Charge charge;
    private final FloatPointer data;
    private final FloatPointer input;
    private final FloatPointer output;
    private final double[] lengths;

    /** {@code mean} is subtracted from the columns, unless it is null. */
    SinglePrecisionCopy(DenseMatrix matrix, int[] chosen, double @Nullable [] mean) {
        this.rows = chosen.length;
        this.columns = matrix.columns();
        this.charge = MemoryAccount.take(0, (long) Float.BYTES * rows * columns);
        this.data = new FloatPointer((long) rows * columns);
        this.input = new FloatPointer(rows);
        this.output = new FloatPointer(columns);
        this.lengths = new double[columns];
        Natives.preferHugePages(data.address(), (long) Float.BYTES * rows * columns);
        FloatBuffer cells = data.asBuffer();
        double[] shift = mean == null ? new double[columns] : mean;
        double[] row = new double[columns];
        float[] rounded = new float[columns];
        for (int i : chosen) {
            matrix.row(i, row);
            round(row, shift, rounded);
            cells.put(rounded);
        }
        Arrays.setAll(lengths, j -> Math.sqrt(lengths[j]));
    }

    static boolean fits(int rows, int columns) {
        return rows <= MOST_ROWS && RoundedColumns.fits(rows, columns);
    }

    private void round(double[] row, double[] shift, float[] rounded) {
        for (int j = 0; j < row.length; j++) {
            double value = row[j] - shift[j];
            lengths[j] += value * value;
            rounded[j] = (float) value;
        }
    }

    boolean isInRange() {
        return Arrays.stream(lengths).allMatch(length -> length == 0 || (length > 1 / RANGE && length < RANGE));
    }

    /** Writes Aᵀu, and the most that each entry can be wrong by, whatever the order of its sum. */
    void multiplyTransposed(double[] u, double[] out, double[] error) {
        double length = Vectors.norm(u);
        float[] values = new float[Math.max(rows, columns)];
        for (int i = 0; length > 0 && i < rows; i++) {
            values[i] = (float) (u[i] / length);
        }
        input.put(values, 0, rows);
        cblas_sgemv(CblasRowMajor, CblasTrans, rows, columns, 1, data, columns, input, 1, 0, output, 1);
        output.get(values, 0, columns);
        double share = (rows + 4) * (double) Math.ulp(1f) / 2;
        for (int j = 0; j < columns; j++) {
            out[j] = length * values[j];
            error[j] = share * length * lengths[j];
        }
    }

    @Override
    public void close() {
        data.close();
        input.close();
        output.close();
        charge.close();
    }
}
