package dev.egaa.problem;

import dev.egaa.linalg.Vectors;
import java.util.Arrays;

/**
 * The part of an objective that is not smooth: bounds and the L1 penalty. It acts on each variable alone, and cuts the
 * variable's range into at most two <em>pieces</em>, on which it is linear. Immutable.
 */
public final class Kinks {
    private final double l1;
    private final int penalised;
    private final double[] lower;
    private final double[] upper;
    private final boolean bounded;

    /** Applies the penalty's bounds and L1 term to the first {@code penalised} of {@code dimension} variables. */
    public Kinks(Penalty penalty, int penalised, int dimension) {
        this.l1 = penalty.l1();
        this.penalised = penalised;
        this.lower = new double[dimension];
        this.upper = new double[dimension];
        Arrays.fill(lower, Double.NEGATIVE_INFINITY);
        Arrays.fill(upper, Double.POSITIVE_INFINITY);
        if (penalty.lower() != null) {
            System.arraycopy(penalty.lower(), 0, lower, 0, penalised);
        }
        if (penalty.upper() != null) {
            System.arraycopy(penalty.upper(), 0, upper, 0, penalised);
        }
        this.bounded = Arrays.stream(lower).anyMatch(Double::isFinite)
                || Arrays.stream(upper).anyMatch(Double::isFinite);
    }

    public boolean isEmpty() {
        return l1 == 0 && !bounded;
    }

    /** The weight of |xⱼ|. */
    public double l1(int j) {
        return j < penalised ? l1 : 0;
    }

    /** l1‖x‖₁. */
    public double value(double[] x) {
        double sum = 0;
        for (int j = 0; l1 > 0 && j < penalised; j++) {
            sum += Math.abs(x[j]);
        }
        return l1 * sum;
    }

    /** value(to) − value(from), without the cancellation. */
    public double change(double[] from, double[] to) {
        double sum = 0;
        for (int j = 0; l1 > 0 && j < penalised; j++) {
            sum += Math.abs(to[j]) - Math.abs(from[j]);
        }
        return l1 * sum;
    }

    /** Moves x to the nearest point within the bounds. */
    public void project(double[] x) {
        for (int j = 0; bounded && j < penalised; j++) {
            x[j] = clamp(x[j], lower[j], upper[j]);
        }
    }

    /** The proximal map for one variable: the t that minimises (t − z)² / 2·step + l1|t| within the bounds. */
    public double prox(int j, double z, double step) {
        double shrink = l1(j) == 0 ? 0 : step * l1;
        return clamp(z > shrink ? z - shrink : z < -shrink ? z + shrink : Double.isNaN(z) ? z : 0, lower[j], upper[j]);
    }

    /** The objective's slope as xⱼ rises, given the smooth part's; +∞ at the upper bound. */
    public double slopeUp(int j, double x, double gradient) {
        return x >= upper[j] ? Double.POSITIVE_INFINITY : gradient + (x >= 0 ? l1(j) : -l1(j));
    }

    /** The objective's slope as xⱼ falls; +∞ at the lower bound. */
    public double slopeDown(int j, double x, double gradient) {
        return x <= lower[j] ? Double.POSITIVE_INFINITY : -gradient + (x <= 0 ? l1(j) : -l1(j));
    }

    /** The smallest subgradient's entry for one variable: 0 if neither way leads down. */
    public double subgradient(int j, double x, double gradient) {
        double up = slopeUp(j, x, gradient);
        if (up < 0) {
            return up;
        }
        double down = slopeDown(j, x, gradient);
        return down < 0 ? -down : 0;
    }

    /** The norm of the smallest subgradient, which is left in {@code scratch} if it is not the gradient itself. */
    public double subgradientNorm(double[] x, double[] gradient, double[] scratch) {
        if (isEmpty()) {
            return Vectors.norm(gradient);
        }
        for (int j = 0; j < scratch.length; j++) {
            scratch[j] = subgradient(j, x[j], gradient[j]);
        }
        return Vectors.norm(scratch);
    }

    /** Whether a value is at a bound, or at zero under an L1 penalty. */
    public boolean isPinned(int j, double x) {
        return x <= lower[j] || x >= upper[j] || (x == 0 && l1(j) > 0);
    }

    /** The bound, or the zero under an L1 penalty, that is nearest to a feasible value; infinite if there is none. */
    public double nearestKink(int j, double x) {
        double below = pieceLower(j, x > 0);
        double above = pieceUpper(j, x > 0);
        return x - below <= above - x ? below : above;
    }

    /** The lower end of the piece of positive values, or of negative ones. Without L1 there is one piece. */
    public double pieceLower(int j, boolean positive) {
        return positive && l1(j) > 0 ? Math.max(lower[j], 0) : lower[j];
    }

    /** The upper end of the piece of positive values, or of negative ones. */
    public double pieceUpper(int j, boolean positive) {
        return !positive && l1(j) > 0 ? Math.min(upper[j], 0) : upper[j];
    }

    /** Moves each variable of x that is not pinned in {@code face} into the piece that it lies in there. */
    public void confine(double[] x, double[] face) {
        for (int j = 0; !isEmpty() && j < penalised; j++) {
            boolean positive = face[j] > 0;
            x[j] = isPinned(j, face[j]) ? face[j] : clamp(x[j], pieceLower(j, positive), pieceUpper(j, positive));
        }
    }

    /** Zeroes the entries of a direction that would meet a bound if it were followed for ever. */
    public void keepEndless(double[] direction) {
        for (int j = 0; bounded && j < penalised; j++) {
            if (Double.isFinite(direction[j] > 0 ? upper[j] : lower[j])) {
                direction[j] = 0;
            }
        }
    }

    boolean allowsOrigin() {
        return Arrays.stream(lower).allMatch(bound -> bound <= 0)
                && Arrays.stream(upper).allMatch(bound -> bound >= 0);
    }

    boolean isUnbounded(int j) {
        return Double.isInfinite(lower[j]) && Double.isInfinite(upper[j]);
    }

    /** Whether a variable has both bounds. */
    boolean isBoxed(int j) {
        return Double.isFinite(lower[j]) && Double.isFinite(upper[j]);
    }

    private static double clamp(double value, double low, double high) {
        return value <= low ? low : value >= high ? high : value;
    }
}
