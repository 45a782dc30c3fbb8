package dev.egaa.linalg;

import static org.bytedeco.openblas.global.openblas.LAPACKE_dpbtrf_work;
import static org.bytedeco.openblas.global.openblas.LAPACK_COL_MAJOR;
import static org.bytedeco.openblas.global.openblas_nolapack.CblasColMajor;
import static org.bytedeco.openblas.global.openblas_nolapack.CblasLower;
import static org.bytedeco.openblas.global.openblas_nolapack.CblasNoTrans;
import static org.bytedeco.openblas.global.openblas_nolapack.CblasNonUnit;
import static org.bytedeco.openblas.global.openblas_nolapack.CblasTrans;
import static org.bytedeco.openblas.global.openblas_nolapack.cblas_dtbsv;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** The Cholesky factor of a sparse symmetric matrix, stored as a band in the order that a {@link Band} gives. */
public final class BandCholesky implements Factor {
    private final Band band;
    private final NativeArray lower;
    private final double[] permuted;

    private BandCholesky(Band band) {
        this.band = band;
        this.lower = new NativeArray(band.entries());
        this.permuted = new double[band.size()];
    }

    /**
     * Factors S(A + l2·I)S, with S = diag(scale).
     *
     * @return null unless that is positive definite
     */
    public static @Nullable BandCholesky of(SparseMatrix matrix, Band band, double l2, double[] scale) {
        Cores.checkpoint();
        BandCholesky factor = new BandCholesky(band);
        double[] column = new double[band.width() + 1];
        for (int i = 0; i < band.size(); i++) {
            Arrays.fill(column, 0);
            column[0] = l2 * scale[i] * scale[i];
            for (int p = matrix.rowStart()[i]; p < matrix.rowStart()[i + 1]; p++) {
                int j = matrix.columnIndex()[p];
                int below = band.place(j) - band.place(i);
                if (below >= 0) {
                    column[below] += matrix.values()[p] * scale[i] * scale[j];
                }
            }
            factor.lower.write((long) band.place(i) * column.length, column, 0, column.length);
        }
        if (LAPACKE_dpbtrf_work(
                        LAPACK_COL_MAJOR, (byte) 'L', band.size(), band.width(), factor.lower.at(0), column.length)
                == 0) {
            return factor;
        }
        factor.close();
        return null;
    }

    @Override
    public void whiten(double[] v) {
        for (int i = 0; i < v.length; i++) {
            permuted[band.place(i)] = v[i];
        }
        substitute(CblasNoTrans, permuted, v);
    }

    @Override
    public void unwhiten(double[] v) {
        substitute(CblasTrans, v, permuted);
        for (int i = 0; i < v.length; i++) {
            v[i] = permuted[band.place(i)];
        }
    }

    private void substitute(int transpose, double[] in, double[] out) {
        NativeArray scratch = Scratch.offHeap(in.length);
        scratch.write(0, in, 0, in.length);
        int width = band.width();
        cblas_dtbsv(
                CblasColMajor,
                CblasLower,
                transpose,
                CblasNonUnit,
                in.length,
                width,
                lower.at(0),
                width + 1,
                scratch.at(0),
                1);
        scratch.read(0, out, 0, in.length);
    }

    @Override
    public void close() {
        lower.close();
    }
}
