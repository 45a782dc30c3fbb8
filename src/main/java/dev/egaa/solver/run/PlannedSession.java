package dev.egaa.solver.run;

import dev.egaa.linalg.kernel.Vectors;
import dev.egaa.method.MethodSettings;
import dev.egaa.method.iteration.Evaluator;
import dev.egaa.method.screening.CrossProducts;
import dev.egaa.method.screening.ScreenedFit;
import dev.egaa.problem.Curve;
import dev.egaa.problem.LinearConstraints;
import dev.egaa.problem.LinearModel;
import dev.egaa.problem.Problem;
import dev.egaa.problem.Quadratic;
import dev.egaa.problem.function.Point;
import dev.egaa.solver.ConstraintReport;
import dev.egaa.solver.Observer;
import dev.egaa.solver.Session;
import dev.egaa.solver.Solution;
import dev.egaa.solver.Termination;
import dev.egaa.solver.plan.Plan;
import org.jspecify.annotations.Nullable;

/** The {@link Session} that follows a {@link Plan}. It starts each solve's {@link Run}, and keeps what runs can share. */
public final class PlannedSession implements Session {
    /** A screened fit that gives up so many times in a row is not asked again. */
    private static final int MOST_FAILURES = 3;

    private final Plan plan;
    private final Plan alone;
    private final Series series = new Series();

    /** The problem with its penalties unscaled. */
    private Problem unit;

    private double penalty = 1;
    private boolean onPath;

    /** Whether the curve is the session's own copy, whose target it may replace. */
    private boolean ownsCurve;

    private double[] start;
    private double @Nullable [] duals;
    private @Nullable CrossProducts products;
    private @Nullable ScreenedFit screened;
    private int failures;

    /** Starts at the problem's own start. */
    public PlannedSession(Problem problem, Plan plan) {
        this.plan = plan;
        this.alone = plan.alone();
        this.unit = problem;
        this.start = problem.start();
    }

    @Override
    public PlannedSession scalePenalty(double factor) {
        if (!(factor >= 0 && Double.isFinite(factor))) {
            throw new IllegalArgumentException("A penalty's factor must be finite and 0 or more, but is " + factor);
        }
        series.close();
        penalty = factor;
        onPath = true;
        return this;
    }

    @Override
    public PlannedSession setTarget(double[] target) {
        if (unit.function() instanceof Curve curve) {
            if (ownsCurve) {
                curve.residuals().setTarget(target.clone());
            } else {
                set(unit.with(curve.withTarget(target.clone())));
                ownsCurve = true;
            }
            return this;
        }
        if (!(unit.function() instanceof LinearModel model)) {
            throw new IllegalArgumentException(
                    "Only a curve or a model with one score for each row has a target to replace");
        }
        return set(unit.with(model.withTarget(target.clone())));
    }

    @Override
    public PlannedSession setLinear(double[] linear) {
        if (!(unit.function() instanceof Quadratic quadratic)) {
            throw new IllegalArgumentException("Only a quadratic has a linear term to replace");
        }
        return vary(unit.with(quadratic.withLinear(linear.clone())));
    }

    @Override
    public PlannedSession setLimits(double[] lower, double[] upper) {
        LinearConstraints constraints = unit.constraints();
        if (constraints == null) {
            throw new IllegalArgumentException("The problem has no linear constraints");
        }
        return vary(unit.subjectTo(constraints.withLimits(lower, upper), unit.constant()));
    }

    @Override
    public PlannedSession setBounds(double[] lower, double[] upper) {
        int n = unit.dimension() - unit.function().intercepts();
        if (lower.length != n || upper.length != n) {
            throw new IllegalArgumentException(
                    n + " variables, but " + lower.length + " lower and " + upper.length + " upper bounds");
        }
        return vary(unit.with(unit.regularizer().withBounds(lower, upper)));
    }

    /** Replaces the problem by another of the same shape. */
    public PlannedSession set(Problem variant) {
        series.close();
        return vary(variant);
    }

    /** Replaces it by one with the same matrices, target and penalties. */
    private PlannedSession vary(Problem variant) {
        unit = variant;
        ownsCurve = false;
        products = null;
        closeScreened();
        return this;
    }

    /** Lends the cross-products of a least-squares problem, which it then need not form. */
    public PlannedSession use(@Nullable CrossProducts known) {
        products = known;
        return this;
    }

    @Override
    public PlannedSession startAt(double[] x) {
        return startAt(x, null);
    }

    /** Likewise, with a dual for each linear constraint, or null. */
    public PlannedSession startAt(double[] x, double @Nullable [] rowDuals) {
        if (x.length != unit.dimension()) {
            throw new IllegalArgumentException(unit.dimension() + " variables, but a start of " + x.length);
        }
        LinearConstraints constraints = unit.constraints();
        int rows = constraints == null ? 0 : constraints.rows();
        if (rowDuals != null && rowDuals.length != rows) {
            throw new IllegalArgumentException(rows + " constraints, but a start of " + rowDuals.length + " duals");
        }
        if (!Vectors.isFinite(x) || (rowDuals != null && !Vectors.isFinite(rowDuals))) {
            throw new IllegalArgumentException("Every entry of a start must be finite");
        }
        start = x.clone();
        duals = rowDuals;
        series.close();
        closeScreened();
        return this;
    }

    @Override
    public Solution solve(Observer observer) {
        Clock clock = new Clock(plan.stop(), observer::isCancelled);
        unit.regularizer().project(start);
        Solution solution = new Driver(firstRun(observer, clock), plan.stop(), observer, clock).solve();
        Termination ending = solution.termination();
        if (ending == Termination.CANCELLED || ending == Termination.TIME_LIMIT) {
            // It may have been left in the middle of a round.
            closeScreened();
        }
        // An answer that ran away is no start for the next.
        if (ending != Termination.UNBOUNDED && ending != Termination.INFEASIBLE && ending != Termination.DIVERGED) {
            ConstraintReport report = solution.constrained();
            start = solution.x().clone();
            duals = report == null ? null : report.duals().clone();
        }
        if (ending == Termination.CONVERGED
                && solution.iterations() > 0
                && !unit.indicators().groups().isEmpty()) {
            // Unless the problem is smooth, a method may end anywhere among the answers that fit equally well.
            Problem problem = scaled();
            if (!problem.isSmooth() || problem.constraints() != null) {
                problem.indicators().shorten(problem, solution.x());
            }
        }
        // The fits of a path or of many targets keep no duals, and are spared the pass over the data.
        boolean kept = plan.workload().penalties() == 0 && plan.workload().targets() == 0;
        return kept && solution.constrained() == null
                ? solution.withReport(ConstraintReport.ofBounds(scaled(), solution.x()))
                : solution;
    }

    /** The problem as it now is. It copies every variable's penalties, which a screened fit does without. */
    private Problem scaled() {
        return penalty == 1 ? unit : unit.with(unit.regularizer().scaled(penalty, penalty));
    }

    private Run firstRun(Observer observer, Clock clock) {
        if (alone.algorithm().isPrimalDual()) {
            return new ConstrainedRun(scaled(), alone, start, duals, series, observer, clock);
        }
        if (unit.function() instanceof Curve curve) {
            return new CurveRun(scaled(), curve.residuals(), alone, start);
        }
        ScreenedFit fit = onPath && penalty > 0 && failures < MOST_FAILURES ? screenedFit(clock) : null;
        if (fit == null) {
            return new UnconstrainedRun(scaled(), alone, start);
        }
        int earlierFailures = failures;
        failures = 0;
        return new ScreenedRun(fit, unit, penalty, plan, outcome -> {
            boolean failed = outcome == ScreenedFit.Outcome.GIVEN_UP;
            failures = failed ? earlierFailures + 1 : 0;
            return new UnconstrainedRun(
                    scaled(), alone, failed ? start : fit.fullGradient().x());
        });
    }

    /** Null, from then on, if the plan or the start rules it out. */
    private @Nullable ScreenedFit screenedFit(Clock clock) {
        ScreenedFit.Data data = plan.alongPath().algorithm().screening();
        if (screened == null
                && data != null
                && plan.stop().isRelative()
                && unit.function() instanceof LinearModel model
                && !model.underflows(Problem.of(model, unit.regularizer().scaled(1, 0)))) {
            MethodSettings.EgAa settings = (MethodSettings.EgAa) plan.method();
            Point from = products != null ? products.at(start) : new Evaluator(unit).at(start);
            screened = from.isFinite()
                    ? clock.inTime(() -> ScreenedFit.from(settings, model, unit.regularizer(), data, products, from))
                    : null;
        }
        failures = screened == null ? MOST_FAILURES : failures;
        return screened;
    }

    private void closeScreened() {
        if (screened != null) {
            screened.close();
        }
        screened = null;
        failures = 0;
    }

    @Override
    public void close() {
        series.close();
        closeScreened();
    }
}
