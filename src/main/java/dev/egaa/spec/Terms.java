package dev.egaa.spec;

import dev.egaa.model.Designs;
import dev.egaa.problem.Penalty;
import dev.egaa.web.ApiException;
import dev.egaa.web.Caller;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Spells out and checks a problem's linear term, penalties and bounds, once its number of variables is known. */
record Terms(Designs designs, Caller caller, ProblemSpec spec, int variables) {
    double[] linear() {
        VectorSpec linear = spec.linear();
        if (linear == null) {
            return new double[variables];
        }
        double[] values = expand("problem.linear", linear, false);
        for (int j = 0; j < variables; j++) {
            if (Double.isNaN(values[j])) {
                throw ApiException.invalid(
                        "problem.linear[" + j + "]", "null", "must be a number, but is null", "Send a number there.");
            }
        }
        return Checks.moderate("problem.linear", values);
    }

    Penalty penalty() {
        double l1 = Checks.moderate("problem.l1", Checks.nonNegative("problem.l1", spec.l1(), 0));
        double l2 = Checks.moderate("problem.l2", Checks.nonNegative("problem.l2", spec.l2(), 0));
        double[] lower = bounds("problem.lower", spec.lower(), Double.NEGATIVE_INFINITY);
        double[] upper = bounds("problem.upper", spec.upper(), Double.POSITIVE_INFINITY);
        if (lower != null && upper != null) {
            requireOrder(lower, upper);
        }
        if (spec.type() == ProblemType.NNLS) {
            lower = lower == null
                    ? new double[variables]
                    : Arrays.stream(lower).map(bound -> Math.max(0, bound)).toArray();
            for (int j = 0; upper != null && j < variables; j++) {
                if (upper[j] < 0) {
                    throw ApiException.invalid(
                            place("problem.upper", spec.upper(), j),
                            upper[j],
                            "is " + ApiException.shorten(upper[j]) + ", but nnls keeps x at 0 or more",
                            "Raise the bound, or use the type least-squares.");
                }
            }
        }
        return new Penalty(l1, l2, lower, upper);
    }

    private void requireOrder(double[] lower, double[] upper) {
        for (int j = 0; j < variables; j++) {
            if (lower[j] > upper[j]) {
                throw ApiException.invalid(
                        place("problem.lower", spec.lower(), j),
                        lower[j],
                        "is " + ApiException.shorten(lower[j]) + ", above " + place("problem.upper", spec.upper(), j)
                                + ", which is " + ApiException.shorten(upper[j]),
                        "Keep each lower bound at or below its upper bound.");
            }
        }
    }

    private double @Nullable [] bounds(String field, @Nullable VectorSpec vector, double none) {
        if (vector == null) {
            return null;
        }
        double[] bounds = expand(field, vector, true);
        for (int j = 0; j < variables; j++) {
            // A number such as 1e308 is a common way to say that there is no bound.
            if (!Checks.isModerate(bounds[j])) {
                if (bounds[j] * none < 0) {
                    throw Checks.tooLarge(place(field, vector, j), bounds[j]);
                }
                bounds[j] = none;
            }
        }
        return bounds;
    }

    /** Returns a new array. */
    private double[] expand(String field, VectorSpec vector, boolean bounds) {
        if (vector instanceof VectorSpec.Same same) {
            double[] values = new double[variables];
            Arrays.fill(values, same.value());
            return values;
        }
        if (vector instanceof VectorSpec.Each each) {
            if (each.values().length != variables) {
                throw Checks.wrongLength(
                        field, each.values().length, variables, "variable, or one plain number for all");
            }
            return each.values().clone();
        }
        return designs.vector(caller, field, ((DatasetReference) vector).dataset(), variables, bounds)
                .clone();
    }

    private static String place(String field, @Nullable VectorSpec vector, int j) {
        return vector instanceof VectorSpec.Same ? field : field + "[" + j + "]";
    }
}
