package dev.egaa.solver;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.egaa.linalg.DenseMatrix;
import dev.egaa.linalg.Matrix;
import dev.egaa.linalg.kernel.Vectors;
import dev.egaa.problem.LeastSquares;
import dev.egaa.problem.Penalty;
import dev.egaa.problem.Problem;
import java.util.Arrays;
import java.util.Random;
import org.junit.jupiter.api.Test;

class WideRidgeTest {
    /** For residuals r, the minimum is at x = Aᵀr / (rows × l2), which fixes the target. */
    @Test
    void aGramMatrixInSinglePrecisionStillGivesEveryDigitAskedFor() {
        Random random = new Random(1);
        double l2 = 1e-2;
        double[][] rows = new double[4000][];
        Arrays.setAll(rows, i -> random.doubles(300, -1, 2).toArray());
        double[] residuals = random.doubles(rows.length, -1, 1).toArray();
        double[] x = new double[300];
        for (int i = 0; i < rows.length; i++) {
            Vectors.addScaled(x, residuals[i] / (rows.length * l2), rows[i]);
        }
        double[] target = Vectors.of(rows.length, i -> Vectors.dot(rows[i], x) + residuals[i]);

        try (Matrix matrix = DenseMatrix.of(rows)) {
            Solution fit = Solver.solve(Problem.of(LeastSquares.of(matrix, target), Penalty.elasticNet(0, l2)));

            assertThat(fit.termination()).isEqualTo(Termination.CONVERGED);
            assertThat(fit.x()).containsExactly(x, within(1e-8));
        }
    }
}
