package dev.egaa.solver;

import static dev.egaa.solver.Solves.DEFAULT;
import static dev.egaa.solver.Solves.dense;
import static dev.egaa.solver.Solves.filled;
import static dev.egaa.solver.Solves.l2;
import static dev.egaa.solver.Solves.nonNegative;
import static dev.egaa.solver.Solves.of;
import static dev.egaa.solver.Solves.solve;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.egaa.linalg.SparseMatrix;
import dev.egaa.method.BaseStep;
import dev.egaa.method.MethodSettings;
import dev.egaa.method.Preconditioner;
import dev.egaa.method.StepReport;
import dev.egaa.method.StepSize;
import dev.egaa.problem.LeastSquares;
import dev.egaa.problem.Logistic;
import dev.egaa.problem.Penalty;
import dev.egaa.problem.Problem;
import dev.egaa.problem.Quadratic;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Each of the default method's base steps, on problems that call for it and whose answers are known by design. */
class BaseStepTest {
    /** The five-point Laplacian on a square grid, plus a multiple of the identity. */
    private static SparseMatrix laplacian(int side, double shift) {
        int n = side * side;
        int[] rows = new int[5 * n];
        int[] columns = new int[5 * n];
        double[] values = new double[5 * n];
        int count = 0;
        for (int i = 0; i < n; i++) {
            for (int j : new int[] {i - side, i - 1, i, i + 1, i + side}) {
                if (j >= 0 && j < n && (j / side == i / side || j % side == i % side)) {
                    rows[count] = i;
                    columns[count] = j;
                    values[count++] = i == j ? 4 + shift : -1;
                }
            }
        }
        return SparseMatrix.ofTriplets(n, n, rows, columns, values, count);
    }

    /** The linear term that makes x the minimum, with a slope of 1 pressing on each zero if there are bounds. */
    private static double[] linearTermFor(SparseMatrix matrix, double[] x, boolean bounded) {
        double[] linear = new double[x.length];
        for (int i = 0; i < x.length; i++) {
            linear[i] = bounded && x[i] == 0 ? 1 : 0;
            for (int p = matrix.rowStart()[i]; p < matrix.rowStart()[i + 1]; p++) {
                linear[i] -= matrix.values()[p] * x[matrix.columnIndex()[p]];
            }
        }
        return linear;
    }

    @ParameterizedTest
    @CsvSource({
        "30,0,false,FACTORED_HESSIAN",
        "80,0,false,GRADIENT",
        "200,1,false,GRADIENT",
        "20,0,true,SPLITTING",
        "120,0,true,SPLITTING",
        "200,1,true,GRADIENT"
    })
    void sparseQuadraticsTakeTheStepThatSuitsTheirSize(int side, double shift, boolean bounded, BaseStep expected) {
        SparseMatrix matrix = laplacian(side, shift);
        double[] x = new Random(side)
                .doubles(side * side, -1, 3)
                .map(v -> bounded ? Math.max(0, v) : v)
                .toArray();
        Quadratic quadratic = new Quadratic(matrix, linearTermFor(matrix, x, bounded));
        Solution solution = solve(quadratic, bounded ? nonNegative(x.length) : Penalty.NONE, DEFAULT);
        assertThat(solution.termination()).isEqualTo(Termination.CONVERGED);
        assertThat(solution.baseStep()).isEqualTo(expected);
        for (int j = 0; j < x.length; j++) {
            assertThat(solution.x()[j]).isCloseTo(x[j], within(bounded && x[j] == 0 ? 0 : 1e-5));
        }
    }

    @ParameterizedTest
    @ValueSource(doubles = {0, 1})
    void aLargeIndefiniteQuadraticIsUnbounded(double linear) {
        Quadratic quadratic = new Quadratic(laplacian(90, -0.05), filled(8100, linear));
        Solution solution = solve(quadratic, Penalty.NONE, DEFAULT);
        assertThat(solution.termination()).isEqualTo(Termination.UNBOUNDED);
        assertThat(solution.message()).contains("indefinite");
    }

    private static double[][] correlatedRows(int rows, int columns) {
        Random random = new Random(3);
        double[][] matrix = new double[rows][columns];
        for (double[] row : matrix) {
            Arrays.setAll(row, j -> (j == 0 ? 0 : 0.9 * row[j - 1]) + random.nextGaussian());
        }
        return matrix;
    }

    /** The second answer has about as many non-zeros as rows. */
    @ParameterizedTest
    @CsvSource({"0,0.05", "1,1e-4"})
    void aSparseAnswerAmongMoreVariablesThanAnyHessianHoldsIsExact(double noise, double l1) {
        double[][] rows = correlatedRows(100, 6000);
        Random random = new Random(5);
        double[] target = Arrays.stream(rows)
                .mapToDouble(row -> row[5] - 2 * row[3000] + row[5999] + noise * random.nextGaussian())
                .toArray();
        Solution fit = solve(new LeastSquares(dense(rows), target, false), new Penalty(l1, 0, null, null), DEFAULT);
        assertThat(fit.termination()).isEqualTo(Termination.CONVERGED);
        assertThat(fit.baseStep()).isEqualTo(BaseStep.SPLITTING);
        double[] slopes = new double[6000];
        for (int i = 0; i < rows.length; i++) {
            double[] row = rows[i];
            double misfit = IntStream.range(0, row.length)
                            .mapToDouble(j -> row[j] * fit.x()[j])
                            .sum()
                    - target[i];
            Arrays.setAll(slopes, j -> slopes[j] + misfit * row[j] / rows.length);
        }
        for (int j = 0; j < slopes.length; j++) {
            assertThat(slopes[j]).isCloseTo(-l1 * Math.signum(fit.x()[j]), within(fit.x()[j] == 0 ? l1 : 1e-12));
        }
    }

    private static Solution logistic(Penalty penalty, MethodSettings method, double start, Solves.Recorder trace) {
        double[][] rows = correlatedRows(300, 12);
        Random random = new Random(4);
        double[] signs = Arrays.stream(rows)
                .mapToDouble(row -> Math.signum(row[6] + random.nextGaussian()))
                .toArray();
        Problem problem = new Problem(new Logistic(dense(rows), signs, true), penalty);
        return Solver.solve(problem, method, filled(13, start), StopRule.DEFAULT, trace);
    }

    @ParameterizedTest
    @CsvSource({"0,NONE,GRADIENT", "1e-3,NONE,GRADIENT", "0,AUTO,FACTORED_HESSIAN", "1e-3,AUTO,SPLITTING"})
    void theGovernorTheDampingAndTheSafeguardWorkOnEveryBaseStep(double l1, Preconditioner choice, BaseStep expected) {
        Penalty penalty = new Penalty(l1, 1e-4, null, null);
        Solves.Recorder free = new Solves.Recorder(Integer.MAX_VALUE);
        Solves.Recorder governed = new Solves.Recorder(Integer.MAX_VALUE);
        Solves.Recorder damped = new Solves.Recorder(Integer.MAX_VALUE);
        Solution usual = logistic(penalty, new MethodSettings.EgAa(10, 1e4, 0, choice, true), 2, free);
        for (Solution other : List.of(
                logistic(penalty, new MethodSettings.EgAa(10, 0.01, 0, choice, true), 2, governed),
                logistic(penalty, new MethodSettings.EgAa(10, 1e4, 0.1, choice, true), 2, damped))) {
            assertThat(other.termination()).isEqualTo(Termination.CONVERGED);
            assertThat(other.baseStep()).isEqualTo(expected);
            assertThat(other.objective()).isCloseTo(usual.objective(), within(1e-12));
        }
        assertThat(governed.rows())
                .anyMatch(row ->
                        row.step().rho() < 1 && row.step().mass() != row.step().rawMass());
        assertThat(damped.rows().stream().map(Progress::objective).toList())
                .isNotEqualTo(free.rows().stream().map(Progress::objective).toList());
        // Every evaluation is an iterate, or a trial that the trace shows as rejected.
        int rejected =
                free.rows().stream().mapToInt(row -> row.step().rejected()).sum();
        assertThat(usual.gradientEvaluations()).isBetween(usual.iterations() + 1L, usual.iterations() + 1L + rejected);
        assertThat(free.rows())
                .filteredOn(row -> row.step().theta().length > 0)
                .isNotEmpty()
                .allSatisfy(row -> {
                    StepReport step = row.step();
                    assertThat(of(step.mass(), step.damping(), step.dissipation(), step.gain(), row.energy()))
                            .matches(values -> Arrays.stream(values).allMatch(Double::isFinite));
                });
    }

    @Test
    void cancellingKeepsTheBestIterate() {
        Solves.Recorder trace = new Solves.Recorder(6);
        Solution solution = logistic(l2(1e-4), new MethodSettings.Gd(new StepSize.Fixed(5)), 0, trace);
        assertThat(solution.termination()).isEqualTo(Termination.CANCELLED);
        assertThat(solution.objective())
                .isEqualTo(trace.rows().stream()
                        .mapToDouble(Progress::objective)
                        .min()
                        .orElseThrow());
    }
}
