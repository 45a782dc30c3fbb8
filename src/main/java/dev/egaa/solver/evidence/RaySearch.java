package dev.egaa.solver.evidence;

import dev.egaa.linalg.kernel.Vectors;
import dev.egaa.problem.Problem;
import dev.egaa.problem.function.Point;
import dev.egaa.problem.inspection.DiagonalDominance;
import dev.egaa.problem.inspection.Finding;
import dev.egaa.problem.inspection.Inspector;
import org.jspecify.annotations.Nullable;

/** Looks for a slope with no end along the way that the iterates travel, and for whatever else is not a minimum. */
public final class RaySearch {
    /** A quadratic that is expected to be proved strongly convex is usually solved in fewer steps than this. */
    private static final int USUAL_STEPS = 128;

    private final Inspector inspector;
    private final int firstCheck;

    /** The iterate at the last check, from which the direction of travel is taken. */
    private final double[] lastChecked;

    private double lastValue;

    public RaySearch(Problem problem, Point start) {
        this.inspector = problem.inspector();
        this.firstCheck = DiagonalDominance.favoursSteps(problem) ? USUAL_STEPS : 0;
        this.lastChecked = start.x().clone();
        this.lastValue = start.value();
    }

    /** The quick test, which it makes at iterations 0, 1, 2, 4, 8 and so on, and whenever the objective plunges. */
    public @Nullable Finding check(Point point, int iteration) {
        boolean plunged = lastValue < 0 && point.value() < 1e3 * lastValue;
        if ((Integer.bitCount(iteration) > 1 || iteration < firstCheck) && !plunged) {
            return null;
        }
        Finding found = followTravel(point);
        Vectors.copy(point.x(), lastChecked);
        lastValue = point.value();
        return found;
    }

    /** The thorough test. See {@link Inspector#examine}. */
    public @Nullable Finding examine(Point point, boolean knownMinimum) {
        Finding found = knownMinimum ? null : followTravel(point);
        return found != null ? found : inspector.examine(point, knownMinimum).orElse(null);
    }

    private @Nullable Finding followTravel(Point point) {
        if (inspector == Inspector.NONE) {
            return null;
        }
        double[] travel = new double[lastChecked.length];
        Vectors.subtract(point.x(), lastChecked, travel);
        return inspector.follow(point, travel).orElse(null);
    }
}
