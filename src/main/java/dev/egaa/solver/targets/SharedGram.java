package dev.egaa.solver.targets;

import dev.egaa.linalg.Cores;
import dev.egaa.linalg.Matrix;
import dev.egaa.linalg.factor.Factorization;
import dev.egaa.linalg.kernel.ColumnMoments;
import dev.egaa.linalg.kernel.RowCursor;
import dev.egaa.linalg.kernel.Vectors;
import dev.egaa.problem.LinearModel;
import dev.egaa.problem.Problem;
import dev.egaa.problem.Regularizer;
import java.util.Arrays;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * All that least-squares problems with one matrix, weights, regularizer and constraints have in common. With an intercept the columns
 * are centred, so that the last variable is the score at the columns' means. Any number of threads may read it.
 */
final class SharedGram {
    final Matrix matrix;
    final Regularizer regularizer;
    final boolean intercept;
    final int dimension;
    /** Each row's part of the total weight. */
    final double[] shares;

    final double @Nullable [] offset;
    /** The columns' means; zeros without an intercept. */
    final double[] mean;
    /** The Hessian in the centred variables, with the L2 penalty and what {@link SharedRows} adds. */
    final double[][] hessian;

    /** The same without the rows' part, row after row. */
    final double[] square;

    final SharedRows rows;
    /** Whether there are constraints or bounds. */
    final boolean hasDuals;
    /** The root mean square of each column as it was given, and 1 for the intercept. */
    final double[] length;
    /** The median row's size over the rows' root mean square size, if that is below 1. A few huge rows make it tiny. */
    final double evenness;
    /** A point within the bounds and the rows, in the centred variables. */
    final double[] start;
    /** Factors the variables that are free at the start. */
    final SmallCholesky startFactor;
    /** The square roots of the diagonal of the Hessian's inverse; null if that is not well resolved. */
    final double @Nullable [] inverseRoots;

    private SharedGram(LinearModel model, Problem problem, double[] feasible) {
        matrix = model.matrix();
        regularizer = problem.regularizer();
        intercept = model.hasIntercept();
        dimension = model.dimension();
        offset = model.observations().offset();
        shares = IntStream.range(0, matrix.rows()).mapToDouble(model::share).toArray();
        ColumnMoments moments = ColumnMoments.weighted(matrix, shares);
        mean = intercept ? moments.mean() : new double[dimension];
        square = matrix.gram(IntStream.range(0, matrix.columns()).toArray(), intercept ? mean : null, shares);
        hessian = new double[dimension][];
        length = new double[dimension];
        for (int j = 0; j < dimension; j++) {
            square[j * dimension + j] += regularizer.l2(j);
            hessian[j] = Arrays.copyOfRange(square, j * dimension, (j + 1) * dimension);
            length[j] = j < matrix.columns() ? Math.sqrt(moments.meanSquare(j)) : 1;
        }
        evenness = measureEvenness();
        rows = new SharedRows(problem.constraints(), hessian, this::centre);
        hasDuals = problem.constraints() != null || regularizer.hasBounds();
        start = feasible.clone();
        regularizer.project(start);
        for (int j = 0; intercept && j < dimension - 1; j++) {
            start[dimension - 1] += mean[j] * start[j];
        }
        startFactor = new SmallCholesky(hessian);
        double[] roots = new double[dimension];
        boolean regular = appendAll(startFactor, j -> true, true) && resolves(startFactor, roots);
        inverseRoots = regular ? roots : null;
    }

    private double measureEvenness() {
        double[] units = Arrays.stream(length).map(own -> own > 0 ? 1 / own : 0).toArray();
        RowCursor row = new RowCursor(matrix);
        double[] sizes = new double[shares.length];
        for (int i = 0; i < sizes.length; i++) {
            row.moveTo(i);
            sizes[i] = Math.sqrt(shares[i] * sizes.length) * row.absoluteDot(units);
        }
        double[] sorted = Arrays.stream(sizes).filter(size -> size > 0).sorted().toArray();
        return sorted.length == 0
                ? 1
                : Math.min(1, sorted[sorted.length / 2] * Math.sqrt(sorted.length) / Vectors.norm(sorted));
    }

    /**
     * Does the work on a least-squares problem's matrix. Without constraints it is null unless the variables that start
     * free are independent. With them, a dependent one starts pinned where it is.
     *
     * @param feasible a point that satisfies the rows once it is within the bounds
     */
    static @Nullable SharedGram of(Problem problem, double[] feasible) {
        LinearModel model = (LinearModel) problem.function();
        if (model.underflows(problem) || problem.constant() != 0) {
            return null;
        }
        SharedGram gram = new SharedGram(model, problem, feasible);
        IntPredicate free = j -> !gram.regularizer.isPinned(j, gram.start[j]);
        return appendAll(gram.startFactor, free, gram.rows.count == 0) ? gram : null;
    }

    /** Factors the chosen variables afresh. One that depends on the others is left out, or if all are needed, fails. */
    private static boolean appendAll(SmallCholesky factor, IntPredicate chosen, boolean needsAll) {
        factor.clear();
        for (int j = 0; j < factor.capacity(); j++) {
            Cores.checkpoint();
            if (chosen.test(j) && !factor.append(j) && needsAll) {
                return false;
            }
        }
        return true;
    }

    /**
     * Writes a factor's {@link SmallCholesky#inverseRoots}, and says whether they can be trusted: the trace of the scaled
     * inverse bounds its largest eigenvalue, so the least curvature is far above the rounding in the Gram matrix.
     */
    boolean resolves(SmallCholesky factor, double[] roots) {
        factor.inverseRoots(roots);
        double trace = 0;
        for (int j = 0; j < dimension; j++) {
            trace += roots[j] * roots[j] * Math.max(length[j] * length[j] + regularizer.l2(j), hessian[j][j]);
        }
        return trace * Factorization.LEAST_RESOLVED <= 1;
    }

    /** Turns a gradient in the user's variables into one in the centred variables. */
    void centre(double[] gradient) {
        for (int j = 0; intercept && j < dimension - 1; j++) {
            gradient[j] -= mean[j] * gradient[dimension - 1];
        }
    }
}
