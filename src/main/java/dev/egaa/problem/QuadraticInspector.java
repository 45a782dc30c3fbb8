package dev.egaa.problem;

import dev.egaa.linalg.Cholesky;
import dev.egaa.linalg.Entries;
import dev.egaa.linalg.Krylov;
import dev.egaa.linalg.Vectors;
import java.util.Arrays;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Finds where a quadratic curves down, or slopes down without curving. */
final class QuadraticInspector implements Inspector {
    private static final String INDEFINITE = "The matrix is indefinite";

    /** Up to this cost, about a fifth of a second, a factorisation settles convexity; beyond it, a search tries to. */
    private static final double AFFORDABLE_PROOF = 2e8;

    private static final int MOST_SEARCH_STEPS = 500;

    /** A slope below this fraction of the linear term's size is rounding error in the data. */
    private static final double LEVEL = 1e-7;

    private final Quadratic function;
    private final Problem problem;

    QuadraticInspector(Quadratic function, Problem problem) {
        this.function = function;
        this.problem = problem;
    }

    @Override
    public Optional<Finding.Unbounded> follow(Point point, double[] direction) {
        Kinks kinks = problem.kinks();
        for (int j = 0; j < direction.length; j++) {
            double gradient = point.gradient()[j];
            if (problem.scales().isFlat(j)
                    && Math.abs(gradient) > kinks.l1(j)
                    && Double.isInfinite(gradient < 0 ? kinks.pieceUpper(j, true) : kinks.pieceLower(j, false))) {
                return Optional.of(new Finding.Unbounded("The objective falls for ever along the variable at index " + j
                        + " (from 0), which has a linear term but no curvature. Bound it, or add \"l2\"."));
            }
        }
        return along(point, direction);
    }

    private Optional<Finding.Unbounded> along(Point point, double[] direction) {
        Scales scales = problem.scales();
        double[] ray = direction.clone();
        problem.kinks().keepEndless(ray);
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
        // The slope is judged at the origin too, because far from there the gradient is mostly rounding error.
        double[] atOrigin = new double[ray.length];
        problem.evaluate(new double[ray.length], atOrigin);
        double slope = Math.max(Vectors.dot(ray, atOrigin), Vectors.dot(ray, point.gradient()));
        if (slope + problem.kinks().value(ray) < -LEVEL * scales.offset() && scales.offset() > 0) {
            return Optional.of(
                    new Finding.Unbounded(
                            "The matrix is singular to working precision, and the linear term"
                                    + " slopes along its null space, so the objective falls for ever. Bound the variables, or add \"l2\"."));
        }
        return Optional.empty();
    }

    @Override
    public Optional<Finding> examine(Point point, boolean knownConvex) {
        if (knownConvex || isDiagonallyDominant()) {
            return Optional.empty();
        }
        int[] all = IntStream.range(0, problem.dimension()).toArray();
        double[] down = negativeCurvature(point, all);
        if (down == null) {
            return Optional.empty();
        }
        Optional<Finding> endless = eitherWay(point, down);
        if (endless.isPresent()) {
            return endless;
        }
        int[] unboxed =
                Arrays.stream(all).filter(j -> !problem.kinks().isBoxed(j)).toArray();
        down = negativeCurvature(point, unboxed);
        endless = down == null ? Optional.empty() : eitherWay(point, down);
        if (endless.isPresent()) {
            return endless;
        }
        down = negativeCurvature(
                point, Arrays.stream(all).filter(j -> canMove(point, j)).toArray());
        if (down != null) {
            return Optional.of(new Finding.Saddle(
                    INDEFINITE + ", and x is a stationary point that may be a saddle. Try another \"x0\".", down));
        }
        return Optional.of(new Finding.Caveat(
                INDEFINITE + ", so this is a local minimum, and another \"x0\" may lead to a lower one."));
    }

    private Optional<Finding> eitherWay(Point point, double[] direction) {
        double[] opposite = direction.clone();
        Vectors.scale(opposite, -1);
        return along(point, direction).or(() -> along(point, opposite)).map(Finding.class::cast);
    }

    /** Whether a small move of this variable costs nothing to first order. */
    private boolean canMove(Point point, int j) {
        double x = point.x()[j];
        double gradient = point.gradient()[j];
        double slope = Math.min(
                problem.kinks().slopeUp(j, x, gradient), problem.kinks().slopeDown(j, x, gradient));
        return !problem.kinks().isPinned(j, x)
                || slope
                        <= 1e-8
                                * problem.scales().offset()
                                * Math.sqrt(problem.scales().curvature()[j]);
    }

    /** Gershgorin's proof of convexity, which covers diagonal matrices and graph Laplacians in one pass. */
    private boolean isDiagonallyDominant() {
        double[] slack = new double[problem.dimension()];
        Arrays.setAll(slack, problem::l2);
        Entries.anyNonZero(function.matrix(), (row, column, value) -> {
            slack[row] += row == column ? value + rounding() * Math.abs(value) : -Math.abs(value);
            return false;
        });
        return Arrays.stream(slack).allMatch(value -> value >= 0);
    }

    private double @Nullable [] negativeCurvature(Point point, int[] variables) {
        int n = variables.length;
        if (n == 0) {
            return null;
        }
        double[] scale;
        double[] found;
        if (n <= Hessian.MOST_VARIABLES && Cholesky.cost(n) <= AFFORDABLE_PROOF) {
            Hessian hessian = function.hessian(problem, point.x(), variables);
            scale = hessian.scale();
            found = Cholesky.negativeCurvature(hessian.scaled(), n, 2 * Math.max(hessian.rounding(), rounding()));
        } else {
            scale = new double[n];
            Arrays.setAll(scale, k -> 1 / Math.sqrt(problem.scales().curvature()[variables[k]]));
            found = Krylov.negativeCurvature(restricted(point, variables, scale), n, 2 * rounding(), MOST_SEARCH_STEPS);
        }
        if (found == null) {
            return null;
        }
        double[] direction = new double[problem.dimension()];
        for (int k = 0; k < n; k++) {
            direction[variables[k]] = found[k] * scale[k];
        }
        return direction;
    }

    private Krylov.Operator restricted(Point point, int[] variables, double[] scale) {
        double[] whole = new double[problem.dimension()];
        double[] product = new double[problem.dimension()];
        return (v, out) -> {
            for (int k = 0; k < variables.length; k++) {
                whole[variables[k]] = v[k] * scale[k];
            }
            problem.hessianTimes(point.x(), whole, product);
            Arrays.setAll(out, k -> product[variables[k]] * scale[k]);
        };
    }

    /** How far rounding can move an eigenvalue of the scaled matrix. */
    private double rounding() {
        return 4 * Vectors.EPSILON * (problem.scales().coupling() + 16);
    }
}
