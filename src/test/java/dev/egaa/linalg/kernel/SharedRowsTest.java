package dev.egaa.linalg.kernel;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.egaa.linalg.DenseMatrix;
import dev.egaa.linalg.SparseMatrix;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;

/** A matrix with runs, against the same rows written out by hand. */
class SharedRowsTest {
    private static final double[][] ROWS = {
        {0.25, 0, 0.75, 2, 0.5, 0.5}, {0, 1, 0, 3, 0.5, 0.5}, {0.25, 0, 0.75, 0, 0, 1}, {1, 0, 0, -1, 1, 0}, {0, 0, 1, 5, 1, 0}
    };

    /** The run that was met first has the later columns. */
    private final SparseMatrix shared = new SparseMatrix(new SharedRows(
            SparseMatrix.ofRows(
                    5, 8, new int[] {0, 3, 6, 8, 11, 14}, new int[] {3, 6, 7, 1, 3, 6, 5, 7, 0, 3, 4, 2, 3, 4}, new double[] {
                        2, 1, 1, 1, 3, 1, 1, 1, 1, -1, 1, 1, 5, 1
                    }),
            List.of(
                    new SharedRows.Run(new int[] {4, 5}, new double[] {0.5, 0.5}),
                    new SharedRows.Run(new int[] {0, 2}, new double[] {0.25, 0.75}))));

    private static void assertSame(double[] actual, double[] expected) {
        assertThat(actual).containsExactly(expected, within(1e-13));
    }

    @Test
    void hasTheSameEntriesHoweverTheyAreRead() {
        SparseMatrix plain = SparseMatrix.ofRows(5, 6, shared.rowStart(), shared.columnIndex(), shared.values());
        for (int i = 0; i < ROWS.length; i++) {
            int row = i;
            double[] out = new double[6];
            shared.row(i, out);
            assertSame(out, ROWS[i]);
            assertSame(Vectors.of(6, j -> shared.get(row, j)), ROWS[i]);
            assertSame(Vectors.of(6, j -> plain.get(row, j)), ROWS[i]);
        }
    }

    @Test
    void hasTheSameProductsMomentsAndGramMatrices() {
        double[] weights = {0.1, 0.3, 0.2, 0, 0.4};
        try (DenseMatrix dense = DenseMatrix.of(ROWS)) {
            for (int width : new int[] {1, 2, 7, 13}) {
                double[] x = Vectors.of(6 * width, Math::sin);
                RowLoss loss = (first, count, values) -> {
                    Arrays.setAll(values, m -> Math.cos(values[m]));
                    return 0;
                };
                double[] actual = new double[7 * width];
                double[] expected = new double[7 * width];
                MultiSweep.of(shared, width, x, loss, actual);
                MultiSweep.of(dense, width, x, loss, expected);
                assertSame(actual, expected);
            }
            ColumnMoments moments = ColumnMoments.weighted(dense, weights);
            assertSame(ColumnMoments.weighted(shared, weights).mean(), moments.mean());
            assertSame(ColumnMoments.weighted(shared, weights).variance(), moments.variance());
            int[] some = {0, 1, 3, 5};
            assertSame(shared.gram(some, moments.mean(), weights), dense.gram(some, moments.mean(), weights));
            assertSame(shared.gram(some, null, null), dense.gram(some, null, null));
        }
    }
}
