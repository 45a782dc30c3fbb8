package dev.egaa.method.pivot;

import dev.egaa.linalg.Cores;
import dev.egaa.linalg.kernel.ExtendedVector;
import dev.egaa.linalg.kernel.Vectors;
import dev.egaa.method.qp.Iterate;
import dev.egaa.method.qp.KktSystem;
import dev.egaa.method.qp.Program;
import dev.egaa.method.qp.Residuals;
import dev.egaa.method.qp.Squares;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Goes from the minimum of one program to that of another with the same matrices, and changes one limit at a time.
 *
 * <p>Each round is a step of the proximal method of multipliers, from residuals in double-double precision. Its
 * regularisation makes every active set's equations regular, so linear programs and dependent rows need no special care.
 * The step is found by parametric principal pivoting (Cottle, 1972): the limits and costs are perturbed until the present
 * active set is optimal, and the set follows as the perturbation shrinks to 0. Once the set is right, further rounds
 * are iterative refinement. It proves nothing, and gives up where a fresh solve would be quicker.
 */
public final class Pivoting {
    private static final double FINE_REGULARIZATION = 1e-10;

    /**
     * Where active sets are singular, as in a linear program, some pivots are as small as the regularisation. This much
     * makes them stand out from rounding, at the price of more rounds.
     */
    private static final double COARSE_REGULARIZATION = 1e-7;

    private static final int MOST_ROUNDS = 10;

    /** Refinement ends once the residuals are this share of what rounding explains. */
    private static final double AIM = 1.0 / 16;

    /** An interior-point solve takes about so many factors, and so many solves' worth of work with each. */
    private static final int FRESH_FACTORS = 15;

    private static final int SOLVES_PER_STEP = 10;

    /** Spreads the perturbations, so that no two limits are met at once. */
    private static final double GOLDEN_RATIO = 0.6180339887498949;

    private final KktSystem system;
    private Tableau tableau;
    private final int n;
    private final ExtendedVector x;
    private final ExtendedVector duals;

    /** 1 or −1 where the upper or the lower limit holds, else 0. */
    private final byte[] sides;

    /** The range in which each of the tableau's outputs must end, and how far beyond it rounding explains. */
    private final double[] least;

    private final double[] most;
    private final double[] rounding;
    private long pivots;

    /** For programs with the matrices that the system has. */
    public Pivoting(KktSystem system) {
        this.system = system;
        n = system.program().variables();
        int size = system.program().size();
        tableau = new Tableau(system, system.program().isLinear() ? COARSE_REGULARIZATION : FINE_REGULARIZATION);
        x = ExtendedVector.zeros(n);
        duals = ExtendedVector.zeros(size);
        sides = new byte[size];
        least = new double[size];
        most = new double[size];
        rounding = new double[size];
    }

    /**
     * Solves the program that the system now has. The result may be no minimum, and is null if it has given up.
     *
     * @param guess of the limits that hold
     */
    public @Nullable Residuals solve(Iterate start, byte[] guess, Squares squares) {
        double mostWork = work() + FRESH_FACTORS * stepWork();
        Residuals point = attempt(start, guess, squares, mostWork);
        if (point != null || work() > mostWork || !(tableau.regularization() < COARSE_REGULARIZATION)) {
            return point;
        }
        tableau = new Tableau(system, COARSE_REGULARIZATION);
        return attempt(start, guess, squares, mostWork);
    }

    private @Nullable Residuals attempt(Iterate start, byte[] guess, Squares squares, double mostWork) {
        Program program = system.program();
        for (int k = 0; k < sides.length; k++) {
            sides[k] = program.isFixed(k) ? 1 : Double.isInfinite(program.limit(k, guess[k])) ? 0 : guess[k];
            (k < n ? x : duals).set(k, k < n ? start.x()[k] : start.duals()[k]);
        }
        if (!tableau.moveTo(sides)) {
            return null;
        }
        int lastWrong = program.isLinear() ? 0 : Integer.MAX_VALUE;
        double[] step = new double[sides.length];
        double last = Double.POSITIVE_INFINITY;
        for (int round = 0; ; round++) {
            Residuals point = advance(step, squares);
            double[] inputs = new double[sides.length];
            double error = read(point, inputs);
            if (error == 0 || round == MOST_ROUNDS || (round > 3 && error > last / 2)) {
                return point;
            }
            last = error;
            step = tableau.outputs(inputs);
            // What the regularisation alone can cause is left to the next round.
            double noise = 16 * tableau.regularization() * Vectors.maxAbs(inputs);
            int[] wrong = outOfRange(step, noise);
            if (wrong.length > 2 * stepWork() && wrong.length < lastWrong && work() < mostWork) {
                // One factor for all of them is cheaper than a pivot for each, for as long as their number falls.
                lastWrong = wrong.length;
                for (int k : wrong) {
                    sides[k] = nextSide(k, step[k]);
                }
                if (!tableau.moveTo(sides)) {
                    return null;
                }
                Arrays.fill(step, 0);
                round = -1;
            } else if ((wrong.length > 0 && !follow(point, inputs, step, noise, mostWork)) || !Vectors.isFinite(step)) {
                return null;
            }
        }
    }

    private int[] outOfRange(double[] outputs, double noise) {
        int[] wrong = new int[outputs.length];
        int count = 0;
        for (int k = 0; k < outputs.length; k++) {
            if (excess(k, outputs[k]) > noise) {
                wrong[count++] = k;
            }
        }
        return Arrays.copyOf(wrong, count);
    }

    /** For an entry whose output is out of its range. */
    private byte nextSide(int k, double output) {
        return (byte) (sides[k] != 0 ? 0 : (output > most[k]) == (k < n) ? 1 : -1);
    }

    /** In solves with the factor. A pivot costs less than one. */
    private double work() {
        return pivots / 2.0 + system.solves() + system.factorizations() * system.solvesPerFactor();
    }

    private double stepWork() {
        return system.solvesPerFactor() + SOLVES_PER_STEP;
    }

    /** Moves the basic entries, and puts the others exactly where the active set has them. */
    private Residuals advance(double[] step, Squares squares) {
        Program program = system.program();
        for (int k = 0; k < sides.length; k++) {
            ExtendedVector part = k < n ? x : duals;
            if (tableau.isBasic(k)) {
                part.add(k, step[k]);
            } else {
                part.set(k, k < n ? program.limit(k, sides[k]) : 0);
            }
        }
        return new Residuals(program, squares, x, duals);
    }

    /** Sets the inputs and the outputs' ranges. Returns the largest residual or violation, beyond what is aimed at. */
    private double read(Residuals point, double[] inputs) {
        double error = 0;
        for (int k = 0; k < sides.length; k++) {
            setRange(point, k);
            error = Math.max(error, Math.max(least[k], -most[k]) - rounding[k]);
            if (tableau.isBasic(k)) {
                inputs[k] = k < n ? -point.slope(k) : sides[k] * point.distance(k, sides[k]);
                double explained = k < n ? point.slopeRounding(k) : point.valueRounding(k);
                error = Math.max(error, Math.abs(inputs[k]) - AIM * explained);
            }
        }
        return error;
    }

    /** An output is the change of a free variable, minus that of a slack row, or else the change of a dual. */
    private void setRange(Residuals point, int k) {
        if (sides[k] == 0) {
            least[k] = -point.distance(k, k < n ? -1 : 1);
            most[k] = point.distance(k, k < n ? 1 : -1);
            rounding[k] = point.valueRounding(k) / 2;
        } else {
            boolean fixed = point.program().isFixed(k);
            double toZero = k < n ? point.slope(k) : -point.duals()[k];
            least[k] = sides[k] > 0 && !fixed ? toZero : Double.NEGATIVE_INFINITY;
            most[k] = sides[k] < 0 && !fixed ? toZero : Double.POSITIVE_INFINITY;
            rounding[k] = k < n ? point.slopeRounding(k) / 2 : 0;
        }
    }

    /** Pivots until every output is in its range, and says whether that was reached. */
    private boolean follow(Residuals point, double[] inputs, double[] outputs, double noise, double mostWork) {
        double[] perturbed = perturbed(outputs);
        while (true) {
            int first = -1;
            double share = Double.POSITIVE_INFINITY;
            for (int k = 0; k < outputs.length; k++) {
                if (excess(k, outputs[k]) > noise) {
                    double reached = (nearestEnd(k, outputs[k]) - perturbed[k]) / (outputs[k] - perturbed[k]);
                    first = reached < share ? k : first;
                    share = Math.min(share, reached);
                }
            }
            if (first < 0) {
                return true;
            }
            Cores.checkpoint();
            Vectors.scale(perturbed, 1 - Math.max(0, share));
            Vectors.addScaled(perturbed, Math.max(0, share), outputs);
            if (work() > mostWork || !pivot(point, first, inputs, outputs, perturbed)) {
                return false;
            }
        }
    }

    /** Outputs that are inside their ranges by about as much as the worst is outside. */
    private double[] perturbed(double[] outputs) {
        double worst = 0;
        for (int k = 0; k < outputs.length; k++) {
            double excess = excess(k, outputs[k]);
            worst = excess > worst ? excess : worst;
        }
        double[] inside = new double[outputs.length];
        for (int k = 0; k < inside.length; k++) {
            double turns = k * GOLDEN_RATIO;
            double margin = Math.min(worst, (most[k] - least[k]) / 2) * (1 - (turns - (long) turns) / 8);
            inside[k] = Math.max(least[k] + margin, Math.min(most[k] - margin, outputs[k]));
        }
        return inside;
    }

    private double excess(int k, double output) {
        return (output > most[k] ? output - most[k] : least[k] - output) - rounding[k];
    }

    private double nearestEnd(int k, double output) {
        return output > most[k] ? most[k] : least[k];
    }

    /** Changes an entry's input until its output is at the end of its range, and then holds or releases it. */
    private boolean pivot(Residuals point, int k, double[] inputs, double[] outputs, double[] perturbed) {
        pivots++;
        double[] column = tableau.column(k);
        double end = nearestEnd(k, outputs[k]);
        double change = (end - outputs[k]) / column[k];
        int before = sides[k];
        sides[k] = nextSide(k, outputs[k]);
        Vectors.addScaled(outputs, change, column);
        int sign = tableau.isBasic(k) ? 1 : -1;
        outputs[k] = -sign * (inputs[k] + change);
        inputs[k] = sign * end;
        setRange(point, k);
        perturbed[k] = (before + sides[k] > 0) == (before == 0 || k >= n) ? least[k] : most[k];
        // The regularised matrix is quasi-definite, so a pivot of the other sign is rounding.
        return (k < n ? sign : -sign) * column[k] > 0 && tableau.exchange(k);
    }
}
