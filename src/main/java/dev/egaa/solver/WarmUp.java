package dev.egaa.solver;

import dev.egaa.linalg.DenseMatrix;
import dev.egaa.linalg.Matrix;
import dev.egaa.linalg.SparseMatrix;
import dev.egaa.linalg.kernel.Vectors;
import dev.egaa.method.MethodSettings;
import dev.egaa.method.Preconditioner;
import dev.egaa.problem.Curve;
import dev.egaa.problem.Formula;
import dev.egaa.problem.LeastSquares;
import dev.egaa.problem.LinearConstraints;
import dev.egaa.problem.Logistic;
import dev.egaa.problem.MultinomialModel;
import dev.egaa.problem.Penalty;
import dev.egaa.problem.Poisson;
import dev.egaa.problem.Problem;
import dev.egaa.problem.Quadratic;
import dev.egaa.problem.SmoothFunction;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.stream.IntStream;

/** Synthetic solves that take the compiler through the default method's usual paths. */
final class WarmUp implements Observer {
    private static final int ROUNDS = 48;
    private static final int FORMULA_ROUNDS = 3;
    private static final int FORMULA_ROWS = 10_000;
    private static final int ENTRIES_PER_ROW = 8;
    private static final int CURVES = 200;
    private static final int SCENARIOS = 12;
    private static final int SCREENED_COLUMNS = 1000;
    private static final int PROGRAM_KINDS = 4;
    private static final int PLANS = 8;

    private final SplittableRandom random = new SplittableRandom(1);
    private final Thread owner = Thread.currentThread();

    static void run() {
        WarmUp warmUp = new WarmUp();
        // These come first, because a kernel that is compiled while it sees only short vectors is not vectorised.
        for (int round = 0; round < FORMULA_ROUNDS && !warmUp.isCancelled(); round++) {
            warmUp.solveFormulas();
        }
        for (int round = 0; round < ROUNDS && !warmUp.isCancelled(); round++) {
            // Many small solves reach the code that runs once a solve, and a few larger ones the inner loops.
            boolean large = round % 16 == 15;
            warmUp.solveAll(large ? 1000 : 150, large ? 200 : 24, round);
        }
    }

    private void solveAll(int rows, int columns, int round) {
        double[] signs = random.ints(rows, 0, 2).mapToDouble(bit -> 2 * bit - 1).toArray();
        List<Penalty> penalties = List.of(
                new Penalty(0, 1e-4, null, null),
                new Penalty(1e-3, 0, null, null),
                new Penalty(0, 1e-4, new double[columns], null));
        boolean intercept = round % 3 == 1;
        Preconditioner preconditioner = round % 4 == 2 ? Preconditioner.NONE : Preconditioner.AUTO;
        try (Matrix dense = dense(rows, columns)) {
            for (Matrix matrix : List.of(dense, sparse(rows, columns, true), sparse(rows, columns, false))) {
                for (Penalty penalty : penalties) {
                    solve(new Logistic(matrix, signs, intercept), penalty, preconditioner);
                    solve(new LeastSquares(matrix, signs, intercept), penalty, preconditioner);
                }
            }
        }
        if (round % 4 == 0) {
            solveCounts(rows);
        }
        solveScreened(rows, signs, round);
        solveGrids(round);
        solveCurves();
        for (int kind = 0; kind < PROGRAM_KINDS; kind++) {
            solveConstrained(3 * columns, kind);
        }
        for (int k = 0; k < PLANS; k++) {
            solvePlan(k);
        }
        Matrix diagonal = SparseMatrix.diagonal(random.doubles(rows, 1, 2).toArray());
        solve(new Quadratic(diagonal, signs), Penalty.NONE, preconditioner);
    }

    private void solve(SmoothFunction function, Penalty penalty, Preconditioner preconditioner) {
        MethodSettings.EgAa usual = MethodSettings.EgAa.DEFAULT;
        MethodSettings method =
                new MethodSettings.EgAa(usual.memory(), usual.massGrowthLimit(), 0, preconditioner, true);
        Solver.solve(new Problem(function, penalty), method, new double[function.dimension()], StopRule.DEFAULT, this);
    }

    private void solveCounts(int rows) {
        int[] counts = random.ints(rows, 0, 3).toArray();
        Penalty ridge = new Penalty(0, 1e-3, null, null);
        try (Matrix matrix = dense(rows, ENTRIES_PER_ROW)) {
            solve(Poisson.of(matrix, Vectors.of(rows, i -> counts[i])).withIntercept(), ridge, Preconditioner.AUTO);
            solve(MultinomialModel.of(matrix, counts).withIntercept(), ridge, Preconditioner.AUTO);
        }
    }

    /** A likelihood of a few numbers, one of a matrix's scores, and a chain of many variables. */
    private void solveFormulas() {
        double[] t = random.doubles(FORMULA_ROWS, 0.1, 1).toArray();
        try (Matrix matrix = dense(t.length, ENTRIES_PER_ROW)) {
            solve("mean(exp(a + b * log(t)) - t * (a + b * t)) + b^2", Map.of("a", 0, "b", 0), Map.of("t", t));
            solve(
                    "mean(softplus(A @ b) - t * (A @ b))",
                    Map.of("b", new double[matrix.columns()]),
                    Map.of("A", matrix, "t", t));
        }
        solve("sum((x[1:] - x[:-1]^2)^2 + (1 - x[:-1])^2)", Map.of("x", Arrays.copyOf(t, t.length / 4)), Map.of());
    }

    private void solve(String text, Map<String, ?> start, Map<String, ?> data) {
        try (Session session = Solver.prepare(Problem.of(Formula.of(text, start, data)))) {
            session.solve(this);
        }
    }

    private void solveCurves() {
        double[] x = random.doubles(24, 0, 10).toArray();
        Curve curve = Curve.of("a * exp(-k * x) + c", Map.of("a", 1, "k", 1, "c", 0), Map.of("x", x), x);
        try (Session session = Solver.prepare(Problem.of(curve))) {
            for (int k = 0; k < CURVES; k++) {
                double[] y = Arrays.stream(x)
                        .map(at -> 2 * Math.exp(-at / 2) + random.nextDouble() / 10)
                        .toArray();
                session.startAt(curve.start()).setTarget(y).solve(this);
            }
        }
    }

    /** Only a fit with many columns is screened. */
    private void solveScreened(int rows, double[] signs, int round) {
        if (round % 4 != 3) {
            return;
        }
        boolean intercept = round % 8 == 3;
        try (Matrix dense = dense(rows, SCREENED_COLUMNS)) {
            for (Matrix matrix : List.of(dense, sparse(rows, SCREENED_COLUMNS, false))) {
                // A penalty that about a tenth of the columns overcome.
                double l1 = Math.sqrt(matrix.entries() / (double) SCREENED_COLUMNS) / rows;
                solve(new Logistic(matrix, signs, intercept), new Penalty(l1 / 2, 0, null, null), Preconditioner.AUTO);
                solve(new LeastSquares(matrix, signs, intercept), new Penalty(l1, 0, null, null), Preconditioner.AUTO);
            }
        }
    }

    /** Plane grids that get a factor, multigrid, and a sampled factor. */
    private void solveGrids(int round) {
        if (round % 4 == 1) {
            solve(diffusion(4900, 1, 1, 70), Penalty.NONE, Preconditioner.AUTO);
        } else if (round % 12 == 0) {
            solve(diffusion(4900, -1, 1, 70), Penalty.NONE, Preconditioner.AUTO);
            solve(diffusion(4900, -1e-3, 1, 70), Penalty.NONE, Preconditioner.AUTO);
        }
    }

    /** Each point is tied to those at the given distances: by an entry of −1 to the next, and by {@code far} to others. */
    private Quadratic diffusion(int points, double far, int... distances) {
        int[] offsets = IntStream.concat(
                        IntStream.of(0), IntStream.of(distances).flatMap(d -> IntStream.of(-d, d)))
                .sorted()
                .toArray();
        double diagonal = 2 + (offsets.length - 3) * Math.abs(far);
        int[] rowStart = new int[points + 1];
        int[] columns = new int[points * offsets.length];
        double[] values = new double[columns.length];
        for (int i = 0, stored = 0; i < points; i++) {
            for (int offset : offsets) {
                if (i + offset >= 0 && i + offset < points) {
                    columns[stored] = i + offset;
                    values[stored++] = offset == 0 ? diagonal : Math.abs(offset) == 1 ? -1 : far;
                }
            }
            rowStart[i + 1] = stored;
        }
        return new Quadratic(
                SparseMatrix.ofRows(points, points, rowStart, columns, values),
                random.doubles(points, -2, -1).toArray());
    }

    /** A program that the origin satisfies. Kind 0 is linear, 1 has only equalities, and 2 has a diagonal Q. */
    private void solveConstrained(int columns, int kind) {
        int rows = columns / 2;
        double none = Double.POSITIVE_INFINITY;
        double[] lower = Vectors.of(rows, i -> kind == 1 || i % 3 == 0 ? 0 : i % 3 == 1 ? -none : -1);
        double[] upper = Vectors.map(lower, below -> below == 0 ? 0 : random.nextDouble(1, 2));
        double[] least = Vectors.of(columns, j -> kind == 1 || (kind > 0 && j % 4 == 0) ? -none : j % 2 - 1);
        double[] most = Vectors.of(columns, j -> kind == 0 || (kind > 1 && j % 3 == 0) ? 2 : none);
        Matrix curvature = kind % 2 == 1
                ? diffusion(columns, 0, 1).matrix()
                : SparseMatrix.diagonal(Vectors.filled(columns, kind));
        Quadratic function =
                new Quadratic(curvature, random.doubles(columns, -3, 3).toArray());
        Problem problem = new Problem(function, new Penalty(0, 0, least, most))
                .subjectTo(new LinearConstraints(sparse(rows, columns, false), lower, upper));
        try (Session session = Solver.prepare(problem)) {
            for (int k = 0; k < SCENARIOS; k++) {
                session.solve(this);
                session.setLinear(random.doubles(columns, -3, 3).toArray());
            }
        }
    }

    /** A small program with a few fixed variables. In odd ones the equalities ask for more than the bounds allow. */
    private void solvePlan(int k) {
        int rows = 40;
        int columns = 48;
        double none = Double.POSITIVE_INFINITY;
        double[] lower = Vectors.of(rows, i -> i % 2 == 0 ? 0.7 * (k % 2) * random.nextDouble() : -none);
        double[] upper = Vectors.of(rows, i -> i % 2 == 0 ? lower[i] : i == 1 ? none : 0.1);
        double[] most = Vectors.of(columns, j -> j % 16 == 0 ? 0 : j % 16 == 1 && k % 2 == 1 ? none : 1);
        Matrix curvature = SparseMatrix.diagonal(Vectors.of(columns, j -> k % 4 == 2 && j % 5 == 0 ? 1 : 0));
        Quadratic function =
                new Quadratic(curvature, random.doubles(columns, -1, 3).toArray());
        Problem problem = new Problem(function, new Penalty(0, 0, new double[columns], most))
                .subjectTo(new LinearConstraints(sparse(rows, columns, false), lower, upper));
        try (Session session = Solver.prepare(problem)) {
            session.solve(this);
        }
    }

    private Matrix dense(int height, int width) {
        DenseMatrix matrix = DenseMatrix.allocate(height, width);
        matrix.setRows(0, height, random.doubles((long) height * width, -1, 1).toArray());
        return matrix;
    }

    private Matrix sparse(int height, int width, boolean indicators) {
        int count = height * ENTRIES_PER_ROW;
        int band = width / ENTRIES_PER_ROW;
        int[] rows = new int[count];
        int[] columns = new int[count];
        double[] values = new double[count];
        for (int t = 0; t < count; t++) {
            rows[t] = t / ENTRIES_PER_ROW;
            columns[t] = t % ENTRIES_PER_ROW * band + random.nextInt(band);
            values[t] = indicators ? 1 : random.nextDouble(-1, 1);
        }
        return SparseMatrix.ofTriplets(height, width, rows, columns, values, count);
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
