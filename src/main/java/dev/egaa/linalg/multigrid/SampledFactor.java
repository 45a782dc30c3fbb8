package dev.egaa.linalg.multigrid;

import dev.egaa.linalg.Cores;
import dev.egaa.linalg.kernel.Indices;
import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.stream.IntStream;

/**
 * The approximate Cholesky factor of Gao, Kyng and Spielman (2023). Eliminating a variable would join all its neighbours to
 * each other. Here a random tree joins them, which is about the same on average and never adds to the number of edges. The more
 * the weights differ, the nearer the tree is to exact, so this suits the graphs that aggregation does not. Repeatable.
 */
final class SampledFactor {
    /** Each edge e has the ends 2e and 2e + 1, and each variable a linked list of its ends. −1 ends a list. */
    private final int[] first;

    private final int[] next;

    /** The variable at the other end. */
    private final int[] across;

    /** By edge; 0 once it is gone. */
    private final double[] weight;

    private final int[] degree;

    /** What each diagonal entry has to spare; and once its variable is eliminated, the inverse of its pivot. */
    private final double[] spare;

    /** For each neighbour of the variable that is being eliminated, the end that leads to it; else −1. */
    private final int[] leading;

    /** The last sweep in which a variable lost a neighbour. */
    private final int[] touched;

    /** Those ends, each below the leading bits of its weight, and the sums of their weights from each one on. */
    private long[] star = new long[16];

    private double[] heavier = new double[17];
    private final SplittableRandom random = new SplittableRandom(0);

    private int entries;
    private int[] rows;
    private int[] columns;
    private double[] values;

    private SampledFactor(Grid grid) {
        int n = grid.size();
        first = Indices.filled(n, -1);
        leading = Indices.filled(n, -1);
        next = new int[2 * grid.edges()];
        across = new int[2 * grid.edges()];
        weight = new double[grid.edges()];
        degree = new int[n];
        touched = new int[n];
        spare = grid.diagonal();
        for (int e = 0; e < grid.edges(); e++) {
            weight[e] = -grid.values()[e];
            link(2 * e, grid.rows()[e], grid.columns()[e]);
            link(2 * e + 1, grid.columns()[e], grid.rows()[e]);
            degree[grid.rows()[e]]++;
            degree[grid.columns()[e]]++;
            spare[grid.rows()[e]] -= weight[e];
            spare[grid.columns()[e]] -= weight[e];
        }
        // Grids of two and three dimensions need no more.
        rows = new int[(int) (2.5 * grid.edges())];
        columns = new int[rows.length];
        values = new double[rows.length];
    }

    /** Takes over the grid. The result has the unit triangle's entries in the order of elimination, and D⁻¹. */
    static Grid of(Grid grid) {
        SampledFactor factor = new SampledFactor(grid);
        factor.eliminateAll();
        return new Grid(factor.entries, factor.rows, factor.columns, factor.values, factor.spare);
    }

    private void link(int end, int from, int to) {
        across[end] = to;
        next[end] = first[from];
        first[from] = end;
    }

    /** Each sweep takes variables that have few neighbours and are not each other's, in the order in which they lie. */
    private void eliminateAll() {
        int[] left = IntStream.range(0, first.length).toArray();
        for (int count = left.length, sweep = 1; count > 0; sweep++) {
            Cores.checkpoint();
            long ends = 0;
            for (int k = 0; k < count; k++) {
                ends += degree[left[k]];
            }
            long most = ends / count + 1;
            int kept = 0;
            for (int k = 0; k < count; k++) {
                int variable = left[k];
                if (degree[variable] <= most && touched[variable] != sweep) {
                    eliminate(variable, sweep);
                } else {
                    left[kept++] = variable;
                }
            }
            count = kept;
        }
    }

    /** Lists one end for each neighbour, lightest first, and returns how many there are. */
    private int gather(int variable) {
        int count = 0;
        for (int end = first[variable]; end >= 0; end = next[end]) {
            if (weight[end >> 1] > 0) {
                int known = leading[across[end]];
                if (known >= 0) {
                    weight[known >> 1] += weight[end >> 1];
                    remove(end);
                } else {
                    if (count == star.length) {
                        star = Arrays.copyOf(star, 2 * count);
                        heavier = new double[2 * count + 1];
                    }
                    leading[across[end]] = end;
                    star[count++] = end;
                }
            }
        }
        for (int k = 0; k < count; k++) {
            star[k] |= Double.doubleToRawLongBits(weight[(int) star[k] >> 1]) & -1L << 32;
        }
        Arrays.sort(star, 0, count);
        heavier[count] = 0;
        for (int k = count - 1; k >= 0; k--) {
            heavier[k] = heavier[k + 1] + weight[(int) star[k] >> 1];
        }
        return count;
    }

    private void remove(int end) {
        weight[end >> 1] = 0;
        degree[across[end]]--;
    }

    private void eliminate(int variable, int sweep) {
        int count = gather(variable);
        if (entries + count > rows.length) {
            rows = Arrays.copyOf(rows, Math.addExact(entries, entries / 2 + count));
            columns = Arrays.copyOf(columns, rows.length);
            values = Arrays.copyOf(values, rows.length);
        }
        double own = Math.max(0, spare[variable]);
        double inverse = own + heavier[0] > 0 ? 1 / (own + heavier[0]) : 0;
        spare[variable] = inverse;
        for (int k = 0; k < count; k++) {
            int end = (int) star[k];
            int neighbour = across[end];
            double share = weight[end >> 1] * inverse;
            rows[entries] = variable;
            columns[entries] = neighbour;
            values[entries++] = -share;
            spare[neighbour] += share * own;
            leading[neighbour] = -1;
            touched[neighbour] = sweep;
            if (k == count - 1) {
                remove(end);
            } else {
                // The neighbour's edge now leads to a heavier neighbour, which is drawn by its weight. Leaving out
                // the extreme draws takes away more variance than it adds bias.
                double drawn = random.nextDouble(0.25, 0.75) * heavier[k + 1];
                int chosen = count - 1;
                while (chosen > k + 1 && heavier[chosen] < drawn) {
                    chosen--;
                }
                int other = across[(int) star[chosen]];
                weight[end >> 1] = share * heavier[k + 1];
                across[end ^ 1] = other;
                link(end, other, neighbour);
                degree[other]++;
            }
        }
    }
}
