package dev.egaa.solver;

import dev.egaa.linalg.Vectors;
import dev.egaa.method.BaseStep;
import dev.egaa.method.Evaluator;
import dev.egaa.method.Method;
import dev.egaa.method.MethodSettings;
import dev.egaa.problem.Point;
import dev.egaa.problem.Problem;
import org.jspecify.annotations.Nullable;

/** Applies a stop rule's test, in two parts: a small gradient, and then the method's own second opinion. */
final class Convergence {
    private final Problem problem;
    private final StopRule stop;
    private final Evaluator evaluator;
    private final double[] scratch;

    /** Null if the test is absolute, or off. */
    private final @Nullable Optimality optimality;

    Convergence(Problem problem, StopRule stop, Evaluator evaluator, Point start) {
        this.problem = problem;
        this.stop = stop;
        this.evaluator = evaluator;
        this.scratch = new double[stop.isAbsolute() ? problem.dimension() : 0];
        this.optimality =
                stop.isAbsolute() || stop.tolerance() == 0 ? null : new Optimality(problem, stop.tolerance(), start);
    }

    /** Whether the method's point has a small gradient. One that comes from a recurrence is not taken on trust. */
    boolean isSmall(Method method) {
        if (!passes(method.point())) {
            return false;
        }
        method.refresh();
        return passes(method.point());
    }

    private boolean passes(Point point) {
        return optimality != null
                ? optimality.holds(point)
                : stop.isAbsolute() && problem.gradientNorm(point, scratch) <= stop.gradientNorm();
    }

    /**
     * A small gradient can hide a long way down in an ill-conditioned problem, so an estimate of f − f* must be small too.
     *
     * @param underWay whether the method is between steps. It then goes some way past the limit, so that a warm start
     *     from its answer, which measures the Hessian afresh, still passes
     */
    boolean isConfirmed(Method method, boolean underWay) {
        if (optimality == null) {
            return true;
        }
        double gap = method.gap();
        if (Double.isNaN(gap)) {
            return optimality.looksSettled(method.point());
        }
        return gap <= optimality.gapLimit(underWay) && !(underWay && method.canPolish(stop.tolerance()));
    }

    /** Whether a point that passed did so only within a rounding error that shows in the objective's fifth digit. */
    boolean isBlurred(Point point) {
        return optimality != null && optimality.doubt(point) > 1e-4;
    }

    /** Whether a point from which no step helps is a minimum. */
    boolean holdsAtStall(Method method) {
        return isSmall(method) && (optimality == null || !(method.gap() > optimality.gapLimit(false)));
    }

    /**
     * For a point that passed: the exact one that it all but is, if that passes too; else null. That is the point with
     * its variables on the bounds and zeros that they touch, or the origin if the problem has no size of its own.
     */
    @Nullable
    Point madeExact(Method method) {
        if (optimality == null || !(method.settings() instanceof MethodSettings.EgAa)) {
            return null;
        }
        return ifItPasses(optimality.rounded(method.point(), method.baseStep() == BaseStep.SPLITTING));
    }

    /** See {@link Optimality#snapped}; null unless the result passes. The default method has no need of it. */
    @Nullable
    Point snapped(MethodSettings settings, Point point) {
        return optimality == null || settings instanceof MethodSettings.EgAa
                ? null
                : ifItPasses(optimality.snapped(point));
    }

    private @Nullable Point ifItPasses(double @Nullable [] x) {
        if (x == null) {
            return null;
        }
        Point exact = new Point(x.length);
        Vectors.copy(x, exact.x());
        evaluator.evaluate(exact);
        return passes(exact) ? exact : null;
    }
}
