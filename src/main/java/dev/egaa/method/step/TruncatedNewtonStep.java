package dev.egaa.method.step;

import dev.egaa.linalg.curvature.RowCurvature;
import dev.egaa.linalg.factor.IterativeNewton;
import dev.egaa.linalg.kernel.Vectors;
import dev.egaa.method.anderson.Momentum;
import dev.egaa.method.iteration.Evaluator;
import dev.egaa.problem.Problem;
import dev.egaa.problem.function.Point;
import dev.egaa.problem.rows.RowModel;
import org.jspecify.annotations.Nullable;

/**
 * A Newton step for a smooth fit, solved only as exactly as its quadratic model deserves. Gradient steps are mixed on that
 * model, which is the conjugate gradient method, and the loss is evaluated only where they end. They need no exponentials
 * and no history, and their scaling follows the rows' curvatures as the fit changes them.
 */
public final class TruncatedNewtonStep implements Proposer, AutoCloseable {
    /** Each step leaves at most this share of the gradient's size, which is a square. */
    private static final double MOST_LEFT = 0.1;

    /** And at least this, which conjugate gradients can reach before rounding stops them. */
    private static final double LEAST_LEFT = 1e-10;

    /** A Newton step squares the relative size, times about this. Solving the model more exactly gains nothing. */
    private static final double MODEL_ERROR = 2;

    /** Below this relative size, the curvatures hardly change any more, and the preconditioner is kept. */
    private static final double SETTLED = 1e-3;

    /** The share of the last step's products that a preconditioner may cost. */
    private static final double PRECONDITIONING = 0.6;

    /** Enough for a step to get somewhere, and few enough for the planner and a time limit to see progress. */
    private static final int MOST_PRODUCTS = 500;

    private final Evaluator evaluator;
    private final Problem problem;
    private final RowModel model;
    private final double tolerance;
    private final IterativeNewton newton;

    /** The last gradient's size as a share of the objective's, and the products that its step took. */
    private double relativeSize = 1;

    private int products;

    /** Those of the step after which the preconditioner was made. */
    private int productsThen;

    /**
     * @param shape the model's Hessian at any point
     * @param tolerance the relative one at which the solver will look for evidence, or 0
     */
    public TruncatedNewtonStep(Evaluator evaluator, RowModel model, RowCurvature shape, double tolerance) {
        this.evaluator = evaluator;
        this.problem = evaluator.problem();
        this.model = model;
        this.tolerance = tolerance;
        this.newton = new IterativeNewton(shape, j -> true);
    }

    @Override
    public boolean base(Point at, double[] y) {
        RowCurvature curvature = (RowCurvature) model.stepCurvature(problem, at.x());
        if (relativeSize > SETTLED || products > 3 * productsThen) {
            newton.precondition(curvature, PRECONDITIONING * products);
            productsThen = products;
        }
        double objective = problem.size(at) + tolerance * problem.scales().baseline();
        products = newton.step(curvature, at.gradient(), size -> goal(size, objective), MOST_PRODUCTS, y);
        evaluator.count(products, 0);
        Vectors.addScaled(y, 1, at.x());
        return true;
    }

    /** It aims no lower than the solver's test of the gradient does, unless it is there and must go on. */
    private double goal(double size, double objective) {
        relativeSize = size / objective;
        double passing = tolerance * tolerance * objective;
        double useful = size * Math.min(MOST_LEFT, Math.max(LEAST_LEFT, MODEL_ERROR * relativeSize));
        return Math.max(useful, Math.min(passing, size / 300));
    }

    @Override
    public @Nullable Momentum mix(Point at, double[] y, double[] mixed) {
        return null;
    }

    @Override
    public void moved(Point from, Point to, Change change, boolean backtracked) {}

    @Override
    public void restart() {}

    @Override
    public int patience() {
        return 4;
    }

    @Override
    public void close() {
        newton.close();
    }
}
