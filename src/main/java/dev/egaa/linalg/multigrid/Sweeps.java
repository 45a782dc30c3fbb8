package dev.egaa.linalg.multigrid;

/** Products and solves with a grid's edges, taken as an upper triangle U and as its transpose L. */
final class Sweeps {
    private final int edges;
    private final int[] rows;
    private final int[] columns;
    private final double[] values;

    /** Where each run of edges in the same row begins, and then their number. */
    private final int[] start;

    private final int runs;

    Sweeps(Grid grid) {
        edges = grid.edges();
        rows = grid.rows();
        columns = grid.columns();
        values = grid.values();
        start = new int[grid.size() + 1];
        int count = 0;
        for (int e = 0, row = -1; e < edges; row = rows[e++]) {
            start[count] = e;
            count += rows[e] == row ? 0 : 1;
        }
        start[count] = edges;
        runs = count;
    }

    /** out −= Lx. If they are the same array, that is x ← (I + L)⁻¹x. */
    void subtractLower(double[] x, double[] out) {
        for (int e = 0; e < edges; e++) {
            out[columns[e]] -= values[e] * x[rows[e]];
        }
    }

    /** x ← (I + U)⁻¹x. */
    void solveUpper(double[] x) {
        for (int run = runs - 1; run >= 0; run--) {
            x[rows[start[run]]] -= dot(run, x);
        }
    }

    /** Subtracts a share of each entry of Ux from its aggregate's entry. */
    void restrictUpper(double[] x, double[] share, int[] aggregate, double[] out) {
        for (int run = 0; run < runs; run++) {
            int row = rows[start[run]];
            out[aggregate[row]] -= share[row] * dot(run, x);
        }
    }

    private double dot(int run, double[] x) {
        return dot(values, columns, start[run], start[run + 1], x);
    }

    /** Unrolled by hand, because the JIT's own loop costs more to enter than a few edges take. */
    static double dot(double[] values, int[] columns, int first, int end, double[] x) {
        int e = first;
        double sum = 0;
        while (end - e >= 2) {
            sum += values[e] * x[columns[e]] + values[e + 1] * x[columns[e + 1]];
            e += 2;
            if (end - e < 2) {
                break;
            }
            sum += values[e] * x[columns[e]] + values[e + 1] * x[columns[e + 1]];
            e += 2;
        }
        return e < end ? sum + values[e] * x[columns[e]] : sum;
    }
}
