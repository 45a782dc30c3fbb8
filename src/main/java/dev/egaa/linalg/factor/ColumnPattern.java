package dev.egaa.linalg.factor;

import dev.egaa.linalg.Cores;
import dev.egaa.linalg.SparseMatrix;
import dev.egaa.linalg.factor.ordering.EliminationTree;
import dev.egaa.linalg.kernel.Indices;
import java.util.Arrays;

/**
 * Where everything lies in a sparse factor that is stored by columns, without explicit zeros. A <em>group</em> is a run
 * of a few columns that have the same rows below it. Nothing changes after construction.
 */
final class ColumnPattern {
    static final int WIDEST = 4;

    final int order;

    /** The variable that each column eliminates. */
    final int[] variables;

    /** Where each column begins, and then the factor's length. Its rows ascend from the diagonal. */
    final int[] start;

    final int[] rows;

    /** The place in the factor of each entry of the matrix. */
    final int[] entryPlace;

    /** For a group's first column, the group's width, and 0 for its others. */
    final byte[] width;

    /** For each update to a column: the first column of an earlier group, and the place of its entry in this row. */
    final int[] updateStart;

    final int[] updateSource;
    final int[] updatePlace;

    /** Lays out the factor of a lower triangle, a row at a time. So many leading columns are in no group. */
    ColumnPattern(SparseMatrix lower, EliminationTree tree, int ungrouped) {
        variables = tree.variables();
        order = variables.length;
        int[] parent = tree.parent();
        int[] counts = tree.counts();
        start = new int[order + 1];
        width = new byte[order];
        int updates = 0;
        for (int j = 0, first = 0; j < order; j++) {
            start[j + 1] = Math.addExact(start[j], counts[j]);
            if (j < ungrouped) {
                continue;
            }
            if (j == ungrouped || j - first == WIDEST || parent[j - 1] != j || counts[j - 1] != counts[j] + 1) {
                first = j;
                updates += counts[j] - 1;
            }
            width[first]++;
        }
        rows = new int[start[order]];
        entryPlace = new int[lower.values().length];
        updateStart = new int[order + 1];
        updateSource = new int[updates];
        updatePlace = new int[updates];
        listRows(lower, parent);
    }

    /** At most the bytes of the tables for a factor. */
    static long bytes(SparseMatrix lower, EliminationTree tree) {
        return Integer.BYTES * (lower.entries() + 3 * tree.nonzeros() + 2L * lower.rows());
    }

    /** Row k of the factor lies on the tree's paths from the matrix's entries in that row up to k. */
    private void listRows(SparseMatrix lower, int[] parent) {
        int[] from = lower.rowStart();
        int[] index = lower.columnIndex();
        int[] column = Indices.inverse(variables);
        int[] firstEntry = Indices.filled(order, -1);
        int[] nextEntry = new int[entryPlace.length];
        for (int i = 0; i < order; i++) {
            for (int p = from[i]; p < from[i + 1]; p++) {
                int row = Math.max(column[i], column[index[p]]);
                entryPlace[p] = Math.min(column[i], column[index[p]]);
                nextEntry[p] = firstEntry[row];
                firstEntry[row] = p;
            }
        }
        int[] last = Arrays.copyOf(start, order);
        for (int k = 0, u = 0; k < order; k++) {
            poll(k);
            rows[start[k]] = k;
            for (int p = firstEntry[k]; p >= 0; p = nextEntry[p]) {
                for (int j = entryPlace[p]; rows[last[j]] != k; j = parent[j]) {
                    rows[++last[j]] = k;
                    if (width[j] > 0) {
                        updateSource[u] = j;
                        updatePlace[u++] = last[j];
                    }
                }
                entryPlace[p] = last[entryPlace[p]];
            }
            updateStart[k + 1] = u;
        }
    }

    /** Sets a factor's entries to the matrix's. */
    void assemble(double[] values, double[] entries) {
        Arrays.fill(entries, 0);
        for (int p = 0; p < entryPlace.length; p++) {
            entries[entryPlace[p]] = values[p];
        }
    }

    static void poll(int column) {
        if ((column & 1023) == 1023) {
            Cores.checkpoint();
        }
    }
}
