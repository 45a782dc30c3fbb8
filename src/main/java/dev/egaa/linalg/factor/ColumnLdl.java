package dev.egaa.linalg.factor;

import dev.egaa.linalg.SparseMatrix;
import dev.egaa.linalg.factor.ordering.EliminationTree;
import dev.egaa.linalg.kernel.Vectors;
import java.util.Arrays;
import java.util.function.IntPredicate;

/**
 * A left-looking LDLᵀ on the heap, for factors whose columns are too short to repay dense panels and calls to BLAS. The
 * columns of a {@linkplain ColumnPattern group} share one pass over their rows, and the {@link ShortColumns}
 * are eliminated beforehand. For one thread at a time.
 *
 * <p>Dependent rows leave a pivot that cancels to noise. It is replaced by one of the right sign just above that noise,
 * which spoils the factor in one direction only, where a larger shift would blunt it in all.
 */
final class ColumnLdl implements Ldl {
    /** A pivot below this share of its terms is lost in their rounding, unless it is wrong by more than the next. */
    private static final double LOST = 1e-15;

    private static final double MOST_NOISE = 1e-12;

    private final ColumnPattern pattern;
    private final int[] start;
    private final int[] rows;

    private final ShortColumns leading;

    /** L, with D in place of its unit diagonal, except that the short columns are in {@link #shortEntries}. */
    private final double[] entries;

    private final double[] shortEntries;

    /** The reciprocals of D, and for a column that is yet to be factored, its pivot as far as it is updated. */
    private final double[] pivots;

    private final double[] terms;
    private final double[] work;

    /** A pattern, and the flops of factoring it. */
    record Layout(ColumnPattern pattern, ShortColumns leading, double flops, long bytes) implements Analysis {
        static Layout of(SparseMatrix lower, EliminationTree tree) {
            ShortColumns.Levels levels = ShortColumns.Levels.of(tree);
            ColumnPattern pattern = new ColumnPattern(lower, levels.tree(), levels.columns());
            long numbers = pattern.rows.length + 3L * pattern.order;
            long bytes = ColumnPattern.bytes(lower, tree) + levels.bytes() + Double.BYTES * numbers;
            return new Layout(pattern, new ShortColumns(pattern, levels), tree.flops(), bytes);
        }

        @Override
        public double cost() {
            return 0.25 * flops + 8.0 * pattern.updateSource.length + solveCost();
        }

        @Override
        public double solveCost() {
            return 1.3 * pattern.rows.length + 12.0 * pattern.order;
        }

        @Override
        public Ldl allocate() {
            return new ColumnLdl(pattern, leading);
        }
    }

    private ColumnLdl(ColumnPattern pattern, ShortColumns leading) {
        this.leading = leading;
        this.pattern = pattern;
        start = pattern.start;
        rows = pattern.rows;
        entries = new double[rows.length];
        shortEntries = new double[leading.entries()];
        pivots = new double[pattern.order];
        terms = new double[pattern.order];
        work = new double[pattern.order];
    }

    @Override
    public boolean factor(double[] values, double[] shift, IntPredicate negative) {
        pattern.assemble(values, entries);
        Arrays.fill(work, 0);
        Arrays.fill(terms, 0);
        for (int k = 0; k < pivots.length; k++) {
            pivots[k] = entries[start[k]] + shift[pattern.variables[k]];
        }
        for (int level = 0; level + 1 < leading.levelStart.length; level++) {
            for (int k = leading.levelStart[level], end = leading.levelStart[level + 1]; k < end; k++) {
                if (!invertPivot(k, negative)) {
                    return false;
                }
            }
            leading.eliminate(level, entries, pivots, terms, shortEntries);
        }
        for (int k = leading.count(); k < pivots.length; k++) {
            gather(k);
            if (!invertPivot(k, negative)) {
                return false;
            }
            double reciprocal = pivots[k];
            for (int p = start[k] + 1, end = start[k + 1]; p < end; p++) {
                entries[p] = (entries[p] + work[rows[p]]) * reciprocal;
                work[rows[p]] = 0;
            }
        }
        return true;
    }

    /** Puts a pivot on the diagonal and keeps its reciprocal, unless it has the wrong sign. */
    private boolean invertPivot(int k, IntPredicate negative) {
        ColumnPattern.poll(k);
        double sign = negative.test(pattern.variables[k]) ? -1 : 1;
        double size = sign * pivots[k];
        if (size < LOST * terms[k] && size >= -MOST_NOISE * terms[k]) {
            size = Math.max(Math.abs(size), 10 * LOST * terms[k]);
        }
        entries[start[k]] = sign * size;
        pivots[k] = sign / size;
        return size > 0;
    }

    /** Updates column k's pivot, and gathers its other updates in the work vector. */
    private void gather(int k) {
        double pivot = pivots[k];
        double sum = terms[k];
        for (int u = pattern.updateStart[k], end = pattern.updateStart[k + 1]; u < end; u++) {
            int j = pattern.updateSource[u];
            int width = Math.min(pattern.width[j], k - j);
            double part = width == 1 ? update(j, pattern.updatePlace[u]) : update(j, width, pattern.updatePlace[u]);
            pivot -= part;
            sum += Math.abs(part);
        }
        pivots[k] = pivot;
        terms[k] = sum;
    }

    /** Applies column j from a place down, except at that place, whose update is the pivot's and is returned. */
    private double update(int j, int place) {
        double a = multiplier(j, place);
        subtract(place + 1, start[j + 1], a);
        return a * entries[place];
    }

    /** Likewise for so many columns from j on. */
    private double update(int j, int width, int place) {
        int end = start[j + 1];
        int second = start[j + 2] - end;
        double a = multiplier(j, place);
        double b = multiplier(j + 1, place + second);
        double pivot = a * entries[place] + b * entries[place + second];
        if (width == 2) {
            subtract(place + 1, end, a, second, b);
            return pivot;
        }
        int third = start[j + 3] - end;
        int fourth = start[j + width] - end;
        double c = multiplier(j + 2, place + third);
        double d = width == 3 ? 0 : multiplier(j + 3, place + fourth);
        subtract(place + 1, end, a, second, b, third, c, fourth, d);
        return pivot + (c * entries[place + third] + d * entries[place + fourth]);
    }

    private double multiplier(int column, int place) {
        return entries[place] * entries[start[column]];
    }

    /** Subtracts a multiple of a run of entries from their rows of the work vector. */
    private void subtract(int from, int to, double a) {
        for (int p = from; p < to; p++) {
            work[rows[p]] -= a * entries[p];
        }
    }

    /** Likewise, and a multiple of the run that lies so much further on. */
    private void subtract(int from, int to, double a, int second, double b) {
        for (int p = from; p < to; p++) {
            work[rows[p]] -= a * entries[p] + b * entries[p + second];
        }
    }

    private void subtract(int from, int to, double a, int second, double b, int third, double c, int fourth, double d) {
        double[] l = entries;
        for (int p = from; p < to; p++) {
            work[rows[p]] -= (a * l[p] + b * l[p + second]) + (c * l[p + third] + d * l[p + fourth]);
        }
    }

    @Override
    public void solve(double[] v) {
        int[] variables = pattern.variables;
        for (int j = 0; j < work.length; j++) {
            work[j] = v[variables[j]];
        }
        leading.forward(shortEntries, work);
        forward();
        Vectors.multiply(work, pivots, work);
        backward();
        leading.backward(shortEntries, work);
        for (int j = 0; j < work.length; j++) {
            v[variables[j]] = work[j];
        }
    }

    private void forward() {
        double[] l = entries;
        for (int j = leading.count(); j < work.length; j++) {
            int p = start[j];
            int end = start[j + 1];
            if (pattern.width[j] < ColumnPattern.WIDEST) {
                subtract(p + 1, end, work[j]);
                continue;
            }
            int second = start[j + 2] - end;
            int third = start[j + 3] - end;
            int fourth = start[j + 4] - end;
            double a = work[j];
            double b = work[++j] -= a * l[p + 1];
            double c = work[++j] -= a * l[p + 2] + b * l[p + 2 + second];
            double d = work[++j] -= a * l[p + 3] + b * l[p + 3 + second] + c * l[p + 3 + third];
            subtract(p + 4, end, a, second, b, third, c, fourth, d);
        }
    }

    private void backward() {
        for (int j = work.length - 1, first = leading.count(); j >= first; j--) {
            if (j >= 3 && pattern.width[j - 3] == ColumnPattern.WIDEST) {
                j -= 3;
                backwardFour(j);
                continue;
            }
            double sum = work[j];
            for (int p = start[j + 1] - 1, diagonal = start[j]; p > diagonal; p--) {
                sum -= entries[p] * work[rows[p]];
            }
            work[j] = sum;
        }
    }

    private void backwardFour(int j) {
        double[] l = entries;
        int top = start[j];
        int end = start[j + 1];
        int second = start[j + 2] - end;
        int third = start[j + 3] - end;
        int fourth = start[j + 4] - end;
        double a = work[j];
        double b = work[j + 1];
        double c = work[j + 2];
        double d = work[j + 3];
        for (int p = top + 4; p < end; p++) {
            double known = work[rows[p]];
            a -= known * l[p];
            b -= known * l[p + second];
            c -= known * l[p + third];
            d -= known * l[p + fourth];
        }
        c -= d * l[top + 3 + third];
        b -= d * l[top + 3 + second] + c * l[top + 2 + second];
        work[j] = a - (d * l[top + 3] + c * l[top + 2] + b * l[top + 1]);
        work[j + 1] = b;
        work[j + 2] = c;
        work[j + 3] = d;
    }
}
