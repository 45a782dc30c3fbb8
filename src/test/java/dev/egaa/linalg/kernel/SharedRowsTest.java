package dev.egaa.linalg.kernel;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.egaa.linalg.DenseMatrix;
import dev.egaa.linalg.SparseMatrix;
import dev.egaa.problem.LeastSquares;
import dev.egaa.problem.LinearModel;
import dev.egaa.problem.Penalty;
import dev.egaa.problem.Problem;
import dev.egaa.solver.Solution;
import dev.egaa.solver.Solver;
import dev.egaa.solver.Termination;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A matrix with runs, against the same rows written out by hand. */
class SharedRowsTest {
    private static final double[][] ROWS = {
        {0.25, 0, 0.75, 2, 0.5, 0.5},
        {0, 1, 0, 3, 0.5, 0.5},
        {0.25, 0, 0.75, 0, 0, 1},
        {1, 0, 0, -1, 1, 0},
        {0, 0, 1, 5, 1, 0}
    };

    /** The run that was met first has the later columns. */
    private final SparseMatrix shared = new SparseMatrix(new SharedRows(
            SparseMatrix.ofRows(
                    5,
                    8,
                    new int[] {0, 3, 6, 8, 11, 14},
                    new int[] {3, 6, 7, 1, 3, 6, 5, 7, 0, 3, 4, 2, 3, 4},
                    new double[] {2, 1, 1, 1, 3, 1, 1, 1, 1, -1, 1, 1, 5, 1}),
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

    /** A factor of 1,500 levels after a column of numbers. Every tenth row holds each level's share. */
    @ParameterizedTest
    @CsvSource({"true, 0", "false, 0", "true, 1e-9"})
    void leastSquaresEndWhereTheWrittenOutRowsHaveNoSlope(boolean intercept, double l2) {
        int levels = 1500;
        int rows = 4 * levels;
        double[] truth = Vectors.of(levels + 1, Math::sin);
        double mean = Arrays.stream(truth, 1, levels + 1).average().orElseThrow();
        int[] columns = new int[2 * rows];
        double[] values = Vectors.filled(2 * rows, 1);
        double[] target = new double[rows];
        for (int i = 0; i < rows; i++) {
            int level = (i - i / 10) % levels;
            values[2 * i] = Math.cos(i);
            columns[2 * i + 1] = 1 + (i % 10 == 9 ? levels : level);
            target[i] = truth[0] * Math.cos(i) + (i % 10 == 9 ? mean + 1 : truth[1 + level]);
        }
        SharedRows runs = new SharedRows(
                SparseMatrix.ofRows(
                        rows,
                        levels + 2,
                        IntStream.rangeClosed(0, rows).map(i -> 2 * i).toArray(),
                        columns,
                        values),
                List.of(new SharedRows.Run(
                        IntStream.rangeClosed(1, levels).toArray(), Vectors.filled(levels, 1.0 / levels))));
        LinearModel model = LeastSquares.of(new SparseMatrix(runs), target);
        LinearModel plain = LeastSquares.of(runs.writtenOut(), target);

        Solution fit = Solver.solve(Problem.of(intercept ? model.withIntercept() : model, Penalty.ridge(l2)));

        assertThat(fit.termination()).isEqualTo(Termination.CONVERGED);
        assertThat(fit.warnings()).hasSize(intercept && l2 == 0 ? 1 : 0);
        double[] gradient = new double[fit.x().length];
        double objective = Problem.of(intercept ? plain.withIntercept() : plain, Penalty.ridge(l2))
                .evaluate(fit.x(), gradient);
        assertThat(fit.objective()).isCloseTo(objective, within(1e-13));
        assertThat(Vectors.maxAbs(gradient)).isLessThan(1e-11);
    }
}
