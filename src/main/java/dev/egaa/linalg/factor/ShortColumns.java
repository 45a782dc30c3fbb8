package dev.egaa.linalg.factor;

import dev.egaa.linalg.factor.ordering.EliminationTree;
import dev.egaa.linalg.kernel.Indices;
import java.util.Arrays;

/**
 * The columns of a factor that are short, and depend only on others that are. A loop over one would cost more to
 * start than to run, so their operations are listed in advance and run in a few long loops. They come first, by their
 * height in the elimination tree. Those of one height are a <em>level</em>, and independent. Nothing changes after
 * construction.
 */
final class ShortColumns {
    /** The lists grow as the square of a column's length. */
    private static final int LONGEST = 12;

    /** The first column of each level, and then the number of short columns. */
    final int[] levelStart;

    /** The row and the column of each entry below the diagonal, column by column. */
    private final int[] rows;

    private final int[] columns;
    private final int[] start;

    /** Each level's first product. It multiplies such an entry by a later one, and subtracts that from a target. */
    private final int[] productStart;

    private final int[] factorEntries;
    private final int[] factorPlaces;
    private final int[] targets;

    /** A tree whose short columns come first. */
    record Levels(EliminationTree tree, int[] levelStart) {
        static Levels of(EliminationTree tree) {
            int order = tree.parent().length;
            int[] heights = new int[order];
            int[] firsts = new int[order + 2];
            int levels = 0;
            for (int j = 0; j < order; j++) {
                int height = tree.counts()[j] > LONGEST ? order : Math.min(order, heights[j]);
                heights[j] = height;
                firsts[height + 1]++;
                levels = height < order ? Math.max(levels, height + 1) : levels;
                if (tree.parent()[j] >= 0) {
                    heights[tree.parent()[j]] = Math.max(heights[tree.parent()[j]], height + 1);
                }
            }
            int[] levelStart = Arrays.copyOf(Indices.accumulate(firsts), levels + 1);
            int[] rank = new int[order];
            for (int j = 0; j < order; j++) {
                rank[j] = firsts[heights[j]]++;
            }
            return new Levels(tree.renumbered(rank), levelStart);
        }

        int columns() {
            return levelStart[levelStart.length - 1];
        }

        /** At most the bytes of the lists, and of what a factor holds for them. */
        long bytes() {
            long words = 2L * levelStart.length;
            for (int j = 0; j < columns(); j++) {
                int below = tree.counts()[j] - 1;
                words += 6 * below + 3 * below * (below - 1) / 2;
            }
            return Integer.BYTES * words;
        }
    }

    ShortColumns(ColumnPattern pattern, Levels levels) {
        levelStart = levels.levelStart();
        start = pattern.start;
        rows = new int[firstEntry(count())];
        columns = new int[rows.length];
        int[] firstProduct = new int[rows.length + 1];
        for (int j = 0, e = 0; j < count(); j++) {
            for (int p = start[j] + 1; p < start[j + 1]; p++, e++) {
                rows[e] = pattern.rows[p];
                columns[e] = j;
                firstProduct[e + 1] = firstProduct[e] + start[j + 1] - 1 - p;
            }
        }
        productStart = new int[levelStart.length];
        for (int level = 0; level < levelStart.length; level++) {
            productStart[level] = firstProduct[firstEntry(levelStart[level])];
        }
        targets = new int[firstProduct[rows.length]];
        factorEntries = new int[targets.length];
        factorPlaces = new int[targets.length];
        listProducts(pattern, firstProduct);
    }

    /** The products of the entries in row k have their targets in column k. */
    private void listProducts(ColumnPattern pattern, int[] firstProduct) {
        int[] firstInRow = Indices.filled(pattern.order, -1);
        int[] nextInRow = new int[rows.length];
        for (int e = 0; e < rows.length; e++) {
            if (firstProduct[e + 1] > firstProduct[e]) {
                nextInRow[e] = firstInRow[rows[e]];
                firstInRow[rows[e]] = e;
            }
        }
        int[] placeOfRow = new int[pattern.order];
        for (int k = 0; k < pattern.order; k++) {
            ColumnPattern.poll(k);
            for (int p = start[k], end = firstInRow[k] < 0 ? p : start[k + 1]; p < end; p++) {
                placeOfRow[pattern.rows[p]] = p;
            }
            for (int e = firstInRow[k]; e >= 0; e = nextInRow[e]) {
                for (int q = firstProduct[e], p = place(e) + 1; q < firstProduct[e + 1]; q++, p++) {
                    factorEntries[q] = e;
                    factorPlaces[q] = p;
                    targets[q] = placeOfRow[pattern.rows[p]];
                }
            }
        }
    }

    int count() {
        return levelStart[levelStart.length - 1];
    }

    /** The entries below their diagonals. */
    int entries() {
        return rows.length;
    }

    private int firstEntry(int column) {
        return start[column] - column;
    }

    private int place(int entry) {
        return entry + columns[entry] + 1;
    }

    /**
     * Writes a level's part of L, and updates the later columns with it.
     *
     * @param entries the factor's, where the level's are those of LD
     * @param pivots the reciprocals of the level's, and the later ones as far as they are updated
     * @param terms the magnitudes of the updates to each pivot so far, added up
     */
    void eliminate(int level, double[] entries, double[] pivots, double[] terms, double[] l) {
        for (int e = firstEntry(levelStart[level]), end = firstEntry(levelStart[level + 1]); e < end; e++) {
            double entry = entries[place(e)];
            l[e] = entry * pivots[columns[e]];
            double part = l[e] * entry;
            pivots[rows[e]] -= part;
            terms[rows[e]] += Math.abs(part);
        }
        for (int q = productStart[level], end = productStart[level + 1]; q < end; q++) {
            entries[targets[q]] -= l[factorEntries[q]] * entries[factorPlaces[q]];
        }
    }

    void forward(double[] l, double[] v) {
        for (int e = 0; e < l.length; e++) {
            v[rows[e]] -= l[e] * v[columns[e]];
        }
    }

    void backward(double[] l, double[] v) {
        for (int e = l.length - 1; e >= 0; e--) {
            v[columns[e]] -= l[e] * v[rows[e]];
        }
    }
}
