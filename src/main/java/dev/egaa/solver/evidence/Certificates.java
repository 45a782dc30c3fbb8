package dev.egaa.solver.evidence;

import dev.egaa.linalg.kernel.ExactSums;
import dev.egaa.linalg.kernel.RowCursor;
import dev.egaa.linalg.kernel.Vectors;
import dev.egaa.method.qp.Residuals;
import dev.egaa.problem.LinearConstraints;
import dev.egaa.problem.Problem;
import dev.egaa.problem.Quadratic;
import dev.egaa.problem.Regularizer;

/** Checks on the user's own data, with exact sums, the proofs that a problem with linear constraints has no minimum. */
public final class Certificates {
    /** A sum counts as 0 if it is within this share of its terms, and as negative only if it is beyond that. */
    private static final double ROUNDING = Residuals.ROUNDING;

    /** A fall counts as endless if it goes this many times deeper than its terms suggest. */
    private static final double LEAST_FALL = 1e8;

    private Certificates() {}

    /**
     * Farkas's test: whether yᵀCx, which the rows keep at or below some value, exceeds it for every x within the bounds.
     */
    public static boolean provesInfeasible(Problem problem, LinearConstraints constraints, double[] y) {
        return conflictDepth(problem, constraints, y) > 0;
    }

    /** By how much it does, or 0 if rounding could explain that. */
    public static double conflictDepth(Problem problem, LinearConstraints constraints, double[] y) {
        int n = problem.dimension();
        ExactSums weights = new ExactSums(n);
        double[] weightTerms = new double[n];
        ExactSums room = new ExactSums(1);
        double terms = 0;
        RowCursor row = new RowCursor(constraints.matrix());
        for (int i = 0; i < y.length; i++) {
            if (y[i] != 0) {
                double limit = y[i] > 0 ? constraints.upper(i) : constraints.lower(i);
                room.addProduct(0, y[i], limit);
                terms += Math.abs(y[i] * limit);
                row.moveTo(i);
                weights.addRow(row, y[i], 0);
                row.addAbsolute(Math.abs(y[i]), weightTerms);
            }
        }
        Regularizer bounds = problem.regularizer();
        for (int j = 0; j < n; j++) {
            double weight = weights.get(j);
            double bound = weight > 0 ? bounds.lower(j) : bounds.upper(j);
            // A weight that is only rounding counts as 0, and x then as close to 0 as its bounds allow.
            double worst = Math.abs(weight) > ROUNDING * weightTerms[j] ? bound : bounds.prox(j, 0, 0);
            room.addProduct(0, -weight, worst);
            terms += weightTerms[j] * Math.abs(worst);
        }
        return room.get(0) < -ROUNDING * terms ? -room.get(0) : 0;
    }

    /**
     * Whether the curvature that Q has along a ray, as it was given, is too little to matter. Even curvature of the size of
     * Q's rounding makes a minimum. If the slope is slight too, that minimum is no deeper than the data suggest, as with the
     * normal equations of a fit that is ill-conditioned.
     */
    public static boolean outrunsCurvature(Quadratic quadratic, double[] ray) {
        ExactSums sums = new ExactSums(2);
        RowCursor row = new RowCursor(quadratic.matrix());
        double curvatureTerms = 0;
        double slopeTerms = 0;
        for (int j = 0; j < ray.length; j++) {
            row.moveTo(j);
            sums.clear(0);
            sums.addDot(0, row, ray);
            sums.addProduct(1, ray[j], sums.get(0));
            curvatureTerms += Math.abs(ray[j]) * row.absoluteDot(ray);
            slopeTerms += Math.abs(ray[j] * quadratic.linear()[j]);
        }
        double slope = Vectors.dot(ray, quadratic.linear()) / slopeTerms;
        return slope * slope * curvatureTerms >= LEAST_FALL * Math.abs(sums.get(1));
    }

    /** Whether, to the rounding of the data, no limit stops a ray, and the objective falls along it without curving. */
    public static boolean fallsForEver(Problem problem, LinearConstraints constraints, double[] ray) {
        if (!(problem.function() instanceof Quadratic quadratic)) {
            return false;
        }
        Regularizer regularizer = problem.regularizer();
        ExactSums sum = new ExactSums(1);
        RowCursor row = new RowCursor(quadratic.matrix());
        double slope = 0;
        double terms = 0;
        for (int j = 0; j < ray.length; j++) {
            boolean stopped = Double.isFinite(ray[j] > 0 ? regularizer.upper(j) : regularizer.lower(j));
            row.moveTo(j);
            sum.clear(0);
            sum.addDot(0, row, ray);
            if ((ray[j] != 0 && (stopped || regularizer.l2(j) > 0))
                    || !(Math.abs(sum.get(0)) <= ROUNDING * row.absoluteDot(ray))) {
                return false;
            }
            slope += quadratic.linear()[j] * ray[j] + regularizer.l1(j) * Math.abs(ray[j]);
            terms += (Math.abs(quadratic.linear()[j]) + regularizer.l1(j)) * Math.abs(ray[j]);
        }
        row = new RowCursor(constraints.matrix());
        for (int i = 0; i < constraints.rows(); i++) {
            row.moveTo(i);
            sum.clear(0);
            sum.addDot(0, row, ray);
            boolean stopped = Double.isFinite(sum.get(0) > 0 ? constraints.upper(i) : constraints.lower(i));
            if (stopped && !(Math.abs(sum.get(0)) <= ROUNDING * row.absoluteDot(ray))) {
                return false;
            }
        }
        return slope < -ROUNDING * terms;
    }
}
