package dev.egaa.solver.targets;

import dev.egaa.linalg.kernel.Vectors;
import dev.egaa.problem.Regularizer;
import java.util.Arrays;

/**
 * Lawson and Hanson's active-set method, widened to bounds, an L1 penalty and linear constraints. A step ends where a
 * variable or a row meets a limit, which then holds it. The rows are the same for all targets, so each answer is a
 * feasible start for the next. It allocates nothing, and targets with the same active set cost two substitutions each.
 *
 * <p>Variables and rows are numbered together, the rows from n on.
 */
final class LawsonHanson implements GramMinimiser {
    private static final int MOST_CORRECTIONS = 3;

    private final SharedGram gram;
    private final Regularizer regularizer;
    private final SmallCholesky factor;
    private final int n;
    private final double[] x;
    private final boolean[] free;
    /** For each free variable, the ends of the piece that it moves in, and the L1 penalty's slope there. */
    private final double[] low;

    private final double[] high;
    private final double[] slope;
    /** The linear term, with what the pinned variables add to it. */
    private final double[] linear;
    /** The minimiser over the free variables, by slot. */
    private final double[] goal;

    private final double[] inverseScale;
    private final WorkingRows rows;
    /** The variables and rows that the active set determines, so that only rounding takes them past a limit. */
    private final boolean[] implied;

    private boolean anyImplied;

    LawsonHanson(SharedGram gram) {
        this.gram = gram;
        this.regularizer = gram.regularizer;
        this.factor = new SmallCholesky(gram.hessian);
        this.n = gram.dimension;
        this.x = new double[n];
        this.free = new boolean[n];
        this.low = new double[n];
        this.high = new double[n];
        this.slope = new double[n];
        this.linear = new double[n];
        this.goal = new double[n];
        this.inverseScale = new double[n];
        Arrays.setAll(inverseScale, j -> gram.hessian[j][j] > 0 ? 1 / Math.sqrt(gram.hessian[j][j]) : 0);
        this.rows = new WorkingRows(gram.rows, factor, x, free);
        this.implied = new boolean[n + gram.rows.count];
    }

    @Override
    public double[] x() {
        return x;
    }

    @Override
    public void reset() {
        Vectors.copy(gram.start, x);
        factor.copy(gram.startFactor);
        Arrays.fill(free, false);
        for (int slot = 0; slot < factor.size(); slot++) {
            int j = factor.variable(slot);
            setFree(j, x[j] > 0);
        }
        rows.clear();
        forgetImplied();
    }

    @Override
    public int minimise(double[] c, int mostSteps) {
        int steps = descend(c, mostSteps);
        for (int round = 0; round < MOST_CORRECTIONS && rows.correct(goal); round++) {
            for (int slot = 0; slot < factor.size(); slot++) {
                int j = factor.variable(slot);
                moveTo(j, Double.isFinite(goal[slot]) ? x[j] + goal[slot] : x[j]);
            }
        }
        return steps;
    }

    @Override
    public void duals(double[] out) {
        rows.duals(out);
    }

    private int descend(double[] c, int mostSteps) {
        addPinned(c);
        int released = -1;
        double releasedAt = 0;
        for (int step = 1; step <= mostSteps; step++) {
            int blocked = advance();
            while (blocked >= 0 && !(blocked < n ? pin(blocked) : rows.hold(blocked - n))) {
                implied[blocked] = true;
                anyImplied = true;
                blocked = advance();
            }
            int changed = blocked >= 0 ? blocked : release();
            if (changed < 0) {
                return step;
            }
            double at = changed < n ? x[changed] : rows.limit(changed - n);
            // What turns straight back was released by rounding alone.
            if (changed == released && at == releasedAt) {
                return step;
            }
            if (changed < n && at != 0) {
                addPinned(c);
            }
            released = blocked >= 0 ? -1 : changed;
            releasedAt = at;
        }
        return mostSteps;
    }

    /** Pins a free variable where it is, unless the held rows need it. */
    private boolean pin(int j) {
        int slot = 0;
        while (factor.variable(slot) != j) {
            slot++;
        }
        factor.remove(slot);
        free[j] = false;
        if (!rows.refactor()) {
            free[j] = factor.append(j);
            followFreeVariables();
        }
        return !free[j];
    }

    /** Rows that only rounding has made dependent are let go, and those that matter come back by steps of length 0. */
    private void followFreeVariables() {
        if (!rows.refactor()) {
            rows.clear();
        }
    }

    private void forgetImplied() {
        if (anyImplied) {
            Arrays.fill(implied, false);
            anyImplied = false;
        }
    }

    /** Sums afresh, since taking a large term back out would leave its rounding behind. */
    private void addPinned(double[] c) {
        System.arraycopy(c, 0, linear, 0, n);
        for (int j = 0; j < n; j++) {
            if (!free[j] && x[j] != 0) {
                Vectors.addScaled(linear, x[j], gram.hessian[j]);
            }
        }
    }

    /** Moves towards the active set's minimiser until a variable or a row meets a limit. Returns that one, or −1. */
    private int advance() {
        for (int slot = 0; slot < factor.size(); slot++) {
            int j = factor.variable(slot);
            goal[slot] = -(linear[j] + slope[j]);
        }
        rows.solve(goal);
        int blocked = -1;
        double fraction = Double.POSITIVE_INFINITY;
        for (int slot = 0; slot < factor.size(); slot++) {
            int j = factor.variable(slot);
            double to = Double.isFinite(goal[slot]) ? goal[slot] : x[j];
            goal[slot] = to;
            if ((to < low[j] || to > high[j]) && !implied[j]) {
                double share = ((to < low[j] ? low[j] : high[j]) - x[j]) / (to - x[j]);
                if (share < fraction) {
                    fraction = share;
                    blocked = j;
                }
            }
        }
        rows.aimAt(goal);
        for (int k = n; k < implied.length; k++) {
            double share = implied[k] ? fraction : rows.room(k - n);
            if (share < fraction) {
                fraction = share;
                blocked = k;
            }
        }
        for (int slot = 0; slot < factor.size(); slot++) {
            int j = factor.variable(slot);
            moveTo(j, blocked < 0 || j == blocked ? goal[slot] : x[j] + fraction * (goal[slot] - x[j]));
        }
        return blocked;
    }

    private void moveTo(int j, double to) {
        x[j] = to < low[j] ? low[j] : to > high[j] ? high[j] : to;
    }

    /** Frees the variable or the row with the steepest way down that is more than rounding, and returns it, or −1. */
    private int release() {
        int best = -1;
        double steepest = 0;
        double bestSlope = 0;
        for (int j = 0; j < n; j++) {
            if (!free[j]) {
                double[] column = gram.hessian[j];
                double gradient = linear[j] + rows.force(j);
                for (int slot = 0; slot < factor.size(); slot++) {
                    gradient += column[factor.variable(slot)] * goal[slot];
                }
                double subgradient = regularizer.subgradient(j, x[j], gradient);
                double steepness =
                        (Math.abs(subgradient) - 4 * Vectors.EPSILON * Math.abs(linear[j])) * inverseScale[j];
                if (steepness > steepest) {
                    steepest = steepness;
                    bestSlope = subgradient;
                    best = j;
                }
            }
        }
        int row = rows.release(steepest);
        if (row < 0 && (best < 0 || !factor.append(best))) {
            return -1;
        }
        forgetImplied();
        if (row >= 0) {
            return n + row;
        }
        followFreeVariables();
        setFree(best, x[best] > 0 || (x[best] == 0 && bestSlope < 0));
        return best;
    }

    private void setFree(int j, boolean positive) {
        free[j] = true;
        low[j] = regularizer.pieceLower(j, positive);
        high[j] = regularizer.pieceUpper(j, positive);
        slope[j] = positive ? regularizer.l1(j) : -regularizer.l1(j);
    }
}
