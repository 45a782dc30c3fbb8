package dev.egaa.method.interior;

import dev.egaa.linalg.kernel.ExtendedVector;
import dev.egaa.linalg.kernel.Vectors;
import dev.egaa.method.StepReport;
import dev.egaa.method.qp.ActiveSetFinish;
import dev.egaa.method.qp.ConstrainedMethod;
import dev.egaa.method.qp.Iterate;
import dev.egaa.method.qp.KktSystem;
import dev.egaa.method.qp.Program;
import dev.egaa.method.qp.Residuals;
import dev.egaa.method.qp.Squares;
import org.jspecify.annotations.Nullable;

/**
 * A primal–dual interior-point method with Mehrotra's predictor and corrector, which need not start feasible. Each step
 * is also one of the proximal method of multipliers, centred on the iterate: the regularisation shortens the step but
 * does not move the solution. That is why redundant rows, free variables and problems without an interior need no
 * special care.
 *
 * <p>x and the residuals have double-double precision, so every step is also one of iterative refinement. If the method
 * stalls, it starts once more, with factors in that precision too.
 */
public final class InteriorPoint implements ConstrainedMethod {
    private static final double START_REGULARIZATION = 1e-6;
    private static final double EQUALITY_REGULARIZATION = 1e-10;
    private static final double FIRST_REGULARIZATION = 1e-8;
    private static final double LEAST_REGULARIZATION = 1e-16;
    private static final double REGULARIZATION_FALL = 5;

    /** The regularisation falls while a factor's error is below this, or after so many idle steps. */
    private static final double SOUND_FACTOR = 1e-8;

    private static final int PATIENCE = 3;

    /** It falls too while it is more than this share of μ. */
    private static final double HARMLESS = 1e-4;

    /** A cost that is so many times the typical one starts as its bound's dual. */
    private static final double PROHIBITIVE = 1e4;

    /** The second attempt starts at least as far inside as the first one's x was large, up to this. */
    private static final double MOST_MARGIN = 1e12;

    /** A complementarity below this is beyond double-double precision. */
    private static final double LEAST_COMPLEMENTARITY = 1e-36;

    /** The share of its right side that the solve for a start may leave. */
    private static final double ROUGH = 1e-3;

    /** A step stops short of the boundary by the share of μ that its predictor left, within these limits. */
    private static final double MOST_RESERVE = 1e-2;

    private static final double LEAST_RESERVE = 1e-4;

    /** Only after a step of this length does its system tell which limits hold. */
    private static final double LONG_STEP = 0.9;

    /** A first step that is shorter than this shows a bad start. */
    private static final double BLOCKED_STEP = 0.02;

    /** After so many steps without a clear fall in the error, x and the duals go equally far; then the run ends. */
    private static final int UNEQUAL_STEPS = 8;

    private static final int MOST_IDLE_STEPS = 30;

    private final KktSystem system;
    private final Program program;
    private final int n;
    private final Barrier barrier;
    private final Squares squares;
    private final ExtendedVector x;

    /** Those of the equalities. The barrier has the others. */
    private final ExtendedVector multipliers;

    private Iterate iterate;
    private int steps;
    private long ownVersion = -1;
    private double regularization = FIRST_REGULARIZATION;
    private boolean restarted;
    private double objective;
    private Stagnation stagnation = new Stagnation();
    private double lastLength;

    /** Whether the start took prohibitive costs for their bounds' duals. */
    private boolean pressed;

    /** The start is only reported: the first step goes to a point of the method's own, well inside the limits. */
    public InteriorPoint(KktSystem system, Iterate start) {
        this.system = system;
        program = system.program();
        n = program.variables();
        barrier = new Barrier(program);
        squares = Squares.of(program);
        x = ExtendedVector.zeros(n);
        multipliers = ExtendedVector.zeros(program.size());
        iterate = start;
    }

    @Override
    public Iterate iterate() {
        return iterate;
    }

    /** The mean product of a slack and its dual, which falls to 0. */
    public double complementarity() {
        return barrier.mean();
    }

    @Override
    public double estimatedError() {
        return Math.max(barrier.gap() / (1 + Math.abs(objective)), stagnation.residualShare());
    }

    @Override
    public boolean seemsToDiverge() {
        return stagnation.suggestsDivergence(barrier.mean());
    }

    @Override
    public boolean holdsNewtonSystem() {
        return ownVersion == system.version() && lastLength >= LONG_STEP;
    }

    @Override
    public ActiveSetFinish finish() {
        return steps == 0
                ? ActiveSetFinish.from(system, iterate)
                : new ActiveSetFinish(system, x.copy(), duals(), barrier.holding(), barrier.stiffness());
    }

    private ExtendedVector duals() {
        ExtendedVector duals = multipliers.copy();
        barrier.addDuals(duals.high());
        return duals;
    }

    @Override
    public @Nullable StepReport step() {
        double length = steps++ == 0 ? begin(true) : advance();
        if (steps == 2 && pressed && length < BLOCKED_STEP) {
            // A costly variable has to leave its bound after all.
            length = begin(false);
        }
        StepReport report = moveTo(length);
        if (report == null && !restarted) {
            restarted = true;
            system.extend();
            report = moveTo(begin(false));
        }
        return report;
    }

    private @Nullable StepReport moveTo(double length) {
        Iterate next = new Iterate(x.high().clone(), multipliers.high().clone());
        barrier.addDuals(next.duals());
        if (Double.isNaN(length) || !next.isFinite()) {
            return null;
        }
        iterate = next;
        lastLength = length;
        return StepReport.unmixed(Double.NaN, 0, length);
    }

    /** Minimises the objective plus the squared distance to a point within the limits, subject to the equalities. */
    private double begin(boolean presses) {
        double[] stiffness = Vectors.of(
                program.size(), k -> program.isFixed(k) ? Double.POSITIVE_INFINITY : program.isFree(k) ? 0 : 1);
        double[] origin = Vectors.of(n, j -> program.clamp(j, 0));
        double[] costs = program.reducedCosts(origin, new double[program.size()]);
        double[] held = new double[program.size()];
        for (int j = 0; j < n && presses; j++) {
            if (Math.abs(costs[j]) > PROHIBITIVE && origin[j] == program.limit(j, -costs[j])) {
                held[j] = -costs[j];
                costs[j] = 0;
                pressed = true;
            }
        }
        if (Double.isNaN(
                system.factor(stiffness, barrier.isEmpty() ? EQUALITY_REGULARIZATION : START_REGULARIZATION))) {
            return Double.NaN;
        }
        double[] w = program.values(origin);
        double[] step = Vectors.of(w.length, k -> k < n ? -costs[k] : program.clamp(k, 0) - w[k]);
        system.solve(step, ROUGH);
        for (int k = 0; k < step.length; k++) {
            if (k < n) {
                x.set(k, origin[k] + (program.isFixed(k) ? 0 : step[k]));
            } else if (program.isFixed(k)) {
                multipliers.set(k, step[k]);
            }
        }
        stagnation = new Stagnation();
        // Without inequalities, that was the Newton system of the problem itself.
        if (barrier.isEmpty()) {
            stagnation.noteStep(1);
        }
        ownVersion = barrier.isEmpty() ? system.version() : -1;
        double margin = restarted ? Math.min(MOST_MARGIN, Vectors.maxAbs(iterate.x())) : 0;
        barrier.begin(program.values(x.high()), step, Math.max(1, margin), held);
        regularization = FIRST_REGULARIZATION;
        return 1;
    }

    /** Returns the step's length, or NaN if there is none. */
    private double advance() {
        Residuals point = new Residuals(program, squares, x, new ExtendedVector(iterate.duals(), multipliers.low()));
        double[] residual = new double[program.size()];
        stagnation.notePoint(infeasibility(point, residual), barrier.mean());
        int idleSteps = stagnation.idleSteps();
        objective = point.objective();
        if (idleSteps > MOST_IDLE_STEPS || (!barrier.isEmpty() && barrier.mean() < LEAST_COMPLEMENTARITY)) {
            return Double.NaN;
        }
        double[] stiffness = barrier.stiffness();
        // Lengths of their own are faster, but only equal ones are sure to make progress on a quadratic.
        boolean equalLengths = !program.isLinear() && idleSteps >= UNEQUAL_STEPS;
        PredictorCorrector search = new PredictorCorrector(system, barrier, residual, stiffness, equalLengths);
        Direction direction = null;
        while (direction == null) {
            regularization = system.factor(stiffness, regularization, point);
            if (Double.isNaN(regularization)) {
                return Double.NaN;
            }
            direction = search.find();
            regularization *= direction == null ? 100 : 1;
        }
        ownVersion = system.version();
        // Less regularisation makes the factor less accurate, which is worth it only if it holds the steps back.
        boolean hinders = idleSteps >= PATIENCE || regularization > HARMLESS * barrier.mean();
        if (hinders || !(system.roughError() > SOUND_FACTOR)) {
            regularization = Math.max(LEAST_REGULARIZATION, regularization / REGULARIZATION_FALL);
        }
        return move(direction, search.fall());
    }

    /** Writes the residuals of the slopes and the equalities. Returns the largest that rounding cannot explain. */
    private double infeasibility(Residuals point, double[] residual) {
        double infeasibility = barrier.measure(point);
        for (int k = 0; k < residual.length; k++) {
            if (k < n != program.isFixed(k)) {
                residual[k] = k < n ? -(point.slope(k) + iterate.duals()[k]) : point.distance(k, 1);
                double rounding = k < n
                        ? Residuals.ROUNDING * (point.gradientTerms(k) + point.forces(k))
                        : point.valueRounding(k);
                double excess = Math.abs(residual[k]) - rounding;
                infeasibility = excess > infeasibility ? excess : infeasibility;
            }
        }
        return infeasibility;
    }

    private double move(Direction direction, double fall) {
        double share = 1 - Math.min(MOST_RESERVE, Math.max(LEAST_RESERVE, fall));
        double primal = Math.min(1, share * direction.primal());
        double dual = Math.min(1, share * direction.dual());
        for (int k = 0; k < program.size(); k++) {
            if (k < n && !program.isFixed(k)) {
                x.add(k, primal * direction.step()[k]);
            } else if (k >= n && program.isFixed(k)) {
                multipliers.add(k, dual * direction.step()[k]);
            }
        }
        stagnation.noteStep(Math.min(primal, dual));
        barrier.move(direction, primal, dual);
        return Math.min(primal, dual);
    }
}
