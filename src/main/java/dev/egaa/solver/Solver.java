package dev.egaa.solver;

import dev.egaa.linalg.DenseMatrix;
import dev.egaa.method.MethodSettings;
import dev.egaa.problem.Curve;
import dev.egaa.problem.LinearModel;
import dev.egaa.problem.Penalty;
import dev.egaa.problem.Problem;
import dev.egaa.problem.SmoothFunction;
import dev.egaa.solver.path.WholePath;
import dev.egaa.solver.plan.Plan;
import dev.egaa.solver.plan.Shape;
import dev.egaa.solver.plan.Workload;
import dev.egaa.solver.run.PlannedSession;
import dev.egaa.solver.targets.ManyTargets;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Solves problems. Any number of threads may call at once, each with a problem of its own. */
public final class Solver {
    private Solver() {}

    /**
     * Solves from the {@linkplain Problem#start problem's start} under the {@linkplain StopRule#DEFAULT default rule}, by the interior-point method if there are linear
     * constraints and otherwise by EG-AA. Interrupting the calling thread ends it as {@link Termination#CANCELLED}.
     */
    public static Solution solve(Problem problem) {
        try (Session session = prepare(problem)) {
            return session.solve();
        }
    }

    /** Begins a series of solves, by the default method and rule. */
    public static Session prepare(Problem problem) {
        return prepare(problem, Plan.defaultMethod(Shape.of(problem)), StopRule.DEFAULT);
    }

    /** Likewise, by a method and a rule of your choice. The rule applies to each solve. */
    public static Session prepare(Problem problem, MethodSettings method, StopRule stop) {
        return session(problem, method, stop);
    }

    /**
     * Fits a model for a falling series of penalties, each from the last, and cross-validates them if the settings ask.
     *
     * @param model of rows, such as a {@link LinearModel}
     * @param mix gives the ratio of l1 to l2, the factors, the standardising and the bounds
     */
    public static PenaltyPath path(SmoothFunction model, Penalty mix, PathSettings settings) {
        return WholePath.of(model, mix, settings);
    }

    /** Solves the problem of a {@link LinearModel} or a {@link Curve} for each column of a matrix, in place of its own target. */
    public static List<Solution> solveEach(Problem problem, DenseMatrix targets) {
        return solveEach(problem, targets, StopRule.DEFAULT);
    }

    /**
     * Likewise, under a rule whose seconds are for all targets together. If they run out, or the thread is interrupted, the
     * list has only the leading targets. Its solutions' seconds count from the start of the call.
     */
    public static List<Solution> solveEach(Problem problem, DenseMatrix targets, StopRule stop) {
        int rows = problem.function() instanceof LinearModel model
                ? model.matrix().rows()
                : problem.function() instanceof Curve curve ? curve.rows() : -1;
        if (rows != targets.rows()) {
            throw new IllegalArgumentException(
                    "The problem must be a linear model or a curve, with a row for each of the targets' rows");
        }
        return ManyTargets.solveAll(problem, targets, Plan.defaultMethod(Shape.of(problem)), stop);
    }

    private static PlannedSession session(Problem problem, MethodSettings method, StopRule stop) {
        return new PlannedSession(problem, Plan.of(Shape.of(problem), method, stop, Workload.SINGLE));
    }

    /** Runs on the calling thread until the rule or the observer ends it. {@code x0} is projected onto the bounds. */
    public static Solution solve(
            Problem problem, MethodSettings method, double[] x0, StopRule stop, Observer observer) {
        return solve(problem, method, x0, null, stop, observer);
    }

    /**
     * Likewise, with a start for the duals of linear constraints.
     *
     * <p>A problem with constraints takes {@link MethodSettings.InteriorPoint}, {@link MethodSettings.EgAa} or {@link
     * MethodSettings.Admm}. The first and last also take a quadratic or least squares without any. ADMM goes on from the
     * start; the interior-point method returns it if it is optimal, and otherwise chooses its own. A Q that is plainly
     * indefinite ends the solve at once as {@link Termination#STALLED}, with a message that says so. An absolute {@link
     * StopRule#gradientNorm} bounds the primal residual, the dual residual and the duality gap.
     *
     * @param duals one for each row, as an earlier solution gave them; null to start from 0
     * @throws FactorTooLargeException if {@link Observer#allowsFactor} refuses
     */
    public static Solution solve(
            Problem problem,
            MethodSettings method,
            double[] x0,
            double @Nullable [] duals,
            StopRule stop,
            Observer observer) {
        try (PlannedSession session = session(problem, method, stop)) {
            return session.startAt(x0, duals).solve(observer);
        }
    }

    /** Solves synthetic problems for a second or two, so that the first real ones meet compiled code. */
    public static void warmUp() {
        WarmUp.run();
    }
}
