package dev.egaa.search;

import dev.egaa.linalg.DenseMatrix;
import dev.egaa.linalg.Matrix;
import dev.egaa.linalg.SparseMatrix;
import dev.egaa.method.DampingScale;
import dev.egaa.method.MethodSettings;
import dev.egaa.method.Preconditioner;
import dev.egaa.method.Schedule;
import dev.egaa.method.StepSize;
import dev.egaa.problem.LeastSquares;
import dev.egaa.problem.LinearConstraints;
import dev.egaa.problem.LinearModel;
import dev.egaa.problem.Logistic;
import dev.egaa.problem.MultinomialModel;
import dev.egaa.problem.Observations;
import dev.egaa.problem.Problem;
import dev.egaa.problem.Quadratic;
import dev.egaa.problem.Regularizer;
import dev.egaa.problem.SmoothFunction;
import dev.egaa.problem.loss.HuberLoss;
import dev.egaa.problem.loss.Loss;
import dev.egaa.problem.loss.NegativeBinomialLoss;
import dev.egaa.problem.loss.PoissonLoss;
import dev.egaa.problem.loss.TweedieLoss;
import dev.egaa.search.Instance.Row;
import dev.egaa.solver.Observer;
import dev.egaa.solver.Progress;
import dev.egaa.solver.Solver;
import dev.egaa.solver.StopRule;
import dev.egaa.solver.Termination;
import dev.egaa.solver.path.Finished;
import dev.egaa.solver.path.FoldLosses;
import dev.egaa.solver.path.Folds;
import dev.egaa.solver.path.PathObserver;
import dev.egaa.solver.path.PathPoint;
import dev.egaa.solver.path.PathProblem;
import dev.egaa.solver.path.PathSolver;
import dev.egaa.solver.path.Penalties;
import dev.egaa.solver.targets.Answer;
import dev.egaa.solver.targets.ManyTargets;
import dev.egaa.solver.targets.TargetSolver;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Hands instances to the solver, alone or as a path or many targets. */
final class Product {
    private static final StopRule STOP =
            new StopRule(StopRule.DEFAULT.tolerance(), Double.NaN, StopRule.DEFAULT.maxIterations(), 10);

    private static final Observer UNWATCHED = new Observer() {
        @Override
        public void onIteration(Progress row) {}

        @Override
        public boolean isCancelled() {
            return false;
        }
    };

    private Product() {}

    static MethodSettings method(String name) {
        MethodSettings.EgAa usual = MethodSettings.EgAa.DEFAULT;
        StepSize step = new StepSize.Estimated();
        return switch (name) {
            case "default" -> usual;
            case "gradient-only" ->
                new MethodSettings.EgAa(
                        usual.memory(), usual.massGrowthLimit(), usual.hessianDamping(), Preconditioner.NONE, true);
            case "gd" -> new MethodSettings.Gd(step);
            case "nag" -> new MethodSettings.Nag(step, Schedule.T_SEQUENCE, true);
            case "aa" -> new MethodSettings.Aa(step, 10, 2, 0);
            case "eg-aa-paper" -> new MethodSettings.EgAaPaper(step, 10, 20, 0, DampingScale.STEP, true, 0);
            default ->
                throw new IllegalArgumentException(
                        "The method must be default, gradient-only, gd, nag, aa or eg-aa-paper, not " + name);
        };
    }

    static Answer solve(Instance instance, MethodSettings method) {
        try (Matrix matrix = matrix(instance)) {
            return solve(instance, matrix, method, UNWATCHED);
        }
    }

    private static Answer solve(Instance instance, Matrix matrix, MethodSettings method, Observer observer) {
        Problem problem = problem(instance, matrix);
        double[] start = byVariable(instance, instance.start(), problem.dimension());
        return Answer.of(Solver.solve(problem, method, start, STOP, observer));
    }

    /** The instance's penalties are the path's multipliers. */
    static List<PathPoint> path(Instance instance, double l1Share, int count, MethodSettings method) {
        try (Matrix matrix = matrix(instance)) {
            Problem problem = problem(instance, matrix);
            var all = new PathProblem(problem.function(), problem.regularizer(), List.of());
            Results results = new Results();
            var solver = new PathSolver(method, STOP, l1Share, results);
            solver.run(all, Penalties.grid(solver.firstPenalty(all), count, 1e-4), Folds.NONE, Finished.NOTHING);
            return results.points();
        }
    }

    /** The instances differ only in their targets. */
    static List<Answer> targets(List<Instance> each, @Nullable Constraints rows, MethodSettings method) {
        double[][] columns = new double[each.get(0).rows().size()][];
        Arrays.setAll(
                columns, i -> each.stream().mapToDouble(one -> one.vector()[i]).toArray());
        try (Matrix matrix = matrix(each.get(0));
                DenseMatrix targets = DenseMatrix.of(columns)) {
            Problem common = problem(each.get(0), matrix);
            if (rows != null) {
                Matrix left = sparse(Arrays.stream(rows.rows()).map(Row::of).toList(), matrix.columns());
                common = common.subjectTo(new LinearConstraints(left, rows.lower(), rows.upper()));
            }
            Results results = new Results();
            new ManyTargets(common, targets, method, STOP, TargetSolver.PLAIN, results).solve(0);
            return results.answers();
        }
    }

    private record Results(List<PathPoint> points, List<Answer> answers) implements PathObserver, ManyTargets.Listener {
        Results() {
            this(new ArrayList<>(), new ArrayList<>());
        }

        @Override
        public void onPoint(PathPoint point) {
            points.add(point);
        }

        @Override
        public void onFold(FoldLosses fold) {
            throw new IllegalStateException("No folds were asked for");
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

    private static Problem problem(Instance instance, Matrix matrix) {
        double[] vector = instance.vector().clone();
        Function<Loss, SmoothFunction> model =
                loss -> new LinearModel(matrix, loss, Observations.of(vector), instance.intercept());
        SmoothFunction function = switch (instance.kind()) {
            case QUADRATIC -> new Quadratic(matrix, vector);
            case LEAST_SQUARES -> new LeastSquares(matrix, vector, instance.intercept());
            case LOGISTIC -> new Logistic(matrix, vector, instance.intercept());
            case HUBER -> model.apply(new HuberLoss(instance.parameter()));
            case POISSON -> model.apply(new PoissonLoss());
            case NEGATIVE_BINOMIAL -> model.apply(new NegativeBinomialLoss(instance.parameter()));
            case TWEEDIE -> model.apply(new TweedieLoss(instance.parameter()));
            case MULTINOMIAL ->
                new MultinomialModel(matrix, instance.scores(), Observations.of(vector), instance.intercept());
        };
        int n = function.dimension();
        return Problem.of(
                function,
                Regularizer.of(
                        n,
                        byVariable(instance, instance.l1(), n),
                        byVariable(instance, instance.l2(), n),
                        byVariable(instance, instance.lower(), n),
                        byVariable(instance, instance.upper(), n)));
    }

    private static double[] byVariable(Instance instance, double[] values, int variables) {
        return IntStream.range(0, variables)
                .mapToDouble(v -> values[instance.place(v)])
                .toArray();
    }

    static Judge.Claim claim(Answer answer) {
        return new Judge.Claim(
                answer.termination() == Termination.CONVERGED,
                answer.termination() == Termination.UNBOUNDED,
                answer.x(),
                answer.optimality().gap());
    }

    private static Matrix matrix(Instance instance) {
        return instance.sparse()
                ? sparse(instance.rows(), instance.columns())
                : DenseMatrix.of(instance.rows().stream()
                        .map(row -> row.dense(instance.columns()))
                        .toArray(double[][]::new));
    }

    private static Matrix sparse(List<Row> rows, int columns) {
        int[] starts = new int[rows.size() + 1];
        for (int i = 0; i < rows.size(); i++) {
            starts[i + 1] = starts[i] + rows.get(i).columns().length;
        }
        return SparseMatrix.ofRows(
                rows.size(),
                columns,
                starts,
                rows.stream().flatMapToInt(row -> Arrays.stream(row.columns())).toArray(),
                rows.stream()
                        .flatMapToDouble(row -> Arrays.stream(row.values()))
                        .toArray());
    }
}
