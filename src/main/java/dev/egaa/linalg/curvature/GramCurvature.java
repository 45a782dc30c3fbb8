package dev.egaa.linalg.curvature;

import dev.egaa.linalg.DenseMatrix;
import dev.egaa.linalg.Matrix;
import dev.egaa.linalg.SparseMatrix;
import dev.egaa.linalg.gram.RoundedGram;
import dev.egaa.linalg.kernel.RowLoss;
import dev.egaa.linalg.kernel.Vectors;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * H = Σ wᵢbᵢbᵢᵀ + diag(l2), where bᵢ is row i of a matrix, followed by a 1 if there is an intercept. Dense blocks are
 * centred, so that a column far from zero does not look like the intercept.
 *
 * @param weights not negative; null if each is 1/M, for M rows
 * @param mean what {@code centring} subtracts from each column; null without an intercept
 * @param typical each variable's curvature where the rows have their usual weights
 */
public record GramCurvature(
        Matrix matrix,
        double @Nullable [] weights,
        double @Nullable [] mean,
        ChangeOfVariables centring,
        double[] l2,
        double[] typical)
        implements RowCurvature {
    private static final int LEAST_ROUNDED_COLUMNS = 256;
    private static final double LEAST_ROUNDED_PENALTY = 2e-4;

    public boolean hasIntercept() {
        return mean != null;
    }

    @Override
    public int width() {
        return 1;
    }

    @Override
    public double weight(int row) {
        return weights == null ? 1.0 / matrix.rows() : weights[row];
    }

    @Override
    public RowLoss response(double[] v) {
        double shift = hasIntercept() ? v[matrix.columns()] : 0;
        return (first, count, values) -> {
            double squares = 0;
            for (int i = 0; i < count; i++) {
                double product = values[i] + shift;
                values[i] = product * weight(first + i);
                squares += product * values[i];
            }
            return squares;
        };
    }

    @Override
    public double productCost() {
        return matrix.sweepCost();
    }

    @Override
    public DenseBlock dense(int[] variables) {
        int[] columns = hasIntercept() ? Arrays.copyOf(variables, variables.length - 1) : variables;
        if (columns.length == 0 && hasIntercept()) {
            double total = weights == null ? 1 : Arrays.stream(weights).sum();
            return DenseBlock.of(new double[] {total}, 1, variables, l2, typical, centring);
        }
        double factor = weights == null ? 1.0 / matrix.rows() : 1;
        return DenseBlock.of(matrix.gram(columns, mean, weights), factor, variables, l2, typical, centring);
    }

    @Override
    public @Nullable DenseBlock roundedDense(int[] variables) {
        int[] columns = hasIntercept() ? Arrays.copyOf(variables, variables.length - 1) : variables;
        if (!(matrix instanceof DenseMatrix dense)
                || columns.length == 0
                || (weights == null && !isWorthRounding(columns))) {
            return null;
        }
        double[] sizes = Vectors.of(variables, j -> typical[j]);
        double factor = weights == null ? 1.0 / matrix.rows() : 1;
        return DenseBlock.of(
                RoundedGram.of(dense, columns, mean, weights, sizes), factor, variables, l2, typical, centring);
    }

    /**
     * An exact constant Hessian gives the answer in one step. So rounding it must save more than a few further steps
     * cost, and the penalty must make sure that the rounded one will serve.
     */
    private boolean isWorthRounding(int[] columns) {
        return columns.length >= LEAST_ROUNDED_COLUMNS
                && Arrays.stream(columns).allMatch(j -> l2[j] >= LEAST_ROUNDED_PENALTY * typical[j]);
    }

    @Override
    public double denseCost(int count) {
        return matrix.gramCost(count);
    }

    @Override
    public @Nullable SparsePattern pattern(int[] variables, long mostEntries) {
        return matrix instanceof SparseMatrix sparse
                ? new NormalEquations(sparse, variables, hasIntercept()).pattern(mostEntries)
                : null;
    }

    @Override
    public double analysisCost() {
        if (!(matrix instanceof SparseMatrix sparse)) {
            return Double.POSITIVE_INFINITY;
        }
        double pairs = NormalEquations.pairs(sparse);
        double entries = Math.min(Math.min(pairs, 4.0 * matrix.entries()), 0.5 * order() * order());
        return 2 * pairs + 10.0 * matrix.entries() + 60 * entries + 300.0 * order();
    }

    @Override
    public SparseBlock sparse(SparsePattern pattern) {
        var equations = new NormalEquations((SparseMatrix) matrix, pattern.variables(), hasIntercept());
        return SparseBlock.of(pattern, equations.values(pattern, this::weight), l2, typical);
    }

    @Override
    public double sparseCost() {
        return matrix instanceof SparseMatrix sparse
                ? 2 * NormalEquations.pairs(sparse) + 10.0 * matrix.entries()
                : Double.POSITIVE_INFINITY;
    }

    @Override
    public SquareRoot squareRoot(int[] variables) {
        return new SquareRoot(this, variables);
    }

    @Override
    public long squareRootRows(int count) {
        return (long) matrix.rows() + (Vectors.maxAbs(l2) > 0 ? count : 0);
    }
}
