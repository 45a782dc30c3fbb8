package dev.egaa.solver;

import java.util.ArrayList;
import java.util.List;

/**
 * Estimates f − f* without second derivatives, from how much the objective has gone on falling since the gradient was
 * already small. A ratio (f − f*) / ‖∇f‖² that was seen once may well hold again.
 */
final class Flatness {
    /** A fall below this fraction of the objective may be rounding error. */
    private static final double ROUNDING = 1e-13;

    private final List<Mark> marks = new ArrayList<>();

    /** An iterate whose slope was less than half that of the mark before. */
    private record Mark(double value, double slope) {}

    void note(double value, double slope) {
        if (slope > 0 && (marks.isEmpty() || slope < marks.get(marks.size() - 1).slope() / 2)) {
            marks.add(new Mark(value, slope));
        }
    }

    double gap(double value, double slope) {
        double gap = 0;
        for (Mark mark : marks) {
            double fall = mark.value() - value - ROUNDING * Math.abs(value);
            gap = Math.max(gap, fall * Math.pow(Math.min(1, slope / mark.slope()), 2));
        }
        return gap;
    }
}
