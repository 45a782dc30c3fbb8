package dev.egaa.dynamics;

/**
 * How a simulation ended.
 *
 * @param message what the ending means, and what to do next
 * @param last the latest state that was reached; its x is finite
 * @param steps the integrator's accepted steps
 * @param balanceError the largest gap between the change in energy and the integrated dissipation law, over the largest
 *     size of the energy's two parts: a measure of the integration's accuracy
 */
public record Outcome(Ending ending, String message, Sample last, int steps, double balanceError, double seconds) {
    /** Why a simulation ended. */
    public enum Ending {
        END_TIME,
        TIME_LIMIT,
        /** The integrator's step shrank to nothing. */
        STALLED,
        /** The trajectory grew beyond what a double holds. */
        DIVERGED,
        CANCELLED
    }
}
