package dev.egaa.method.qp;

import dev.egaa.linalg.Matrix;
import dev.egaa.linalg.SparseMatrix;
import dev.egaa.linalg.kernel.ExactSums;
import dev.egaa.linalg.kernel.ExtendedVector;
import dev.egaa.linalg.kernel.RowCursor;
import dev.egaa.linalg.kernel.Vectors;
import dev.egaa.problem.LinearModel;
import dev.egaa.problem.Observations;
import dev.egaa.problem.Quadratic;
import dev.egaa.problem.Regularizer;
import java.util.Arrays;
import java.util.function.IntToDoubleFunction;

/**
 * The least-squares part of a {@link Program}'s objective, evaluated in double-double precision. The program's own rows
 * were rounded when they were weighted and reduced, so a point is judged on the user's rows instead.
 *
 * @param units the user's value of each program variable that is 1; an intercept follows the matrix's columns
 */
@SuppressWarnings("ArrayRecordComponent")
public record Squares(Matrix matrix, Observations observations, IntToDoubleFunction weights, double[] units) {
    /** Even in double-double precision, a residual is uncertain by the rounding of this share of its terms. */
    private static final double UNCERTAIN = 1e-10;

    /** The program's own rows. */
    public static Squares of(Program program) {
        double[] ones = Vectors.filled(program.design().rows() == 0 ? 0 : program.variables(), 1);
        return new Squares(program.design(), new Observations(program.target(), null, null), i -> 1, ones);
    }

    /** What adding an L2 penalty to Q's diagonal has rounded away, which may be most of the penalty. */
    static Squares lostFrom(Quadratic quadratic, Regularizer penalties, Program program) {
        int n = penalties.hasL2() ? quadratic.dimension() : 0;
        double[] ones = new double[n];
        double[] lost = new double[n];
        for (int j = 0; j < n; j++) {
            double entry = quadratic.matrix().get(j, j);
            ones[j] = 1;
            lost[j] = ExactSums.sumError(entry, penalties.l2(j), entry + penalties.l2(j)) / program.objectiveUnit();
        }
        return new Squares(
                SparseMatrix.diagonal(ones),
                Observations.of(new double[n]),
                j -> lost[j],
                Arrays.copyOf(program.units(), n));
    }

    /** The user's rows, in the units of the program that was made from them. */
    static Squares of(LinearModel model, Program program) {
        return new Squares(
                model.matrix(),
                model.observations(),
                i -> model.share(i) / program.objectiveUnit(),
                Arrays.copyOf(program.units(), model.dimension()));
    }

    /**
     * Adds the value at x, the gradient, and the terms of each of the gradient's entries. Returns the value that there
     * would be if no terms of a residual cancelled.
     */
    double addTo(ExtendedVector x, ExactSums value, ExactSums gradient, double[] terms) {
        int n = units.length;
        int intercept = matrix.columns();
        ExtendedVector point = ExtendedVector.zeros(n);
        for (int j = 0; j < n; j++) {
            point.high()[j] = x.high()[j] * units[j];
            point.low()[j] = x.low()[j] * units[j];
        }
        ExactSums slopes = new ExactSums(n);
        double[] magnitudes = new double[n];
        double uncancelled = 0;
        RowCursor row = new RowCursor(matrix);
        ExactSums residual = new ExactSums(1);
        ExactSums slope = new ExactSums(1);
        for (int i = 0; i < matrix.rows(); i++) {
            double weight = weights.applyAsDouble(i);
            if (weight == 0) {
                continue;
            }
            row.moveTo(i);
            residual.clear(0);
            residual.add(0, observations.offset(i));
            residual.add(0, -observations.target()[i]);
            double size = Math.abs(residual.get(0)) + residual.addDot(0, row, point);
            if (intercept < n) {
                residual.add(0, point.high()[intercept]);
                residual.add(0, point.low()[intercept]);
                size += Math.abs(point.high()[intercept]);
            }
            uncancelled += Math.abs(weight) * size * size / 2;
            slope.clear(0);
            slope.addProduct(0, weight, residual.get(0));
            slope.add(0, weight * residual.remainder(0));
            value.addProduct(0, slope.get(0) / 2, residual.get(0));
            double magnitude = Math.abs(slope.get(0)) + UNCERTAIN * Math.abs(weight) * size;
            slopes.addExtendedRow(row, slope.get(0), slope.remainder(0), magnitudes, magnitude);
            if (intercept < n) {
                slopes.add(intercept, slope.get(0));
                slopes.add(intercept, slope.remainder(0));
                magnitudes[intercept] += magnitude;
            }
        }
        for (int j = 0; j < n; j++) {
            gradient.add(j, slopes.get(j) * units[j]);
            gradient.add(j, slopes.remainder(j) * units[j]);
            terms[j] += magnitudes[j] * units[j];
        }
        return uncancelled;
    }
}
