package dev.egaa.method.screening;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.egaa.problem.LinearModel;
import dev.egaa.problem.Observations;
import dev.egaa.problem.loss.SquaredLoss;
import dev.egaa.support.Numbers;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class CrossProductsTest {
    private static final int ROWS = 40;

    private final Random random = new Random(5);
    private final double[][] rows = Numbers.gaussian(random, ROWS, 3);
    private final double[] target = Numbers.gaussian(random, ROWS);
    private final double[] weights = random.doubles(ROWS, 1, 3).toArray();

    private double[] weightsOf(int from, int to) {
        return IntStream.range(0, ROWS)
                .mapToDouble(i -> i >= from && i < to ? weights[i] : 0)
                .toArray();
    }

    private LinearModel model(int from, int to, boolean intercept) {
        Observations observations = new Observations(target, weightsOf(from, to), null);
        return new LinearModel(Numbers.sparse(rows), new SquaredLoss(), observations, intercept);
    }

    private CrossProducts withoutTheFirstTen(boolean intercept) {
        CrossProducts whole = CrossProducts.of(model(0, ROWS, intercept));
        double share =
                Arrays.stream(weights, 0, 10).sum() / Arrays.stream(weights).sum();
        return whole.without(whole.ofPart(model(0, 10, intercept)), share, model(10, ROWS, intercept));
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void subtractingAFoldLeavesTheLossOfTheOtherRows(boolean intercept) {
        Arrays.stream(rows).forEach(row -> row[1] += 50);
        double[] x = intercept ? new double[] {1, -2, 0.5, 99} : new double[] {1, -0.02, 0.5};
        double sum = 0;
        for (int i = 10; i < ROWS; i++) {
            double score = rows[i][0] * x[0] + rows[i][1] * x[1] + rows[i][2] * x[2] + (intercept ? x[3] : 0);
            sum += weights[i] * Math.pow(score - target[i], 2) / 2;
        }

        assertThat(withoutTheFirstTen(intercept).losses(List.of(x))[0])
                .isCloseTo(sum / Arrays.stream(weights, 10, ROWS).sum(), within(1e-12));
    }

    @Test
    void aFoldThatHoldsNearlyAllOfAColumnIsNotSubtracted() {
        rows[3][2] = 1e6;

        assertThat(withoutTheFirstTen(true)).isNull();
    }
}
