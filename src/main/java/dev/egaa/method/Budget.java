package dev.egaa.method;

import dev.egaa.problem.Factorable;
import dev.egaa.problem.Point;
import dev.egaa.problem.Problem;

/**
 * Decides when to stop taking gradient steps and pay for a Hessian. Nobody knows in advance how many cheap steps a
 * problem needs, so they are taken until they have cost a fair part of the Hessian: easy problems never pay for it, and
 * hard ones pay little extra. Costs come from sizes, never from a clock, so that a job is repeatable.
 */
final class Budget {
    private static final double SHARE = Double.parseDouble(System.getProperty("share", "0.4"));

    /** A cost, of about 30 ms, that is always worth paying for a certain answer. */
    private static final double SMALL = 3e7;

    /** Gradient steps must not use up the usual limit on iterations. */
    private static final int MOST_STEPS = 2000;

    private final Problem problem;
    private final Factorable function;
    private final double stepCost;

    Budget(Problem problem, Factorable function) {
        this.problem = problem;
        this.function = function;
        this.stepCost = function.matrix().sweepCost() + 25.0 * problem.dimension() + 1500;
    }

    Factorable function() {
        return function;
    }

    double stepCost() {
        return stepCost;
    }

    /** Whether it is time, after so many gradient steps. */
    boolean isDue(Point at, int steps) {
        double cost = cost(at);
        if (problem.isSmooth() && cost <= (function.hasConstantHessian() ? SMALL : 10 * stepCost)) {
            return true;
        }
        return Double.isFinite(cost) && (steps >= MOST_STEPS || (steps + 1) * stepCost >= SHARE * cost);
    }

    /** Whether a Hessian is worth forming just to confirm a point that so many gradient steps have reached. */
    boolean canConfirm(Point at, int steps) {
        return cost(at) <= Math.max(SMALL, steps * stepCost);
    }

    boolean fits(Point at) {
        return Double.isFinite(cost(at));
    }

    private double cost(Point at) {
        return problem.isSmooth() ? function.metricCost() : SplittingStep.costFrom(at, function, problem.kinks());
    }
}
