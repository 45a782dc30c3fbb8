package dev.egaa.solver.targets;

import dev.egaa.linalg.kernel.Vectors;
import java.util.Arrays;

/**
 * The rows that {@link LawsonHanson} holds at a limit, by the range-space method. With LLᵀ the Hessian of the free
 * variables and C the held rows on those, it keeps L⁻¹Cᵀ = QR. The held rows are independent. An equality is held from
 * the first step that would break it, and is never let go. It allocates nothing after it is made. For one thread.
 */
final class WorkingRows {
    /** A row that keeps less than this share of its squared length beside the held ones depends on them. */
    private static final double LEAST_PART = 1e-16;

    private final SharedRows rows;
    private final SmallCholesky factor;
    private final double[] x;
    private final boolean[] free;
    private final boolean[] held;
    /** The limit that each row is held at, or last met. */
    private final double[] limit;

    /** The held rows, and in the same order their duals, Q's columns and R's columns. */
    private final int[] members;

    private final double[] duals;
    private final double[][] q;
    private final double[][] r;
    private final double[] work;
    private final double[] trial;
    private int size;
    private double rounding;

    /** Borrows the method's live factor, its point, and which variables are free. */
    WorkingRows(SharedRows rows, SmallCholesky factor, double[] x, boolean[] free) {
        this.rows = rows;
        this.factor = factor;
        this.x = x;
        this.free = free;
        int most = Math.min(rows.count, x.length + 1);
        this.held = new boolean[rows.count];
        this.limit = new double[rows.count];
        this.members = new int[most];
        this.duals = new double[most];
        this.q = new double[most][x.length];
        this.r = new double[most][most];
        this.work = new double[most];
        this.trial = new double[x.length];
    }

    void clear() {
        size = 0;
        Arrays.fill(held, false);
    }

    /** Holds a row at the limit that it has met, unless it depends on those that are held. */
    boolean hold(int row) {
        members[size] = row;
        held[row] = orthogonalise(size);
        duals[size] = 0;
        size += held[row] ? 1 : 0;
        return held[row];
    }

    /** Follows a change of the free variables, and says whether the held rows are still independent. */
    boolean refactor() {
        return refactorFrom(0);
    }

    private boolean refactorFrom(int first) {
        for (int s = first; s < size; s++) {
            if (!orthogonalise(s)) {
                return false;
            }
        }
        return true;
    }

    /** Modified Gram–Schmidt, and once more where it cancels. */
    private boolean orthogonalise(int s) {
        int k = factor.size();
        double[] row = rows.centred[members[s]];
        double[] column = q[s];
        for (int slot = 0; slot < k; slot++) {
            column[slot] = row[factor.variable(slot)];
        }
        factor.forward(column);
        double whole = SmallCholesky.dot(column, column, 0, k);
        double left = whole;
        Arrays.fill(r[s], 0, s, 0);
        for (int pass = 0; s > 0 && pass < (left < 1e-4 * whole ? 2 : 1); pass++) {
            for (int t = 0; t < s; t++) {
                double along = SmallCholesky.dot(q[t], column, 0, k);
                r[s][t] += along;
                subtract(column, along, t);
            }
            left = SmallCholesky.dot(column, column, 0, k);
        }
        r[s][s] = Math.sqrt(left);
        double inverse = 1 / r[s][s];
        for (int slot = 0; slot < k; slot++) {
            column[slot] *= inverse;
        }
        return s < k && left > LEAST_PART * whole;
    }

    private void subtract(double[] v, double multiple, int s) {
        double[] column = q[s];
        for (int slot = factor.size() - 1; slot >= 0; slot--) {
            v[slot] -= multiple * column[slot];
        }
    }

    /** Turns minus the linear term, by slot, into the minimiser over the free variables that keeps the held rows. */
    void solve(double[] goal) {
        factor.forward(goal);
        if (size > 0) {
            rounding = 4 * Vectors.EPSILON * Math.sqrt(SmallCholesky.dot(goal, goal, 0, factor.size()));
            for (int s = 0; s < size; s++) {
                work[s] = leftToFree(members[s]);
                duals[s] = 0;
            }
            project(goal);
        }
        factor.backward(goal);
    }

    /** What the pinned variables leave of a row's limit. */
    private double leftToFree(int i) {
        double[] row = rows.centred[i];
        double left = limit[i];
        for (int j = 0; j < x.length; j++) {
            if (x[j] != 0 && !free[j]) {
                left -= row[j] * x[j];
            }
        }
        return left;
    }

    /** Moves u = Lᵀx to the nearest point at which the held rows have the values in {@code work}, and adds to the duals. */
    private void project(double[] u) {
        for (int s = 0; s < size; s++) {
            work[s] = (work[s] - SmallCholesky.dot(r[s], work, 0, s)) / r[s][s];
        }
        for (int s = 0; s < size; s++) {
            work[s] = SmallCholesky.dot(q[s], u, 0, factor.size()) - work[s];
            subtract(u, work[s], s);
        }
        for (int s = size - 1; s >= 0; s--) {
            double dual = work[s] / r[s][s];
            duals[s] += dual;
            for (int t = 0; t < s; t++) {
                work[t] -= dual * r[s][t];
            }
        }
    }

    /** Writes the change, by slot, that takes x back to the held limits. False if it misses them only by rounding. */
    boolean correct(double[] change) {
        boolean needed = false;
        for (int s = 0; s < size; s++) {
            double[] row = rows.centred[members[s]];
            work[s] = leftToFree(members[s]);
            double terms = 0;
            for (int slot = 0; slot < factor.size(); slot++) {
                double term = row[factor.variable(slot)] * x[factor.variable(slot)];
                work[s] -= term;
                terms += Math.abs(term);
            }
            needed |= Math.abs(work[s]) > Vectors.EPSILON * terms;
        }
        if (needed) {
            Arrays.fill(change, 0);
            project(change);
            factor.backward(change);
        }
        return needed;
    }

    /** Takes the goal, by slot, that {@link #room} measures the way to. */
    void aimAt(double[] goal) {
        if (size < rows.count) {
            Vectors.copy(x, trial);
            for (int slot = 0; slot < factor.size(); slot++) {
                trial[factor.variable(slot)] = goal[slot];
            }
        }
    }

    /** The share of the way to the goal at which a row meets a limit; infinite if it is held or meets none. */
    double room(int i) {
        if (held[i]) {
            return Double.POSITIVE_INFINITY;
        }
        double[] row = rows.centred[i];
        double to = Vectors.dot(row, trial);
        double met = to < rows.lower[i] ? rows.lower[i] : to > rows.upper[i] ? rows.upper[i] : to;
        if (met == to || !(Math.abs(to - met) > Vectors.EPSILON * SharedRows.terms(row, trial))) {
            return Double.POSITIVE_INFINITY;
        }
        limit[i] = met;
        double from = Vectors.dot(row, x);
        return (met > from) == (to > met) ? (met - from) / (to - from) : 0;
    }

    double limit(int row) {
        return limit[row];
    }

    /** What the held rows add to a variable's slope. */
    double force(int j) {
        double sum = 0;
        for (int s = 0; s < size; s++) {
            sum += duals[s] * rows.centred[members[s]][j];
        }
        return sum;
    }

    /** Lets go of the row with the steepest way down from its limit, if that is steeper than given. Returns it, or −1. */
    int release(double steepest) {
        int best = -1;
        for (int s = 0; s < size; s++) {
            double steepness = pulls(s) ? Math.abs(duals[s]) * rows.reach[members[s]] - rounding : 0;
            if (steepness > steepest) {
                steepest = steepness;
                best = s;
            }
        }
        if (best < 0) {
            return -1;
        }
        int row = members[best];
        held[row] = false;
        size--;
        System.arraycopy(members, best + 1, members, best, size - best);
        if (!refactorFrom(best)) {
            clear();
        }
        return row;
    }

    /** Whether a held row's dual has the wrong sign for its limit. */
    private boolean pulls(int s) {
        int i = members[s];
        return limit[i] != (duals[s] > 0 ? rows.upper[i] : rows.lower[i]);
    }

    /** Writes each row's dual, which is 0 unless it presses on a limit. */
    void duals(double[] out) {
        Arrays.fill(out, 0);
        for (int s = 0; s < size; s++) {
            out[members[s]] = pulls(s) ? 0 : duals[s] + 0.0;
        }
    }
}
