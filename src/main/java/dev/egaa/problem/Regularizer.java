package dev.egaa.problem;

import dev.egaa.linalg.kernel.ColumnMoments;
import dev.egaa.linalg.kernel.Internal;
import dev.egaa.linalg.kernel.Vectors;
import dev.egaa.problem.rows.RowModel;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * What is added to the smooth function, one variable at a time: l1ⱼ|xⱼ| + l2ⱼxⱼ²/2, and the bounds. The L1 penalty and
 * the bounds are the <em>nonsmooth term</em>. It cuts a variable's range into at most two <em>pieces</em>, on which it is
 * linear. Immutable.
 */
public final class Regularizer {
    /** A weight this large holds its variable at 0, and a larger one could overflow. */
    public static final double HEAVIEST_PENALTY = 1e250;

    private final double[] l1;
    private final double[] l2;
    private final double[] lower;
    private final double[] upper;
    private final boolean hasL1;
    private final boolean hasL2;
    private final boolean bounded;

    private Regularizer(int dimension, double[] l1, double[] l2, double @Nullable [] lower, double @Nullable [] upper) {
        this.l1 = padded("l1", l1, dimension, 0);
        this.l2 = padded("l2", l2, dimension, 0);
        this.lower = padded("lower", lower, dimension, Double.NEGATIVE_INFINITY);
        this.upper = padded("upper", upper, dimension, Double.POSITIVE_INFINITY);
        boolean anyL1 = false;
        boolean anyL2 = false;
        boolean anyBound = false;
        for (int j = 0; j < dimension; j++) {
            validate(j);
            anyL1 |= this.l1[j] > 0;
            anyL2 |= this.l2[j] > 0;
            anyBound |= Double.isFinite(this.lower[j]) || Double.isFinite(this.upper[j]);
        }
        this.hasL1 = anyL1;
        this.hasL2 = anyL2;
        this.bounded = anyBound;
    }

    /**
     * Penalties and bounds for each variable. The arrays are copied, and may stop short of the dimension: the variables
     * past their ends, such as an intercept, are free and not penalised.
     */
    public static Regularizer of(
            int dimension, double[] l1, double[] l2, double @Nullable [] lower, double @Nullable [] upper) {
        return new Regularizer(dimension, l1, l2, lower, upper);
    }

    /** A penalty, spelled out for each variable of a function. Standardising may take a pass over its data. */
    public static Regularizer of(Penalty penalty, SmoothFunction function) {
        int dimension = function.dimension();
        return penalty.expand(dimension - function.intercepts(), dimension, j -> spread(function, j));
    }

    /** The standard deviation of a variable's column, or 1 if that is constant. */
    private static double spread(SmoothFunction function, int variable) {
        if (!(function instanceof RowModel model)) {
            throw new IllegalArgumentException("Only a model of a data matrix has columns to standardize");
        }
        ColumnMoments moments = model.moments();
        int column = variable % model.matrix().columns();
        return moments.varies(column) ? Math.sqrt(moments.variance()[column]) : 1;
    }

    /** The same bounds, with every L1 and every L2 penalty multiplied, up to {@link #HEAVIEST_PENALTY}. */
    public Regularizer scaled(double l1Factor, double l2Factor) {
        return of(l1.length, scaled(l1, l1Factor), scaled(l2, l2Factor), lower, upper);
    }

    /** The same penalties with other bounds, which may stop short as in {@link #of}. */
    public Regularizer withBounds(double[] otherLower, double[] otherUpper) {
        return of(l1.length, l1, l2, otherLower, otherUpper);
    }

    private static double[] scaled(double[] penalties, double factor) {
        double[] products = new double[penalties.length];
        for (int j = 0; j < products.length; j++) {
            products[j] = Math.min(penalties[j] * factor, HEAVIEST_PENALTY);
        }
        return products;
    }

    private static double[] padded(String name, double @Nullable [] given, int dimension, double rest) {
        int count = given == null ? 0 : given.length;
        if (count > dimension) {
            throw new IllegalArgumentException(name + " has " + count + " entries for " + dimension + " variables");
        }
        double[] all = given == null ? new double[dimension] : Arrays.copyOf(given, dimension);
        Arrays.fill(all, count, dimension, rest);
        return all;
    }

    private void validate(int j) {
        if (!(l1[j] >= 0 && l2[j] >= 0 && Double.isFinite(l1[j] + l2[j]))) {
            throw new IllegalArgumentException("Variable " + j + " has the penalties " + l1[j] + " and " + l2[j]);
        }
        if (!(lower[j] <= upper[j]) || lower[j] == Double.POSITIVE_INFINITY || upper[j] == Double.NEGATIVE_INFINITY) {
            throw new IllegalArgumentException("Variable " + j + " has the bounds " + lower[j] + " and " + upper[j]);
        }
    }

    public int dimension() {
        return l1.length;
    }

    /** Whether there is neither a bound nor an L1 penalty. */
    public boolean isSmooth() {
        return !hasL1 && !bounded;
    }

    public boolean hasBounds() {
        return bounded;
    }

    public boolean hasL1() {
        return hasL1;
    }

    public boolean hasL2() {
        return hasL2;
    }

    /** The weight of |xⱼ|. */
    public double l1(int j) {
        return l1[j];
    }

    /** The weight of xⱼ²/2. */
    public double l2(int j) {
        return l2[j];
    }

    /** Every variable's {@link #l2(int)}, in the live array; callers only read it. */
    public double[] l2() {
        return l2;
    }

    public boolean isPenalised(int j) {
        return l1[j] > 0 || l2[j] > 0;
    }

    public double lower(int j) {
        return lower[j];
    }

    public double upper(int j) {
        return upper[j];
    }

    /** The L1 penalty at x. */
    public double value(double[] x) {
        double sum = 0;
        for (int j = 0; hasL1 && j < l1.length; j++) {
            sum += l1[j] * Math.abs(x[j]);
        }
        return sum;
    }

    /** Adds the L2 penalty's gradient at x to {@code gradient}, and returns its value. */
    public double addL2(double[] x, double[] gradient) {
        double sum = 0;
        for (int j = 0; hasL2 && j < l2.length; j++) {
            double slope = l2[j] * x[j];
            gradient[j] += slope;
            sum += slope * x[j];
        }
        return sum / 2;
    }

    /** value(to) − value(from), without the cancellation. */
    public double change(double[] from, double[] to) {
        double sum = 0;
        for (int j = 0; hasL1 && j < l1.length; j++) {
            sum += l1[j] * (Math.abs(to[j]) - Math.abs(from[j]));
        }
        return sum;
    }

    /** Lists the variables whose slope's magnitude exceeds their L1 penalty times a factor, and returns how many. */
    public int beyondL1(double[] slopes, double factor, int[] out) {
        int count = 0;
        for (int j = 0; j < slopes.length; j++) {
            // Without a branch, which would be mispredicted for each of them.
            out[count] = j;
            count += (int) (Double.doubleToRawLongBits(factor * l1[j] - Math.abs(slopes[j])) >>> 63);
        }
        return count;
    }

    /** Moves x to the nearest point within the bounds. */
    public void project(double[] x) {
        for (int j = 0; bounded && j < lower.length; j++) {
            x[j] = clamp(x[j], lower[j], upper[j]);
        }
    }

    /** The proximal map for one variable: the t that minimises (t − z)² / 2·step + l1|t| within the bounds. */
    public double prox(int j, double z, double step) {
        double shrink = l1[j] == 0 ? 0 : step * l1[j];
        return clamp(z > shrink ? z - shrink : z < -shrink ? z + shrink : Double.isNaN(z) ? z : 0, lower[j], upper[j]);
    }

    /**
     * The most that moving one variable can lower gradient·(t − x) + curvature·(t − x)²/2 plus the nonsmooth term. It is
     * infinite if nothing stops the fall.
     */
    public double mostDecrease(int j, double x, double gradient, double curvature) {
        double slope = subgradient(j, x, gradient);
        double decrease = 0;
        double position = x;
        for (int piece = 0; piece < 2 && slope != 0; piece++) {
            boolean rising = slope < 0;
            boolean positive = position > 0 || (position == 0 && rising);
            double end = rising ? pieceUpper(j, positive) : pieceLower(j, positive);
            double room = Math.abs(end - position);
            if (Math.abs(slope) <= curvature * room) {
                return decrease + slope / curvature * slope / 2;
            }
            if (Double.isInfinite(room)) {
                return Double.POSITIVE_INFINITY;
            }
            decrease += room * (Math.abs(slope) - curvature * room / 2);
            position = end;
            slope = subgradient(j, end, gradient + curvature * (end - x));
        }
        return decrease;
    }

    /** The objective's slope as xⱼ rises, given the smooth part's; +∞ at the upper bound. */
    public double slopeUp(int j, double x, double gradient) {
        return x >= upper[j] ? Double.POSITIVE_INFINITY : gradient + (x >= 0 ? l1[j] : -l1[j]);
    }

    /** The objective's slope as xⱼ falls; +∞ at the lower bound. */
    public double slopeDown(int j, double x, double gradient) {
        return x <= lower[j] ? Double.POSITIVE_INFINITY : -gradient + (x <= 0 ? l1[j] : -l1[j]);
    }

    /** The part of a slope that a bound takes: positive at the upper one, negative at the lower, and else 0. */
    @Internal
    public double dual(int j, double x, double gradient) {
        double rise = gradient + (x >= 0 ? l1[j] : -l1[j]);
        double fall = -gradient + (x <= 0 ? l1[j] : -l1[j]);
        return x <= lower[j] && rise > 0 ? -rise : x >= upper[j] && fall > 0 ? fall : 0;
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

    /** Of the nonsmooth term's subgradients at a value, the one that is nearest to a given slope. */
    public double nearestSlope(int j, double x, double slope) {
        return clamp(slope, -slopeDown(j, x, 0), slopeUp(j, x, 0));
    }

    /** The norm of the smallest subgradient, which is left in {@code scratch} if it is not the gradient itself. */
    public double subgradientNorm(double[] x, double[] gradient, double[] scratch) {
        if (isSmooth()) {
            return Vectors.norm(gradient);
        }
        for (int j = 0; j < scratch.length; j++) {
            scratch[j] = subgradient(j, x[j], gradient[j]);
        }
        return Vectors.norm(scratch);
    }

    /** Whether the objective rises both ways, so that a bound or the L1 penalty holds the variable where it is. */
    @Internal
    public boolean presses(int j, double x, double gradient) {
        return slopeUp(j, x, gradient) > 0 && slopeDown(j, x, gradient) > 0;
    }

    /** Whether a value is at a bound, or at zero under an L1 penalty. */
    public boolean isPinned(int j, double x) {
        return x <= lower[j] || x >= upper[j] || (x == 0 && l1[j] > 0);
    }

    /** The bound, or the zero under an L1 penalty, that is nearest to a feasible value; infinite if there is none. */
    public double nearestKink(int j, double x) {
        double below = pieceLower(j, x > 0);
        double above = pieceUpper(j, x > 0);
        return x - below <= above - x ? below : above;
    }

    /** Whichever of 0 and the bounds is nearest to a feasible value. Measured from it, the value has no needless level. */
    public double anchor(int j, double x) {
        double kink = nearestKink(j, x);
        return Math.abs(x - kink) <= Math.abs(x) ? kink : 0;
    }

    /** x less each variable's {@link #anchor}. */
    public double[] fromAnchors(double[] x) {
        double[] moved = x.clone();
        for (int j = 0; bounded && j < x.length; j++) {
            moved[j] -= anchor(j, x[j]);
        }
        return moved;
    }

    /** The lower end of the piece of positive values, or of negative ones. Without L1 there is one piece. */
    public double pieceLower(int j, boolean positive) {
        return positive && l1[j] > 0 ? Math.max(lower[j], 0) : lower[j];
    }

    /** The upper end of the piece of positive values, or of negative ones. */
    public double pieceUpper(int j, boolean positive) {
        return !positive && l1[j] > 0 ? Math.min(upper[j], 0) : upper[j];
    }

    /** Moves each variable of x that is not pinned in {@code reference} into the piece that it lies in there. */
    public void confine(double[] x, double[] reference) {
        for (int j = 0; !isSmooth() && j < lower.length; j++) {
            boolean positive = reference[j] > 0;
            x[j] = isPinned(j, reference[j])
                    ? reference[j]
                    : clamp(x[j], pieceLower(j, positive), pieceUpper(j, positive));
        }
    }

    /** Zeroes the entries of a direction that would meet a bound if it were followed for ever. */
    public void keepEndless(double[] direction) {
        for (int j = 0; bounded && j < lower.length; j++) {
            if (Double.isFinite(direction[j] > 0 ? upper[j] : lower[j])) {
                direction[j] = 0;
            }
        }
    }

    public boolean allowsOrigin() {
        return Arrays.stream(lower).allMatch(bound -> bound <= 0)
                && Arrays.stream(upper).allMatch(bound -> bound >= 0);
    }

    public boolean isUnbounded(int j) {
        return Double.isInfinite(lower[j]) && Double.isInfinite(upper[j]);
    }

    /** Whether a variable has both bounds. */
    public boolean isBoxed(int j) {
        return Double.isFinite(lower[j]) && Double.isFinite(upper[j]);
    }

    private static double clamp(double value, double low, double high) {
        return value <= low ? low : value >= high ? high : value;
    }
}
