package dev.egaa.solver;

import dev.egaa.linalg.DenseMatrix;
import dev.egaa.linalg.Matrix;
import dev.egaa.linalg.SparseMatrix;
import dev.egaa.method.DampingScale;
import dev.egaa.method.MethodSettings;
import dev.egaa.method.Preconditioner;
import dev.egaa.method.Schedule;
import dev.egaa.method.StepSize;
import dev.egaa.problem.Penalty;
import dev.egaa.problem.Problem;
import dev.egaa.problem.SmoothFunction;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** Shorthand for the solver's tests. */
final class Solves {
    static final MethodSettings.EgAa DEFAULT = MethodSettings.EgAa.DEFAULT;
    static final MethodSettings.EgAa GRADIENT_ONLY =
            new MethodSettings.EgAa(DEFAULT.memory(), DEFAULT.massGrowthLimit(), 0, Preconditioner.NONE, true);

    private Solves() {}

    static List<MethodSettings> baselines(StepSize step) {
        return List.of(
                new MethodSettings.Gd(step),
                new MethodSettings.Nag(step, Schedule.K_RATIO, false),
                new MethodSettings.Nag(step, Schedule.T_SEQUENCE, true),
                new MethodSettings.Aa(step, 10, 2, 0),
                new MethodSettings.Aa(step, 10, 1, 0),
                new MethodSettings.EgAaPaper(step, 10, 20, 0, DampingScale.SQRT_STEP, true, 0));
    }

    static Solution solve(SmoothFunction function, Penalty penalty, MethodSettings method) {
        return solve(function, penalty, method, new double[function.dimension()], StopRule.DEFAULT);
    }

    static Solution solve(SmoothFunction function, Penalty penalty, MethodSettings method, double[] x0, StopRule stop) {
        return Solver.solve(new Problem(function, penalty), method, x0, stop, new Recorder(Integer.MAX_VALUE));
    }

    static StopRule iterations(int most, double tolerance) {
        return new StopRule(tolerance, Double.NaN, most, 300);
    }

    static Penalty l2(double weight) {
        return new Penalty(0, weight, null, null);
    }

    static Penalty box(int variables, double lower, double upper) {
        return new Penalty(0, 0, filled(variables, lower), filled(variables, upper));
    }

    static Penalty nonNegative(int variables) {
        return box(variables, 0, Double.POSITIVE_INFINITY);
    }

    static double[] of(double... values) {
        return values;
    }

    static double[] filled(int length, double value) {
        double[] values = new double[length];
        Arrays.fill(values, value);
        return values;
    }

    static Matrix dense(double[]... rows) {
        return DenseMatrix.of(rows);
    }

    static Matrix sparse(double[]... rows) {
        int width = rows[0].length;
        int[] places = IntStream.range(0, rows.length * width)
                .filter(p -> rows[p / width][p % width] != 0)
                .toArray();
        return SparseMatrix.ofTriplets(
                rows.length,
                width,
                Arrays.stream(places).map(p -> p / width).toArray(),
                Arrays.stream(places).map(p -> p % width).toArray(),
                Arrays.stream(places)
                        .mapToDouble(p -> rows[p / width][p % width])
                        .toArray(),
                places.length);
    }

    /** Keeps the trace, and cancels once it has so many rows. */
    record Recorder(List<Progress> rows, int most) implements Observer {
        Recorder(int most) {
            this(new ArrayList<>(), most);
        }

        @Override
        public void onIteration(Progress row) {
            rows.add(row);
        }

        @Override
        public boolean isCancelled() {
            return rows.size() >= most;
        }
    }
}
