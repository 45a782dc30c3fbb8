package dev.egaa.linalg.factor;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.egaa.linalg.kernel.Vectors;
import dev.egaa.method.qp.Rows;
import java.util.Arrays;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class QuasiDefiniteLdlTest {
    /** The shapes are sparse, tall and dense, wide and dense, and two that fill in, of which one takes panels. */
    @ParameterizedTest
    @CsvSource({
        "60, 40, 0.05, true",
        "40, 150, 0.8, true",
        "150, 40, 0.8, false",
        "90, 23, 1, true",
        "450, 400, 0.04, true"
    })
    void solvesForOneDiagonalAfterAnother(int positive, int negative, double density, boolean coupled) {
        SplittableRandom random = new SplittableRandom(positive);
        int order = positive + negative;
        double[][] matrix = new double[order][order];
        Rows lower = new Rows();
        for (int i = 0; i < order; i++) {
            for (int j = 0; j <= i && j < positive; j++) {
                boolean present = i < positive ? j == i || (coupled && j == i - 1) : random.nextDouble() < density;
                matrix[i][j] = !present ? 0 : i == j ? 2 : random.nextDouble(-1, 1);
                matrix[j][i] = matrix[i][j];
                lower.add(j, matrix[i][j]);
            }
            lower.endRow();
        }
        try (QuasiDefiniteLdl ldl = new QuasiDefiniteLdl(lower.build(order), positive, null)) {
            for (int round = 0; round < 2; round++) {
                double[] diagonal = new double[order];
                Arrays.setAll(diagonal, k -> random.nextDouble(0.1, 3) * (k < positive ? 1 : -1));
                double[] x = random.doubles(order).toArray();
                double[] right = new double[order];
                Arrays.setAll(right, k -> Vectors.dot(matrix[k], x) + diagonal[k] * x[k]);

                assertThat(ldl.factor(diagonal)).isTrue();
                ldl.solve(right);

                assertThat(right).containsExactly(x, within(1e-10));
                diagonal[0] = -1e6;
                assertThat(ldl.factor(diagonal)).isFalse();
            }
        }
    }

    /** x + y = 2 twice over, with shifts so small that a pivot cancels to 0 in any order. */
    @Test
    void solvesWithARepeatedRow() {
        Rows lower = new Rows();
        for (int i = 0; i < 4; i++) {
            lower.add(0, i < 2 ? 0 : 1);
            lower.add(1, i < 2 ? 0 : 1);
            lower.endRow();
        }
        try (QuasiDefiniteLdl ldl = new QuasiDefiniteLdl(lower.build(4), 2, null)) {
            double[] right = {0, 0, 2, 2};

            assertThat(ldl.factor(new double[] {1e-9, 1e-9, -1e-9, -1e-9})).isTrue();
            ldl.solve(right);

            assertThat(right[0] + right[1]).isCloseTo(2, within(1e-6));
        }
    }
}
