package dev.egaa.method.guarded;

import dev.egaa.linalg.Cores;
import dev.egaa.linalg.kernel.Vectors;
import dev.egaa.method.Accelerator.Outcome;
import dev.egaa.method.Ledger;
import dev.egaa.method.StepReport;
import dev.egaa.method.anderson.Momentum;
import dev.egaa.method.step.Change;
import dev.egaa.method.step.Proposer;
import dev.egaa.problem.Regularizer;
import dev.egaa.problem.function.Point;
import java.util.Arrays;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Accepts a mixed point only if it lowers the true objective enough against the worst of the last few iterates.
 * Otherwise it shortens the step, and last of all falls back on the base step, which always leads down.
 *
 * <p>It evaluates nothing itself: the caller evaluates {@link #trial} and asks for a verdict, so the objective may as
 * well be on the other side of a network.
 */
public final class Safeguard {
    private static final int WINDOW = 5;
    private static final double SUFFICIENT_DECREASE = 1e-4;
    private static final int MOST_MIXED_TRIALS = 4;
    private static final int MOST_BASE_TRIALS = 100;
    private static final double GROWTH = 4;
    private static final double STEEPEST_POWER = 6;

    private final Proposer proposer;
    private final Regularizer regularizer;
    private final boolean quadratic;
    private final boolean guardsMixing;
    private final double[] base;
    private final double[] mixed;

    /** How far each of the last iterates lies above the current one, which comes first. */
    private final double[] excess = new double[WINDOW];

    private Point current;
    private Point trial;
    private boolean hasBase;
    private @Nullable Momentum momentum;
    private boolean mixing;
    private double fraction;
    private int trials;
    private int rejected;

    /** The first fraction to try. It grows while the objective shows no curvature to stop it. */
    private double reach = 1;

    private double leastPredicted = Double.POSITIVE_INFINITY;
    private int fruitless;
    private StepReport report = StepReport.NONE;

    public Safeguard(Proposer proposer, Regularizer regularizer, boolean quadratic, boolean guardsMixing, Point start) {
        this.proposer = proposer;
        this.regularizer = regularizer;
        this.quadratic = quadratic;
        this.guardsMixing = guardsMixing;
        this.current = start;
        this.trial = new Point(start.x().length);
        this.base = new double[start.x().length];
        this.mixed = new double[start.x().length];
    }

    public Point current() {
        return current;
    }

    public Point trial() {
        return trial;
    }

    /** Begins again from a copy of an evaluated point. */
    public void startAt(Point start) {
        current.copyFrom(start);
        Arrays.fill(excess, 0);
        hasBase = false;
        reach = 1;
        leastPredicted = Double.POSITIVE_INFINITY;
        fruitless = 0;
    }

    /** The base step's result from the current point, computed once; null if there is none. */
    public double @Nullable [] base() {
        hasBase = hasBase || proposer.base(current, base);
        return hasBase ? base : null;
    }

    /** Takes a whole step, for a caller that can evaluate points itself; null if there is none. */
    @Nullable
    StepReport step(Consumer<Point> evaluate) {
        return step(evaluate, true);
    }

    /** Likewise. It looks for a cancellation after each refusal, and if asked before the first trial too. */
    @Nullable
    StepReport step(Consumer<Point> evaluate, boolean checksFirst) {
        Outcome verdict = propose() ? Outcome.REJECTED : Outcome.STALLED;
        while (verdict == Outcome.REJECTED) {
            if (checksFirst || rejected > 0) {
                Cores.checkpoint();
            }
            evaluate.accept(trial);
            verdict = judge();
        }
        return verdict == Outcome.ACCEPTED ? report : null;
    }

    /** Begins a step by placing the first trial point; false if there is none. */
    public boolean propose() {
        if (fruitless >= proposer.patience() || base() == null) {
            return false;
        }
        double predicted = -Change.predicted(current, base, regularizer);
        if (predicted < 0.8 * leastPredicted) {
            leastPredicted = predicted;
            fruitless = 0;
        }
        momentum = proposer.mix(current, base, mixed);
        mixing = momentum != null;
        fraction = reach;
        trials = 0;
        rejected = 0;
        return place();
    }

    /**
     * Judges the trial point, whose value and gradient the caller has filled in; they need not be finite. After a
     * rejection there is another trial point to evaluate.
     */
    public Outcome judge() {
        Change change = Change.between(current, trial, regularizer, quadratic);
        double worst = 0;
        // Only the whole mixed step may rise: a shortened one that did would zigzag across a valley.
        for (int k = 0; mixing && trials == 0 && !levelsOff(change) && k < WINDOW; k++) {
            worst = Math.max(worst, excess[k]);
        }
        boolean finite = Double.isFinite(change.actual()) && Double.isFinite(change.curvature());
        if (finite
                && ((mixing && !guardsMixing) || change.actual() <= worst + SUFFICIENT_DECREASE * change.predicted())) {
            accept(change);
            return Outcome.ACCEPTED;
        }
        rejected++;
        double factor = finite ? lowestOnCubic(change) : 0.1;
        shorten(!mixing && fraction == 1 && proposer.retreat(current, factor, base) ? 1 : factor);
        return place() ? Outcome.REJECTED : Outcome.STALLED;
    }

    /**
     * Whether the objective has risen and is then far less steep than a convex one must be. Such a step has climbed onto a
     * plateau, where the gradient shows no way back.
     */
    private static boolean levelsOff(Change change) {
        return change.actual() > 0 && change.predicted() + change.curvature() < change.actual() / 2;
    }

    /** Finds a trial point that differs from the current one and lies downhill to first order. */
    private boolean place() {
        double[] x = trial.x();
        while (mixing || trials < MOST_BASE_TRIALS) {
            double[] target = mixing ? mixed : base;
            for (int j = 0; j < x.length; j++) {
                x[j] = fraction == 1 ? target[j] : current.x()[j] + fraction * (target[j] - current.x()[j]);
            }
            if (mixing || fraction > 1) {
                regularizer.confine(x, base);
            } else {
                regularizer.project(x);
            }
            if (Vectors.isFinite(x) && ((mixing && !guardsMixing) || Change.predicted(current, x, regularizer) < 0)) {
                return true;
            }
            if (!mixing && fraction <= 1) {
                // Rounding hides the slope of a step that only puts a variable exactly on its bound.
                return trials == 0 && !regularizer.isSmooth() && !Arrays.equals(x, current.x()) && Vectors.isFinite(x);
            }
            rejected += rejected == 0 && mixing ? 1 : 0;
            shorten(0.3);
        }
        return false;
    }

    private void shorten(double factor) {
        fraction *= factor;
        trials++;
        if (mixing && trials == MOST_MIXED_TRIALS) {
            mixing = false;
            fraction = 1;
            trials = 0;
            proposer.restart();
        }
    }

    /** Where on the step, from 0.1 to 0.6 of it, the cubic through both ends' values and slopes is lowest. */
    private static double lowestOnCubic(Change change) {
        double slope = change.predicted();
        double rise = change.actual() - slope;
        double square = 3 * rise - change.curvature();
        double cube = change.curvature() - 2 * rise;
        double lowest = -slope / (square + Math.sqrt(square * square - 3 * cube * slope));
        if (!(lowest > 0)) {
            // The cubic has no minimum ahead, so the parabola that ignores the far slope serves.
            lowest = -slope / (2 * rise);
        }
        double rate = change.curvature() / rise;
        if (rate > STEEPEST_POWER && rise > -slope) {
            // No cubic follows a wall, but an exponential does. This is where its slope cancels the first.
            lowest = Math.min(lowest, 1 - Math.log(change.curvature() / -slope) / rate);
        }
        return lowest > 0.1 ? Math.min(0.6, lowest) : 0.1;
    }

    /** The step to the trial point, as it will be reported if it is accepted. */
    public StepReport describeTrial() {
        Momentum used = momentum;
        return used == null
                ? StepReport.unmixed(proposer.step(), rejected, fraction)
                : used.report(proposer.step(), proposer.squaredLength(current, trial), rejected, mixing ? fraction : 0);
    }

    private void accept(Change change) {
        report = describeTrial();
        proposer.moved(current, trial, change, rejected > 0);
        boolean stillSteep = change.curvature() <= -1e-8 * change.predicted() && rejected == 0;
        reach = stillSteep ? Math.min(GROWTH * reach, 1e100) : 1;
        fruitless = -change.actual() > 1e-12 * Math.abs(current.value()) && trial.value() < current.value()
                ? 0
                : fruitless + 1;
        for (int k = WINDOW - 1; k > 0; k--) {
            excess[k] = excess[k - 1] - change.actual();
        }
        Point next = trial;
        trial = current;
        current = next;
        hasBase = false;
    }

    /** The base step is not kept, but taken again; so the proposer must have been restored first. */
    public void keepIn(Ledger ledger) {
        ledger.vector("safeguard.x", current.x());
        ledger.vector("safeguard.gradient", current.gradient());
        current.setValue(ledger.number("safeguard.objective", current.value()));
        ledger.vector("safeguard.mixed", mixed);
        ledger.numbers("safeguard.excess", excess);
        momentum = Momentum.keepIn(ledger, momentum);
        mixing = ledger.flag("safeguard.mixing", mixing);
        fraction = ledger.number("safeguard.fraction", fraction);
        trials = ledger.count("safeguard.trials", trials);
        rejected = ledger.count("safeguard.rejected", rejected);
        reach = ledger.number("safeguard.reach", reach);
        leastPredicted = ledger.number("safeguard.leastPredicted", leastPredicted);
        fruitless = ledger.count("safeguard.fruitless", fruitless);
        base();
    }
}
