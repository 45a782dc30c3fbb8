package dev.egaa.method.pivot;

/**
 * LDLᵀ of a small quasi-definite matrix that gains and loses one row and column at a time. It is always what factoring
 * the present matrix would give, so errors do not build up from one change to the next.
 */
final class SchurComplement {
    /** The lower triangles of the matrix and of L, by rows. */
    private final double[][] matrix;

    private final double[][] lower;
    private final double[] pivots;
    private final double[] scaled;
    private int order;

    /** The leading rows whose factor is up to date. */
    private int factored;

    SchurComplement(int capacity) {
        matrix = new double[capacity][capacity];
        lower = new double[capacity][capacity];
        pivots = new double[capacity];
        scaled = new double[capacity];
    }

    void clear() {
        order = 0;
        factored = 0;
    }

    /** Adds a last row, which ends with its diagonal entry. */
    void append(double[] row) {
        System.arraycopy(row, 0, matrix[order], 0, order + 1);
        order++;
    }

    /** Those after it move up. */
    void remove(int place) {
        order--;
        factored = Math.min(factored, place);
        double[] spare = matrix[place];
        for (int i = place; i < order; i++) {
            matrix[i] = matrix[i + 1];
            System.arraycopy(matrix[i], place + 1, matrix[i], place, i - place + 1);
        }
        matrix[order] = spare;
    }

    private void factorRow(int i) {
        double[] row = lower[i];
        for (int j = 0; j < i; j++) {
            scaled[j] = matrix[i][j] - dot(lower[j], scaled, j);
            row[j] = scaled[j] / pivots[j];
        }
        pivots[i] = matrix[i][i] - dot(row, scaled, i);
    }

    /** Solves in place. */
    void solve(double[] v) {
        while (factored < order) {
            factorRow(factored++);
        }
        for (int i = 0; i < order; i++) {
            v[i] -= dot(lower[i], v, i);
        }
        for (int i = 0; i < order; i++) {
            v[i] /= pivots[i];
        }
        for (int i = order - 1; i > 0; i--) {
            double known = v[i];
            double[] row = lower[i];
            for (int j = 0; j < i; j++) {
                v[j] -= known * row[j];
            }
        }
    }

    private static double dot(double[] a, double[] b, int length) {
        double even = 0;
        double odd = length % 2 == 0 ? 0 : a[length - 1] * b[length - 1];
        for (int j = 0; j + 1 < length; j += 2) {
            even += a[j] * b[j];
            odd += a[j + 1] * b[j + 1];
        }
        return even + odd;
    }
}
