package dev.egaa.method.external;

import dev.egaa.method.Ledger;

/** Says when mixing is not worth an evaluation, so that a loop that it cannot help runs about as it would alone. */
final class Backoff {
    /** A fit that removes this share of the residual is always worth trying. */
    private static final double GOOD_FIT = 0.5;

    /** A poorer one must promise so many times the share that the last step removed. */
    private static final double LEAST_ADVANTAGE = 2;

    private static final int LONGEST_PAUSE = 63;

    /** The length of the last pause, in plain steps; 0 once a mixed point has been accepted. */
    private int pause;

    private int waiting;

    /**
     * Asked once for each iterate that could be mixed.
     *
     * @param gain the share of the residual that the fit leaves
     * @param contraction the share of the residual that the last step left
     */
    boolean declines(double gain, double contraction) {
        if (waiting > 0) {
            waiting--;
            return true;
        }
        return 1 - gain < Math.min(GOOD_FIT, LEAST_ADVANTAGE * (1 - contraction));
    }

    boolean isPausing() {
        return waiting > 0;
    }

    void accepted() {
        pause = 0;
    }

    /** Every trial of a mixed step was rejected. Each time in a row, the pause doubles. */
    void abandoned() {
        pause = Math.min(LONGEST_PAUSE, 2 * pause + 1);
        waiting = pause;
    }

    void keepIn(Ledger ledger) {
        pause = (int) ledger.optionalNumber("backoff.pause", pause);
        waiting = (int) ledger.optionalNumber("backoff.waiting", waiting);
    }
}
