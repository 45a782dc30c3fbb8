package dev.egaa.service.spec;

import dev.egaa.data.design.Axis;
import dev.egaa.data.design.Designs;
import dev.egaa.data.design.Encoding;
import dev.egaa.data.design.Labelling;
import dev.egaa.data.design.TableStore;
import dev.egaa.data.format.Text;
import dev.egaa.linalg.kernel.Vectors;
import dev.egaa.service.web.ApiException;
import dev.egaa.solver.plan.Footprint;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Spells out and checks a problem's linear term, penalties, bounds and constraints, once its number of variables is known. */
final class VariableSettingsReader {
    private final TableStore tables;
    private final @Nullable ConstraintsReader constraints;
    private final ProblemSpec spec;
    private final Encoding encoding;

    /** The variables in one row of coefficients. Only a multinomial model has more rows than one. */
    private final int columns;

    private final int variables;

    private final Axis axis;
    private final Consumer<String> warnings;

    VariableSettingsReader(
            TableStore tables, ProblemSpec spec, Encoding encoding, int columns, Consumer<String> warnings) {
        this.tables = tables;
        this.constraints = ConstraintsReader.of(tables, spec);
        // Variables that have no names of their own are labelled by the header of the constraints.
        Labelling labels = encoding.labelling();
        List<String> header = labels == null && constraints != null ? constraints.header() : null;
        this.axis = new Axis(columns, "variable", warnings)
                .labelled(header != null && header.size() == columns ? Labelling.ofNames(header) : labels);
        this.warnings = warnings;
        this.spec = spec;
        this.encoding = encoding;
        this.columns = columns;
        this.variables = columns * encoding.scores();
    }

    /** Takes the memory of the problem's other data, beside which the constraints must fit. */
    VariableSettings read(Footprint beside) {
        double[] linear = numbers("problem.linear", spec.linear(), 0);
        double l1 = Checks.moderate("problem.l1", Checks.nonNegative("problem.l1", spec.l1(), 0));
        double l2 = Checks.moderate("problem.l2", Checks.nonNegative("problem.l2", spec.l2(), 0));
        double[] factors = numbers("problem.penaltyFactors", spec.penaltyFactors(), 1);
        for (int j = 0; j < variables; j++) {
            if (factors[j] < 0) {
                throw Checks.outside(
                        place("problem.penaltyFactors", spec.penaltyFactors(), j), factors[j], "0 or more", 1);
            }
        }
        double[] lower = bounds("problem.lower", spec.lower(), Double.NEGATIVE_INFINITY);
        double[] upper = bounds("problem.upper", spec.upper(), Double.POSITIVE_INFINITY);
        if (lower != null && upper != null) {
            requireOrder(lower, upper);
        }
        if (spec.type() == ProblemType.NNLS) {
            if (lower != null) {
                warnOfNegativeBounds(lower);
            }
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
        return new VariableSettings(
                linear,
                l1,
                l2,
                factors,
                lower,
                upper,
                constraints == null
                        ? ResolvedConstraints.NONE
                        : constraints.read(encoding, variables, beside, warnings));
    }

    /** Checks a request's scenarios, if it has any, against what {@link #read} returned. */
    @Nullable
    ResolvedScenarios scenarios(@Nullable ScenariosSpec scenarios, VariableSettings own, Footprint beside) {
        if (scenarios == null) {
            return null;
        }
        var bounds = new Limits(
                axis,
                Objects.requireNonNullElseGet(own.lower(), () -> Vectors.filled(variables, Double.NEGATIVE_INFINITY)),
                Objects.requireNonNullElseGet(own.upper(), () -> Vectors.filled(variables, Double.POSITIVE_INFINITY)));
        ResolvedConstraints rows = own.constraints();
        return new ResolvedScenarios(tables, scenarios, bounds, rows.limits(), beside.plus(rows.data()), warnings);
    }

    private void warnOfNegativeBounds(double[] lower) {
        long negative = Arrays.stream(lower)
                .filter(bound -> bound < 0 && Double.isFinite(bound))
                .count();
        if (negative > 0) {
            warnings.accept("problem.lower is below 0 for " + Text.count(negative, "variable")
                    + ", but nnls keeps x at 0 or more. To allow negative values, use the type least-squares.");
        }
    }

    private double[] numbers(String field, @Nullable VectorSpec vector, double usual) {
        double[] values = expand(field, vector == null ? new VectorSpec.Same(usual) : vector, usual);
        for (int j = 0; j < variables; j++) {
            if (Double.isNaN(values[j])) {
                throw ApiException.invalid(
                        place(field, vector, j), "null", "must be a number, but is null", "Send a number there.");
            }
            if (!Checks.isModerate(values[j])) {
                throw Checks.tooLarge(place(field, vector, j), values[j]);
            }
        }
        return values;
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
        double[] bounds = expand(field, vector, none);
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

    /**
     * Returns a new array, in which every label has the same row unless an array gives them all.
     *
     * @param usual for a variable that an object does not name; infinite for bounds
     */
    private double[] expand(String field, VectorSpec vector, double usual) {
        double[] given;
        if (vector instanceof VectorSpec.Same same) {
            given = new double[] {same.value()};
        } else if (vector instanceof VectorSpec.ByName named) {
            given = encoding.byName(field, named.values(), usual);
        } else if (vector instanceof VectorSpec.Each each) {
            given = each.values();
            if (given.length != columns && given.length != variables) {
                throw Checks.wrongLength(field, given.length, columns, "variable, or one plain number for all");
            }
        } else {
            given = new Designs(tables)
                    .vector(field, ((DatasetReference) vector).dataset(), axis, Double.isInfinite(usual));
        }
        double[] values = new double[variables];
        Arrays.setAll(values, j -> given[j % given.length]);
        return values;
    }

    private String place(String field, @Nullable VectorSpec vector, int j) {
        if (vector instanceof VectorSpec.ByName) {
            return field + "."
                    + ApiException.shorten(encoding.coefficientNames().get(j % columns));
        }
        return vector instanceof VectorSpec.Same ? field : field + "[" + j + "]";
    }
}
