package dev.egaa.method.guarded;

import dev.egaa.linalg.kernel.Vectors;
import dev.egaa.method.MethodSettings;
import dev.egaa.method.StepReport;
import dev.egaa.method.iteration.Evaluator;
import dev.egaa.method.screening.FullGradient;
import dev.egaa.method.screening.ScreenedFit;
import dev.egaa.problem.LinearModel;
import dev.egaa.problem.Problem;
import dev.egaa.problem.Regularizer;
import dev.egaa.problem.function.Point;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Takes a {@link ScreenedFit}'s rounds as steps. Each time that the fit has finished, it is asked for more digits. */
final class ScreeningPhase implements Phase {
    private static final double FIRST_TOLERANCE = 1e-8;
    private static final double TIGHTENING = 0.02;
    private static final double LAST_TOLERANCE = 1e-13;

    private final Evaluator evaluator;
    private final MethodSettings.EgAa settings;
    private ScreenedFit fit;
    private final Point point;
    private ScreenedFit.Outcome outcome = ScreenedFit.Outcome.UNFINISHED;
    private double tolerance;
    private boolean fresh = true;

    private ScreeningPhase(
            MethodSettings.EgAa settings, Evaluator evaluator, ScreenedFit fit, Point start, double asked) {
        this.tolerance = Math.max(FIRST_TOLERANCE, asked);
        this.settings = settings;
        this.evaluator = evaluator;
        this.fit = fit;
        this.point = new Point(start.x().length);
        point.copyFrom(start);
        fit.setPenalty(1);
    }

    /** Null if too many variables are free at the start. The problem must be a linear model. */
    static @Nullable ScreeningPhase from(
            MethodSettings.EgAa settings, Evaluator evaluator, ScreenedFit.Data data, Point start, double tolerance) {
        Problem problem = evaluator.problem();
        ScreenedFit fit =
                ScreenedFit.from(settings, (LinearModel) problem.function(), problem.regularizer(), data, null, start);
        return fit == null ? null : new ScreeningPhase(settings, evaluator, fit, start, tolerance);
    }

    @Override
    public Point point() {
        return point;
    }

    boolean canGoOn() {
        return outcome == ScreenedFit.Outcome.UNFINISHED
                || (outcome == ScreenedFit.Outcome.FINISHED && tolerance > LAST_TOLERANCE);
    }

    @Override
    public @Nullable StepReport step() {
        if (!canGoOn()) {
            return null;
        }
        tolerance *= outcome == ScreenedFit.Outcome.FINISHED ? TIGHTENING : 1;
        long gradients = fit.evaluations();
        long hessians = fit.hessians();
        outcome = fit.round(tolerance);
        evaluator.count(fit.evaluations() - gradients, fit.hessians() - hessians);
        FullGradient full = fit.fullGradient();
        if (!Double.isFinite(full.loss()) || !Vectors.isFinite(full.gradient()) || !Vectors.isFinite(full.x())) {
            outcome = ScreenedFit.Outcome.GIVEN_UP;
            return null;
        }
        Regularizer regularizer = evaluator.problem().regularizer();
        Vectors.copy(full.x(), point.x());
        Arrays.fill(point.gradient(), 0);
        System.arraycopy(full.gradient(), 0, point.gradient(), 0, full.gradient().length);
        point.setValue(full.loss() + regularizer.addL2(point.x(), point.gradient()) + regularizer.value(point.x()));
        fresh = false;
        if (outcome == ScreenedFit.Outcome.GIVEN_UP) {
            handOver();
        }
        return StepReport.unmixed(1, 0, 1);
    }

    private void handOver() {
        refresh();
        ScreenedFit next = fit.successor(settings, point);
        if (next != null) {
            fit.close();
            fit = next;
            fit.setPenalty(1);
            outcome = ScreenedFit.Outcome.UNFINISHED;
        }
    }

    /** The fit's gradient is that at the best intercept, rather than at its own. */
    @Override
    public void refresh() {
        if (!fresh) {
            evaluator.evaluate(point);
            fresh = true;
        }
    }

    @Override
    public void close() {
        fit.close();
    }
}
