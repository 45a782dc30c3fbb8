package dev.egaa.problem;

import dev.egaa.linalg.Matrix;
import dev.egaa.linalg.RowLoss;
import java.util.Arrays;

/** The mean of log(1 + exp(−mᵢ)), where the margin mᵢ is yᵢ(aᵢᵀx + b) for a sign yᵢ and an optional intercept b. */
public final class Logistic extends LinearModel {
    /** So many factors of at most 2 cannot overflow. */
    private static final int FACTORS_PER_LOGARITHM = 512;

    private final double[] signs;

    /** Each row's probability of the wrong class at {@link #evaluatedAt}, from which its weight follows. */
    private final double[] wrong;

    private final double[] evaluatedAt;

    /** The signs are +1 or −1. */
    public Logistic(Matrix matrix, double[] signs, boolean intercept) {
        super(matrix, intercept);
        if (signs.length != matrix.rows()) {
            throw new IllegalArgumentException(matrix.rows() + " rows, but " + signs.length + " labels");
        }
        this.signs = signs;
        this.wrong = new double[signs.length];
        this.evaluatedAt = new double[dimension()];
        Arrays.fill(wrong, 0.5);
    }

    @Override
    RowLoss loss(double[] x) {
        System.arraycopy(x, 0, evaluatedAt, 0, evaluatedAt.length);
        double intercept = interceptOf(x);
        return (first, count, values) -> {
            double total = 0;
            for (int from = 0; from < count; from += FACTORS_PER_LOGARITHM) {
                total += loss(first, from, Math.min(count, from + FACTORS_PER_LOGARITHM), intercept, values);
            }
            return total;
        };
    }

    /**
     * Σ log(1 + eᵢ) is log Π(1 + eᵢ), which needs one logarithm rather than one a row. The product is carried less 1, so
     * that tiny terms keep their digits.
     */
    private double loss(int firstRow, int from, int to, double intercept, double[] values) {
        // The calls have a loop to themselves, because each one makes the JIT put its sums aside.
        for (int i = from; i < to; i++) {
            wrong[firstRow + i] = Math.exp(-Math.abs(values[i] + intercept));
        }
        double linear = 0;
        double productLessOne = 0;
        for (int i = from; i < to; i++) {
            double sign = signs[firstRow + i];
            double margin = sign * (values[i] + intercept);
            double tail = wrong[firstRow + i];
            linear += Math.abs(margin) - margin;
            productLessOne += tail + productLessOne * tail;
            // 1 for a row on the wrong side, and else 0. A branch would be mispredicted on most of those rows.
            int signBit = (int) (Double.doubleToRawLongBits(margin) >>> 63);
            double probability = Math.max(tail, signBit) / (1 + tail);
            wrong[firstRow + i] = probability;
            values[i] = -sign * probability;
        }
        return linear / 2 + Math.log1p(productLessOne);
    }

    @Override
    double[] weights(double[] x) {
        return weights(x, 0);
    }

    /** A row far on the wrong side has a slope but no curvature; a floor keeps Newton's step finite there. */
    @Override
    double[] metricWeights(double[] x) {
        return weights(x, 1e-4);
    }

    private double[] weights(double[] x, double floor) {
        if (!Arrays.equals(x, evaluatedAt)) {
            evaluate(x, new double[dimension()]);
        }
        double[] weights = new double[wrong.length];
        for (int i = 0; i < weights.length; i++) {
            double right = 1 - wrong[i];
            weights[i] = wrong[i] * (right > floor ? right : floor);
        }
        return weights;
    }

    /** Every row's margin at x, or its rate of change along a direction. */
    double[] margins(double[] x) {
        double[] margins = new double[signs.length];
        matrix().multiply(x, margins);
        double intercept = interceptOf(x);
        for (int i = 0; i < margins.length; i++) {
            margins[i] = signs[i] * (margins[i] + intercept);
        }
        return margins;
    }

    double sign(int row) {
        return signs[row];
    }

    @Override
    double mostWeight() {
        return 0.25;
    }

    /** Far below log 2, because the loss is accurate to its last digits however small it gets. */
    @Override
    double baseline() {
        return 1e-3;
    }

    /** Out there the loss is piecewise linear, and its curvature says nothing about the way back. */
    @Override
    public double remoteValue(Scales scales) {
        return 50;
    }

    @Override
    public double largestSize(Kinks kinks) {
        return 1;
    }

    @Override
    double offset() {
        return 0;
    }

    @Override
    public Inspector inspector(Problem problem) {
        return problem.l2(0) > 0 || problem.kinks().l1(0) > 0 ? Inspector.NONE : new Separation(this, problem);
    }
}
