package dev.egaa.service.spec;

import dev.egaa.data.design.Axis;
import dev.egaa.data.design.Encoding;
import dev.egaa.data.design.Labelling;
import dev.egaa.data.design.Model;
import dev.egaa.data.design.Preparation;
import dev.egaa.data.design.TableStore;
import dev.egaa.linalg.kernel.MatrixSize;
import dev.egaa.service.web.ApiException;
import dev.egaa.solver.StopRule;
import dev.egaa.solver.plan.Footprint;
import dev.egaa.solver.plan.Shape;
import dev.egaa.solver.plan.Workload;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/**
 * What a request's problem becomes. A subclass's constructor makes every check and keeps what it finds, and {@link #load}
 * builds from that alone, so the two cannot disagree. It holds no matrix, and needs no closing. Not thread-safe.
 */
public abstract sealed class ResolvedProblem
        permits ResolvedExpression,
                ResolvedLinear,
                ResolvedMps,
                ResolvedQuadratic,
                ResolvedRegression,
                ResolvedRosenbrock {
    final TableStore tables;
    final List<String> warnings = new ArrayList<>();
    private Instance instance;

    /** Set by the constructor of a type that takes them. */
    @Nullable
    ResolvedScenarios scenarios;

    ResolvedProblem(TableStore tables, Instance instance) {
        this.tables = tables;
        this.instance = instance;
    }

    /** What a plan needs to know of it. */
    public abstract Shape shape();

    /** The memory of its data once that is loaded, before any method's working memory. */
    public abstract Footprint data();

    /** The variables' names, and how new rows are to be read. It may read a data set. */
    public abstract Encoding encoding();

    /**
     * Builds the problem, and adds to {@code held} each thing that must be freed.
     *
     * @param interrupted ends any fits that building takes
     */
    abstract LoadedProblem build(Resources held, BooleanSupplier interrupted);

    /** Refuses what only the built matrix shows. That takes a pass over it, so a stored job does not repeat it. */
    void checkEntries() {}

    /** Likewise for a start at which the objective is not defined. */
    void checkStart() {}

    /** The rule for a request that sets none. */
    public StopRule usualStop() {
        return StopRule.DEFAULT;
    }

    public Workload workload() {
        return scenarios == null ? Workload.SINGLE : Workload.scenarios(scenarios.count());
    }

    /** Null unless the request has some. Their memory is not in {@link #data}. */
    public final @Nullable ResolvedScenarios scenarios() {
        return scenarios;
    }

    /** The rows of the request's {@code matrix}; 0 without one. */
    public int rows() {
        return 0;
    }

    /** Roughly what one evaluation of the objective costs, in rows of a narrow regression. */
    public double evaluationWork() {
        return Math.max(1, rows());
    }

    /** None, one, or one for each label. */
    public int intercepts() {
        return 0;
    }

    /** The names of the linear constraints, if they have any. It may read a data set. */
    public @Nullable Labelling constraintNames() {
        return null;
    }

    /** What was done about missing cells, if the request says what to do. */
    public @Nullable Preparation preparation() {
        return null;
    }

    /** Whether the objective that is minimised is the negative of the one that was asked for. */
    public boolean maximised() {
        return false;
    }

    /** Turns a value of the objective that is minimised into one of the objective that was asked for. */
    public final double reported(double objective) {
        return maximised() ? 0 - objective : objective;
    }

    /** The number of variables, intercepts included. */
    public final int dimension() {
        return Math.toIntExact(shape().dimension());
    }

    /** Without the intercepts; for a multinomial model, those of all labels. */
    public final int variables() {
        return dimension() - intercepts();
    }

    /** The form in which it is stored, with its starts. */
    public final Instance instance() {
        return instance;
    }

    /** The ids of the data sets that it reads, which must outlive its jobs. */
    public final Set<String> datasets() {
        return tables.opened();
    }

    /** What was guessed, filled in or left out in reading it. */
    public final List<String> warnings() {
        return Collections.unmodifiableList(warnings);
    }

    /**
     * Builds the problem in memory. The caller closes it.
     *
     * @param interrupted ends the fits that an estimated setting of the loss takes
     */
    public final LoadedProblem load(BooleanSupplier interrupted) {
        var held = new Resources();
        try {
            return build(held, interrupted);
        } catch (RuntimeException | Error e) {
            held.close();
            throw e;
        }
    }

    /** One number for each dimension, with 0 for those that the request leaves out. */
    double[] start() {
        return Arrays.copyOf(Objects.requireNonNullElse(instance.x0(), new double[0]), dimension());
    }

    /** Sets the start, or refuses it as {@code x0}. */
    public final void startAt(Start start) {
        double[] x0 = start instanceof Start.ByName named ? spread(named.values()) : ((Start.Each) start).values();
        if (x0.length != variables() && x0.length != dimension()) {
            throw Checks.wrongLength(
                    "x0",
                    x0.length,
                    variables(),
                    intercepts() == 0
                            ? "variable"
                            : "variable, and then one for " + (intercepts() == 1 ? "the" : "each")
                                    + " intercept if you wish");
        }
        instance = instance.startingAt(Checks.moderate("x0", x0), instance.y0());
        checkStart();
    }

    /** Every label of a multinomial model gets the same row. */
    double[] spread(Map<String, Double> given) {
        Map<String, Double> coefficients = new LinkedHashMap<>(given);
        Double intercept = intercepts() == 0 ? null : coefficients.remove(Model.INTERCEPT);
        double[] row = encoding().byName("x0", coefficients, 0);
        int variables = variables();
        double[] x0 = new double[dimension()];
        Arrays.setAll(x0, j -> j < variables ? row[j % row.length] : intercept == null ? 0 : intercept);
        return x0;
    }

    /** Sets the start of the duals, or refuses it as {@code y0}. */
    public final void startDualsAt(Start start) {
        MatrixSize constraints = shape().constraints();
        if (constraints == null) {
            throw ApiException.invalid(
                    "y0",
                    null,
                    "is a start for the duals of linear constraints, but the problem has none",
                    "Remove it.");
        }
        int rows = Math.toIntExact(constraints.rows());
        double[] y0 = start instanceof Start.ByName named
                ? new Axis(rows, "constraint", warning -> {})
                        .labelled(constraintNames())
                        .spread("y0", named.values(), 0, ConstraintsReader.UNNAMED)
                : ((Start.Each) start).values();
        if (y0.length != rows) {
            throw Checks.wrongLength("y0", y0.length, rows, "constraint");
        }
        instance = instance.startingAt(instance.x0(), Checks.moderate("y0", y0));
    }
}
