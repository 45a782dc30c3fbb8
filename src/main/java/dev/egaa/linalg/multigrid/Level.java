package dev.egaa.linalg.multigrid;

import dev.egaa.linalg.factor.Krylov;
import dev.egaa.linalg.kernel.Vectors;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** One grid of the hierarchy, and through it all the coarser ones. Its variables are scaled to a diagonal of 1. */
final class Level {
    /** A coarse grid that is not this much smaller is not worth having. */
    private static final double LEAST_COARSENING = 1.25;

    /** The work that one level may take, against that of the level above it. */
    private static final double WORK_RATIO = 0.7;

    /** A scaled variable times this is the grid's own. */
    private final double[] scale;

    private final double[] right;
    private final double[] solution;

    private final Sweeps sweeps;
    private final @Nullable Level coarser;

    /** Each variable takes its share of its aggregate's value. One that has no aggregate takes none of the first's. */
    private final int[] aggregate;

    private final double[] share;

    /** Whether a solve here takes two steps of conjugate gradients, as in Notay's K-cycle, rather than one cycle. */
    private final boolean accelerated;

    private final double[] smoothed;
    private final double[] second;

    /** The products of −A with the solution and with the second step. */
    private final double[] product;

    private final double[] secondProduct;

    /**
     * Takes over the grid.
     *
     * @param allowed the work that all of one cycle's visits here may take, over their number from above
     */
    private Level(Grid grid, double allowed) {
        int n = grid.size();
        this.accelerated = 2.0 * grid.work() <= allowed;
        this.scale = new double[n];
        this.right = new double[n];
        this.solution = new double[n];
        this.smoothed = new double[n];
        this.second = new double[accelerated ? n : 0];
        this.product = new double[accelerated ? n : 0];
        this.secondProduct = new double[accelerated ? n : 0];
        this.share = new double[n];
        Aggregates aggregates = Aggregates.of(grid);
        Grid coarse = aggregates.coarse();
        this.aggregate = aggregates.of();
        this.coarser = coarse.size() > 0 && LEAST_COARSENING * coarse.size() <= n
                ? new Level(coarse, WORK_RATIO * allowed / (accelerated ? 2 : 1))
                : null;
        for (int i = 0; i < n; i++) {
            double root = Math.sqrt(Math.max(0, grid.diagonal()[i]));
            scale[i] = root > 0 ? 1 / root : 0;
            share[i] = coarser == null || aggregate[i] < 0 ? 0 : root * coarser.scale[aggregate[i]];
            aggregate[i] = Math.max(0, aggregate[i]);
        }
        grid.scale(scale);
        this.sweeps = new Sweeps(grid);
    }

    /** A cycle of multigrid on a grid, which it takes over, whose k-th variable is {@code order[k]}. */
    static Krylov.Operator cycleOf(Grid grid, int[] order) {
        Level finest = new Level(grid, grid.work());
        return (v, out) -> {
            for (int k = 0; k < order.length; k++) {
                finest.right[k] = finest.scale[k] * v[order[k]];
            }
            finest.solve();
            for (int k = 0; k < order.length; k++) {
                out[order[k]] = finest.scale[k] * finest.solution[k];
            }
        };
    }

    /** Finds the solution for the right-hand side, roughly, and may overwrite that. */
    private void solve() {
        cycle(solution, accelerated ? product : null);
        if (!accelerated) {
            return;
        }
        double bend = -Vectors.dot(solution, product);
        if (!(bend > 0)) {
            return;
        }
        double length = Vectors.dot(solution, right) / bend;
        Vectors.addScaled(right, length, product);
        cycle(second, secondProduct);
        double overlap = -Vectors.dot(second, product) / bend;
        double own = -Vectors.dot(second, secondProduct);
        double secondBend = own - overlap * overlap * bend;
        double secondLength = secondBend > 1e-10 * own ? Vectors.dot(second, right) / secondBend : 0;
        double firstLength = length - overlap * secondLength;
        for (int i = 0; i < solution.length; i++) {
            solution[i] = firstLength * solution[i] + secondLength * second[i];
        }
    }

    /**
     * A forward Gauss–Seidel sweep, a correction from the coarser grids, and a backward sweep.
     *
     * @param negated receives −Ax, of which the backward sweep has done half the work
     */
    private void cycle(double[] x, double @Nullable [] negated) {
        Vectors.copy(right, smoothed);
        sweeps.subtractLower(smoothed, smoothed);
        Level coarse = coarser;
        if (coarse != null) {
            Arrays.fill(coarse.right, 0);
            sweeps.restrictUpper(smoothed, share, aggregate, coarse.right);
            coarse.solve();
            for (int i = 0; i < x.length; i++) {
                smoothed[i] += share[i] * coarse.solution[aggregate[i]];
            }
        }
        Vectors.copy(right, x);
        sweeps.subtractLower(smoothed, x);
        if (negated != null) {
            Vectors.combine(x, -2, x, negated);
        }
        sweeps.solveUpper(x);
        if (negated != null) {
            sweeps.subtractLower(x, negated);
        }
    }
}
