package dev.egaa.linalg.multigrid;

import dev.egaa.linalg.Cores;
import dev.egaa.linalg.kernel.Indices;

/**
 * Groups of strongly coupled variables, found by pairing them up repeatedly (Notay, 2010).
 *
 * @param of each variable's aggregate, or −1 for one that smoothing settles by itself
 * @param coarse the matrix among the aggregates
 */
record Aggregates(int[] of, Grid coarse) {
    /** The most that a pair's weight may exceed its coupling, which bounds the two-grid condition number. */
    private static final double WORST_QUALITY = 10;

    /** A variable whose diagonal is so many times the rest of its row needs no coarse grid. */
    private static final double DOMINANT = 5;

    /** Two variables are no pair if either has an edge that is so many times heavier than theirs. */
    private static final double OUTWEIGHED = 2;

    private static final double WANTED_COARSENING = 3.6;
    private static final int MOST_PAIRINGS = 3;
    private static final int UNPAIRED = -2;

    static Aggregates of(Grid fine) {
        int[] of = unlessDominant(fine);
        double[] weight = fine.diagonal();
        // Where a variable has many neighbours, each has only a small share of its weight.
        double weakest = 1 / Math.max(WORST_QUALITY, 2.0 * fine.edges() / fine.size());
        Grid grid = fine;
        for (int pass = 0;
                pass == 0 || (pass < MOST_PAIRINGS && WANTED_COARSENING * grid.work() > fine.work());
                pass++) {
            Cores.checkpoint();
            int[] pair = pass == 0 ? of : Indices.filled(grid.size(), UNPAIRED);
            int count = pair(grid, weight, weakest, pair);
            for (int i = 0; pass > 0 && i < of.length; i++) {
                of[i] = of[i] < 0 ? -1 : pair[of[i]];
            }
            weight = Grid.sum(weight, pair, count);
            grid = grid.coarsen(pair, count);
        }
        return new Aggregates(of, grid);
    }

    private static int[] unlessDominant(Grid grid) {
        double[] coupling = new double[grid.size()];
        for (int e = 0; e < grid.edges(); e++) {
            coupling[grid.rows()[e]] -= grid.values()[e];
            coupling[grid.columns()[e]] -= grid.values()[e];
        }
        int[] pair = new int[grid.size()];
        for (int i = 0; i < pair.length; i++) {
            pair[i] = grid.diagonal()[i] >= DOMINANT * coupling[i] ? -1 : UNPAIRED;
        }
        return pair;
    }

    /** {@code weight} is the sum of the finest diagonal over each variable. Returns how many groups there are. */
    private static int pair(Grid grid, double[] weight, double weakest, int[] pair) {
        int[] rows = grid.rows();
        int[] columns = grid.columns();
        double[] values = grid.values();
        double[] heaviest = new double[pair.length];
        int[] closest = new int[pair.length];
        for (int e = 0; e < grid.edges(); e++) {
            if (-values[e] > heaviest[rows[e]]) {
                heaviest[rows[e]] = -values[e];
                closest[rows[e]] = columns[e];
            }
            if (-values[e] > heaviest[columns[e]]) {
                heaviest[columns[e]] = -values[e];
                closest[columns[e]] = rows[e];
            }
        }
        int count = 0;
        for (int i = 0, e = 0; i < pair.length; i++) {
            int partner = i;
            double best = weakest;
            for (; e < grid.edges() && rows[e] == i; e++) {
                int j = columns[e];
                if (pair[i] == UNPAIRED && pair[j] == UNPAIRED) {
                    double strength = -values[e] / weight[i] - values[e] / weight[j];
                    // Near ties go to the first, which keeps the aggregates of a regular grid regular.
                    if (strength > 1.01 * best && -values[e] * OUTWEIGHED >= Math.max(heaviest[i], heaviest[j])) {
                        partner = j;
                        best = strength;
                    }
                }
            }
            if (pair[i] != UNPAIRED) {
                continue;
            }
            if (partner == i && heaviest[i] > weakest * weight[i] && pair[closest[i]] >= 0) {
                // Left alone, it would keep the coarse grid large.
                pair[i] = pair[closest[i]];
            } else {
                pair[i] = count;
                pair[partner] = count++;
            }
        }
        return count;
    }
}
