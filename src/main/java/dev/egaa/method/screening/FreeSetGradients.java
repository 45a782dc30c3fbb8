package dev.egaa.method.screening;

import dev.egaa.linalg.Cores;
import dev.egaa.linalg.kernel.Indices;
import dev.egaa.linalg.kernel.Vectors;
import java.util.Arrays;

/** Conjugate gradients on the free variables of a {@link SparseModel}, preconditioned by their curvatures. */
final class FreeSetGradients {
    /** It stops once this share of the variables have left their pieces, since the free set is then wrong. */
    private static final double MOST_CROSSED = 0.02;

    private static final int MOST_HALVINGS = 4;
    private static final int LEAST_TRIAL = 12;

    private final SparseModel model;
    private double[] byRow = new double[0];

    private double rate = 0.7;

    FreeSetGradients(SparseModel model) {
        this.model = model;
    }

    /** What a pass did to the violation, the last time; before the first, what is usual. */
    double rate() {
        return rate;
    }

    /**
     * Moves the model's point, never up, and returns the passes over the columns that it took.
     *
     * @param wanted it gives up if its {@link #rate} proves worse than this
     */
    int solve(double slack, double wanted, int mostPasses) {
        SparseModel m = model;
        int[] free = Indices.where(m.x.length, place -> !m.isPinned(place, m.x[place]));
        double[] from = Vectors.of(free, place -> m.x[place]);
        double[] inverse = Vectors.of(free, place -> m.inverse[place]);
        double[] pull = Vectors.of(free, j -> -(m.slope(j) + m.l2[j] * m.x[j] + Math.copySign(m.l1[j], m.x[j])));
        double[] move = new double[free.length];
        double[] direction = new double[free.length];
        double[] product = new double[free.length];
        double first = violation(free, pull);
        double violation = first;
        double last = Double.POSITIVE_INFINITY;
        int passes = 1;
        for (; violation > slack && passes < mostPasses && !hasCrossed(free, from, move); passes++) {
            Cores.checkpoint();
            double squares = Vectors.weightedSquares(pull, inverse);
            for (int k = 0; k < free.length; k++) {
                direction[k] = inverse[k] * pull[k] + squares / last * direction[k];
            }
            last = squares;
            multiply(free, direction, product);
            double length = squares / Vectors.dot(direction, product);
            if (!(length > 0 && Double.isFinite(length))) {
                break;
            }
            Vectors.addScaled(move, length, direction);
            Vectors.addScaled(pull, -length, product);
            violation = violation(free, pull);
            if (passes >= LEAST_TRIAL && violation > first * Math.pow(wanted, passes)) {
                break;
            }
        }
        int halvings = moveDown(free, from, move);
        passes += halvings;
        rate = halvings > 0 || !(violation < first) ? 1 : Math.pow(violation / first, 1.0 / passes);
        return passes;
    }

    private void multiply(int[] free, double[] v, double[] out) {
        byRow = byRow.length == 0 ? new double[model.residuals.length] : byRow;
        Arrays.fill(byRow, 0);
        double sum = 0;
        for (int k = 0; k < free.length; k++) {
            sum += model.add(free[k], v[k], byRow);
        }
        for (int k = 0; k < free.length; k++) {
            out[k] = model.product(free[k], byRow, sum) + model.l2[free[k]] * v[k];
        }
    }

    private double violation(int[] free, double[] pull) {
        double worst = 0;
        for (int k = 0; k < free.length; k++) {
            worst = Math.max(worst, Math.abs(pull[k]) * model.inverse[free[k]] * model.perScale[free[k]]);
        }
        return worst;
    }

    private boolean hasCrossed(int[] free, double[] from, double[] move) {
        int count = 0;
        for (int k = 0; k < free.length; k++) {
            count += model.confine(free[k], from[k] + move[k], from[k]) == from[k] + move[k] ? 0 : 1;
        }
        return count > MOST_CROSSED * free.length;
    }

    /** Takes the move with each variable kept in its piece, or else a part of it, or else none. Returns the halvings. */
    private int moveDown(int[] free, double[] from, double[] move) {
        double value = model.value();
        for (int halvings = 0; ; halvings++) {
            double fraction = halvings < MOST_HALVINGS ? Math.pow(0.5, halvings) : 0;
            for (int k = 0; k < free.length; k++) {
                model.move(free[k], model.confine(free[k], from[k] + fraction * move[k], from[k]));
            }
            if (fraction == 0 || model.value() <= model.roundedUp(value)) {
                return halvings;
            }
        }
    }
}
