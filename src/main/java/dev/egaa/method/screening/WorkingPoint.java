package dev.egaa.method.screening;

import dev.egaa.linalg.kernel.Indices;
import dev.egaa.problem.Regularizer;
import java.util.Arrays;

/**
 * The working variables, by slot, and the problem on them: the loss plus λ times a regularizer. The arrays are replaced
 * when the set changes.
 */
final class WorkingPoint {
    final Regularizer unit;
    int[] variable = new int[0];
    double[] x = new double[0];

    /** Of the loss alone, as is {@link #loss}. */
    double[] gradient = new double[0];

    /** For each slot, a slope beside which its optimality condition is measured. */
    double[] slopeScale = new double[0];

    double loss;
    double lambda;

    WorkingPoint(Regularizer unit) {
        this.unit = unit;
    }

    int size() {
        return variable.length;
    }

    /** How many variables are not pinned. */
    int free() {
        int count = 0;
        for (int slot = 0; slot < x.length; slot++) {
            count += isPinned(slot, x[slot]) ? 0 : 1;
        }
        return count;
    }

    double l1(int slot) {
        return lambda * unit.l1(variable[slot]);
    }

    double l2(int slot) {
        return lambda * unit.l2(variable[slot]);
    }

    boolean isPinned(int slot, double value) {
        return unit.isPinned(variable[slot], value);
    }

    /** The smallest subgradient's magnitude, given the slope of everything but the L1 penalty. */
    private double violation(int slot, double value, double slope) {
        return lambda * Math.abs(unit.subgradient(variable[slot], value, slope / lambda));
    }

    /** The bounds and the L1 penalty by slot, with the penalty multiplied. */
    Regularizer nonsmooth(double factor) {
        double[] l1 = new double[size()];
        double[] lower = new double[size()];
        double[] upper = new double[size()];
        for (int slot = 0; slot < l1.length; slot++) {
            l1[slot] = Math.min(factor * l1(slot), Regularizer.HEAVIEST_PENALTY);
            lower[slot] = unit.lower(variable[slot]);
            upper[slot] = unit.upper(variable[slot]);
        }
        return Regularizer.of(size(), l1, new double[0], lower, upper);
    }

    /** The nearest value in the piece where a reference lies; the reference itself if that is pinned. */
    double confine(int slot, double value, double reference) {
        int j = variable[slot];
        boolean positive = reference > 0;
        return unit.isPinned(j, reference)
                ? reference
                : Math.max(unit.pieceLower(j, positive), Math.min(unit.pieceUpper(j, positive), value));
    }

    double penalty(double[] at) {
        double sum = 0;
        for (int slot = 0; slot < at.length; slot++) {
            int j = variable[slot];
            sum += unit.l1(j) * Math.abs(at[slot]) + unit.l2(j) * at[slot] * at[slot] / 2;
        }
        return lambda * sum;
    }

    /** The worst violation of an optimality condition, as a share of its scale. */
    double residual() {
        double worst = 0;
        for (int slot = 0; slot < x.length; slot++) {
            double violation = violation(slot, x[slot], gradient[slot] + l2(slot) * x[slot]);
            worst = violation > worst * slopeScale[slot] ? violation / slopeScale[slot] : worst;
        }
        return worst;
    }

    void append(int[] variables) {
        variable = Indices.concat(variable, variables);
        x = Arrays.copyOf(x, size());
        gradient = Arrays.copyOf(gradient, size());
        slopeScale = new double[size()];
    }

    void retain(int[] slots) {
        for (int k = 0; k < slots.length; k++) {
            variable[k] = variable[slots[k]];
            x[k] = x[slots[k]];
            gradient[k] = gradient[slots[k]];
        }
        variable = Arrays.copyOf(variable, slots.length);
        append(new int[0]);
    }
}
