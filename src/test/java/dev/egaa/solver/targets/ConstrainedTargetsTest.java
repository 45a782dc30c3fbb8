package dev.egaa.solver.targets;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.egaa.linalg.DenseMatrix;
import dev.egaa.linalg.kernel.Vectors;
import dev.egaa.method.MethodSettings;
import dev.egaa.problem.LeastSquares;
import dev.egaa.problem.LinearConstraints;
import dev.egaa.problem.Penalty;
import dev.egaa.problem.Problem;
import dev.egaa.solver.ConstraintReport;
import dev.egaa.solver.Solution;
import dev.egaa.solver.Solver;
import dev.egaa.solver.StopRule;
import dev.egaa.solver.Termination;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Random;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.BiConsumer;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ConstrainedTargetsTest {
    private static final double INFINITY = Double.POSITIVE_INFINITY;

    /** Mixtures of correlated spectra, and a count of the solves beside the one that finds a feasible start. */
    private static final class Image implements ManyTargets.Listener {
        final Random random;
        final int n;
        final double[][] a;
        final List<double[]> targets = new ArrayList<>();
        final List<double[]> rows = new ArrayList<>();
        final List<double[]> limits = new ArrayList<>();
        final List<Answer> answers = new ArrayList<>();
        final AtomicInteger alone = new AtomicInteger(-1);
        MethodSettings method = new MethodSettings.InteriorPoint();
        Penalty penalty;
        boolean intercept;

        Image(int seed, int bands, int n) {
            this.random = new Random(seed * 7919L);
            this.n = n;
            this.a = new double[bands][];
            Arrays.setAll(a, i -> Vectors.of(n, j -> 2 + Math.sin(i) + random.nextDouble()));
            this.penalty = new Penalty(0, 0, new double[n], null);
        }

        Image row(double[] row, double lower, double upper) {
            rows.add(row);
            limits.add(new double[] {lower, upper});
            return this;
        }

        Image summingToOne() {
            return row(Vectors.filled(n, 1), 1, 1);
        }

        double[] shares() {
            double[] x = Vectors.of(n, j -> random.nextInt(n) < 2 ? random.nextDouble() : 0);
            x[random.nextInt(n)] += 0.1;
            Vectors.scale(x, 1 / Arrays.stream(x).sum());
            return x;
        }

        Image mix(int count, double noise) {
            IntStream.range(0, count).forEach(k -> add(shares(), noise));
            return this;
        }

        void add(double[] x, double noise) {
            targets.add(Vectors.of(a.length, i -> Vectors.dot(a[i], x) + noise * random.nextGaussian()));
        }

        /** Solves them all, and then hands each target's own problem and its answer to the check. */
        void solve(BiConsumer<Problem, Answer> check) {
            double[][] columns = new double[a.length][];
            Arrays.setAll(columns, i -> Vectors.of(targets.size(), k -> targets.get(k)[i]));
            try (DenseMatrix matrix = DenseMatrix.of(a);
                    DenseMatrix left = DenseMatrix.of(rows.toArray(double[][]::new));
                    DenseMatrix all = DenseMatrix.of(columns)) {
                var constraints = new LinearConstraints(
                        left,
                        Vectors.of(rows.size(), i -> limits.get(i)[0]),
                        Vectors.of(rows.size(), i -> limits.get(i)[1]));
                List<Problem> each = targets.stream()
                        .map(y -> new Problem(new LeastSquares(matrix, y, intercept), penalty).subjectTo(constraints))
                        .toList();
                TargetSolver counted = (session, target, observer) -> {
                    alone.incrementAndGet();
                    return TargetSolver.PLAIN.solve(session, target, observer);
                };
                new ManyTargets(each.get(0), all, method, StopRule.DEFAULT, counted, this).solve(0);
                assertThat(answers).hasSameSizeAs(targets);
                IntStream.range(0, each.size()).forEach(k -> check.accept(each.get(k), answers.get(k)));
            }
        }

        /** The answer is that of a single solve, and its duals satisfy the optimality conditions. */
        void isOptimal(Problem problem, Answer answer) {
            Solution single = Solver.solve(problem);
            double[] x = answer.x();
            ConstraintReport report = Objects.requireNonNull(answer.constrained());
            assertThat(answer.termination()).isEqualTo(Termination.CONVERGED);
            double gaps = answer.optimality().gap() + single.optimality().gap();
            assertThat(answer.objective()).isCloseTo(single.objective(), within(gaps + 1e-20));
            double[] slope = new double[x.length];
            problem.evaluate(x, slope);
            for (int i = 0; i < rows.size(); i++) {
                double[] row = Arrays.copyOf(rows.get(i), x.length);
                double dual = report.duals()[i];
                double value = Vectors.dot(row, x);
                assertThat(value).isBetween(limits.get(i)[0] - 1e-9, limits.get(i)[1] + 1e-9);
                assertThat(dual == 0 ? value : limits.get(i)[dual > 0 ? 1 : 0]).isCloseTo(value, within(1e-9));
                Vectors.addScaled(slope, dual, row);
            }
            for (int j = 0; j < x.length; j++) {
                double dual = report.boundDuals()[j];
                double l1 = problem.regularizer().l1(j);
                double bound = dual > 0
                        ? problem.regularizer().upper(j)
                        : problem.regularizer().lower(j);
                assertThat(x[j]).isCloseTo(dual == 0 ? x[j] : bound, within(1e-9));
                assertThat(Math.abs(slope[j] + dual + l1 * Math.signum(x[j])))
                        .isLessThan(1e-8 + (Math.abs(x[j]) < 1e-9 ? 2 * l1 : 0));
            }
        }

        @Override
        public void onAnswers(int first, List<Answer> more) {
            answers.addAll(more);
        }

        @Override
        public boolean isCancelled() {
            return false;
        }
    }

    /** Small whole numbers, and limits that one point is at, make vertices degenerate and rows redundant. */
    @Test
    void anyRowsGiveTheAnswersOfSingleSolvesAndSeldomNeedThem() {
        int alone = 0;
        int seeds = 128;
        for (int seed = 0; seed < seeds; seed++) {
            int n = 2 + seed % 7;
            Image image = new Image(seed, 15, n).mix(5, Math.pow(10, -(seed % 3)));
            Random random = image.random;
            image.intercept = (seed & 1) != 0;
            image.penalty = new Penalty(
                    (seed & 2) == 0 ? 0 : 0.01,
                    (seed & 4) == 0 ? 0 : 0.01,
                    Vectors.of(n, j -> random.nextInt(4) == 0 ? -INFINITY : 0),
                    (seed & 8) == 0 ? null : Vectors.filled(n, 0.5));
            int width = image.intercept && (seed & 16) != 0 ? n + 1 : n;
            double[] point = Vectors.of(width, j -> random.nextInt(3) / 4.0);
            for (int i = 0; i <= seed % 11; i++) {
                double[] row = i > 0 && random.nextInt(4) == 0
                        ? Vectors.map(image.rows.get(random.nextInt(i)), entry -> -3 * entry)
                        : Vectors.of(width, j -> random.nextInt(-1, 2));
                double value = Vectors.dot(row, point);
                int kind = random.nextInt(6);
                image.row(row, kind < 3 ? value - kind / 2 : -INFINITY, kind == 1 ? INFINITY : value + kind / 4);
            }

            image.solve(image::isOptimal);
            alone += image.alone.get();
        }
        assertThat(alone).isLessThan(5 * seeds / 20);
    }

    /** A row makes the answer unique with a spectrum of zeros, with one that is twice another, and with few bands. */
    @ParameterizedTest
    @ValueSource(strings = {"shade", "double", "wide"})
    void dependentSpectraNeedNoSolveOfTheirOwnWhereTheSharesAreUnique(String kind) {
        Image image = new Image(1, 20, kind.equals("wide") ? 40 : 5).summingToOne();
        Arrays.stream(image.a).forEach(row -> row[0] = kind.equals("shade") ? 0 : 2 * row[1]);
        image.mix(20, 0.3).solve(image::isOptimal);
        assertThat(image.alone).hasValue(0);
    }

    /** Every share is at a bound, and the row holds as well. */
    @ParameterizedTest
    @ValueSource(ints = {4, 12, 30})
    void purePixelsWithoutNoiseNeedNoSolveOfTheirOwn(int n) {
        Image image = new Image(6, 60, n).summingToOne();
        image.penalty = new Penalty(0, 0, new double[n], Vectors.filled(n, 1));
        image.random.ints(40, 0, n).forEach(pure -> image.add(Vectors.of(n, j -> j == pure ? 1 : 0), 0));
        image.solve(image::isOptimal);
        assertThat(image.alone).hasValue(0);
    }

    @Test
    void repeatedSpectraAreLeftToSingleSolves() {
        Image image = new Image(2, 20, 4).summingToOne();
        Arrays.stream(image.a).forEach(row -> row[0] = row[1]);
        image.mix(20, 0.1).solve(image::isOptimal);
        assertThat(image.alone).hasPositiveValue();
    }

    /** With x = (shares + origin) / unit, and the row in a unit of its own. */
    @ParameterizedTest
    @CsvSource({"0, 0", "1, 0", "1000, 1e-4"})
    void mixturesAreFoundInAnyUnitsAndFromAnyOrigin(double origin, double noise) {
        Image image = new Image(3, 50, 8);
        double[] units = Vectors.of(8, j -> Math.pow(1e5, j - 4));
        Arrays.stream(image.a).forEach(row -> Vectors.multiply(row, units, row));
        double sum = 1e30 * (1 + 8 * origin);
        image.row(Vectors.map(units, unit -> 1e30 * unit), sum, sum);
        image.penalty = new Penalty(0, 0, Vectors.map(units, unit -> origin / unit), null);
        List<double[]> truth =
                IntStream.range(0, 300).mapToObj(k -> image.shares()).toList();
        truth.forEach(shares -> image.add(Vectors.of(8, j -> (shares[j] + origin) / units[j]), noise));

        image.solve((problem, answer) -> assertThat(answer.termination()).isEqualTo(Termination.CONVERGED));

        for (int k = 0; k < truth.size(); k++) {
            double[] x = image.answers.get(k).x();
            assertThat(Vectors.of(8, j -> x[j] * units[j] - origin))
                    .containsExactly(truth.get(k), within(1e-10 + 5 * noise));
        }
        assertThat(image.alone).hasValueLessThan(15);
    }

    @Test
    void aTargetFarOutsideTheRowsLeavesNoTraceInTheNext() {
        Image image = new Image(4, 20, 5).summingToOne().mix(12, 0.1);
        for (int k = 1; k < 12; k += 2) {
            Vectors.scale(image.targets.get(k), Math.pow(1e3, k));
        }
        image.solve((problem, answer) -> {
            if (answer.objective() < 1) {
                image.isOptimal(problem, answer);
            } else if (answer.termination() == Termination.CONVERGED) {
                assertThat(Arrays.stream(answer.x()).sum()).isCloseTo(1, within(1e-7));
            }
        });
        assertThat(image.alone).hasValueLessThanOrEqualTo(6);
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void aConflictIsFoundOnceOnEveryRoute(boolean shared) {
        Image image = new Image(5, 10, 3).summingToOne().row(new double[] {1, 1, 0}, 2, INFINITY);
        image.method = shared ? image.method : MethodSettings.EgAa.DEFAULT;
        image.mix(shared ? 500 : 16, 0.1).solve((problem, answer) -> {
            assertThat(answer.termination()).isEqualTo(Termination.INFEASIBLE);
            assertThat(Objects.requireNonNull(answer.constrained()).certificate())
                    .hasSize(2);
            assertThat(answer.objective()).isCloseTo(problem.evaluate(answer.x(), new double[3]), within(1e-9));
        });
        assertThat(image.alone).hasValue(0);
    }
}
