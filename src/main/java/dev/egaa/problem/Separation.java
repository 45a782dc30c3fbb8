package dev.egaa.problem;

import dev.egaa.linalg.Entries;
import dev.egaa.linalg.Spectrum;
import dev.egaa.linalg.Vectors;
import java.util.Arrays;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * Finds a direction that lowers no row's margin and raises some. Unpenalised logistic regression has a minimiser exactly
 * when there is none (Albert and Anderson, 1984).
 */
final class Separation implements Inspector {
    private static final String REMEDY =
            " Add a penalty such as \"l2\": 1e-4. The x returned is finite, and can be used to predict.";

    /** A row past this margin, a probability of 0.9975, may be on its way to infinity. */
    private static final double SATURATED = 6;

    /** A margin that changes by less, along a direction whose largest change is about 1 or more, does not change. */
    private static final double UNCHANGED = 1e-7;

    private static final int MOST_ROUNDS = 12;
    private static final int MOST_VARIABLES = Math.min(2000, Hessian.MOST_VARIABLES);

    private final Logistic function;
    private final Problem problem;

    Separation(Logistic function, Problem problem) {
        this.function = function;
        this.problem = problem;
    }

    @Override
    public Optional<Finding.Unbounded> follow(Point point, double[] direction) {
        double[] ray = point.x().clone();
        problem.kinks().keepEndless(ray);
        if (!Arrays.stream(function.margins(ray)).allMatch(margin -> margin > 0)) {
            return Optional.empty();
        }
        return Optional.of(new Finding.Unbounded(
                "The classes are separable, so the loss falls for ever as x grows and no best fit exists." + REMEDY));
    }

    @Override
    public Optional<Finding> examine(Point point, boolean knownConvex) {
        Optional<Finding.Unbounded> complete = follow(point, point.x());
        if (complete.isPresent()) {
            return Optional.of(complete.get());
        }
        int column = oneSidedColumn();
        if (column >= 0) {
            return partly(
                    "the variable at index " + column + " (from 0) alone tells the class wherever it is not zero");
        }
        double[] margins = function.margins(point.x());
        if (Arrays.stream(margins).noneMatch(margin -> margin > SATURATED)) {
            return Optional.empty();
        }
        if (problem.dimension() <= MOST_VARIABLES) {
            long rows = separatedRows(point.x(), margins);
            if (rows >= 0) {
                return rows == 0 ? Optional.empty() : partly(rows + " of the rows can be fitted ever more exactly");
            }
        }
        return Optional.of(
                new Finding.Caveat(
                        "Some fitted probabilities are close to 0 or 1. If the classes are partly"
                                + " separable, some coefficients have no finite best value; a penalty such as \"l2\": 1e-4 rules that out."));
    }

    private static Optional<Finding> partly(String evidence) {
        return Optional.of(new Finding.Unbounded("The classes are partly separable: " + evidence
                + ", so some coefficients grow for ever and no best fit exists." + REMEDY));
    }

    /** The usual cause, and the only one that is cheap to find at any size: a category with one class in it. */
    private int oneSidedColumn() {
        int columns = function.matrix().columns();
        boolean[] raises = new boolean[columns];
        boolean[] lowers = new boolean[columns];
        Entries.anyNonZero(function.matrix(), (row, column, value) -> {
            (value * function.sign(row) > 0 ? raises : lowers)[column] = true;
            return false;
        });
        double[] ray = new double[problem.dimension()];
        for (int j = 0; j < columns; j++) {
            ray[j] = raises[j] == lowers[j] ? 0 : raises[j] ? 1 : -1;
        }
        problem.kinks().keepEndless(ray);
        return IntStream.range(0, columns).filter(j -> ray[j] != 0).findFirst().orElse(-1);
    }

    /**
     * A separating direction leaves the unsaturated rows alone, so the candidate is x's part in their null space. Rows
     * that it harms were saturated for another reason, and join the unsaturated ones for the next round.
     *
     * @return how many rows are separated, or −1 if the rounds ran out
     */
    private long separatedRows(double[] x, double[] margins) {
        double[] held = Arrays.stream(margins).map(m -> m > SATURATED ? 0 : 1).toArray();
        boolean[] excluded = new boolean[x.length];
        for (int round = 0; round < MOST_ROUNDS; round++) {
            int[] variables = IntStream.range(0, x.length)
                    .filter(j -> !excluded[j] && !problem.kinks().isBoxed(j))
                    .toArray();
            double[] ray = variables.length == 0 ? new double[x.length] : nullPart(x, variables, held);
            double[] endless = ray.clone();
            problem.kinks().keepEndless(endless);
            double[] change = function.margins(endless);
            if (Arrays.stream(change).allMatch(rate -> rate > -UNCHANGED)) {
                return Arrays.stream(change)
                        .filter(rate -> rate > 1e3 * UNCHANGED)
                        .count();
            }
            if (Arrays.equals(ray, endless)) {
                Arrays.setAll(held, i -> change[i] <= -UNCHANGED ? 1 : held[i]);
            }
            for (int j = 0; j < x.length; j++) {
                excluded[j] |= ray[j] != endless[j];
            }
        }
        return -1;
    }

    private double[] nullPart(double[] x, int[] variables, double[] weights) {
        Centering centering = problem.scales().centering();
        double[] ray = new double[x.length];
        try (Metric metric = function.metric(problem, variables, weights)) {
            if (metric.factor() instanceof Spectrum spectrum) {
                double[] centred = x.clone();
                centering.centre(centred);
                double[] scaled = new double[variables.length];
                Arrays.setAll(scaled, k -> centred[variables[k]] / metric.scale()[k]);
                spectrum.keepNullPart(scaled);
                Vectors.multiply(scaled, metric.scale(), scaled);
                for (int k = 0; k < variables.length; k++) {
                    ray[variables[k]] = scaled[k];
                }
                centering.uncentre(ray);
            }
        }
        return ray;
    }
}
