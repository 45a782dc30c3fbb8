package dev.egaa.solver.evidence;

import dev.egaa.linalg.kernel.MultiSweep;
import dev.egaa.linalg.kernel.RowCursor;
import dev.egaa.linalg.kernel.Vectors;
import dev.egaa.problem.Regularizer;
import dev.egaa.problem.function.Point;
import dev.egaa.problem.local.Rounding;
import dev.egaa.problem.rows.RowModel;
import java.util.Arrays;

/**
 * A variable is <em>faint</em> if its rows are all fitted so well that its L2 penalty is nearly all that it feels, as with
 * a rare word. Its best value is then tiny, and it must settle to a share of that. No step on the whole objective notices
 * so little, and a bound on rounding that goes by its column's length is far too large.
 */
final class FaintVariables {
    /** The most that the loss may curve along a faint variable, as a share of its penalty. */
    private static final double FAINT = 0.01;

    private final Regularizer regularizer;
    private final Point point;

    /** For each variable, Σ aᵢ² over the rows, each weighted by its {@linkplain RowModel#activity activity}. */
    private final double[] squares;

    /** Times the root of that, it bounds the error in summing a slope, by Cauchy and Schwarz. */
    private final double summing;

    /** Takes a pass over the data. */
    FaintVariables(RowModel model, Regularizer regularizer, Point point) {
        this.regularizer = regularizer;
        this.point = point;
        double[] activity = model.activity(point.x());
        int rows = model.matrix().rows();
        int width = activity.length / rows;
        double[] sums = new double[width * (model.matrix().columns() + 1)];
        RowCursor row = new RowCursor(model.matrix());
        for (int i = 0; i < rows; i++) {
            row.moveTo(i);
            for (int k = 0; k < width; k++) {
                double weight = activity[i * width + k];
                for (int p = row.start(); p < row.end(); p++) {
                    sums[row.columns()[p] * width + k] += weight * row.values()[p] * row.values()[p];
                }
            }
        }
        this.squares = new double[model.dimension()];
        MultiSweep.separate(sums, width, model.matrix().columns(), squares);
        this.summing = Rounding.ofSum(rows) * Math.sqrt(Arrays.stream(activity).sum());
    }

    boolean contains(int j) {
        return squares[j] < FAINT * regularizer.l2(j);
    }

    /** Lowers the bounds on the errors in their slopes, where an error in a step has added so much noise. */
    void tighten(double[] error, Noise noise) {
        for (int j = 0; j < error.length; j++) {
            if (contains(j)) {
                double penalty = regularizer.l1(j) + regularizer.l2(j) * Math.abs(point.x()[j]);
                double own = (summing + noise.energy()) * Math.sqrt(squares[j]) + Vectors.EPSILON * penalty;
                error[j] = Math.min(error[j], own);
            }
        }
    }

    /** The point with each of them where its penalty balances the loss's slope. */
    double[] settled() {
        double[] x = point.x();
        double[] l2 = regularizer.l2();
        return Vectors.of(
                x.length, j -> contains(j) ? regularizer.prox(j, x[j] - point.gradient()[j] / l2[j], 1 / l2[j]) : x[j]);
    }
}
