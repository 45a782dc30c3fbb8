package dev.egaa.method.interior;

import dev.egaa.method.qp.KktSystem;
import org.jspecify.annotations.Nullable;

/** Finds a step's direction on one factor: Mehrotra's predictor and corrector, and then Gondzio's correctors. */
final class PredictorCorrector {
    /**
     * The share of its right side that the solve for a step may leave, and that for a predictor. A step stops short of
     * the boundary, and so leaves at least the first share of the residuals anyway.
     */
    private static final double ACCURATE = 1e-4;

    private static final double ROUGH = 1e-2;

    /** Gondzio's correctors are tried on a step that is shorter than this. */
    private static final double SHORT_STEP = 0.7;

    private static final int MOST_CORRECTORS = 2;

    private final KktSystem system;
    private final Barrier barrier;
    private final double[] residual;
    private final double[] stiffness;
    private final boolean equalLengths;
    private double fall = 1;

    /** With {@code equalLengths}, x and the duals go equally far. */
    PredictorCorrector(KktSystem system, Barrier barrier, double[] residual, double[] stiffness, boolean equalLengths) {
        this.system = system;
        this.barrier = barrier;
        this.residual = residual;
        this.stiffness = stiffness;
        this.equalLengths = equalLengths;
    }

    /** The share of μ that the last predictor left. */
    double fall() {
        return fall;
    }

    /** Null if the system's factor is too inaccurate. */
    @Nullable
    Direction find() {
        if (barrier.isEmpty()) {
            return direction(barrier.predictorTargets(), ACCURATE);
        }
        Direction predictor = direction(barrier.predictorTargets(), ROUGH);
        if (predictor == null) {
            return null;
        }
        double mean = barrier.mean();
        fall = Math.min(1, barrier.meanAfter(predictor) / mean);
        double centre = fall * fall * fall * mean;
        double[] targets = barrier.correctorTargets(predictor, centre);
        Direction best = direction(targets, ACCURATE);
        for (int extra = 0; best != null && extra < MOST_CORRECTORS && best.shorter() < SHORT_STEP; extra++) {
            barrier.recentre(targets, best, centre);
            Direction other = direction(targets, ACCURATE);
            if (other == null
                    || other.primal() + other.dual() < 1.02 * (best.primal() + best.dual())
                    || other.shorter() < best.shorter()) {
                break;
            }
            best = other;
        }
        return best;
    }

    /** The Newton direction that removes the residuals, and changes each product of slack and dual by its target. */
    private @Nullable Direction direction(double[] targets, double accuracy) {
        int n = system.program().variables();
        double[] pull = barrier.pull(targets);
        double[] step = new double[residual.length];
        for (int k = 0; k < n; k++) {
            step[k] = residual[k] - pull[k];
        }
        for (int k = n; k < step.length; k++) {
            step[k] = residual[k] - (pull[k] == 0 ? 0 : pull[k] / stiffness[k]);
        }
        if (!(system.solve(step, accuracy) <= accuracy)) {
            return null;
        }
        // A row's change comes from its dual's, so that a stiff row does not magnify the solve's error.
        double[] change = step.clone();
        for (int k = n; k < step.length; k++) {
            change[k] = (step[k] - pull[k]) / stiffness[k];
        }
        Direction direction = barrier.direction(step, change, targets);
        return equalLengths ? direction.withEqualLengths() : direction;
    }
}
