package dev.egaa.problem.rows;

import dev.egaa.linalg.kernel.ColumnMoments;
import dev.egaa.problem.Observations;
import dev.egaa.problem.Problem;
import dev.egaa.problem.function.MatrixFunction;
import java.util.function.IntPredicate;

/** A weighted mean over rows of a convex loss of their scores, which are linear in x. */
public interface RowModel extends MatrixFunction {
    Observations observations();

    /** A new model with a weight for each row. */
    RowModel withWeights(double[] weights);

    /** The columns' moments under the rows' weights, measured at the first call. */
    ColumnMoments moments();

    /** A row's part of the total weight. */
    double share(int row);

    /** How fast each score changes along a direction, row by row. */
    double[] scoreChanges(double[] direction);

    /** For each score, row by row: the row's share, times the sum of the loss's curvature and its slope's magnitude. */
    double[] activity(double[] x);

    /** Whether scores have no unit, so that the curvature changes once they move by about 1. */
    boolean hasUnitlessScores();

    /** The rows whose loss falls for ever, and at x has fallen below the range of doubles. Valid until x changes. */
    IntPredicate underflowedRows(double[] x);

    @Override
    default boolean isConvex() {
        return true;
    }

    @Override
    default double[] curvatureFloor(Problem problem) {
        return problem.regularizer().l2();
    }
}
