package dev.egaa.method.guarded;

import dev.egaa.linalg.Cores;
import dev.egaa.linalg.factor.Factorization;
import dev.egaa.linalg.factor.Factorizer;
import dev.egaa.linalg.kernel.Vectors;
import dev.egaa.method.BaseStep;
import dev.egaa.method.MethodSettings;
import dev.egaa.method.StepReport;
import dev.egaa.method.iteration.Evaluator;
import dev.egaa.method.iteration.Method;
import dev.egaa.method.screening.ScreenedFit;
import dev.egaa.method.step.HessianStep;
import dev.egaa.problem.Problem;
import dev.egaa.problem.function.MatrixFunction;
import dev.egaa.problem.function.Point;
import java.util.Arrays;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * The default method: governed, safeguarded Anderson acceleration of the best base step, in up to four {@link Phase}s.
 *
 * <pre>
 * screening  → gradient    when its working set is too large, or its steps can do no more
 * gradient   → Newton      when the planner says so, or gradient steps can do no more
 * Newton     → refinement  when Newton steps in working precision can do no more
 * Newton     → gradient    when the Hessian proves indefinite or too large
 * </pre>
 *
 * <p>On a large sparse fit with an L2 penalty, truncated Newton steps take the place of gradient steps.
 *
 * <p>A phase can do no more when it stalls, or when the solver {@linkplain #escalate refuses} the point that it has reached.
 */
public final class EnergyGuarded implements Method {
    private static final int MOST_SADDLE_TRIALS = 24;

    private final MethodSettings.EgAa settings;
    private final Evaluator evaluator;
    private final Problem problem;

    /** Null if there is no Hessian to be had. */
    private final @Nullable HessianPlanner planner;

    private final ScreenedFit.@Nullable Data screening;
    private final double tolerance;
    private Phase phase;
    private boolean started;

    /** Whether the start has been replaced. */
    private boolean placed;

    /** Whether the Newton phase is only a trial of small working sets. */
    private boolean onTrial;

    /** The objective at which the Hessian last failed. The planner is not asked again, and a refusal only from lower. */
    private double failedAt = Double.POSITIVE_INFINITY;

    /**
     * Starts at an evaluated point, which it takes over.
     *
     * @param newton whether it may take Newton steps, for which the function must be known by its matrix
     * @param screening what it begins by screening on, or null
     * @param tolerance the relative one at which the solver will look for evidence, or 0
     */
    public EnergyGuarded(
            MethodSettings.EgAa settings,
            Evaluator evaluator,
            Point start,
            boolean newton,
            ScreenedFit.@Nullable Data screening,
            double tolerance) {
        this.settings = settings;
        this.evaluator = evaluator;
        this.problem = evaluator.problem();
        this.planner = newton ? new HessianPlanner(evaluator, (MatrixFunction) problem.function()) : null;
        this.screening = screening;
        this.tolerance = tolerance;
        this.phase = gradientSteps(start);
    }

    private Phase gradientSteps(Point start) {
        Phase truncated = planner == null ? null : planner.truncatedNewton(tolerance, start);
        return truncated != null ? truncated : new GradientPhase(settings, evaluator, start);
    }

    private boolean takesGradientSteps() {
        return phase instanceof GradientPhase || phase instanceof TruncatedNewtonPhase;
    }

    @Override
    public @Nullable StepReport step() {
        if (!started && !placed && resetDistantStart()) {
            placed = true;
            return StepReport.unmixed(Double.NaN, 0, 1);
        }
        if (!started) {
            started = true;
            beginOnWorkingSets();
        }
        while (true) {
            if (takesGradientSteps() && planner != null && Double.isInfinite(failedAt) && planner.isDue(point())) {
                if (!planner.prefersRestart(point())) {
                    enterNewton(planner);
                } else if (restartOnWorkingSets(planner)) {
                    return StepReport.unmixed(1, 0, 1);
                }
            }
            long passes = evaluator.gradients();
            StepReport report = phase.step();
            if (report != null && takesGradientSteps() && planner != null) {
                planner.note(point().value(), phase instanceof GradientPhase ? 1 : evaluator.gradients() - passes);
            }
            if (report != null || phase instanceof RefinementPhase || !escalate(Factorizer.AFFORDABLE)) {
                return report;
            }
        }
    }

    @Override
    public boolean escalate(double allowance) {
        if (planner == null || phase instanceof RefinementPhase) {
            return planner != null;
        }
        if (phase instanceof ScreeningPhase screened) {
            if (!screened.canGoOn()) {
                screened.refresh();
                enter(new GradientPhase(settings, evaluator, point()));
            }
            return true;
        }
        if (phase instanceof NewtonPhase newton) {
            leaveNewton(newton, planner.function());
            return true;
        }
        phase.refresh();
        if (!(point().value() < failedAt) || !planner.canAfford(point(), allowance)) {
            return false;
        }
        enterNewton(planner);
        return true;
    }

    private void enter(Phase next) {
        phase.close();
        phase = next;
        onTrial = false;
    }

    private void enterNewton(HessianPlanner plan) {
        phase.refresh();
        enter(
                plan.prefersQr()
                        ? new RefinementPhase(evaluator, plan.function(), point(), null)
                        : new NewtonPhase(settings, evaluator, plan.stepFrom(point()), point()));
    }

    private void leaveNewton(NewtonPhase newton, MatrixFunction function) {
        if (newton.hasHessian()) {
            enter(new RefinementPhase(
                    evaluator, function, point(), function.hasConstantHessian() ? newton.release() : null));
        } else {
            failedAt = onTrial ? failedAt : point().value();
            enter(new GradientPhase(settings, evaluator, point()));
        }
    }

    /** Under an L1 penalty the answer is often sparse, but the gradient steps on the way to it are not. */
    private void beginOnWorkingSets() {
        Phase screened = screening != null && planner != null && !planner.movesTooManyToScreen(point())
                ? ScreeningPhase.from(settings, evaluator, screening, point(), tolerance)
                : null;
        if (screened != null) {
            enter(screened);
            return;
        }
        HessianStep trial = planner == null ? null : planner.trial(point());
        if (trial != null) {
            enter(new NewtonPhase(settings, evaluator, trial, point()));
            onTrial = true;
        }
    }

    /** Returns whether the restart has taken over. All of its steps then count as one. */
    private boolean restartOnWorkingSets(HessianPlanner plan) {
        Phase other = new NewtonPhase(
                settings,
                evaluator,
                plan.onWorkingSets(Double.POSITIVE_INFINITY),
                Objects.requireNonNullElseGet(evaluator.ownStart(), this::origin));
        boolean lower = false;
        try {
            lower = plan.restart().catchUp(other, point().value());
            return lower;
        } finally {
            if (lower) {
                enter(other);
            } else {
                other.close();
            }
        }
    }

    /**
     * Replaces a start that is far out of scale by the function's own or by the feasible point nearest the origin, if that
     * is lower. A quadratic is no harder from afar, so there it must be much lower. A start of 0 is the default, so any lower
     * start of the function's may replace it.
     */
    private boolean resetDistantStart() {
        if (!(problem.function() instanceof MatrixFunction function)) {
            return false;
        }
        double value = point().value();
        boolean remote = value > function.remoteValue(problem.scales());
        Point other = remote || Arrays.equals(point().x(), nearestOrigin()) ? evaluator.ownStart() : null;
        if (other == null && remote) {
            other = origin();
        }
        double margin = remote && function.hasConstantHessian() ? function.size(point()) / 2 : 0;
        if (other == null || !(other.value() < value - margin)) {
            return false;
        }
        enter(gradientSteps(other));
        return true;
    }

    private double[] nearestOrigin() {
        double[] origin = new double[problem.dimension()];
        problem.regularizer().project(origin);
        return origin;
    }

    private Point origin() {
        return evaluator.at(nearestOrigin());
    }

    @Override
    public @Nullable StepReport leave(Point saddle, double[] direction) {
        double[] curvature = problem.scales().curvature();
        double reach = Math.max(problem.scales().offset(), Math.sqrt(Vectors.weightedSquares(saddle.x(), curvature)));
        double length = (reach > 0 ? reach : 1) / Math.sqrt(Vectors.weightedSquares(direction, curvature));
        double[] x = new double[direction.length];
        for (int tries = 0; tries < MOST_SADDLE_TRIALS; tries++) {
            Cores.checkpoint();
            Vectors.combine(saddle.x(), tries % 2 == 0 ? length : -length, direction, x);
            problem.regularizer().project(x);
            Point trial = evaluator.at(x);
            if (trial.value() < saddle.value() - 1e-12 * Math.abs(saddle.value()) && trial.isFinite()) {
                enter(new GradientPhase(settings, evaluator, trial));
                return StepReport.unmixed(Double.NaN, tries, 1);
            }
            length /= 2;
        }
        return null;
    }

    @Override
    public Point point() {
        return phase.point();
    }

    @Override
    public void refresh() {
        phase.refresh();
    }

    @Override
    public boolean canPolish(double tolerance) {
        return phase.canPolish(tolerance);
    }

    @Override
    public @Nullable Factorization factorization() {
        return phase.factorization();
    }

    @Override
    public double gap() {
        return phase instanceof NewtonPhase newton ? newton.predictedDecrease() : Double.NaN;
    }

    @Override
    public BaseStep baseStep() {
        if (takesGradientSteps()) {
            return BaseStep.GRADIENT;
        }
        return problem.isSmooth() ? BaseStep.FACTORED_HESSIAN : BaseStep.SPLITTING;
    }

    @Override
    public MethodSettings settings() {
        return settings;
    }

    @Override
    public void close() {
        phase.close();
    }
}
