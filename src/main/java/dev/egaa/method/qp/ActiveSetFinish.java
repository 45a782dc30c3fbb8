package dev.egaa.method.qp;

import dev.egaa.linalg.kernel.ExtendedVector;
import dev.egaa.linalg.kernel.Vectors;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Takes a guess of which limits hold, and solves the equations that it leaves by iterative refinement in double-double
 * precision. A right guess gives the minimum, with variables exactly on their bounds and the duals of slack rows exactly
 * 0. The steps are proximal, so whatever the equations leave open stays as the iterate has it.
 */
public final class ActiveSetFinish {
    private static final double REGULARIZATION = 1e-10;
    private static final double STEP_ACCURACY = 1e-6;
    private static final int MOST_STEPS = 10;
    private static final int MOST_REVISIONS = 3;

    /** Refinement ends once the residuals are this share of what rounding explains, so that x is right to its last digit. */
    private static final double AIM = 1e-4;

    /** Far from the origin, it ends at that share of this share of their floors instead. */
    private static final double FINE = 1e-10;

    /** A barrier's stiffnesses are moved this many times closer to 0 or ∞. */
    private static final double SHARPER = 1e12;

    /** A factor that is already there serves only while each step divides the residuals by this. */
    private static final double QUICK_FALL = 20;

    private final KktSystem system;
    private final Program program;
    private final int n;
    private final ExtendedVector x;
    private final ExtendedVector duals;

    /** 1 or −1 where the upper or the lower limit is taken to hold, else 0. */
    private final byte[] sides;

    private final double[] stiffness;

    /** The most changes of a first revision. A barrier's guess that is far off is mended sooner by its next step. */
    private final int firstChanges;

    /**
     * Takes over the vectors.
     *
     * @param barrier the stiffnesses of an interior-point method, or null. They keep the steps from moving the values and
     *     the duals that are closest to their limits (Mehrotra and Ye, 1993)
     */
    public ActiveSetFinish(
            KktSystem system, ExtendedVector x, ExtendedVector duals, byte[] sides, double @Nullable [] barrier) {
        this.system = system;
        this.x = x;
        this.duals = duals;
        this.sides = sides;
        program = system.program();
        n = program.variables();
        stiffness = new double[sides.length];
        firstChanges = barrier == null ? sides.length : 10 + sides.length / 100;
        for (int k = 0; k < sides.length; k++) {
            hold(k, sides[k]);
            if (barrier != null) {
                stiffness[k] = sides[k] == 0 ? barrier[k] / SHARPER : barrier[k] * SHARPER;
            }
        }
    }

    /** With the limits that {@link #guess} finds. */
    public static ActiveSetFinish from(KktSystem system, Iterate iterate) {
        return new ActiveSetFinish(
                system,
                ExtendedVector.copyOf(iterate.x()),
                ExtendedVector.copyOf(iterate.duals()),
                guess(system.program(), iterate),
                null);
    }

    /** A limit is taken to hold if its dual is larger than the distance to it. */
    public static byte[] guess(Program program, Iterate iterate) {
        double[] w = program.values(iterate.x());
        byte[] sides = new byte[w.length];
        for (int k = 0; k < w.length; k++) {
            double dual = iterate.duals()[k];
            if (program.isFixed(k) || (dual > 0 && dual > program.upper()[k] - w[k])) {
                sides[k] = 1;
            } else if (dual < 0 && -dual > w[k] - program.lower()[k]) {
                sides[k] = -1;
            }
        }
        return sides;
    }

    private void hold(int k, int side) {
        sides[k] = (byte) side;
        stiffness[k] = side == 0 ? 0 : Double.POSITIVE_INFINITY;
        if (side == 0) {
            duals.set(k, 0);
        } else if (k < n) {
            x.set(k, program.limit(k, side));
        }
    }

    /**
     * Solves for the guess, and revises it a few times if the solution breaks a limit or a dual has the wrong sign. Returns
     * the last solution, which may be no minimum.
     *
     * @param factored whether to use the factor that the system holds, in which case nothing is revised
     */
    public Residuals solve(Squares squares, boolean factored) {
        Residuals point = new Residuals(program, squares, x, duals);
        long mostChanges = firstChanges;
        for (int revision = 0; factored || !Double.isNaN(system.factor(stiffness, REGULARIZATION, point)); revision++) {
            point = refine(point, squares, factored);
            int changes = factored || revision == MOST_REVISIONS ? 0 : revise(point);
            if (changes == 0 || changes > mostChanges) {
                break;
            }
            mostChanges = 2L * changes;
            point = new Residuals(program, squares, x, duals);
        }
        return point;
    }

    private Residuals refine(Residuals start, Squares squares, boolean factored) {
        Residuals point = start;
        double fall = factored ? QUICK_FALL : 2;
        int idle = 0;
        Equations slopes = new Equations(0, n);
        Equations rows = new Equations(n, sides.length);
        for (int round = 0; round < MOST_STEPS; round++) {
            double[] step = new double[sides.length];
            boolean slopesFall = slopes.read(point, fall, step);
            boolean rowsFall = rows.read(point, fall, step);
            idle = slopesFall || rowsFall ? 0 : idle + 1;
            if (idle > (factored || (slopes.isSolved() && rows.isSolved()) ? 0 : 1)) {
                break;
            }
            if (factored) {
                step = system.solveRoughly(step);
            } else {
                system.solve(step, STEP_ACCURACY);
            }
            if (!Vectors.isFinite(step)) {
                break;
            }
            for (int k = 0; k < sides.length; k++) {
                if (isUnknown(k)) {
                    (k < n ? x : duals).add(k, step[k]);
                }
            }
            point = new Residuals(program, squares, x, duals);
        }
        return point;
    }

    /** The equations of the free variables' slopes, or those of the rows that hold. */
    private final class Equations {
        private final int from;
        private final int to;
        private double last = Double.POSITIVE_INFINITY;
        private int idle;

        Equations(int from, int to) {
            this.from = from;
            this.to = to;
        }

        boolean isSolved() {
            return last == Double.POSITIVE_INFINITY;
        }

        /**
         * Writes the residuals, and says whether they have fallen by a factor. Rounded data can make redundant equations
         * disagree, and steps against that would only drift. So residuals that stay within rounding are left out.
         */
        boolean read(Residuals point, double fall, double[] right) {
            double size = 0;
            boolean explained = true;
            for (int k = from; k < to; k++) {
                if (isUnknown(k)) {
                    right[k] = k < n ? -point.slope(k) : sides[k] * point.distance(k, sides[k]);
                    double rounding = k < n ? point.slopeRounding(k) : point.valueRounding(k);
                    double floor = k < n ? program.slopeFloor(k) : program.floor(k);
                    size = Math.max(size, Math.abs(right[k]) - AIM * Math.min(rounding, FINE * floor));
                    explained &= Math.abs(right[k]) <= rounding;
                }
            }
            boolean falls = size > 0 && size < last / fall;
            last = size > 0 ? size : Double.POSITIVE_INFINITY;
            idle = falls ? 0 : idle + 1;
            if (explained && size > 0 && idle > 1) {
                Arrays.fill(right, from, to, 0);
            }
            return falls;
        }
    }

    /** Whether this is a free variable, or a row that holds and so has a dual. */
    private boolean isUnknown(int k) {
        return k < n ? sides[k] == 0 : sides[k] != 0;
    }

    /** Adds the limits that a solution breaks, drops those whose duals have the wrong sign, and counts both. */
    private int revise(Residuals point) {
        int changes = 0;
        for (int k = 0; k < sides.length; k++) {
            if (sides[k] == 0 && point.violation(k) > point.valueRounding(k)) {
                hold(k, point.distance(k, 1) < 0 ? 1 : -1);
                changes++;
            } else if (sides[k] != 0 && !program.isFixed(k) && pulls(point, k)) {
                hold(k, 0);
                changes++;
            }
        }
        return changes;
    }

    private boolean pulls(Residuals point, int k) {
        return k < n
                ? sides[k] * point.slope(k) > point.slopeRounding(k)
                : sides[k] * point.duals()[k] < 0 && point.hasDual(k);
    }
}
