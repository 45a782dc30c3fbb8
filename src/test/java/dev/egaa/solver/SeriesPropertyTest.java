package dev.egaa.solver;

import static dev.egaa.solver.Programs.report;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.egaa.linalg.Matrix;
import dev.egaa.linalg.SparseMatrix;
import dev.egaa.linalg.kernel.Vectors;
import dev.egaa.problem.LeastSquares;
import dev.egaa.problem.LinearConstraints;
import dev.egaa.problem.Problem;
import dev.egaa.problem.Quadratic;
import dev.egaa.problem.Regularizer;
import java.util.Arrays;
import java.util.Objects;
import java.util.SplittableRandom;
import java.util.function.IntFunction;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A session gives each of a series of programs the verdict and the answer that it gets by itself. */
class SeriesPropertyTest {
    private static final int SEEDS = Integer.getInteger("egaa.seeds", 25);
    private static final int SCENARIOS = 8;

    private static Solution solveIn(Session session, Problem problem) {
        int n = problem.dimension();
        Regularizer bounds = problem.regularizer();
        LinearConstraints rows = Objects.requireNonNull(problem.constraints());
        return session.setLinear(((Quadratic) problem.function()).linear())
                .setBounds(Vectors.of(n, bounds::lower), Vectors.of(n, bounds::upper))
                .setLimits(Vectors.of(rows.rows(), rows::lower), Vectors.of(rows.rows(), rows::upper))
                .solve();
    }

    /** Each scenario draws every limit anew, so that rows change between equalities, inequalities and free ones. */
    @ParameterizedTest
    @CsvSource({"CONVERGED, 0, 0", "CONVERGED, 10, 0", "CONVERGED, 0, 20", "INFEASIBLE, 4, 0", "UNBOUNDED, 4, 0"})
    void plantedAnswersAreFound(Termination oddEnding, int spread, int origin) {
        for (int seed = 0; seed < SEEDS; seed++) {
            SplittableRandom random = new SplittableRandom(seed);
            PlantedProgram planted = new PlantedProgram(seed, spread, oddEnding);
            try (Session session = Solver.prepare(planted.problem())) {
                for (int scenario = 0; scenario < SCENARIOS; scenario++) {
                    Termination ending = random.nextInt(3) == 0 ? oddEnding : Termination.CONVERGED;
                    planted.replant(random, ending);
                    if (origin > 0 && random.nextBoolean()) {
                        planted.move(random.nextLong(), origin);
                    }
                    Solution solution = solveIn(session, planted.problem());

                    String name = "seed " + seed + ", scenario " + scenario;
                    assertThat(solution.termination()).as(name).isEqualTo(ending);
                    if (ending == Termination.CONVERGED) {
                        double[] x = planted.unscaled(solution.x());
                        double allowed = 1e-7 + 1e-13 * Vectors.maxAbs(x);
                        assertThat(planted.violation(x)).as(name).isLessThan(allowed);
                        assertThat(planted.excess(x))
                                .as(name)
                                .isCloseTo(0, within(allowed + 1e-8 * Math.abs(planted.objective(x))));
                    }
                }
            }
        }
    }

    /**
     * The data are in general position, so each minimum is unique, and its duals too. They move a little or much, and some
     * scenarios are a billion times larger or smaller than the rest. Many rows make some infeasible.
     */
    @ParameterizedTest
    @CsvSource({"12, 6, 12, 0.3, 1", "12, 14, 4, 0.3, 1", "20, 10, 0, 0.2, 1", "300, 4, 300, 2, 25"})
    void answersAreThoseOfSeparateSolves(int n, int m, int curved, double change, int rarity) {
        int converged = 0;
        int pivoted = 0;
        for (int seed = 0; seed < SEEDS; seed += rarity) {
            SplittableRandom random = new SplittableRandom(seed);
            Matrix q = SparseMatrix.diagonal(Vectors.of(n, j -> j < curved ? random.nextDouble(0.1, 2) : 0));
            double[][] rows = new double[m][];
            Arrays.setAll(rows, i -> random.doubles(n, -1, 1).toArray());
            double[] centre = random.doubles(2L * n + m, -0.5, 0.5).toArray();
            try (Session session = Solver.prepare(boxed(q, rows, centre, 1))) {
                for (int scenario = 0; scenario < SCENARIOS; scenario++) {
                    double size = scenario == 2 ? 1e9 : scenario == SCENARIOS - 2 ? 1e-9 : 1;
                    double[] data = Vectors.map(centre, value -> value + random.nextDouble(-change, change));
                    Problem problem = boxed(q, rows, data, size);
                    Solution alone = Solver.solve(problem);

                    Solution solution = solveIn(session, problem);

                    String name = "seed " + seed + ", scenario " + scenario;
                    assertThat(solution.termination()).as(name).isEqualTo(alone.termination());
                    if (alone.termination() == Termination.CONVERGED) {
                        assertThat(solution.x()).as(name).containsExactly(alone.x(), within(1e-7 * size));
                        assertThat(report(solution).duals())
                                .as(name)
                                .containsExactly(report(alone).duals(), within(1e-6 * size));
                        assertThat(report(solution).boundDuals())
                                .as(name)
                                .containsExactly(report(alone).boundDuals(), within(1e-6 * size));
                        pivoted += converged++ > 0 && solution.iterations() <= 1 ? 1 : 0;
                    }
                }
            }
        }
        assertThat(pivoted).as("solves that needed no interior-point step").isGreaterThan(converged / 2);
    }

    /** The data are the costs, and the middles of the bounds and of the rows' ranges. The first row is an equality. */
    private static Problem boxed(Matrix q, double[][] rows, double[] data, double size) {
        int n = q.rows();
        IntFunction<double[]> bounds = side -> Vectors.of(n, j -> size * (data[n + j] + side * 0.6));
        IntFunction<double[]> limits =
                side -> Vectors.of(rows.length, i -> size * (data[2 * n + i] + (i == 0 ? 0 : side * 0.3)));
        return Problem.of(
                        Quadratic.of(q, Vectors.of(n, j -> size * data[j])),
                        Regularizer.of(n, new double[0], new double[0], bounds.apply(-1), bounds.apply(1)))
                .subjectTo(LinearConstraints.between(Solves.sparse(rows), limits.apply(-1), limits.apply(1)));
    }

    /** Least squares keeps its rows, which the steps must account for as they do for Q. */
    @Test
    void aFitFollowsItsLimits() {
        Matrix design = SparseMatrix.diagonal(Solves.filled(3, 1));
        Problem fit = new Problem(LeastSquares.of(design, Solves.of(3, 2, 1)), Solves.nonNegative(3));
        try (Session session = Solver.prepare(fit.subjectTo(LinearConstraints.sumToOne(3)))) {
            assertThat(session.solve().x()).containsExactly(Solves.of(1, 0, 0), within(1e-14));

            Solution wider = session.setLimits(Solves.of(9), Solves.of(9)).solve();

            assertThat(wider.x()).containsExactly(Solves.of(4, 3, 2), within(1e-14));
            assertThat(wider.iterations()).isOne();
        }
    }
}
