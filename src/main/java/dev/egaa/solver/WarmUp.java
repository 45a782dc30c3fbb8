package dev.egaa.solver;

import dev.egaa.linalg.DenseMatrix;
import dev.egaa.linalg.Matrix;
import dev.egaa.linalg.SparseMatrix;
import dev.egaa.method.MethodSettings;
import dev.egaa.method.Preconditioner;
import dev.egaa.problem.LeastSquares;
import dev.egaa.problem.Logistic;
import dev.egaa.problem.Penalty;
import dev.egaa.problem.Problem;
import dev.egaa.problem.SmoothFunction;
import java.util.List;
import java.util.SplittableRandom;

/** Synthetic solves that take the compiler through the default method's usual paths. */
final class WarmUp implements Observer {
    private static final int ROUNDS = 6;
    private static final int ROWS = 1500;
    private static final int COLUMNS = 60;
    private static final int ENTRIES_PER_ROW = 8;

    private final SplittableRandom random = new SplittableRandom(1);
    private final Thread owner = Thread.currentThread();

    static void run() {
        new WarmUp().solveAll();
    }

    private void solveAll() {
        double[] signs = random.ints(ROWS, 0, 2).mapToDouble(bit -> 2 * bit - 1).toArray();
        List<Penalty> penalties = List.of(
                new Penalty(0, 1e-4, null, null),
                new Penalty(1e-3, 0, null, null),
                new Penalty(0, 0, new double[COLUMNS], null));
        try (Matrix dense = dense()) {
            for (int round = 0; round < ROUNDS; round++) {
                boolean intercept = round % 2 == 1;
                Preconditioner preconditioner = round % 3 == 2 ? Preconditioner.NONE : Preconditioner.AUTO;
                for (Matrix matrix : List.of(dense, sparse(true), sparse(false))) {
                    for (Penalty penalty : penalties) {
                        solve(new Logistic(matrix, signs, intercept), penalty, preconditioner);
                        solve(new LeastSquares(matrix, signs, intercept), penalty, preconditioner);
                    }
                }
            }
        }
    }

    private void solve(SmoothFunction function, Penalty penalty, Preconditioner preconditioner) {
        MethodSettings.EgAa usual = MethodSettings.EgAa.DEFAULT;
        MethodSettings method =
                new MethodSettings.EgAa(usual.memory(), usual.massGrowthLimit(), 0, preconditioner, true);
        Solver.solve(new Problem(function, penalty), method, new double[function.dimension()], StopRule.DEFAULT, this);
    }

    private Matrix dense() {
        DenseMatrix matrix = DenseMatrix.allocate(ROWS, COLUMNS);
        matrix.setRows(0, ROWS, random.doubles((long) ROWS * COLUMNS, -1, 1).toArray());
        return matrix;
    }

    private Matrix sparse(boolean indicators) {
        int count = ROWS * ENTRIES_PER_ROW;
        int band = COLUMNS / ENTRIES_PER_ROW;
        int[] rows = new int[count];
        int[] columns = new int[count];
        double[] values = new double[count];
        for (int t = 0; t < count; t++) {
            rows[t] = t / ENTRIES_PER_ROW;
            columns[t] = t % ENTRIES_PER_ROW * band + random.nextInt(band);
            values[t] = indicators ? 1 : random.nextDouble(-1, 1);
        }
        return SparseMatrix.ofTriplets(ROWS, COLUMNS, rows, columns, values, count);
    }

    @Override
    public void onIteration(Progress row) {
        // Nobody watches.
    }

    @Override
    public boolean isCancelled() {
        return owner.isInterrupted();
    }
}
