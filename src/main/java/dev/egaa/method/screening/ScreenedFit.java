package dev.egaa.method.screening;

import dev.egaa.linalg.DenseMatrix;
import dev.egaa.linalg.Matrix;
import dev.egaa.linalg.kernel.ColumnMoments;
import dev.egaa.linalg.kernel.Indices;
import dev.egaa.linalg.kernel.Ranking;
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

    /** The set grows in a round by this many variables at most, or by as many as are free, or as double its cost. */
    private static final int LEAST_GROWTH = 200;

    /** A first guess at the variables of a tall matrix is smaller, since the steepest few often explain the other slopes. */
    private static final int FIRST_GROWTH = 64;

    /** A variable joins the set if its slope is expected to come within this share of its L1 penalty. */
    private static final double MARGIN = 0.02;

    /** Where joining takes a pass over many rows, the others that are within this share join with it. */
    private static final double WIDE_MARGIN = 0.4;

    /** While variables still join in numbers, the set is solved only to this tolerance. */
    private static final double ROUGH = 3e-3;

    /** Or until its residual has fallen to this share. */
    private static final double ROUGH_FALL = 0.1;

    private final LinearModel model;
    private final Regularizer unit;
    private final Restriction restriction;
    private final WorkingPoint at;
    private final Descent descent;
    private final boolean[] working;
    private final double[] spread;
    private final double[] x;
    private final int[] scratch;
    
    /** Whether it takes a pass over many dense rows to add a column. */
    private final boolean tall;


    /** Each column's slope as last seen or, before a penalty's first round, as expected. */
    private final double[] expected;

    /** The answer before the last one, and its gradient, from which the next is extrapolated. */
    private final double[] earlierX;

    private final double[] earlierGradient;
    private double earlierLambda = Double.NaN;
    private FullGradient full;
    private boolean moved;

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
        this.working = new boolean[model.dimension()];
        this.x = new double[working.length];
        this.scratch = new int[columns];
        this.tall = isTall(model.matrix()) && !(held instanceof GramRestriction);
        this.spread = Vectors.of(working.length, j -> Math.sqrt(Restriction.meanSquare(model, j)));
        this.descent = new Descent(settings, at, held, model, spread);
        this.expected = new double[columns];
        this.earlierX = new double[working.length];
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

    static boolean isTall(Matrix matrix) {
        return matrix instanceof DenseMatrix && matrix.columns() <= 2L * matrix.rows();
    }

    private void begin(int[] loose, double[] start, double[] gradient) {
        append(loose);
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
        for (int slot = 0; slot < at.size(); slot++) {
            int j = at.variable[slot];
            double last = at.x[slot] + (j == expected.length ? full.interceptStep() : 0);
            at.x[slot] = last + factor * (last - earlierX[j]);
            earlierX[j] = last;
        }
        earlierLambda = at.lambda;
        at.lambda = lambda;
        moved = true;
        predicted = factor > 0;
    }

    /** {@code tolerance} is the duality gap to aim for, as a share of the objective's size. */
    public Outcome round(double tolerance) {
        boolean redundant = 2 * at.free() < at.size();
        prune();
        boolean rough = !predicted && outside(0).length > at.size() / 20 + 8;
        boolean fits = grow(redundant);
        if (moved) {
            start(tolerance);
        }
        rough &= at.size() < working.length;
        boolean minimised =
                fits && descent.minimise(rough ? Math.max(tolerance, ROUGH) : tolerance, rough ? ROUGH_FALL : 0);
        takeFullGradient();
        Vectors.copy(full.gradient(), expected);
        if (!minimised) {
            return Outcome.GIVEN_UP;
        }
        boolean finished = descent.meets(tolerance) && outside(-descent.goal(tolerance)).length == 0;
        return finished ? Outcome.FINISHED : Outcome.UNFINISHED;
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
        if (predicted) {
            descent.correct(beyond, tolerance);
        }
        descent.evaluate();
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

    /** How far a variable's expected slope is beyond what would hold it at 0, plus a share of its penalty. */
    private double excess(int j, double share) {
        double slope = expected[j] / at.lambda;
        return share * unit.l1(j) - Math.min(unit.slopeUp(j, 0, slope), unit.slopeDown(j, 0, slope));
    }

    /** The variables outside the set that have an excess. */
    private int[] outside(double share) {
        int count = unit.beyondL1(expected, at.lambda * (1 - share), scratch);
        int kept = 0;
        for (int k = 0; k < count; k++) {
            if (!working[scratch[k]] && excess(scratch[k], share) > 0) {
                scratch[kept++] = scratch[k];
            }
        }
        return Arrays.copyOf(scratch, kept);
    }

    /**
     * Adds the variables that are most likely to move; false if there is no room for any that should.
     *
     * @param redundant whether most of the last set stayed at rest, as it does where columns are much alike
     */
    private boolean grow(boolean redundant) {
        int[] near = outside(MARGIN);
        int room = Math.max(LEAST_GROWTH, at.free());
        if (!tall || near.length == 0 || !(isOnPath() || restriction instanceof MatrixRestriction)) {
            return join(near, room, true);
        }
        if (isOnPath() || (at.size() > 1 && !redundant && !descent.usesDenseHessian(at.size() + near.length))) {
            // Once half have joined, the rest cost less than the passes that would find and add them.
            return join(outside(near.length + at.size() > working.length / 2 ? 2 : WIDE_MARGIN), room, true);
        }
        room = Math.min(at.size() > 1 ? room : FIRST_GROWTH, near.length + near.length / 2 + 8);
        return join(outside(WIDE_MARGIN), room, false);
    }

    /** Adds the steepest few of some variables, and if {@code orCheap} as many more as cost little. */
    private boolean join(int[] candidates, int few, boolean orCheap) {
        int room = Math.min(few, descent.limit() - at.size());
        if (candidates.length > room) {
            double[] scores = Vectors.of(
                    candidates.length,
                    k -> excess(candidates[k], 0) / Math.max(spread[candidates[k]], Double.MIN_NORMAL));
            int[] ranked = Ranking.above(scores, Double.NEGATIVE_INFINITY);
            int[] best = Arrays.stream(ranked).map(k -> candidates[k]).toArray();
            append(Arrays.stream(best)
                    .limit(orCheap ? Math.max(room, descent.cheapToAdd(best)) : room)
                    .sorted()
                    .toArray());
            return room > 0 || ranked.length == 0 || scores[ranked[0]] <= 0;
        }
        append(candidates);
        return true;
    }

    private boolean isOnPath() {
        return !Double.isNaN(earlierLambda);
    }

    private void append(int[] variables) {
        if (variables.length == 0) {
            return;
        }
        restriction.append(variables);
        int slot = at.size();
        at.append(variables);
        for (int j : variables) {
            working[j] = true;
            earlierX[j] = 0;
            at.gradient[slot++] = j < expected.length ? expected[j] : 0;
        }
    }

    /** Drops the variables that rest well inside their penalty, once they are enough to pay for the rearranging. Along a tall path they would soon be back. */
    private void prune() {
        if (isOnPath() && (tall || restriction instanceof GramRestriction)) {
            return;
        }
        boolean dense = descent.usesDenseHessian();
        double band = dense ? 2 * MARGIN : MARGIN;
        int[] kept = Indices.where(at.size(), slot -> {
            int j = at.variable[slot];
            return at.x[slot] != 0 || !unit.isPinned(j, 0) || excess(j, band) > 0;
        });
        if (at.size() - kept.length > (dense ? at.size() / 5 + 16 : 0)) {
            for (int j : at.variable) {
                working[j] = false;
            }
            restriction.retain(kept);
            descent.retain(kept);
            at.retain(kept);
            for (int j : at.variable) {
                working[j] = true;
            }
        }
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
