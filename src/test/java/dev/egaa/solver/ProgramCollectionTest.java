package dev.egaa.solver;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.egaa.data.format.mps.QuadraticProgram;
import dev.egaa.problem.LinearConstraints;
import dev.egaa.problem.Problem;
import dev.egaa.problem.Quadratic;
import dev.egaa.problem.Regularizer;
import dev.egaa.support.SharedData;
import java.io.IOException;
import java.nio.file.Files;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The smaller programs of Maros and Mészáros and of Netlib, against their published optima. */
class ProgramCollectionTest {
    @ParameterizedTest
    @CsvSource({"interior-point, 2500, 60", "eg-aa, 130, 15"})
    void everyProgramUpToASizeIsSolved(String method, int largest, int count) throws IOException {
        List<String[]> entries = Files.readAllLines(SharedData.path("qp/optima.tsv")).stream()
                .skip(1)
                .map(line -> line.split("\t", -1))
                .filter(cells -> Integer.parseInt(cells[1]) + Integer.parseInt(cells[2]) <= largest)
                .filter(cells -> method.equals("interior-point") || !cells[3].equals("infeasible"))
                .toList();
        assertThat(entries.size()).isGreaterThanOrEqualTo(count);
        for (String[] cells : entries) {
            Problem problem = read("qp/" + cells[0]);
            Solution solution = Programs.solve(problem, method);
            if (cells[3].equals("infeasible")) {
                Programs.assertIrreducible(problem, solution);
            } else {
                double optimum = Double.parseDouble(cells[3]);
                assertThat(solution.objective())
                        .as(cells[0])
                        .isCloseTo(optimum, within(1e-6 * Math.max(1, Math.abs(optimum))));
                Programs.assertOptimal(problem, solution);
                assertThat(solution.message()).as(cells[0]).doesNotContain("vertex");
            }
        }
    }

    /** Some of its limits are 0 but for rounding, and conflict by about 10⁻²¹. ADMM is slow enough to look for that. */
    @ParameterizedTest
    @CsvSource({"admm", "eg-aa"})
    void aConflictThatTheToleranceCoversIsNotCalledInfeasible(String method) throws IOException {
        Solution solution = Programs.solve(read("qp/QSCORPIO.QPS.gz"), method);

        assertThat(solution.termination()).isIn(Termination.CONVERGED, Termination.MAX_ITERATIONS);
    }

    /** Its minimum lies 10⁸ away along a slight slope, where many interior-point methods stop at −7.246·10⁷. */
    @Test
    void greenbeaIsSolved() throws IOException {
        Solution solution = Programs.solve(read("lp/greenbea.mps.gz"), "interior-point");

        assertThat(solution.termination()).isEqualTo(Termination.CONVERGED);
        assertThat(solution.objective()).isCloseTo(-72555248.1298, within(1e-3));
    }

    @ParameterizedTest
    @CsvSource({"AUG3DC, 771.262439", "DTOC3, 235.262481", "GENHS28, 0.927173694"})
    void equalitiesAloneTakeOneFactorisation(String name, double optimum) throws IOException {
        Solution solution = Programs.solve(read("qp/" + name + ".QPS.gz"), "interior-point");

        assertThat(solution.termination()).isEqualTo(Termination.CONVERGED);
        assertThat(solution.objective()).isCloseTo(optimum, within(1e-6));
        assertThat(solution.hessianEvaluations()).isOne();
    }

    private static Problem read(String file) throws IOException {
        QuadraticProgram read = QuadraticProgram.read(SharedData.path(file));
        double[] none = {};
        return Problem.of(
                        new Quadratic(read.quadratic(), read.linear()),
                        Regularizer.of(read.linear().length, none, none, read.lower(), read.upper()))
                .subjectTo(
                        new LinearConstraints(read.constraints(), read.rowLower(), read.rowUpper()), read.constant());
    }
}
