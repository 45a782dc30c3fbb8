package dev.egaa.method.screening;

import dev.egaa.linalg.DenseMatrix;
import dev.egaa.linalg.Matrix;
import dev.egaa.linalg.kernel.Indices;
import dev.egaa.linalg.kernel.Ranking;
import dev.egaa.linalg.kernel.Vectors;
import dev.egaa.problem.LinearModel;
import dev.egaa.problem.Regularizer;
import java.util.Arrays;

/** Chooses the variables that a {@link ScreenedFit} works on, from the slopes that they are expected to have. */
final class Screen {
    /** The set grows in a round by this many variables at most, or by as many as are free, or as double its cost. */
    private static final int LEAST_GROWTH = 200;

    /** A tall matrix gets a smaller first set, since the steepest few often explain the other slopes. */
    private static final int FIRST_GROWTH = 64;

    /** A variable joins the set if its slope is expected to come within this share of its L1 penalty. */
    private static final double MARGIN = 0.02;

    /** Where joining takes a pass over many rows, the others that are within this share join with it. */
    private static final double WIDE_MARGIN = 0.4;

    private final Regularizer unit;
    private final WorkingPoint at;
    private final Restriction restriction;
    private final Descent descent;
    private final double[] spread;
    private final double[] expected;
    private final boolean[] working;
    private final int[] scratch;

    /** Whether it takes a pass over many dense rows to add a column. */
    private final boolean tall;

    /** Whether a path is likely to free most columns before it ends. */
    private final boolean fills;

    /** Starts empty. {@code expected} is the live array of each column's slope. */
    Screen(
            LinearModel model,
            WorkingPoint at,
            Restriction restriction,
            Descent descent,
            double[] spread,
            double[] expected) {
        this.unit = at.unit;
        this.at = at;
        this.restriction = restriction;
        this.descent = descent;
        this.spread = spread;
        this.expected = expected;
        this.working = new boolean[model.dimension()];
        this.scratch = new int[expected.length];
        this.fills = restriction instanceof GramRestriction
                || (isTall(model.matrix()) && model.matrix().rows() >= 2L * expected.length);
        this.tall = isTall(model.matrix()) && !(restriction instanceof GramRestriction);
    }

    static boolean isTall(Matrix matrix) {
        return matrix instanceof DenseMatrix && matrix.columns() <= 2L * matrix.rows();
    }

    /** Drops and adds variables for the next round; false if there is no room for any that should move. */
    boolean revise(boolean onPath) {
        boolean redundant = restriction instanceof MatrixRestriction && 2 * at.free() < at.size();
        prune(onPath);
        return grow(onPath, redundant);
    }

    /** How far a variable's expected slope is beyond what would hold it at 0, plus a share of its penalty. */
    private double excess(int j, double share) {
        double slope = expected[j] / at.lambda;
        return share * unit.l1(j) - Math.min(unit.slopeUp(j, 0, slope), unit.slopeDown(j, 0, slope));
    }

    /** The variables outside the set that have an excess. */
    int[] outside(double share) {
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
    private boolean grow(boolean onPath, boolean redundant) {
        int[] near = outside(MARGIN);
        int room = Math.max(LEAST_GROWTH, at.free());
        boolean inPlace = restriction instanceof MatrixRestriction;
        if (near.length == 0 || !(inPlace || (tall && fills && onPath))) {
            return join(near, room, true);
        }
        // Once half have joined, the rest cost less than the passes that would find and add them.
        int[] wide = outside(tall && near.length + at.size() > working.length / 2 ? 2 : WIDE_MARGIN);
        if (onPath || (at.size() > 1 && !redundant && !descent.usesDenseHessian(at.size() + near.length))) {
            return join(wide, room, true);
        }
        room = tall && at.size() <= 1 ? FIRST_GROWTH : room;
        return join(wide, Math.min(room, near.length + near.length / 2 + 8), false);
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

    void append(int[] variables) {
        if (variables.length == 0) {
            return;
        }
        restriction.append(variables);
        int slot = at.size();
        at.append(variables);
        for (int j : variables) {
            working[j] = true;
            at.gradient[slot++] = j < expected.length ? expected[j] : 0;
        }
    }

    /**
     * Drops the variables that rest well inside their penalty, once they are enough to pay for the rearranging. Along a
     * path that frees most columns they would soon be back.
     */
    private void prune(boolean onPath) {
        boolean cramped = at.size() >= descent.limit() && at.size() < working.length;
        if (onPath && fills && !cramped) {
            return;
        }
        boolean dense = descent.usesDenseHessian();
        double band = dense ? 2 * MARGIN : MARGIN;
        int[] kept = Indices.where(at.size(), slot -> {
            int j = at.variable[slot];
            return at.x[slot] != 0 || !unit.isPinned(j, 0) || excess(j, band) > 0;
        });
        if (at.size() - kept.length > (dense ? at.size() / 5 + 16 : at.size() / 16)) {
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
}
