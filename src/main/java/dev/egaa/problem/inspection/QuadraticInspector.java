package dev.egaa.problem.inspection;

import dev.egaa.linalg.kernel.Vectors;
import dev.egaa.problem.Problem;
import dev.egaa.problem.Quadratic;
import dev.egaa.problem.Regularizer;
import dev.egaa.problem.function.Point;
import dev.egaa.problem.function.Scales;
import dev.egaa.problem.local.LocalModel;
import java.util.List;
import java.util.Optional;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/** Finds where a quadratic curves down, or slopes down without curving. */
public final class QuadraticInspector implements Inspector {
    private static final String INDEFINITE = "The matrix is indefinite";
    private static final String SLIGHTLY_INDEFINITE =
            "The matrix is slightly indefinite, as rounding a singular one to a few digits would leave it";
    private static final String UNPROVEN = "The matrix is too large to be shown positive semidefinite, though a search"
            + " found no sign that it is not. If it is indefinite, this minimum is only local.";

    /** A slope below this fraction of the linear term's size is rounding error in the data. */
    private static final double LEVEL = 1e-10;

    /**
     * A curvature that is lost in rounding may still be real, as in the normal equations of a column far from 0. A slope
     * counts as endless only if, even so, the objective would fall by this many times its natural size.
     */
    private static final double LEAST_FALL = 1e6;

    private final Quadratic function;
    private final Convexity convexity;
    private final Problem problem;

    public QuadraticInspector(Quadratic function, Problem problem) {
        this.function = function;
        this.convexity = new Convexity(function, problem);
        this.problem = problem;
    }

    @Override
    public Optional<Finding.Unbounded> follow(Point point, double[] direction) {
        Regularizer regularizer = problem.regularizer();
        for (int j = 0; j < direction.length; j++) {
            double gradient = point.gradient()[j];
            if (problem.scales().isFlat(j)
                    && Math.abs(gradient) > regularizer.l1(j)
                    && Double.isInfinite(
                            gradient < 0 ? regularizer.pieceUpper(j, true) : regularizer.pieceLower(j, false))) {
                return Optional.of(new Finding.Unbounded("The objective falls for ever along " + problem.describe(j)
                        + ", which has a linear term but no curvature. Bound it, or add \"l2\"."));
            }
        }
        return along(point, direction);
    }

    private Optional<Finding.Unbounded> along(Point point, double[] direction) {
        Scales scales = problem.scales();
        double[] ray = direction.clone();
        problem.regularizer().keepEndless(ray);
        Vectors.scale(ray, 1 / Vectors.maxAbs(ray));
        Vectors.scale(ray, 1 / Math.sqrt(Vectors.weightedSquares(ray, scales.curvature())));
        if (!Vectors.isFinite(ray)) {
            return Optional.empty();
        }
        double[] product = new double[ray.length];
        problem.hessianTimes(point.x(), ray, product);
        double curvature = Vectors.dot(ray, product);
        if (curvature < -rounding()) {
            return Optional.of(
                    new Finding.Unbounded(
                            INDEFINITE + ": the objective curves down for ever along some"
                                    + " direction, so it has no minimum. Check the matrix, bound the variables, or add enough \"l2\"."));
        }
        if (curvature > rounding() / 16) {
            return Optional.empty();
        }
        // An L2 penalty bounds the objective even where it is too faint to measure.
        double penalty = Vectors.weightedSquares(ray, problem.regularizer().l2());
        boolean faintlyCurved = penalty > 0 && penalty < rounding();
        if (faintlyCurved || !slopesDown(point, ray)) {
            return Optional.empty();
        }
        // A semidefinite matrix sends a direction without curvature to zero. Any other is indefinite.
        boolean indefinite = IntStream.range(0, ray.length)
                .anyMatch(j -> Math.abs(product[j]) > 1e-6 * Math.sqrt(scales.curvature()[j]));
        return Optional.of(new Finding.Unbounded(
                indefinite
                        ? INDEFINITE
                                + ", and the objective falls for ever along some direction. Check the matrix, bound the"
                                + " variables, or add enough \"l2\"."
                        : "The matrix is singular to working precision, and the objective slopes along its null space, so"
                                + " it falls for ever. Bound the variables, or add \"l2\"."));
    }

    /** The slope must show both with the ray's variables at 0 and at the point, where only exact sums can see it. */
    private boolean slopesDown(Point point, double[] ray) {
        double[] curvature = problem.scales().curvature();
        double[] base = Vectors.of(ray.length, j -> ray[j] == 0 ? point.x()[j] : 0);
        problem.regularizer().project(base);
        double[] gradient = new double[ray.length];
        problem.evaluate(base, gradient);
        double squares = Vectors.weightedSquares(base, curvature);
        for (int j = 0; j < ray.length; j++) {
            squares += ray[j] == 0 || problem.scales().isFlat(j) ? 0 : gradient[j] / curvature[j] * gradient[j];
        }
        double[] zeros = new double[ray.length];
        LocalModel exact = function.exactModel(problem, point.x(), function.shape(problem));
        double slope = Math.max(
                Vectors.dot(ray, gradient),
                Vectors.dot(ray, exact.after(zeros, zeros, zeros).gradient()));
        double fall = -slope - problem.regularizer().value(ray);
        return fall > Math.max(LEVEL, Math.sqrt(LEAST_FALL * exactCurvature(ray))) * Math.sqrt(squares);
    }

    /** What is left of a ray's curvature in twice the working precision, or 0 if that is negative. */
    private double exactCurvature(double[] ray) {
        double[] zeros = new double[ray.length];
        Quadratic curved = Quadratic.unchecked(function.matrix(), zeros);
        double[] product = curved.exactModel(problem, ray, function.shape(problem))
                .after(zeros, zeros, zeros)
                .gradient();
        return Math.max(0, Vectors.dot(ray, product));
    }

    @Override
    public Optional<Finding> examine(Point point, boolean knownMinimum) {
        if (knownMinimum
                && DiagonalDominance.favoursSteps(problem)
                && function.dominance(problem).positiveFloor(point.x()) != null) {
            return Optional.empty();
        }
        double[] curvature = problem.scales().curvature();
        double[] downhill = Vectors.of(
                curvature.length,
                j -> -problem.regularizer().subgradient(j, point.x()[j], point.gradient()[j]) / curvature[j]);
        // What is left of a small gradient may lie in the null space.
        Optional<Finding> endless = along(point, downhill).map(Finding.class::cast);
        if (endless.isPresent() || knownMinimum || convexity.isProven()) {
            return endless;
        }
        double[] down = convexity.negativeCurvature();
        return Optional.of(down == null ? new Finding.Caveat(UNPROVEN) : examineIndefinite(point, down));
    }

    private Finding examineIndefinite(Point point, double[] down) {
        Regularizer regularizer = problem.regularizer();
        ConeSearch search = new ConeSearch(problem);
        double[] ray = search.find(regularizer::keepEndless, hints(down, regularizer::isUnbounded), rounding());
        Optional<Finding.Unbounded> endless = ray == null ? Optional.empty() : along(point, ray);
        if (endless.isPresent()) {
            return endless.get();
        }
        List<double[]> hints = hints(down, j -> !regularizer.isPinned(j, point.x()[j]));
        double[] away = search.find(direction -> keepLevel(point, direction), hints, rounding());
        return away == null
                ? new Finding.Caveat((convexity.isNearlyConvex() ? SLIGHTLY_INDEFINITE : INDEFINITE)
                        + ", so this is a local minimum, and another \"x0\" may lead to a lower one.")
                : new Finding.Saddle(INDEFINITE + ", and x is a saddle, not a minimum. Try another \"x0\".", away);
    }

    /** Among the variables that may move both ways, a factorisation finds for certain what a search might miss. */
    private List<double[]> hints(double[] down, IntPredicate movesBothWays) {
        double[] certain = convexity.negativeCurvatureAmong(movesBothWays);
        return certain == null ? List.of(down) : List.of(certain, down);
    }

    /** Zeroes the entries of a direction that would leave the bounds, or raise the objective to first order. */
    private void keepLevel(Point point, double[] direction) {
        Regularizer regularizer = problem.regularizer();
        double[] x = point.x();
        double[] curvature = problem.scales().curvature();
        double level = 1e-8 * (problem.scales().offset() + Math.sqrt(Vectors.weightedSquares(x, curvature)));
        for (int j = 0; j < x.length; j++) {
            double gradient = point.gradient()[j];
            double slope = direction[j] > 0
                    ? regularizer.slopeUp(j, x[j], gradient)
                    : regularizer.slopeDown(j, x[j], gradient);
            if (regularizer.isPinned(j, x[j]) && slope > level * Math.sqrt(curvature[j])) {
                direction[j] = 0;
            }
        }
    }

    /** How far rounding can move an eigenvalue of the scaled matrix. */
    private double rounding() {
        return convexity.rounding();
    }
}
