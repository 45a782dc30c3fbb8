package dev.egaa.linalg.factor;

import dev.egaa.linalg.DenseMatrix;
import dev.egaa.linalg.SparseMatrix;
import dev.egaa.linalg.curvature.Coordinates;
import dev.egaa.linalg.factor.ordering.EliminationTree;
import dev.egaa.linalg.factor.ordering.Ordering;
import dev.egaa.linalg.kernel.Indices;
import dev.egaa.linalg.kernel.Vectors;
import java.util.Arrays;
import java.util.Objects;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Factors a symmetric matrix whose leading block is positive definite and whose trailing block is negative and
 * diagonal, for one diagonal after another. Where many unknowns are coupled densely to the same few, as with a dense
 * matrix of constraints, those are eliminated first by one dense Gram matrix. A sparse {@link Ldl} factors the rest. For one
 * thread at a time.
 */
public final class QuasiDefiniteLdl implements AutoCloseable {
    /** With fewer neighbours, or fewer such unknowns, BLAS gains nothing. */
    private static final int LEAST_DENSE = 24;

    /** The least share of the dense block's entries that must be there. */
    private static final double LEAST_DENSITY = 0.2;

    /** An analysis gives up beyond about a day's work for one factorisation. */
    private static final double HOPELESS_FLOPS = 2e15;

    /** Dense panels are faster once the typical entry of the factor is in a column of this length. */
    private static final double LONG_COLUMN = 120;

    /** A factor with more entries lies off the heap, and cores share the work on it. */
    private static final long MOST_ON_HEAP = 1 << 21;

    private final SparseMatrix lower;
    private final int positive;

    /** The unknowns that are eliminated first, no two of which are coupled, and all their neighbours. Both ascend. */
    private final int[] condensed;

    private final int[] neighbours;

    /** The lower triangle that is left, in which a condensed unknown stands alone. */
    private final SparseMatrix pattern;

    private final Ldl.@Nullable Analysis symbolic;
    private final double[] pivots;
    private @Nullable DenseMatrix block;
    private @Nullable Ldl factor;

    /**
     * Analyses the matrix, and allocates nothing large.
     *
     * @param lower the lower triangle
     * @param positive the order of the leading block
     * @param earlier one whose analysis serves again if the pattern is the same
     */
    public QuasiDefiniteLdl(SparseMatrix lower, int positive, @Nullable QuasiDefiniteLdl earlier) {
        this.lower = lower;
        this.positive = positive;

        condensed = chooseCondensed();
        neighbours = neighboursOf(condensed);
        pivots = new double[condensed.length];
        pattern = condensed.length == 0 ? lower : remainder();
        symbolic = earlier != null
                        && Arrays.equals(pattern.rowStart(), earlier.pattern.rowStart())
                        && Arrays.equals(pattern.columnIndex(), earlier.pattern.columnIndex())
                ? earlier.symbolic
                : Ordering.within(pattern, HOPELESS_FLOPS).map(this::layOut).orElse(null);
    }

    private Ldl.Analysis layOut(EliminationTree tree) {
        long nonzeros = tree.nonzeros();
        if (tree.flops() > LONG_COLUMN * nonzeros || nonzeros > MOST_ON_HEAP) {
            return SymbolicLdl.of(pattern, tree);
        }
        return ColumnLdl.Layout.of(pattern, tree);
    }

    /** The long rows of the trailing block or the long columns of the leading one, if they outnumber their neighbours. */
    private int[] chooseCondensed() {
        int[] degrees = new int[lower.rows()];
        boolean[] coupled = new boolean[lower.rows()];
        forEachEntry((i, j, value) -> {
            degrees[i]++;
            degrees[j]++;
            coupled[i] |= i < positive;
            coupled[j] |= i < positive;
        });
        for (boolean trailing : new boolean[] {true, false}) {
            int[] chosen = Indices.where(
                    degrees.length, k -> degrees[k] >= LEAST_DENSE && !coupled[k] && trailing == (k >= positive));
            int width = chosen.length < LEAST_DENSE ? 0 : neighboursOf(chosen).length;
            double entries = Arrays.stream(chosen).mapToDouble(k -> degrees[k]).sum();
            if (width > 0 && chosen.length >= width && entries >= LEAST_DENSITY * chosen.length * width) {
                return chosen;
            }
        }
        return new int[0];
    }

    private int[] neighboursOf(int[] chosen) {
        if (chosen.length == 0) {
            return chosen;
        }
        int[] place = Coordinates.places(chosen, lower.rows());
        boolean[] touched = new boolean[lower.rows()];
        forEachEntry((i, j, value) -> {
            touched[i] |= place[j] >= 0;
            touched[j] |= place[i] >= 0;
        });
        return Indices.where(touched.length, k -> touched[k]);
    }

    private interface EntryConsumer {
        void accept(int row, int column, double value);
    }

    /** Visits the entries below the diagonal. */
    private void forEachEntry(EntryConsumer consumer) {
        int[] start = lower.rowStart();
        for (int i = 0; i < lower.rows(); i++) {
            for (int p = start[i]; p < start[i + 1] && lower.columnIndex()[p] < i; p++) {
                consumer.accept(i, lower.columnIndex()[p], lower.values()[p]);
            }
        }
    }

    /** The entries that no condensed unknown has, and a place for each pair of their neighbours. */
    private SparseMatrix remainder() {
        int order = lower.rows();
        int[] gone = Coordinates.places(condensed, order);
        int[] place = Coordinates.places(neighbours, order);
        int[] start = new int[order + 1];
        int[] columns = new int[Math.toIntExact(lower.entries() + neighbours.length * (neighbours.length + 1L) / 2)];
        double[] values = new double[columns.length];
        int count = 0;
        for (int i = 0; i < order; i++) {
            int p = lower.rowStart()[i];
            int end = gone[i] >= 0 ? p : lower.rowStart()[i + 1];
            for (int k = 0; p < end || k <= place[i]; ) {
                int own = p < end ? lower.columnIndex()[p] : order;
                int filled = k <= place[i] ? neighbours[k] : order;
                int column = Math.min(own, filled);
                if (gone[column] < 0) {
                    columns[count] = column;
                    values[count++] = own == column ? lower.values()[p] : 0;
                }
                p += own == column ? 1 : 0;
                k += filled == column ? 1 : 0;
            }
            start[i + 1] = count;
        }
        return SparseMatrix.ofRows(order, order, start, Arrays.copyOf(columns, count), Arrays.copyOf(values, count));
    }

    /** The memory that factoring takes, on and off the heap, or {@link Long#MAX_VALUE} if it is hopeless. */
    public long bytes() {
        long dense = (long) neighbours.length * (condensed.length + 3L * neighbours.length);
        return symbolic == null ? Long.MAX_VALUE : symbolic.bytes() + Double.BYTES * dense;
    }

    /** Roughly how many solves take as long as one factorisation. */
    public double solvesPerFactor() {
        Ldl.Analysis analysis = Objects.requireNonNull(symbolic);
        double entries = (double) condensed.length * neighbours.length;
        return (analysis.cost() + 0.033 * entries * neighbours.length) / (analysis.solveCost() + entries);
    }

    /** Factors the matrix plus a diagonal, and says whether every pivot had its block's sign. */
    public boolean factor(double[] diagonal) {
        if (factor == null) {
            factor = Objects.requireNonNull(symbolic).allocate();
            block = condensed.length == 0 ? null : denseBlock();
        }
        if (block == null) {
            return factor.factor(pattern.values(), diagonal, k -> k >= positive);
        }
        double sign = condensed[0] < positive ? 1 : -1;
        double[] shift = diagonal.clone();
        double[] weights = new double[condensed.length];
        for (int c = 0; c < condensed.length; c++) {
            int k = condensed[c];
            pivots[c] = diagonal[k] + lower.get(k, k);
            shift[k] = pivots[c];
            weights[c] = sign / pivots[c];
            if (!(weights[c] > 0)) {
                return false;
            }
        }
        int width = neighbours.length;
        double[] gram = block.gram(IntStream.range(0, width).toArray(), null, weights);
        double[] values = pattern.values().clone();
        for (int a = 0; a < width; a++) {
            for (int b = 0, p = pattern.rowStart()[neighbours[a]]; b <= a; p++) {
                if (pattern.columnIndex()[p] == neighbours[b]) {
                    values[p] -= sign * gram[a * width + b++];
                }
            }
        }
        return factor.factor(values, shift, k -> k >= positive);
    }

    /** A row for each condensed unknown, and a column for each neighbour. */
    private DenseMatrix denseBlock() {
        int[] gone = Coordinates.places(condensed, lower.rows());
        int[] place = Coordinates.places(neighbours, lower.rows());
        double[][] rows = new double[condensed.length][neighbours.length];
        forEachEntry((i, j, value) -> {
            if (gone[i] >= 0) {
                rows[gone[i]][place[j]] = value;
            } else if (gone[j] >= 0) {
                rows[gone[j]][place[i]] = value;
            }
        });
        return DenseMatrix.of(rows);
    }

    /** v ← M⁻¹v, after a {@link #factor} that succeeded. */
    public void solve(double[] v) {
        Ldl rest = Objects.requireNonNull(factor);
        if (block == null) {
            rest.solve(v);
            return;
        }
        double[] near = new double[neighbours.length];
        block.multiplyTransposed(Vectors.of(condensed.length, c -> v[condensed[c]] / pivots[c]), near);
        for (int a = 0; a < near.length; a++) {
            v[neighbours[a]] -= near[a];
        }
        rest.solve(v);
        Arrays.setAll(near, a -> v[neighbours[a]]);
        double[] products = new double[condensed.length];
        block.multiply(near, products);
        for (int c = 0; c < products.length; c++) {
            v[condensed[c]] -= products[c] / pivots[c];
        }
    }

    /** Frees the factor. A later {@link #factor} allocates it again. */
    @Override
    public void close() {
        if (factor != null) {
            factor.close();
        }
        if (block != null) {
            block.close();
        }
        factor = null;
        block = null;
    }
}
