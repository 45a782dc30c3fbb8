package dev.egaa.method.simplex;

import dev.egaa.linalg.Cores;
import dev.egaa.linalg.SparseMatrix;
import dev.egaa.linalg.kernel.MemoryAccount;
import dev.egaa.linalg.kernel.Vectors;
import dev.egaa.method.simplex.Elimination.Pivot;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;

/**
 * A regular square matrix B of columns of [A, −I], as LU factors and the product of the exchanges since. A solve with a
 * sparse column costs little more than the entries that it meets.
 */
final class Basis implements AutoCloseable {
    /** Of so many columns, only those that are plainly independent are chosen. Later exchanges may add others. */
    private static final double PLAINLY_INDEPENDENT = 1e-5;

    private static final double SINGULAR = 1e-13;

    /** An exchange that magnifies errors so many times is followed by new factors. */
    private static final double MOST_GROWTH = 1e5;

    /** What factoring costs for each row and entry, in operations of a solve. */
    private static final int FACTOR_COST = 30;

    /** What an entry takes while it is eliminated, in lists that have room to grow. */
    private static final int ENTRY_BYTES = 32;

    private static final long UNCOUNTED_ENTRIES = MemoryAccount.LEAST_COUNTED_BYTES / ENTRY_BYTES;

    private final SparseMatrix columns;

    /** The column at each position, and each column's position or −1. */
    private final int[] members;

    private final int[] positions;
    private final double[] scratch;
    private final BitSet pattern = new BitSet();
    private final List<Exchange> exchanges = new ArrayList<>();
    private final List<MemoryAccount.Charge> charges = new ArrayList<>();
    private List<Pivot> pivots = List.of();
    private int[] stepOfRow = {};
    private long entries;
    private int solves;
    private long chargedEntries = UNCOUNTED_ENTRIES;

    /** The work that the exchanges may still cause before new factors would have been cheaper. */
    private long credit;

    private record Exchange(int position, double pivot, Terms others) {}

    /** {@code columns} has a row for each column of [A, −I]. There is no basis until one is {@linkplain #choose chosen}. */
    Basis(SparseMatrix columns) {
        this.columns = columns;
        members = new int[columns.columns()];
        positions = new int[columns.rows()];
        scratch = new double[members.length];
    }

    /** Takes as many of some columns as are independent, and slacks for the rest. */
    void choose(int[] candidates) {
        factor(candidates, PLAINLY_INDEPENDENT);
    }

    private void factor(int[] candidates, double dependent) {
        exchanges.clear();
        pivots = List.of();
        Elimination factors = new Elimination(columns, candidates, dependent, this::hold);
        pivots = factors.pivots;
        stepOfRow = factors.stepOfRow;
        entries = factors.entries;
        credit = factors.work + FACTOR_COST * (entries + members.length);
        Arrays.fill(positions, -1);
        for (int t = 0; t < members.length; t++) {
            members[t] = pivots.get(t).column();
            positions[members[t]] = t;
        }
    }

    /** Charges the solve for so many entries, and abandons the work if they could not fit even alone. */
    private void hold(long count) {
        if (count > chargedEntries) {
            long more = count - chargedEntries + count / 4 + UNCOUNTED_ENTRIES;
            chargedEntries += more;
            if (ENTRY_BYTES * chargedEntries > Cores.account().heapRoom()) {
                throw new Cores.Abandoned();
            }
            charges.add(MemoryAccount.take(ENTRY_BYTES * more, 0));
        }
    }

    int member(int position) {
        return members[position];
    }

    boolean contains(int column) {
        return positions[column] >= 0;
    }

    /** Writes B⁻¹a for a column a, by position. */
    void solve(int column, Terms out) {
        if (++solves % 64 == 0) {
            Cores.checkpoint();
        }
        for (int p = columns.rowStart()[column]; p < columns.rowStart()[column + 1]; p++) {
            load(columns.columnIndex()[p], columns.values()[p]);
        }
        solveLoaded(out);
    }

    /** Likewise for any right side. */
    void solve(double[] right, Terms out) {
        for (int i = 0; i < right.length; i++) {
            load(i, right[i]);
        }
        solveLoaded(out);
    }

    private void load(int row, double value) {
        scratch[stepOfRow[row]] = value;
        pattern.set(stepOfRow[row]);
    }

    private void solveLoaded(Terms out) {
        for (int t = pattern.nextSetBit(0); t >= 0; t = pattern.nextSetBit(t + 1)) {
            subtract(pivots.get(t).lower(), scratch[t]);
        }
        for (int t = pattern.length() - 1; t >= 0; t = pattern.previousSetBit(t - 1)) {
            scratch[t] /= pivots.get(t).value();
            subtract(pivots.get(t).upper(), scratch[t]);
        }
        for (Exchange exchange : exchanges) {
            if (scratch[exchange.position()] != 0) {
                scratch[exchange.position()] /= exchange.pivot();
                subtract(exchange.others(), scratch[exchange.position()]);
                credit -= exchange.others().size;
            }
        }
        credit -= exchanges.size();
        out.size = 0;
        for (int t = pattern.nextSetBit(0); t >= 0; t = pattern.nextSetBit(t + 1)) {
            if (scratch[t] != 0) {
                out.add(t, scratch[t]);
                scratch[t] = 0;
            }
        }
        pattern.clear();
    }

    private void subtract(Terms terms, double factor) {
        for (int p = 0; factor != 0 && p < terms.size; p++) {
            int t = terms.index[p];
            if (scratch[t] == 0) {
                pattern.set(t);
            }
            scratch[t] -= factor * terms.value[p];
        }
    }

    /** Returns B⁻ᵀv by row, and overwrites v, which is by position. */
    double[] solveTransposed(double[] v) {
        for (int e = exchanges.size() - 1; e >= 0; e--) {
            Exchange exchange = exchanges.get(e);
            v[exchange.position()] = (v[exchange.position()] - exchange.others().dot(v)) / exchange.pivot();
            credit -= exchange.others().size;
        }
        for (int t = 0; t < v.length; t++) {
            v[t] = (v[t] - pivots.get(t).upper().dot(v)) / pivots.get(t).value();
        }
        for (int t = v.length - 1; t >= 0; t--) {
            v[t] -= pivots.get(t).lower().dot(v);
        }
        return Vectors.of(stepOfRow, t -> v[t]);
    }

    /**
     * Puts a column in place of the member at term p of its {@linkplain #solve(int, Terms) solution}. Any position may
     * change, and if the matrix proves singular, slacks replace some members.
     */
    void exchange(int column, Terms solution, int p) {
        int position = solution.index[p];
        Terms others = new Terms(solution.size - 1);
        for (int q = 0; q < solution.size; q++) {
            if (q != p) {
                others.add(solution.index[q], solution.value[q]);
            }
        }
        double pivot = solution.value[p];
        exchanges.add(new Exchange(position, pivot, others));
        positions[members[position]] = -1;
        positions[column] = position;
        members[position] = column;
        entries += solution.size;
        hold(entries);
        credit -= (long) FACTOR_COST / 4 * solution.size;
        if (credit < 0 || others.maxAbs() > MOST_GROWTH * Math.abs(pivot) || Math.abs(pivot) > MOST_GROWTH) {
            refresh();
        }
    }

    /** Factors anew, if there have been exchanges. */
    void refresh() {
        if (!exchanges.isEmpty()) {
            int[] sorted = members.clone();
            Arrays.sort(sorted);
            factor(sorted, SINGULAR);
        }
    }

    @Override
    public void close() {
        charges.forEach(MemoryAccount.Charge::close);
    }
}
