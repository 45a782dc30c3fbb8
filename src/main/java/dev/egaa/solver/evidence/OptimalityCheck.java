package dev.egaa.solver.evidence;

import dev.egaa.linalg.factor.Factorization;
import dev.egaa.linalg.factor.FreeSetFactorizer;
import dev.egaa.linalg.kernel.Vectors;
import dev.egaa.problem.Problem;
import dev.egaa.problem.function.MatrixFunction;
import dev.egaa.problem.function.Point;
import dev.egaa.problem.local.Rounding;
import dev.egaa.problem.rows.RowModel;
import org.jspecify.annotations.Nullable;

/** One point to be judged, with what the evidence may spend on it and what several kinds of evidence share. */
public final class OptimalityCheck implements AutoCloseable {
    /** An error below this share of the largest variable is lost in that variable's rounding. */
    static final double NEGLIGIBLE = 4e-15;

    private static final int SAMPLED_ROWS = 250;

    private final Problem problem;
    private final Point point;
    private final Accuracy accuracy;
    private final @Nullable Factorization lent;
    private final double allowance;
    private final boolean stationary;
    private double largestGap = Double.NaN;
    private @Nullable Rounding rounding;
    private double @Nullable [] largestVariable;
    private double @Nullable [] sampledSizes;
    private double @Nullable [] variableSizes;
    private @Nullable FreeSetFactorizer factorizer;
    private @Nullable Obstacle obstacle;
    private @Nullable FaintVariables faint;
    private boolean hasDualPoint;

    /** The variable that was last found unsettled, or −1. */
    private int unsettled = -1;

    /** Why a Newton step gave no bound. */
    public enum Obstacle {
        TOO_COSTLY,
        UNRESOLVED,
        INDEFINITE
    }

    /**
     * Borrows everything that it is given.
     *
     * @param lent a factorisation of the Hessian at or near the point, which is only read
     * @param allowance what a factorisation of its own may cost, in rough nanoseconds
     * @param stationary whether the gradient is small
     */
    public OptimalityCheck(
            Problem problem,
            Point point,
            Accuracy accuracy,
            @Nullable Factorization lent,
            double allowance,
            boolean stationary) {
        this.problem = problem;
        this.point = point;
        this.accuracy = accuracy;
        this.lent = lent;
        this.allowance = allowance;
        this.stationary = stationary;
    }

    /** Whether a bound is as tight as was asked for. */
    public boolean accepts(Bound bound) {
        return bound.isWithin(largestGap());
    }

    /** The gap that the tolerance allows. */
    public double largestGap() {
        if (Double.isNaN(largestGap)) {
            // A function that is not known by its data may well be 0 at its minimum, so its own unit sets a floor.
            double size = problem.function() instanceof MatrixFunction data
                    ? data.size(problem, point)
                    : problem.size(point)
                            + accuracy.tolerance() * problem.scales().baseline();
            largestGap = accuracy.largestGap(size, point.value());
        }
        return largestGap;
    }

    public Point point() {
        return point;
    }

    public @Nullable Obstacle obstacle() {
        return obstacle;
    }

    void note(Obstacle met) {
        obstacle = met;
    }

    /** Notes that a duality gap applies here, whether or not it is small enough yet. */
    void noteDualPoint() {
        hasDualPoint = true;
    }

    boolean hasDualPoint() {
        return hasDualPoint;
    }

    Problem problem() {
        return problem;
    }

    Accuracy accuracy() {
        return accuracy;
    }

    @Nullable
    Factorization lent() {
        return lent;
    }

    public double allowance() {
        return allowance;
    }

    public boolean isStationary() {
        return stationary;
    }

    /** Factors the Hessian at the point itself, within the allowance. */
    FreeSetFactorizer factorizer() {
        if (factorizer == null) {
            factorizer = new FreeSetFactorizer(problem.curvature(point.x()), allowance);
        }
        return factorizer;
    }

    Rounding rounding() {
        if (rounding == null) {
            rounding = problem.function() instanceof MatrixFunction data
                    ? data.rounding(problem, point)
                    : Rounding.guess(problem, point);
        }
        return rounding;
    }

    /** The entry of the smallest subgradient for one variable. */
    double subgradient(int j) {
        return problem.regularizer().subgradient(j, point.x()[j], point.gradient()[j]);
    }

    /**
     * The test that a huge, settled part of the objective cannot hide anything from: each variable is measured against the
     * terms of its own slope, as in Oettli and Prager's backward error.
     *
     * @param distance how far each variable may be from its best value
     * @return the first variable that is too far, or −1
     */
    int firstUnsettled(double[] distance) {
        int j = 0;
        while (j < distance.length && isSettled(j, distance[j])) {
            j++;
        }
        unsettled = j < distance.length ? j : -1;
        return unsettled;
    }

    /** That test for one variable. */
    boolean isSettled(int j, double distance) {
        if (largestVariable == null) {
            largestVariable = largestVariable();
        }
        double borrowed = accuracy.borrowedSize() == 0
                ? 0
                : Math.sqrt(2 * accuracy.borrowedSize() / problem.scales().curvature()[j]);
        double excess = distance
                - NEGLIGIBLE * Math.max(largestVariable[j], Math.abs(point.x()[j]))
                - accuracy.perVariable() * borrowed;
        return excess <= 0 || isAsLargeAs(j, excess / accuracy.perVariable());
    }

    /** Only a loss without units fades as its fit improves. The first call may take a pass over the data. */
    boolean isFaint(int j) {
        return problem.function() instanceof RowModel model
                && model.hasUnitlessScores()
                && problem.regularizer().l2(j) > 0
                && faint().contains(j);
    }

    FaintVariables faint() {
        if (faint == null) {
            faint = new FaintVariables((RowModel) problem.function(), problem.regularizer(), point);
        }
        return faint;
    }

    /** If a {@linkplain FaintVariables faint} variable has kept the point from a proof: a point that may get one. */
    public double @Nullable [] withFaintSettled() {
        return faint != null && unsettled >= 0 && faint.contains(unsettled) ? faint.settled() : null;
    }

    /**
     * For each variable, the size of the largest one: in the user's units or in its own scale, whichever is less. Sizes are
     * measured from the anchors, so that a far bound lends none.
     */
    double[] largestVariable() {
        double[] x = problem.regularizer().fromAnchors(point.x());
        double[] curvature = problem.scales().uncentred();
        double scaled = 0;
        for (int j = 0; j < x.length; j++) {
            scaled = Math.max(scaled, Math.abs(x[j]) * Math.sqrt(curvature[j]));
        }
        double unscaled = Vectors.maxAbs(x);
        double[] largest = new double[x.length];
        for (int j = 0; j < x.length; j++) {
            largest[j] = curvature[j] > 0 ? Math.min(unscaled, scaled / Math.sqrt(curvature[j])) : unscaled;
        }
        return largest;
    }

    /**
     * A variable's size is at least its distance from its anchor, and a sample of rows shows most others,
     * so a whole pass is seldom needed.
     */
    private boolean isAsLargeAs(int j, double size) {
        double value = Math.abs(point.x()[j] - problem.regularizer().anchor(j, point.x()[j]));
        if (!(problem.function() instanceof MatrixFunction data)) {
            return size <= 1 + value;
        }
        if (size <= value || Double.isNaN(size)) {
            return size <= value;
        }
        int stride = data instanceof RowModel ? data.matrix().rows() / SAMPLED_ROWS : 0;
        if (stride > 1 && sampledSizes == null) {
            sampledSizes = data.variableSizes(problem, point.x(), stride);
        }
        if (sampledSizes != null && size <= sampledSizes[j]) {
            return true;
        }
        if (variableSizes == null) {
            variableSizes = data.variableSizes(problem, point.x(), 1);
        }
        return size <= variableSizes[j];
    }

    @Override
    public void close() {
        if (factorizer != null) {
            factorizer.close();
        }
    }
}
