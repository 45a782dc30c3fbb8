package dev.egaa.method.screening;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.egaa.linalg.DenseMatrix;
import dev.egaa.linalg.Matrix;
import dev.egaa.linalg.SparseMatrix;
import dev.egaa.method.MethodSettings;
import dev.egaa.method.Preconditioner;
import dev.egaa.method.iteration.Evaluator;
import dev.egaa.problem.LinearModel;
import dev.egaa.problem.Observations;
import dev.egaa.problem.Penalty;
import dev.egaa.problem.Problem;
import dev.egaa.problem.loss.LogisticLoss;
import dev.egaa.problem.loss.Loss;
import dev.egaa.problem.loss.PoissonLoss;
import dev.egaa.problem.loss.SquaredLoss;
import dev.egaa.support.Numbers;
import dev.egaa.support.Numbers.Triplets;
import java.util.Arrays;
import java.util.Random;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ScreenedFitTest {
    private static final int ROWS = 6000;
    private static final int COLUMNS = 5000;

    /** Sparse columns that all lean the same way, on which plain sweeps creep and underrate what is left. */
    @ParameterizedTest
    @CsvSource({
        "squared,false,false,2e-5",
        "squared,true,true,1e-4",
        "logistic,false,false,4e-5",
        "logistic,true,false,2e-4",
        "logistic,false,true,1e-4",
        "poisson,true,false,3e-4",
        "poisson,false,false,1e-3"
    })
    void itFinishesOnWordCounts(String name, boolean intercept, boolean bounded, double l1) {
        Random random = new Random(1);
        SparseMatrix matrix = wordCounts(random);
        double[] target = new double[ROWS];
        matrix.multiply(Numbers.gaussian(random, COLUMNS), target);
        for (int i = 0; i < ROWS; i++) {
            double score = target[i] + random.nextGaussian();
            target[i] = name.equals("squared")
                    ? score
                    : name.equals("logistic") ? Math.signum(score) : Math.floor(Math.exp(score / 2));
        }
        Loss loss = name.equals("squared")
                ? new SquaredLoss()
                : name.equals("logistic") ? new LogisticLoss() : new PoissonLoss();
        LinearModel model = new LinearModel(matrix, loss, Observations.of(target), intercept);
        solveAndCheck(model, l1, bounded ? -0.5 : Double.NEGATIVE_INFINITY);
    }

    /** Two copies of each column, which differ by a share that single precision may not resolve. */
    @ParameterizedTest
    @CsvSource({"1,true", "1e-2,false", "1e-4,true", "1e-7,false", "0,true"})
    void nearlyDependentDenseColumnsAreNoObstacle(double difference, boolean quadratic) {
        Random random = new Random(2);
        double[][] cells = Numbers.gaussian(random, 600, 500);
        double[] target = new double[cells.length];
        for (int i = 0; i < cells.length; i++) {
            for (int j = 0; j < 500; j += 2) {
                cells[i][j + 1] = cells[i][j] + difference * cells[i][j + 1];
                target[i] += cells[i][j] / (4 + j);
            }
            target[i] = Math.signum(target[i] + random.nextGaussian() / 4);
        }
        try (DenseMatrix matrix = DenseMatrix.of(cells)) {
            Loss loss = quadratic ? new SquaredLoss() : new LogisticLoss();
            LinearModel model = new LinearModel(matrix, loss, Observations.of(target), true);
            solveAndCheck(model, 2e-3, Double.NEGATIVE_INFINITY);
        }
    }

    /** Hundreds of free columns of unlike sizes and levels. Where all share one direction, a Hessian takes over. */
    @ParameterizedTest
    @CsvSource({"1,0,true,false", "1e-60,0,true,true", "1e60,0,false,true", "1,30,false,false"})
    void manyFreeDenseColumnsAreSwept(double size, double level, boolean intercept, boolean bounded) {
        Random random = new Random(4);
        double[][] cells = Numbers.gaussian(random, 1501, 600);
        double[] truth = Numbers.gaussian(random, 600);
        double[] target = new double[cells.length];
        double[] weights = new double[cells.length];
        for (int i = 0; i < cells.length; i++) {
            for (int j = 1; j < truth.length; j++) {
                target[i] += cells[i][j] * truth[j] / 25;
                cells[i][j] = size * (1 + j % 7) * (cells[i][j] + (intercept ? 100 : level));
            }
            cells[i][0] = intercept ? size : 0;
            target[i] += random.nextGaussian();
            weights[i] = random.nextInt(8);
        }
        try (DenseMatrix matrix = DenseMatrix.of(cells)) {
            var model = new LinearModel(matrix, new SquaredLoss(), new Observations(target, weights, null), intercept);
            double floor = bounded ? -0.01 / size : Double.NEGATIVE_INFINITY;
            long passes = solveAndCheck(model, 0.01 * size, floor);
            assertThat(passes).as("more than steps on a Hessian take").isBetween(20L, 200L);
        }
    }

    /** Sparse columns get sweeps, and dense ones Newton steps with an old Hessian. Both are mixed. */
    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void everySettingOfTheMethodHolds(boolean sparse) {
        Random random = new Random(3);
        try (Matrix matrix = sparse ? wordCounts(random) : DenseMatrix.of(Numbers.gaussian(random, 600, 300))) {
            double[] signs = new double[matrix.rows()];
            matrix.multiply(Numbers.gaussian(random, matrix.columns()), signs);
            Arrays.setAll(signs, i -> Math.signum(signs[i] + random.nextGaussian()));
            LinearModel model = new LinearModel(matrix, new LogisticLoss(), Observations.of(signs), true);
            Problem problem = new Problem(model, new Penalty(sparse ? 1e-4 : 2e-3, 0, null, null));
            long usual = passes(problem, 10, 1e4, 0, true);
            long overdamped = passes(problem, 10, 1e4, 30, true);

            assertThat(passes(problem, 0, 1e4, 0, true)).as("without memory").isGreaterThan(usual);
            assertThat(passes(problem, 1, 1e4, 0, true)).as("with less memory").isNotEqualTo(usual);
            assertThat(passes(problem, 10, 1e-9, 0, true)).as("governed").isNotEqualTo(usual);
            assertThat(overdamped).as("overdamped").isNotEqualTo(usual).isLessThan(Long.MAX_VALUE);
            assertThat(passes(problem, 10, 1e4, 30, false)).as("unguarded too").isGreaterThan(overdamped);
        }
    }

    /** The passes over the working set that a fit takes, or the largest number if it does not finish. */
    private static long passes(Problem problem, int memory, double growthLimit, double damping, boolean safeguard) {
        var settings = new MethodSettings.EgAa(memory, growthLimit, damping, Preconditioner.AUTO, safeguard);
        var start = new Evaluator(problem).at(new double[problem.dimension()]);
        var model = (LinearModel) problem.function();
        try (ScreenedFit fit = ScreenedFit.from(
                settings, model, problem.regularizer(), ScreenedFit.Data.COPIED_COLUMNS, null, start)) {
            return finishes(fit) ? fit.evaluations() : Long.MAX_VALUE;
        }
    }

    /** Returns the passes over the working set. */
    private static long solveAndCheck(LinearModel model, double l1, double floor) {
        int columns = model.matrix().columns();
        Answer answer = solve(model, new Problem(model, new Penalty(l1, 0, Numbers.filled(columns, floor), null)));
        double[] x = answer.x();

        double[] gradient = new double[x.length];
        model.evaluate(x, gradient);
        for (int j = 0; j < columns; j++) {
            double least = x[j] >= 0 ? -l1 : l1;
            double most = x[j] == floor ? Double.POSITIVE_INFINITY : x[j] > 0 ? -l1 : l1;
            assertThat(gradient[j]).as("slope %d", j).isBetween(least - 1e-6 * l1, most + 1e-6 * l1);
        }
        assertThat(model.hasIntercept() ? gradient[columns] : 0).isCloseTo(0, within(1e-8));
        return answer.passes();
    }

    @SuppressWarnings("ArrayRecordComponent")
    private record Answer(double[] x, long passes) {}

    private static Answer solve(LinearModel model, Problem problem) {
        Evaluator evaluator = new Evaluator(problem);
        var settings = MethodSettings.EgAa.DEFAULT;
        var start = evaluator.at(new double[problem.dimension()]);
        try (ScreenedFit first =
                ScreenedFit.from(settings, model, problem.regularizer(), ScreenedFit.Data.MATRIX, null, start)) {
            if (finishes(first)) {
                return new Answer(first.fullGradient().x(), first.evaluations());
            }
            try (ScreenedFit second =
                    first.successor(settings, evaluator.at(first.fullGradient().x()))) {
                assertThat(second != null && finishes(second)).as("it finishes").isTrue();
                return new Answer(second.fullGradient().x(), second.evaluations());
            }
        }
    }

    private static boolean finishes(ScreenedFit fit) {
        fit.setPenalty(1);
        ScreenedFit.Outcome outcome = ScreenedFit.Outcome.UNFINISHED;
        for (int round = 0; round < 20 && outcome == ScreenedFit.Outcome.UNFINISHED; round++) {
            outcome = fit.round(1e-8);
        }
        return outcome == ScreenedFit.Outcome.FINISHED;
    }

    /** Positive entries, in columns whose popularity follows Zipf's law. */
    private static SparseMatrix wordCounts(Random random) {
        Triplets entries = new Triplets();
        for (int i = 0; i < ROWS; i++) {
            for (int word = 0; word < 30; word++) {
                entries.add(i, (int) Math.pow(COLUMNS, random.nextDouble()) - 1, 0.1 + 0.2 * random.nextDouble());
            }
        }
        return (SparseMatrix) entries.matrix(ROWS, COLUMNS);
    }
}
