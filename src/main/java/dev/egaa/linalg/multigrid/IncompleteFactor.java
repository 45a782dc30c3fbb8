package dev.egaa.linalg.multigrid;

import dev.egaa.linalg.factor.Krylov;
import dev.egaa.linalg.kernel.Vectors;

/** Solves with LDLᵀ, for a unit triangle L that is far sparser than the true factor. */
final class IncompleteFactor implements Krylov.Operator {
    /** Where a matrix is not diagonally dominant, a pivot may fall to nothing. It is kept above this share of its row. */
    static final double LEAST_PIVOT = 1e-3;

    private final Sweeps triangle;
    private final double[] inversePivots;
    private final int[] order;
    private final double[] work;

    /**
     * @param factor has L's entries as its edges, in the order of elimination, and D⁻¹ as its diagonal
     * @param order the variable that each of its rows stands for
     */
    IncompleteFactor(Grid factor, int[] order) {
        this.triangle = new Sweeps(factor);
        this.inversePivots = factor.diagonal();
        this.order = order;
        this.work = new double[order.length];
    }

    /**
     * The relaxed, modified factor of Axelsson and Lindskog, which has no more entries than the grid that it takes over.
     *
     * @param moved the share of the fill that goes to the diagonal, which makes the factor right for smooth vectors
     */
    static IncompleteFactor withoutFill(Grid grid, int[] order, double moved) {
        int[] rows = grid.rows();
        int[] columns = grid.columns();
        double[] values = grid.values();
        double[] pivots = grid.diagonal();
        double[] lost = new double[pivots.length];
        for (int i = 0, e = 0; i < pivots.length; i++) {
            int end = e;
            double sum = 0;
            while (end < grid.edges() && rows[end] == i) {
                sum += values[end++];
            }
            pivots[i] = 1 / Math.max(pivots[i] - lost[i], LEAST_PIVOT * pivots[i]);
            for (; e < end; e++) {
                double entry = values[e];
                values[e] = entry * pivots[i];
                lost[columns[e]] += values[e] * (entry + moved * (sum - entry));
            }
        }
        return new IncompleteFactor(grid, order);
    }

    @Override
    public void apply(double[] v, double[] out) {
        for (int k = 0; k < order.length; k++) {
            work[k] = v[order[k]];
        }
        triangle.subtractLower(work, work);
        Vectors.multiply(work, inversePivots, work);
        triangle.solveUpper(work);
        for (int k = 0; k < order.length; k++) {
            out[order[k]] = work[k];
        }
    }
}
