package dev.egaa.solver.targets;

import dev.egaa.linalg.kernel.Vectors;
import dev.egaa.problem.Regularizer;
import dev.egaa.solver.ConstraintReport;
import dev.egaa.solver.EvidenceKind;
import dev.egaa.solver.evidence.Accuracy;
import dev.egaa.solver.evidence.Bound;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Bounds the Newton decrement of one target's answer, from a gradient that was computed from the data.
 *
 * <p>For any subgradient v, the decrement ‖v‖ in the inverse Hessian's metric is at most δ = Σ ρⱼ|vⱼ|, where ρⱼ² is the
 * inverse's diagonal. The gap is then at most δ²/2, and variable j is within ρⱼδ of its best value. The ρ of the whole
 * Hessian serve every target. Where they are too large or unresolved, those of the target's own free variables are
 * used, provided that every other variable would still press against its bound after a step of length δ.
 *
 * <p>With linear constraints that pass {@link RowConditions}, the same is done for the Lagrangian at the answer's duals.
 * Its minimum is a lower bound, and the distance from the true minimiser is still at most δ. The duals may differ there,
 * so a pinned variable is only known to move the scores by less than δ. For one thread.
 */
final class GramDecrement {
    private static final int MOST_FREE_SETS = 4;
    /** Covers an inverse that is right to a percent. */
    private static final double MARGIN = 1.1;

    /** With rows, what the pinned variables may move is bounded only if they press twice as hard. */
    private static final double MARGIN_WITH_ROWS = 2 * MARGIN;

    private final SharedGram gram;
    private final RowConditions conditions;
    private final boolean constrained;
    private final Regularizer regularizer;
    private final Accuracy accuracy;
    private final int n;
    private final double summing;
    private final SmallCholesky factor;
    private final double[] ownRoots;
    private final double[] scale;
    /** The same without the rows' part. */
    private final double[] ownScale;

    /** The answer in the user's variables, which the caller writes. */
    final double[] x;
    /** The smooth part's gradient there, from the caller, and then centred. */
    final double[] gradient;
    /** The gradient at the origin, from the caller, and then centred. */
    final double[] origin;

    private final double[] error;
    private double penalty;
    private double objective;
    private double gradientNorm;

    private double scoreError;
    private double valueError;
    private boolean exactFit;
    /** What rounding x costs where rows keep the gradient from 0. */
    private double pointRounding;

    private @Nullable ConstraintReport report;

    GramDecrement(SharedGram gram, Accuracy accuracy) {
        this.gram = gram;
        this.conditions = new RowConditions(gram.rows, gram.dimension);
        this.constrained = gram.rows.count > 0;
        this.regularizer = gram.regularizer;
        this.accuracy = accuracy;
        this.n = gram.dimension;
        this.summing = Vectors.EPSILON * (4 + Math.sqrt(gram.shares.length) / 4);
        this.factor = new SmallCholesky(gram.hessian);
        this.ownRoots = new double[n];
        this.x = new double[n];
        this.gradient = new double[n];
        this.origin = new double[n];
        this.error = new double[n];
        this.scale = new double[n];
        Arrays.setAll(scale, j -> Math.sqrt(gram.hessian[j][j]));
        this.ownScale = Vectors.of(n, j -> Math.sqrt(gram.square[j * n + j]));
    }

    /**
     * Takes in the three vectors, and bounds the rounding in them.
     *
     * @param squares the mean squared residual at x
     * @param targetSquares the same at the origin
     * @param duals one for each row
     * @return false if the rows rule the answer out
     */
    boolean measure(double squares, double targetSquares, double[] duals) {
        penalty = regularizer.addL2(x, gradient) + regularizer.value(x);
        objective = squares / 2 + penalty;
        double residual = Math.sqrt(squares);
        double magnitude = Math.sqrt(targetSquares);
        double spread = 0;
        for (int j = 0; j < n; j++) {
            magnitude += Math.abs(x[j]) * gram.length[j];
            spread += isIntercept(j) ? 0 : Math.abs(x[j] - regularizer.anchor(j, x[j])) * ownScale[j];
        }
        // An error in the scores is like one in the data, and no ill-conditioning magnifies it.
        scoreError = Vectors.EPSILON * (1 + Math.sqrt(n) / 4) * magnitude;
        if (constrained && !addRows(duals)) {
            return false;
        }
        report = gram.hasDuals ? report(duals) : null;
        gradientNorm = regularizer.subgradientNorm(x, gradient, error);
        gram.centre(gradient);
        gram.centre(origin);
        for (int j = 0; j < n; j++) {
            // Centring a gradient adds as much error again.
            error[j] = (gram.intercept ? 2 : 1) * summing * gram.length[j] * residual
                    + Vectors.EPSILON
                            * (regularizer.l1(j) + regularizer.l2(j) * Math.abs(x[j]) + conditions.forceTerms[j]);
        }
        // The rows' errors are independent, so they largely cancel in the objective.
        double cancelled = Math.min(1, 8 / Math.sqrt(gram.shares.length));
        valueError = scoreError * (residual * cancelled + scoreError / 2) + summing * objective;
        exactFit =
                penalty == 0 && residual <= accuracy.exactFit() * gram.evenness * spread + Vectors.EPSILON * magnitude;
        return true;
    }

    /** Turns both gradients into the Lagrangian's. So a target far outside the rows makes no variable look large. */
    private boolean addRows(double[] duals) {
        if (!conditions.check(x, duals, scoreError)) {
            return false;
        }
        pointRounding = 2 * gram.rows.rounding * (SharedRows.terms(gradient, x) + regularizer.value(x));
        Vectors.addScaled(gradient, 1, conditions.force);
        Vectors.addScaled(origin, 1, conditions.force);
        return true;
    }

    private ConstraintReport report(double[] duals) {
        double[] boundDuals = new double[n];
        for (int j = 0; j < n; j++) {
            boundDuals[j] = regularizer.dual(j, x[j], gradient[j]);
        }
        return new ConstraintReport(
                constrained ? duals.clone() : duals, boundDuals, conditions.violation(), null, null);
    }

    /** Null without constraints and bounds. */
    @Nullable
    ConstraintReport report() {
        return report;
    }

    /** Whether rounding in the objective takes up much of the tolerance, as it does for a nearly exact fit. */
    boolean needsExactObjective() {
        return !exactFit && valueError > accuracy.tolerance() * objective / 4;
    }

    /** Takes a mean squared residual whose residuals were computed in twice the working precision. */
    void setExactSquares(double squares) {
        objective = squares / 2 + penalty;
        valueError = summing * objective;
    }

    double objective() {
        return objective;
    }

    double gradientNorm() {
        return gradientNorm;
    }

    /** The bound from the whole Hessian, which takes one pass over the variables; null if that is not resolved. */
    @Nullable
    Bound shared() {
        double[] roots = gram.inverseRoots;
        return roots == null ? null : bound(roots, decrement(roots));
    }

    /** The bound from a factor of this answer's free variables; null if they are not resolved either. */
    @Nullable
    Bound own() {
        factor.clear();
        Arrays.fill(ownRoots, 0);
        double decrement = 0;
        for (int round = 0; round < MOST_FREE_SETS; round++) {
            int before = factor.size();
            for (int j = 0; j < n; j++) {
                if (ownRoots[j] == 0 && mayMove(j, decrement) && !factor.append(j)) {
                    return null;
                }
            }
            if (round > 0 && factor.size() == before) {
                return bound(ownRoots, decrement);
            }
            if (!gram.resolves(factor, ownRoots)) {
                return null;
            }
            decrement = decrement(ownRoots);
        }
        return null;
    }

    private double decrement(double[] roots) {
        double sum = 0;
        for (int j = 0; j < n; j++) {
            sum += roots[j] * steepest(j, error[j]);
        }
        return (constrained ? MARGIN_WITH_ROWS : MARGIN) * sum + scoreError;
    }

    /** The smallest subgradient's largest size, for a gradient that is off by {@code slack}. */
    private double steepest(int j, double slack) {
        double up = regularizer.slopeUp(j, x[j], gradient[j] - slack);
        double down = regularizer.slopeDown(j, x[j], gradient[j] + slack);
        return Math.max(0, -Math.min(up, down));
    }

    /** Whether a variable is free, or may want to leave its kink after a step of the given length. */
    private boolean mayMove(int j, double decrement) {
        return !regularizer.isPinned(j, x[j]) || steepest(j, error[j] + decrement * scale[j]) > 0;
    }

    private Bound bound(double[] roots, double decrement) {
        int unsettled = -1;
        double carried = 0;
        for (int j = 0; j < n && unsettled < 0; j++) {
            double distance = mayMove(j, decrement) ? roots[j] * decrement : pinnedDistance(j, decrement);
            // The intercept takes up each other variable's error at that column's mean.
            carried += isIntercept(j) ? 0 : distance * Math.abs(gram.mean[j]);
            unsettled = isSettled(j, isIntercept(j) ? distance + carried : distance) ? -1 : j;
        }
        double gap = decrement * decrement / 2 + valueError + conditions.slackness();
        double excused = Math.min(conditions.slackness(), pointRounding);
        // No loss is below 0, so the objective of an exact fit is itself a duality gap, and all of it is rounding.
        return exactFit
                ? new Bound(
                        EvidenceKind.DUALITY_GAP,
                        objective + valueError,
                        objective + valueError,
                        unsettled,
                        true,
                        Double.NaN,
                        List.of())
                : new Bound(EvidenceKind.NEWTON_STEP, gap, excused, unsettled, true, Double.NaN, List.of());
    }

    private double pinnedDistance(int j, double decrement) {
        return constrained && regularizer.lower(j) < regularizer.upper(j) ? decrement / scale[j] : 0;
    }

    private boolean isIntercept(int j) {
        return gram.intercept && j == n - 1;
    }

    /**
     * Measures a variable against the terms of its own slope, as a single solve does, by lower bounds on their sum. They
     * are centred, so that the target's level counts for the intercept alone.
     */
    private boolean isSettled(int j, double distance) {
        double needed = distance / accuracy.perVariable();
        if (needed <= Math.abs(x[j])) {
            return true;
        }
        double[] row = isIntercept(j) ? gram.mean : gram.hessian[j];
        double terms = Math.abs(origin[j]) + regularizer.l1(j);
        for (int k = 0; k < gram.matrix.columns() && terms < needed * gram.hessian[j][j]; k++) {
            terms += Math.abs(row[k] * x[k]);
        }
        return terms >= needed * gram.hessian[j][j];
    }
}
