package dev.egaa.problem;

import dev.egaa.linalg.Matrix;
import dev.egaa.linalg.RowLoss;
import dev.egaa.linalg.Vectors;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** ‖Ax + b − target‖² / 2M, for M rows and an optional intercept b. */
public final class LeastSquares extends LinearModel {
    private final double[] target;

    public LeastSquares(Matrix matrix, double[] target, boolean intercept) {
        super(matrix, intercept);
        if (target.length != matrix.rows()) {
            throw new IllegalArgumentException(matrix.rows() + " rows, but " + target.length + " targets");
        }
        this.target = target;
    }

    @Override
    public boolean hasConstantHessian() {
        return true;
    }

    @Override
    public boolean isHomogeneous(Kinks kinks) {
        return offset() == 0 && kinks.allowsOrigin();
    }

    /** The objective at the origin, which the minimum cannot exceed. */
    @Override
    public double largestSize(Kinks kinks) {
        return offset() > 0 && kinks.allowsOrigin() ? offset() * offset() / 2 : Double.POSITIVE_INFINITY;
    }

    @Override
    RowLoss loss(double[] x) {
        double intercept = interceptOf(x);
        return (first, count, values) -> {
            double squares = 0;
            for (int i = 0; i < count; i++) {
                double misfit = values[i] + (intercept - target[first + i]);
                values[i] = misfit;
                squares += misfit * misfit;
            }
            return squares / 2;
        };
    }

    @Override
    double @Nullable [] weights(double[] x) {
        return null;
    }

    @Override
    double mostWeight() {
        return 1;
    }

    @Override
    double baseline() {
        double mean = hasIntercept() ? Arrays.stream(target).sum() / target.length : 0;
        double squares = 0;
        for (double value : target) {
            squares += (value - mean) * (value - mean);
        }
        return squares / (2 * target.length);
    }

    @Override
    double offset() {
        return Vectors.norm(target) / Math.sqrt(target.length);
    }
}
