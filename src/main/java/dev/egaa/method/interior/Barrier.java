package dev.egaa.method.interior;

import dev.egaa.linalg.kernel.Indices;
import dev.egaa.linalg.kernel.Vectors;
import dev.egaa.method.qp.Program;
import dev.egaa.method.qp.Residuals;

/**
 * A positive slack and a positive dual for each finite limit of a variable or a row that is not fixed. A slack equals the
 * distance to its limit only once the iterate is feasible.
 */
final class Barrier {
    /** Gondzio's correctors keep each product of slack and dual within this factor of their aim. */
    private static final double NEIGHBOURHOOD = 10;

    /** The second-order term of a predictor that is shorter than this would overshoot, and is scaled down. */
    private static final double TRUSTED_STEP = 0.1;

    private final Program program;

    /** For each limit, its variable or row, and 1 if it is an upper one or −1 if a lower. */
    private final int[] owners;

    private final double[] sides;
    private final double[] slacks;
    private final double[] duals;

    /** The distance to each limit, less its slack. */
    private final double[] residuals;

    /** ∞ for each fixed variable and equality, and otherwise 0. */
    private final double[] rigidity;

    /** Whether the last step shrank each slack by more than its dual. */
    private final boolean[] closing;

    Barrier(Program program) {
        this.program = program;
        int[] limits = Indices.where(
                2 * program.size(), t -> !program.isFixed(t / 2) && Double.isFinite(program.limit(t / 2, t % 2)));
        owners = new int[limits.length];
        sides = new double[limits.length];
        for (int t = 0; t < limits.length; t++) {
            owners[t] = limits[t] / 2;
            sides[t] = limits[t] % 2 == 1 ? 1 : -1;
        }
        slacks = new double[limits.length];
        duals = new double[limits.length];
        residuals = new double[limits.length];
        rigidity = Vectors.of(program.size(), k -> program.isFixed(k) ? Double.POSITIVE_INFINITY : 0);
        closing = new boolean[limits.length];
    }

    boolean isEmpty() {
        return owners.length == 0;
    }

    private double distance(int t, double[] w) {
        return sides[t] * (program.limit(owners[t], sides[t]) - w[owners[t]]);
    }

    /**
     * Starts well inside, after Mehrotra. A far limit gets a small dual and a limit with a huge dual a small slack, so that
     * neither sets the scale.
     *
     * @param held the duals of bounds on which a prohibitive cost presses, and otherwise 0
     */
    void begin(double[] w, double[] estimatedDuals, double leastMargin, double[] held) {
        double violation = 0;
        double force = 0;
        for (int t = 0; t < owners.length; t++) {
            violation = Math.max(violation, -distance(t, w));
            force = Math.max(force, Math.abs(estimatedDuals[owners[t]]));
        }
        double margin = Math.max(leastMargin, 1.5 * violation);
        double dual = Math.max(1, force);
        for (int t = 0; t < owners.length; t++) {
            slacks[t] = Math.max(0, distance(t, w)) + margin;
            duals[t] = dual * Math.min(1, NEIGHBOURHOOD * margin / slacks[t]);
            if (sides[t] * held[owners[t]] > duals[t]) {
                slacks[t] *= duals[t] / Math.abs(held[owners[t]]);
                duals[t] = Math.abs(held[owners[t]]);
            }
        }
    }

    /** Takes note of a point, and returns the largest violation of a slack's equation that rounding cannot explain. */
    double measure(Residuals point) {
        double largest = 0;
        for (int t = 0; t < owners.length; t++) {
            residuals[t] = point.distance(owners[t], sides[t]) - slacks[t];
            double excess = Math.abs(residuals[t]) - 4 * Vectors.EPSILON * slacks[t];
            largest = excess > largest ? excess : largest;
        }
        return largest;
    }

    /** The mean product of slack and dual, μ. */
    double mean() {
        return isEmpty() ? 0 : Vectors.dot(slacks, duals) / owners.length;
    }

    /** The sum of the products, which is the duality gap of a feasible point. */
    double gap() {
        return Vectors.dot(slacks, duals);
    }

    double meanAfter(Direction direction) {
        double primal = Math.min(1, direction.primal());
        double dual = Math.min(1, direction.dual());
        double sum = 0;
        for (int t = 0; t < owners.length; t++) {
            sum += productAfter(t, direction, primal, dual);
        }
        return sum / owners.length;
    }

    private double productAfter(int t, Direction direction, double primal, double dual) {
        return (slacks[t] + primal * direction.slacks()[t])
                * (duals[t] + dual * direction.duals()[t]);
    }

    void addDuals(double[] out) {
        for (int t = 0; t < owners.length; t++) {
            out[owners[t]] += sides[t] * duals[t];
        }
    }

    /** How fast each variable's or row's dual changes with its value. */
    double[] stiffness() {
        double[] stiffness = rigidity.clone();
        for (int t = 0; t < owners.length; t++) {
            stiffness[owners[t]] += duals[t] / slacks[t];
        }
        return stiffness;
    }

    /** How much each variable's or row's dual would change if its value did not. */
    double[] pull(double[] targets) {
        double[] pull = new double[program.size()];
        for (int t = 0; t < owners.length; t++) {
            pull[owners[t]] += sides[t] * (targets[t] - duals[t] * residuals[t]) / slacks[t];
        }
        return pull;
    }

    /** The changes that take every product to 0. */
    double[] predictorTargets() {
        double[] targets = new double[owners.length];
        for (int t = 0; t < targets.length; t++) {
            targets[t] = -slacks[t] * duals[t];
        }
        return targets;
    }

    /** The changes that take every product to the centre, allowing for the predictor's second-order term. */
    double[] correctorTargets(Direction predictor, double centre) {
        double trust = Math.min(1, predictor.shorter() / TRUSTED_STEP);
        double[] targets = predictorTargets();
        for (int t = 0; t < targets.length; t++) {
            targets[t] += centre - trust * predictor.slacks()[t] * predictor.duals()[t];
        }
        return targets;
    }

    /** Gondzio's correction: changes the targets of the products that a longer step would take far from the centre. */
    void recentre(double[] targets, Direction direction, double centre) {
        double primal = Math.min(1, 1.5 * direction.primal() + 0.2);
        double dual = Math.min(1, 1.5 * direction.dual() + 0.2);
        for (int t = 0; t < owners.length; t++) {
            double product = productAfter(t, direction, primal, dual);
            double wanted = Math.max(centre / NEIGHBOURHOOD, Math.min(centre * NEIGHBOURHOOD, product));
            targets[t] += Math.max(wanted - product, -centre * NEIGHBOURHOOD);
        }
    }

    /** Completes a direction from the change of each variable's and row's value. */
    Direction direction(double[] step, double[] change, double[] targets) {
        double[] slackChanges = new double[owners.length];
        double[] dualChanges = new double[owners.length];
        double primal = 2;
        double dual = 2;
        for (int t = 0; t < owners.length; t++) {
            slackChanges[t] = residuals[t] - sides[t] * change[owners[t]];
            dualChanges[t] = (targets[t] - duals[t] * slackChanges[t]) / slacks[t];
            if (slacks[t] + primal * slackChanges[t] < 0) {
                primal = -slacks[t] / slackChanges[t];
            }
            if (duals[t] + dual * dualChanges[t] < 0) {
                dual = -duals[t] / dualChanges[t];
            }
        }
        return new Direction(step, slackChanges, dualChanges, primal, dual);
    }

    /**
     * Guesses which limits hold at the minimum: 1 for an upper one, −1 for a lower, else 0. Those are the ones whose slacks
     * shrink faster than their duals, which is Tapia's indicator. It depends on neither the units nor the origin.
     */
    byte[] holding() {
        byte[] holding = new byte[program.size()];
        for (int k = 0; k < holding.length; k++) {
            holding[k] = (byte) (program.isFixed(k) ? 1 : 0);
        }
        for (int t = 0; t < owners.length; t++) {
            if (closing[t] && (holding[owners[t]] == 0 || slacks[t] < slacks[t - 1])) {
                holding[owners[t]] = (byte) sides[t];
            }
        }
        return holding;
    }

    void move(Direction direction, double primal, double dual) {
        for (int t = 0; t < owners.length; t++) {
            closing[t] = direction.slacks()[t] * duals[t] < direction.duals()[t] * slacks[t];
        }
        Vectors.addScaled(slacks, primal, direction.slacks());
        Vectors.addScaled(duals, dual, direction.duals());
    }
}
