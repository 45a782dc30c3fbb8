package dev.egaa.method.external;

import dev.egaa.linalg.kernel.Vectors;
import dev.egaa.problem.Regularizer;

/**
 * Leaves it to the caller's own step to put a variable on a bound. A multiplicative map, such as EM's, never leaves a
 * bound, and has a tiny residual close to one. Mixing would take such a place for the fixed point that it seeks.
 */
final class Interior {
    /** The share of its distance from a bound that momentum may take from a variable. */
    private static final double MOST_APPROACH = 0.5;

    /** The same, where the caller's step moves the variable away from that bound. Any more, and it gets no momentum. */
    private static final double MOST_REVERSAL = 0.1;

    private Interior() {}

    /** Limits each variable of a mixed point, given the plain step from x to {@code mapped}, which is within bounds. */
    static void keep(double[] mixed, double[] x, double[] mapped, Regularizer bounds) {
        double stepLength = Math.sqrt(Vectors.squaredDistance(x, mapped));
        for (int j = 0; j < mixed.length; j++) {
            boolean falls = mixed[j] < mapped[j];
            double bound = falls ? bounds.lower(j) : bounds.upper(j);
            double room = bound - mapped[j];
            double approach = Math.abs(mixed[j] - mapped[j]);
            boolean reverses = falls ? mapped[j] > x[j] : mapped[j] < x[j];
            if (reverses && approach > MOST_REVERSAL * Math.abs(room)) {
                mixed[j] = mapped[j];
            } else if (approach > MOST_APPROACH * Math.abs(room)) {
                mixed[j] = mapped[j] + MOST_APPROACH * room;
            }
            // Half of the last unit of room may round to all of it.
            mixed[j] = mixed[j] == bound ? mapped[j] : mixed[j];
            mixed[j] = released(mixed[j], x[j], mapped[j], bounds, j, stepLength);
        }
    }

    /**
     * The fit cannot see a variable that is nearer to its bound than the step is long, so the residual could vanish before
     * that variable has grown back. If the step moves it away from the bound, its distance is therefore at least doubled.
     */
    private static double released(
            double mixed, double x, double mapped, Regularizer bounds, int j, double stepLength) {
        boolean rises = mapped > x;
        double distance = mapped - (rises ? bounds.lower(j) : bounds.upper(j));
        double ahead = (rises ? bounds.upper(j) : bounds.lower(j)) - mapped;
        // A step that is as long as half the distance needs no help.
        boolean hidden = Math.abs(distance) < Math.min(stepLength, MOST_APPROACH * Math.abs(ahead))
                && mapped != x
                && 2 * Math.abs(mapped - x) < Math.abs(distance);
        return !hidden ? mixed : rises ? Math.max(mixed, mapped + distance) : Math.min(mixed, mapped + distance);
    }
}
