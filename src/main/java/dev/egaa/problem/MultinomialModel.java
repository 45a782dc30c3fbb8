package dev.egaa.problem;

import dev.egaa.linalg.Matrix;
import dev.egaa.linalg.curvature.ChangeOfVariables;
import dev.egaa.linalg.curvature.Curvature;
import dev.egaa.linalg.curvature.SoftmaxCurvature;
import dev.egaa.linalg.kernel.ColumnMoments;
import dev.egaa.linalg.kernel.ExactSums;
import dev.egaa.linalg.kernel.Indices;
import dev.egaa.linalg.kernel.Internal;
import dev.egaa.linalg.kernel.MultiSweep;
import dev.egaa.linalg.kernel.RowCursor;
import dev.egaa.linalg.kernel.Vectors;
import dev.egaa.problem.function.Centering;
import dev.egaa.problem.function.Point;
import dev.egaa.problem.function.Scales;
import dev.egaa.problem.inspection.Inspector;
import dev.egaa.problem.inspection.LabelMargins;
import dev.egaa.problem.inspection.Separation;
import dev.egaa.problem.local.ExactSoftmaxModel;
import dev.egaa.problem.local.LocalModel;
import dev.egaa.problem.local.Rounding;
import dev.egaa.problem.loss.Loss;
import dev.egaa.problem.loss.SoftmaxLoss;
import dev.egaa.problem.rows.RowModel;
import dev.egaa.problem.rows.RowSample;
import dev.egaa.problem.rows.RowScales;
import dev.egaa.problem.rows.Underflow;
import java.util.Arrays;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The weighted mean over rows of the softmax loss, with a score for each label. x holds the labels' coefficients
 * end to end, and then their intercepts, if there are any. Only the differences between intercepts are determined.
 */
public final class MultinomialModel implements RowModel {
    /** A row that is fitted very badly has a slope but no curvature. A step supposes its label to be this likely. */
    private static final double LEAST_PROBABILITY = 1e-4;

    private final Matrix matrix;
    private final int labels;
    private final Observations observations;
    private final int[] label;
    private final boolean intercept;
    private final boolean weighted;
    private final double[] shares;

    /** Row by row, at the point that was last evaluated. */
    private final double[] probabilities;

    /** Each row's probability of a label other than its own, at that point. */
    private final double[] wrong;

    private final double[] evaluatedAt;
    private @Nullable ColumnMoments moments;
    private double @Nullable [] sample;

    /** Borrows the matrix. Each target is a label's index, from 0, and there is no offset. */
    public MultinomialModel(Matrix matrix, int labels, Observations observations, boolean intercept) {
        int rows = observations.rows();
        if (rows != matrix.rows() || labels < 2 || observations.offset() != null) {
            throw new IllegalArgumentException("A multinomial model needs a target for each of its " + matrix.rows()
                    + " rows, two labels or more, and no offset");
        }
        this.matrix = matrix;
        this.labels = labels;
        this.observations = observations;
        this.label = Arrays.stream(observations.target())
                .mapToInt(target -> (int) target)
                .toArray();
        for (int i = 0; i < rows; i++) {
            if (label[i] != observations.target()[i] || label[i] < 0 || label[i] >= labels) {
                throw new IllegalArgumentException(
                        "Row " + i + " has the target " + observations.target()[i] + ", which is no label's index");
            }
        }
        double[] given = observations.shares();
        this.intercept = intercept;
        this.weighted = given != null;
        this.shares = given != null
                ? given
                : IntStream.range(0, rows).mapToDouble(i -> 1.0 / rows).toArray();
        this.probabilities = new double[Math.multiplyExact(rows, labels)];
        this.wrong = new double[rows];
        this.evaluatedAt = new double[Math.multiplyExact(labels, matrix.columns() + (intercept ? 1 : 0))];
        Arrays.fill(evaluatedAt, Double.NaN);
    }

    /** Borrows the matrix. Each row's label is an index from 0, and the largest one is the last label. */
    public static MultinomialModel of(Matrix matrix, int[] label) {
        Observations rows =
                Observations.of(Arrays.stream(label).asDoubleStream().toArray());
        return new MultinomialModel(
                Inputs.inRange(matrix), Arrays.stream(label).max().orElse(0) + 1, rows, false);
    }

    /** A new model with an intercept for each label. */
    public MultinomialModel withIntercept() {
        return new MultinomialModel(matrix, labels, observations, true);
    }

    /** A new model with a weight for each row. Only their ratios matter, and 0 leaves a row out. */
    @Override
    public MultinomialModel withWeights(double[] weights) {
        return new MultinomialModel(matrix, labels, observations.withWeights(weights), intercept);
    }

    @Override
    public Matrix matrix() {
        return matrix;
    }

    @Override
    public Observations observations() {
        return observations;
    }

    public int labels() {
        return labels;
    }

    /** A row's own label. */
    public int label(int row) {
        return label[row];
    }

    @Override
    @Internal
    public ColumnMoments moments() {
        if (moments == null) {
            moments = weighted ? ColumnMoments.weighted(matrix, shares) : matrix.columnMoments();
        }
        return moments;
    }

    @Override
    public double share(int row) {
        return shares[row];
    }

    @Override
    public int dimension() {
        return evaluatedAt.length;
    }

    @Override
    public boolean hasIntercept() {
        return intercept;
    }

    @Override
    public int intercepts() {
        return intercept ? labels : 0;
    }

    @Override
    public boolean isNonNegative() {
        return true;
    }

    @Override
    public boolean hasUnitlessScores() {
        return true;
    }

    @Override
    public double passCost() {
        return MultiSweep.cost(matrix, labels);
    }

    @Override
    public double evaluate(double[] x, double[] gradient) {
        System.arraycopy(x, 0, evaluatedAt, 0, evaluatedAt.length);
        return MultiSweep.of(
                matrix, labels, x, (first, count, values) -> evaluateRows(first, count, values, x), gradient);
    }

    private double evaluateRows(int first, int count, double[] values, double[] x) {
        addIntercepts(x, count, values);
        Loss.Derivatives at = new Loss.Derivatives();
        ExactSums total = new ExactSums(1);
        for (int i = 0, row = first; i < count; i++, row++) {
            total.add(0, shares[row] * SoftmaxLoss.evaluate(values, i * labels, labels, label[row], at));
            wrong[row] = at.slope;
        }
        System.arraycopy(values, 0, probabilities, first * labels, count * labels);
        for (int i = 0, row = first; i < count; i++, row++) {
            values[i * labels + label[row]] = -wrong[row];
            for (int k = i * labels; k < (i + 1) * labels; k++) {
                values[k] *= shares[row];
            }
        }
        return total.get(0);
    }

    private void addIntercepts(double[] x, int count, double[] scores) {
        for (int k = 0; intercept && k < labels; k++) {
            double shift = x[labels * matrix.columns() + k];
            for (int i = 0; i < count; i++) {
                scores[i * labels + k] += shift;
            }
        }
    }

    /** The labels' probabilities at x, row by row, in the live array. */
    public double[] probabilitiesAt(double[] x) {
        if (!Arrays.equals(x, evaluatedAt)) {
            evaluate(x, new double[dimension()]);
        }
        return probabilities;
    }

    /** A score's slope before its row's weight, at the point of the last {@link #probabilitiesAt}. */
    public double slope(int row, int k) {
        return k == label[row] ? -wrong[row] : probabilities[row * labels + k];
    }

    @Override
    public double[] scoreChanges(double[] direction) {
        double[] changes = new double[probabilities.length];
        double[] perRow = new double[matrix.rows()];
        for (int k = 0; k < labels; k++) {
            double[] coefficients = Arrays.copyOfRange(direction, k * matrix.columns(), (k + 1) * matrix.columns());
            if (Vectors.maxAbs(coefficients) > 0) {
                matrix.multiply(coefficients, perRow);
                for (int i = 0; i < perRow.length; i++) {
                    changes[i * labels + k] = perRow[i];
                }
            }
        }
        addIntercepts(direction, matrix.rows(), changes);
        return changes;
    }

    /** No label's curvature exceeds its slope's magnitude, which stands in for it. */
    @Override
    @Internal
    public double[] activity(double[] x) {
        return Vectors.of(
                probabilitiesAt(x).length, m -> 2 * shares[m / labels] * Math.abs(slope(m / labels, m % labels)));
    }

    @Override
    public void hessianTimes(double[] x, double[] v, double[] out) {
        double[] zeros = new double[dimension()];
        double[] mean = intercept ? zeros : null;
        new SoftmaxCurvature(
                        matrix,
                        labels,
                        shares,
                        probabilitiesAt(x),
                        mean,
                        ChangeOfVariables.NONE,
                        zeros,
                        zeros,
                        new int[0],
                        1)
                .times(v, out);
    }

    @Override
    @Internal
    public SoftmaxCurvature curvature(Problem problem, double[] x) {
        return withProbabilities(problem, probabilitiesAt(x).clone());
    }

    @Override
    @Internal
    public SoftmaxCurvature stepCurvature(Problem problem, double[] x) {
        double[] floored = probabilitiesAt(x).clone();
        Vectors.scale(floored, 1 - LEAST_PROBABILITY);
        for (int i = 0; i < label.length; i++) {
            floored[i * labels + label[i]] += LEAST_PROBABILITY;
        }
        return withProbabilities(problem, floored);
    }

    /** The whole Hessian takes a Gram matrix for each pair of labels, so a tall matrix gives it a sample of its rows. */
    @Override
    @Internal
    public SoftmaxCurvature roughCurvature(Problem problem, double[] x) {
        double share = RowSample.share(matrix);
        if (share < 1 && sample == null) {
            sample = RowSample.weights(matrix, shares, problem.scales());
        }
        return stepCurvature(problem, x).onSample(sample == null ? shares : sample, share);
    }

    @Override
    @Internal
    public SoftmaxCurvature shape(Problem problem) {
        return withProbabilities(problem, probabilities).onSample(shares, RowSample.share(matrix));
    }

    /** The Hessian that the rows would have with the given probabilities. */
    @Internal
    public SoftmaxCurvature withProbabilities(Problem problem, double[] given) {
        Regularizer regularizer = problem.regularizer();
        int columns = matrix.columns();
        IntPredicate loose = v -> !regularizer.isPenalised(v) && regularizer.isUnbounded(v);
        int[] shiftable = Indices.where(
                columns + (intercept ? 1 : 0),
                j -> j == columns
                        || (loose.test(j) && IntStream.range(1, labels).allMatch(k -> loose.test(k * columns + j))));
        Scales scales = problem.scales();
        Centering centering = scales.centering();
        return new SoftmaxCurvature(
                matrix,
                labels,
                shares,
                given,
                centering.shift(),
                centering,
                regularizer.l2(),
                scales.curvature(),
                shiftable,
                1);
    }

    @Override
    @Internal
    public LocalModel exactModel(Problem problem, double[] x, Curvature curvature) {
        return new ExactSoftmaxModel(this, problem.regularizer(), x, (SoftmaxCurvature) curvature);
    }

    /** The same for every label, so that gradient steps keep the labels' coefficients adding up to what they did. */
    private double typicalCurvature() {
        return (labels - 1.0) / labels / labels;
    }

    @Override
    @Internal
    public Scales scales(Regularizer regularizer) {
        return RowScales.ofColumns(this, labels, typicalCurvature(), regularizer);
    }

    @Override
    @Internal
    public Rounding rounding(Problem problem, Point point) {
        probabilitiesAt(point.x());
        // No label's slope is larger than that of the row's own.
        double slope = Math.sqrt(2 * Vectors.weightedSquares(wrong, shares) / typicalCurvature());
        return RowScales.rounding(problem, point, slope, matrix.rows());
    }

    @Override
    public double[] variableSizes(Problem problem, double[] x, int stride) {
        probabilitiesAt(x);
        int columns = matrix.columns();
        // Interleaved, so that a row meets all its labels' entries on few cache lines.
        double[] point = new double[labels * (columns + 1)];
        MultiSweep.interleave(x, labels, columns, point);
        double[] sums = new double[2 * point.length];
        RowCursor row = new RowCursor(matrix);
        for (int i = 0; i < label.length; i += stride) {
            row.moveTo(i);
            for (int k = 0; k < labels; k++) {
                addTerms(row, i, k, point, sums);
            }
        }
        double[] terms = new double[x.length];
        double[] diagonal = new double[x.length];
        MultiSweep.separate(Vectors.of(point.length, m -> sums[2 * m]), labels, columns, terms);
        MultiSweep.separate(Vectors.of(point.length, m -> sums[2 * m + 1]), labels, columns, diagonal);
        return RowScales.sizes(terms, diagonal, problem.regularizer(), x, stride);
    }

    /** Adds one score's part of each variable's terms and of its diagonal entry, which lie side by side. */
    private void addTerms(RowCursor row, int i, int k, double[] x, double[] sums) {
        int[] columns = row.columns();
        double[] values = row.values();
        int ones = labels * matrix.columns() + k;
        double score = 1 + Math.abs(x[ones]);
        for (int p = row.start(), end = row.end(); p < end; p++) {
            score += Math.abs(values[p] * x[columns[p] * labels + k]);
        }
        double probability = probabilities[i * labels + k];
        double curvature = shares[i] * probability * (k == label[i] ? wrong[i] : 1 - probability);
        double magnitude = shares[i] * Math.abs(slope(i, k)) + curvature * score;
        for (int p = row.start(), end = row.end(); p < end; p++) {
            int at = 2 * (columns[p] * labels + k);
            sums[at + 1] += curvature * values[p] * values[p];
            sums[at] += magnitude * Math.abs(values[p]);
        }
        sums[2 * ones] += magnitude;
        sums[2 * ones + 1] += curvature;
    }

    @Override
    public boolean underflows(Problem problem) {
        return Underflow.ofData(this, problem.scales());
    }

    @Override
    public IntPredicate underflowedRows(double[] x) {
        probabilitiesAt(x);
        return row -> wrong[row] < Double.MIN_NORMAL;
    }

    @Override
    @Internal
    public double remoteValue(Scales scales) {
        return 50 + Math.log(labels);
    }

    @Override
    @Internal
    public Inspector inspector(Problem problem) {
        return Separation.of(new LabelMargins(this, problem), problem, matrix);
    }
}
