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

    SchurComplement(int capacity) {
        matrix = new double[capacity][capacity];
        lower = new double[capacity][capacity];
        pivots = new double[capacity];
        scaled = new double[capacity];
    }

    void clear() {
        order = 0;
    }

    /** Adds a last row, which ends with its diagonal entry. */
    void append(double[] row) {
        System.arraycopy(row, 0, matrix[order], 0, order + 1);
        factorRow(order++, 0);
    }

    /** Those after it move up. */
    void remove(int place) {
        order--;
        for (double[][] rows : new double[][][] {matrix, lower}) {
            double[] spare = rows[place];
            System.arraycopy(rows, place + 1, rows, place, order - place);
            rows[order] = spare;
        }
        for (int i = place; i < order; i++) {
            System.arraycopy(matrix[i], place + 1, matrix[i], place, i - place + 1);
            factorRow(i, place);
        }
    }

    private void factorRow(int i, int from) {
        double[] row = lower[i];
        for (int j = 0; j < i; j++) {
            if (j < from) {
                scaled[j] = row[j] * pivots[j];
            } else {
                scaled[j] = matrix[i][j] - dot(lower[j], scaled, j);
                row[j] = scaled[j] / pivots[j];
            }
        }
        pivots[i] = matrix[i][i] - dot(row, scaled, i);
    }

    /** Solves in place, in the leading entries. */
    void solve(double[] v) {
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
        double sum = 0;
        for (int j = 0; j < length; j++) {
            sum += a[j] * b[j];
        }
        return sum;
    }
}
