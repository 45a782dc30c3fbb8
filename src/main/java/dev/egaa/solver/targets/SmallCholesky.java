package dev.egaa.solver.targets;

import java.util.Arrays;

/** The Cholesky factor of a principal submatrix, whose variables come and go. It allocates nothing after it is made. */
final class SmallCholesky {
    /** A pivot below this share of its diagonal entry is rounding error: the variable depends on the others. */
    private static final double LEAST_PIVOT = 1e-13;

    private final double[][] matrix;
    /** The rows of L below the diagonal. */
    private final double[][] rows;
    /** The reciprocals of L's diagonal. */
    private final double[] inverse;

    private final int[] variables;
    private final double[] work;
    private int size;

    /** Starts with no variable, and borrows the matrix. */
    SmallCholesky(double[][] matrix) {
        this.matrix = matrix;
        this.rows = new double[matrix.length][matrix.length];
        this.inverse = new double[matrix.length];
        this.variables = new int[matrix.length];
        this.work = new double[matrix.length];
    }

    int capacity() {
        return matrix.length;
    }

    int size() {
        return size;
    }

    int variable(int slot) {
        return variables[slot];
    }

    void clear() {
        size = 0;
    }

    void copy(SmallCholesky other) {
        size = other.size;
        System.arraycopy(other.inverse, 0, inverse, 0, size);
        System.arraycopy(other.variables, 0, variables, 0, size);
        for (int slot = 0; slot < size; slot++) {
            System.arraycopy(other.rows[slot], 0, rows[slot], 0, slot);
        }
    }

    /** Gives a variable the next slot, unless it depends on those that are there. */
    boolean append(int variable) {
        double[] column = matrix[variable];
        double[] row = rows[size];
        double pivot = column[variable];
        for (int slot = 0; slot < size; slot++) {
            double entry = (column[variables[slot]] - dot(rows[slot], row, 0, slot)) * inverse[slot];
            row[slot] = entry;
            pivot -= entry * entry;
        }
        if (!(pivot > LEAST_PIVOT * column[variable])) {
            return false;
        }
        inverse[size] = 1 / Math.sqrt(pivot);
        variables[size++] = variable;
        return true;
    }

    /** Removes a slot's variable. The later ones move up, and Givens rotations make their rows triangular again. */
    void remove(int slot) {
        double[] spare = rows[slot];
        size--;
        for (int k = slot; k < size; k++) {
            rows[k] = rows[k + 1];
            variables[k] = variables[k + 1];
            rows[k][k + 1] = 1 / inverse[k + 1];
        }
        rows[size] = spare;
        for (int k = slot; k < size; k++) {
            double a = rows[k][k];
            double b = rows[k][k + 1];
            inverse[k] = 1 / Math.sqrt(a * a + b * b);
            double cosine = a * inverse[k];
            double sine = b * inverse[k];
            for (int i = k + 1; i < size; i++) {
                double[] row = rows[i];
                double left = row[k];
                row[k] = cosine * left + sine * row[k + 1];
                row[k + 1] = cosine * row[k + 1] - sine * left;
            }
        }
    }

    /** Replaces v, which is ordered by slot, by L⁻¹v. */
    void forward(double[] v) {
        for (int slot = 0; slot < size; slot++) {
            v[slot] = (v[slot] - dot(rows[slot], v, 0, slot)) * inverse[slot];
        }
    }

    /** Likewise by L⁻ᵀv. */
    void backward(double[] v) {
        for (int slot = size - 1; slot >= 0; slot--) {
            double value = v[slot] * inverse[slot];
            double[] row = rows[slot];
            v[slot] = value;
            for (int k = 0; k < slot; k++) {
                v[k] -= value * row[k];
            }
        }
    }

    /** Writes the square roots of the inverse's diagonal by variable, and 0 for a variable without a slot. */
    void inverseRoots(double[] out) {
        Arrays.fill(out, 0);
        for (int unit = 0; unit < size; unit++) {
            work[unit] = inverse[unit];
            double sum = work[unit] * work[unit];
            for (int slot = unit + 1; slot < size; slot++) {
                work[slot] = -dot(rows[slot], work, unit, slot) * inverse[slot];
                sum += work[slot] * work[slot];
            }
            out[variables[unit]] = Math.sqrt(sum);
        }
    }

    /** Long rows are summed in four parts, so that no addition waits for the last. */
    static double dot(double[] a, double[] b, int from, int to) {
        double sum = 0;
        int k = from;
        if (to - from >= 16) {
            double second = 0;
            double third = 0;
            double fourth = 0;
            for (; k < to - 3; k += 4) {
                sum += a[k] * b[k];
                second += a[k + 1] * b[k + 1];
                third += a[k + 2] * b[k + 2];
                fourth += a[k + 3] * b[k + 3];
            }
            sum += second + third + fourth;
        }
        for (; k < to; k++) {
            sum += a[k] * b[k];
        }
        return sum;
    }
}
