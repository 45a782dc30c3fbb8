package dev.egaa.problem.rows;

import dev.egaa.linalg.Matrix;
import dev.egaa.linalg.kernel.ColumnMoments;
import dev.egaa.linalg.kernel.CompactRows;
import dev.egaa.linalg.kernel.RowCursor;
import dev.egaa.linalg.kernel.Vectors;
import dev.egaa.problem.LinearModel;
import dev.egaa.problem.Problem;
import dev.egaa.problem.Regularizer;
import dev.egaa.problem.function.Centering;
import dev.egaa.problem.function.MatrixFunction;
import dev.egaa.problem.function.Point;
import dev.egaa.problem.function.Scales;
import dev.egaa.problem.local.Rounding;
import java.util.Arrays;

/** The sizes of things in a {@link RowModel}: its variables, its objective and its rounding errors. */
public final class RowScales {
    /** A score's terms count for no more than so many times its distance from the level that the scores share. */
    private static final double CANCELLATION = 10;

    private RowScales() {}

    /**
     * For a loss without units, and so many sets of coefficients.
     *
     * @param typical the mean of the loss's typical curvature
     */
    public static Scales ofColumns(RowModel model, int sets, double typical, Regularizer regularizer) {
        Matrix matrix = model.matrix();
        ColumnMoments moments = model.moments();
        double[] curvature = new double[model.dimension()];
        double[] uncentred = new double[model.dimension()];
        Arrays.fill(curvature, typical);
        Arrays.fill(uncentred, typical);
        for (int j = 0; j < sets * matrix.columns(); j++) {
            double meanSquare = moments.meanSquare(j % matrix.columns());
            double variance = moments.variance()[j % matrix.columns()];
            // A constant column repeats the intercept. Its centred gradient is rounding error of the mean's size.
            boolean varies = model.hasIntercept() && moments.varies(j % matrix.columns());
            curvature[j] = Math.max(typical * (varies ? variance : meanSquare) + regularizer.l2(j), Scales.FLAT);
            uncentred[j] = typical * meanSquare + regularizer.l2(j);
        }
        Centering centering = model.hasIntercept() ? new Centering(moments.mean(), sets) : Centering.NONE;
        double coupling = sets * (1 + (double) matrix.entries() / matrix.rows());
        // Far below the loss at the origin, because such a loss is accurate however small it gets.
        return new Scales(curvature, uncentred, centering, 4e-3 * typical, 0, coupling);
    }

    /** For any loss of one score. */
    public static Scales of(LinearModel model, double typical, Regularizer regularizer) {
        Scales columns = ofColumns(model, 1, typical, regularizer);
        if (model.hasUnitlessScores()) {
            return columns;
        }
        Bulk bulk = model.bulk();
        return new Scales(
                columns.curvature(),
                columns.uncentred(),
                columns.centering(),
                bulk.loss(),
                bulk.size(),
                columns.coupling());
    }

    public static Rounding rounding(LinearModel model, Problem problem, Point point, double typical) {
        double[] slopes = model.rowsAt(point.x()).slope();
        double squares = 0;
        for (int i = 0; i < slopes.length; i++) {
            squares += model.share(i) * slopes[i] * slopes[i];
        }
        return rounding(problem, point, Math.sqrt(squares / typical), slopes.length);
    }

    /**
     * By the Cauchy–Schwarz inequality from the columns' lengths, so that it takes no pass over the matrix.
     *
     * @param slope the root of the rows' mean squared slope over their typical curvature
     */
    public static Rounding rounding(Problem problem, Point point, double slope, int rows) {
        Scales scales = problem.scales();
        double length = Math.sqrt(Vectors.weightedSquares(point.x(), scales.uncentred()));
        double scores = Vectors.EPSILON * ((1 + Math.sqrt(scales.coupling())) * length + scales.offset());
        double summing = Rounding.ofSum(rows);
        Regularizer regularizer = problem.regularizer();
        double[] gradient = new double[problem.dimension()];
        double representation = 0;
        for (int j = 0; j < gradient.length; j++) {
            double lastDigit = regularizer.isPinned(j, point.x()[j]) ? 0 : Vectors.EPSILON * point.x()[j];
            representation += lastDigit * scales.uncentred()[j] * lastDigit;
            gradient[j] = summing * problem.columnLength(j) * slope
                    + Vectors.EPSILON * (regularizer.l1(j) + regularizer.l2(j) * Math.abs(point.x()[j]));
        }
        double value = Rounding.ofScores(scores, slope, rows) + Rounding.ofMean(point.value(), rows);
        // Past this, x is so large that its rounding would excuse a bad fit.
        double most = 1e-16 * scales.baseline() + Math.pow(16 * Vectors.EPSILON * scales.offset(), 2);
        return new Rounding(value, scores, gradient, Math.min(representation, most));
    }

    /** See {@link MatrixFunction#variableSizes}. */
    public static double[] variableSizes(LinearModel model, Regularizer regularizer, double[] x, int stride) {
        LinearModel.RowState rows = model.rowsAt(x);
        CompactRows compact = new CompactRows(model.matrix());
        double[] terms = new double[x.length + compact.runs()];
        double[] diagonal = new double[terms.length];
        RowCursor row = new RowCursor(compact.matrix());
        double level = meanScore(model, rows);
        double[] moved = compact.magnitudes(regularizer.fromAnchors(x));
        for (int i = 0; i < model.matrix().rows(); i += stride) {
            row.moveTo(i);
            double curvature = model.share(i) * rows.curvature(i);
            double own = row.absoluteDot(moved) + (model.hasIntercept() ? Math.abs(x[x.length - 1]) : 0);
            double score = Math.min(own, CANCELLATION * Math.abs(rows.score()[i] - level))
                    + (model.hasUnitlessScores() ? 1 : 0);
            double magnitude = model.share(i) * Math.abs(rows.slope()[i]) + curvature * score;
            row.addAbsolute(magnitude, terms);
            row.addSquares(curvature, diagonal);
            if (model.hasIntercept()) {
                terms[terms.length - 1] += magnitude;
                diagonal[terms.length - 1] += curvature;
            }
        }
        return sizes(compact.folded(terms, 1), compact.folded(diagonal, 2), regularizer, x, stride);
    }

    /** Each row counts by its curvature. */
    private static double meanScore(LinearModel model, LinearModel.RowState rows) {
        double sum = 0;
        double total = 0;
        for (int i = 0; i < rows.score().length; i++) {
            double weight = model.share(i) * rows.curvature(i);
            sum += weight > 0 ? weight * rows.score()[i] : 0;
            total += weight;
        }
        return total > 0 ? sum / total : 0;
    }

    /** Adds the penalties to the rows' terms and to their Hessian's diagonal, and divides, in place. */
    public static double[] sizes(double[] terms, double[] diagonal, Regularizer regularizer, double[] x, int stride) {
        for (int j = 0; j < x.length; j++) {
            double curvature = stride * diagonal[j] + regularizer.l2(j);
            double sum = stride * terms[j] + regularizer.l1(j) + regularizer.l2(j) * Math.abs(x[j]);
            terms[j] = stride > 1 && diagonal[j] == 0 ? 0 : curvature > 0 ? sum / curvature : Double.POSITIVE_INFINITY;
        }
        return terms;
    }
}
