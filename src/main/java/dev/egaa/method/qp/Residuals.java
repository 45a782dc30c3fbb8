package dev.egaa.method.qp;

import dev.egaa.linalg.SparseMatrix;
import dev.egaa.linalg.kernel.ExactSums;
import dev.egaa.linalg.kernel.ExtendedVector;
import dev.egaa.linalg.kernel.RowCursor;
import dev.egaa.linalg.kernel.Vectors;

/**
 * What a point and its duals leave of a {@link Program}'s optimality conditions, and how much of that the rounding of the
 * data explains. The point and the sums have double-double precision, so the distance from the origin costs no accuracy.
 * The <i>terms</i> of a sum are the magnitudes of its parts, added up.
 */
public final class Residuals {
    /** The share of its terms by which a sum changes if the data in it change in their last place. */
    public static final double ROUNDING = 2 * Vectors.EPSILON;

    /** Where all terms vanish, this share of a quantity's {@linkplain Program#floor floor} counts as 0. */
    private static final double NEGLIGIBLE = 1e-22;

    /** Duals can run away and cancel. Their terms count up to this many times the objective's own slope. */
    private static final double MOST_FORCE = 1e6;

    private final Program program;
    private final int n;
    private final double[] x;
    private final double[] duals;
    private final double objective;
    private final double objectiveTerms;
    private final double[] gradient;
    private final double[] gradientTerms;
    private final ExactSums slopes;
    private final double[] forces;

    /** w = (x, Ax). */
    private final ExactSums values;

    private final double[] valueTerms;

    /**
     * Evaluates a point.
     *
     * @param duals an entry for each variable, which is not read, and then one for each row
     */
    public Residuals(Program program, Squares squares, ExtendedVector x, ExtendedVector duals) {
        this.program = program;
        this.x = x.rounded();
        this.duals = duals.high().clone();
        n = program.variables();
        gradient = new double[n];
        gradientTerms = new double[n];
        forces = new double[n];
        slopes = new ExactSums(n);
        values = new ExactSums(program.size());
        valueTerms = new double[program.size()];
        ExactSums value = new ExactSums(1);
        objectiveTerms = addQuadratic(x, value) + squares.addTo(x, value, slopes, gradientTerms);
        objective = value.get(0);
        for (int j = 0; j < n; j++) {
            gradient[j] = slopes.get(j);
            values.set(j, x.high()[j], x.low()[j]);
            valueTerms[j] = Math.abs(x.high()[j]);
        }
        RowCursor row = new RowCursor(program.rows());
        for (int k = n; k < program.size(); k++) {
            row.moveTo(k - n);
            valueTerms[k] = values.addDot(k, row, x);
            if (duals.high()[k] != 0) {
                slopes.addExtendedRow(row, duals.high()[k], duals.low()[k], forces, Math.abs(duals.high()[k]));
            }
        }
    }

    /** Adds ½xᵀPx + qᵀx and its gradient, and returns the terms of the value. */
    private double addQuadratic(ExtendedVector point, ExactSums value) {
        double terms = 0;
        double sum = 0;
        double error = 0;
        RowCursor row = new RowCursor(program.quadratic());
        for (int j = 0; j < n; j++) {
            double cost = program.linear()[j];
            row.moveTo(j);
            double curved = row.start() == row.end() ? 0 : slopes.addDot(j, row, point);
            double half = slopes.get(j) / 2;
            double mean = half + cost;
            double meanError = ExactSums.sumError(half, cost, mean) + slopes.remainder(j) / 2;
            double term = point.high()[j] * mean;
            double termError = ExactSums.productError(point.high()[j], mean, term)
                    + (point.high()[j] * meanError + point.low()[j] * mean);
            error += ExactSums.sumError(sum, term, sum + term) + termError;
            sum += term;
            slopes.add(j, cost);
            gradientTerms[j] = curved + Math.abs(cost);
            terms += gradientTerms[j] * Math.abs(x[j]);
        }
        value.set(0, sum, error);
        return terms;
    }

    /** Evaluates a point that has only double precision. */
    public static Residuals of(Program program, Squares squares, Iterate iterate) {
        return new Residuals(
                program, squares, ExtendedVector.copyOf(iterate.x()), ExtendedVector.copyOf(iterate.duals()));
    }

    public Program program() {
        return program;
    }

    /** The point, rounded to doubles. */
    public double[] x() {
        return x;
    }

    /** The duals as they were given, rounded to doubles. */
    public double[] duals() {
        return duals;
    }

    public double objective() {
        return objective;
    }

    /** How far above its minimum the curvature lifts the objective, if x is off by its rounding. */
    public double objectiveRounding() {
        return Vectors.EPSILON * Vectors.EPSILON * objectiveTerms;
    }

    /** Entry j of ∇f. */
    public double gradient(int j) {
        return gradient[j];
    }

    public double gradientTerms(int j) {
        return gradientTerms[j];
    }

    /** The terms of entry j of Aᵀy. */
    public double forces(int j) {
        return forces[j];
    }

    /** Entry j of ∇f + Aᵀy. At a minimum it is 0, or presses on a bound. */
    public double slope(int j) {
        return slopes.get(j);
    }

    /** The largest slope that the rounding of the data explains. */
    public double slopeRounding(int j) {
        double floor = program.slopeFloor(j);
        return ROUNDING * (gradientTerms[j] + Math.min(forces[j], MOST_FORCE * (Math.abs(gradient[j]) + floor)))
                + NEGLIGIBLE * floor;
    }

    /** Whether a row's dual is more than the rounding of the slopes that it is in. */
    public boolean hasDual(int k) {
        SparseMatrix rows = program.rows();
        for (int p = rows.rowStart()[k - n]; duals[k] != 0 && p < rows.rowStart()[k - n + 1]; p++) {
            if (!(Math.abs(duals[k] * rows.values()[p]) <= slopeRounding(rows.columnIndex()[p]))) {
                return true;
            }
        }
        return false;
    }

    /** How far a variable or a row is from its upper limit if the side is positive, or else its lower. Negative beyond it. */
    public double distance(int k, double side) {
        double below = program.limit(k, side) - values.get(k) - values.remainder(k);
        return side > 0 ? below : -below;
    }

    public double violation(int k) {
        double value = values.get(k);
        return value > program.lower()[k] && value < program.upper()[k]
                ? 0
                : Math.max(0, -Math.min(distance(k, 1), distance(k, -1)));
    }

    /** The largest distance that the rounding of x or of the data explains. */
    public double valueRounding(int k) {
        return ROUNDING * valueTerms[k] + NEGLIGIBLE * program.floor(k);
    }

    /** The terms of a variable's or a row's value. */
    public double valueTerms(int k) {
        return valueTerms[k];
    }

    /**
     * The program with each row's limits widened by half of their rounding here. Redundant rows that agree only to rounding
     * leave no feasible point, and their duals run away. These leave room.
     */
    public Program widened() {
        double[] lower = program.lower().clone();
        double[] upper = program.upper().clone();
        for (int k = n; k < lower.length; k++) {
            double room = (valueRounding(k) + ROUNDING * program.floor(k)) / 2;
            lower[k] -= room;
            upper[k] += room;
        }
        return program.withLimits(lower, upper);
    }

    /**
     * For each variable and row, the ratio of the terms of its equation to the size of its unknown, which is x or the
     * row's dual. A regularisation in these proportions suits the point, whatever the units are.
     *
     * @param least added to each size, so that one of 0 sets no scale
     */
    public double[] proportions(double least) {
        double[] proportions = new double[program.size()];
        for (int j = 0; j < n; j++) {
            proportions[j] = (gradientTerms[j] + forces[j] + least) / (Math.abs(x[j]) + least);
        }
        for (int k = n; k < proportions.length; k++) {
            proportions[k] = (valueTerms[k] + least) / (Math.abs(duals[k]) + least);
        }
        return proportions;
    }
}
