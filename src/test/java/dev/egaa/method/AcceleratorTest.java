package dev.egaa.method;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.egaa.method.Accelerator.Advice;
import dev.egaa.method.Accelerator.Input;
import dev.egaa.method.Accelerator.Outcome;
import dev.egaa.problem.Rosenbrock;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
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

    private static double distance(double[] a, double[] b) {
        return Math.sqrt(IntStream.range(0, a.length)
                .mapToDouble(i -> Math.pow(a[i] - b[i], 2))
                .sum());
    }

    private static double[] last(List<double[]> points) {
        return points.get(points.size() - 1);
    }

    private static double[] chandrasekhar(double[] h) {
        double[] mapped = new double[h.length];
        for (int i = 0; i < h.length; i++) {
            double sum = 0;
            for (int j = 0; j < h.length; j++) {
                sum += (i + 0.5) * h[j] / (i + j + 1);
            }
            mapped[i] = 1 / (1 - 0.99 / (2 * h.length) * sum);
        }
        return mapped;
    }

    private static int evaluationsOnHEquation(MethodSettings method) {
        double[] ones = new double[512];
        Arrays.fill(ones, 1);
        double tolerance = 1e-8 * distance(chandrasekhar(ones), ones) + 1e-8;
        return iterate(method, AcceleratorTest::chandrasekhar, ones, tolerance, 100)
                .size();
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
        UnaryOperator<double[]> map = u -> {
            double first = Math.cos((u[0] + u[1]) / 2);
            return new double[] {first, first + 1e-8 * Math.sin(u[0] * u[0])};
        };
        double[] published = {6.50111e-1, 4.48661e-1, 2.6148e-2, 7.25389e-2, 1.53107e-4, 1.18512e-5};
        List<double[]> points = iterate(aa(2), map, new double[] {1, 1}, 0, published.length);
        for (int k = 0; k < published.length; k++) {
            assertThat(distance(map.apply(points.get(k)), points.get(k)))
                    .isCloseTo(published[k], withinPercentage(0.5));
        }
    }

    /** Mai and Johansson's strongly convex function. */
    private static double cyclingGradient(double x) {
        return Math.abs(x) < 1 ? 25 * x : 0.1 * x + 24.9 * Math.signum(x);
    }

    private static double cyclingObjective(double x) {
        return Math.abs(x) < 1 ? 12.5 * x * x : 0.05 * x * x + 24.9 * Math.abs(x) - 12.45;
    }

    private static double[] cyclingMap(double[] x) {
        return new double[] {x[0] - cyclingGradient(x[0]) / 25};
    }

    @Test
    void plainAndersonCycles() {
        List<double[]> points = iterate(aa(1), AcceleratorTest::cyclingMap, new double[] {2.1}, 1e-10, 200);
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

    /** One EM step for the weight, two means and two variances of a normal mixture. */
    private static double[] em(double[] sample, double[] p) {
        if (!(p[0] > 0 && p[0] < 1 && p[3] > 0 && p[4] > 0)) {
            return null;
        }
        double[][] moments = new double[2][3];
        for (double y : sample) {
            double a = p[0] * Math.exp(-(y - p[1]) * (y - p[1]) / (2 * p[3])) / Math.sqrt(p[3]);
            double b = (1 - p[0]) * Math.exp(-(y - p[2]) * (y - p[2]) / (2 * p[4])) / Math.sqrt(p[4]);
            for (int c = 0; c < 2; c++) {
                double share = (c == 0 ? a : b) / (a + b);
                moments[c][0] += share;
                moments[c][1] += share * y;
                moments[c][2] += share * y * y;
            }
        }
        double[] next = {moments[0][0] / sample.length, 0, 0, 0, 0};
        for (int c = 0; c < 2; c++) {
            next[1 + c] = moments[c][1] / moments[c][0];
            next[3 + c] = moments[c][2] / moments[c][0] - next[1 + c] * next[1 + c];
        }
        return next;
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 2, 3, 4, 5, 6, 7, 8})
    void reachesEmsOwnAnswerInAFifthOfItsSteps(int seed) {
        Random random = new Random(seed);
        double[] sample = IntStream.range(0, 1000)
                .mapToDouble(i -> random.nextGaussian() + (i < 400 ? 0 : 2))
                .toArray();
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
