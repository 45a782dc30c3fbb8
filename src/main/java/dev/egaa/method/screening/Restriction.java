package dev.egaa.method.screening;

import dev.egaa.linalg.Matrix;
import dev.egaa.problem.LinearModel;
import dev.egaa.problem.local.Rounding;
import org.jspecify.annotations.Nullable;

/**
 * A model's mean loss as a function of the working variables, with the others at 0. Vectors are by slot. Where columns
 * are shifted, the intercept's slot holds the intercept of the shifted columns.
 */
sealed interface Restriction extends AutoCloseable permits RowRestriction, LeastSquaresRestriction {
    /** Of a variable's column, centred if there is an intercept. */
    static double meanSquare(LinearModel model, int variable) {
        if (variable == model.matrix().columns()) {
            return 1;
        }
        return model.hasIntercept()
                ? model.moments().variance()[variable]
                : model.moments().meanSquare(variable);
    }

    /** What has been subtracted from a variable's column. */
    double shift(int variable);

    /** The most variables that it can hold. */
    int limit();

    void append(int[] variables);

    /** Keeps only these slots, which ascend. */
    void retain(int[] slots);

    /** Returns the loss, and writes its gradient. */
    double evaluate(double[] x, double[] gradient);

    /**
     * Writes the Hessian's rows and columns from a slot on. From 0, it is the Hessian at the point last evaluated, and
     * later calls extend that one.
     *
     * @param mayRound whether single precision will do
     * @return whether it was used
     */
    boolean hessian(int from, double[] square, int stride, boolean mayRound);

    /** What coordinate descent works on, or null if it cannot. {@code spread} is the root of {@link #meanSquare}. */
    default @Nullable CoordinateModel coordinateModel(WorkingPoint at, double[] spread) {
        return null;
    }

    /** How many of some variables, from the first on, can join before a sweep costs much more than the rest of a round. */
    default int cheapToAdd(int[] variables) {
        return variables.length;
    }

    /** The rows' total curvature at the point last evaluated, over that in the last Hessian. */
    default double curvatureChange() {
        return 1;
    }

    /** At the point last evaluated, which is given in the user's variables. */
    FullGradient fullGradient(double[] x, Magnitudes magnitudes);

    /** In the unit of {@link Matrix#gramCost}, as is {@link #hessianCost}. */
    double evaluationCost();

    double hessianCost();

    @Override
    default void close() {}

    /**
     * The sizes that decide the rounding errors at a point.
     *
     * @param centred Σ |xⱼ| σⱼ, for the columns' root mean squares σ after any centring
     * @param scores the error in the rows' scores together, as in {@link Rounding#scores}
     */
    record Magnitudes(double centred, double scores) {}
}
