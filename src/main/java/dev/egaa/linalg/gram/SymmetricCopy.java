package dev.egaa.linalg.gram;

import static org.bytedeco.openblas.global.openblas_nolapack.CblasLower;
import static org.bytedeco.openblas.global.openblas_nolapack.CblasRowMajor;
import static org.bytedeco.openblas.global.openblas_nolapack.cblas_dsymv;

import dev.egaa.linalg.kernel.NativeArray;
import dev.egaa.linalg.kernel.Scratch;

/** The lower half of a symmetric matrix, which is all that a product with it has to read. */
public final class SymmetricCopy implements AutoCloseable {
    private final int n;
    private final NativeArray lower;

    public SymmetricCopy(double[][] rows) {
        this.n = rows.length;
        this.lower = NativeArray.untouched((long) n * n);
        for (int j = 0; j < n; j++) {
            lower.write((long) j * n, rows[j], 0, j + 1);
        }
    }

    /** Adds its product with x to a sum. */
    public void addProduct(double[] x, double[] sum) {
        NativeArray vectors = Scratch.offHeap(2L * n);
        vectors.write(0, x, 0, n);
        vectors.write(n, sum, 0, n);
        cblas_dsymv(CblasRowMajor, CblasLower, n, 1, lower.at(0), n, vectors.at(0), 1, 1, vectors.at(n), 1);
        vectors.read(n, sum, 0, n);
    }

    @Override
    public void close() {
        lower.close();
    }
}
