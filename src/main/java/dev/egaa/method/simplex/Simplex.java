package dev.egaa.method.simplex;

import dev.egaa.linalg.Cores;
import dev.egaa.linalg.SparseMatrix;
import dev.egaa.linalg.kernel.ExactSums;
import dev.egaa.linalg.kernel.Indices;
import dev.egaa.linalg.kernel.RowCursor;
import dev.egaa.linalg.kernel.Vectors;
import dev.egaa.method.qp.Residuals;
import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A point w = (x, Ax) with a {@link Basis}, and the simplex method's steps from it between limits on w. There is no
 * objective. An entry outside the basis may lie anywhere within its limits, and the basic ones follow it. All is done in
 * double precision and proves nothing, so callers check what they get.
 */
public final class Simplex implements AutoCloseable {
    /** An entry of a direction, or a reduced cost, is taken for noise below this share of the largest. */
    private static final double NOISE = 1e-11;

    /** Likewise for a reduced cost, once the duals are refined. */
    private static final double REFINED_NOISE = 1e-24;

    /** After so many steps of no length, the entering column is drawn at random, which ends any cycle. */
    private static final int MOST_IDLE_STEPS = 30;

    private static final int MOST_REFINEMENTS = 3;

    /** What a step costs for each row, in entries read. */
    private static final int STEP_COST = 4;

    private final SparseMatrix columns;
    private final int m;
    private final double[] lower;
    private final double[] upper;
    private final double[] w;
    private final double tolerance;
    private final Basis basis;
    private final Terms direction = new Terms(16);
    private final SplittableRandom random = new SplittableRandom(0);
    private long work;

    /** The entry that was priced last. */
    private int priced;

    /** How far an entry can move to a side, and the term of the direction that stops it, or −1 for its own limit. */
    private record Step(int side, double length, int term, double limit) {}

    /**
     * Takes over the arrays, whose limits the caller may change between calls. It must {@link #begin} first.
     *
     * @param tolerance by how much an entry may break a limit
     */
    public Simplex(SparseMatrix rows, double[] lower, double[] upper, double[] w, double tolerance) {
        this.lower = lower;
        this.upper = upper;
        this.w = w;
        this.tolerance = tolerance;
        m = rows.rows();
        columns = withSlacks(rows);
        basis = new Basis(columns);
    }

    /** The transpose of [A, −I]. */
    static SparseMatrix withSlacks(SparseMatrix rows) {
        int n = rows.columns();
        int size = n + rows.rows();
        int[] start = new int[size + 1];
        for (int p = 0; p < rows.entries(); p++) {
            start[rows.columnIndex()[p] + 1]++;
        }
        Arrays.fill(start, n + 1, size + 1, 1);
        int[] next = Indices.accumulate(start).clone();
        int[] index = new int[start[size]];
        double[] values = Vectors.filled(index.length, -1);
        for (int i = 0; i < rows.rows(); i++) {
            index[start[n + i]] = i;
            for (int p = rows.rowStart()[i]; p < rows.rowStart()[i + 1]; p++) {
                int at = next[rows.columnIndex()[p]]++;
                index[at] = i;
                values[at] = rows.values()[p];
            }
        }
        return SparseMatrix.ofRows(size, rows.rows(), start, index, values);
    }

    /** Chooses a basis among the entries that are at no limit. */
    public void begin() {
        basis.choose(Indices.where(w.length, k -> Math.abs(w[k] - nearestLimit(k)) > allowance(k)));
        if (IntStream.range(0, w.length).anyMatch(k -> violated(k) != 0 && !basis.contains(k))) {
            settle();
        } else {
            // A first basis can be ill-conditioned until pushes have improved it, and a solve would magnify rounding.
            snap();
        }
    }

    private double nearestLimit(int k) {
        return w[k] - lower[k] <= upper[k] - w[k] ? lower[k] : upper[k];
    }

    private double allowance(int k) {
        return tolerance + Residuals.ROUNDING * Math.abs(w[k]);
    }

    /** 1 above the upper limit, −1 below the lower, and else 0. */
    private int violated(int k) {
        return w[k] - upper[k] > allowance(k) ? 1 : lower[k] - w[k] > allowance(k) ? -1 : 0;
    }

    public boolean isFeasible() {
        return IntStream.range(0, m).allMatch(t -> violated(basis.member(t)) == 0);
    }

    /** About how many entries the searches for a feasible point have read. */
    public long work() {
        return work;
    }

    /** Puts each entry outside the basis on a limit that it is near or beyond. */
    private void snap() {
        for (int k = 0; k < w.length; k++) {
            if (Math.min(w[k] - lower[k], upper[k] - w[k]) <= allowance(k) && !basis.contains(k)) {
                w[k] = nearestLimit(k);
            }
        }
    }

    /** Removes the errors that the steps have left, by solving for the basic entries to their last digit. */
    public void settle() {
        basis.refresh();
        snap();
        RowCursor column = new RowCursor(columns);
        boolean changed = true;
        for (int round = 0; changed && round < MOST_REFINEMENTS; round++) {
            ExactSums residual = new ExactSums(m);
            for (int k = 0; k < w.length; k++) {
                if (w[k] != 0) {
                    column.moveTo(k);
                    residual.addRow(column, w[k], 0);
                }
            }
            basis.solve(Vectors.of(m, residual::get), direction);
            changed = follow(1);
        }
    }

    /** Takes note that an entry's limits have narrowed. Outside the basis, it moves to within them. */
    public void admit(int k) {
        double within = Math.max(lower[k], Math.min(upper[k], w[k]));
        if (!basis.contains(k) && within != w[k]) {
            basis.solve(k, direction);
            follow(within - w[k]);
            w[k] = within;
        }
    }

    /** Moves the basic entries as a change of the entering one demands, and says whether any has moved. */
    private boolean follow(double change) {
        boolean changed = false;
        for (int p = 0; p < direction.size; p++) {
            int k = basis.member(direction.index[p]);
            double before = w[k];
            w[k] -= change * direction.value[p];
            changed |= w[k] != before;
        }
        return changed;
    }

    /** Whether an entry is outside the basis and at no limit. At a vertex there is none. */
    public boolean isSuperbasic(int k) {
        return w[k] > lower[k] && w[k] < upper[k] && !basis.contains(k);
    }

    /**
     * Moves a superbasic entry a short way, until it or a basic entry that it then replaces is at a limit. Returns false,
     * and leaves it, if nothing stops it either way within a reach.
     */
    public boolean push(int k, double reach) {
        basis.solve(k, direction);
        Step step = step(k, nearestLimit(k) < w[k] ? -1 : 1);
        if (step.length() > Math.min(reach, Math.abs(w[k]))) {
            Step back = step(k, -step.side());
            step = back.length() < step.length() ? back : step;
        }
        if (step.length() < reach) {
            take(k, step);
        }
        return step.length() < reach;
    }

    /** Harris's ratio test: of the basic entries that stop the move within the tolerance, it takes the largest pivot. */
    private Step step(int k, int side) {
        double least = NOISE * direction.maxAbs();
        double limit = side > 0 ? upper[k] : lower[k];
        double own = Math.abs(limit - w[k]);
        double longest = own;
        for (int p = 0; p < direction.size; p++) {
            double rate = -side * direction.value[p];
            int j = basis.member(direction.index[p]);
            if (Math.abs(rate) > least) {
                longest = Math.min(longest, (stop(j, rate) - w[j]) / rate + allowance(j) / Math.abs(rate));
            }
        }
        Step step = new Step(side, own, -1, limit);
        for (int p = 0; longest < own && p < direction.size; p++) {
            double rate = -side * direction.value[p];
            int j = basis.member(direction.index[p]);
            double length = (stop(j, rate) - w[j]) / rate;
            if (Math.abs(rate) > least && length <= longest) {
                least = Math.abs(rate);
                step = new Step(side, Math.max(0, length), p, stop(j, rate));
            }
        }
        return step;
    }

    /** The limit that a moving entry meets first. One that moves further beyond a limit meets none. */
    private double stop(int k, double rate) {
        int side = violated(k);
        return side * rate > 0 ? rate * Double.POSITIVE_INFINITY : (side == 0 ? rate : side) > 0 ? upper[k] : lower[k];
    }

    private void take(int k, Step step) {
        follow(step.side() * step.length());
        if (step.term() < 0) {
            w[k] = step.limit();
            return;
        }
        w[k] += step.side() * step.length();
        // An entry that was already a little beyond its limit stays there, so that w remains (x, Ax).
        if (step.length() > 0) {
            w[basis.member(direction.index[step.term()])] = step.limit();
        }
        basis.exchange(k, direction, step.term());
    }

    /**
     * Lowers the sum of the violations. Returns null once there is none. Otherwise it returns the rows' duals where it
     * ends, which prove a conflict unless it has run out of steps or of precision.
     */
    public double @Nullable [] seekFeasible(int mostSteps) {
        boolean settled = false;
        for (int steps = 0, idle = 0; ; steps++) {
            Cores.checkpoint();
            work += (long) STEP_COST * m;
            double[] costs = Vectors.of(m, t -> -violated(basis.member(t)));
            if (Vectors.maxAbs(costs) == 0) {
                return null;
            }
            double[] duals = settled ? refinedDuals(costs) : basis.solveTransposed(costs);
            int k = steps < mostSteps ? entering(duals, settled, idle > MOST_IDLE_STEPS) : -1;
            Step step = k < 0 ? null : descent(k, duals);
            if (step != null && Double.isFinite(step.length())) {
                take(k, step);
                idle = step.length() > tolerance ? 0 : idle + 1;
                settled = false;
            } else if (settled) {
                return duals;
            } else {
                settle();
                settled = true;
            }
        }
    }

    private Step descent(int k, double[] duals) {
        basis.solve(k, direction);
        RowCursor column = new RowCursor(columns);
        column.moveTo(k);
        return step(k, reducedCost(column, duals) > 0 ? -1 : 1);
    }

    private static double reducedCost(RowCursor column, double[] duals) {
        double sum = 0;
        for (int p = column.start(); p < column.end(); p++) {
            sum += column.values()[p] * duals[column.columns()[p]];
        }
        return sum;
    }

    private double[] refinedDuals(double[] costs) {
        double[] duals = new double[m];
        RowCursor column = new RowCursor(columns);
        for (int round = 0; round < MOST_REFINEMENTS; round++) {
            ExactSums residual = new ExactSums(m);
            for (int t = 0; t < m; t++) {
                column.moveTo(basis.member(t));
                residual.addDot(t, column, duals);
                residual.add(t, -costs[t]);
            }
            Vectors.addScaled(duals, -1, basis.solveTransposed(Vectors.of(m, residual::get)));
        }
        return duals;
    }

    /**
     * An entry outside the basis that lowers the violations, or −1 if none does. It is the fastest among as many as cost
     * about a step to price, which are taken in turn.
     */
    private int entering(double[] duals, boolean refined, boolean atRandom) {
        double noise = (refined ? REFINED_NOISE : NOISE) * Vectors.maxAbs(duals);
        RowCursor column = new RowCursor(columns);
        int best = -1;
        double fastest = 0;
        for (int count = 0; count < w.length && (best < 0 || count < STEP_COST * m); count++) {
            priced = priced + 1 == w.length ? 0 : priced + 1;
            int k = priced;
            if (lower[k] < upper[k] && !basis.contains(k)) {
                column.moveTo(k);
                work += column.end() - column.start();
                double cost = reducedCost(column, duals);
                if ((cost > 0 ? w[k] > lower[k] : w[k] < upper[k])
                        && Math.abs(cost) > noise
                        && Math.abs(cost) > Residuals.ROUNDING * column.absoluteDot(duals)) {
                    double rate = atRandom ? random.nextDouble() : Math.abs(cost);
                    best = rate > fastest ? k : best;
                    fastest = Math.max(fastest, rate);
                }
            }
        }
        return best;
    }

    @Override
    public void close() {
        basis.close();
    }
}
