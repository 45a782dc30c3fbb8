package dev.egaa.method.external;

import static dev.egaa.support.FixedPoints.distance;
import static org.assertj.core.api.Assertions.assertThat;

import dev.egaa.linalg.kernel.Vectors;
import dev.egaa.method.Accelerator;
import dev.egaa.method.Accelerator.Advice;
import dev.egaa.method.Accelerator.Input;
import dev.egaa.method.Accelerator.Outcome;
import dev.egaa.method.MethodSettings.EgAa;
import java.util.Arrays;
import java.util.Random;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Loops that unguarded mixing makes wrong, or slower than they were. */
class MapAcceleratorTest {
    private static final double TOLERANCE = 1e-8;

    private record End(double[] x, int evaluations) {}

    private static End plain(UnaryOperator<double[]> map, double[] start) {
        double[] x = start;
        for (int evaluations = 1; ; evaluations++) {
            double[] mapped = map.apply(x);
            if (distance(mapped, x) <= TOLERANCE) {
                return new End(x, evaluations);
            }
            x = mapped;
        }
    }

    private static double[] filled(int length, double value) {
        double[] values = new double[length];
        Arrays.fill(values, value);
        return values;
    }

    /** 400 counts, to be explained by a mixture of Poisson distributions with given means. */
    private static final class PoissonMixture {
        private static final double[] MEANS = {0.5, 1, 2, 3, 5, 8, 12, 16};

        private final double[] frequency = new double[40];
        private final double[][] density = new double[frequency.length][MEANS.length];

        PoissonMixture(long seed) {
            Random random = new Random(seed);
            for (int i = 0; i < 400; i++) {
                double u = random.nextDouble();
                double limit = Math.exp(u < 0.6 ? -1 : u < 0.98 ? -4 : -12);
                int count = 0;
                for (double product = random.nextDouble(); product > limit; product *= random.nextDouble()) {
                    count++;
                }
                frequency[count] += 1.0 / 400;
            }
            for (int k = 0; k < density.length; k++) {
                for (int j = 0; j < MEANS.length; j++) {
                    density[k][j] = k == 0 ? Math.exp(-MEANS[j]) : density[k - 1][j] * MEANS[j] / k;
                }
            }
        }

        private double probability(int k, double[] weights) {
            double sum = 0;
            for (int j = 0; j < weights.length; j++) {
                sum += weights[j] * density[k][j];
            }
            return sum;
        }

        double[] em(double[] weights) {
            double[] next = new double[weights.length];
            for (int k = 0; k < frequency.length; k++) {
                double share = frequency[k] / probability(k, weights);
                for (int j = 0; j < next.length; j++) {
                    next[j] += share * weights[j] * density[k][j];
                }
            }
            return next;
        }

        double misfit(double[] weights) {
            return IntStream.range(0, frequency.length)
                    .mapToDouble(k -> -400 * frequency[k] * Math.log(probability(k, weights)))
                    .sum();
        }
    }

    /** With a sign of −1 the variables are the weights' negatives, and 0 is their upper bound. */
    @ParameterizedTest
    @CsvSource({"MAP,1", "MAP_AND_OBJECTIVE,1", "MAP,-1"})
    void keepsEmsWeightsOffTheirBoundAndReachesItsLikelihood(Input input, double sign) {
        UnaryOperator<double[]> signed =
                x -> Arrays.stream(x).map(value -> sign * value).toArray();
        for (int seed = 0; seed < 20; seed++) {
            PoissonMixture mixture = new PoissonMixture(seed);
            double[] weights = filled(8, 1.0 / 8);
            End slow = plain(mixture::em, weights);
            Accelerator accelerator = Accelerator.start(
                    EgAa.DEFAULT, input, 8, sign > 0 ? new double[8] : null, sign > 0 ? null : new double[8]);
            for (int evaluations = 1; distance(mixture.em(weights), weights) > TOLERANCE; evaluations++) {
                double objective = input == Input.MAP ? Double.NaN : mixture.misfit(weights);
                Advice advice =
                        accelerator.evaluated(signed.apply(weights), signed.apply(mixture.em(weights)), objective);
                weights = signed.apply(advice.next());
                assertThat(Arrays.stream(weights).min().orElseThrow())
                        .as("seed %d", seed)
                        .isPositive();
                assertThat(evaluations).as("seed %d", seed).isLessThan(slow.evaluations() / 2);
            }
            assertThat(mixture.misfit(weights)).as("seed %d", seed).isLessThan(mixture.misfit(slow.x()) + 1e-3);
        }
    }

    /** 2,000 counts from 20 overlapping sources, of which about half are dark. */
    private static final class Deconvolution {
        private static final int SOURCES = 20;
        private final double[][] kernel = new double[50][SOURCES];
        private final double[] counts = new double[kernel.length];

        Deconvolution(long seed) {
            Random random = new Random(7919 * seed);
            double[] truth =
                    random.doubles(SOURCES).map(u -> Math.max(0, u - 0.5)).toArray();
            double[] cumulative = new double[kernel.length];
            for (int i = 0; i < kernel.length; i++) {
                double place = -4 + i * (SOURCES + 7.0) / (kernel.length - 1);
                Arrays.setAll(kernel[i], j -> StrictMath.exp(-(place - j) * (place - j) / 3));
                cumulative[i] = (i == 0 ? 0 : cumulative[i - 1]) + Vectors.dot(kernel[i], truth);
            }
            random.doubles(2000, 0, cumulative[kernel.length - 1])
                    .forEach(u -> counts[-Arrays.binarySearch(cumulative, u) - 1]++);
        }

        double[] em(double[] weights) {
            double[] next = new double[SOURCES];
            for (int i = 0; i < kernel.length; i++) {
                double share = counts[i] == 0 ? 0 : counts[i] / 2000 / Vectors.dot(kernel[i], weights);
                Vectors.addScaled(next, share, kernel[i]);
            }
            // Subnormal numbers would only make the plain loop slow.
            Arrays.setAll(next, j -> Math.max(next[j] * weights[j], 1e-200));
            return next;
        }

        double misfit(double[] weights) {
            return IntStream.range(0, kernel.length)
                    .mapToDouble(i -> -counts[i] * Math.log(Vectors.dot(kernel[i], weights)))
                    .sum();
        }
    }

    /** Weights that fell at first must grow back, and the residual grows with them. */
    @ParameterizedTest
    @CsvSource({"MAP", "MAP_AND_OBJECTIVE"})
    void endsNoHigherThanPlainEmOnADeconvolution(Input input) {
        for (int seed = 0; seed < 24; seed++) {
            Deconvolution problem = new Deconvolution(seed);
            double[] weights = filled(Deconvolution.SOURCES, 1.0 / Deconvolution.SOURCES);
            double slow = problem.misfit(plain(problem::em, weights).x());
            Accelerator accelerator =
                    Accelerator.start(EgAa.DEFAULT, input, weights.length, new double[weights.length], null);
            for (int k = 0; k < 1000 && distance(problem.em(weights), weights) > TOLERANCE; k++) {
                double objective = input == Input.MAP ? Double.NaN : problem.misfit(weights);
                weights = accelerator
                        .evaluated(weights, problem.em(weights), objective)
                        .next();
            }
            assertThat(problem.misfit(problem.em(weights))).as("seed %d", seed).isLessThan(slow + 1e-4);
        }
    }

    @Test
    void theCallersOwnStepStillReachesABound() {
        Accelerator accelerator = Accelerator.start(EgAa.DEFAULT, Input.MAP, 2, new double[2], null);
        double[] x = {1, 1};
        for (int k = 0; k < 30; k++) {
            double[] mapped = {0.99 * x[0] - 0.01, 0.99 * x[1] + 0.02};
            x = accelerator.evaluated(x, mapped, Double.NaN).next();
        }
        assertThat(x[0]).isZero();
        assertThat(x[1]).isBetween(2 - 1e-6, 2 + 1e-6);
    }

    /** The plain loop settles one state in each step, and mixing can only unsettle them. */
    @ParameterizedTest
    @CsvSource({"30,0.99", "30,0.9", "10,0.99", "100,0.99", "60,1"})
    void costsLittleOnValueIterationAlongAChain(int states, double discount) {
        UnaryOperator<double[]> map = v -> IntStream.range(0, states)
                .mapToDouble(i -> i == 0 ? 0 : 1 + discount * Math.min(v[i - 1], v[i]))
                .toArray();
        double[] x = new double[states];
        double most = 1.5 * plain(map, x).evaluations() + 5;
        Accelerator accelerator = Accelerator.start(EgAa.DEFAULT, Input.MAP, states, null, null);
        for (int evaluations = 1; distance(map.apply(x), x) > TOLERANCE; evaluations++) {
            assertThat((double) evaluations).isLessThan(most);
            x = accelerator.evaluated(x, map.apply(x), Double.NaN).next();
        }
    }

    @Test
    void pausesWhileMixedPointsFailAndResumesWhenTheyDoNot() {
        UnaryOperator<double[]> map = x -> new double[] {0.999 * x[0], 0.998 * x[1]};
        Accelerator accelerator = Accelerator.start(EgAa.DEFAULT, Input.MAP, 2, null, null);
        double[] x = {1, 1};
        Advice advice = accelerator.evaluated(x, map.apply(x), Double.NaN);
        int wasted = 0;
        for (int k = 0; k < 300; k++) {
            x = advice.next();
            boolean mixed = advice.step().theta().length > 0;
            advice = mixed ? accelerator.failed() : accelerator.evaluated(x, map.apply(x), Double.NaN);
            wasted += advice.outcome() == Outcome.REJECTED ? 1 : 0;
        }
        assertThat(wasted).isBetween(2, 30);
        for (int k = 0; k < 100; k++) {
            x = advice.next();
            advice = accelerator.evaluated(x, map.apply(x), Double.NaN);
        }
        assertThat(distance(x, new double[2])).isLessThan(TOLERANCE);
    }
}
