package dev.egaa.method.screening;

import dev.egaa.linalg.DenseMatrix;
import dev.egaa.linalg.Matrix;
import dev.egaa.linalg.kernel.ColumnMoments;
import dev.egaa.linalg.kernel.Indices;
import dev.egaa.linalg.kernel.Vectors;
import dev.egaa.method.MethodSettings;
import dev.egaa.problem.LinearModel;
import dev.egaa.problem.Regularizer;
import dev.egaa.problem.function.Point;
import java.util.Arrays;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Minimises a linear model's loss plus λ times a regularizer, for one λ or for one after another. It works in
 * <em>rounds</em>: each minimises over the working set, and then takes the full gradient to find the variables outside
 * that should move. It proposes points and judges none. For one thread.
 */
public final class ScreenedFit implements AutoCloseable {
    /** The most variables that get a dense Hessian. */
    public static final int MOST_DENSE_VARIABLES = DenseStep.MOST_VARIABLES;

    /** While variables still join in numbers, the set is solved only to this tolerance. */
    private static final double ROUGH = 3e-3;

    /** Or until its residual has fallen to this share. */
    private static final double ROUGH_FALL = 0.1;

    private final LinearModel model;
    private final Regularizer unit;
    private final Restriction restriction;
    private final WorkingPoint at;
    private final Descent descent;
    private final Screen screen;
    private final double[] spread;
    private final double[] x;

    /** Each column's slope as last seen or, before a penalty's first round, as expected. */
    private final double[] expected;

    /** The answer before the last one, and its gradient, from which the next is extrapolated. */
    private double[] earlierX;

    private final double[] earlierGradient;
    private double earlierLambda = Double.NaN;
    private FullGradient full;
    private boolean moved;
    private boolean finished;

    /** Whether the next round starts from an extrapolation, whose working set is likely to be right. */
    private boolean predicted;

    /** What the steps read. The first two are for least squares alone. */
    public enum Data {
        GRAM,
        MATRIX,
        COPIED_COLUMNS
    }

    /** How a round ended. */
    public enum Outcome {
        /** More variables should move, or those in the set should move further. */
        UNFINISHED,
        /** No variable violates its optimality condition by enough to matter. */
        FINISHED,
        /** The set is too large, or its steps achieve no more. Another method should go on from here. */
        GIVEN_UP
    }

    private ScreenedFit(MethodSettings.EgAa settings, LinearModel model, Regularizer unit, Restriction held) {
        int columns = model.matrix().columns();
        this.model = model;
        this.unit = unit;
        this.restriction = held;
        this.at = new WorkingPoint(unit);
        this.x = new double[model.dimension()];
        this.spread = Vectors.of(model.dimension(), j -> Math.sqrt(Restriction.meanSquare(model, j)));
        this.descent = new Descent(settings, at, held, model, spread);
        this.expected = new double[columns];
        this.screen = new Screen(model, at, held, descent, spread, expected);
        this.earlierX = new double[model.dimension()];
        this.earlierGradient = new double[columns];
        this.full = new FullGradient(x, Double.NaN, 0, expected, expected, 0, null);
    }

    /**
     * Null if too many variables are free at the start, which must be feasible and evaluated.
     *
     * @param unit the bounds, and the penalties at λ = 1
     * @param products those of the model, if they are known
     */
    public static @Nullable ScreenedFit from(
            MethodSettings.EgAa settings,
            LinearModel model,
            Regularizer unit,
            Data data,
            @Nullable CrossProducts products,
            Point from) {
        return from(settings, model, unit, from, () -> switch (data) {
            case GRAM -> new GramRestriction(model, products == null ? CrossProducts.of(model) : products);
            case MATRIX -> new MatrixRestriction(model);
            case COPIED_COLUMNS -> new RowRestriction(model);
        });
    }

    /** A fit that may succeed where this one has given up, from an evaluated point; or null. */
    public @Nullable ScreenedFit successor(MethodSettings.EgAa settings, Point from) {
        return restriction instanceof MatrixRestriction
                ? from(settings, model, unit, from, () -> new RowRestriction(model))
                : null;
    }

    private static @Nullable ScreenedFit from(
            MethodSettings.EgAa settings,
            LinearModel model,
            Regularizer unit,
            Point from,
            Supplier<Restriction> choice) {
        double[] start = from.x();
        int[] loose = Indices.where(start.length, j -> start[j] != 0 || !unit.isPinned(j, 0));
        Matrix matrix = model.matrix();
        // A dense Hessian of far more variables than rows is the wrong way round.
        if (matrix instanceof DenseMatrix
                && loose.length > Math.min(DenseStep.MOST_VARIABLES, 2L * matrix.rows() + 200)) {
            return null;
        }
        Restriction held = choice.get();
        if (loose.length > held.limit()) {
            held.close();
            return held instanceof MatrixRestriction
                    ? from(settings, model, unit, from, () -> new RowRestriction(model))
                    : null;
        }
        ScreenedFit fit = new ScreenedFit(settings, model, unit, held);
        fit.begin(loose, start, from.gradient());
        return fit;
    }

    private void begin(int[] loose, double[] start, double[] gradient) {
        screen.append(loose);
        Arrays.setAll(at.x, slot -> start[loose[slot]]);
        Vectors.copy(start, x);
        Vectors.copy(gradient, expected);
        if (model.hasIntercept()) {
            at.x[loose.length - 1] += shiftedScore();
            Vectors.addScaled(
                    expected, -gradient[expected.length], model.moments().mean());
        }
        at.lambda = Double.NaN;
    }

    /** Sets λ, which must be above 0, and predicts the answer and its gradient from the last two. */
    public void setPenalty(double lambda) {
        double ratio = (lambda - at.lambda) / (at.lambda - earlierLambda);
        double factor = ratio > 0 ? Math.min(ratio, 1) : 0;
        for (int j = 0; j < expected.length; j++) {
            double last = expected[j];
            expected[j] = last + factor * (last - earlierGradient[j]);
            earlierGradient[j] = last;
        }
        double[] before = earlierX;
        earlierX = new double[before.length];
        for (int slot = 0; slot < at.size(); slot++) {
            int j = at.variable[slot];
            double last = at.x[slot] + (finished && j == expected.length ? full.interceptStep() : 0);
            at.x[slot] = last + factor * (last - before[j]);
            earlierX[j] = last;
        }
        earlierLambda = at.lambda;
        at.lambda = lambda;
        moved = true;
        predicted = factor > 0;
    }

    /** {@code tolerance} is the duality gap to aim for, as a share of the objective's size. */
    public Outcome round(double tolerance) {
        boolean rough = !predicted && screen.outside(0).length > at.size() / 20 + 8;
        boolean fits = screen.revise(!Double.isNaN(earlierLambda));
        if (moved) {
            start(tolerance);
        }
        rough &= at.size() < model.dimension();
        boolean minimised =
                fits && descent.minimise(rough ? Math.max(tolerance, ROUGH) : tolerance, rough ? ROUGH_FALL : 0);
        takeFullGradient();
        Vectors.copy(full.gradient(), expected);
        finished = minimised && descent.hasMet(tolerance) && screen.outside(-descent.goal(tolerance)).length == 0;
        return finished ? Outcome.FINISHED : minimised ? Outcome.UNFINISHED : Outcome.GIVEN_UP;
    }

    /** Takes the predicted point back into the pieces where the last answer lay, and from there to an evaluated one. */
    private void start(double tolerance) {
        double[] beyond = new double[at.size()];
        for (int slot = 0; slot < beyond.length; slot++) {
            int j = at.variable[slot];
            double inside = at.confine(slot, at.x[slot], earlierX[j]);
            beyond[slot] = at.x[slot] - inside;
            at.x[slot] = inside;
            at.gradient[slot] = j < expected.length ? expected[j] : 0;
        }
        if (!predicted || !descent.correct(beyond, Vectors.of(at.variable, j -> earlierX[j]), tolerance)) {
            descent.evaluate();
        }
        predicted = false;
        moved = false;
    }

    /** At the point where the last round ended. */
    public FullGradient fullGradient() {
        return full;
    }

    /** Passes over the working set so far. */
    public long evaluations() {
        return descent.evaluations();
    }

    public long hessians() {
        return descent.hessians();
    }

    /** What the columns' shifts take from every score. */
    private double shiftedScore() {
        double sum = 0;
        for (int slot = 0; slot < at.size(); slot++) {
            sum += restriction.shift(at.variable[slot]) * at.x[slot];
        }
        return sum;
    }

    private void takeFullGradient() {
        ColumnMoments moments = model.moments();
        Arrays.fill(x, 0);
        double centred = 0;
        double squares = 0;
        for (int slot = 0; slot < at.size(); slot++) {
            int j = at.variable[slot];
            x[j] = at.x[slot] + 0.0;
            centred += j < expected.length ? Math.abs(x[j]) * spread[j] : 0;
            squares += j < expected.length ? x[j] * x[j] * moments.meanSquare(j) : 0;
        }
        if (model.hasIntercept()) {
            x[expected.length] -= shiftedScore();
            squares += x[expected.length] * x[expected.length];
        }
        double terms = 1
                + Math.min(
                        at.size(),
                        (double) model.matrix().entries() / model.matrix().rows());
        double scores = Vectors.EPSILON * ((1 + Math.sqrt(terms)) * Math.sqrt(squares) + model.constantSize());
        full = restriction.fullGradient(x, new Restriction.Magnitudes(centred, scores));
    }

    @Override
    public void close() {
        descent.close();
        restriction.close();
    }
}
