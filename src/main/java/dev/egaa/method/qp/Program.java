package dev.egaa.method.qp;

import dev.egaa.linalg.SparseMatrix;
import dev.egaa.linalg.kernel.Vectors;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Minimise ½xᵀPx + ½‖Rx − d‖² + qᵀx, where w = (x, Ax) lies between limits. Least squares keeps its rows R, since RᵀR
 * would lose their sparsity and half of their digits. Nothing changes the arrays.
 *
 * @param quadratic P, with both triangles
 * @param design R
 * @param target d
 * @param rows A
 * @param lower for the variables and then the rows, as is {@code upper} and every vector of duals
 * @param units for each variable and row, the user's value that is 1 here; likewise {@code objectiveUnit}
 */
@SuppressWarnings("ArrayRecordComponent")
public record Program(
        SparseMatrix quadratic,
        SparseMatrix design,
        double[] target,
        double[] linear,
        SparseMatrix rows,
        double[] lower,
        double[] upper,
        double[] units,
        double objectiveUnit) {
    /** A program in the user's own units. */
    public static Program of(
            SparseMatrix quadratic,
            SparseMatrix design,
            double[] target,
            double[] linear,
            SparseMatrix rows,
            double[] lower,
            double[] upper) {
        double[] units = Vectors.filled(lower.length, 1);
        return new Program(quadratic, design, target, linear, rows, lower, upper, units, 1);
    }

    /** A linear program. */
    public static Program linear(double[] linear, SparseMatrix rows, double[] lower, double[] upper) {
        int n = linear.length;
        return of(Rows.empty(n, n), Rows.empty(0, n), new double[0], linear, rows, lower, upper);
    }

    Program withLimits(double[] below, double[] above) {
        return new Program(quadratic, design, target, linear, rows, below, above, units, objectiveUnit);
    }

    /** With other costs and limits, which are given in the user's units. It takes over the arrays. */
    Program withData(double[] costs, double[] below, double[] above) {
        for (int j = 0; j < costs.length; j++) {
            costs[j] *= units[j] / objectiveUnit;
        }
        for (int k = 0; k < below.length; k++) {
            below[k] /= units[k];
            above[k] /= units[k];
        }
        return new Program(quadratic, design, target, costs, rows, below, above, units, objectiveUnit);
    }

    /**
     * A {@link KktSystem} leaves out fixed variables and free rows. This is a program whose system leaves out only those
     * that another has too, or null if this one's does.
     */
    public @Nullable Program admitting(Program other) {
        Program wider = null;
        for (int k = 0; k < size(); k++) {
            if (k < variables() ? isFixed(k) && !other.isFixed(k) : isFree(k) && !other.isFree(k)) {
                wider = wider != null ? wider : withLimits(lower.clone(), upper.clone());
                wider.lower[k] = other.lower[k];
                wider.upper[k] = other.upper[k];
            }
        }
        return wider;
    }

    public int variables() {
        return linear.length;
    }

    /** The variables and the rows together. */
    public int size() {
        return lower.length;
    }

    public boolean isLinear() {
        return quadratic.entries() == 0 && design.entries() == 0;
    }

    /** Whether this is a fixed variable or an equality. */
    public boolean isFixed(int k) {
        return lower[k] == upper[k];
    }

    public boolean isFree(int k) {
        return Double.isInfinite(lower[k]) && Double.isInfinite(upper[k]);
    }

    public double clamp(int k, double value) {
        return value < lower[k] ? lower[k] : value > upper[k] ? upper[k] : value;
    }

    /** The limit that a dual of this sign presses on. */
    public double limit(int k, double dual) {
        return dual > 0 ? upper[k] : lower[k];
    }

    /** w = (x, Ax). */
    public double[] values(double[] x) {
        double[] w = Arrays.copyOf(x, size());
        Rows.addProduct(rows, x, w, variables());
        return w;
    }

    /** What a variable or a row is measured against: 1 in the user's units or in the program's, whichever is smaller. */
    public double floor(int k) {
        return units[k] > 1 ? 1 / units[k] : 1;
    }

    /** Likewise for a variable's slope. */
    public double slopeFloor(int j) {
        return units[j] < objectiveUnit ? units[j] / objectiveUnit : 1;
    }

    /** The user's value of a dual or a slope that is 1 here. */
    public double dualUnit(int k) {
        return objectiveUnit / units[k];
    }

    /** Returns the objective, and writes its gradient. */
    public double evaluate(double[] x, double[] gradient) {
        Arrays.fill(gradient, 0);
        Rows.addProduct(quadratic, x, gradient, 0);
        double value = Vectors.dot(x, gradient) / 2 + Vectors.dot(x, linear);
        Vectors.addScaled(gradient, 1, linear);
        double[] residual = target.clone();
        Vectors.scale(residual, -1);
        Rows.addProduct(design, x, residual, 0);
        Rows.addTransposedProduct(design, residual, 0, gradient);
        return value + Vectors.dot(residual, residual) / 2;
    }

    /** ∇f(x) + Aᵀy, for the rows' part y of the duals. The bounds' duals cancel it at a minimum. */
    public double[] reducedCosts(double[] x, double[] duals) {
        double[] costs = new double[variables()];
        evaluate(x, costs);
        Rows.addTransposedProduct(rows, duals, variables(), costs);
        return costs;
    }
}
