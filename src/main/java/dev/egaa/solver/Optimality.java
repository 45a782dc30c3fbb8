package dev.egaa.solver;

import dev.egaa.linalg.Vectors;
import dev.egaa.problem.Kinks;
import dev.egaa.problem.Point;
import dev.egaa.problem.Problem;
import dev.egaa.problem.Scales;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * The stopping test that depends on neither units nor the start:
 *
 * <pre>√(Σ vⱼ² / Dⱼ) ≤ tolerance · √(2S) + rounding</pre>
 *
 * <p>v is the smallest subgradient in centred variables, D the curvature along each variable, and S the size of the
 * objective. Half the left side squared is what moving each variable alone would gain, in total.
 */
final class Optimality {
    /** The allowance for rounding never exceeds this fraction of the data's size, however large x gets. */
    private static final double MOST_ROUNDING = 1e-5;

    /** From this many variables on, a point that is far from passing is judged by a recent threshold. */
    private static final int LARGE = 10_000;

    private final Problem problem;
    private final Kinks kinks;
    private final Scales scales;
    private final double tolerance;
    private final double[] inverseCurvature;
    private final double[] work;

    /** √Σ(uncentred / centred curvature): how much centring magnifies the gradient's rounding error. */
    private final double magnification;

    /** The start's size if the problem is homogeneous, with a minimum of 0 at the origin, and so has none of its own. */
    private final double borrowedSize;

    private final Flatness flatness = new Flatness();
    private double measure;
    /** The scaled length that the bounds force on x, where the gradient grows with it. */
    private final double leastLength;

    private final double largestSize;
    private double size;
    private double blur;
    private double rounding;
    private double threshold;
    private int calls;

    Optimality(Problem problem, double tolerance, Point start) {
        this.problem = problem;
        this.kinks = problem.kinks();
        this.scales = problem.scales();
        this.tolerance = tolerance;
        this.inverseCurvature =
                Arrays.stream(scales.curvature()).map(d -> 1 / d).toArray();
        this.work = new double[problem.dimension()];
        this.magnification = Math.sqrt(Vectors.dot(scales.uncentred(), inverseCurvature));
        this.largestSize = problem.function().largestSize(kinks);
        kinks.project(work);
        this.leastLength = problem.function().hasConstantHessian()
                ? Math.sqrt(Vectors.weightedSquares(work, scales.uncentred()))
                : 0;
        this.borrowedSize =
                problem.function().isHomogeneous(kinks) ? problem.function().size(start) : 0;
    }

    /** Whether the gradient is small enough. */
    boolean holds(Point point) {
        double[] slopes = centredGradient(point);
        if (!kinks.isEmpty()) {
            for (int j = 0; j < work.length; j++) {
                work[j] = kinks.subgradient(j, point.x()[j], slopes[j]);
            }
            slopes = work;
        }
        measure = Math.sqrt(Vectors.weightedSquares(slopes, inverseCurvature));
        flatness.note(point.value(), measure);
        if (work.length < LARGE || calls++ % 16 == 0 || calls < 16 || measure <= 10 * threshold) {
            measureThreshold(point);
        }
        return measure <= threshold && Double.isFinite(threshold);
    }

    private double[] centredGradient(Point point) {
        if (scales.centering().isIdentity()) {
            return point.gradient();
        }
        Vectors.copy(point.gradient(), work);
        scales.centering().centreGradient(work);
        return work;
    }

    private void measureThreshold(Point point) {
        double length = Math.sqrt(Vectors.weightedSquares(point.x(), scales.uncentred()));
        double unit = 4 * Vectors.EPSILON * Math.sqrt(scales.coupling());
        // Far along a direction that a quadratic ignores, its computed size is rounding error and nothing else.
        blur = problem.function().isNonNegative() ? 0 : unit * length * length;
        size = Math.max(0, problem.function().size(point) - blur) + tolerance * scales.baseline() + borrowedSize;
        double root = Math.sqrt(2 * Math.min(size, largestSize));
        rounding = Math.min(
                (unit + 8e-15) * (length + scales.offset()) + 4 * Vectors.EPSILON * magnification * root,
                MOST_ROUNDING * (scales.offset() + leastLength + root));
        threshold = tolerance * root + rounding;
    }

    /** The most that a Hessian may estimate f − f* to be, at the point that last passed {@link #holds}. */
    double gapLimit(boolean strict) {
        double fraction = Math.pow(tolerance, 1.5);
        return (strict ? fraction : Math.max(fraction, tolerance / 100)) * size + blur + rounding * rounding / 2;
    }

    /** The share of a quadratic's value that rounding leaves in doubt, at the point that last passed {@link #holds}. */
    double doubt(Point point) {
        return borrowedSize > 0 || point.value() == 0 ? 0 : blur / Math.abs(point.value());
    }

    /** For a method without a Hessian: whether the run so far suggests that little is left to gain at that point. */
    boolean looksSettled(Point point) {
        return measure <= rounding || flatness.gap(point.value(), measure) <= gapLimit(false);
    }

    /**
     * See {@link Convergence#madeExact}; null if there is nothing to change. A variable that rests on a bound without
     * pressing on it is the case in point: no step puts it there exactly.
     *
     * @param solvedExactly whether the point is off by rounding alone, rather than by the tolerance
     */
    double @Nullable [] rounded(Point point, boolean solvedExactly) {
        double[] x = point.x().clone();
        if (borrowedSize > 0 && problem.function().size(point) <= tolerance * borrowedSize) {
            return Vectors.maxAbs(x) == 0 ? null : new double[x.length];
        }
        double reach = 4 * (solvedExactly ? rounding : threshold);
        boolean moved = false;
        scales.centering().centre(x);
        for (int j = 0; !kinks.isEmpty() && j < x.length; j++) {
            double kink = kinks.nearestKink(j, x[j]);
            double distance = Math.abs(x[j] - kink);
            boolean touches = distance * Math.sqrt(scales.curvature()[j]) <= reach
                    && (kink == 0 ? !scales.isFlat(j) : distance <= tolerance * Math.abs(kink));
            moved |= touches && distance > 0;
            x[j] = touches ? kink : x[j];
        }
        scales.centering().uncentre(x);
        return moved ? x : null;
    }

    /**
     * The point with its variables put exactly on the bounds and zeros that they all but touch, if nothing else keeps
     * it from passing; else null. A method whose steps leave a trace of momentum on every variable needs this.
     */
    double @Nullable [] snapped(Point point) {
        if (kinks.isEmpty()) {
            return null;
        }
        double[] gradient = centredGradient(point);
        double[] x = point.x();
        double squares = 0;
        boolean moved = false;
        for (int j = 0; j < x.length; j++) {
            double y = kinks.prox(j, x[j] - gradient[j] * inverseCurvature[j], inverseCurvature[j]);
            squares += (y - x[j]) * scales.curvature()[j] * (y - x[j]);
            work[j] = kinks.isPinned(j, y) ? y : x[j];
            moved |= work[j] != x[j];
        }
        return moved && Math.sqrt(squares) <= threshold / 2 ? work.clone() : null;
    }
}
