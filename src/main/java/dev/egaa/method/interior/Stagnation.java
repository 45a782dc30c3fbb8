package dev.egaa.method.interior;

/** Counts the steps since one start of the interior-point method that have made no clear progress. */
final class Stagnation {
    /** So many idle steps suggest divergence, and so does a μ that has grown by this factor. */
    private static final int SUSPICIOUS_STEPS = 20;

    private static final double SUSPICIOUS_GROWTH = 1e4;

    /** So do so many steps that do not halve the start's residuals, while more than this share of those is left. */
    private static final int MOST_STUCK_STEPS = 6;

    private static final double FAR_FROM_FEASIBLE = 1e-3;

    /** A fall in a residual that is already below this is no progress. */
    private static final double NEGLIGIBLE = 1e-12;

    private double residualShare = 1;
    private double leastError = Double.POSITIVE_INFINITY;
    private double leastInfeasibility = Double.POSITIVE_INFINITY;
    private double leastMean = Double.POSITIVE_INFINITY;
    private int idleSteps;
    private int stuckSteps;

    /** The share of the start's residuals that would be left, if the steps were exact. */
    double residualShare() {
        return residualShare;
    }

    int idleSteps() {
        return idleSteps;
    }

    /** A step is idle unless it takes the infeasibility, or that and μ together, well below their least so far. */
    void notePoint(double infeasibility, double mean) {
        double error = Math.max(infeasibility, mean);
        leastMean = Math.min(leastMean, mean);
        idleSteps++;
        if (error < leastError / 2) {
            leastError = error;
            idleSteps = 0;
        }
        if (Math.max(infeasibility, NEGLIGIBLE) < leastInfeasibility / 2) {
            leastInfeasibility = infeasibility;
            idleSteps = 0;
        }
    }

    void noteStep(double length) {
        int before = Math.getExponent(residualShare);
        residualShare *= 1 - length;
        stuckSteps = Math.getExponent(residualShare) < before ? 0 : stuckSteps + 1;
    }

    boolean suggestsDivergence(double mean) {
        return idleSteps >= SUSPICIOUS_STEPS
                || (stuckSteps >= MOST_STUCK_STEPS && residualShare > FAR_FROM_FEASIBLE)
                || (idleSteps > 1 && mean > SUSPICIOUS_GROWTH * leastMean);
    }
}
