package dev.egaa.solver;

import static org.assertj.core.api.Assertions.assertThat;

import dev.egaa.linalg.kernel.Indices;
import dev.egaa.linalg.kernel.Vectors;
import dev.egaa.method.MethodSettings;
import dev.egaa.method.qp.Rows;
import dev.egaa.problem.LinearConstraints;
import dev.egaa.problem.Problem;
import dev.egaa.problem.Quadratic;
import dev.egaa.problem.Regularizer;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.IntPredicate;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.SingularValueDecomposition;

/** Solves problems with linear constraints, and checks the answers by plain arithmetic of its own. */
final class Programs {
    private Programs() {}

    /** Keeps the trace, and what the factor was said to take. */
    static class Watcher implements Observer {
        final List<Progress> rows = new ArrayList<>();
        long factorBytes;

        @Override
        public void onIteration(Progress row) {
            rows.add(row);
        }

        @Override
        public boolean isCancelled() {
            return false;
        }

        @Override
        public boolean allowsFactor(long bytes) {
            factorBytes = bytes;
            return true;
        }
    }

    static MethodSettings method(String name) {
        return switch (name) {
            case "interior-point" -> new MethodSettings.InteriorPoint();
            case "admm" -> new MethodSettings.Admm();
            default -> MethodSettings.EgAa.DEFAULT;
        };
    }

    static Solution solve(Problem problem, String method) {
        return solve(problem, method, new Watcher());
    }

    static Solution solve(Problem problem, String method, Observer observer) {
        return Solver.solve(problem, method(method), new double[problem.dimension()], StopRule.DEFAULT, observer);
    }

    static Problem linear(double[] costs, double[] lower, double[] upper) {
        int n = costs.length;
        return Problem.of(
                new Quadratic(Rows.empty(n, n), costs), Regularizer.of(n, new double[0], new double[0], lower, upper));
    }

    /** The solutions after being cancelled at the first poll, at the second, and so on, and last without that. */
    static List<Solution> cancelledAtEveryPoll(Problem problem) {
        List<Solution> endings = new ArrayList<>();
        AtomicInteger left = new AtomicInteger();
        do {
            left.set(endings.size());
            endings.add(solve(problem, "interior-point", Observer.silent(() -> left.decrementAndGet() < 0)));
        } while (left.get() < 0);
        return endings;
    }

    static ConstraintReport report(Solution solution) {
        return Objects.requireNonNull(solution.constrained());
    }

    static double[] certificate(Solution solution) {
        return Objects.requireNonNull(report(solution).certificate());
    }

    /** Feasibility, stationarity and complementarity, to six digits, for a problem without an L1 penalty. */
    static void assertOptimal(Problem problem, Solution solution) {
        assertThat(solution.termination()).as(solution.message()).isEqualTo(Termination.CONVERGED);
        LinearConstraints constraints = Objects.requireNonNull(problem.constraints());
        Regularizer bounds = problem.regularizer();
        double[] x = solution.x();
        double[] y = report(solution).duals();
        double[] z = report(solution).boundDuals();
        double[] slopes = new double[x.length];
        double objective = problem.evaluate(x, slopes) + problem.constant();
        double size = Math.max(1, Vectors.maxAbs(slopes));
        double gap = 0;
        double[] row = new double[x.length];
        for (int i = 0; i < y.length; i++) {
            constraints.matrix().row(i, row);
            double value = Vectors.dot(row, x);
            assertThat(value).isBetween(constraints.lower(i) - 1e-6, constraints.upper(i) + 1e-6);
            gap += y[i] == 0 ? 0 : Math.abs(y[i] * (value - (y[i] > 0 ? constraints.upper(i) : constraints.lower(i))));
            Vectors.addScaled(slopes, y[i], row);
        }
        for (int j = 0; j < x.length; j++) {
            assertThat(x[j]).isBetween(bounds.lower(j), bounds.upper(j));
            assertThat(Math.abs(slopes[j] + z[j])).isLessThan(1e-6 * size);
            gap += z[j] == 0 ? 0 : Math.abs(z[j] * (x[j] - (z[j] > 0 ? bounds.upper(j) : bounds.lower(j))));
        }
        assertThat(gap + Math.abs(objective - solution.objective()))
                .isLessThan(1e-6 * Math.max(1, Math.abs(objective)));
    }

    /** The limits that hold have the rank of all limits, which is the number of variables unless there is no vertex. */
    static void assertVertex(Problem problem, double[] x) {
        LinearConstraints constraints = Objects.requireNonNull(problem.constraints());
        Regularizer bounds = problem.regularizer();
        int n = x.length;
        double[][] limited = new double[n + constraints.rows()][n];
        double[][] holding = new double[limited.length][n];
        for (int k = 0; k < limited.length; k++) {
            double[] row = new double[n];
            if (k < n) {
                row[k] = 1;
            } else {
                constraints.matrix().row(k - n, row);
            }
            double value = Vectors.dot(row, x);
            double room = k < n
                    ? Math.min(value - bounds.lower(k), bounds.upper(k) - value)
                    : Math.min(value - constraints.lower(k - n), constraints.upper(k - n) - value);
            double terms = Vectors.dot(Vectors.map(row, Math::abs), Vectors.map(x, Math::abs));
            Vectors.scale(row, 1 / Math.max(Double.MIN_NORMAL, Vectors.norm(row)));
            limited[k] = Double.isFinite(room) ? row : limited[k];
            holding[k] = room <= 1e-12 * (1 + terms) ? row : holding[k];
        }
        assertThat(rank(holding)).isEqualTo(rank(limited));
    }

    private static int rank(double[][] rows) {
        return new SingularValueDecomposition(MatrixUtils.createRealMatrix(rows)).getRank();
    }

    /** The certificate weighs just the conflict's rows, and without any one of them a point satisfies the others. */
    static void assertIrreducible(Problem problem, Solution solution) {
        assertThat(solution.termination()).as(solution.message()).isEqualTo(Termination.INFEASIBLE);
        double[] y = certificate(solution);
        assertRefutes(problem, y);
        int[] conflict = Indices.where(y.length, i -> y[i] != 0);
        assertThat(report(solution).conflict()).isEqualTo(conflict);
        LinearConstraints all = Objects.requireNonNull(problem.constraints());
        int n = problem.dimension();
        Problem bounded = problem.with(new Quadratic(Rows.empty(n, n), new double[n]));
        for (int omitted : conflict) {
            IntPredicate kept = i -> y[i] != 0 && i != omitted;
            Problem rest = bounded.subjectTo(all.withLimits(
                    Vectors.of(y.length, i -> kept.test(i) ? all.lower(i) : Double.NEGATIVE_INFINITY),
                    Vectors.of(y.length, i -> kept.test(i) ? all.upper(i) : Double.POSITIVE_INFINITY)));
            assertOptimal(rest, Solver.solve(rest));
        }
    }

    /** The weighted sum of the rows asks for less than the bounds allow. */
    static void assertRefutes(Problem problem, double[] y) {
        LinearConstraints constraints = Objects.requireNonNull(problem.constraints());
        double[] row = new double[problem.dimension()];
        double[] sum = new double[row.length];
        double[] terms = new double[row.length];
        double most = 0;
        for (int i = 0; i < y.length; i++) {
            constraints.matrix().row(i, row);
            most += y[i] == 0 ? 0 : y[i] * (y[i] > 0 ? constraints.upper(i) : constraints.lower(i));
            for (int j = 0; j < row.length; j++) {
                sum[j] += y[i] * row[j];
                terms[j] += Math.abs(y[i] * row[j]);
            }
        }
        double least = 0;
        for (int j = 0; j < row.length; j++) {
            double bound = sum[j] > 0
                    ? problem.regularizer().lower(j)
                    : problem.regularizer().upper(j);
            least += Math.abs(sum[j]) <= 1e-12 * terms[j] ? 0 : sum[j] * bound;
        }
        assertThat(most).isLessThan(least);
    }
}
