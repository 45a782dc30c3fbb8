package dev.egaa.solver;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.egaa.linalg.SparseMatrix;
import dev.egaa.linalg.kernel.Vectors;
import dev.egaa.method.MethodSettings;
import dev.egaa.problem.LinearModel;
import dev.egaa.problem.MultinomialModel;
import dev.egaa.problem.Observations;
import dev.egaa.problem.Penalty;
import dev.egaa.problem.Problem;
import dev.egaa.problem.loss.BinomialLoss;
import dev.egaa.problem.loss.HuberLoss;
import dev.egaa.problem.loss.LogisticLoss;
import dev.egaa.problem.loss.Loss;
import dev.egaa.problem.loss.NegativeBinomialLoss;
import dev.egaa.problem.loss.PoissonLoss;
import dev.egaa.problem.loss.SquaredLoss;
import dev.egaa.problem.loss.TweedieLoss;
import dev.egaa.problem.rows.RowModel;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * A penalty on every column brings a proof without a factor. The rows are too many for a factor of their products, and
 * hold too many pairs of columns for a sparse one.
 */
class PenalisedProofTest {
    private static final int ROWS = 5100;
    private static final int COLUMNS = 20_000;
    private static final List<Loss> LOSSES = List.of(
            new SquaredLoss(),
            new HuberLoss(0.7),
            new LogisticLoss(),
            new BinomialLoss(),
            new PoissonLoss(),
            new TweedieLoss(1.5),
            new NegativeBinomialLoss(2));

    /** Stands for the multinomial loss, after the others. */
    private static final int SOFTMAX = LOSSES.size();

    /** Counts of words, some of them rare, after one column of amounts in the given unit. */
    private static SparseMatrix words(SplittableRandom random, int rows, int columns, int each, double unit) {
        int[] row = IntStream.range(0, rows * each).map(t -> t / each).toArray();
        int[] column = new int[row.length];
        double[] value = new double[row.length];
        for (int t = 0; t < row.length; t++) {
            column[t] = t % each == 0 ? 0 : 1 + (int) ((columns - 1) * Math.pow(random.nextDouble(), 2));
            value[t] = t % each == 0 ? unit * random.nextDouble() : 1;
        }
        return SparseMatrix.ofTriplets(rows, columns, row, column, value, row.length);
    }

    /** With weights, an offset and an intercept at random. The amounts' part in a score is up to {@code signal}. */
    private static RowModel model(SplittableRandom random, SparseMatrix matrix, int kind, double unit, double signal) {
        int rows = matrix.rows();
        double[] target = Vectors.of(rows, i -> {
            double score = signal * (matrix.get(i, 0) / unit - 0.5) + random.nextGaussian();
            if (kind == SOFTMAX) {
                return score < -0.5 ? 0 : score < 1 ? 1 : 2;
            }
            Loss loss = LOSSES.get(kind);
            double mean = loss.predict(score);
            return loss instanceof LogisticLoss ? Math.copySign(1, score) : loss.accepts(2) ? Math.floor(mean) : mean;
        });
        double[] weights = random.nextBoolean() ? Vectors.of(rows, i -> random.nextInt(4)) : null;
        double[] offset = kind != SOFTMAX && random.nextBoolean() ? Vectors.of(rows, i -> random.nextDouble()) : null;
        Observations observations = new Observations(target, weights, offset);
        boolean intercept = random.nextInt(4) > 0;
        return kind == SOFTMAX
                ? new MultinomialModel(matrix, 3, observations, intercept)
                : new LinearModel(matrix, LOSSES.get(kind), observations, intercept);
    }

    static IntStream seeds() {
        int first = Integer.getInteger("egaa.seed", 0);
        return IntStream.range(first, first + Integer.getInteger("egaa.seeds", 3 * (SOFTMAX + 1)));
    }

    @ParameterizedTest
    @MethodSource("seeds")
    void everyLossGetsAProof(int seed) {
        SplittableRandom random = new SplittableRandom(seed);
        int variant = seed / (SOFTMAX + 1);
        double unit = variant % 2 == 0 ? 1e9 : 1;
        RowModel model = model(random, words(random, ROWS, COLUMNS, 76, unit), seed % (SOFTMAX + 1), unit, 2);
        boolean standardized = random.nextInt(3) == 0;
        double l1 = variant % 3 == 2 ? (standardized ? 0.015 : 8e-4) : 0;
        Penalty penalty = Penalty.elasticNet(l1, l1 > 0 && random.nextBoolean() ? 0 : standardized ? 0.3 : 3e-3);
        penalty = standardized ? penalty.standardized() : penalty;
        penalty = variant % 3 == 1 || random.nextInt(4) == 0 ? penalty.withLower(-0.02) : penalty;

        Solution fit = Solver.solve(Problem.of(model, penalty));

        assertThat(fit.termination()).as(fit.message()).isEqualTo(Termination.CONVERGED);
        // A bound or L1 may leave few enough free variables to factor.
        assertThat(fit.optimality().evidence()).isNotIn(null, EvidenceKind.ESTIMATE);
    }

    /** Rows far from the boundary are fitted to dozens of digits, and their rare words have coefficients to match. */
    @Test
    void tinyCoefficientsSettleToTheirOwnSize() {
        SplittableRandom random = new SplittableRandom(1);
        SparseMatrix matrix = words(random, ROWS, COLUMNS, 8, 100);
        RowModel model = model(random, matrix, 2, 100, 100);
        Problem problem = Problem.of(model, Penalty.ridge(1e-3));
        Solution fit = Solver.solve(problem);
        assertThat(fit.optimality().evidence()).isIn(EvidenceKind.DUALITY_GAP, EvidenceKind.STRONG_CONVEXITY);
        assertThat(fit.hessianEvaluations()).isZero();

        // At the minimum, the penalty balances the loss's slope.
        double[] slopes = new double[model.dimension()];
        model.evaluate(fit.x(), slopes);
        int[] tiny = IntStream.range(0, COLUMNS)
                .filter(j -> slopes[j] != 0 && Math.abs(slopes[j]) < 1e-15)
                .toArray();
        assertThat(tiny).hasSizeGreaterThan(100);
        Arrays.stream(tiny).forEach(j -> assertThat(fit.x()[j]).isCloseTo(-slopes[j] / 1e-3, within(1e-14)));

        double[] off = fit.x().clone();
        off[tiny[0]] += 1e-11;
        Solution judged = Solver.solve(
                problem,
                MethodSettings.EgAa.DEFAULT,
                off,
                StopRule.DEFAULT.withMaxIterations(0),
                Observer.silent(() -> false));
        assertThat(judged.termination()).isEqualTo(Termination.MAX_ITERATIONS);
    }

    @Test
    void truncatedNewtonStepsEndWhereGradientStepsDoAndSoonerAtALooseTolerance() {
        SplittableRandom random = new SplittableRandom(2);
        Problem problem =
                Problem.of(model(random, words(random, 1500, 2000, 20, 1), SOFTMAX, 1, 2), Penalty.ridge(1e-3));
        Solution fit = Solver.solve(problem);
        Solution plain =
                Solver.prepare(problem, Solves.GRADIENT_ONLY, StopRule.DEFAULT).solve();
        Solution loose = Solver.prepare(problem, MethodSettings.EgAa.DEFAULT, StopRule.DEFAULT.withTolerance(1e-3))
                .solve();

        assertThat(fit.iterations()).isLessThan(plain.iterations() / 3);
        assertThat(Arrays.copyOf(fit.x(), 6000)).containsExactly(Arrays.copyOf(plain.x(), 6000), within(1e-6));
        assertThat(loose.gradientEvaluations()).isLessThan(fit.gradientEvaluations() * 2 / 3);
        assertThat(loose.objective() - fit.objective())
                .isBetween(0.0, loose.optimality().gap());
    }
}
