package dev.egaa.method.guarded;

import dev.egaa.linalg.factor.Krylov;
import dev.egaa.linalg.kernel.Vectors;
import dev.egaa.method.MethodSettings;
import dev.egaa.method.StepReport;
import dev.egaa.method.anderson.Governor;
import dev.egaa.method.anderson.Momentum;
import dev.egaa.method.step.LbfgsDirection;
import dev.egaa.problem.function.Point;
import org.jspecify.annotations.Nullable;

/**
 * The gradient-only step for a smooth quadratic. There the safeguard can find the lowest point along a step exactly,
 * and {@link LbfgsDirection}'s mixing then needs one difference to do the work of all: before the governor acts, this is
 * the conjugate gradient method.
 */
final class ConjugateGradientSteps implements GradientPhase.Steps {
    /** The recurrences are replaced by an evaluation each time the squared gradient has fallen by this factor. */
    private static final double TRUSTED_FALL = 1e-12;

    private final CentredProblem centred;
    private final MethodSettings.EgAa settings;
    private final Governor governor;
    private final Point point;
    private final double[] curvature;
    private final double[] inverse;
    private final Krylov.Operator metric;

    /** Pg, and the same a step earlier. */
    private double[] scaled;

    private double[] lastScaled;

    /** The last direction p, and its product q with the Hessian. */
    private final double[] direction;

    private final double[] product;

    /** gᵀPg, gᵀPq, qᵀPq and pᵀq, for the metric P: a diagonal, or a preconditioner for diffusion. */
    private double gg;

    private double gq;
    private double qq;
    private double pq;

    /** The last multiple of p that was taken; 0 when there is no history. */
    private double length;

    /** Whether the metric has been applied to the gradient. That waits for the next step, which may never come. */
    private boolean measured;

    /** How many times larger the squared, scaled gradient was than the recurrence had it, when it was last evaluated. */
    private double drift;

    private boolean exact = true;
    private double lastExact;
    private double leastExact = Double.POSITIVE_INFINITY;
    private int setbacks;

    ConjugateGradientSteps(MethodSettings.EgAa settings, CentredProblem centred, Krylov.Operator metric, Point start) {
        this.centred = centred;
        this.settings = settings;
        this.governor = Governor.exact(settings.massGrowthLimit());
        this.point = start;
        this.metric = metric;
        this.curvature = centred.scales().curvature();
        this.inverse = Vectors.reciprocals(curvature);
        this.direction = new double[curvature.length];
        this.product = new double[curvature.length];
        this.scaled = new double[curvature.length];
        this.lastScaled = new double[curvature.length];
    }

    @Override
    public Point point() {
        return point;
    }

    @Override
    public @Nullable StepReport step() {
        measure();
        if (!exact && gg < TRUSTED_FALL * lastExact) {
            refresh();
            measure();
        }
        if (!(gg > 0) || setbacks > 3) {
            return null;
        }
        Momentum momentum = nextMomentum();
        double previousLength = length;
        double carried = momentum == null ? 0 : -momentum.rho() * momentum.theta()[0];
        updateDirection(carried, momentum == null ? 0 : settings.hessianDamping());
        centred.constantHessianTimes(direction, product);
        double[] gradient = point.gradient();
        double slope = 0;
        double squares = 0;
        double bend = 0;
        for (int j = 0; j < direction.length; j++) {
            double p = direction[j];
            slope += p * gradient[j];
            squares += p * curvature[j] * p;
            bend += p * product[j];
        }
        // Without upward curvature there is no lowest point; a long finite step shows the solver the way down.
        pq = Math.max(Math.abs(bend), Vectors.EPSILON * squares);
        length = -slope / pq;
        if (!Double.isFinite(length)) {
            return null;
        }
        Vectors.addScaled(point.x(), length, direction);
        Vectors.addScaled(gradient, length, product);
        double[] spare = lastScaled;
        lastScaled = scaled;
        scaled = spare;
        measured = false;
        point.setValue(point.value() + length * (slope + length * bend / 2));
        exact = false;
        StepReport report = momentum == null
                ? StepReport.unmixed(Math.abs(length), 0, 1)
                : momentum.report(previousLength, length * length * squares, 0, length / previousLength);
        if (bend < pq) {
            refresh();
            length = 0;
        }
        return report;
    }

    private @Nullable Momentum nextMomentum() {
        if (!(length > 0) || settings.memory() == 0) {
            governor.reset();
            return null;
        }
        double theta = -gq / pq;
        double left = gg - 2 * theta * length * gq + theta * theta * length * length * qq;
        return governor.govern(new double[] {theta}, Math.sqrt(Math.max(0, left / gg)));
    }

    private void updateDirection(double carried, double damping) {
        for (int j = 0; j < direction.length; j++) {
            direction[j] = carried * direction[j] - scaled[j] - damping * (scaled[j] - lastScaled[j]);
        }
    }

    private void measure() {
        if (measured) {
            return;
        }
        double[] gradient = point.gradient();
        metric.apply(gradient, scaled);
        double withGradient = 0;
        double withProduct = 0;
        double earlier = 0;
        for (int j = 0; j < scaled.length; j++) {
            withGradient += scaled[j] * gradient[j];
            withProduct += scaled[j] * product[j];
            earlier += lastScaled[j] * product[j];
        }
        gg = withGradient;
        gq = withProduct;
        qq = (withProduct - earlier) / length;
        measured = true;
        if (exact) {
            if (drift > 4) {
                // The recurrence has run ahead into rounding error, so its direction is no longer conjugate to
                // anything.
                length = 0;
            }
            setbacks = gg < leastExact / 2 ? 0 : setbacks + 1;
            leastExact = Math.min(leastExact, gg);
            lastExact = gg;
        }
    }

    @Override
    public void refresh() {
        if (exact) {
            return;
        }
        double believed = Vectors.weightedSquares(point.gradient(), inverse);
        centred.evaluate(point);
        drift = Vectors.weightedSquares(point.gradient(), inverse) / believed;
        exact = true;
        measured = false;
    }
}
