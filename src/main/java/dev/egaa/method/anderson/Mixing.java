package dev.egaa.method.anderson;

import dev.egaa.linalg.factor.SmallSystems;
import dev.egaa.linalg.kernel.Vectors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** Finds Anderson's coefficients θ, which fit the residual r by the columns of R, the history's residual changes. */
public final class Mixing {
    /** A column that is within this angle of the newer ones adds more noise than information. */
    private static final double SMALLEST_ANGLE = 1e-7;

    /** The same for the normal equations, which square it. */
    private static final double SMALLEST_SQUARED_ANGLE = 1e-10;

    private final Kind kind;
    private final double ridge;
    private final double[] remainder;
    private final List<double[]> basis = new ArrayList<>();

    /** The inner products of each column of R, newest first, with itself and the older ones. */
    private final List<double[]> products = new ArrayList<>();

    /** Rᵀr, newest first. */
    private double[] projections = new double[0];

    /** The ways to define θ. */
    public enum Kind {
        /** XᵀRθ = Xᵀr, for the changes X of the iterates. */
        TYPE_ONE,
        /** The shortest θ that minimises ‖r − Rθ‖. */
        TYPE_TWO,
        /** Minimises ‖r − Rθ‖, after the history has forgotten the old columns that make R nearly singular. */
        PRUNED,
        /** Likewise by the normal equations, for a map that is cheaper than a QR. Each call must follow one new column. */
        PRUNED_NORMAL
    }

    public Mixing(Kind kind, double ridge, int dimension) {
        this.kind = kind;
        this.ridge = ridge;
        this.remainder = new double[dimension];
    }

    /** One coefficient for each entry that the history holds afterwards, oldest first. */
    public double[] coefficients(History history, double[] residual) {
        return switch (kind) {
            case TYPE_ONE -> typeOne(history, residual);
            case TYPE_TWO, PRUNED -> typeTwo(history, residual, 0);
            case PRUNED_NORMAL -> byNormalEquations(history, residual);
        };
    }

    /** Fits the residual by the columns of R − shift X, for the changes X of the iterates. The history stays whole. */
    double[] shifted(History history, double[] residual, double shift) {
        return typeTwo(history, residual, shift);
    }

    /** ‖r − Rθ‖ / ‖r‖; NaN by the normal equations, where it would cost as much as θ. */
    public double gain(History history, double[] residual, double[] theta) {
        if (kind == Kind.PRUNED_NORMAL) {
            return Double.NaN;
        }
        Vectors.copy(residual, remainder);
        for (int j = 0; j < theta.length; j++) {
            Vectors.addScaled(remainder, -theta[j], history.residualChange(j));
        }
        return Vectors.norm(remainder) / Vectors.norm(residual);
    }

    private double[] typeOne(History history, double[] residual) {
        int m = history.size();
        double[][] system = new double[m][m];
        double[] right = new double[m];
        for (int i = 0; i < m; i++) {
            // Positions are the mapped points y = x + r.
            Vectors.subtract(history.positionChange(i), history.residualChange(i), remainder);
            right[i] = Vectors.dot(remainder, residual);
            for (int j = 0; j < m; j++) {
                system[i][j] = Vectors.dot(remainder, history.residualChange(j));
            }
        }
        return SmallSystems.leastSquares(system, right, ridge, Vectors.EPSILON * m);
    }

    /**
     * Modified Gram–Schmidt on the columns, newest first, and then on r. That is backward stable, where the normal
     * equations would lose twice the digits.
     */
    private double[] typeTwo(History history, double[] residual, double shift) {
        int m = history.size();
        int used = m;
        double[][] upper = new double[m][m];
        double[] right = new double[m];
        Vectors.copy(residual, remainder);
        for (int k = 0; k < m; k++) {
            if (basis.size() == k) {
                basis.add(new double[residual.length]);
            }
            double[] q = basis.get(k);
            Vectors.copy(history.residualChange(m - 1 - k), q);
            if (shift != 0) {
                Vectors.scale(q, 1 + shift);
                Vectors.addScaled(q, -shift, history.positionChange(m - 1 - k));
            }
            double length = Vectors.norm(q);
            for (int i = 0; i < k; i++) {
                upper[i][k] = Vectors.dot(basis.get(i), q);
                Vectors.addScaled(q, -upper[i][k], basis.get(i));
            }
            upper[k][k] = Vectors.norm(q);
            if (kind == Kind.PRUNED && !(upper[k][k] > SMALLEST_ANGLE * length)) {
                used = k;
                history.keepNewest(shift == 0 ? k : m);
                break;
            }
            Vectors.scale(q, upper[k][k] > Double.MIN_NORMAL ? 1 / upper[k][k] : 0);
            right[k] = Vectors.dot(q, remainder);
            Vectors.addScaled(remainder, -right[k], q);
        }
        return reversed(
                kind == Kind.PRUNED
                        ? Arrays.copyOf(backSubstitute(upper, right, used), history.size())
                        : SmallSystems.leastSquares(
                                upper, right, ridge, Vectors.EPSILON * Math.max(m, residual.length)));
    }

    /** Finds the triangle of {@link #typeTwo} as Cholesky's factor of RᵀR, of which only one row is new. */
    private double[] byNormalEquations(History history, double[] residual) {
        int m = history.size();
        products.subList(m - 1, products.size()).clear();
        products.add(0, new double[m]);
        Arrays.setAll(
                products.get(0), k -> Vectors.dot(history.residualChange(m - 1), history.residualChange(m - 1 - k)));
        double[][] upper = new double[m][m];
        // The residual has changed by the newest column.
        double[] right = products.get(0).clone();
        right[0] = Vectors.dot(history.residualChange(m - 1), residual);
        for (int k = 1; k < m; k++) {
            right[k] += projections[k - 1];
        }
        projections = right.clone();
        for (int k = 0; k < m; k++) {
            double[] row = upper[k];
            System.arraycopy(products.get(k), 0, row, k, m - k);
            for (int i = 0; i < k; i++) {
                Vectors.addScaled(row, -upper[i][k], upper[i]);
                right[k] -= upper[i][k] * right[i];
            }
            if (!(row[k] > SMALLEST_SQUARED_ANGLE * products.get(k)[0])) {
                history.keepNewest(k);
                break;
            }
            right[k] /= Math.sqrt(row[k]);
            Vectors.scale(row, 1 / Math.sqrt(row[k]));
        }
        return reversed(backSubstitute(upper, right, history.size()));
    }

    private static double[] backSubstitute(double[][] upper, double[] right, int size) {
        double[] solution = new double[size];
        for (int i = size - 1; i >= 0; i--) {
            double sum = right[i];
            for (int j = i + 1; j < size; j++) {
                sum -= upper[i][j] * solution[j];
            }
            solution[i] = sum / upper[i][i];
        }
        return solution;
    }

    private static double[] reversed(double[] values) {
        double[] reversed = new double[values.length];
        for (int j = 0; j < values.length; j++) {
            reversed[j] = values[values.length - 1 - j];
        }
        return reversed;
    }
}
