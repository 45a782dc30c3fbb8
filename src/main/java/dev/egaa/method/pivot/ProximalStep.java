package dev.egaa.method.pivot;

import dev.egaa.linalg.Cores;
import dev.egaa.linalg.kernel.Vectors;
import dev.egaa.method.qp.Residuals;
import java.util.Arrays;
import java.util.function.BooleanSupplier;

/**
 * One step of the proximal method of multipliers from a point, with the limits that hold after it. Its regularisation
 * makes every active set's equations regular, so linear programs and dependent rows need no special care.
 *
 * <p>Each of the {@link Tableau}'s outputs must end in a range. All that do not are exchanged at once, for as long as their
 * number falls (Júdice and Pires, 1994). The rest is parametric principal pivoting (Cottle, 1972), which cannot cycle:
 * the ranges are shifted until the present active set is right, and the set follows as the shift shrinks to 0.
 */
final class ProximalStep {
    /** Residuals count as solved at this share of what rounding explains. */
    private static final double AIM = 1.0 / 16;

    /** Far from the origin, they must also be within this share of their floors. */
    private static final double FINE = 1e-14;

    /** So many exchanges of all wrong entries may fail to make them fewer. */
    private static final int MOST_SETBACKS = 2;

    /** Spreads the shifts, so that no two limits are met at once. */
    private static final double GOLDEN_RATIO = 0.6180339887498949;

    private final Residuals point;
    private final Tableau tableau;
    private final byte[] sides;
    private final int n;
    private final double[] inputs;

    /** The outputs' ranges, and how far beyond them rounding explains. */
    private final double[] least;

    private final double[] most;
    private final double[] rounding;
    private double[] outputs = {};
    private double error;

    /** The tableau must be at the basis of the sides, and the step changes both. */
    ProximalStep(Residuals point, Tableau tableau, byte[] sides) {
        this.point = point;
        this.tableau = tableau;
        this.sides = sides;
        n = point.x().length;
        inputs = new double[sides.length];
        least = new double[sides.length];
        most = new double[sides.length];
        rounding = new double[sides.length];
        for (int k = 0; k < sides.length; k++) {
            read(k);
            double residual = inputs[k] == 0 ? 0 : Math.abs(inputs[k]) - negligible(k);
            double excess = excess(k, 0);
            error = residual > error ? residual : error;
            error = excess > error ? excess : error;
        }
    }

    private double negligible(int k) {
        double explained = AIM * (k < n ? point.slopeRounding(k) : point.valueRounding(k));
        double fine =
                FINE * (k < n ? point.program().slopeFloor(k) : point.program().floor(k));
        return explained < fine ? explained : fine;
    }

    /** The point's largest residual or violation, beyond what rounding explains. */
    double error() {
        return error;
    }

    /** The change of each basic entry, once it is {@linkplain #find found}. */
    double[] changes() {
        return outputs;
    }

    /** Sets an entry's input and range. The output is the change of a free variable or a dual, or the fall of a row. */
    private void read(int k) {
        if (sides[k] == 0) {
            inputs[k] = k < n ? -point.slope(k) : -point.duals()[k];
            least[k] = -point.distance(k, k < n ? -1 : 1);
            most[k] = point.distance(k, k < n ? 1 : -1);
            rounding[k] = point.valueRounding(k) / 2;
        } else {
            inputs[k] = sides[k] * point.distance(k, sides[k]);
            boolean fixed = point.program().isFixed(k);
            double toZero = k < n ? point.slope(k) : -point.duals()[k];
            least[k] = sides[k] > 0 && !fixed ? toZero : Double.NEGATIVE_INFINITY;
            most[k] = sides[k] < 0 && !fixed ? toZero : Double.POSITIVE_INFINITY;
            rounding[k] = k < n ? point.slopeRounding(k) / 2 : 0;
        }
    }

    /**
     * Says whether every output has come into its range.
     *
     * @param inBlocks whether to exchange many at once, which leads nowhere if most active sets are singular
     * @param mayPivot asked before each exchange
     */
    boolean find(boolean inBlocks, BooleanSupplier mayPivot) {
        // What the regularisation alone can cause is left to the next step.
        double noise = 16 * tableau.regularization() * Vectors.maxAbs(inputs);
        outputs = tableau.outputs(inputs, false);
        int[] wrong = outOfRange(noise);
        int fewest = Integer.MAX_VALUE;
        int setbacks = 0;
        while (wrong.length > 0 && inBlocks && (wrong.length < fewest || setbacks++ < MOST_SETBACKS)) {
            fewest = Math.min(fewest, wrong.length);
            for (int k : wrong) {
                turn(k);
            }
            if (!mayPivot.getAsBoolean() || !tableau.moveTo(sides)) {
                return false;
            }
            outputs = tableau.outputs(inputs, true);
            wrong = outOfRange(noise);
        }
        double[] shifted = wrong.length > 0 ? inside(wrong) : outputs;
        for (; wrong.length > 0; wrong = outOfRange(noise)) {
            Cores.checkpoint();
            if (!mayPivot.getAsBoolean() || !pivot(firstToLeave(wrong, shifted), shifted)) {
                return false;
            }
        }
        return Vectors.isFinite(outputs);
    }

    private int[] outOfRange(double noise) {
        int[] wrong = new int[outputs.length];
        int count = 0;
        for (int k = 0; k < outputs.length; k++) {
            if (excess(k, outputs[k]) > noise) {
                wrong[count++] = k;
            }
        }
        return Arrays.copyOf(wrong, count);
    }

    private double excess(int k, double output) {
        return (output > most[k] ? output - most[k] : least[k] - output) - rounding[k];
    }

    /** The end of its range that an output is beyond. */
    private double passedEnd(int k) {
        return outputs[k] > most[k] ? most[k] : least[k];
    }

    /** Releases a limit whose dual has the wrong sign, or holds one that is broken. */
    private void turn(int k) {
        sides[k] = (byte) (sides[k] != 0 ? 0 : (outputs[k] > most[k]) == (k < n) ? 1 : -1);
        read(k);
    }

    /** Outputs that are inside their ranges by about as much as the worst is outside. */
    private double[] inside(int[] wrong) {
        double worst = Vectors.maxAbs(Vectors.of(wrong, k -> excess(k, outputs[k])));
        return Vectors.of(outputs.length, k -> {
            double margin = Math.min(worst, (most[k] - least[k]) / 2) * (1 - k * GOLDEN_RATIO % 1 / 8);
            return Math.max(least[k] + margin, Math.min(most[k] - margin, outputs[k]));
        });
    }

    /** Moves the shifted outputs towards the true ones until one reaches the end of its range, and returns which. */
    private int firstToLeave(int[] wrong, double[] shifted) {
        int first = wrong[0];
        double share = 1;
        for (int k : wrong) {
            double reached = (passedEnd(k) - shifted[k]) / (outputs[k] - shifted[k]);
            if (reached < share) {
                first = k;
                share = Math.max(0, reached);
            }
        }
        Vectors.scale(shifted, 1 - share);
        Vectors.addScaled(shifted, share, outputs);
        return first;
    }

    /** Changes an entry's input until its output is at the end of its range, and then exchanges the two. */
    private boolean pivot(int k, double[] shifted) {
        double[] column = tableau.column(k);
        int sign = tableau.isBasic(k) ? 1 : -1;
        double change = (passedEnd(k) - outputs[k]) / column[k];
        double input = inputs[k] + change;
        int before = sides[k];
        turn(k);
        Vectors.addScaled(outputs, change, column);
        outputs[k] = -sign * input;
        shifted[k] = (before + sides[k] > 0) == (before == 0 || k >= n) ? least[k] : most[k];
        // The regularised matrix is quasi-definite, so a pivot of the other sign is rounding.
        return (k < n ? sign : -sign) * column[k] > 0 && tableau.exchange(k);
    }
}
