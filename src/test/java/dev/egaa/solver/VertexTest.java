package dev.egaa.solver;

import static org.assertj.core.api.Assertions.assertThat;

import dev.egaa.linalg.kernel.Vectors;
import dev.egaa.problem.LinearConstraints;
import dev.egaa.problem.Problem;
import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The answer to a linear program is a vertex, where it has one. */
class VertexTest {
    private static final double INF = Double.POSITIVE_INFINITY;

    /** Each of k sources sends, and each of k sinks receives, its amount. */
    private static Problem transport(double[] costs, double[] amounts) {
        int k = amounts.length / 2;
        double[][] rows = new double[2 * k][k * k];
        for (int j = 0; j < k * k; j++) {
            rows[j / k][j] = 1;
            rows[k + j % k][j] = 1;
        }
        return Programs.linear(costs, new double[k * k], Vectors.filled(k * k, INF))
                .subjectTo(LinearConstraints.equalTo(Solves.sparse(rows), amounts));
    }

    private static Problem tiedAssignment(int k) {
        return transport(Vectors.filled(k * k, 1), Vectors.filled(2 * k, 1));
    }

    private static boolean isWhole(double[] x) {
        return Arrays.stream(x).allMatch(value -> value == Math.rint(value));
    }

    @ParameterizedTest
    @ValueSource(strings = {"interior-point", "eg-aa", "admm"})
    void aTiedAssignmentIsWhole(String method) {
        Problem problem = tiedAssignment(12);
        Solution solution = Programs.solve(problem, method);

        Programs.assertOptimal(problem, solution);
        assertThat(solution.x()).containsOnly(0, 1);
        assertThat(solution.optimality().evidence()).isEqualTo(EvidenceKind.DUALITY_GAP);
    }

    @Test
    void soItIsUnderAnAbsoluteRule() {
        Problem problem = tiedAssignment(5);
        StopRule rule = StopRule.DEFAULT.withGradientNorm(1e-5);
        try (Session session = Solver.prepare(problem, Programs.method("interior-point"), rule)) {
            assertThat(session.solve().x()).containsOnly(0, 1);
        }
    }

    @Test
    void everySolveOfASessionIsWhole() {
        SplittableRandom random = new SplittableRandom(1);
        int k = 15;
        try (Session session = Solver.prepare(tiedAssignment(k))) {
            double[] costs = Vectors.filled(k * k, 1);
            for (int round = 0; round < 12; round++) {
                double[] supplies = Vectors.of(k, i -> random.nextInt(1, 40));
                double[] amounts = Vectors.of(2 * k, i -> supplies[i < k ? i : 2 * k - 1 - i]);
                costs = round % 2 == 0 ? costs : Vectors.of(k * k, j -> random.nextInt(1, 4));
                Solution solution =
                        session.setLinear(costs).setLimits(amounts, amounts).solve();

                Programs.assertOptimal(transport(costs, amounts), solution);
                assertThat(isWhole(solution.x())).isTrue();
            }
        }
    }

    /** The minima are x = y + 1 for any y above its bound, and a bound of −10³⁰ stands for none. */
    @ParameterizedTest
    @ValueSource(doubles = {3, -1e30, -INF})
    void anEndlessFaceGivesItsVertexOrElseAZero(double bound) {
        Problem problem = Programs.linear(new double[] {1, -1}, new double[] {-INF, bound}, new double[] {INF, INF})
                .subjectTo(LinearConstraints.atLeast(Solves.sparse(new double[][] {{1, -1}}), 1));
        Solution solution = Solver.solve(problem);

        Programs.assertOptimal(problem, solution);
        assertThat(solution.x()).contains(Math.max(0, bound));
    }

    /** Wherever it is cancelled, a solve that has reached its minimum keeps it, and says if that may be no vertex. */
    @Test
    void cancellingCostsOnlyTheVertex() {
        var endings = Programs.cancelledAtEveryPoll(tiedAssignment(20)).stream()
                .dropWhile(solution -> solution.termination() == Termination.CANCELLED)
                .toList();

        assertThat(isWhole(endings.get(0).x())).isFalse();
        assertThat(endings).allSatisfy(solution -> {
            assertThat(solution.termination()).isEqualTo(Termination.CONVERGED);
            assertThat(solution.message().contains("may not be a vertex")).isEqualTo(!isWhole(solution.x()));
        });
    }

    @Test
    void degenerateProgramsEndAtAVertex() {
        IntStream.range(0, 150).forEach(seed -> {
            Problem problem = RandomPlan.withMinimum(seed);
            Solution solution = Solver.solve(problem);
            Programs.assertOptimal(problem, solution);
            Programs.assertVertex(problem, solution.x());
        });
    }
}
