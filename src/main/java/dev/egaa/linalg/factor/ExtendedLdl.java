package dev.egaa.linalg.factor;

import dev.egaa.linalg.Cores;
import dev.egaa.linalg.SparseMatrix;
import dev.egaa.linalg.factor.ordering.EliminationTree;
import dev.egaa.linalg.factor.ordering.Ordering;
import dev.egaa.linalg.kernel.ExactSums;
import dev.egaa.linalg.kernel.ExtendedVector;
import java.util.Arrays;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * LDLᵀ of a sparse quasi-definite matrix in double-double precision, a column at a time. It resolves condition numbers
 * up to about 10³⁰, and takes up to a hundred times as long as {@link QuasiDefiniteLdl}. For one thread at a time.
 */
public final class ExtendedLdl {
    /** About five seconds for one factorisation. */
    private static final double MOST_FLOPS = 3e9;

    private final SparseMatrix lower;
    private final int positive;
    private final EliminationTree tree;
    private @Nullable ColumnPattern pattern;

    /** L, with D in place of its unit diagonal. */
    private ExtendedVector entries = ExtendedVector.zeros(0);

    private ExtendedLdl(SparseMatrix lower, int positive, EliminationTree tree) {
        this.lower = lower;
        this.positive = positive;
        this.tree = tree;
    }

    /**
     * Analyses a matrix, unless factoring it would take too long, and allocates nothing large.
     *
     * @param lower the lower triangle
     * @param positive the order of the leading block, which is positive definite. The rest is negative definite
     * @param firstSafe from here on, the diagonal entries are not small. Those unknowns are eliminated first if that is
     *     affordable, since a tiny pivot before them would cost digits
     */
    public static Optional<ExtendedLdl> of(SparseMatrix lower, int positive, int firstSafe) {
        return Ordering.within(lower, MOST_FLOPS).map(sparsest -> {
            IntStream rest = Arrays.stream(sparsest.variables()).filter(k -> k < firstSafe);
            EliminationTree stable = Ordering.given(
                    lower,
                    IntStream.concat(IntStream.range(firstSafe, lower.rows()), rest)
                            .toArray());
            return new ExtendedLdl(lower, positive, stable.flops() <= MOST_FLOPS ? stable : sparsest);
        });
    }

    /** The memory that factoring takes. */
    public long bytes() {
        return ColumnPattern.bytes(lower, tree) + 2L * Double.BYTES * (tree.nonzeros() + 2L * lower.rows());
    }

    /** Factors the matrix plus a diagonal, and says whether every pivot had its block's sign. */
    public boolean factor(double[] diagonal) {
        if (pattern == null) {
            pattern = new ColumnPattern(lower, tree, 0);
            entries = ExtendedVector.zeros(pattern.rows.length);
        }
        int[] start = pattern.start;
        double[] high = entries.high();
        double[] low = entries.low();
        pattern.assemble(lower.values(), high);
        ExactSums column = new ExactSums(pattern.order);
        for (int k = 0; k < pattern.order; k++) {
            if (k % 64 == 0) {
                Cores.checkpoint();
            }
            for (int p = start[k]; p < start[k + 1]; p++) {
                column.set(pattern.rows[p], high[p], 0);
            }
            column.add(k, diagonal[pattern.variables[k]]);
            update(pattern, k, column);
            for (int p = start[k]; p < start[k + 1]; p++) {
                high[p] = column.get(pattern.rows[p]);
                low[p] = column.remainder(pattern.rows[p]);
                if (p > start[k]) {
                    entries.divide(p, high[start[k]], low[start[k]]);
                }
            }
            if (!(pattern.variables[k] < positive ? high[start[k]] > 0 : high[start[k]] < 0)) {
                return false;
            }
        }
        return true;
    }

    /** Subtracts from column k what the earlier ones add to it. */
    private void update(ColumnPattern layout, int k, ExactSums column) {
        int[] start = layout.start;
        double[] high = entries.high();
        double[] low = entries.low();
        for (int u = layout.updateStart[k]; u < layout.updateStart[k + 1]; u++) {
            int first = layout.updateSource[u];
            int length = start[first + 1] - layout.updatePlace[u];
            for (int j = first; j < Math.min(k, first + layout.width[first]); j++) {
                int p = start[j + 1] - length;
                double times = high[p] * high[start[j]];
                double timesLow = ExactSums.productError(high[p], high[start[j]], times)
                        + (high[p] * low[start[j]] + low[p] * high[start[j]]);
                column.addScaled(layout.rows, entries, p, p + length, -times, -timesLow);
            }
        }
    }

    /** v ← M⁻¹v, after a {@link #factor} that succeeded. */
    public void solve(double[] v) {
        ColumnPattern layout = Objects.requireNonNull(pattern);
        int[] start = layout.start;
        int[] rows = layout.rows;
        ExtendedVector work = ExtendedVector.zeros(layout.order);
        double[] high = work.high();
        double[] low = work.low();
        Arrays.setAll(high, k -> v[layout.variables[k]]);
        for (int j = 0; j < layout.order; j++) {
            for (int p = start[j] + 1; p < start[j + 1]; p++) {
                work.subtractProduct(rows[p], entries.high()[p], entries.low()[p], high[j], low[j]);
            }
        }
        for (int j = layout.order - 1; j >= 0; j--) {
            work.divide(j, entries.high()[start[j]], entries.low()[start[j]]);
            for (int p = start[j] + 1; p < start[j + 1]; p++) {
                work.subtractProduct(j, entries.high()[p], entries.low()[p], high[rows[p]], low[rows[p]]);
            }
            v[layout.variables[j]] = high[j];
        }
    }
}
