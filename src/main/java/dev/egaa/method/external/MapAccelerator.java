package dev.egaa.method.external;

import dev.egaa.linalg.kernel.Vectors;
import dev.egaa.method.Accelerator;
import dev.egaa.method.Ledger;
import dev.egaa.method.MethodSettings;
import dev.egaa.method.StepReport;
import dev.egaa.method.anderson.Anderson;
import dev.egaa.method.anderson.Momentum;
import dev.egaa.problem.Regularizer;
import org.jspecify.annotations.Nullable;

/**
 * The default method on a caller's map, which gives no gradient to tell up from down. These rules stand in for one:
 *
 * <ul>
 *   <li>The momentum may be only so many times as long as the plain step. That <em>reach</em> doubles each time a step
 *       that needed it is accepted, and shrinks with each rejection.
 *   <li>A mixed step that goes against the plain step is not tried. It heads for a fixed point that the caller's own
 *       loop would run away from, such as a saddle of EM's likelihood. Leaving such a point takes the loop thousands
 *       of steps, while the residual grows. So there the mixing predicts where the loop will be some steps ahead.
 *   <li>A variable that the plain step leaves where it is gets no momentum, and none is pushed onto a bound: see
 *       {@link Interior}.
 *   <li>Mixing that promises little, or keeps being rejected, gives way to plain steps: see {@link Backoff}.
 *   <li>A mixed point must satisfy the {@link Merit}, or it is shortened, and then dropped for the plain step.
 * </ul>
 */
public final class MapAccelerator implements Accelerator {
    private static final double FIRST_REACH = 4;

    /** With a reach of 1, a push straight back would cancel the plain step and go nowhere. */
    private static final double LEAST_REACH = 2;

    private static final double SHORTENING = 0.25;
    private static final double LEAST_COSINE = 0.5;
    private static final int MOST_MIXED_TRIALS = 2;

    private final MethodSettings.EgAa settings;
    private final Regularizer bounds;
    private final Anderson anderson;
    private final Merit merit = new Merit();
    private final Backoff backoff = new Backoff();

    /** The mixed point less the plain step's result. */
    private final double[] push;

    /** Null while the plain step is being tried. */
    private @Nullable Momentum momentum;

    /** How much of the push is being tried, or of the plain step. */
    private double fraction = 1;

    private double reach = FIRST_REACH;
    private int rejected;

    public MapAccelerator(MethodSettings.EgAa settings, Regularizer bounds, int dimension) {
        this.settings = settings;
        this.bounds = bounds;
        this.anderson = Anderson.guarded(settings, dimension);
        this.push = new double[dimension];
    }

    @Override
    public Advice evaluated(double[] x, double[] values, double objective) {
        double[] mapped = values.clone();
        bounds.project(mapped);
        double[] residual = new double[x.length];
        Vectors.subtract(mapped, x, residual);
        double residualNorm = Vectors.norm(residual);
        if (momentum != null && settings.safeguard() && !merit.admits(residualNorm, objective)) {
            return retreat(residualNorm);
        }
        if (momentum != null) {
            backoff.accepted();
        }
        double contraction = residualNorm / merit.lastResidualNorm();
        merit.record(residualNorm, objective);
        reach *= momentum != null && fraction < 1 && rejected == 0 ? 2 : 1;
        rejected = 0;
        mix(mapped, residual, residualNorm, contraction);
        return advise(residualNorm, Outcome.ACCEPTED);
    }

    private void mix(double[] mapped, double[] residual, double residualNorm, double contraction) {
        momentum = anderson.mix(mapped, residual, push);
        fraction = 1;
        if (momentum == null) {
            return;
        }
        Vectors.subtract(push, mapped, push);
        Vectors.addScaled(push, settings.hessianDamping(), anderson.lastResidualChange());
        if (!Vectors.isFinite(push)) {
            momentum = null;
        } else if (settings.safeguard()) {
            spareUnmoved(residual);
            boolean backward = Vectors.dot(push, residual) + residualNorm * residualNorm <= 0;
            // Where the plain iteration diverges, it is nothing to fall back on.
            if (!merit.isRunningAway() && (backoff.declines(momentum.gain(), contraction) || backward)) {
                momentum = contraction > 1 ? lookAhead(mapped, residual, residualNorm) : null;
            }
            if (momentum != null && Vectors.norm(push) > reach * residualNorm) {
                fraction = reach * residualNorm / Vectors.norm(push);
            }
        }
    }

    /** Looks as far ahead as the prediction keeps the plain step's direction, which it loses past the time of a doubling. */
    private @Nullable Momentum lookAhead(double[] mapped, double[] residual, double residualNorm) {
        for (double steps = reach; steps >= LEAST_REACH && !backoff.isPausing(); steps *= SHORTENING) {
            Momentum ahead = anderson.mixAhead(steps, push);
            Vectors.subtract(push, mapped, push);
            spareUnmoved(residual);
            if (Vectors.dot(push, residual) > LEAST_COSINE * Vectors.norm(push) * residualNorm) {
                return ahead;
            }
        }
        return null;
    }

    private void spareUnmoved(double[] residual) {
        for (int j = 0; j < push.length; j++) {
            push[j] = residual[j] == 0 ? 0 : push[j];
        }
    }

    @Override
    public Advice failed() {
        return retreat(Double.NaN);
    }

    private Advice retreat(double residualNorm) {
        rejected++;
        fraction *= momentum == null ? 0.5 : SHORTENING;
        if (momentum != null) {
            reach = Math.max(LEAST_REACH, fraction * Vectors.norm(push) / merit.lastResidualNorm());
            if (rejected == MOST_MIXED_TRIALS) {
                backoff.abandoned();
                momentum = null;
                fraction = 1;
            }
        }
        return advise(residualNorm, Outcome.REJECTED);
    }

    private Advice advise(double residualNorm, Outcome outcome) {
        Momentum used = momentum;
        double[] next = anderson.plainStep(used == null ? fraction : 1);
        if (used != null) {
            Vectors.addScaled(next, fraction, push);
            Interior.keep(next, anderson.plainStep(0), anderson.plainStep(1), bounds);
        }
        bounds.project(next);
        StepReport report = used == null
                ? StepReport.unmixed(1, rejected, fraction)
                : used.report(1, Vectors.squaredDistance(next, anderson.plainStep(0)), rejected, fraction);
        return new Advice(next, residualNorm, outcome, report);
    }

    @Override
    public void keepIn(Ledger ledger) {
        anderson.keepIn(ledger);
        merit.keepIn(ledger);
        backoff.keepIn(ledger);
        ledger.vector("map.push", push);
        momentum = Momentum.keepIn(ledger, momentum);
        fraction = ledger.number("map.fraction", fraction);
        reach = ledger.number("map.reach", reach);
        rejected = ledger.count("map.rejected", rejected);
    }
}
