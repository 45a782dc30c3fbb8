package dev.egaa.linalg.curvature;

import dev.egaa.linalg.Matrix;
import dev.egaa.linalg.kernel.MultiSweep;
import dev.egaa.linalg.kernel.RowLoss;
import org.jspecify.annotations.Nullable;

/** The Hessian of a loss of the rows of a matrix, each of which has one score or several. */
public sealed interface RowCurvature extends Curvature permits GramCurvature, SoftmaxCurvature {
    Matrix matrix();

    /** How many scores a row has, and so how many sets of coefficients there are. */
    int width();

    /** What centring subtracts from each column; null without intercepts. */
    double @Nullable [] mean();

    double[] l2();

    /** How much a row's weighted loss curves; with several scores, on average over the ways in which they can differ. */
    double weight(int row);

    /**
     * Takes the rows' products with the coefficients in v to the changes in their weighted slopes, and sums to vᵀHv
     * without the penalty. Of v it reads only the intercepts.
     */
    RowLoss response(double[] v);

    @Override
    default double times(double[] v, double[] out) {
        double squares = width() == 1
                ? matrix().sweep(v, response(v), out)
                : MultiSweep.of(matrix(), width(), v, response(v), out);
        double[] l2 = l2();
        for (int j = 0; j < l2.length; j++) {
            out[j] += l2[j] * v[j];
            squares += l2[j] * v[j] * v[j];
        }
        return squares;
    }

    /** A product measures ‖Bv‖, for rows B with BᵀB = H, so it resolves the square of what a formed Hessian does. */
    @Override
    default double resolution() {
        return 1e-28;
    }
}
