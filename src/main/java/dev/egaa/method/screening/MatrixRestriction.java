package dev.egaa.method.screening;

import dev.egaa.linalg.DenseMatrix;
import dev.egaa.linalg.Matrix;
import dev.egaa.linalg.columns.RoundedColumns;
import dev.egaa.linalg.columns.SlotGram;
import dev.egaa.linalg.factor.Cholesky;
import dev.egaa.linalg.gram.RoundedGram;
import dev.egaa.linalg.kernel.Vectors;
import dev.egaa.problem.LinearModel;
import dev.egaa.problem.local.Rounding;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Least squares on the matrix where it lies. One step solves a round, so a copy of the working columns would be used only
 * once, and the pass that checks the step gives the full gradient too.
 */
final class MatrixRestriction extends LeastSquaresRestriction {
    /** Coordinate descent on sparse columns takes about as long as so many passes, so a factor must cost less. */
    private static final int PASSES_FOR_A_FACTOR = 10;

    /** Up to so many columns, single precision saves less than the further step that it needs. */
    private static final int LEAST_ROUNDED = 128;

    private final LinearModel model;
    private final Matrix matrix;
    private final double[] shares;
    private final double[] slopes;
    private final int limit;

    /** Whether it offers coordinate descent, which creeps where nearly as many variables are free as there are rows. */
    private final boolean sweeps;

    private double value;

    MatrixRestriction(LinearModel model) {
        super(model);
        this.model = model;
        this.matrix = model.matrix();
        this.shares = Vectors.of(matrix.rows(), model::share);
        this.slopes = new double[model.dimension()];
        this.sweeps = Screen.isTall(matrix) && RoundedColumns.fits(matrix.rows(), matrix.columns());
        double allowed =
                matrix instanceof DenseMatrix ? Double.POSITIVE_INFINITY : PASSES_FOR_A_FACTOR * matrix.sweepCost();
        this.limit = (int) IntStream.rangeClosed(1, Math.min(slopes.length, DenseStep.MOST_VARIABLES))
                .takeWhile(size -> Cholesky.cost(size) <= allowed)
                .count();
    }

    @Override
    public int limit() {
        return sweeps ? slopes.length : limit;
    }

    @Override
    public double evaluate(double[] x, double[] gradient) {
        double[] whole = new double[slopes.length];
        double shifted = 0;
        for (int slot = 0; slot < x.length; slot++) {
            whole[variableIn[slot]] += x[slot];
            shifted += shift(variableIn[slot]) * x[slot];
        }
        whole[whole.length - 1] -= shifted;
        value = model.evaluate(whole, slopes);
        Arrays.setAll(gradient, slot -> centredSlope(variableIn[slot]));
        return value;
    }

    @Override
    public @Nullable CoordinateModel coordinateModel(WorkingPoint at, double[] spread) {
        return sweeps ? new RoundedModel(at, this, model, spread) : null;
    }

    private double centredSlope(int variable) {
        return slopes[variable] - shift(variable) * slopes[slopes.length - 1];
    }

    @Override
    public boolean hessian(int from, double[] square, int stride, boolean mayRound) {
        if (mayRound
                && variableIn.length > LEAST_ROUNDED
                && matrix instanceof DenseMatrix dense
                && writeRounded(dense, from, square, stride)) {
            return true;
        }
        SlotGram.write(matrix, variableIn, model.hasIntercept() ? moments.mean() : null, shares, square, stride);
        return false;
    }

    private boolean writeRounded(DenseMatrix dense, int from, double[] square, int stride) {
        double[] shifts = Vectors.of(variableIn, this::shift);
        double[] diagonal = Vectors.of(variableIn, j -> Restriction.meanSquare(model, j));
        RoundedGram.Rows rows = (i, row) -> {
            dense.gather(i, variableIn, row);
            double root = Math.sqrt(shares[i]);
            for (int k = 0; k < row.length; k++) {
                row[k] = (row[k] - shifts[k]) * root;
            }
            return shares[i] > 0;
        };
        return SlotGram.writeRounded(rows, shares.length, diagonal, from, square, stride);
    }

    @Override
    public FullGradient fullGradient(double[] x, Magnitudes magnitudes) {
        double length = Math.sqrt(2 * value);
        double[] gradient = new double[matrix.columns()];
        double[] error = new double[gradient.length];
        double summing = 2 * Rounding.ofSum(shares.length) * length;
        for (int j = 0; j < gradient.length; j++) {
            gradient[j] = centredSlope(j);
            error[j] = summing * Math.sqrt(moments.meanSquare(j));
        }
        double lossError = Rounding.ofScores(magnitudes.scores(), length, shares.length);
        double step = model.hasIntercept() ? -slopes[slopes.length - 1] : 0;
        return new FullGradient(x, value, lossError, gradient, error, step, null);
    }

    @Override
    public double evaluationCost() {
        return matrix.sweepCost();
    }

    @Override
    public double hessianCost() {
        return matrix.gramCost(variableIn.length);
    }
}
