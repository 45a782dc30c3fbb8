package dev.egaa.solver.plan;

import dev.egaa.linalg.factor.Cholesky;
import dev.egaa.linalg.factor.Factorizer;
import dev.egaa.linalg.kernel.MatrixSize;
import dev.egaa.method.MethodSettings;
import dev.egaa.method.Preconditioner;
import dev.egaa.method.guarded.EnergyGuarded;
import dev.egaa.method.guarded.GuardedMarquardt;
import dev.egaa.method.guarded.GuardedNewton;
import dev.egaa.method.iteration.Evaluator;
import dev.egaa.method.iteration.Method;
import dev.egaa.method.screening.ScreenedFit;
import dev.egaa.problem.Formula;
import dev.egaa.problem.function.Point;
import dev.egaa.solver.StopRule;

/** The one place that chooses a problem's {@link Algorithm}. It goes by sizes and settings, and never by a clock. */
public record Plan(Algorithm algorithm, Shape shape, MethodSettings method, StopRule stop, Workload workload) {
    /** Beyond this, one Gram matrix for all targets loses to a solve of each target's own. */
    private static final int MOST_SHARED_VARIABLES = 1000;

    /** The shared route factors its active rows afresh at most steps, so it takes only so many. */
    private static final int MOST_ACTIVE_ROWS = 50;

    /** Likewise for rows × variables². */
    private static final long MOST_ROW_WORK = 1 << 20;

    /** An easy problem takes about so many gradient steps. */
    private static final double EASY_STEPS = 25;

    /** Screening dense least squares takes about so many passes. */
    private static final double SCREENED_PASSES = 7;

    private static final int SHORT_PATH = 10;

    /** The method for a user who has chosen none. */
    public static MethodSettings defaultMethod(Shape shape) {
        return shape.constraints() == null ? MethodSettings.EgAa.DEFAULT : new MethodSettings.InteriorPoint();
    }

    /** Throws {@link IllegalArgumentException} if the method does not take the problem. */
    public static Plan of(Shape shape, MethodSettings method, StopRule stop, Workload workload) {
        return new Plan(choose(shape, method, stop, workload), shape, method, stop, workload);
    }

    public Memory memory() {
        return Memory.of(this);
    }

    /** The plan for one variant by itself, which takes over where shared work proves nothing. */
    public Plan alone() {
        return of(shape, method, stop, Workload.SINGLE);
    }

    /** The plan for a penalty that keeps changing. A session does not know for how long, and supposes a short path. */
    public Plan alongPath() {
        return workload.penalties() > 0 ? this : of(shape, method, stop, Workload.path(SHORT_PATH, 0));
    }

    /** Starts the method of a problem without linear constraints at an evaluated point, which it takes over. */
    public Method start(Evaluator evaluator, Point from) {
        if (algorithm == Algorithm.NEWTON && evaluator.problem().function() instanceof Formula formula) {
            return new GuardedNewton((MethodSettings.EgAa) method, evaluator, formula, from);
        }
        if (algorithm == Algorithm.LEVENBERG_MARQUARDT) {
            return new GuardedMarquardt((MethodSettings.EgAa) method, evaluator, from);
        }
        return method instanceof MethodSettings.EgAa guarded
                ? new EnergyGuarded(
                        guarded,
                        evaluator,
                        from,
                        algorithm != Algorithm.GRADIENT,
                        algorithm.screening(),
                        stop.isRelative() ? stop.tolerance() : 0)
                : Method.baseline(method, evaluator, from);
    }

    private static Algorithm choose(Shape shape, MethodSettings method, StopRule stop, Workload workload) {
        if (sharesGram(shape, method, stop, workload)) {
            return Algorithm.SHARED_GRAM;
        }
        if (method instanceof MethodSettings.InteriorPoint || method instanceof MethodSettings.Admm) {
            if (!shape.isQuadraticProgram()) {
                throw new IllegalArgumentException("interior-point and admm take only a quadratic or least squares");
            }
            return method instanceof MethodSettings.Admm ? Algorithm.ADMM : Algorithm.INTERIOR_POINT;
        }
        if (!(method instanceof MethodSettings.EgAa guarded)) {
            if (shape.constraints() != null) {
                throw new IllegalArgumentException("Only interior-point, eg-aa and admm take linear constraints");
            }
            return Algorithm.BASELINE;
        }
        if (shape.constraints() != null) {
            return Algorithm.ADMM;
        }
        if (guarded.preconditioner() != Preconditioner.AUTO || shape.objective() == Shape.Objective.FUNCTION) {
            return Algorithm.GRADIENT;
        }
        if (shape.objective() == Shape.Objective.CURVE) {
            return Algorithm.LEVENBERG_MARQUARDT;
        }
        if (shape.isLinearModel() && workload.penalties() > 0 && stop.isRelative()) {
            return screening(shape, workload.penalties());
        }
        return shape.isLinearModel() && shape.l1() && hasCostlyHessian(shape) ? screening(shape, 1) : Algorithm.NEWTON;
    }

    /** It has no settings, and whoever chooses some means them to run. */
    private static boolean sharesGram(Shape shape, MethodSettings method, StopRule stop, Workload workload) {
        long rows = shape.constraints() == null ? 0 : shape.constraints().rows();
        return workload.targets() > 0
                && shape.objective() == Shape.Objective.LEAST_SQUARES
                && shape.dimension() <= MOST_SHARED_VARIABLES
                && Math.min(rows, shape.dimension()) <= MOST_ACTIVE_ROWS
                && rows * shape.dimension() * shape.dimension() <= MOST_ROW_WORK
                && method.equals(defaultMethod(shape))
                && stop.isRelative();
    }

    /** Whether the whole Hessian costs enough for screening to matter. */
    private static boolean hasCostlyHessian(Shape shape) {
        long n = shape.dimension();
        double cost = n > Factorizer.MOST_DENSE_VARIABLES
                ? Double.POSITIVE_INFINITY
                : shape.matrix().gramCost(n) + 3 * Cholesky.cost((int) n);
        double pass = shape.matrix().sweepCost() + 25.0 * n;
        boolean denseSquares = shape.objective() == Shape.Objective.LEAST_SQUARES
                && shape.matrix().dense();
        return denseSquares
                ? cost > Math.max(Factorizer.NEGLIGIBLE / 10, SCREENED_PASSES * pass)
                : cost > Math.max(Factorizer.NEGLIGIBLE, EASY_STEPS * pass);
    }

    /** A Gram matrix pays if it costs less than the passes that so many fits would take without it. */
    private static Algorithm screening(Shape shape, int fits) {
        if (shape.objective() != Shape.Objective.LEAST_SQUARES) {
            return Algorithm.SCREENING_ON_COPY;
        }
        MatrixSize matrix = shape.matrix();
        long columns = matrix.columns();
        if (columns < Math.min(matrix.rows(), ScreenedFit.MOST_DENSE_VARIABLES)
                && matrix.gramCost(columns) + fits * 2.0 * columns * columns < (2 + 3.0 * fits) * matrix.sweepCost()) {
            return Algorithm.SCREENING_ON_GRAM;
        }
        return fits == 1 ? Algorithm.SCREENING_IN_PLACE : Algorithm.SCREENING_ON_COPY;
    }
}
