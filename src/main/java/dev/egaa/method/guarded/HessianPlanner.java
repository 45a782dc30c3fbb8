package dev.egaa.method.guarded;

import dev.egaa.linalg.Matrix;
import dev.egaa.linalg.SparseMatrix;
import dev.egaa.linalg.curvature.Curvature;
import dev.egaa.linalg.curvature.RowCurvature;
import dev.egaa.linalg.factor.Factorizer;
import dev.egaa.linalg.kernel.SharedRows;
import dev.egaa.method.iteration.Evaluator;
import dev.egaa.method.step.HessianStep;
import dev.egaa.method.step.NewtonStep;
import dev.egaa.method.step.ProximalNewtonStep;
import dev.egaa.method.step.TruncatedNewtonStep;
import dev.egaa.method.step.WorkingSet;
import dev.egaa.problem.Problem;
import dev.egaa.problem.function.MatrixFunction;
import dev.egaa.problem.function.Point;
import dev.egaa.problem.inspection.DiagonalDominance;
import dev.egaa.problem.rows.RowModel;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Decides when to stop taking gradient steps and pay for a Hessian, and for which. Nobody knows in advance how many cheap
 * steps a problem needs, so some are taken first, and more while their progress suggests that they will finish for less
 * than the Hessian costs: easy problems never pay for it, and hard ones pay little extra. Costs come from sizes, never
 * from a clock, so that a job is repeatable.
 */
final class HessianPlanner {
    /** The part of a Hessian's cost that is spent on gradient steps in any case. */
    private static final double SHARE = 0.15;

    /** A run ends at about the time when its steps gain this fraction of the whole decrease. */
    private static final double FINAL_FALL = 1e-15;

    /** About ten seconds. A costlier Hessian waits for some gradient steps, so that a time limit finds x improved. */
    private static final double PROMPT = 1e10;

    /** In gradient steps; an easy problem takes about as many. */
    private static final double TRIAL_ALLOWANCE = 25;

    /** Where steps should win, the share of their cost that may go on finding out what a factor would cost. */
    private static final double DOUBT = 0.2;

    /** Gradient steps must not use up the usual limit on iterations. */
    private static final int MOST_STEPS = 2000;

    private final Evaluator evaluator;
    private final Problem problem;
    private final MatrixFunction function;
    private final Curvature shape;
    private final Factorizer factorizer;
    private final WorkingSetRestart restart;
    private final double stepCost;

    /** Whether one factorisation gives the answer, and the evidence for it needs that factorisation anyway. */
    private final boolean inevitable;

    /** The objective after each gradient step, up to the point at which their number alone decides. */
    private final List<Double> values = new ArrayList<>();

    private double spent;

    HessianPlanner(Evaluator evaluator, MatrixFunction function) {
        this.evaluator = evaluator;
        this.problem = evaluator.problem();
        this.function = function;
        this.shape = function.shape(problem);
        this.factorizer =
                new Factorizer(shape, IntStream.range(0, problem.dimension()).toArray());
        this.restart = new WorkingSetRestart(problem, shape, function.matrix().rows());
        this.stepCost = evaluator.stepCost();
        this.inevitable = problem.isSmooth() && function.hasConstantHessian() && !problem.hasGapBoundWithoutFactor();
        this.spent = stepCost;
    }

    MatrixFunction function() {
        return function;
    }

    WorkingSetRestart restart() {
        return restart;
    }

    /**
     * The phase that replaces gradient steps on a sparse fit whose Hessian changes and is costly; null for any other
     * problem. The penalty must be enough for a proof, which otherwise needs a factor anyway.
     */
    @Nullable
    Phase truncatedNewton(double tolerance, Point start) {
        boolean suited = problem.isSmooth()
                && function.matrix() instanceof SparseMatrix
                && factorizer.cost() > Math.max(Factorizer.NEGLIGIBLE, TRIAL_ALLOWANCE * stepCost);
        return suited
                        && function instanceof RowModel model
                        && model.hasUnitlessScores()
                        && problem.hasGapBoundWithoutFactor()
                ? new TruncatedNewtonPhase(
                        evaluator, new TruncatedNewtonStep(evaluator, model, (RowCurvature) shape, tolerance), start)
                : null;
    }

    /** Notes the objective after a step that cost as much as so many gradient steps. */
    void note(double value, long steps) {
        spent += steps * stepCost;
        if (values.size() < MOST_STEPS) {
            values.add(value);
        }
    }

    /** Whether it is time. */
    boolean isDue(Point at) {
        boolean stepsWin = DiagonalDominance.favoursSteps(problem);
        boolean direct = problem.isSmooth() && function.hasConstantHessian() && !stepsWin;
        double atOnce = inevitable ? PROMPT : direct ? Factorizer.NEGLIGIBLE : problem.isSmooth() ? 10 * stepCost : 0;
        double toGo = stepsToGo() * spent / (values.size() + 1);
        // Finding out what a sparse factor costs is itself costly, and wasted if gradient steps get their own proof
        // first.
        double worthAnalysing = problem.hasGapBoundWithoutFactor()
                ? Math.max(atOnce / 4, Math.min(stepsWin ? DOUBT * spent : spent, toGo / 2))
                : Math.max(atOnce, 2 * spent);
        analyseWithin(values.size() >= MOST_STEPS ? Factorizer.AFFORDABLE : worthAnalysing);
        double cost = prefersRestart(at) ? restart.cost() : cost(at);
        if (cost <= atOnce) {
            return true;
        }
        if (Double.isInfinite(cost) || (spent < SHARE * cost && values.size() < MOST_STEPS)) {
            return false;
        }
        return cost <= Math.max(Factorizer.NEGLIGIBLE, spent) || values.size() >= MOST_STEPS || toGo >= cost;
    }

    /** Extrapolates from how much less the last third of the steps gained than the third before. */
    private double stepsToGo() {
        int third = (values.size() - 1) / 3;
        if (third < 1) {
            return 0;
        }
        int last = values.size() - 1;
        double earlier = values.get(last - 2 * third) - values.get(last - third);
        double later = values.get(last - third) - values.get(last);
        if (Math.abs(later) <= FINAL_FALL * Math.abs(values.get(last))) {
            return 0;
        }
        double left = Math.log(FINAL_FALL * (values.get(0) - values.get(last)) / later);
        return later > 0 && later < earlier ? third * left / Math.log(later / earlier) : Double.POSITIVE_INFINITY;
    }

    /** Whether a first Newton step from here can be had for so much. */
    boolean canAfford(Point at, double allowance) {
        analyseWithin(allowance);
        return cost(at) <= allowance;
    }

    private void analyseWithin(double allowance) {
        if (problem.isSmooth()) {
            factorizer.analyseWholeWithin(allowance);
        } else {
            factorizer.analyseWithin(allowance);
        }
    }

    private double cost(Point at) {
        return problem.isSmooth()
                ? Math.min(factorizer.cost(), wideCost())
                : Math.min(ProximalNewtonStep.sparseCost(factorizer), workingSetCost(at));
    }

    private double workingSetCost(Point at) {
        return WorkingSet.costFrom(at, shape, problem.regularizer());
    }

    /** With fewer rows than variables and no penalty, the Hessian is singular, and only a QR of the rows is of use. */
    private double wideCost() {
        long rows = shape.squareRootRows(problem.dimension());
        return function.hasConstantHessian() && rows > 0 && rows < problem.dimension()
                ? Factorizer.rankRevealingCost(shape, problem.dimension())
                : Double.POSITIVE_INFINITY;
    }

    /** Whether to pass over the Newton phase, for the refinement phase's QR. */
    boolean prefersQr() {
        return problem.isSmooth() && wideCost() <= Math.max(Factorizer.NEGLIGIBLE, factorizer.cost());
    }

    /** Whether the way from this point to a Hessian is by the {@link #restart}. */
    boolean prefersRestart(Point at) {
        return restart.isOpenAt(at) && restart.cost() < ProximalNewtonStep.sparseCost(factorizer);
    }

    /**
     * Screening does not pay on a tall sparse matrix of which many columns want to move: coordinate descent then reads most
     * entries anyway, and jumps among more rows than a gradient jumps among columns. Nor does it where rows
     * share runs, which only the whole matrix can skip.
     */
    boolean movesTooManyToScreen(Point at) {
        Matrix matrix = function.matrix();
        if (SharedRows.of(matrix) != null) {
            return true;
        }
        return matrix instanceof SparseMatrix
                && matrix.rows() > matrix.columns()
                && Double.isInfinite(workingSetCost(at));
    }

    /** The cheapest Newton step from a point. */
    HessianStep stepFrom(Point at) {
        if (problem.isSmooth()) {
            return new NewtonStep(evaluator, function, factorizer);
        }
        return ProximalNewtonStep.sparseCost(factorizer) < workingSetCost(at)
                ? new ProximalNewtonStep(evaluator, function, factorizer, null)
                : onWorkingSets(Double.POSITIVE_INFINITY);
    }

    /**
     * A step on small working sets, to try before any gradient step; null if there is no reason to. Under an L1 penalty
     * the answer is often sparse, but the gradient steps on the way to it are not.
     */
    @Nullable
    HessianStep trial(Point at) {
        return problem.regularizer().hasL1() && !isDue(at) ? onWorkingSets(TRIAL_ALLOWANCE * stepCost) : null;
    }

    HessianStep onWorkingSets(double allowance) {
        return new ProximalNewtonStep(evaluator, function, factorizer, new WorkingSet(problem, shape, allowance));
    }
}
