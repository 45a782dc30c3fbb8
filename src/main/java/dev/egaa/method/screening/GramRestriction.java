package dev.egaa.method.screening;

import dev.egaa.linalg.gram.SymmetricCopy;
import dev.egaa.linalg.kernel.Vectors;
import dev.egaa.problem.LinearModel;
import dev.egaa.problem.local.Rounding;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Least squares by the Gram matrix of all columns, after which nothing takes a pass over the rows. */
final class GramRestriction extends LeastSquaresRestriction {
    private final int rows;
    private final double[][] gram;
    private final double[] linear;
    private final double targetMean;
    private final double targetSquares;
    private final double cancellation;
    private final double[] slopes;
    private final double[] coefficients;
    private double value;

    /** For products with most of the columns. */
    private @Nullable SymmetricCopy triangle;

    GramRestriction(LinearModel model, CrossProducts products) {
        super(model);
        this.rows = model.matrix().rows();
        this.gram = products.gram();
        this.linear = products.linear();
        this.targetMean = products.targetMean();
        this.targetSquares = products.squares();
        this.cancellation = products.cancellation();
        this.coefficients = new double[linear.length];
        this.slopes = new double[linear.length];
    }

    @Override
    public int limit() {
        return linear.length;
    }

    @Override
    public double evaluate(double[] x, double[] gradient) {
        Arrays.fill(coefficients, 0);
        for (int slot = 0; slot < variableIn.length; slot++) {
            coefficients[variableIn[slot]] = coefficient(x, slot);
        }
        Vectors.copy(linear, slopes);
        if (3 * variableIn.length < linear.length) {
            for (int j : variableIn) {
                Vectors.addScaled(slopes, coefficients[j], gram[j]);
            }
        } else {
            triangle = triangle == null ? new SymmetricCopy(gram) : triangle;
            triangle.addProduct(coefficients, slopes);
        }
        double twice = 0;
        for (int slot = 0; slot < variableIn.length; slot++) {
            gradient[slot] = slopes[variableIn[slot]];
            twice += coefficient(x, slot) * (gradient[slot] + linear[variableIn[slot]]);
        }
        value = (targetSquares + twice) / 2;
        return value;
    }

    private double coefficient(double[] x, int slot) {
        return intercept && variableIn[slot] == linear.length - 1 ? x[slot] - targetMean : x[slot];
    }

    @Override
    public boolean hessian(int from, double[] square, int stride, boolean mayRound) {
        for (int slot = from; slot < variableIn.length; slot++) {
            double[] row = gram[variableIn[slot]];
            for (int other = 0; other <= slot; other++) {
                square[slot * stride + other] = row[variableIn[other]];
                square[other * stride + slot] = row[variableIn[other]];
            }
        }
        return false;
    }

    /** The errors follow the terms that cancel in the gradient and the loss, and not the residuals that are left. */
    @Override
    public FullGradient fullGradient(double[] x, Magnitudes magnitudes) {
        int last = linear.length - 1;
        double step = intercept ? -slopes[last] / gram[last][last] : 0;
        double summing = cancellation * (4 * Rounding.ofSum(rows) + Vectors.EPSILON * Math.sqrt(linear.length));
        double spread = Math.sqrt(targetSquares);
        double[] gradient = new double[moments.mean().length];
        double[] error = new double[gradient.length];
        double lossError = summing * Math.pow(magnitudes.centred() + spread, 2);
        for (int j = 0; j < gradient.length; j++) {
            double own = summing * Math.sqrt(moments.meanSquare(j)) * spread;
            gradient[j] = slopes[j] + step * gram[last][j];
            error[j] = own + summing * Math.sqrt(gram[j][j]) * magnitudes.centred();
            lossError += own * Math.abs(x[j]);
        }
        lossError += Rounding.ofScores(magnitudes.scores(), Math.sqrt(2 * Math.abs(value)), rows);
        return new FullGradient(x, value, lossError, gradient, error, step, null);
    }

    @Override
    public double evaluationCost() {
        return 0.2 * linear.length * variableIn.length;
    }

    @Override
    public double hessianCost() {
        return 2.0 * variableIn.length * variableIn.length;
    }

    @Override
    public void close() {
        if (triangle != null) {
            triangle.close();
        }
    }
}
