package dev.egaa.solver.run;

import dev.egaa.linalg.kernel.Vectors;
import dev.egaa.problem.Problem;
import dev.egaa.problem.Regularizer;
import dev.egaa.problem.function.Point;
import dev.egaa.problem.function.Scales;
import org.jspecify.annotations.Nullable;

/**
 * Whether a gradient is small enough to be worth the price of evidence. It decides when to ask, and never the answer:
 *
 * <pre>√(Σ vⱼ² / Dⱼ) ≤ tolerance · √(2S) + rounding</pre>
 *
 * <p>v is the smallest subgradient in centred variables, D the curvature along each variable, and S the size of the
 * objective. Half the left side squared is what moving each variable alone would gain, in total.
 */
final class Stationarity {
    /** From this many variables on, a point that is far from passing is judged by a recent threshold. */
    private static final int LARGE = 2000;

    private final Problem problem;
    private final Regularizer regularizer;
    private final Scales scales;
    private final double tolerance;
    private final double[] inverseCurvature;
    private final double[] work;

    /** √Σ(uncentred / centred curvature): how much centring magnifies the gradient's rounding error. */
    private final double magnification;

    /** The start's size if the problem is homogeneous, and so has none of its own. */
    private final double borrowedSize;

    private double measure;
    private double rounding;
    private double threshold;
    private int calls;

    Stationarity(Problem problem, double tolerance, Point start) {
        this.problem = problem;
        this.regularizer = problem.regularizer();
        this.scales = problem.scales();
        this.tolerance = tolerance;
        this.inverseCurvature = Vectors.reciprocals(scales.curvature());
        this.work = new double[problem.dimension()];
        this.magnification = Math.sqrt(Vectors.dot(scales.uncentred(), inverseCurvature));
        this.borrowedSize = problem.isHomogeneous() ? problem.size(start) : 0;
    }

    double borrowedSize() {
        return borrowedSize;
    }

    /** The left side, at the point that was last tested. */
    double measure() {
        return measure;
    }

    boolean holds(Point point) {
        double[] slopes = centredGradient(point);
        if (!regularizer.isSmooth()) {
            for (int j = 0; j < work.length; j++) {
                work[j] = regularizer.subgradient(j, point.x()[j], slopes[j]);
            }
            slopes = work;
        }
        measure = Math.sqrt(Vectors.weightedSquares(slopes, inverseCurvature));
        if (work.length < LARGE || calls++ % 16 == 0 || calls < 5 || calls == 8 || measure <= 10 * threshold) {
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
        double root = Math.sqrt(2 * (problem.size(point) + tolerance * scales.baseline() + borrowedSize));
        rounding = (4 * Vectors.EPSILON * Math.sqrt(scales.coupling()) + 8e-15) * (length + scales.offset())
                + 4 * Vectors.EPSILON * magnification * root;
        threshold = tolerance * root + rounding;
    }

    /**
     * For a point that passed: the exact one that it all but is, or null if that is itself. That is the point with its
     * variables on the bounds and zeros that they touch, which no step does for one that rests there without pressing;
     * or the origin, if the problem has no size of its own.
     *
     * @param solvedExactly whether the point is off by rounding alone, rather than by the tolerance
     */
    double @Nullable [] rounded(Point point, boolean solvedExactly) {
        double[] x = point.x().clone();
        if (borrowedSize > 0 && problem.size(point) <= tolerance * borrowedSize) {
            return Vectors.maxAbs(x) == 0 ? null : new double[x.length];
        }
        double reach = 4 * (solvedExactly ? rounding : threshold);
        boolean moved = false;
        scales.centering().centre(x);
        for (int j = 0; !regularizer.isSmooth() && j < x.length; j++) {
            double end = regularizer.nearestKink(j, x[j]);
            double distance = Math.abs(x[j] - end);
            boolean touches = distance * Math.sqrt(scales.curvature()[j]) <= reach
                    && (end == 0 ? !scales.isFlat(j) : distance <= tolerance * Math.abs(end));
            moved |= touches && distance > 0;
            x[j] = touches ? end : x[j];
        }
        scales.centering().uncentre(x);
        return moved ? x : null;
    }

    /**
     * For a point that failed: the same with its variables put exactly on the bounds and zeros that they all but touch,
     * if nothing else keeps it from passing; else null. A method whose steps leave a trace of momentum on every variable
     * needs this.
     */
    double @Nullable [] snapped(Point point) {
        if (regularizer.isSmooth()) {
            return null;
        }
        double[] gradient = centredGradient(point);
        double[] x = point.x();
        double squares = 0;
        boolean moved = false;
        for (int j = 0; j < x.length; j++) {
            double y = regularizer.prox(j, x[j] - gradient[j] * inverseCurvature[j], inverseCurvature[j]);
            squares += (y - x[j]) * scales.curvature()[j] * (y - x[j]);
            work[j] = regularizer.isPinned(j, y) ? y : x[j];
            moved |= work[j] != x[j];
        }
        measure = moved && Math.sqrt(squares) <= threshold / 2 ? Math.sqrt(squares) : measure;
        return moved && Math.sqrt(squares) <= threshold / 2 ? work.clone() : null;
    }
}
