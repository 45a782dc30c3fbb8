package dev.egaa.solver;

import static dev.egaa.solver.Solves.DEFAULT;
import static dev.egaa.solver.Solves.GRADIENT_ONLY;
import static dev.egaa.solver.Solves.baselines;
import static dev.egaa.solver.Solves.iterations;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.egaa.method.MethodSettings;
import dev.egaa.method.Preconditioner;
import dev.egaa.method.StepSize;
import dev.egaa.solver.RandomProblem.Shape;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

/** What {@code converged} promises, on seeded problems of every type with every option. */
class OptimalityPropertyTest {
    private static final double MOST_VIOLATION = 1e-6;

    private static Stream<RandomProblem> problems(int count, int mostColumns, Shape shape) {
        return IntStream.range(0, count).mapToObj(seed -> new RandomProblem(seed, mostColumns, shape));
    }

    private static void assertHonest(RandomProblem problem, Solution solution) {
        assertThat(problem.isFeasible(solution.x())).as("feasible, %s", problem).isTrue();
        if (solution.termination() == Termination.UNBOUNDED) {
            assertThat(problem.surelyHasMinimum()).as("unbounded, %s", problem).isFalse();
        }
        if (solution.termination() == Termination.CONVERGED) {
            assertThat(problem.violation(solution.x())).as("%s", problem).isLessThan(MOST_VIOLATION);
            assertThat(solution.objective())
                    .as("%s", problem)
                    .isCloseTo(problem.objective(solution.x()), within(1e-7 * problem.size(solution.x())));
        }
    }

    @ParameterizedTest
    @CsvSource({"1000,40,ANY", "30,250,ANY", "40,800,BANDED"})
    void theDefaultFindsTheMinimumAndAWarmStartThereEndsAtOnce(int count, int mostColumns, Shape shape) {
        problems(count, mostColumns, shape).forEach(problem -> {
            Solution solution = problem.solve(DEFAULT, problem.origin(), StopRule.DEFAULT);
            assertHonest(problem, solution);
            assertThat(solution.termination()).as("%s", problem).isIn(Termination.CONVERGED, Termination.UNBOUNDED);
            if (solution.termination() == Termination.CONVERGED) {
                assertThat(problem.leavesEmptyColumnsAlone(solution.x()))
                        .as("%s", problem)
                        .isTrue();
                Solution again = problem.solve(DEFAULT, solution.x(), StopRule.DEFAULT);
                assertThat(again.termination()).as("%s", problem).isEqualTo(Termination.CONVERGED);
                assertThat(again.iterations()).as("%s", problem).isZero();
            }
        });
    }

    /** With scales of 1e±8 and few rows, some of these lie past the limits that the manual states, and may say so. */
    @Test
    void wideProblemsAreSolvedOrHonestlyGivenUp() {
        problems(120, 400, Shape.WIDE).forEach(problem -> {
            Solution solution = problem.solve(DEFAULT, problem.origin(), StopRule.DEFAULT);
            assertHonest(problem, solution);
            if (solution.termination() == Termination.CONVERGED) {
                assertThat(problem.solve(DEFAULT, solution.x(), StopRule.DEFAULT)
                                .iterations())
                        .as("%s", problem)
                        .isZero();
            } else if (!problem.hasExtremeScales()) {
                assertThat(solution.termination()).as("%s", problem).isEqualTo(Termination.UNBOUNDED);
            }
        });
    }

    @Test
    void theMinimumDoesNotDependOnTheStart() {
        Random random = new Random(1);
        problems(400, 40, Shape.ANY).filter(RandomProblem::surelyHasMinimum).forEach(problem -> {
            Solution usual = problem.solve(DEFAULT, problem.origin(), StopRule.DEFAULT);
            double[] start = random.doubles(problem.origin().length, -1, 1).toArray();
            Solution other = problem.solve(DEFAULT, start, StopRule.DEFAULT);
            assertThat(other.termination()).as("%s", problem).isEqualTo(Termination.CONVERGED);
            assertThat(problem.objective(other.x()))
                    .as("%s", problem)
                    .isCloseTo(problem.objective(usual.x()), within(1e-7 * problem.size(usual.x())));
        });
    }

    static Stream<MethodSettings> otherMethods() {
        MethodSettings tight = new MethodSettings.EgAa(3, 0.5, 0.1, Preconditioner.AUTO, true);
        MethodSettings unguarded = new MethodSettings.EgAa(5, 1e300, 0, Preconditioner.NONE, false);
        return Stream.of(
                        List.of(GRADIENT_ONLY, tight, unguarded),
                        baselines(new StepSize.Estimated()),
                        baselines(new StepSize.Backtracking()))
                .flatMap(List::stream);
    }

    @ParameterizedTest
    @MethodSource("otherMethods")
    void noMethodClaimsWhatItHasNotReached(MethodSettings method) {
        long converged = 0;
        for (RandomProblem problem : problems(150, 12, Shape.ANY).toList()) {
            Solution solution = problem.solve(method, problem.origin(), iterations(300, 1e-8));
            assertHonest(problem, solution);
            converged += solution.termination() == Termination.CONVERGED ? 1 : 0;
        }
        assertThat(converged).isGreaterThan(30);
    }
}
