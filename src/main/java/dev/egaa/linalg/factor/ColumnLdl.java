package dev.egaa.linalg.factor;

import java.util.Arrays;
import java.util.function.IntPredicate;

/**
 * A left-looking LDLᵀ on the heap, for factors whose columns are too short to repay dense panels and calls to BLAS. The
 * columns of a {@linkplain ColumnPattern group} share one pass over their rows. For one thread at a time.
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

    /** L, with D in place of its unit diagonal. */
    private final double[] entries;

    private final double[] work;

    /** A pattern, and the flops of factoring it. */
    record Layout(ColumnPattern pattern, double flops, long bytes) implements Analysis {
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
            return new ColumnLdl(pattern);
        }
    }

    private ColumnLdl(ColumnPattern pattern) {
        this.pattern = pattern;
        start = pattern.start;
        rows = pattern.rows;
        entries = new double[rows.length];
        work = new double[pattern.order];
    }

    @Override
    public boolean factor(double[] values, double[] shift, IntPredicate negative) {
        pattern.assemble(values, entries);
        Arrays.fill(work, 0);
        for (int k = 0; k < work.length; k++) {
            ColumnPattern.poll(k);
            int variable = pattern.variables[k];
            double sign = negative.test(variable) ? -1 : 1;
            double pivot = pivot(k, entries[start[k]] + shift[variable], sign);
            if (!(sign * pivot > 0)) {
                return false;
            }
            entries[start[k]] = pivot;
            for (int p = start[k] + 1, end = start[k + 1]; p < end; p++) {
                entries[p] = (entries[p] + work[rows[p]]) / pivot;
                work[rows[p]] = 0;
            }
        }
        return true;
    }

    /** Gathers column k's updates in the work vector, and returns its pivot. */
    private double pivot(int k, double diagonal, double sign) {
        double pivot = diagonal;
        double terms = 0;
        for (int u = pattern.updateStart[k], end = pattern.updateStart[k + 1]; u < end; u++) {
            int j = pattern.updateSource[u];
            int width = Math.min(pattern.width[j], k - j);
            double part = width == 1 ? update(j, pattern.updatePlace[u]) : update(j, width, pattern.updatePlace[u]);
            pivot -= part;
            terms += Math.abs(part);
        }
        boolean lost = sign * pivot < LOST * terms && sign * pivot >= -MOST_NOISE * terms;
        return lost ? sign * Math.max(Math.abs(pivot), 10 * LOST * terms) : pivot;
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
        forward();
        backward();
        for (int j = 0; j < work.length; j++) {
            v[variables[j]] = work[j];
        }
    }

    private void forward() {
        double[] l = entries;
        for (int j = 0; j < work.length; j++) {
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

    /** Divides by D too. */
    private void backward() {
        for (int j = work.length - 1; j >= 0; j--) {
            if (j >= 3 && pattern.width[j - 3] == ColumnPattern.WIDEST) {
                j -= 3;
                backwardFour(j);
                continue;
            }
            double sum = work[j] / entries[start[j]];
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
        double a = work[j] / l[top];
        double b = work[j + 1] / l[top + 1 + second];
        double c = work[j + 2] / l[top + 2 + third];
        double d = work[j + 3] / l[top + 3 + fourth];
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
