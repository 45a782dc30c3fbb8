package dev.egaa.solver.evidence;

import dev.egaa.linalg.kernel.Vectors;
import dev.egaa.method.qp.Program;
import dev.egaa.method.qp.Residuals;
import java.util.function.IntToDoubleFunction;
import org.jspecify.annotations.Nullable;

/**
 * The evidence for a point of a problem with linear constraints, whichever method found it. The point passes if
 *
 * <ol>
 *   <li>no limit is violated;
 *   <li>each variable's slope in the Lagrangian is 0, or presses on a bound that the variable is at;
 *   <li>each row's dual is 0, or presses on a limit that the row is at; and
 *   <li>what the first three let through changes the objective by no more than the tolerance.
 * </ol>
 *
 * There are two allowances. A distance to a limit counts as 0 if the tolerance or the rounding of x explains it, and a slope
 * or a dual only if the rounding of the data does. So the point is an exact minimum of a problem that can hardly be told
 * from the user's, and no variable has anywhere left to go. All numbers are in the program's units.
 */
public final class KktConditions {
    /** The share of its floor that stands in for an objective or a slope near 0. */
    private static final double LEAST_SIZE = 1e-5;

    /** Likewise for a variable or a row. */
    private static final double LEAST_VALUE = 1e-7;

    private final Residuals point;
    private final Program program;
    private final double tolerance;
    private final double[] duals;
    private final double[] residual;
    private double gap;

    /** The part of the gap that comes from duals times the distances to their limits. */
    private double slackness;

    private boolean needsRounding;
    private boolean provisional;
    private @Nullable Flaw flaw;
    private int culprit = -1;

    /** The conditions, in the order in which a failure is reported. */
    public enum Flaw {
        FEASIBILITY,
        STATIONARITY,
        COMPLEMENTARITY,
        GAP
    }

    public KktConditions(Residuals point, double tolerance) {
        this.point = point;
        this.tolerance = tolerance;
        program = point.program();
        duals = new double[program.size()];
        residual = new double[program.variables()];
        for (int k = 0; k < duals.length; k++) {
            double violation = point.violation(k);
            if (violation != 0) {
                require(violation <= allowance(k), Flaw.FEASIBILITY, k);
                needsRounding |= violation > tolerated(k);
            }
            if (k < residual.length) {
                examineSlope(k);
            } else if (point.hasDual(k)) {
                require(press(k, point.duals()[k]), Flaw.COMPLEMENTARITY, k);
            }
        }
        require(slackness <= allowedSlackness(), Flaw.COMPLEMENTARITY, -1);
        provisional |= gap > toleratedGap();
        require(Double.isFinite(point.objective()) && gap <= allowedGap(), Flaw.GAP, -1);
    }

    private double allowance(int k) {
        return tolerated(k) + point.valueRounding(k);
    }

    /** A row with tiny terms is measured against those, so that a tiny limit is not simply ignored. */
    private double tolerated(int k) {
        return tolerance * Math.min(program.floor(k), point.valueTerms(k) + LEAST_VALUE * program.floor(k));
    }

    /** The violations that the tolerance allows the rows, in the user's units and weighted by y. */
    public double toleratedConflict(double[] y) {
        double sum = 0;
        for (int i = 0, k = residual.length; i < y.length; i++, k++) {
            sum += y[i] == 0 ? 0 : Math.abs(y[i]) * tolerated(k) * program.units()[k];
        }
        return sum;
    }

    /** Gives a limit its dual, and says whether the point is at that limit. */
    private boolean press(int k, double dual) {
        double distance = Math.abs(point.distance(k, dual));
        if (Double.isFinite(distance)) {
            duals[k] = dual;
            slackness += Math.abs(dual) * distance;
            gap += Math.abs(dual) * distance;
        }
        return distance <= allowance(k);
    }

    private void examineSlope(int j) {
        double slope = point.slope(j);
        double noise = point.slopeRounding(j);
        if (Math.abs(slope) > noise && point.distance(j, -slope) <= Math.max(program.floor(j), allowance(j))) {
            require(press(j, -slope), Flaw.COMPLEMENTARITY, j);
        } else {
            residual[j] = slope;
            gap += Math.abs(slope * point.x()[j]);
            provisional |=
                    Math.abs(slope) > tolerance * (Math.abs(point.gradient(j)) + LEAST_SIZE * program.slopeFloor(j));
            require(Math.abs(slope) <= noise, Flaw.STATIONARITY, j);
        }
    }

    /** What moving each variable by a few of its allowances could change. Duals that have run away exceed it. */
    private double allowedSlackness() {
        double sum = 0;
        for (int j = 0; j < residual.length; j++) {
            sum += Math.abs(point.gradient(j)) * (tolerance * program.floor(j) + point.valueRounding(j));
        }
        return 16 * sum + tolerance * leastObjective();
    }

    private double leastObjective() {
        return LEAST_SIZE * Math.min(1, 1 / program.objectiveUnit());
    }

    private double toleratedGap() {
        return tolerance * (Math.abs(point.objective()) + leastObjective());
    }

    /** The tolerance, and what rounding x can cost. A point that has run away cannot excuse itself by its size. */
    public double allowedGap() {
        return toleratedGap()
                + Residuals.ROUNDING * weighted(point::gradient)
                + Math.min(Residuals.ROUNDING * terms() + point.objectiveRounding(), tolerance);
    }

    private double terms() {
        return weighted(point::gradientTerms);
    }

    /** Σ |vⱼxⱼ|. */
    private double weighted(IntToDoubleFunction v) {
        double sum = 0;
        for (int j = 0; j < residual.length; j++) {
            sum += Math.abs(v.applyAsDouble(j) * point.x()[j]);
        }
        return sum;
    }

    /** Holds the answer that the user gets, which is this point rounded and moved into its bounds, to the same promises. */
    public void include(Residuals returned) {
        for (int k = 0; k < duals.length; k++) {
            double violation = returned.violation(k);
            require(violation == 0 || violation <= allowance(k) + returned.valueRounding(k), Flaw.FEASIBILITY, k);
        }
        gap += Math.abs(returned.objective() - point.objective());
        require(gap <= allowedGap(), Flaw.GAP, -1);
    }

    private void require(boolean condition, Flaw otherwise, int index) {
        if (!condition && (flaw == null || otherwise.compareTo(flaw) < 0)) {
            flaw = otherwise;
            culprit = index;
        }
    }

    /** The first condition that the point fails, or null if it passes. */
    public @Nullable Flaw flaw() {
        return flaw;
    }

    /** The variable or the row that has the flaw, or −1. */
    public int culprit() {
        return culprit;
    }

    /** Whether only rounding explains a violation. A point that has drifted far can hide a conflict in that way. */
    public boolean needsRounding() {
        return needsRounding;
    }

    /**
     * Whether a slope that is left is within the rounding of the data, but not within the tolerance. If the data are
     * exact, a better point may still be found.
     */
    public boolean isProvisional() {
        return provisional;
    }

    /** Those of the bounds and then of the rows. */
    public double[] duals() {
        return duals;
    }

    /** The slopes that no bound takes. */
    public double[] residual() {
        return residual;
    }

    /** How far the objective may be from the minimum, on either side, if the point passes. */
    public double gap() {
        return gap;
    }

    /** What the last digit of the data can change beyond that. */
    public double rounding() {
        // Duals that are not unique can be far larger than the rows' true influence.
        double rows = Math.min(Vectors.EPSILON * weighted(point::forces), tolerance * Math.abs(point.objective()));
        return point.objectiveRounding() + Math.max(Vectors.EPSILON * terms(), rows);
    }
}
