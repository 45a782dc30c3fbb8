package dev.egaa.solver.run;

import dev.egaa.method.MethodSettings;
import dev.egaa.problem.LinearConstraints;
import dev.egaa.problem.Problem;
import dev.egaa.problem.inspection.Definiteness;
import dev.egaa.solver.StopRule;
import dev.egaa.solver.evidence.KktConditions;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/** What the endings of a problem with linear constraints mean, and what the user can do about them. */
final class ConstrainedMessages {
    static final String INDEFINITE = "The matrix is not positive semidefinite, by more than rounding its entries could"
            + " explain, and linear constraints need a convex objective. Check the matrix, or add enough to its diagonal.";
    private static final String NEARLY_CONVEX =
            "The matrix is slightly indefinite, as rounding its entries could make it. It was"
                    + " taken for positive semidefinite, so a slightly lower point may exist.";
    static final String UNCONFINED =
            "x meets the conditions for a minimum, but the matrix is slightly indefinite, and the"
                    + " limits could not be shown to keep the objective from falling for ever. Bound the variables on both sides, or"
                    + " add a little to the matrix's diagonal.";
    private static final String UNKNOWN_CONVEXITY =
            "The matrix is too large to be shown positive semidefinite. No direction"
                    + " was found in which it curves down.";

    static final String NO_VERTEX =
            " It may not be a vertex, since none was reached within the time, memory and precision.";
    private static final String MAY_BE_REDUCIBLE =
            " It was not shown that each of these rows is needed, so \"conflict\" is left out.";

    private static final String USE_INTERIOR_POINT =
            " The interior-point method usually needs only a few dozen iterations.";
    private static final int MOST_NAMED = 8;

    private ConstrainedMessages() {}

    static List<String> warnings(Definiteness definiteness) {
        return definiteness == Definiteness.SEMIDEFINITE
                ? List.of()
                : List.of(definiteness == Definiteness.UNKNOWN ? UNKNOWN_CONVEXITY : NEARLY_CONVEX);
    }

    static String converged(StopRule stop) {
        return stop.isAbsolute()
                ? "The residuals and the duality gap are at most " + Messages.number(stop.gradientNorm())
                        + ", as asked."
                : "x is feasible and optimal to the relative tolerance " + Messages.number(stop.tolerance()) + ".";
    }

    static String maxIterations(StopRule stop, MethodSettings method) {
        return Messages.maxIterations(stop, advice(method));
    }

    static String stalled(StopRule stop, MethodSettings method, String doubt) {
        return stop.testsConvergence()
                ? "The method has stalled: its steps no longer make progress. " + doubt + " Loosen \"stop."
                        + (stop.isAbsolute() ? "gradientNorm" : "tolerance") + "\"." + advice(method)
                : "The steps no longer make progress in double precision. The convergence test is off; set"
                        + " \"stop.tolerance\" above 0 to learn whether x is optimal.";
    }

    private static String advice(MethodSettings method) {
        return method instanceof MethodSettings.InteriorPoint ? "" : USE_INTERIOR_POINT;
    }

    /** Why a point is not shown to be a minimum. */
    static String doubt(Problem problem, ConstrainedAnswer point) {
        LinearConstraints constraints = problem.constraints();
        KktConditions.Flaw flaw = point.conditions().flaw();
        int culprit = point.conditions().culprit();
        int row = culprit - point.conditions().residual().length;
        if (flaw == KktConditions.Flaw.FEASIBILITY && constraints != null && row >= 0 && row < constraints.rows()) {
            return "x still violates " + constraints.describe(row)
                    + ", though the constraints could not be shown to conflict.";
        }
        if (flaw == KktConditions.Flaw.STATIONARITY && culprit < problem.dimension()) {
            return "The duals do not balance the slope of " + problem.describe(culprit) + ".";
        }
        return flaw == KktConditions.Flaw.GAP
                ? "The objective may still be " + Messages.number(point.gap()) + " from the minimum."
                : "It is not settled which limits hold at the minimum.";
    }

    static String flatToRounding(Problem problem, double[] ray) {
        return "The objective falls along a direction that moves " + list(ray, problem::describe)
                + ", and the matrix curves along it by no more than rounding. So there is no minimum, or it is too far"
                + " away to be found. Add a bound or a constraint that stops the fall, or add to the matrix's diagonal.";
    }

    static String infeasible(LinearConstraints constraints, ConflictFilter.Conflict conflict) {
        double[] certificate = conflict.certificate();
        long rows = Arrays.stream(certificate).filter(weight -> weight != 0).count();
        return "No x within its bounds satisfies " + list(certificate, constraints::describe)
                + (rows > 1 ? " together" : "") + ". \"certificate\" weighs the rows so that they add up to a"
                + " contradiction. Loosen " + (rows > 1 ? "one of them" : "it") + ", or the bounds."
                + (conflict.rows() == null ? MAY_BE_REDUCIBLE : "");
    }

    static String unbounded(Problem problem, double[] ray) {
        return "The objective falls for ever from x along the ray in \"certificate\", which moves "
                + list(ray, problem::describe) + ". Add a bound or a constraint that stops it.";
    }

    /** Names the entries that are not 0, or the largest few of them. */
    private static String list(double[] vector, IntFunction<String> name) {
        List<Integer> entries = IntStream.range(0, vector.length)
                .filter(k -> vector[k] != 0)
                .boxed()
                .sorted(Comparator.comparingDouble(k -> -Math.abs(vector[k])))
                .toList();
        List<String> names = new ArrayList<>(
                entries.stream().limit(MOST_NAMED).sorted().map(name::apply).toList());
        if (entries.size() > MOST_NAMED) {
            names.add((entries.size() - MOST_NAMED) + " more");
        }
        String last = names.remove(names.size() - 1);
        return names.isEmpty() ? last : String.join(", ", names) + " and " + last;
    }
}
