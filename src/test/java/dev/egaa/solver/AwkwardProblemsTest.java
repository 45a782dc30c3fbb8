package dev.egaa.solver;

import static dev.egaa.solver.Solves.DEFAULT;
import static dev.egaa.solver.Solves.GRADIENT_ONLY;
import static dev.egaa.solver.Solves.baselines;
import static dev.egaa.solver.Solves.box;
import static dev.egaa.solver.Solves.dense;
import static dev.egaa.solver.Solves.iterations;
import static dev.egaa.solver.Solves.l2;
import static dev.egaa.solver.Solves.nonNegative;
import static dev.egaa.solver.Solves.of;
import static dev.egaa.solver.Solves.solve;
import static dev.egaa.solver.Solves.sparse;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.egaa.linalg.Matrix;
import dev.egaa.method.MethodSettings;
import dev.egaa.method.StepSize;
import dev.egaa.problem.LeastSquares;
import dev.egaa.problem.Logistic;
import dev.egaa.problem.Penalty;
import dev.egaa.problem.Quadratic;
import dev.egaa.problem.Rosenbrock;
import java.util.List;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Small problems that trip solvers, with answers worked out by hand. */
class AwkwardProblemsTest {
    private static final double INFINITY = Double.POSITIVE_INFINITY;

    static Stream<MethodSettings> bothForms() {
        return Stream.of(DEFAULT, GRADIENT_ONLY);
    }

    static Stream<MethodSettings> everyMethod() {
        return Stream.of(
                        bothForms().toList(),
                        baselines(new StepSize.Estimated()),
                        baselines(new StepSize.Backtracking()))
                .flatMap(List::stream);
    }

    private static Solution nnls(Matrix matrix, double[] target, MethodSettings method) {
        return solve(new LeastSquares(matrix, target, false), nonNegative(matrix.columns()), method);
    }

    /** Zeros must be exact. */
    private static void assertConverged(Solution solution, double... x) {
        assertThat(solution.termination()).as(solution.message()).isEqualTo(Termination.CONVERGED);
        for (int j = 0; j < x.length; j++) {
            assertThat(solution.x()[j]).isCloseTo(x[j], withinPercentage(1e-4));
        }
    }

    @ParameterizedTest
    @MethodSource("everyMethod")
    void anActiveBoundIsExact(MethodSettings method) {
        Solution solution = nnls(dense(of(2, 1), of(1, 1)), of(1, 2), method);
        assertConverged(solution, 0, 1.5);
        assertThat(solution.objective()).isCloseTo(0.125, within(1e-14));
    }

    @ParameterizedTest
    @MethodSource("bothForms")
    void unitsDoNotMatter(MethodSettings method) {
        Matrix tiny = dense(of(1e-21, 1e-21), of(0, 1e-21), of(1e-21, 0));
        assertConverged(nnls(tiny, of(3e-8, 2e-8, 1e-8), method), 1e13, 2e13);
        assertConverged(nnls(dense(of(1, 1e6), of(1, 2e6), of(1, 3e6)), of(3, 2, 1), method), 2, 0);
        Matrix feature = dense(of(0), of(0), of(0), of(0), of(1e6), of(1e6), of(1e6), of(1e6));
        Logistic logistic = new Logistic(feature, of(1, -1, -1, -1, 1, 1, 1, -1), true);
        assertConverged(solve(logistic, Penalty.NONE, method), 2.19722458e-6, -1.09861229);
    }

    @ParameterizedTest
    @MethodSource("bothForms")
    void unitsAtTheEdgeOfDoublePrecisionGiveTheAnswerOrSayWhyNot(MethodSettings method) {
        double[] units = {1e-300, 1e-200, 1e-130, 1e-100, 1e-50, 1, 1e50, 1e99};
        for (double a : units) {
            for (double b : units) {
                for (Penalty penalty : List.of(Penalty.NONE, nonNegative(2))) {
                    LeastSquares fit =
                            new LeastSquares(dense(of(a, a), of(0, a), of(a, 0)), of(3 * b, 2 * b, b), false);
                    Solution solution = solve(fit, penalty, method);
                    assertThat(solution.termination()).isIn(Termination.CONVERGED, Termination.STALLED);
                    if (Math.min(a, b) >= 1e-100 || solution.termination() == Termination.CONVERGED) {
                        assertConverged(solution, b / a, 2 * b / a);
                    }
                }
            }
        }
    }

    @ParameterizedTest
    @MethodSource("everyMethod")
    void anOptimalStartEndsAtOnce(MethodSettings method) {
        Solution solution = nnls(dense(of(1, 2), of(3, 4)), of(-1, -1), method);
        assertConverged(solution, 0, 0);
        assertThat(solution.iterations()).isZero();
    }

    @ParameterizedTest
    @MethodSource("bothForms")
    void duplicateAndEmptyColumnsShareTheFit(MethodSettings method) {
        Solution solution = nnls(dense(of(1, 1, 0), of(2, 2, 0), of(3, 3, 0)), of(2, 4, 7), method);
        assertConverged(solution);
        assertThat(solution.x()[0] + solution.x()[1]).isCloseTo(31.0 / 14, within(1e-9));
        assertThat(solution.x()[2]).isZero();
    }

    @Test
    void dependentColumnsAreReported() {
        Matrix matrix = dense(of(1, 2, 5), of(2, 4, 5), of(3, 6, 5), of(4, 8, 5));
        Solution solution = solve(new LeastSquares(matrix, of(3, 5, 7, 9), true), Penalty.NONE, DEFAULT);
        assertConverged(solution);
        assertThat(solution.x()[0] + 2 * solution.x()[1]).isCloseTo(2, within(1e-12));
        assertThat(5 * solution.x()[2] + solution.x()[3]).isCloseTo(1, within(1e-12));
        assertThat(solution.warnings()).singleElement().asString().contains("rank 2 of 4");
    }

    @Test
    void roundingInAMillionRowsDoesNotHideThatIndicatorsAreDependent() {
        Random random = new Random(1);
        double[][] rows = new double[1_000_000][4];
        double[] target = new double[rows.length];
        for (int i = 0; i < rows.length; i++) {
            rows[i][random.nextInt(2)] = 1;
            rows[i][2 + random.nextInt(2)] = 1;
            target[i] = 2 * rows[i][0] + random.nextGaussian();
        }
        try (Matrix matrix = dense(rows)) {
            Solution solution = solve(new LeastSquares(matrix, target, false), Penalty.NONE, DEFAULT);
            assertThat(solution.warnings()).singleElement().asString().contains("rank 3 of 4");
            assertThat(solution.x()).containsExactly(of(1.5, -0.5, 0.5, 0.5), within(0.01));
        }
    }

    @ParameterizedTest
    @MethodSource("everyMethod")
    void lassoShrinksOrthogonalColumnsByThePenalty(MethodSettings method) {
        LeastSquares fit =
                new LeastSquares(dense(of(2, 0, 0), of(0, 2, 0), of(0, 0, 2), of(0, 0, 0)), of(6, -1, -4, 7), false);
        assertConverged(solve(fit, new Penalty(1, 0, null, null), method), 2, 0, -1);
        assertConverged(solve(fit, new Penalty(1, 1, null, of(0.25, INFINITY, INFINITY)), method), 0.25, 0, -0.5);
    }

    @ParameterizedTest
    @MethodSource("everyMethod")
    void separableClassesAreUnboundedUntilPenalised(MethodSettings method) {
        Logistic logistic = new Logistic(dense(of(-2), of(-1), of(1), of(2)), of(-1, -1, 1, 1), false);
        Solution solution = solve(logistic, Penalty.NONE, method);
        assertThat(solution.termination()).isEqualTo(Termination.UNBOUNDED);
        assertThat(solution.message()).contains("separable", "l2");
        assertConverged(solve(logistic, l2(0.25), method), 1.00659431);
        assertConverged(solve(logistic, box(1, -3, 3), method), 3);
    }

    @ParameterizedTest
    @MethodSource("bothForms")
    void partlySeparableClassesAreUnboundedToo(MethodSettings method) {
        // The classes meet only at 3, which no single column shows.
        Logistic logistic =
                new Logistic(dense(of(1), of(2), of(3), of(3), of(4), of(5)), of(-1, -1, -1, 1, 1, 1), true);
        Solution solution = solve(logistic, Penalty.NONE, method);
        assertThat(solution.termination()).isEqualTo(Termination.UNBOUNDED);
        assertThat(solution.message()).contains("partly separable");
    }

    @ParameterizedTest
    @MethodSource("everyMethod")
    void aRemoteStartIsNotMistakenForTheAnswer(MethodSettings method) {
        Logistic logistic = new Logistic(dense(of(1), of(1), of(1), of(1)), of(1, 1, 1, -1), false);
        Solution solution = solve(logistic, Penalty.NONE, method, of(1e18), iterations(100, 1e-8));
        if (method instanceof MethodSettings.EgAa || solution.termination() == Termination.CONVERGED) {
            assertConverged(solution, Math.log(3));
        }
        assertThat(solution.x()[0]).isFinite();
    }

    @ParameterizedTest
    @MethodSource("everyMethod")
    void runningOnPastTheAnswerStaysThere(MethodSettings method) {
        for (double start : of(0, 1)) {
            Quadratic quadratic = new Quadratic(dense(of(1, 0), of(0, 2)), of(-1, -2));
            Solution solution = solve(quadratic, Penalty.NONE, method, of(start, start), iterations(300, 0));
            assertThat(solution.termination()).isIn(Termination.MAX_ITERATIONS, Termination.STALLED);
            assertThat(solution.x()).containsExactly(of(1, 1), within(1e-9));
        }
    }

    @ParameterizedTest
    @MethodSource("everyMethod")
    void aSaddleIsNotAMinimum(MethodSettings method) {
        Solution solution = solve(new Quadratic(dense(of(1, 3), of(3, 1)), of(0, 0)), Penalty.NONE, method);
        assertThat(solution.termination()).isEqualTo(Termination.UNBOUNDED);
        assertThat(solution.message()).contains("indefinite");
    }

    @ParameterizedTest
    @MethodSource("bothForms")
    void aSaddleInABoxIsLeftForALocalMinimum(MethodSettings method) {
        Solution solution = solve(new Quadratic(dense(of(1, 3), of(3, 1)), of(0, 0)), box(2, -1, 1), method);
        assertConverged(solution);
        assertThat(solution.objective()).isEqualTo(-2);
        assertThat(solution.warnings()).singleElement().asString().contains("local minimum");
    }

    @ParameterizedTest
    @MethodSource("bothForms")
    void aSingularQuadraticIsUnboundedOnlyIfItSlopes(MethodSettings method) {
        for (Matrix matrix :
                List.of(dense(of(2, 0), of(0, 0)), sparse(of(2, 0), of(0, 0)), dense(of(2, 2), of(2, 2)))) {
            Solution sloping = solve(new Quadratic(matrix, of(-2, -1)), Penalty.NONE, method);
            Solution level = solve(new Quadratic(matrix, of(-2, -matrix.get(1, 1))), Penalty.NONE, method);
            assertThat(sloping.termination()).isEqualTo(Termination.UNBOUNDED);
            assertConverged(level);
            assertThat(level.objective()).isCloseTo(-1, within(1e-14));
        }
    }

    @ParameterizedTest
    @MethodSource("bothForms")
    void boundsDecideWhetherAnIndefiniteQuadraticHasAMinimum(MethodSettings method) {
        Matrix product = dense(of(0, 1), of(1, 0));
        assertThat(solve(new Quadratic(product, of(1, 0)), Penalty.NONE, method).message())
                .contains("indefinite");
        Penalty strip = new Penalty(0, 0, of(-INFINITY, 1), of(INFINITY, 2));
        assertThat(solve(new Quadratic(product, of(0, 0)), strip, method).termination())
                .isEqualTo(Termination.UNBOUNDED);
        assertThat(solve(new Quadratic(product, of(-1, -1)), nonNegative(2), method)
                        .termination())
                .isEqualTo(Termination.UNBOUNDED);
        assertConverged(solve(new Quadratic(dense(of(1, 3), of(3, 1)), of(0, 0)), nonNegative(2), method), 0, 0);
        Quadratic saddle = new Quadratic(dense(of(2, -2), of(-2, -1)), of(0, 0));
        assertConverged(
                solve(saddle, new Penalty(0, 0, of(-1, 0), of(1, 1)), method, of(-1, -1), StopRule.DEFAULT), 1, 1);
    }

    @ParameterizedTest
    @MethodSource("bothForms")
    void aBoundThatIsTouchedButNotPressedIsExact(MethodSettings method) {
        assertThat(solve(new Quadratic(dense(of(1, 0), of(0, 2)), of(-1, -2)), box(2, 0, 1), method)
                        .x())
                .containsExactly(1, 1);
        Matrix matrix = dense(of(3, 1, 0), of(1, 4, 1), of(0, 1, 5), of(1, 1, 1));
        assertConverged(nnls(matrix, of(6, 3, 5, 3), method), 2, 0, 1);
    }

    @ParameterizedTest
    @MethodSource("bothForms")
    void aHugeTermOnAPinnedVariableHidesNothing(MethodSettings method) {
        assertConverged(solve(new Quadratic(dense(of(1, 0), of(0, 1)), of(1e12, -1)), nonNegative(2), method), 0, 1);
        Quadratic sloping = new Quadratic(dense(of(1, 0, 0), of(0, 1, -1), of(0, -1, 1)), of(1e4, -1e-4, -1e-4));
        assertThat(solve(sloping, nonNegative(3), method).termination()).isEqualTo(Termination.UNBOUNDED);
    }

    @ParameterizedTest
    @MethodSource("bothForms")
    void unboundednessDependsOnThePenaltyAndNotOnTheTolerance(MethodSettings method) {
        Quadratic gentle = new Quadratic(dense(of(1, -1), of(-1, 1)), of(-1, 0.999));
        assertThat(solve(gentle, Penalty.NONE, DEFAULT, of(0, 0), iterations(100, 1e-3))
                        .termination())
                .isEqualTo(Termination.UNBOUNDED);
        Solution faint = solve(new Quadratic(dense(of(1e8, -1e8), of(-1e8, 1e8)), of(-1, 0)), l2(1e-8), method);
        assertThat(faint.termination()).isNotEqualTo(Termination.UNBOUNDED);
    }

    @Test
    void tooLongAStepDivergesAndSaysWhy() {
        MethodSettings method = new MethodSettings.Gd(new StepSize.Fixed(3));
        Solution solution = solve(new Quadratic(dense(of(1)), of(0)), Penalty.NONE, method, of(1), StopRule.DEFAULT);
        assertThat(solution.termination()).isEqualTo(Termination.DIVERGED);
        assertThat(solution.message()).contains("2/L = 2");
        assertThat(solution.x()).containsExactly(1);
    }

    @ParameterizedTest
    @ValueSource(ints = {2, 20, 100})
    void rosenbrockIsSolvedFromAnyStart(int variables) {
        for (int seed = 0; seed < 20; seed++) {
            double[] start =
                    new SplittableRandom(seed).doubles(variables, -2, 2).toArray();
            Solution solution = solve(new Rosenbrock(100, variables), Penalty.NONE, DEFAULT, start, StopRule.DEFAULT);
            assertConverged(solution);
            // The chained function's one other minimum has its first variable near −1.
            boolean local = variables > 2 && solution.x()[0] < 0;
            assertThat(solution.objective()).isCloseTo(local ? 3.9866238543 : 0, within(1e-9));
            assertThat(solution.warnings()).hasSize(local ? 1 : 0);
        }
    }
}
