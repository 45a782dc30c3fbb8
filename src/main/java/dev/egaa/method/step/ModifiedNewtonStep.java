package dev.egaa.method.step;

import dev.egaa.linalg.SparseMatrix;
import dev.egaa.linalg.curvature.MatrixCurvature;
import dev.egaa.linalg.factor.BlockFactorization;
import dev.egaa.linalg.factor.Factorization;
import dev.egaa.linalg.factor.Factorizer;
import dev.egaa.linalg.kernel.Vectors;
import dev.egaa.method.iteration.Evaluator;
import dev.egaa.problem.Formula;
import dev.egaa.problem.Regularizer;
import dev.egaa.problem.function.Point;
import dev.egaa.problem.function.StartUnits;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * A Newton step for a Hessian that need not be definite. It takes H + μD, with about the least μ ≥ 0 that can be factored.
 * D holds Gershgorin's row sums and the slopes, in each variable's own range, so the step does not depend on units and
 * μ = 1 always serves.
 */
public final class ModifiedNewtonStep implements HessianStep {
    private static final double LEAST_SHIFT = 1e-12;
    private static final double GROWTH = 4;

    /** Mixing steps with an old Hessian pays only if a new one costs more than so many of them. */
    private static final double CHEAP_STEPS = 2;

    /** A shifted Hessian says nothing of a step's length, so it moves a variable by at most so many ranges. */
    private static final double MOST_RANGES = 4;

    /** Keeps rounding errors from moving x far along a null space. */
    private static final double RIDGE = 1e-13;

    /** This multiple of D cuts a variable that presses on its bound off from the others, whatever its curvature. */
    private static final double HELD = 1e12;

    /** A step that gains less than this share of the objective's unit only follows a plateau towards underflow. */
    private static final double FUTILE = 1e-100;

    private final Evaluator evaluator;
    private final Formula formula;
    private final Regularizer regularizer;
    private final Factorizer factorizer;
    private final StartUnits units;
    private final HessianStep solver;
    private final boolean[] held;
    private final double cost;
    private final boolean cheap;
    private double shift;
    private double lastShift = 1e-3;

    /** The factorizer is for all the variables. */
    public ModifiedNewtonStep(Evaluator evaluator, Formula formula, Factorizer factorizer, StartUnits units) {
        this.evaluator = evaluator;
        this.formula = formula;
        this.regularizer = evaluator.problem().regularizer();
        this.factorizer = factorizer;
        this.units = units;
        this.cost = formula.hessianCost() + factorizer.cost();
        this.cheap = cost <= CHEAP_STEPS * (evaluator.stepCost() + formula.gradientCost());
        this.held = new boolean[formula.dimension()];
        this.solver = regularizer.isSmooth()
                ? new NewtonStep(this::definite, factorizer, 0)
                : new ProximalNewtonStep(evaluator.problem(), this::definite, factorizer, null);
    }

    private boolean presses(Point at, int j) {
        return regularizer.presses(j, at.x()[j], at.gradient()[j]);
    }

    /** A cheap or a shifted Hessian serves only once, and any other until a variable that it holds wants to move. */
    @Override
    public boolean covers(Point at) {

        for (int j = 0; !regularizer.isSmooth() && j < held.length; j++) {
            if (held[j] && !presses(at, j)) {
                return false;
            }
        }
        return !cheap && shift <= LEAST_SHIFT && solver.covers(at);
    }

    private @Nullable BlockFactorization definite(Point at) {
        evaluator.count(0, 1);
        SparseMatrix hessian = formula.hessian(at.x());
        double[] weights = weights(hessian, at);
        for (int j = 0; !regularizer.isSmooth() && j < held.length; j++) {
            held[j] = presses(at, j);
        }
        for (shift = 0; shift < GROWTH * GROWTH; shift = shift == 0 ? lastShift : GROWTH * shift) {
            double[] diagonal = new double[held.length];
            for (int j = 0; j < diagonal.length; j++) {
                diagonal[j] = regularizer.l2(j) + (held[j] ? HELD : shift) * weights[j];
            }
            BlockFactorization block = factorizer.block(new MatrixCurvature(hessian, diagonal, weights));
            boolean definite = false;
            try {
                definite = block.factorWithRidge(RIDGE);
                if (definite) {
                    lastShift = shift == 0 ? lastShift : Math.max(LEAST_SHIFT, shift / GROWTH);
                    return block;
                }
            } finally {
                if (!definite) {
                    block.close();
                }
            }
        }
        return null;
    }

    private double[] weights(SparseMatrix hessian, Point at) {
        double[] x = at.x();
        double[] weights = new double[x.length];
        double[] ranges = new double[x.length];
        for (int j = 0; j < x.length; j++) {
            ranges[j] = units.range(j, x[j]);
        }
        int[] starts = hessian.rowStart();
        int[] columns = hessian.columnIndex();
        double[] values = hessian.values();
        for (int j = 0; j < x.length; j++) {
            double sum = Math.abs(at.gradient()[j]) + regularizer.l1(j);
            for (int p = starts[j]; p < starts[j + 1]; p++) {
                sum += Math.abs(values[p]) * ranges[columns[p]];
            }
            weights[j] = sum > 0 ? Math.max(1e-280, Math.min(1e280, sum / ranges[j])) : 1;
        }
        return weights;
    }

    @Override
    public boolean refresh(Point at) {
        return solver.refresh(at);
    }

    @Override
    public double solve(Point at, double[] y, double[] residual) {
        double decrease = solver.solve(at, y, residual);
        if (shift > 0 && regularizer.isSmooth()) {
            limit(at.x(), y, residual);
        }
        return decrease > 0 && decrease < FUTILE * units.ofObjective(at.value()) ? Double.NaN : decrease;
    }

    private void limit(double[] x, double[] y, double[] residual) {
        double longest = MOST_RANGES;
        for (int j = 0; j < x.length; j++) {
            longest = Math.max(longest, Math.abs(y[j] - x[j]) / units.range(j, x[j]));
        }
        double share = MOST_RANGES / longest;
        if (share < 1) {
            Arrays.setAll(y, j -> x[j] + share * (y[j] - x[j]));
            Vectors.scale(residual, share);
        }
    }

    @Override
    public double cost() {
        return cost;
    }

    @Override
    public @Nullable Factorization factorization() {
        return solver.factorization();
    }

    @Override
    public @Nullable Factorization release() {
        return solver.release();
    }
}
