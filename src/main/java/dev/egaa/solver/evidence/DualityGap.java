package dev.egaa.solver.evidence;

import dev.egaa.linalg.curvature.Curvature;
import dev.egaa.linalg.factor.Factorizer;
import dev.egaa.problem.Problem;
import dev.egaa.problem.Regularizer;
import dev.egaa.problem.local.LocalModel;
import dev.egaa.problem.rows.RowModel;
import dev.egaa.solver.EvidenceKind;
import java.util.Arrays;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * For a model whose variables are nearly all penalised: Fenchel's duality gap, with the rows' slopes as the dual point.
 * A Newton step on the few unpenalised variables, such as the intercept, makes the slopes balance along those. Under L1
 * they are then shrunk until no variable feels more than its penalty.
 *
 * <p>Where a penalty is slight beside its column, even the rounding of a slope could stand for a long way. The slopes are
 * then taken after a Newton step on all free variables, which needs no factor either.
 */
public final class DualityGap implements Evidence {
    /** A slope cannot be expected to fall below so many times its error. */
    private static final double NEAR_ROUNDING = 10;

    private static final int MOST_PRODUCTS = 3000;

    @Override
    public @Nullable Bound assess(OptimalityCheck check) {
        Problem problem = check.problem();
        if (!(problem.function() instanceof RowModel model) || !problem.hasGapBoundWithoutFactor()) {
            return null;
        }
        Regularizer regularizer = problem.regularizer();
        double[] x = check.point().x();
        int[] unpenalised = IntStream.range(0, x.length)
                .filter(j -> !regularizer.isPenalised(j))
                .toArray();
        Curvature curvature = unpenalised.length == 0 ? model.shape(problem) : problem.curvature(x);
        DualPoint dual = DualPoint.at(check).balanced(check, curvature, unpenalised);
        if (dual == null) {
            return null;
        }
        check.noteDualPoint();
        double[] distance = distances(check, dual);
        Bound bound = bound(check, RowsGap.of(model, x, curvature, dual.step()), dual, distance);
        if (bound.unsettled() >= 0 && bound.gap() <= check.largestGap() && check.isFaint(bound.unsettled())) {
            check.faint().tighten(dual.error(), dual.noise());
            distance = distances(check, dual);
            bound = Bound.proof(bound.kind(), bound.gap(), check.firstUnsettled(distance));
        }
        // A factor is the better way if it costs less.
        double factor = Factorizer.denseCost(curvature, x.length);
        if (check.accepts(bound) || factor <= Factorizer.NEGLIGIBLE || !needsNewtonStep(check, bound, dual)) {
            return bound;
        }
        LocalModel exact = model.exactModel(problem, x, problem.curvature(x));
        int products = (int) Math.min(MOST_PRODUCTS, factor / curvature.productCost());
        dual = DualPoint.afterNewtonStep(check, exact, products).balanced(check, exact.curvature(), unpenalised);
        if (dual == null) {
            return bound;
        }
        double[] stepped = distances(check, dual);
        for (int j = 0; j < x.length; j++) {
            // What its L1 penalty has settled stays so.
            stepped[j] = distance[j] == 0 && regularizer.l1(j) > 0 ? 0 : stepped[j];
        }
        Bound refined = bound(check, RowsGap.of(model, x, exact, dual.step()), dual, stepped);
        return check.accepts(refined) || refined.gap() < bound.gap() ? refined : bound;
    }

    /** Whether the method's own steps are unlikely to bring a proof soon. */
    private static boolean needsNewtonStep(OptimalityCheck check, Bound bound, DualPoint dual) {
        if (!check.isStationary() || check.allowance() == 0) {
            return false;
        }
        Regularizer regularizer = check.problem().regularizer();
        int j = bound.unsettled();
        if (j < 0 || check.allowance() >= Factorizer.AFFORDABLE) {
            return check.allowance() >= Factorizer.AFFORDABLE;
        }
        double least = NEAR_ROUNDING * dual.error()[j];
        return regularizer.isPenalised(j) && !check.isSettled(j, reach(check, j, least));
    }

    private static Bound bound(OptimalityCheck check, RowsGap rows, DualPoint dual, double[] distance) {
        Regularizer regularizer = check.problem().regularizer();
        double needed = shrinkage(check, dual, j -> regularizer.l2(j) == 0);
        double gap = gap(check, rows, dual, needed);
        // Where an L2 penalty is slight beside the L1, the lasso's dual point is the better one.
        double whole = shrinkage(check, dual, j -> true);
        double least = whole < needed && gap > check.largestGap() ? Math.min(gap, gap(check, rows, dual, whole)) : gap;
        boolean curved = least == gap && Arrays.stream(regularizer.l2()).allMatch(l2 -> l2 > 0);
        return Bound.proof(
                curved ? EvidenceKind.STRONG_CONVEXITY : EvidenceKind.DUALITY_GAP,
                least,
                check.firstUnsettled(distance));
    }

    /** The factor on the slopes that leaves each of the chosen variables with no more than its L1 penalty. */
    private static double shrinkage(OptimalityCheck check, DualPoint dual, IntPredicate chosen) {
        Regularizer regularizer = check.problem().regularizer();
        double[] x = check.point().x();
        double factor = 1;
        for (int j = 0; regularizer.hasL1() && j < x.length; j++) {
            if (chosen.test(j)) {
                factor = Math.min(factor, shrinkage(regularizer, j, x[j], dual.pull(check, j), dual.error()[j]));
            }
        }
        return factor;
    }

    /** The same for one variable, which the loss pulls upwards by so much. */
    static double shrinkage(Regularizer regularizer, int j, double x, double pull, double error) {
        double force = Math.abs(pull) + 2 * error;
        boolean canFollow = pull > 0 ? x < regularizer.upper(j) : x > regularizer.lower(j);
        return force > regularizer.l1(j) && regularizer.l1(j) > 0 && canFollow ? regularizer.l1(j) / force : 1;
    }

    private static double gap(OptimalityCheck check, RowsGap rows, DualPoint dual, double shrinkage) {
        Regularizer regularizer = check.problem().regularizer();
        double[] x = check.point().x();
        double root = Math.sqrt(rows.gap(shrinkage)) + dual.noise().energy();
        double gap = root * root + check.rounding().value();
        for (int j = 0; j < x.length; j++) {
            if (regularizer.isPenalised(j)) {
                double slope = regularizer.l2(j) * x[j] - shrinkage * dual.pull(check, j);
                gap += StrongConvexity.mostDecrease(
                        regularizer, j, x[j], slope, shrinkage * dual.error()[j], regularizer.l2(j));
            }
        }
        return gap;
    }

    /** Each variable's step, and the reach of the slope that it leaves. */
    private static double[] distances(OptimalityCheck check, DualPoint dual) {
        Regularizer regularizer = check.problem().regularizer();
        double[] x = check.point().x();
        double[] distance = new double[x.length];
        for (int j = 0; j < x.length; j++) {
            double slope = StrongConvexity.steepest(regularizer, j, x[j], dual.gradient()[j], dual.error()[j]);
            distance[j] = Math.abs(dual.step()[j]) + dual.doubt()[j];
            distance[j] += regularizer.isPenalised(j) ? reach(check, j, slope) : 0;
        }
        return distance;
    }

    /**
     * How far its L2 penalty alone would let a slope move a variable. One whose slope matches its L1 penalty closely
     * enough goes no further, however flat the objective is.
     */
    private static double reach(OptimalityCheck check, int j, double slope) {
        Regularizer regularizer = check.problem().regularizer();
        if (slope <= check.accuracy().perVariable() * regularizer.l1(j)) {
            return 0;
        }
        return regularizer.l2(j) > 0 ? slope / regularizer.l2(j) : Double.NaN;
    }
}
