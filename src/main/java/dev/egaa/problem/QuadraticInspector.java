package dev.egaa.problem;

import dev.egaa.linalg.Cholesky;
import dev.egaa.linalg.Entries;
import dev.egaa.linalg.Krylov;
import dev.egaa.linalg.Vectors;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.IntPredicate;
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
        // An L2 penalty bounds the objective even where it is too faint to measure.
        boolean faintlyCurved = problem.l2(0) > 0 && problem.l2(0) * Vectors.dot(ray, ray) < rounding();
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

    /** Far out the gradient is mostly rounding error, so the slope is judged again with the ray's variables at home. */
    private boolean slopesDown(Point point, double[] ray) {
        double[] curvature = problem.scales().curvature();
        double[] home = new double[ray.length];
        Arrays.setAll(home, j -> ray[j] == 0 ? point.x()[j] : 0);
        problem.kinks().project(home);
        double[] gradient = new double[ray.length];
        problem.evaluate(home, gradient);
        double squares = Vectors.weightedSquares(home, curvature);
        for (int j = 0; j < ray.length; j++) {
            squares += ray[j] == 0 || problem.scales().isFlat(j) ? 0 : gradient[j] / curvature[j] * gradient[j];
        }
        double slope = Math.max(Vectors.dot(ray, gradient), Vectors.dot(ray, point.gradient()));
        return slope + problem.kinks().value(ray) < -LEVEL * Math.sqrt(squares);
    }

    @Override
    public Optional<Finding> examine(Point point, boolean knownConvex) {
        double[] curvature = problem.scales().curvature();
        double[] downhill = new double[curvature.length];
        Arrays.setAll(downhill, j -> -problem.kinks().subgradient(j, point.x()[j], point.gradient()[j]) / curvature[j]);
        // What is left of a small gradient may lie in the null space.
        Optional<Finding> endless = along(point, downhill).map(Finding.class::cast);
        if (endless.isPresent() || knownConvex || isDiagonallyDominant()) {
            return endless;
        }
        double[] down = negativeCurvature(point, j -> true);
        return down == null ? Optional.empty() : Optional.of(examineIndefinite(point, down));
    }

    private Finding examineIndefinite(Point point, double[] down) {
        Kinks kinks = problem.kinks();
        ConeSearch search = new ConeSearch(problem);
        double[] ray = search.find(kinks::keepEndless, hints(point, down, kinks::isUnbounded), rounding());
        Optional<Finding.Unbounded> endless = ray == null ? Optional.empty() : along(point, ray);
        if (endless.isPresent()) {
            return endless.get();
        }
        List<double[]> hints = hints(point, down, j -> !kinks.isPinned(j, point.x()[j]));
        double[] away = search.find(direction -> keepLevel(point, direction), hints, rounding());
        return away == null
                ? new Finding.Caveat(
                        INDEFINITE + ", so this is a local minimum, and another \"x0\" may lead to a lower one.")
                : new Finding.Saddle(INDEFINITE + ", and x is a saddle, not a minimum. Try another \"x0\".", away);
    }

    /** Among the variables that may move both ways, a factorisation finds for certain what a search might miss. */
    private List<double[]> hints(Point point, double[] down, IntPredicate movesBothWays) {
        double[] certain = negativeCurvature(point, movesBothWays);
        return certain == null ? List.of(down) : List.of(certain, down);
    }

    /** Zeroes the entries of a direction that would leave the bounds, or raise the objective to first order. */
    private void keepLevel(Point point, double[] direction) {
        Kinks kinks = problem.kinks();
        double[] x = point.x();
        double[] curvature = problem.scales().curvature();
        double level = 1e-8 * (problem.scales().offset() + Math.sqrt(Vectors.weightedSquares(x, curvature)));
        for (int j = 0; j < x.length; j++) {
            double gradient = point.gradient()[j];
            double slope = direction[j] > 0 ? kinks.slopeUp(j, x[j], gradient) : kinks.slopeDown(j, x[j], gradient);
            if (kinks.isPinned(j, x[j]) && slope > level * Math.sqrt(curvature[j])) {
                direction[j] = 0;
            }
        }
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

    private double @Nullable [] negativeCurvature(Point point, IntPredicate among) {
        int[] variables = IntStream.range(0, problem.dimension()).filter(among).toArray();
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
