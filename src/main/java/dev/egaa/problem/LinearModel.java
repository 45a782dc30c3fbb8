package dev.egaa.problem;

import dev.egaa.linalg.ColumnMoments;
import dev.egaa.linalg.Entries;
import dev.egaa.linalg.Matrix;
import dev.egaa.linalg.RowGram;
import dev.egaa.linalg.RowLoss;
import dev.egaa.linalg.Spectrum;
import dev.egaa.linalg.Vectors;
import dev.egaa.linalg.Woodbury;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The mean over rows of a convex loss of aᵢᵀx + b, where the intercept b is optional. */
abstract class LinearModel implements Factorable {
    /** Past this cost, about five seconds, a singular Hessian is decomposed as it is rather than from the rows. */
    private static final double AFFORDABLE_QR = 5e9;

    /** As a share of the Hessian's trace. With less, rounding would spoil a {@link Woodbury} factor by over a percent. */
    private static final double LEAST_WIDE_RIDGE = 100 * Vectors.EPSILON;

    /** Up to so many variables, a dense Hessian stands in at once for a cheaper form that has failed. */
    private static final int MOST_WITHOUT_ASKING = 300;

    private final Matrix matrix;
    private final boolean intercept;

    /** Formed for the first {@link Woodbury} factor. Later ones only weight it anew. */
    private double @Nullable [] rowGram;

    /** Set once a cheaper form of the Hessian has proved too close to singular. */
    private boolean needsDense;

    LinearModel(Matrix matrix, boolean intercept) {
        this.matrix = matrix;
        this.intercept = intercept;
    }

    /** The loss at x, as a function of the rows' products with it. */
    abstract RowLoss loss(double[] x);

    /** The loss's second derivative for each row at x, or null if it is 1 everywhere. */
    abstract double @Nullable [] weights(double[] x);

    /** The most that the loss's second derivative can be. */
    abstract double mostWeight();

    /** See {@link Scales#baseline}. */
    abstract double baseline();

    /** See {@link Scales#offset}. */
    abstract double offset();

    /** The weights to use in a metric, which need only be close to the Hessian. */
    double @Nullable [] metricWeights(double[] x) {
        return weights(x);
    }

    @Override
    public final Matrix matrix() {
        return matrix;
    }

    @Override
    public final int dimension() {
        return matrix.columns() + (intercept ? 1 : 0);
    }

    @Override
    public final boolean hasIntercept() {
        return intercept;
    }

    @Override
    public final boolean curvesMostAtOrigin() {
        return true;
    }

    @Override
    public final boolean isNonNegative() {
        return true;
    }

    final double interceptOf(double[] x) {
        return intercept ? x[matrix.columns()] : 0;
    }

    @Override
    public final double evaluate(double[] x, double[] gradient) {
        double total = matrix.sweep(x, loss(x), gradient);
        Vectors.scale(gradient, 1.0 / matrix.rows());
        return total / matrix.rows();
    }

    @Override
    public final void hessianTimes(double[] x, double[] v, double[] out) {
        double[] weights = weights(x);
        double shift = interceptOf(v);
        RowLoss weighted = (first, count, values) -> {
            for (int i = 0; i < count; i++) {
                values[i] = (values[i] + shift) * (weights == null ? 1 : weights[first + i]);
            }
            return 0;
        };
        matrix.sweep(v, weighted, out);
        Vectors.scale(out, 1.0 / matrix.rows());
    }

    @Override
    public final Scales scales(double l2, Kinks kinks) {
        ColumnMoments moments = matrix.columnMoments();
        double[] curvature = new double[dimension()];
        double[] uncentred = new double[dimension()];
        Arrays.fill(curvature, mostWeight());
        Arrays.fill(uncentred, mostWeight());
        for (int j = 0; j < matrix.columns(); j++) {
            double meanSquare = moments.meanSquare(j);
            // A constant column repeats the intercept. Its centred gradient is rounding error of the mean's size.
            boolean varies = intercept && moments.variance()[j] > 1e-28 * meanSquare;
            curvature[j] = Math.max(mostWeight() * (varies ? moments.variance()[j] : meanSquare) + l2, Scales.FLAT);
            uncentred[j] = mostWeight() * meanSquare + l2;
        }
        Centering centering = intercept ? new Centering(moments.mean()) : Centering.NONE;
        double coupling = 1 + (double) matrix.entries() / matrix.rows();
        return new Scales(curvature, uncentred, centering, baseline(), offset(), coupling);
    }

    @Override
    public final boolean underflows(Scales scales, Kinks kinks) {
        double[] squares = scales.uncentred();
        return (scales.offset() > 0 && scales.offset() * scales.offset() < Scales.LEAST_SQUARE)
                || (Arrays.stream(squares).anyMatch(square -> square < Scales.LEAST_SQUARE)
                        && Entries.anyNonZero(matrix, (row, column, value) -> squares[column] < Scales.LEAST_SQUARE));
    }

    @Override
    public final Hessian hessian(Problem problem, double[] x, int[] variables) {
        return hessian(problem, variables, metricWeights(x));
    }

    private Hessian hessian(Problem problem, int[] variables, double @Nullable [] weights) {
        double[] gram =
                matrix.gram(columnsOf(variables), problem.scales().centering().shift(), weights);
        return Hessian.of(gram, 1.0 / matrix.rows(), problem, variables);
    }

    @Override
    public final double hessianCost(int variables) {
        return matrix.gramCost(variables);
    }

    @Override
    public final double metricCost(Problem problem) {
        return needsDense ? denseCost() : Math.min(denseCost(), Math.min(bandCost(), wideCost(problem)));
    }

    @Override
    public final @Nullable Metric metric(Problem problem, double[] x) {
        double[] weights = metricWeights(x);
        if (metricCost(problem) < denseCost()) {
            Metric metric = wideCost(problem) < bandCost() ? wideMetric(problem, weights) : bandMetric(problem);
            needsDense = metric == null;
            if (metric != null || dimension() > MOST_WITHOUT_ASKING) {
                return metric;
            }
        }
        return metric(problem, IntStream.range(0, dimension()).toArray(), weights);
    }

    private @Nullable Metric bandMetric(Problem problem) {
        BandedHessian banded = bandedHessian(problem);
        return banded == null ? null : banded.metric(Double.isInfinite(denseCost()));
    }

    /** Infinite unless there are few rows, and an L2 penalty that stands clear of the rounding in their products. */
    private double wideCost(Problem problem) {
        if (matrix.rows() > Math.min(matrix.columns() / 2, Hessian.MOST_VARIABLES) || problem.l2(0) == 0) {
            return Double.POSITIVE_INFINITY;
        }
        double[] diagonal = problem.scales().uncentred();
        double trace = 0;
        for (int j = 0; j < matrix.columns(); j++) {
            trace += diagonal[j];
        }
        return problem.l2(0) > LEAST_WIDE_RIDGE * trace ? Woodbury.cost(matrix) : Double.POSITIVE_INFINITY;
    }

    private @Nullable Metric wideMetric(Problem problem, double @Nullable [] weights) {
        double[] shares = new double[matrix.rows()];
        Arrays.setAll(shares, i -> (weights == null ? 1 : weights[i]) / shares.length);
        if (rowGram == null) {
            rowGram = RowGram.of(matrix);
        }
        Woodbury factor = Woodbury.of(
                matrix,
                rowGram,
                shares,
                problem.l2(0),
                problem.scales().centering().shift());
        double[] scale = new double[dimension()];
        Arrays.fill(scale, 1);
        return factor == null ? null : new Metric(factor, scale, dimension(), Double.NaN);
    }

    /** Factors the Hessian that the rows would have with the given weights. */
    final Metric metric(Problem problem, int[] variables, double @Nullable [] weights) {
        Hessian hessian = hessian(problem, variables, weights);
        Metric metric = hessian.wellConditioned();
        if (metric != null) {
            return metric;
        }
        if (Spectrum.gramCost(matrix.rows(), variables.length) > AFFORDABLE_QR) {
            return Metric.of(Spectrum.of(hessian.scaled(), hessian.order()), hessian.scale());
        }
        double[] ridge = new double[variables.length];
        Arrays.setAll(ridge, k -> matrix.rows() * problem.l2(variables[k]));
        double[] scale = hessian.scale().clone();
        Vectors.scale(scale, 1 / Math.sqrt(matrix.rows()));
        double[] shift = problem.scales().centering().shift();
        return Metric.of(Spectrum.ofGram(matrix, columnsOf(variables), shift, weights, ridge, scale), hessian.scale());
    }

    private int[] columnsOf(int[] variables) {
        return intercept ? Arrays.copyOf(variables, variables.length - 1) : variables;
    }
}
