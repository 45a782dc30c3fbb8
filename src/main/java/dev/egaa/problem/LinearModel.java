package dev.egaa.problem;

import dev.egaa.linalg.Matrix;
import dev.egaa.linalg.curvature.ChangeOfVariables;
import dev.egaa.linalg.curvature.Curvature;
import dev.egaa.linalg.curvature.GramCurvature;
import dev.egaa.linalg.kernel.ColumnMoments;
import dev.egaa.linalg.kernel.ExactSums;
import dev.egaa.linalg.kernel.Internal;
import dev.egaa.linalg.kernel.RowCursor;
import dev.egaa.linalg.kernel.Vectors;
import dev.egaa.problem.function.Centering;
import dev.egaa.problem.function.Point;
import dev.egaa.problem.function.Scales;
import dev.egaa.problem.inspection.Inspector;
import dev.egaa.problem.inspection.ScoreMargins;
import dev.egaa.problem.inspection.Separation;
import dev.egaa.problem.local.ExactRowModel;
import dev.egaa.problem.local.LocalModel;
import dev.egaa.problem.local.Rounding;
import dev.egaa.problem.loss.Loss;
import dev.egaa.problem.rows.Bulk;
import dev.egaa.problem.rows.RowLineSearch;
import dev.egaa.problem.rows.RowModel;
import dev.egaa.problem.rows.RowScales;
import dev.egaa.problem.rows.RowStarts;
import dev.egaa.problem.rows.Underflow;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The weighted mean over rows of a loss of the score aᵢᵀx + b + offsetᵢ, where the intercept b is optional. Start from
 * {@link LeastSquares}, {@link Logistic}, {@link Poisson}, {@link NegativeBinomial}, {@link Tweedie} or {@link Huber}.
 * Each {@code with} method returns a new model of the same matrix.
 */
public class LinearModel implements RowModel {
    private static final double OVERSHOOTING = 1e-6;

    private final Matrix matrix;
    private final Loss loss;
    private final Observations observations;
    private final boolean intercept;
    private final double @Nullable [] shares;
    private final double leastValue;
    private final double constantSize;
    private final double typicalCurvature;

    /** The rows at the point that was last evaluated. */
    private final RowState rows;

    private final double[] evaluatedAt;
    private final double[] lastGradient;
    private double lastValue = Double.NaN;
    private @Nullable ColumnMoments moments;
    private @Nullable Bulk bulk;

    /** Each row's score, and the loss's derivatives there, before its weight. A quadratic loss has no curvatures. */
    @Internal
    public record RowState(double[] score, double[] slope, double[] curvature) {
        public double curvature(int row) {
            return curvature.length == 0 ? 1 : curvature[row];
        }
    }

    LinearModel(Matrix matrix, Loss loss, double[] target, boolean intercept) {
        this(Inputs.inRange(matrix), loss, Observations.of(Inputs.inRange("target", target)), intercept);
    }

    /** Borrows the matrix, whose entries are known to be in range. */
    @Internal
    public LinearModel(Matrix matrix, Loss loss, Observations observations, boolean intercept) {
        int count = observations.rows();
        if (count != matrix.rows()) {
            throw new IllegalArgumentException(matrix.rows() + " rows, but " + count + " targets");
        }
        this.matrix = matrix;
        this.loss = loss;
        this.observations = observations;
        this.intercept = intercept;
        this.shares = observations.shares();
        double least = 0;
        double typical = 0;
        double squares = 0;
        for (int i = 0; i < count; i++) {
            double target = observations.target()[i];
            double weight = shares == null ? 1 : shares[i] * count;
            if (weight == 0) {
                continue;
            }
            if (!loss.accepts(target)) {
                throw new IllegalArgumentException(
                        "Row " + i + " has the target " + target + ", which must be " + loss.acceptedTargets());
            }
            least += weight * loss.least(target);
            double constant = Math.abs(observations.offset(i)) + (loss.dependsOnResidual() ? Math.abs(target) : 1);
            squares += weight * constant * constant;
            typical += weight * loss.typicalCurvature(target);
        }
        this.leastValue = least / count;
        this.constantSize = Math.sqrt(squares / count);
        this.typicalCurvature = typical > 0 ? typical / count : 1;
        this.rows = new RowState(new double[count], new double[count], new double[loss.isQuadratic() ? 0 : count]);
        this.evaluatedAt = new double[matrix.columns() + (intercept ? 1 : 0)];
        this.lastGradient = new double[evaluatedAt.length];
        Arrays.fill(evaluatedAt, Double.NaN);
    }

    /** The same model for another target, which it borrows. What is known of the columns is kept. */
    public final LinearModel withTarget(double[] target) {
        LinearModel other = new LinearModel(
                matrix,
                loss,
                new Observations(Inputs.inRange("target", target), observations.weights(), observations.offset()),
                intercept);
        other.moments = moments;
        return other;
    }

    /** Adds an intercept as the last variable. It is never penalised or bounded. */
    public final LinearModel withIntercept() {
        return new LinearModel(matrix, loss, observations, true);
    }

    /** Borrows a weight for each row. Only their ratios matter, and 0 leaves a row out. */
    @Override
    public final LinearModel withWeights(double[] weights) {
        return new LinearModel(matrix, loss, observations.withWeights(weights), intercept);
    }

    /** Borrows a known part of each row's score, such as the logarithm of an exposure. */
    public final LinearModel withOffset(double[] offset) {
        return new LinearModel(matrix, loss, observations.withOffset(Inputs.inRange("offset", offset)), intercept);
    }

    @Override
    public final Matrix matrix() {
        return matrix;
    }

    @Internal
    public final Loss loss() {
        return loss;
    }

    @Override
    public final Observations observations() {
        return observations;
    }

    /** What a perfect fit of every row would give. */
    public final double leastValue() {
        return leastValue;
    }

    @Override
    @Internal
    public final ColumnMoments moments() {
        if (moments == null) {
            moments = shares == null ? matrix.columnMoments() : ColumnMoments.weighted(matrix, shares);
        }
        return moments;
    }

    /** The root mean square of the part of a row's {@link #magnitude} that does not depend on x. */
    public final double constantSize() {
        return constantSize;
    }

    @Override
    public final double share(int row) {
        return shares == null ? 1.0 / matrix.rows() : shares[row];
    }

    @Override
    public final int dimension() {
        return evaluatedAt.length;
    }

    @Override
    public final boolean hasIntercept() {
        return intercept;
    }

    @Override
    public final boolean hasConstantHessian() {
        return loss.isQuadratic();
    }

    @Override
    public final boolean curvesMostAtOrigin() {
        return loss.isQuadratic() || (loss.curvesMostAtZero() && observations.offset() == null);
    }

    @Override
    public final boolean isNonNegative() {
        return leastValue >= 0;
    }

    @Override
    public final boolean hasUnitlessScores() {
        return !loss.dependsOnResidual();
    }

    @Override
    @Internal
    public final double size(Point point) {
        return size(point.value());
    }

    /**
     * How far an objective lies above what a perfect fit of every row would give. An outlier adds any constant to a robust
     * loss, so there it is no more than the loss that the targets' {@link Bulk} has without a fit.
     */
    public final double size(double objective) {
        double size = Math.abs(objective - leastValue);
        return Double.isFinite(loss.threshold()) ? Math.min(size, bulk().loss()) : size;
    }

    /** For a loss of the residual. Measured at the first call. */
    @Internal
    public final Bulk bulk() {
        if (bulk == null) {
            bulk = Bulk.of(this);
        }
        return bulk;
    }

    @Override
    public final double evaluate(double[] x, double[] gradient) {
        if (!Arrays.equals(x, evaluatedAt) || Double.isNaN(lastValue)) {
            System.arraycopy(x, 0, evaluatedAt, 0, evaluatedAt.length);
            lastValue = sweep(x, lastGradient);
        }
        System.arraycopy(lastGradient, 0, gradient, 0, lastGradient.length);
        return lastValue;
    }

    private double sweep(double[] x, double[] gradient) {
        double shift = intercept ? x[matrix.columns()] : 0;
        double total = matrix.sweep(x, (first, count, values) -> evaluateRows(first, count, values, shift), gradient);
        if (shares != null) {
            return total;
        }
        Vectors.scale(gradient, 1.0 / matrix.rows());
        return total / matrix.rows();
    }

    private double evaluateRows(int first, int count, double[] values, double shift) {
        double[] offset = observations.offset();
        for (int i = 0; intercept && i < count; i++) {
            values[i] += shift;
        }
        for (int i = 0; offset != null && i < count; i++) {
            values[i] += offset[first + i];
        }
        System.arraycopy(values, 0, rows.score(), first, count);
        if (shares != null) {
            return weightedSum(first, count, values, shares);
        }
        double total = loss.sum(values, count, first, observations.target(), rows.curvature());
        System.arraycopy(values, 0, rows.slope(), first, count);
        return total;
    }

    /** A row of weight 0 is not evaluated, since its loss may be infinite. */
    private double weightedSum(int first, int count, double[] values, double[] weights) {
        Loss.Derivatives at = new Loss.Derivatives();
        ExactSums total = new ExactSums(1);
        for (int i = 0, row = first; i < count; i++, row++) {
            if (weights[row] > 0) {
                total.add(
                        0, weights[row] * loss.evaluate(values[i], observations.target()[row], at));
                rows.slope()[row] = at.slope;
                if (rows.curvature().length > 0) {
                    rows.curvature()[row] = at.curvature;
                }
            }
            values[i] = weights[row] * rows.slope()[row];
        }
        return total.get(0);
    }

    /** The live arrays, valid until the next evaluation. */
    @Internal
    public final RowState rowsAt(double[] x) {
        if (!Arrays.equals(x, evaluatedAt)) {
            evaluate(x, new double[dimension()]);
        }
        return rows;
    }

    @Override
    public final double[] scoreChanges(double[] direction) {
        double[] changes = new double[matrix.rows()];
        if (IntStream.range(0, matrix.columns()).anyMatch(j -> direction[j] != 0)) {
            matrix.multiply(direction, changes);
        }
        for (int i = 0; intercept && i < changes.length; i++) {
            changes[i] += direction[matrix.columns()];
        }
        return changes;
    }

    @Override
    @Internal
    public final double[] activity(double[] x) {
        RowState at = rowsAt(x);
        return Vectors.of(matrix.rows(), i -> share(i) * (at.curvature(i) + Math.abs(at.slope()[i])));
    }

    /** The sum of the magnitudes of the terms in a row's score or residual. The cursor is at that row. */
    @Internal
    public final double magnitude(RowCursor cursor, int row, double[] x) {
        return cursor.absoluteDot(x)
                + (intercept ? Math.abs(x[x.length - 1]) : 0)
                + Math.abs(observations.offset(row))
                + (loss.dependsOnResidual() ? Math.abs(observations.target()[row]) : 1);
    }

    @Override
    public final void hessianTimes(double[] x, double[] v, double[] out) {
        double[] zeros = new double[dimension()];
        double[] mean = intercept ? zeros : null;
        new GramCurvature(matrix, weights(x, 0), mean, ChangeOfVariables.NONE, zeros, zeros).times(v, out);
    }

    @Override
    @Internal
    public final GramCurvature curvature(Problem problem, double[] x) {
        return curvatureWith(problem, weights(x, 0));
    }

    /** Where a loss is linear, a step had better overshoot than crawl, since {@link #bestFraction} cuts it exactly. */
    @Override
    @Internal
    public final GramCurvature stepCurvature(Problem problem, double[] x) {
        return curvatureWith(problem, weights(x, Double.isFinite(loss.threshold()) ? OVERSHOOTING : 1));
    }

    @Override
    @Internal
    public final GramCurvature roughCurvature(Problem problem, double[] x) {
        return curvatureWith(problem, weights(x, 1));
    }

    @Override
    @Internal
    public final GramCurvature shape(Problem problem) {
        return curvatureWith(problem, null);
    }

    /** The Hessian that the rows would have with the given weights. */
    @Internal
    public final GramCurvature curvatureWith(Problem problem, double @Nullable [] weights) {
        Centering centering = problem.scales().centering();
        double[] typical = problem.scales().curvature();
        return new GramCurvature(
                matrix,
                weights,
                centering.shift(),
                centering,
                problem.regularizer().l2(),
                typical);
    }

    /** The rows' curvatures, each raised to a share of the one that a step should assume. */
    private double @Nullable [] weights(double[] x, double floor) {
        if (loss.isQuadratic()) {
            return shares;
        }
        RowState at = rowsAt(x);
        double[] target = observations.target();
        double equal = 1.0 / matrix.rows();
        double[] weights = new double[matrix.rows()];
        for (int i = 0; i < weights.length; i++) {
            double own = at.curvature()[i];
            double curvature = floor > 0
                    ? Math.max(own, floor * loss.stepCurvature(at.score()[i], target[i], at.slope()[i], own))
                    : own;
            weights[i] = (shares == null ? equal : shares[i]) * curvature;
        }
        return weights;
    }

    @Override
    @Internal
    public final LocalModel exactModel(Problem problem, double[] x, Curvature curvature) {
        return new ExactRowModel(this, problem.regularizer(), x, (GramCurvature) curvature);
    }

    @Override
    @Internal
    public final Scales scales(Regularizer regularizer) {
        return RowScales.of(this, typicalCurvature, regularizer);
    }

    @Override
    @Internal
    public final Rounding rounding(Problem problem, Point point) {
        return RowScales.rounding(this, problem, point, typicalCurvature);
    }

    @Override
    public final double[] variableSizes(Problem problem, double[] x, int stride) {
        return RowScales.variableSizes(this, problem.regularizer(), x, stride);
    }

    @Override
    public final boolean underflows(Problem problem) {
        return Underflow.ofData(this, problem.scales());
    }

    @Override
    public final IntPredicate underflowedRows(double[] x) {
        double[] slope = rowsAt(x).slope();
        return row -> Math.abs(slope[row]) < Double.MIN_NORMAL
                && Math.abs(loss.recession(observations.target()[row])) == 1;
    }

    @Override
    public final double bestFraction(Problem problem, double[] x, double[] move) {
        return Double.isFinite(loss.threshold()) ? new RowLineSearch(this, problem.regularizer(), x, move).lowest() : 1;
    }

    @Override
    public final List<Supplier<double[]>> starts(Problem problem) {
        RowStarts starts = new RowStarts(this, problem);
        return curvesMostAtOrigin() ? List.of() : List.of(starts::constant, starts::levelled);
    }

    /** Far out, any loss but the square is linear or worse, and its curvature says nothing about the way back. */
    @Override
    @Internal
    public final double remoteValue(Scales scales) {
        return loss.isQuadratic()
                ? RowModel.super.remoteValue(scales)
                : leastValue + 200 * (loss.dependsOnResidual() ? scales.baseline() : typicalCurvature);
    }

    @Override
    @Internal
    public final Inspector inspector(Problem problem) {
        return Separation.of(new ScoreMargins(this, problem), problem, matrix);
    }
}
