package dev.egaa.solver.evidence;

import dev.egaa.linalg.kernel.Vectors;
import dev.egaa.method.screening.FullGradient;
import dev.egaa.problem.LinearModel;
import dev.egaa.problem.Regularizer;
import dev.egaa.problem.local.Rounding;
import dev.egaa.solver.EvidenceKind;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The {@link DualityGap} of a point whose full gradient is already known, for a model that penalises every column. It
 * takes no pass over the matrix, and one comparison for each variable that rests at 0. The regularizer is that of λ = 1,
 * so slopes are divided by λ on their way to it.
 */
public final class ScreenedGap {
    private final LinearModel model;
    private final Regularizer unit;
    private final double lambda;
    private final FullGradient at;

    /** The variables that are not plainly at rest, which alone add to the gap. */
    private final int[] moving;

    private final double objective;

    public ScreenedGap(LinearModel model, Regularizer unit, double lambda, FullGradient at) {
        this.model = model;
        this.unit = unit;
        this.lambda = lambda;
        this.at = at;
        double[] x = at.x();
        double[] gradient = at.gradient();
        double[] error = at.error();
        int[] found = new int[gradient.length];
        int count = 0;
        for (int j = 0; j < gradient.length; j++) {
            if (x[j] != 0 || !(Math.abs(gradient[j]) + 2 * error[j] < (1 - 1e-15) * lambda * unit.l1(j))) {
                found[count++] = j;
            }
        }
        this.moving = Arrays.copyOf(found, count);
        double penalty = 0;
        for (int j : moving) {
            penalty += unit.l1(j) * Math.abs(x[j]) + unit.l2(j) * x[j] * x[j] / 2;
        }
        this.objective = at.loss() + lambda * penalty;
    }

    public double objective() {
        return objective;
    }

    /** The gap that the tolerance allows. */
    public double largestGap(Accuracy accuracy) {
        return accuracy.largestGap(model.size(objective), objective);
    }

    /** Null if some variable has no penalty, or anything has overflowed. */
    public @Nullable Bound assess(Accuracy accuracy) {
        boolean usable = Double.isFinite(objective + at.interceptStep());
        for (int j : moving) {
            usable &= unit.isPenalised(j) && Double.isFinite(slope(j) + error(j));
        }
        if (!usable) {
            return null;
        }
        double gap = gap(shrinkage(false));
        // Where an L2 penalty is slight beside the L1, the lasso's dual point is the better one.
        double least = unit.hasL2() && gap > largestGap(accuracy) ? Math.min(gap, gap(shrinkage(true))) : gap;
        boolean curved = least == gap
                && unit.hasL2()
                && IntStream.range(0, at.x().length).allMatch(j -> unit.l2(j) > 0);
        EvidenceKind kind = curved ? EvidenceKind.STRONG_CONVEXITY : EvidenceKind.DUALITY_GAP;
        return new Bound(kind, least, 0, firstUnsettled(accuracy), true, objective, List.of());
    }

    /** The norm of the smallest subgradient, with the intercept at its best value. */
    public double gradientNorm() {
        double[] slopes = new double[moving.length];
        Arrays.setAll(slopes, k -> unit.subgradient(moving[k], at.x()[moving[k]], slope(moving[k]) + ridge(moving[k])));
        return lambda * Vectors.norm(slopes);
    }

    private double slope(int j) {
        return at.gradient()[j] / lambda;
    }

    private double ridge(int j) {
        return unit.l2(j) * at.x()[j];
    }

    private double error(int j) {
        return at.error()[j] / lambda + 2 * Vectors.EPSILON * (unit.l1(j) + Math.abs(ridge(j)));
    }

    private double shrinkage(boolean alsoWithL2) {
        double factor = 1;
        for (int j : moving) {
            if (alsoWithL2 || unit.l2(j) == 0) {
                factor = Math.min(factor, DualityGap.shrinkage(unit, j, at.x()[j], -slope(j), error(j)));
            }
        }
        return factor;
    }

    private double gap(double shrinkage) {
        double sum = 0;
        for (int j : moving) {
            sum += StrongConvexity.mostDecrease(
                    unit, j, at.x()[j], shrinkage * slope(j) + ridge(j), shrinkage * error(j), unit.l2(j));
        }
        return lambda * sum
                + rowGap(shrinkage)
                + at.lossError()
                + Rounding.ofMean(objective, model.matrix().rows());
    }

    private double rowGap(double shrinkage) {
        FullGradient.Rows rows = at.rows();
        if (rows != null) {
            return new RowDual(model.loss(), rows).gap(shrinkage);
        }
        return Math.pow((1 - shrinkage) * typicalResidual() + Math.abs(at.interceptStep()), 2) / 2;
    }

    /** For the squared loss, this is at least the residuals' root mean square. */
    private double typicalResidual() {
        return Math.sqrt(2 * (Math.abs(at.loss()) + at.lossError()));
    }

    private int firstUnsettled(Accuracy accuracy) {
        double[] x = at.x();
        for (int j : moving) {
            double slope = StrongConvexity.steepest(unit, j, x[j], slope(j) + ridge(j), error(j));
            if (!(slope <= accuracy.perVariable() * Math.max(unit.l1(j), Math.abs(ridge(j))))) {
                return j;
            }
        }
        double size = Math.abs(x[x.length - 1]) + (model.hasUnitlessScores() ? 1 : typicalResidual());
        return Math.abs(at.interceptStep()) <= accuracy.perVariable() * size ? -1 : x.length - 1;
    }
}
