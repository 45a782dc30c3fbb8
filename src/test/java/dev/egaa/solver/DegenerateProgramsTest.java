package dev.egaa.solver;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.egaa.linalg.kernel.Vectors;
import dev.egaa.problem.LinearConstraints;
import dev.egaa.problem.Problem;
import dev.egaa.problem.Quadratic;
import java.util.Arrays;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Programs with small data, whose minima and duals are not unique and often go on for ever. */
class DegenerateProgramsTest {
    private static final double INF = Double.POSITIVE_INFINITY;

    /** The costs balance the planted duals only to rounding, and many are 0. */
    @ParameterizedTest
    @CsvSource({"15, 4, 0, 100", "70, 0, 280, 300"})
    void theMinimumIsFoundAtAModerateSize(int n, int rank, int firstSeed, int endSeed) {
        for (int seed = firstSeed; seed < endSeed; seed++) {
            Random random = new Random(seed * 7919L);
            double[] point = Vectors.of(n, j -> random.nextInt(-3, 4));
            double[][] rows = new double[2 * n][];
            Arrays.setAll(rows, k -> k < n ? Vectors.of(n, j -> j == k ? 1 : 0) : sparseRow(n, random));
            double[][] q = new double[n][n];
            for (int r = 0; r < rank; r++) {
                double[] root = Vectors.of(n, j -> random.nextInt(-1, 2) * random.nextInt(2));
                IntStream.range(0, n).forEach(j -> Vectors.addScaled(q[j], root[j], root));
            }
            double[] costs = Vectors.of(n, j -> -Vectors.dot(q[j], point));
            double[] lower = new double[2 * n];
            double[] upper = new double[2 * n];
            for (int k = 0; k < 2 * n; k++) {
                int kind = random.nextInt(6);
                double value = Vectors.dot(rows[k], point);
                lower[k] = kind < 3 ? value : kind == 3 ? value - 1 : -INF;
                upper[k] = kind == 0 || kind == 4 ? value : INF;
                Vectors.addScaled(costs, kind < 2 ? random.nextInt(2) : 0, rows[k]);
            }
            Problem problem = Programs.linear(costs, Arrays.copyOf(lower, n), Arrays.copyOf(upper, n))
                    .with(new Quadratic(Solves.sparse(q), costs))
                    .subjectTo(new LinearConstraints(
                            Solves.sparse(Arrays.copyOfRange(rows, n, 2 * n)),
                            Arrays.copyOfRange(lower, n, 2 * n),
                            Arrays.copyOfRange(upper, n, 2 * n)));

            Solution solution = Solver.solve(problem);

            Programs.assertOptimal(problem, solution);
            assertThat(solution.objective()).isCloseTo(problem.evaluate(point, new double[n]), within(1e-7));
            assertThat(Vectors.maxAbs(solution.x())).as("x of seed %d", seed).isLessThan(1e4);
            assertThat(Vectors.maxAbs(Programs.report(solution).duals()))
                    .as("duals of seed %d", seed)
                    .isLessThan(1e7);
        }
    }

    private static double[] sparseRow(int n, Random random) {
        return Vectors.of(n, j -> random.nextInt(n) < 3 ? random.nextGaussian() : 0);
    }
}
