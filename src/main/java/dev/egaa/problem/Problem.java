package dev.egaa.problem;

import dev.egaa.linalg.curvature.Curvature;
import dev.egaa.linalg.curvature.OperatorCurvature;
import dev.egaa.linalg.kernel.Internal;
import dev.egaa.linalg.kernel.Vectors;
import dev.egaa.problem.function.MatrixFunction;
import dev.egaa.problem.function.Point;
import dev.egaa.problem.function.Scales;
import dev.egaa.problem.function.SecondOrder;
import dev.egaa.problem.inspection.Inspector;
import dev.egaa.problem.rows.Indicators;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A smooth function with its penalties and bounds. It borrows the function's matrix, and serves one solve on one thread
 * at a time.
 */
public final class Problem {
    private final SmoothFunction function;
    private final Regularizer regularizer;
    private final @Nullable List<String> names;
    private final @Nullable LinearConstraints constraints;
    private final double constant;
    private final Indicators indicators;
    private @Nullable Scales scales;
    private @Nullable Boolean gapBound;

    /** Applies the penalty to every variable but an intercept. */
    public Problem(SmoothFunction function, Penalty penalty) {
        this(function, Regularizer.of(penalty, function), null);
    }

    private Problem(SmoothFunction function, Regularizer regularizer, @Nullable List<String> names) {
        this(function, regularizer, names, null, 0, Indicators.NONE);
    }

    private Problem(
            SmoothFunction function,
            Regularizer regularizer,
            @Nullable List<String> names,
            @Nullable LinearConstraints constraints,
            double constant,
            Indicators indicators) {
        int n = function.dimension();
        if (n < 1 || regularizer.dimension() != n) {
            throw new IllegalArgumentException(n + " variables, and a regularizer for " + regularizer.dimension());
        }
        for (int j = n - function.intercepts(); j < n; j++) {
            if (regularizer.isPenalised(j) || !regularizer.isUnbounded(j)) {
                throw new IllegalArgumentException("An intercept can have no penalty and no bound");
            }
        }
        this.function = function;
        this.regularizer = regularizer;
        this.names = names;
        this.constraints = constraints;
        this.constant = constant;
        this.indicators = indicators;
    }

    /** With no penalty and no bound. */
    public static Problem of(SmoothFunction function) {
        return of(function, Penalty.NONE);
    }

    /** The same as the constructor. */
    public static Problem of(SmoothFunction function, Penalty penalty) {
        return new Problem(function, penalty);
    }

    /** With penalties and bounds that may differ from one variable to the next. */
    public static Problem of(SmoothFunction function, Regularizer regularizer) {
        return new Problem(function, regularizer, null);
    }

    /** The same problem, whose messages call the leading variables by these names. */
    public Problem named(List<String> variableNames) {
        return new Problem(function, regularizer, variableNames, constraints, constant, indicators);
    }

    /** The same problem, in which these variables are known to stand for categories. */
    @Internal
    public Problem with(Indicators known) {
        return new Problem(function, regularizer, names, constraints, constant, known);
    }

    @Internal
    public Indicators indicators() {
        return indicators;
    }

    /**
     * The same problem with linear constraints. The function must be a {@link Quadratic}, whose matrix is empty in a
     * linear program, or a {@link LinearModel} with the squared loss.
     */
    public Problem subjectTo(LinearConstraints rows) {
        return subjectTo(rows, 0);
    }

    /**
     * Likewise, with a constant that the solver adds to the objective, as an MPS file may have. The tolerance is relative
     * to the sum.
     */
    public Problem subjectTo(LinearConstraints rows, double objectiveConstant) {
        if (!isQuadraticProgram()) {
            throw new IllegalArgumentException("Only a quadratic or least squares can have linear constraints");
        }
        int columns = rows.matrix().columns();
        if (columns != dimension() && columns != dimension() - function.intercepts()) {
            throw new IllegalArgumentException(
                    dimension() + " variables, but constraints with " + columns + " columns");
        }
        if (!Double.isFinite(objectiveConstant)) {
            throw new IllegalArgumentException("The objective's constant must be finite");
        }
        return new Problem(function, regularizer, names, rows, objectiveConstant, indicators);
    }

    /** The same problem with another function of as many variables. */
    public Problem with(SmoothFunction other) {
        return new Problem(other, regularizer, names, constraints, constant, indicators);
    }

    /** The same problem with other penalties and bounds. */
    public Problem with(Regularizer other) {
        return new Problem(function, other, names, constraints, constant, indicators);
    }

    /** The same problem, with its bounds but none of its linear constraints. */
    public Problem withoutConstraints() {
        return new Problem(function, regularizer, names);
    }

    /** Whether the function is a quadratic or least squares, as the methods for linear constraints need. */
    public boolean isQuadraticProgram() {
        return function instanceof Quadratic
                || (function instanceof LinearModel model && model.loss().isQuadratic());
    }

    public @Nullable LinearConstraints constraints() {
        return constraints;
    }

    /** What a solve with constraints adds to the objective. {@link #evaluate} leaves it out. */
    public double constant() {
        return constant;
    }

    /** What to call a variable in a message. */
    public String describe(int variable) {
        if (variable >= dimension() - function.intercepts()) {
            return "the intercept";
        }
        List<String> known = names != null
                ? names
                : function instanceof Curve curve
                        ? curve.names()
                        : function instanceof Formula text ? text.names() : null;
        return known != null && variable < known.size()
                ? '"' + known.get(variable) + '"'
                : "the variable at index " + variable + " (from 0)";
    }

    /** What to call several, of which it lists the first few. */
    @Internal
    public String describe(List<Integer> variables) {
        int listed = Math.min(variables.size(), 6);
        List<String> words =
                variables.stream().limit(listed).map(this::describe).toList();
        return listed < variables.size()
                ? String.join(", ", words) + " and " + (variables.size() - listed) + " more"
                : listed < 2
                        ? String.join("", words)
                        : String.join(", ", words.subList(0, listed - 1)) + " and " + words.get(listed - 1);
    }

    public SmoothFunction function() {
        return function;
    }

    public Regularizer regularizer() {
        return regularizer;
    }

    /** The number of variables, the intercept included. */
    public int dimension() {
        return function.dimension();
    }

    /** Where a solve starts unless it is told otherwise: a curve's or a formula's own start, or else 0. */
    public double[] start() {
        if (function instanceof Curve curve) {
            return curve.start();
        }
        return function instanceof Formula formula ? formula.start() : new double[dimension()];
    }

    /** Whether there is neither a bound nor an L1 penalty. */
    public boolean isSmooth() {
        return regularizer.isSmooth();
    }

    /** Measured at the first call. */
    @Internal
    public Scales scales() {
        if (scales == null) {
            scales =
                    function instanceof SecondOrder known ? known.scales(regularizer) : Scales.unitless(dimension(), 1);
        }
        return scales;
    }

    /** The size of the objective at a point, beside which a remaining decrease is negligible or not. */
    @Internal
    public double size(Point point) {
        return function instanceof SecondOrder known ? known.size(point) : Math.abs(point.value());
    }

    /** What can tell this problem's saddles and endless descents from minima. */
    @Internal
    public Inspector inspector() {
        return function instanceof SecondOrder known ? known.inspector(this) : Inspector.NONE;
    }

    /** The root of the most that the function itself curves along a variable. It is 0 for a column of zeros. */
    @Internal
    public double columnLength(int variable) {
        return Math.sqrt(Math.max(0, scales().uncentred()[variable] - regularizer.l2(variable)));
    }

    /** Whether nothing draws x away from the origin, which leaves the problem no size of its own. */
    public boolean isHomogeneous() {
        return scales().baseline() == 0 && scales().offset() == 0 && regularizer.allowsOrigin();
    }

    /** Returns the whole objective, and writes the gradient of everything but the L1 penalty. */
    public double evaluate(double[] x, double[] gradient) {
        double value = function.evaluate(x, gradient);
        return value + regularizer.addL2(x, gradient) + regularizer.value(x);
    }

    /** out = ∇²f(x) v, with the L2 penalty. */
    public void hessianTimes(double[] x, double[] v, double[] out) {
        if (FiniteDifferences.areNeededBy(function)) {
            FiniteDifferences.hessianTimes(function, regularizer::lower, regularizer::upper, x, v, out);
        } else {
            function.hessianTimes(x, v, out);
        }
        regularizer.addL2(v, out);
    }

    /** The Hessian at x, with the L2 penalty. */
    @Internal
    public Curvature curvature(double[] x) {
        double[] at = x.clone();
        if (function instanceof SecondOrder known) {
            return known.curvature(this, at);
        }
        double error = FiniteDifferences.areNeededBy(function) ? FiniteDifferences.STEP : Vectors.EPSILON;
        return new OperatorCurvature((v, out) -> hessianTimes(at, v, out), scales().curvature(), 4 * error);
    }

    /**
     * Whether a penalty or the curvature holds all but a few variables back by a known amount. A point can then be shown
     * to be near the minimum without factoring the Hessian.
     */
    public boolean hasGapBoundWithoutFactor() {
        if (gapBound == null) {
            gapBound = boundsGapWithoutFactor();
        }
        return gapBound;
    }

    private boolean boundsGapWithoutFactor() {
        if (function instanceof Quadratic quadratic) {
            return quadratic.dominance(this).promisesPositiveFloor();
        }
        double[] floor = function instanceof MatrixFunction data ? data.curvatureFloor(this) : null;
        if (floor == null) {
            return false;
        }
        long loose = IntStream.range(0, floor.length)
                .filter(j -> floor[j] == 0 && regularizer.l1(j) == 0)
                .count();
        return loose < floor.length && loose <= function.intercepts() + Math.min(200, floor.length / 2);
    }

    /** The norm of the gradient, or with bounds or L1 of the smallest subgradient. */
    @Internal
    public double gradientNorm(Point point, double[] scratch) {
        return regularizer.subgradientNorm(point.x(), point.gradient(), scratch);
    }
}
