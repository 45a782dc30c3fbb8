package dev.egaa.linalg.multigrid;

import dev.egaa.linalg.SparseMatrix;
import dev.egaa.linalg.kernel.Indices;

/**
 * A symmetric matrix as a diagonal and a list of edges, which are the entries above the diagonal in the order of their
 * rows. Most work is then one loop over the edges, where a loop for each short row would cost more to enter than to run.
 */
record Grid(int edges, int[] rows, int[] columns, double[] values, double[] diagonal) {
    /** A matrix with another diagonal, renumbered so that variable {@code order[k]} comes k-th. */
    static Grid of(SparseMatrix matrix, double[] diagonal, int[] order) {
        int[] place = Indices.inverse(order);
        int[] start = matrix.rowStart();
        int[] index = matrix.columnIndex();
        double[] entries = matrix.values();
        // Entries too small to break the symmetry may lack their mirror images. Any that do not fit are left out.
        int most = (int) matrix.entries() / 2;
        int[] rows = new int[most + 1];
        int[] columns = new int[most + 1];
        double[] values = new double[most + 1];
        double[] renumbered = new double[order.length];
        int edges = 0;
        for (int k = 0; k < order.length; k++) {
            renumbered[k] = diagonal[order[k]];
            for (int p = start[order[k]], end = start[order[k] + 1]; p < end; p++) {
                int column = place[index[p]];
                rows[edges] = k;
                columns[edges] = column;
                values[edges] = entries[p];
                edges = Math.min(most, edges + ((k - column) >>> 31));
            }
        }
        return new Grid(edges, rows, columns, values, renumbered);
    }

    int size() {
        return diagonal.length;
    }

    /** The work of a sweep. */
    int work() {
        return edges + size();
    }

    /** PᵀAP, where P gives each variable the value of its aggregate, or 0 if its aggregate is −1. */
    Grid coarsen(int[] aggregate, int count) {
        double[] summed = sum(diagonal, aggregate, count);
        int[] next = new int[count + 1];
        for (int e = 0; e < edges; e++) {
            int a = aggregate[rows[e]];
            int b = aggregate[columns[e]];
            if (a != b) {
                next[Math.min(a, b) + 1]++;
            } else if (a >= 0) {
                summed[a] += 2 * values[e];
            }
        }
        next[0] = 0;
        int crossing = Indices.accumulate(next)[count];
        Grid coarse = new Grid(crossing, new int[crossing], new int[crossing], new double[crossing], summed);
        for (int e = 0; e < edges; e++) {
            int a = aggregate[rows[e]];
            int b = aggregate[columns[e]];
            int row = Math.min(a, b);
            if (a != b && row >= 0) {
                int p = next[row]++;
                coarse.rows[p] = row;
                coarse.columns[p] = Math.max(a, b);
                coarse.values[p] = values[e];
            }
        }
        return coarse.merged();
    }

    /** Adds up a vector over each aggregate. */
    static double[] sum(double[] vector, int[] aggregate, int count) {
        double[] sums = new double[count];
        for (int i = 0; i < vector.length; i++) {
            if (aggregate[i] >= 0) {
                sums[aggregate[i]] += vector[i];
            }
        }
        return sums;
    }

    /** Adds up, in place, the edges that join the same variables. */
    private Grid merged() {
        int[] position = Indices.filled(size(), -1);
        int kept = 0;
        for (int e = 0; e < edges; e++) {
            int known = position[columns[e]];
            if (known >= 0 && rows[known] == rows[e]) {
                values[known] += values[e];
            } else {
                position[columns[e]] = kept;
                rows[kept] = rows[e];
                columns[kept] = columns[e];
                values[kept++] = values[e];
            }
        }
        return new Grid(kept, rows, columns, values, diagonal);
    }

    /** Replaces the edges by those of SAS, for a diagonal S. */
    void scale(double[] scale) {
        for (int e = 0; e < edges; e++) {
            values[e] = values[e] * scale[rows[e]] * scale[columns[e]];
        }
    }
}
