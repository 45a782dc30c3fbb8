package dev.egaa.method.simplex;

import dev.egaa.linalg.Cores;
import dev.egaa.linalg.SparseMatrix;
import dev.egaa.linalg.kernel.Indices;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.LongConsumer;
import org.jspecify.annotations.Nullable;

/**
 * Sparse Gaussian elimination, which picks a basis from any number of columns. It takes the shortest column first, and in
 * it the shortest row whose entry is large enough. A column of which nothing is left depends on the others and is passed
 * over. A row that gets no pivot gets its slack.
 */
final class Elimination {
    /** A pivot is at least this share of the largest entry that is left in its column. */
    private static final double THRESHOLD = 0.1;

    private static final Terms NONE = new Terms(0);

    /** One step: the column that it takes, and its parts of L and U, whose indices are steps in the end. */
    record Pivot(int column, double value, Terms lower, Terms upper) {}

    final List<Pivot> pivots = new ArrayList<>();

    /** The step at which each row has its pivot. */
    final int[] stepOfRow;

    /** The entries that were held, and the operations on them. */
    long entries;

    long work;

    /** Each candidate's entries. The leading {@code settled} are in rows with a pivot, and later ones may be. */
    private final Terms[] columns;

    private final int[] settled;

    /** Each candidate's entries in rows without a pivot, or −1 once it is taken or passed over. */
    private final int[] lengths;

    /** The candidates with an entry in each row, and how many of them are left. */
    private final Stack[] rows;

    private final int[] rowLengths;

    /** The candidates by length. One whose length has changed also stays where it was. */
    private final @Nullable Stack[] byLength;

    private int shortest;
    private final double[] multipliers;
    private final long[] seenAt;

    private static final class Stack {
        int[] items = new int[4];
        int size;

        void push(int item) {
            items = size < items.length ? items : Arrays.copyOf(items, 2 * size);
            items[size++] = item;
        }
    }

    /**
     * Eliminates.
     *
     * @param matrix has a row for each column, and ends with the slacks, whose one entry is −1
     * @param dependent the share of a column's largest entry below which nothing counts as left of it
     * @param holding is told the number of entries as it grows
     */
    Elimination(SparseMatrix matrix, int[] candidates, double dependent, LongConsumer holding) {
        int m = matrix.columns();
        stepOfRow = Indices.filled(m, -1);
        columns = new Terms[candidates.length];
        settled = new int[candidates.length];
        lengths = new int[candidates.length];
        rows = new Stack[m];
        Arrays.setAll(rows, i -> new Stack());
        rowLengths = new int[m];
        byLength = new Stack[m + 1];
        multipliers = new double[m];
        seenAt = new long[m];
        double[] negligible = new double[candidates.length];
        for (int c = 0; c < candidates.length; c++) {
            int from = matrix.rowStart()[candidates[c]];
            int to = matrix.rowStart()[candidates[c] + 1];
            columns[c] = new Terms(to - from);
            for (int p = from; p < to; p++) {
                add(c, matrix.columnIndex()[p], matrix.values()[p]);
            }
            negligible[c] = dependent * columns[c].maxAbs();
            enqueue(c);
            holding.accept(entries);
        }
        for (int c = next(); c >= 0 && pivots.size() < m; c = next()) {
            take(c, candidates[c], negligible[c]);
            holding.accept(entries);
        }
        for (int i = 0; i < m; i++) {
            if (stepOfRow[i] < 0) {
                stepOfRow[i] = pivots.size();
                pivots.add(new Pivot(matrix.rows() - m + i, -1, NONE, NONE));
            }
        }
        for (Pivot pivot : pivots) {
            renumber(pivot.lower());
            renumber(pivot.upper());
        }
    }

    private void renumber(Terms terms) {
        for (int p = 0; p < terms.size; p++) {
            terms.index[p] = stepOfRow[terms.index[p]];
        }
    }

    private void add(int c, int row, double value) {
        columns[c].add(row, value);
        rows[row].push(c);
        lengths[c]++;
        rowLengths[row]++;
        entries++;
    }

    private void enqueue(int c) {
        Stack peers = byLength[lengths[c]];
        if (peers == null) {
            peers = new Stack();
            byLength[lengths[c]] = peers;
        }
        peers.push(c);
        shortest = Math.min(shortest, lengths[c]);
    }

    private int next() {
        for (; shortest < byLength.length; shortest++) {
            Stack peers = byLength[shortest];
            while (peers != null && peers.size > 0) {
                int c = peers.items[--peers.size];
                if (lengths[c] == shortest) {
                    return c;
                }
            }
        }
        return -1;
    }

    private void take(int c, int name, double negligible) {
        Terms column = columns[c];
        columns[c] = NONE;
        lengths[c] = -1;
        Terms lower = new Terms(0);
        int above = 0;
        for (int p = 0; p < column.size; p++) {
            boolean open = stepOfRow[column.index[p]] < 0;
            rowLengths[column.index[p]]--;
            if (column.value[p] != 0 && open) {
                lower.add(column.index[p], column.value[p]);
            } else if (column.value[p] != 0) {
                column.swap(p, above++);
            }
        }
        column.size = above;
        double largest = lower.maxAbs();
        if (!(largest > negligible)) {
            return;
        }
        int best = -1;
        for (int p = 0; p < lower.size; p++) {
            if (Math.abs(lower.value[p]) >= THRESHOLD * largest
                    && (best < 0 || rowLengths[lower.index[p]] < rowLengths[lower.index[best]])) {
                best = p;
            }
        }
        int row = lower.index[best];
        double pivot = lower.value[best];
        lower.swap(best, --lower.size);
        for (int p = 0; p < lower.size; p++) {
            lower.value[p] /= pivot;
        }
        stepOfRow[row] = pivots.size();
        pivots.add(new Pivot(name, pivot, lower, column));
        eliminate(row, lower);
    }

    private void eliminate(int row, Terms lower) {
        if (pivots.size() % 16 == 0) {
            Cores.checkpoint();
        }
        for (int p = 0; p < lower.size; p++) {
            multipliers[lower.index[p]] = lower.value[p];
        }
        for (int q = 0; q < rows[row].size; q++) {
            int c = rows[row].items[q];
            if (lengths[c] >= 0) {
                lengths[c]--;
                if (lower.size > 0) {
                    update(c, row, lower);
                }
                enqueue(c);
            }
        }
        for (int p = 0; p < lower.size; p++) {
            multipliers[lower.index[p]] = 0;
        }
    }

    /** Subtracts the multiple of the pivot's column that clears a candidate's entry in the pivot's row. */
    private void update(int c, int row, Terms lower) {
        Terms column = columns[c];
        int at = settled[c];
        while (column.index[at] != row) {
            at++;
        }
        double factor = column.value[at];
        column.swap(at, settled[c]++);
        if (factor == 0) {
            return;
        }
        work += column.size - settled[c] + lower.size;
        for (int p = settled[c]; p < column.size; p++) {
            column.value[p] -= factor * multipliers[column.index[p]];
            seenAt[column.index[p]] = work;
        }
        for (int p = 0; p < lower.size; p++) {
            if (seenAt[lower.index[p]] != work) {
                add(c, lower.index[p], -factor * lower.value[p]);
            }
        }
    }
}
