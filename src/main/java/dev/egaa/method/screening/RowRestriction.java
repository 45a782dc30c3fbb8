package dev.egaa.method.screening;

import dev.egaa.linalg.columns.Columns;
import dev.egaa.linalg.columns.SparseColumns;
import dev.egaa.linalg.kernel.ColumnMoments;
import dev.egaa.linalg.kernel.ExactSums;
import dev.egaa.linalg.kernel.Indices;
import dev.egaa.linalg.kernel.Vectors;
import dev.egaa.problem.LinearModel;
import dev.egaa.problem.Observations;
import dev.egaa.problem.local.Rounding;
import dev.egaa.problem.loss.Loss;
import dev.egaa.problem.loss.SquaredLoss;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Evaluates the loss row by row, on a copy of the working columns that leaves out the rows of weight 0. */
final class RowRestriction implements Restriction {
    private final Loss loss;
    private final boolean intercept;
    private final Columns columns;
    private final double[] target;
    private final double @Nullable [] offset;
    private final double[] shares;
    private final boolean equalShares;
    private final LinearModel.RowState state;
    private final double[] rootMeanSquare;
    private final double[] typical;
    private final double[] gradient;
    private final double[] error;
    private final double[] changes;
    private final double[] balanced;
    private double[] hessianWeights = new double[0];
    private double value;

    RowRestriction(LinearModel model) {
        Observations all = model.observations();
        ColumnMoments moments = model.moments();
        int[] rows = Indices.where(all.rows(), i -> model.share(i) > 0);
        int count = rows.length;
        this.loss = model.loss();
        this.intercept = model.hasIntercept();
        this.columns = Columns.of(model.matrix(), rows, intercept ? moments.mean() : null);
        this.target = Vectors.of(rows, i -> all.target()[i]);
        this.offset = all.offset() == null ? null : Vectors.of(rows, all::offset);
        this.shares = Vectors.of(rows, model::share);
        this.equalShares = Arrays.stream(rows).allMatch(i -> model.share(i) == model.share(rows[0]));
        this.state = new LinearModel.RowState(new double[count], new double[count], new double[count]);
        Arrays.fill(state.curvature(), 1);
        this.rootMeanSquare = Vectors.of(model.matrix().columns(), j -> Math.sqrt(moments.meanSquare(j)));
        this.typical = Vectors.of(model.dimension(), j -> Restriction.meanSquare(model, j));
        this.gradient = new double[rootMeanSquare.length];
        this.error = new double[rootMeanSquare.length];
        this.changes = new double[count];
        this.balanced = new double[count];
    }

    @Override
    public @Nullable CoordinateModel coordinateModel(WorkingPoint at, double[] spread) {
        return columns instanceof SparseColumns sparse
                ? new SparseModel(at, this, sparse, intercept ? gradient.length : -1)
                : null;
    }

    @Override
    public int cheapToAdd(int[] variables) {
        return columns instanceof SparseColumns sparse ? sparse.asLongAsHeld(variables) : 0;
    }

    int rows() {
        return target.length;
    }

    @Override
    public double shift(int variable) {
        return columns.shift(variable);
    }

    @Override
    public int limit() {
        return columns.limit();
    }

    @Override
    public void append(int[] variables) {
        columns.append(variables);
    }

    @Override
    public void retain(int[] slots) {
        columns.retain(slots);
    }

    @Override
    public double evaluate(double[] x, double[] out) {
        value = columns.sweep(x, this::evaluateRows, out);
        return value;
    }

    private double evaluateRows(int first, int count, double[] values) {
        for (int i = 0; offset != null && i < count; i++) {
            values[i] += offset[first + i];
        }
        System.arraycopy(values, 0, state.score(), first, count);
        double total = equalShares
                ? shares[0] * loss.sum(values, count, first, target, state.curvature())
                : weightedSum(first, count, values);
        System.arraycopy(values, 0, state.slope(), first, count);
        for (int i = 0; i < count; i++) {
            values[i] *= shares[first + i];
        }
        return total;
    }

    private double weightedSum(int first, int count, double[] values) {
        Loss.Derivatives at = new Loss.Derivatives();
        ExactSums total = new ExactSums(1);
        for (int i = 0; i < count; i++) {
            total.add(0, shares[first + i] * loss.evaluate(values[i], target[first + i], at));
            values[i] = at.slope;
            state.curvature()[first + i] = at.curvature;
        }
        return total.get(0);
    }

    /** A row's part of the gradient, at the point last evaluated. */
    double weightedSlope(int row) {
        return shares[row] * state.slope()[row];
    }

    /** Likewise, its part of the Hessian that a step should assume. */
    double weightedCurvature(int row) {
        double own = state.curvature()[row];
        return shares[row] * loss.stepCurvature(state.score()[row], target[row], state.slope()[row], own);
    }

    @Override
    public boolean hessian(int from, double[] square, int stride, boolean mayRound) {
        if (from == 0) {
            hessianWeights = loss.isQuadratic() ? shares : Vectors.of(rows(), this::weightedCurvature);
        }
        if (mayRound && columns.roundedGram(hessianWeights, typical, from, square, stride)) {
            return true;
        }
        columns.gram(hessianWeights, from, square, stride);
        return false;
    }

    @Override
    public double curvatureChange() {
        double now = 0;
        double then = 0;
        for (int i = 0; !loss.isQuadratic() && i < hessianWeights.length; i++) {
            now += weightedCurvature(i);
            then += hessianWeights[i];
        }
        return now > 0 && then > 0 ? now / then : 1;
    }

    @Override
    public FullGradient fullGradient(double[] x, Magnitudes magnitudes) {
        double[] slope = state.slope();
        double[] curvature = state.curvature();
        double step = intercept ? -Vectors.dot(shares, slope) / Vectors.dot(shares, curvature) : 0;
        for (int i = 0; i < slope.length; i++) {
            changes[i] = step * curvature[i];
            balanced[i] = shares[i] * (slope[i] + changes[i]);
        }
        columns.multiplyAllTransposed(balanced, gradient, error);
        double length = Math.sqrt(Vectors.weightedSquares(slope, shares));
        Vectors.addScaled(error, Rounding.ofSum(slope.length) * length, rootMeanSquare);
        double lossError = Rounding.ofScores(magnitudes.scores(), length, slope.length);
        FullGradient.Rows rows =
                loss instanceof SquaredLoss ? null : new FullGradient.Rows(target, shares, state, changes);
        return new FullGradient(x, value, lossError, gradient, error, step, rows);
    }

    @Override
    public double evaluationCost() {
        return columns.sweepCost() + (loss.isQuadratic() ? 3.0 : 15.0) * rows();
    }

    @Override
    public double hessianCost() {
        return columns.gramCost();
    }

    @Override
    public void close() {
        columns.close();
    }
}
