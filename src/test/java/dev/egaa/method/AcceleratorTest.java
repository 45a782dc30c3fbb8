package dev.egaa.method;

import static dev.egaa.support.FixedPoints.chandrasekhar;
import static dev.egaa.support.FixedPoints.cyclingGradient;
import static dev.egaa.support.FixedPoints.cyclingMap;
import static dev.egaa.support.FixedPoints.cyclingObjective;
import static dev.egaa.support.FixedPoints.distance;
import static dev.egaa.support.FixedPoints.em;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.egaa.method.Accelerator.Advice;
import dev.egaa.method.Accelerator.Input;
import dev.egaa.method.Accelerator.Outcome;
import dev.egaa.problem.Rosenbrock;
import dev.egaa.support.FixedPoints;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class AcceleratorTest {
    private static final MethodSettings DEFAULT = MethodSettings.EgAa.DEFAULT;
    private static final MethodSettings PLAIN_ITERATION = aa(0);

    private static MethodSettings aa(int memory) {
        return new MethodSettings.Aa(new StepSize.Estimated(), memory, 2, 0);
    }

    /** The points that were evaluated, until the residual is small. A map gives null where it is not defined. */
    private static List<double[]> iterate(
            MethodSettings method, UnaryOperator<double[]> map, double[] start, double tolerance, int most) {
        Accelerator accelerator = Accelerator.start(method, Input.MAP, start.length, null, null);
        List<double[]> points = new ArrayList<>();
        double[] x = start;
        while (points.size() < most) {
            points.add(x);
            double[] mapped = map.apply(x);
            if (mapped != null && distance(mapped, x) <= tolerance) {
                break;
            }
            x = (mapped == null ? accelerator.failed() : accelerator.evaluated(x, mapped, Double.NaN)).next();
        }
        return points;
    }

    private static double[] last(List<double[]> points) {
        return points.get(points.size() - 1);
    }

    private static int evaluationsOnHEquation(MethodSettings method) {
        double[] ones = FixedPoints.ones(512);
        double tolerance = 1e-8 * distance(chandrasekhar(ones), ones) + 1e-8;
        return iterate(method, FixedPoints::chandrasekhar, ones, tolerance, 100).size();
    }

    /** Toth and Kelley's counts. */
    @ParameterizedTest
    @CsvSource({"0,74", "1,11", "2,10", "3,10", "4,11", "5,12", "6,12"})
    void andersonTakesThePublishedEvaluationsOnTheHEquation(int memory, int evaluations) {
        assertThat(evaluationsOnHEquation(aa(memory))).isEqualTo(evaluations);
    }

    @Test
    void theSafeguardCostsLittleOnTheHEquation() {
        assertThat(evaluationsOnHEquation(DEFAULT)).isLessThanOrEqualTo(14);
    }

    @Test
    void andersonGivesThePublishedResidualsWhenItsHistoryIsNearlySingular() {
        UnaryOperator<double[]> map = FixedPoints::illConditioned;
        double[] published = {6.50111e-1, 4.48661e-1, 2.6148e-2, 7.25389e-2, 1.53107e-4, 1.18512e-5};
        List<double[]> points = iterate(aa(2), map, new double[] {1, 1}, 0, published.length);
        for (int k = 0; k < published.length; k++) {
            assertThat(distance(map.apply(points.get(k)), points.get(k)))
                    .isCloseTo(published[k], withinPercentage(0.5));
        }
    }

    @Test
    void plainAndersonCycles() {
        List<double[]> points = iterate(aa(1), FixedPoints::cyclingMap, new double[] {2.1}, 1e-10, 200);
        assertThat(points.subList(196, 200).stream()
                        .mapToDouble(x -> x[0])
                        .sorted()
                        .toArray())
                .containsExactly(new double[] {-249, -58.78, 58.78, 249}, within(0.01));
    }

    @ParameterizedTest
    @ValueSource(doubles = {2.1, -30, 246, 5000})
    void theDefaultDoesNotCycleWhateverItIsTold(double start) {
        for (Input input : Input.values()) {
            Accelerator accelerator = Accelerator.start(DEFAULT, input, 1, null, null);
            double[] x = {start};
            for (int k = 0; k < 100; k++) {
                double[] values = input == Input.GRADIENT ? new double[] {cyclingGradient(x[0])} : cyclingMap(x);
                x = accelerator
                        .evaluated(x, values, input == Input.MAP ? Double.NaN : cyclingObjective(x[0]))
                        .next();
            }
            assertThat(x[0]).as(input.name()).isCloseTo(0, within(1e-10));
        }
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 2, 3, 4, 5, 6, 7, 8})
    void reachesEmsOwnAnswerInAFifthOfItsSteps(int seed) {
        double[] sample = FixedPoints.mixtureSample(seed);
        double[] start = {0.5, -1, 3, 1, 1};
        List<double[]> plain = iterate(PLAIN_ITERATION, p -> em(sample, p), start, 1e-8, 50_000);
        List<double[]> fast = iterate(DEFAULT, p -> em(sample, p), start, 1e-8, 50_000);
        assertThat(fast.size()).isLessThanOrEqualTo(plain.size() / 5);
        assertThat(last(fast)).containsExactly(last(plain), within(1e-3));
    }

    @ParameterizedTest
    @ValueSource(doubles = {-8, 1.5})
    void findsTheFixedPointOfADivergentMap(double slope) {
        UnaryOperator<double[]> map = x -> new double[] {slope * x[0] + 1, 0.5 * x[1] + 1};
        assertThat(last(iterate(DEFAULT, map, new double[2], 1e-10, 60)))
                .containsExactly(new double[] {1 / (1 - slope), 2}, within(1e-8));
    }

    static Stream<Arguments> everyKind() {
        StepSize step = new StepSize.Fixed(1e-3);
        return Stream.of(
                        DEFAULT,
                        new MethodSettings.EgAa(3, 5, 0.1, Preconditioner.AUTO, true),
                        new MethodSettings.Aa(step, 3, 1, 0),
                        new MethodSettings.EgAaPaper(step, 3, 2, 0.01, DampingScale.STEP, true, 0))
                .flatMap(method -> Stream.of(Input.values()).map(input -> Arguments.of(method, input)));
    }

    private static Advice tellRosenbrock(Accelerator accelerator, Input input, double[] x) {
        double[] values = new double[x.length];
        double objective = new Rosenbrock(10, x.length).evaluate(x, values);
        if (input != Input.GRADIENT) {
            Arrays.setAll(values, j -> x[j] - 1e-3 * values[j]);
        }
        return accelerator.evaluated(x, values, input == Input.MAP ? Double.NaN : objective);
    }

    @ParameterizedTest
    @MethodSource("everyKind")
    void goesOnBitForBitFromALedgerAndKeepsItsBounds(MethodSettings method, Input input) {
        double[] lower = {-2, -2, -2, Double.NEGATIVE_INFINITY};
        double[] upper = {2, 2, 0.5, 2};
        Accelerator unbroken = Accelerator.start(method, input, 4, lower, upper);
        Notebook notebook = new Notebook();
        double[] x = {-1.2, 1, 0, 0.3};
        for (int k = 0; k < 80; k++) {
            Accelerator revived = Accelerator.start(method, input, 4, lower, upper);
            if (k > 0) {
                revived.keepIn(notebook.restoring(true));
            }
            boolean fails = k % 11 >= 9;
            Advice expected = fails ? unbroken.failed() : tellRosenbrock(unbroken, input, x);
            Advice actual = fails ? revived.failed() : tellRosenbrock(revived, input, x);
            revived.keepIn(notebook.restoring(false));
            assertThat(actual)
                    .usingRecursiveComparison()
                    .withComparatorForType(Double::compare, Double.class)
                    .isEqualTo(expected);
            x = actual.next();
            for (int j = 0; j < x.length; j++) {
                assertThat(x[j]).isFinite().isBetween(lower[j], upper[j]);
            }
        }
    }

    @ParameterizedTest
    @MethodSource("everyKind")
    void repeatedFailuresLeadBackToTheLastGoodPoint(MethodSettings method, Input input) {
        Accelerator accelerator = Accelerator.start(method, input, 2, null, null);
        double[] good = {-1.2, 1};
        Advice advice = tellRosenbrock(accelerator, input, good);
        do {
            good = advice.next();
            advice = tellRosenbrock(accelerator, input, good);
        } while (advice.outcome() != Outcome.ACCEPTED);
        for (int k = 0; k < 40; k++) {
            advice = accelerator.failed();
        }
        assertThat(advice.next()).containsExactly(good, within(1e-9));
    }

    /** Like a store, it writes a lasting vector only once. */
    private static final class Notebook implements Ledger {
        private final Map<String, double[]> pages = new HashMap<>();
        private boolean restoring;

        Notebook restoring(boolean reads) {
            restoring = reads;
            return this;
        }

        @Override
        public double number(String name, double value) {
            double[] one = {value};
            vector(name, one);
            return one[0];
        }

        @Override
        public void vector(String name, double[] values) {
            if (restoring) {
                System.arraycopy(pages.get(name), 0, values, 0, values.length);
            } else {
                pages.put(name, values.clone());
            }
        }

        @Override
        public void lastingVector(String name, double[] values) {
            if (restoring || !pages.containsKey(name)) {
                vector(name, values);
            }
        }
    }
}
