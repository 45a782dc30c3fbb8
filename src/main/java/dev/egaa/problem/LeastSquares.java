package dev.egaa.problem;

import dev.egaa.linalg.Band;
import dev.egaa.linalg.BandGram;
import dev.egaa.linalg.Matrix;
import dev.egaa.linalg.RowLoss;
import dev.egaa.linalg.SparseMatrix;
import dev.egaa.linalg.Vectors;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** ‖Ax + b − target‖² / 2M, for M rows and an optional intercept b. */
public final class LeastSquares extends LinearModel {
    private final double[] target;

    /** NaN until it is first asked for. */
    private double bandCost = Double.NaN;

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

    /** An intercept couples every variable. The Gram matrix and its factor may take the room of two dense Hessians. */
    @Override
    public double bandCost() {
        if (Double.isNaN(bandCost)) {
            int n = dimension();
            int width = !hasIntercept() && matrix() instanceof SparseMatrix sparse ? BandGram.width(sparse) : n;
            boolean fits = width < n && 5L * n * (width + 1) <= 2L * Hessian.MOST_VARIABLES * Hessian.MOST_VARIABLES;
            bandCost = fits ? Band.cost(n, width) : Double.POSITIVE_INFINITY;
        }
        return bandCost;
    }

    @Override
    public @Nullable BandedHessian bandedHessian(Problem problem) {
        if (Double.isInfinite(bandCost()) || !(matrix() instanceof SparseMatrix sparse)) {
            return null;
        }
        SparseMatrix gram = BandGram.of(sparse, 1.0 / target.length);
        return BandedHessian.of(gram, Band.of(gram), problem);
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
