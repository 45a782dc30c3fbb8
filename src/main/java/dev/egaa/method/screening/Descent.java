package dev.egaa.method.screening;

import dev.egaa.linalg.Cores;
import dev.egaa.linalg.kernel.Vectors;
import dev.egaa.method.MethodSettings;
import dev.egaa.method.anderson.Anderson;
import dev.egaa.problem.LinearModel;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Proximal Newton steps on the working set. Sparse columns, and many dense ones of tall least squares, get coordinate
 * descent on a new model at each step, until that has cost more than a dense Hessian would.
 *
 * <p>A dense Hessian is kept from step to step and from one penalty to the next, with Anderson acceleration making up
 * for its age, until the extra steps have cost as much as a new one.
 */
final class Descent implements AutoCloseable {
    private static final int MOST_STEPS = 200;
    private static final int MOST_HALVINGS = 20;
    private static final int MOST_SWEEPS = 500;

    /** Steps that fail to lower the residual by a tenth, after which rounding error is taken to be all that is left. */
    private static final int PATIENCE = 4;

    /** What a step with a new Hessian does to the residual, roughly. */
    private static final double FRESH_FALL = 1e-3;

    /** A coordinate step costs about this many sweeps where its columns are well conditioned. */
    private static final int USUAL_SWEEPS = 20;

    private static final double LEAST_CAUTION = 0.01;

    private final MethodSettings.EgAa settings;
    private final WorkingPoint at;
    private final Restriction restriction;
    private final LinearModel model;
    private final double[] spread;
    private final DenseStep dense;
    private final @Nullable CoordinateStep coordinate;
    private boolean prefersDense;

    /** What slow steps have cost since the Hessian was formed, or while there has been none. */
    private double wasted;

    /** The share of the wanted residual that sweeps are asked for. */
    private double caution = 1;

    /** At the point where {@link #minimise} last looked. */
    private double residual = Double.NaN;

    private long evaluations;
    private long hessians;

    /** {@code spread} holds each column's root mean square, after any centring. */
    Descent(
            MethodSettings.EgAa settings,
            WorkingPoint at,
            Restriction restriction,
            LinearModel model,
            double[] spread) {
        this.settings = settings;
        this.at = at;
        this.restriction = restriction;
        this.model = model;
        this.spread = spread;
        this.dense = new DenseStep(at, restriction);
        CoordinateModel byColumns = restriction.coordinateModel(at, spread);
        this.coordinate = byColumns == null ? null : new CoordinateStep(settings, byColumns);
    }

    /** The most variables that it can work on. */
    int limit() {
        return coordinate == null ? Math.min(restriction.limit(), DenseStep.MOST_VARIABLES) : restriction.limit();
    }

    boolean usesDenseHessian() {
        return usesDenseHessian(at.size());
    }

    boolean usesDenseHessian(int size) {
        return coordinate == null
                || size
                        <= (prefersDense
                                ? DenseStep.MOST_VARIABLES
                                : coordinate.model().leastSize());
    }

    /** How many of some variables, from the first on, can join before a sweep costs twice as much. */
    int cheapToAdd(int[] variables) {
        return usesDenseHessian(at.size() + variables.length) ? 0 : restriction.cheapToAdd(variables);
    }

    void retain(int[] slots) {
        dense.retain(slots);
    }

    long evaluations() {
        return evaluations;
    }

    long hessians() {
        return hessians;
    }

    void evaluate() {
        evaluations++;
        at.loss = restriction.evaluate(at.x, at.gradient);
    }

    /**
     * Steps on a predicted gradient, which spares an evaluation where variables come or go. Returns false if it
     * has stayed where it was, and is still to be evaluated.
     *
     * @param beyond how far the point at which the gradient is predicted lies from the working point
     * @param last the point last evaluated, which the step must not end above
     */
    boolean correct(double[] beyond, double[] last, double tolerance) {
        if (hessians == 0 || !usesDenseHessian()) {
            return false;
        }
        dense.subtractProduct(beyond, at.gradient);
        measureScales();
        if (at.residual() <= goal(tolerance)) {
            return false;
        }
        double[] from = at.x;
        double[] y = new double[at.size()];
        dense.solve(goal(tolerance) / 16, y);
        boolean lower = isBelow(y, at.loss + at.penalty(last));
        at.x = lower ? y : from;
        return lower;
    }

    /** The residual at which the duality gap, which is about that share of the penalty, is within the tolerance. */
    double goal(double tolerance) {
        double penalty = at.penalty(at.x);
        double size = model.size(at.loss + penalty);
        return tolerance * (penalty > 0 ? Math.min(40, 0.7 * size / penalty) : 40);
    }

    /** Whether the point, which {@link #minimise} has left, meets a tolerance. */
    boolean hasMet(double tolerance) {
        return residual <= goal(tolerance);
    }

    /**
     * Steps from an evaluated point until it meets the tolerance, or false if it gets no nearer. It stays evaluated.
     * It ends early where it gives up sweeps, so that the set can be pruned before it gets a Hessian.
     *
     * @param share a residual that has fallen to this share of the first is enough too
     */
    boolean minimise(double tolerance, double share) {
        Anderson anderson = null;
        double enough = 0;
        double least = Double.POSITIVE_INFINITY;
        double last = Double.NaN;
        for (int step = 0, idle = 0; step < MOST_STEPS && idle < PATIENCE; step++) {
            Cores.checkpoint();
            measureScales();
            residual = at.residual();
            enough = step == 0 ? share * residual : enough;
            double goal = Math.max(enough, goal(tolerance));
            if (residual <= goal || !Double.isFinite(at.loss)) {
                return Double.isFinite(at.loss);
            }
            if (!prefersDense && coordinate != null && wasted > denseCost()) {
                prefersDense = true;
                wasted = Double.POSITIVE_INFINITY;
                return true;
            }
            double value = at.loss + at.penalty(at.x);
            double[] y = new double[at.size()];
            double[] mixed = null;
            if (coordinate != null && !usesDenseHessian()) {
                descendByCoordinates(coordinate, residual / last, goal, y);
            } else {
                anderson = renewsHessian(residual / last) ? null : anderson;
                if (anderson == null) {
                    dense.rescale();
                }
                dense.solve(goal / 16, y);
                if (!samePieces(y)) {
                    anderson = null;
                } else if (anderson == null) {
                    anderson = Anderson.guarded(settings, y.length);
                }
                mixed = anderson == null ? null : mix(anderson, y);
            }
            if (!moveDown(mixed, y, value)) {
                anderson = null;
                wasted = usesDenseHessian() ? Double.POSITIVE_INFINITY : wasted;
            }
            boolean fell = at.loss + at.penalty(at.x) < value - 1e-10 * Math.abs(value - model.leastValue());
            idle = fell || residual < 0.9 * least ? 0 : idle + 1;
            least = Math.min(least, residual);
            last = residual;
        }
        return false;
    }

    /** A penalised variable's slope is measured against its penalty's, and any other against the loss's own size. */
    private void measureScales() {
        double size = model.size(at.loss);
        double free = 0.01 * (model.loss().dependsOnResidual() ? Math.sqrt(size) : Math.min(size, Math.sqrt(size)));
        for (int slot = 0; slot < at.size(); slot++) {
            double own = at.l1(slot) + at.l2(slot) * Math.abs(at.x[slot]);
            double scale =
                    at.l1(slot) > 0 ? own : Math.max(own, free * spread[at.variable[slot]] * (own > 0 ? 1e-4 : 1));
            at.slopeScale[slot] = Math.max(scale, Double.MIN_NORMAL);
        }
    }

    private void descendByCoordinates(CoordinateStep step, double fall, double goal, double[] y) {
        // A sweep sees each slope before the later moves have changed it, and so can underrate the residual.
        caution /= fall > 0.3 && fall < 2 && residual < 1 && caution > LEAST_CAUTION ? 4 : 1;
        // The model of a loss that is not quadratic is worth solving only as far as it is right.
        double enough = model.hasConstantHessian() ? 0 : residual * Math.min(0.1, Math.max(FRESH_FALL, residual / 10));
        double sweepCost = step.model().sweepCost();
        double affordable =
                prefersDense ? MOST_SWEEPS : USUAL_SWEEPS + 1 + Math.max(0, denseCost() - wasted) / sweepCost;
        int sweeps = step.solve(
                caution * (enough < 10 * goal ? goal : enough), (int) Math.min(MOST_SWEEPS, affordable + 1), y);
        evaluations += sweeps;
        wasted = Math.max(0, wasted + (sweeps - USUAL_SWEEPS) * sweepCost);
    }

    /** What a Hessian of the free variables costs, beside sweeps that pass over the others for nothing. */
    private double denseCost() {
        int free = Math.max(at.free(), at.size() / 4);
        return free <= DenseStep.MOST_VARIABLES
                ? DenseStep.cost(at, restriction) * free / at.size()
                : Double.POSITIVE_INFINITY;
    }

    /** {@code fall} is what the last step did to the residual, or NaN before the first. */
    private boolean renewsHessian(double fall) {
        if (model.hasConstantHessian()) {
            hessians = 1;
            return false;
        }
        double stepCost = restriction.evaluationCost() + 0.6 * at.size() * at.size();
        wasted += fall > FRESH_FALL ? stepCost * (1 - Math.log(Math.min(1, fall)) / Math.log(FRESH_FALL)) : 0;
        if (hessians > 0 && wasted < DenseStep.cost(at, restriction)) {
            return false;
        }
        dense.forget();
        hessians++;
        wasted = 0;
        return true;
    }

    private boolean samePieces(double[] y) {
        for (int slot = 0; slot < y.length; slot++) {
            if (at.isPinned(slot, y[slot]) != at.isPinned(slot, at.x[slot])) {
                return false;
            }
        }
        return true;
    }

    private double @Nullable [] mix(Anderson anderson, double[] y) {
        double[] residual = Vectors.of(y.length, slot -> (y[slot] - at.x[slot]) * Math.sqrt(dense.diagonal(slot)));
        double[] mixed = new double[y.length];
        if (anderson.mixDamped(at.x, y, residual, mixed) == null) {
            return null;
        }
        Arrays.setAll(mixed, slot -> at.confine(slot, mixed[slot], y[slot]));
        return mixed;
    }

    /** Moves to the mixed point, or else to y, or else part of the way. Returns whether its first choice was taken. */
    private boolean moveDown(double @Nullable [] mixed, double[] y, double value) {
        double[] from = at.x;
        double highest = value + 1e-13 * (Math.abs(value) + Math.abs(model.leastValue()));
        if (mixed != null && isBelow(mixed, settings.safeguard() ? highest : Double.MAX_VALUE)) {
            return true;
        }
        for (int halvings = 0; halvings < MOST_HALVINGS; halvings++) {
            if (isBelow(y, highest)) {
                return mixed == null && halvings == 0;
            }
            Arrays.setAll(y, slot -> from[slot] + (y[slot] - from[slot]) / 2);
        }
        at.x = from;
        evaluate();
        return false;
    }

    private boolean isBelow(double[] x, double highest) {
        at.x = x;
        evaluate();
        return at.loss + at.penalty(x) <= highest;
    }

    @Override
    public void close() {
        dense.close();
        if (coordinate != null) {
            coordinate.model().close();
        }
    }
}
