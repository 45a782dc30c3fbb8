package dev.egaa.method;

import dev.egaa.problem.Kinks;
import dev.egaa.problem.Point;

/**
 * How the objective changed between two points. Near a minimum the difference of two values is rounding error, but the
 * gradients still hold it.
 *
 * @param actual the change, L1 penalty included
 * @param predicted the change if the smooth part were linear
 * @param curvature sᵀΔg for the step s
 */
record Change(double actual, double predicted, double curvature) {
    /** A change below this fraction of the value is taken from the gradients, by the trapezoid rule. */
    private static final double SMALL = 1e-7;

    /** For a quadratic the trapezoid rule is exact, and is always used. */
    static Change between(Point from, Point to, Kinks kinks, boolean quadratic) {
        double predicted = predicted(from, to.x(), kinks);
        double curvature = curvature(from, to);
        double difference = to.value() - from.value();
        boolean small = Math.max(Math.abs(difference), Math.abs(predicted)) <= SMALL * Math.abs(from.value());
        boolean trapezoid = Double.isFinite(difference) && (quadratic || small);
        return new Change(trapezoid ? predicted + curvature / 2 : difference, predicted, curvature);
    }

    static double curvature(Point from, Point to) {
        double sum = 0;
        for (int j = 0; j < from.x().length; j++) {
            sum += (to.x()[j] - from.x()[j]) * (to.gradient()[j] - from.gradient()[j]);
        }
        return sum;
    }

    static double predicted(Point from, double[] to, Kinks kinks) {
        double sum = 0;
        for (int j = 0; j < to.length; j++) {
            sum += (to[j] - from.x()[j]) * from.gradient()[j];
        }
        return sum + kinks.change(from.x(), to);
    }
}
