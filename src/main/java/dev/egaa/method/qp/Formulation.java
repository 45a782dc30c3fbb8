package dev.egaa.method.qp;

import dev.egaa.linalg.SparseMatrix;
import dev.egaa.linalg.factor.RowReduction;
import dev.egaa.linalg.kernel.Indices;
import dev.egaa.linalg.kernel.RowCursor;
import dev.egaa.linalg.kernel.Vectors;
import dev.egaa.problem.LinearConstraints;
import dev.egaa.problem.LinearModel;
import dev.egaa.problem.Problem;
import dev.egaa.problem.Quadratic;
import dev.egaa.problem.Regularizer;
import dev.egaa.problem.inspection.Definiteness;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A user's problem as an equilibrated {@link Program}, and the way back. The user's variables and rows come first. An L1
 * penalty on a variable that may take either sign adds the row x − p + m = 0, with p, m ≥ 0.
 */
public final class Formulation {
    /** About what one entry of a design costs in a whole solve, in nanoseconds, if it is not reduced first. */
    private static final double COST_PER_ENTRY = 1000;

    /** Points that violate no row by more than this share of its floor are compared by their objectives. */
    private static final double NEARLY_FEASIBLE = 1e-6;

    private final Regularizer regularizer;
    private final int variables;
    private final int constraints;

    /** The variables that have a row for their L1 penalty. */
    private final int[] split;

    private final Program program;
    private final Squares squares;

    public Formulation(Problem problem, Definiteness definiteness) {
        LinearConstraints given = problem.constraints();
        regularizer = problem.regularizer();
        variables = problem.dimension();
        constraints = given == null ? 0 : given.rows();
        split = split(regularizer);
        program = Equilibration.apply(lift(problem, given), definiteness == Definiteness.NEGLIGIBLY_INDEFINITE);
        squares = problem.function() instanceof LinearModel model
                ? Squares.of(model, program)
                : Squares.lostFrom((Quadratic) problem.function(), regularizer, program);
    }

    private Formulation(Formulation earlier, Problem problem) {
        regularizer = problem.regularizer();
        variables = earlier.variables;
        constraints = earlier.constraints;
        split = earlier.split;
        squares = earlier.squares;
        program = earlier.program.withData(linear(problem), limits(problem, -1), limits(problem, 1));
    }

    /**
     * The formulation, in these units, of a problem that differs from this one only in its linear term, bounds and limits.
     * Null if its bounds call for other rows.
     */
    public @Nullable Formulation varied(Problem problem) {
        boolean same = !regularizer.hasL1() || Arrays.equals(split, split(problem.regularizer()));
        return same ? new Formulation(this, problem) : null;
    }

    private static int[] split(Regularizer terms) {
        return Indices.where(terms.dimension(), j -> terms.l1(j) > 0 && terms.lower(j) < 0 && terms.upper(j) > 0);
    }

    private double[] linear(Problem problem) {
        double[] given = problem.function() instanceof Quadratic quadratic ? quadratic.linear() : new double[0];
        double[] linear = Arrays.copyOf(given, variables + 2 * split.length);
        for (int j = 0; regularizer.hasL1() && j < variables; j++) {
            double l1 = regularizer.l1(j);
            linear[j] += regularizer.lower(j) >= 0 ? l1 : regularizer.upper(j) <= 0 ? -l1 : 0;
        }
        for (int s = 0; s < split.length; s++) {
            Arrays.fill(linear, variables + 2 * s, variables + 2 * s + 2, regularizer.l1(split[s]));
        }
        return linear;
    }

    /** The upper ones if the side is positive, or else the lower. */
    private double[] limits(Problem problem, int side) {
        int n = variables + 2 * split.length;
        double[] limits = new double[n + constraints + split.length];
        for (int j = 0; j < variables; j++) {
            limits[j] = side > 0 ? regularizer.upper(j) : regularizer.lower(j);
        }
        Arrays.fill(limits, variables, n, side > 0 ? Double.POSITIVE_INFINITY : 0);
        LinearConstraints given = problem.constraints();
        for (int i = 0; given != null && i < constraints; i++) {
            limits[n + i] = side > 0 ? given.upper(i) : given.lower(i);
        }
        return limits;
    }

    private Program lift(Problem problem, @Nullable LinearConstraints given) {
        int n = variables + 2 * split.length;
        double[] linear = linear(problem);
        double[] lower = limits(problem, -1);
        double[] upper = limits(problem, 1);
        Rows rows = new Rows();
        if (given != null) {
            RowCursor cursor = new RowCursor(given.matrix());
            for (int i = 0; i < constraints; i++) {
                cursor.moveTo(i);
                rows.add(cursor, 1);
                rows.endRow();
            }
        }
        for (int s = 0; s < split.length; s++) {
            rows.add(split[s], 1);
            rows.add(variables + 2 * s, -1);
            rows.add(variables + 2 * s + 1, 1);
            rows.endRow();
        }
        Rows design = new Rows();
        double[] target = problem.function() instanceof LinearModel model ? design(model, design) : new double[0];
        return Program.of(quadratic(problem, n), design.build(n), target, linear, rows.build(n), lower, upper);
    }

    /** Q, with the L2 penalty on its diagonal. */
    private SparseMatrix quadratic(Problem problem, int n) {
        RowCursor cursor =
                new RowCursor(problem.function() instanceof Quadratic given ? given.matrix() : Rows.empty(n, n));
        Rows rows = new Rows();
        for (int j = 0; j < variables; j++) {
            cursor.moveTo(j);
            int p = cursor.start();
            for (; p < cursor.end() && cursor.columns()[p] < j; p++) {
                rows.add(cursor.columns()[p], cursor.values()[p]);
            }
            rows.add(j, regularizer.l2(j) + (p < cursor.end() && cursor.columns()[p] == j ? cursor.values()[p++] : 0));
            for (; p < cursor.end(); p++) {
                rows.add(cursor.columns()[p], cursor.values()[p]);
            }
            rows.endRow();
        }
        for (int j = variables; j < n; j++) {
            rows.endRow();
        }
        return rows.build(n);
    }

    /** Adds the weighted rows, or a triangle with the same sum of squares where that saves work. Returns their targets. */
    private double[] design(LinearModel model, Rows out) {
        RowCursor cursor = new RowCursor(model.matrix());
        int count = model.matrix().rows();
        double[] target = Vectors.of(
                count,
                i -> model.observations().target()[i] - model.observations().offset(i));
        double cost = RowReduction.cost(count, variables + 1);
        long entries = model.matrix().entries();
        if (cost > 0 && cost < COST_PER_ENTRY * entries && (long) variables * variables < entries) {
            List<double[]> reduced = RowReduction.shorten(count, variables + 1, (i, row) -> {
                double root = Math.sqrt(model.share(i));
                model.matrix().row(i, row);
                Arrays.fill(row, model.matrix().columns(), variables, 1);
                row[variables] = target[i];
                Vectors.scale(row, root);
            });
            for (double[] row : reduced) {
                for (int j = 0; j < variables; j++) {
                    out.add(j, row[j]);
                }
                out.endRow();
            }
            return reduced.stream().mapToDouble(row -> row[variables]).toArray();
        }
        for (int i = 0; i < count; i++) {
            double root = Math.sqrt(model.share(i));
            cursor.moveTo(i);
            out.add(cursor, root);
            out.add(variables - 1, model.hasIntercept() ? root : 0);
            out.endRow();
            target[i] *= root;
        }
        return target;
    }

    public Program program() {
        return program;
    }

    /** The user's start, within the bounds. */
    public Iterate start(double[] x0, double @Nullable [] rowDuals) {
        int n = program.variables();
        double[] x = lifted(x0);
        double[] duals = new double[program.size()];
        for (int i = 0; rowDuals != null && i < constraints; i++) {
            duals[n + i] =
                    Double.isFinite(program.limit(n + i, rowDuals[i])) ? rowDuals[i] / program.dualUnit(n + i) : 0;
        }
        double[] costs = program.reducedCosts(x, duals);
        for (int s = 0; s < split.length; s++) {
            int j = split[s];
            double share = x[j] == 0 ? -costs[j] * program.dualUnit(j) / regularizer.l1(j) : Math.signum(x[j]);
            int k = n + constraints + s;
            duals[k] = Math.max(-1, Math.min(1, share)) * regularizer.l1(j) / program.dualUnit(k);
        }
        costs = program.reducedCosts(x, duals);
        for (int j = 0; j < n; j++) {
            duals[j] = x[j] == program.limit(j, -costs[j]) ? -costs[j] : 0;
        }
        return new Iterate(x, duals);
    }

    /** The program's point for the user's x, within the bounds. */
    public double[] lifted(double[] point) {
        double[] x = new double[program.variables()];
        for (int j = 0; j < variables; j++) {
            x[j] = program.clamp(j, point[j] / unit(j));
        }
        for (int s = 0, k = variables; s < split.length; s++, k += 2) {
            double value = x[split[s]] * unit(split[s]);
            x[k] = Math.max(0, value) / unit(k);
            x[k + 1] = Math.max(0, -value) / unit(k + 1);
        }
        return x;
    }

    /** The user's x, within the bounds. */
    public double[] point(double[] x) {
        double[] point = direction(x);
        regularizer.project(point);
        for (int s = 0; s < split.length; s++) {
            boolean zero = x[variables + 2 * s] <= 0 && x[variables + 2 * s + 1] <= 0;
            point[split[s]] = zero ? 0 : point[split[s]];
        }
        for (int j = 0; j < variables; j++) {
            // This turns −0 into 0.
            point[j] += 0.0;
        }
        return point;
    }

    /** A change of the program's variables, as one of the user's. */
    public double[] direction(double[] change) {
        double[] direction = new double[variables];
        Vectors.multiply(change, program.units(), direction);
        return direction;
    }

    /** The duals of the user's rows. One that presses on a limit that is not there becomes 0. */
    public double[] rowDuals(double[] duals) {
        double[] y = new double[constraints];
        for (int i = 0, k = program.variables(); i < constraints; i++, k++) {
            y[i] = duals[k] != 0 && Double.isFinite(program.limit(k, duals[k])) ? duals[k] * program.dualUnit(k) : 0;
        }
        return y;
    }

    /** The bounds' duals or the slopes of the user's variables, from the program's. */
    public double[] slopes(double[] scaled) {
        return Vectors.of(variables, j -> scaled[j] * program.dualUnit(j));
    }

    /** The least-squares part of the objective, on the user's own rows. */
    public Squares squares() {
        return squares;
    }

    /** Evaluates a point as the user gets it: rounded to doubles, and within its bounds. */
    public Residuals asReturned(double[] x) {
        return Residuals.of(program, squares, new Iterate(lifted(point(x)), new double[program.size()]));
    }

    private double unit(int k) {
        return program.units()[k];
    }

    /** How far an iterate is from optimal, in the user's units, once it is within its bounds. It is no evidence. */
    public Errors errors(Iterate iterate) {
        int n = program.variables();
        double[] x = iterate.x().clone();
        for (int j = 0; j < n; j++) {
            x[j] = program.clamp(j, x[j]);
        }
        double[] duals = iterate.duals();
        double[] costs = new double[n];
        double objective = program.evaluate(x, costs);
        Rows.addTransposedProduct(program.rows(), duals, n, costs);
        double[] w = program.values(x);
        double primal = 0;
        double gap = 0;
        double largest = 0;
        double infeasibility = 0;
        double merit = objective;
        double rounding = Residuals.ROUNDING * Vectors.maxAbs(x);
        for (int k = 0; k < w.length; k++) {
            double violation = Math.abs(w[k] - program.clamp(k, w[k]));
            if (violation != 0) {
                primal = k < n + constraints ? Math.max(primal, violation * unit(k)) : primal;
                largest = Math.max(largest, violation);
                infeasibility = Math.max(infeasibility, violation - rounding - NEARLY_FEASIBLE * program.floor(k));
                merit += 2 * Math.abs(duals[k]) * violation;
            }
            gap += duals[k] == 0 ? 0 : Math.abs(duals[k] * (program.limit(k, duals[k]) - w[k]));
        }
        for (int j = 0; j < n; j++) {
            costs[j] = program.isFixed(j) ? 0 : costs[j] + duals[j];
        }
        largest = Math.max(largest, Vectors.maxAbs(costs));
        for (int j = 0; j < n; j++) {
            costs[j] *= j < variables ? program.dualUnit(j) : 0;
        }
        return new Errors(
                objective * program.objectiveUnit(),
                primal,
                Vectors.maxAbs(costs),
                Vectors.norm(costs),
                Math.max(largest, gap / (1 + Math.abs(objective))),
                infeasibility,
                merit);
    }

    /**
     * What a trace says of an iterate.
     *
     * @param primal the largest violation of a row
     * @param dual the largest entry of ∇f + Cᵀy + z, whose Euclidean norm is {@code dualNorm}
     * @param error the largest of the two residuals and the relative gap, in the program's units
     * @param infeasibility 0 if the point is nearly feasible, and otherwise about its largest violation
     * @param merit the objective, with a charge for each violation that is more than it can have gained
     */
    public record Errors(
            double objective,
            double primal,
            double dual,
            double dualNorm,
            double error,
            double infeasibility,
            double merit) {
        /** Whether a user would rather have this point than another. */
        public boolean isBetterThan(Errors other) {
            return infeasibility == other.infeasibility ? merit <= other.merit : infeasibility < other.infeasibility;
        }
    }
}
