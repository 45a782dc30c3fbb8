package dev.egaa.solver.path;

import dev.egaa.linalg.DenseMatrix;
import dev.egaa.linalg.Matrix;
import dev.egaa.linalg.SparseMatrix;
import dev.egaa.linalg.kernel.Indices;
import dev.egaa.linalg.kernel.Vectors;
import dev.egaa.method.screening.CrossProducts;
import dev.egaa.problem.LinearModel;
import dev.egaa.problem.Observations;
import dev.egaa.problem.loss.Loss;
import dev.egaa.solver.Solution;
import dev.egaa.solver.Termination;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Scores a fold's fits on its held-out rows. */
final class HeldOutLosses {
    /** So many fits share one reading of the cross-products. */
    private static final int BATCH = 16;

    private final Fold fold;
    private final @Nullable CrossProducts products;
    private final double[] loss;
    private final List<double[]> waiting = new ArrayList<>();
    private int scored;
    private Termination termination = Termination.CONVERGED;
    private String message = "";

    /** {@code products} are those of the held-out rows, if they are known. */
    HeldOutLosses(Fold fold, @Nullable CrossProducts products, int penalties) {
        this.products = products;
        this.fold = fold;
        this.loss = new double[penalties];
    }

    /** Takes the fits in their order. */
    void add(int index, Solution fit) {
        if (fit.termination() == Termination.UNBOUNDED) {
            // If all rows have a best fit and these have none, the way down makes some held-out row ever worse.
            Arrays.fill(loss, index, loss.length, Double.POSITIVE_INFINITY);
        } else {
            waiting.add(fit.x());
            if (products == null || waiting.size() == BATCH) {
                score();
            }
        }
        if (termination == Termination.CONVERGED && fit.termination() != Termination.CONVERGED) {
            termination = fit.termination();
            message = fit.message();
        }
    }

    private void score() {
        double[] known = products == null ? Vectors.filled(waiting.size(), Double.NaN) : products.losses(waiting);
        for (int k = 0; k < known.length; k++) {
            double value = Double.isNaN(known[k]) ? meanLoss(waiting.get(k)) : known[k];
            loss[scored++] = Double.isFinite(value) ? value : Double.POSITIVE_INFINITY;
        }
        waiting.clear();
    }

    /** Of a linear model it reads only the rows that have weight, and of dense ones only the columns that x uses. */
    private double meanLoss(double[] x) {
        if (!(fold.heldOut() instanceof LinearModel model)) {
            return fold.heldOut().evaluate(x, new double[x.length]);
        }
        Observations rows = model.observations();
        Matrix matrix = model.matrix();
        int[] used = matrix instanceof DenseMatrix ? Indices.where(matrix.columns(), j -> x[j] != 0) : new int[0];
        double[] coefficients = Vectors.of(used, j -> x[j]);
        double[] entries = new double[used.length];
        double[] product = new double[1];
        Loss.Derivatives unused = new Loss.Derivatives();
        double intercept = model.hasIntercept() ? x[x.length - 1] : 0;
        double sum = 0;
        for (int i = 0; i < rows.rows(); i++) {
            if (model.share(i) > 0) {
                if (matrix instanceof DenseMatrix dense) {
                    dense.gather(i, used, entries);
                    product[0] = Vectors.dot(entries, coefficients);
                } else {
                    ((SparseMatrix) matrix).products(i, 1, x, product, 0);
                }
                double score = product[0] + intercept + rows.offset(i);
                sum += model.share(i) * model.loss().evaluate(score, rows.target()[i], unused);
            }
        }
        return sum;
    }

    FoldLosses of(int index) {
        score();
        double least = fold.heldOut() instanceof LinearModel model ? model.leastValue() : 0;
        return new FoldLosses(index, fold.weight(), least, loss, termination, message);
    }
}
