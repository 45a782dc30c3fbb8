package dev.egaa.service.spec;

import dev.egaa.data.design.Axis;
import dev.egaa.data.design.TableStore;
import dev.egaa.data.format.Text;
import dev.egaa.linalg.Matrix;
import dev.egaa.service.web.ApiException;
import dev.egaa.solver.Session;
import dev.egaa.solver.plan.Footprint;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** A request's scenarios, checked against their problem but not loaded. */
public final class ResolvedScenarios {
    /** Each field that is given, and what its columns stand for. */
    private record Given(ScenarioField field, Axis entries) {}

    /** The bounds, or the limits of the constraints. A side that is null stays the problem's own. */
    private record Sides(
            String prefix,
            @Nullable ScenarioField lower,
            @Nullable ScenarioField upper,
            Limits own) {}

    private final TableStore tables;
    private final List<Given> given = new ArrayList<>();
    private final @Nullable ScenarioField linear;
    private final @Nullable Sides bounds;
    private final @Nullable Sides limits;
    private final int count;
    private final Footprint data;
    private @Nullable List<String> names;

    /** Takes the memory of the problem's other data, beside which these must fit. */
    ResolvedScenarios(
            TableStore tables,
            ScenariosSpec spec,
            Limits variables,
            @Nullable Limits constraints,
            Footprint beside,
            Consumer<String> warnings) {
        this.tables = tables;
        ScenariosSpec.RowLimits ofRows = spec.constraints();
        linear = open("linear", spec.linear(), variables);
        bounds = sides("", spec.lower(), spec.upper(), variables);
        limits = ofRows == null || constraints == null
                ? null
                : sides("constraints.", ofRows.lower(), ofRows.upper(), constraints);
        ScenarioField first = given.get(0).field();
        count = first.rows;
        given.forEach(each -> each.field().requireShape(first, each.entries()));
        data = given.stream().map(each -> each.field().footprint()).reduce(new Footprint(0, 0), Footprint::plus);
        Footprint all = beside.plus(data);
        tables.admit("scenarios", all.heapBytes(), all.nativeBytes());
        var scenarios = new Axis(count, "scenario", warnings);
        for (Given each : given) {
            List<String> labels = each.field().align(scenarios, each.entries());
            names = names == null ? labels : names;
        }
    }

    private @Nullable ScenarioField open(String name, ScenariosSpec.@Nullable Rows rows, Limits own) {
        if (rows == null) {
            return null;
        }
        var field = new ScenarioField(tables, "scenarios." + name, rows);
        given.add(new Given(field, own.axis()));
        return field;
    }

    private @Nullable Sides sides(
            String prefix, ScenariosSpec.@Nullable Rows lower, ScenariosSpec.@Nullable Rows upper, Limits own) {
        return lower == null && upper == null
                ? null
                : new Sides(prefix, open(prefix + "lower", lower, own), open(prefix + "upper", upper, own), own);
    }

    public int count() {
        return count;
    }

    /** The labels of a data set's rows; null if there are none. */
    public @Nullable List<String> names() {
        return names;
    }

    /** The memory of loading them. */
    public Footprint data() {
        return data;
    }

    /** What to call a scenario in a message. */
    public static String describe(int index, @Nullable List<String> names) {
        return names == null
                ? "the scenario at index " + index + " (from 0)"
                : "the scenario " + Text.quote(names.get(index));
    }

    /** Refuses the first scenario with a missing cost, a number that is too large, or crossed limits. */
    void checkEntries() {
        try (Loaded loaded = load()) {
            for (int k = 0; k < count; k++) {
                loaded.read(k);
            }
        }
    }

    /** The caller closes it. */
    public Loaded load() {
        var held = new Resources();
        try {
            return new Loaded(held);
        } catch (RuntimeException | Error e) {
            held.close();
            throw e;
        }
    }

    /** The scenarios in memory. For one thread at a time. */
    public final class Loaded implements AutoCloseable {
        private final Resources held;
        private final @Nullable Row costs;
        private final @Nullable Range ofVariables;
        private final @Nullable Range ofRows;

        private Loaded(Resources held) {
            this.held = held;
            costs = linear == null ? null : new Row(linear, Double.NaN, held);
            ofVariables = bounds == null ? null : new Range(bounds, held);
            ofRows = limits == null ? null : new Range(limits, held);
        }

        private void read(int scenario) {
            if (costs != null) {
                costs.read(scenario);
            }
            if (ofVariables != null) {
                ofVariables.read(scenario);
            }
            if (ofRows != null) {
                ofRows.read(scenario);
            }
        }

        /** Makes the session's problem that of one scenario. */
        public Session set(int scenario, Session session) {
            read(scenario);
            if (costs != null) {
                session.setLinear(costs.values);
            }
            if (ofVariables != null) {
                session.setBounds(ofVariables.lower, ofVariables.upper);
            }
            return ofRows == null ? session : session.setLimits(ofRows.lower, ofRows.upper);
        }

        @Override
        public void close() {
            held.close();
        }
    }

    /** One field's values in the scenario that was read last. */
    private final class Row {
        private final ScenarioField field;
        private final Matrix matrix;
        private final double[] values;

        /** What stands for no limit; NaN for costs. */
        private final double none;

        Row(ScenarioField field, double none, Resources held) {
            this.field = field;
            this.matrix = field.load(held);
            this.values = new double[field.columns];
            this.none = none;
        }

        void read(int scenario) {
            matrix.row(scenario, values);
            for (int j = 0; j < values.length; j++) {
                if (!Checks.isModerate(values[j])) {
                    // As in the problem's own limits, null and a number such as 1e308 mean that there is none.
                    if (Double.isNaN(none) || values[j] * none < 0) {
                        throw Double.isNaN(values[j])
                                ? refusal(scenario, j, "null, but must be a number", "Send a number there.")
                                : refusal(
                                        scenario,
                                        j,
                                        ApiException.shorten(values[j]) + ", beyond the largest size of 1e100",
                                        "Choose larger units.");
                    }
                    values[j] = none;
                }
            }
        }

        ApiException refusal(int scenario, int j, String fault, String remedy) {
            return ApiException.invalid(
                    field.name + "[" + scenario + "][" + j + "]",
                    Double.isFinite(values[j]) ? values[j] : null,
                    "of " + describe(scenario, names) + " is " + fault,
                    remedy);
        }
    }

    /** Both sides' values in the scenario that was read last. */
    private final class Range {
        private final String prefix;
        private final @Nullable Row from;
        private final @Nullable Row to;
        private final double[] lower;
        private final double[] upper;

        Range(Sides sides, Resources held) {
            prefix = sides.prefix();
            from = sides.lower() == null ? null : new Row(sides.lower(), Double.NEGATIVE_INFINITY, held);
            to = sides.upper() == null ? null : new Row(sides.upper(), Double.POSITIVE_INFINITY, held);
            lower = from == null ? sides.own().lower() : from.values;
            upper = to == null ? sides.own().upper() : to.values;
        }

        void read(int scenario) {
            if (from != null) {
                from.read(scenario);
            }
            if (to != null) {
                to.read(scenario);
            }
            for (int j = 0; j < lower.length; j++) {
                if (lower[j] > upper[j]) {
                    throw crossed(scenario, j);
                }
            }
        }

        private ApiException crossed(int scenario, int j) {
            String low = ApiException.shorten(lower[j]);
            String high = ApiException.shorten(upper[j]);
            String fault = from != null
                    ? low + ", above " + (to == null ? "problem." : "scenarios.") + prefix + "upper, which is " + high
                    : high + ", below problem." + prefix + "lower, which is " + low;
            return Objects.requireNonNull(from != null ? from : to)
                    .refusal(scenario, j, fault + " there", "Keep each lower limit at or below its upper limit.");
        }
    }
}
