package dev.egaa.solver;

import static dev.egaa.solver.Solves.DEFAULT;
import static dev.egaa.solver.Solves.box;
import static dev.egaa.solver.Solves.dense;
import static dev.egaa.solver.Solves.l2;
import static dev.egaa.solver.Solves.nonNegative;
import static dev.egaa.support.Numbers.evaluated;
import static dev.egaa.support.Numbers.filled;
import static dev.egaa.support.Numbers.gaussian;
import static dev.egaa.support.Numbers.of;
import static dev.egaa.support.Numbers.sparse;
import static dev.egaa.support.Numbers.tridiagonal;
import static org.assertj.core.api.Assertions.assertThat;

import dev.egaa.linalg.Matrix;
import dev.egaa.problem.LeastSquares;
import dev.egaa.problem.Logistic;
import dev.egaa.problem.Penalty;
import dev.egaa.problem.Problem;
import dev.egaa.problem.Quadratic;
import dev.egaa.problem.Rosenbrock;
import dev.egaa.support.Numbers.Triplets;
import java.util.Arrays;
import java.util.Random;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Cancels a solve at a poll that comes from within a given class or method, so no clock is involved. */
class CancellationTest {
    /** The polls that may follow the first refusal: one for each part of a shared kernel, and the solver's own. */
    private static final int MOST_LATER_POLLS = 100;

    private static final class CancelsWithin implements Observer {
        private final String place;
        private final AtomicInteger refusals = new AtomicInteger();
        private int laterIterations;

        CancelsWithin(String place) {
            this.place = "." + place + ".";
        }

        @Override
        public void onIteration(Progress row) {
            laterIterations += refusals.get() > 0 ? 1 : 0;
        }

        @Override
        public boolean isCancelled() {
            boolean cancelled = refusals.get() > 0
                    || StackWalker.getInstance()
                            .walk(frames -> frames.anyMatch(frame ->
                                    (frame.getClassName() + "." + frame.getMethodName() + ".").contains(place)));
            refusals.addAndGet(cancelled ? 1 : 0);
            return cancelled;
        }
    }

    private static Problem regression(Matrix matrix, Penalty penalty) {
        return new Problem(new LeastSquares(matrix, gaussian(new Random(2), matrix.rows()), false), penalty);
    }

    private static Problem problem(String name) {
        Random random = new Random(1);
        return switch (name) {
            case "dense" -> regression(dense(gaussian(random, 260, 250)), Penalty.NONE);
            case "wide" -> regression(dense(gaussian(random, 20, 600)), l2(1e-3));
            case "sparse" -> regression(sparse(tridiagonal(600, 2.1)), Penalty.NONE);
            case "bounded" -> regression(dense(gaussian(random, 60, 30)), nonNegative(30));
            case "collinear" -> {
                double[][] a = gaussian(random, 1200, 3);
                Arrays.stream(a).forEach(row -> row[1] = row[0] + 1e-9 * row[1]);
                yield regression(dense(a), Penalty.NONE);
            }
            case "obstacle" -> new Problem(membrane(20_000, 1), box(20_000, -1, 1));
            case "grid" -> new Problem(membrane(40_000, 1, 200), Penalty.NONE);
            case "strip" -> new Problem(membrane(100_000, 1, 8), Penalty.NONE);
            case "separable" -> {
                Matrix a = sparse(of(1, 1), of(1, 1), of(-1, -1), of(-1, -1), of(2, 1), of(1, 2));
                yield new Problem(new Logistic(a, of(1, -1, 1, -1, 1, -1), false), Penalty.NONE);
            }
            case "saddle" -> new Problem(new Quadratic(sparse(of(1, 3), of(3, 1)), of(0, 0)), box(2, -1, 1));
            default -> new Problem(new Rosenbrock(100, 4), Penalty.NONE);
        };
    }

    /** A string or a membrane under an even load, in which each point is tied to those at the given distances. */
    private static Quadratic membrane(int n, int... distances) {
        Triplets entries = new Triplets();
        for (int i = 0; i < n; i++) {
            for (int distance : distances) {
                entries.add(i, i, 2);
                if (i >= distance) {
                    entries.add(i, i - distance, -1);
                    entries.add(i - distance, i, -1);
                }
            }
        }
        return new Quadratic(entries.matrix(n, n), filled(n, 32.0 / n / n));
    }

    @ParameterizedTest
    @CsvSource({
        "rosenbrock,GradientPhase",
        "rosenbrock,NewtonDecrement",
        "dense,BlockGram",
        "dense,Cholesky",
        "wide,RowGram",
        "sparse,NormalEquations",
        "grid,Aggregates",
        "strip,MinimumDegree",
        "strip,SparseLdl",
        "bounded,ActiveSet",
        "collinear,RefinementPhase",
        "collinear,RowReduction",
        "collinear,PivotedQr",
        "obstacle,BarrierMethod",
        "separable,Separation",
        "saddle,ConeSearch",
        "saddle,EnergyGuarded.leave"
    })
    void aSolveEndsAtThePollThatCancelsIt(String name, String place) {
        Problem problem = problem(name);
        double[] start = new double[problem.dimension()];
        CancelsWithin observer = new CancelsWithin(place);

        Solution solution = Solver.solve(problem, DEFAULT, start, StopRule.DEFAULT, observer);

        assertThat(solution.termination()).isEqualTo(Termination.CANCELLED);
        assertThat(observer.refusals.get()).isLessThan(MOST_LATER_POLLS);
        assertThat(observer.laterIterations).isZero();
        assertThat(solution.objective())
                .isEqualTo(evaluated(problem, solution.x()).value())
                .isLessThanOrEqualTo(evaluated(problem, start).value());
        assertThat(solution.optimality()).isEqualTo(Optimality.UNKNOWN);
    }
}
