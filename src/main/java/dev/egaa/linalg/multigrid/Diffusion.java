package dev.egaa.linalg.multigrid;

import dev.egaa.linalg.Cores;
import dev.egaa.linalg.SparseMatrix;
import dev.egaa.linalg.curvature.Curvature;
import dev.egaa.linalg.factor.Krylov;
import dev.egaa.linalg.kernel.Vectors;
import java.util.Arrays;
import java.util.SplittableRandom;
import org.jspecify.annotations.Nullable;

/**
 * Preconditioners for a symmetric matrix with no positive entry off its diagonal, such as diffusion gives.
 *
 * <p>Two are strong, and need about as many steps at any size: aggregation multigrid, in {@link Level}s, and for rough
 * weights a {@link SampledFactor}. Two cost next to nothing, but need more steps the further it is across the graph: the
 * diagonal, and on a stencil an {@link IncompleteFactor} without fill. Where a cheap one is expected to finish,
 * it goes first, until it has cost as much as a strong one would.
 *
 * <p>What is applied thus changes, and is not quite linear, so conjugate gradients must be of the flexible kind. For one
 * thread.
 */
public final class Diffusion {
    /** A factor is cheaper where there are fewer variables, or the graph is nearly a tree, or it is a narrow strip. */
    private static final int LEAST_ORDER = 1000;

    private static final double LEAST_ENTRIES_PER_ROW = 3.6;
    private static final int LEAST_WIDTH = 20;

    /** A plane grid can be cut in two along about √n variables. Where it takes far more, a factor fills in heavily. */
    private static final double PLANAR_SEPARATOR = 2.2;

    /** A whole solve with a strong preconditioner costs about as much as so many steps with a cheap one. */
    private static final int CHEAP_STEPS = 70;

    /** The most levels across which each cheap one wins, if the weights are even. */
    private static final int DIAGONAL_DEPTH = 60;

    private static final int STENCIL_DEPTH = 200;

    /** The {@link #roughness} from which aggregation loses. */
    private static final double ROUGH = 2.3;

    /** The share of its fill that the factor of a damped stencil moves to the diagonal. */
    private static final double DAMPED_RELAXATION = 0.97;

    /** On longer rows, sweeps over the whole matrix cost more than the steps that they save. */
    private static final int SHORT_ROW = 9;

    private static final int SAMPLED_ROWS = 128;
    private static final int MOST_STRONG_STEPS = 50;

    private final SparseMatrix matrix;
    private final double[] diagonal;

    /** Whether most rows are as long as any. */
    private final boolean stencil;

    /** Whether they are also short, with the diagonal in the middle, as on a grid that is numbered line by line. */
    private final boolean lined;

    /** How many powers of ten lie between a row's heaviest and lightest edges, on average. */
    private final double roughness;

    /** Breadth first, which keeps neighbours close in memory. */
    private final int[] order;

    /** How many levels that search has, and the most variables in one. */
    private int depth;

    private int width;

    /** Whether it is known without that search that a cheap preconditioner will finish. */
    private boolean damped;

    private Krylov.@Nullable Operator cheap;
    private Krylov.@Nullable Operator strong;

    private Diffusion(SparseMatrix matrix, double[] diagonal) {
        this.matrix = matrix;
        this.diagonal = diagonal;
        this.order = new int[diagonal.length];
        int[] start = matrix.rowStart();
        int[] sample =
                new SplittableRandom(0).ints(SAMPLED_ROWS, 0, order.length).toArray();
        int longest =
                Arrays.stream(sample).map(i -> start[i + 1] - start[i]).max().orElse(0);
        int[] full = Arrays.stream(sample)
                .filter(i -> longest > 0 && start[i + 1] - start[i] == longest)
                .toArray();
        long centred = Arrays.stream(full)
                .filter(i -> matrix.columnIndex()[start[i] + longest / 2] == i)
                .count();
        this.stencil = 2 * full.length > sample.length;
        this.lined = longest <= SHORT_ROW && 2 * centred > sample.length;
        this.roughness = Arrays.stream(sample)
                .mapToObj(i -> Arrays.stream(matrix.values(), start[i], start[i + 1])
                        .filter(value -> value < 0)
                        .summaryStatistics())
                .filter(row -> row.getCount() > 0)
                .mapToDouble(row -> Math.log10(row.getMin() / row.getMax()))
                .average()
                .orElse(0);
    }

    /** Whether a matrix is large enough, and far enough from a tree's, for its factor to cost more than some dozen steps. */
    public static boolean fillsIn(SparseMatrix matrix) {
        return matrix.rows() >= LEAST_ORDER && matrix.entries() >= LEAST_ENTRIES_PER_ROW * matrix.rows();
    }

    /**
     * For a matrix with another, positive diagonal; null if it is of another kind, or if a factor should be cheaper.
     *
     * @param spare by how much each diagonal entry exceeds the rest of its row, or null if some fall short. A part of the
     *     graph that has nothing to spare is singular, like a body that is insulated all round
     */
    public static @Nullable Diffusion of(SparseMatrix matrix, double[] diagonal, double @Nullable [] spare) {
        if (!fillsIn(matrix) || hasPositiveEdge(matrix)) {
            return null;
        }
        Diffusion diffusion = new Diffusion(matrix, diagonal);
        return diffusion.numberByLevels(spare) && diffusion.width >= LEAST_WIDTH ? diffusion : null;
    }

    /**
     * Likewise, where every diagonal entry has a good share to spare. A load then fades within a few levels, so the
     * graph is not searched. Null also unless a {@link StencilFactor} suits it, since the diagonal is then as quick.
     */
    public static @Nullable Diffusion ofDamped(SparseMatrix matrix, double[] diagonal) {
        Diffusion diffusion = fillsIn(matrix) ? new Diffusion(matrix, diagonal) : null;
        if (diffusion == null || !diffusion.lined || hasPositiveEdge(matrix)) {
            return null;
        }
        Arrays.setAll(diffusion.order, i -> i);
        diffusion.damped = true;
        return diffusion;
    }

    private static boolean hasPositiveEdge(SparseMatrix matrix) {
        int[] start = matrix.rowStart();
        double[] values = matrix.values();
        // Only about one entry in each row is positive, so the rows are followed from one such entry to the next.
        for (int p = 0, row = 0, end = start[matrix.rows()]; p < end; p++) {
            if (values[p] > 0) {
                while (start[row + 1] <= p) {
                    row++;
                }
                if (matrix.columnIndex()[p] != row) {
                    return true;
                }
            }
        }
        return false;
    }

    /** Whether the graph is like a plane grid's, and so has a factor that fills in little. */
    public boolean isFlat() {
        return width <= PLANAR_SEPARATOR * Math.sqrt(order.length);
    }

    /** Begins at a variable with the fewest neighbours, which on a grid is a corner. False if a part is singular. */
    private boolean numberByLevels(double @Nullable [] spare) {
        int[] start = matrix.rowStart();
        int[] index = matrix.columnIndex();
        int n = order.length;
        int root = 0;
        for (int i = 1; i < n; i++) {
            root = start[i + 1] - start[i] < start[root + 1] - start[root] ? i : root;
        }
        boolean[] seen = new boolean[n];
        for (int head = 0, end = 0; end < n; ) {
            while (seen[root]) {
                root = (root + 1) % n;
            }
            seen[root] = true;
            int held = end;
            order[end++] = root;
            for (int levels = 1; head < end; levels++) {
                depth = Math.max(depth, levels);
                width = Math.max(width, end - head);
                for (int levelEnd = end; head < levelEnd; head++) {
                    for (int p = start[order[head]], last = start[order[head] + 1]; p < last && end < n; p++) {
                        if (!seen[index[p]]) {
                            seen[index[p]] = true;
                            order[end++] = index[p];
                        }
                    }
                }
            }
            while (spare != null && spare[order[held]] == 0) {
                if (++held == end) {
                    return false;
                }
            }
        }
        return true;
    }

    /** For one run of conjugate gradients. */
    public Krylov.Operator preconditioner() {
        return preconditioner(cheapSteps());
    }

    private Krylov.Operator preconditioner(int cheapSteps) {
        int[] steps = {0};
        return (v, out) -> (steps[0]++ < cheapSteps ? cheap() : strong()).apply(v, out);
    }

    private int cheapSteps() {
        return isShallow() || (stencil && !isFlat() && depth <= STENCIL_DEPTH && roughness < ROUGH) ? CHEAP_STEPS : 0;
    }

    private boolean isShallow() {
        return damped || depth * (1 + roughness * roughness / 3) <= DIAGONAL_DEPTH;
    }

    private Krylov.Operator cheap() {
        if (cheap == null) {
            double moved = damped ? DAMPED_RELAXATION : Math.max(0, 1 - 3.0 / depth);
            if (lined) {
                cheap = new StencilFactor(matrix, diagonal, moved);
            } else if (isShallow()) {
                double[] inverse = Vectors.reciprocals(diagonal);
                cheap = (v, out) -> Vectors.multiply(v, inverse, out);
            } else {
                cheap = IncompleteFactor.withoutFill(Grid.of(matrix, diagonal, order), order, moved);
            }
        }
        return cheap;
    }

    private Krylov.Operator strong() {
        if (strong == null) {
            cheap = null;
            Grid grid = Grid.of(matrix, diagonal, order);
            strong = roughness < ROUGH
                    ? Level.cycleOf(grid, order)
                    : new IncompleteFactor(SampledFactor.of(grid), order);
        }
        return strong;
    }

    /**
     * A vector y for which each entry of Ay is at least a quarter of the diagonal's, found by solving Ay = diag(A) roughly.
     * It is null if that takes too many steps, as it does where the matrix is singular or no preconditioner helps.
     */
    public double @Nullable [] dominatingVector(Curvature hessian) {
        int n = order.length;
        int cheapSteps = strong == null ? cheapSteps() / 2 : 0;
        Krylov.Operator preconditioner = preconditioner(cheapSteps);
        double[] y = new double[n];
        double[] residual = diagonal.clone();
        double[] scaled = new double[n];
        double[] direction = new double[n];
        double[] product = new double[n];
        double bend = 1;
        for (int step = 0; step < cheapSteps + MOST_STRONG_STEPS && bend > 0; step++) {
            Cores.checkpoint();
            preconditioner.apply(residual, scaled);
            Vectors.combine(scaled, -Vectors.dot(scaled, product) / bend, direction, direction);
            bend = hessian.times(direction, product);
            double length = Vectors.dot(direction, residual) / bend;
            Vectors.addScaled(y, length, direction);
            Vectors.addScaled(residual, -length, product);
            int small = 0;
            while (small < n && residual[small] < 0.75 * diagonal[small]) {
                small++;
            }
            if (small == n) {
                return y;
            }
        }
        return null;
    }
}
