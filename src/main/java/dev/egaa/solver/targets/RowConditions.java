package dev.egaa.solver.targets;

import dev.egaa.linalg.kernel.Vectors;
import java.util.Arrays;

/**
 * Checks the rows at one target's answer: none is violated, and each dual presses on a limit that its row is at, both to
 * rounding. The answer is then feasible and complementary for limits that differ from the user's in their last digits,
 * and {@link GramDecrement} can judge the Lagrangian in place of the objective. For one thread.
 */
final class RowConditions {
    /** The share of the scores' rounding that a row may miss by when all its terms should be 0. */
    private static final double LEAST_VALUE = 1e-7;

    private final SharedRows rows;
    /** Cᵀy, in the user's variables. */
    final double[] force;
    /** |C|ᵀ|y|, in the user's variables and in the centred ones together. */
    final double[] forceTerms;

    private double violation;
    private double slackness;

    RowConditions(SharedRows rows, int dimension) {
        this.rows = rows;
        this.force = new double[dimension];
        this.forceTerms = new double[dimension];
    }

    /** Says whether the conditions hold. */
    boolean check(double[] x, double[] duals, double scoreError) {
        Arrays.fill(force, 0);
        Arrays.fill(forceTerms, 0);
        violation = 0;
        slackness = 0;
        for (int i = 0; i < rows.count; i++) {
            double[] row = rows.given[i];
            double value = Vectors.dot(row, x);
            double rounding = rows.rounding * SharedRows.terms(row, x);
            double beyond = Math.max(rows.lower[i] - value, value - rows.upper[i]);
            double dual = duals[i];
            double miss = dual == 0 ? beyond : Math.abs(value - (dual > 0 ? rows.upper[i] : rows.lower[i]));
            if (!(miss <= rounding + LEAST_VALUE * scoreError * rows.reach[i])) {
                return false;
            }
            violation = Math.max(violation, beyond);
            if (dual != 0) {
                slackness += Math.abs(dual) * (miss + rounding / 2);
                for (int j = 0; j < x.length; j++) {
                    force[j] += dual * row[j];
                    forceTerms[j] += Math.abs(dual) * (Math.abs(row[j]) + Math.abs(rows.centred[i][j]));
                }
            }
        }
        return Double.isFinite(slackness);
    }

    /** The largest of any row, in that row's units. */
    double violation() {
        return violation;
    }

    /** How far the Lagrangian may be from the objective, on either side. */
    double slackness() {
        return slackness;
    }
}
