package dev.egaa.solver;

import static org.assertj.core.api.Assertions.assertThat;

import dev.egaa.linalg.kernel.Vectors;
import dev.egaa.problem.LinearConstraints;
import dev.egaa.problem.Problem;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** No row of a conflict can be left out while the bounds are kept. */
class ConflictTest {
    /** Each of ten products needs 3 of a capacity that is a little under 9, so any three of them conflict with it. */
    private static Problem overbooked(double level, double shortfall) {
        double[][] rows = new double[11][10];
        for (int j = 0; j < 10; j++) {
            rows[j][j] = 1;
            rows[10][j] = 1;
        }
        double[] lower = Vectors.of(11, i -> i < 10 ? level + 3 : Double.NEGATIVE_INFINITY);
        double[] upper = Vectors.of(11, i -> i < 10 ? Double.POSITIVE_INFINITY : 10 * level + 9 - shortfall);
        return Programs.linear(new double[10], Vectors.filled(10, level), Vectors.filled(10, Double.POSITIVE_INFINITY))
                .subjectTo(new LinearConstraints(Solves.sparse(rows), lower, upper));
    }

    @ParameterizedTest
    @CsvSource({"interior-point, 0, 1", "eg-aa, 0, 1", "interior-point, 0, 1e-6", "interior-point, 1e9, 1e-3"})
    void boundsStandInForRows(String method, double level, double shortfall) {
        Solution solution = Programs.solve(overbooked(level, shortfall), method);

        assertThat(Programs.report(solution).conflict()).hasSize(4).endsWith(10);
        assertThat(solution.message()).containsPattern("satisfies (row \\d+ \\(from 0\\)(, | and | together)){4}");
    }

    @Test
    void aFilterThatIsCutShortKeepsTheProofAndNamesNoConflict() {
        Problem problem = overbooked(0, 1);
        var endings = Programs.cancelledAtEveryPoll(problem).stream()
                .filter(solution -> solution.termination() != Termination.CANCELLED)
                .toList();

        assertThat(endings).hasSizeGreaterThan(1);
        assertThat(endings.subList(0, endings.size() - 1)).allSatisfy(solution -> {
            Programs.assertRefutes(problem, Programs.certificate(solution));
            assertThat(Programs.report(solution).conflict()).isNull();
            assertThat(solution.message()).contains("not shown that each of these rows is needed");
        });
    }

    @Test
    void randomPlansHaveIrreducibleConflicts() {
        IntStream.range(0, 40).forEach(seed -> {
            Problem problem = RandomPlan.inConflict(seed);
            Solution solution = Solver.solve(problem);
            Programs.assertIrreducible(problem, solution);
        });
    }
}
