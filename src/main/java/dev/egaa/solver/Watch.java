package dev.egaa.solver;

import dev.egaa.linalg.Vectors;
import dev.egaa.method.Evaluator;
import dev.egaa.problem.Finding;
import dev.egaa.problem.Inspector;
import dev.egaa.problem.Point;
import dev.egaa.problem.Problem;
import java.util.Arrays;
import java.util.Optional;

/** Keeps the best iterate, and notices a run that is stuck, blowing up, or following a slope with no end. */
final class Watch {
    /** Anderson's methods come back from excursions of many orders of magnitude, but not from this. */
    private static final double BLOW_UP = 1e60;

    private static final int MOST_IDLE_STEPS = 50;

    private final Problem problem;
    private final Inspector inspector;
    private final double ceiling;
    private final double[] bestX;
    private double bestValue;

    /** The iterate at the last glance, from which the direction of travel is taken. */
    private final double[] landmark;

    private double landmarkValue;
    private double lastValue;
    private double lastFingerprint = Double.NaN;
    private int idleSteps;

    Watch(Problem problem, Point start) {
        this.problem = problem;
        this.inspector = problem.function().inspector(problem);
        this.bestX = start.x().clone();
        this.bestValue = start.value();
        this.landmark = start.x().clone();
        this.landmarkValue = start.value();
        this.lastValue = start.value();
        this.ceiling = BLOW_UP * (1 + Math.abs(start.value()) + Vectors.dot(start.gradient(), start.gradient()));
    }

    void note(Point point) {
        if (point.value() <= bestValue) {
            bestValue = point.value();
            Vectors.copy(point.x(), bestX);
        }
        double fingerprint = point.value() == lastValue ? Arrays.hashCode(point.x()) : Double.NaN;
        idleSteps = fingerprint == lastFingerprint ? idleSteps + 1 : 0;
        lastFingerprint = fingerprint;
        lastValue = point.value();
    }

    /** Whether x has not changed in its last bit for many steps. */
    boolean isStuck() {
        return idleSteps >= MOST_IDLE_STEPS;
    }

    boolean hasDiverged(Point point) {
        return point.value() > ceiling || !point.isFinite();
    }

    /** The iterate with the lowest objective, evaluated afresh. */
    Point best(Evaluator evaluator) {
        Point best = new Point(bestX.length);
        Vectors.copy(bestX, best.x());
        evaluator.evaluate(best);
        return best;
    }

    /** Looks for an endless descent at iterations 0, 1, 2, 4, 8 and so on, and whenever the objective plunges. */
    Optional<Finding.Unbounded> glance(Point point, int iteration) {
        boolean plunged = landmarkValue < 0 && point.value() < 1e3 * landmarkValue;
        if (Integer.bitCount(iteration) > 1 && !plunged) {
            return Optional.empty();
        }
        Optional<Finding.Unbounded> found = followTravel(point);
        Vectors.copy(point.x(), landmark);
        landmarkValue = point.value();
        return found;
    }

    /** The thorough test, for the end of a run. */
    Optional<Finding> examine(Point point, boolean knownConvex) {
        return followTravel(point).map(Finding.class::cast).or(() -> inspector.examine(point, knownConvex));
    }

    private Optional<Finding.Unbounded> followTravel(Point point) {
        if (inspector == Inspector.NONE) {
            return Optional.empty();
        }
        double[] travel = new double[problem.dimension()];
        Vectors.subtract(point.x(), landmark, travel);
        return inspector.follow(point, travel);
    }
}
