package dev.egaa.method.screening;

import dev.egaa.linalg.Matrix;
import dev.egaa.linalg.kernel.RowCursor;
import dev.egaa.linalg.kernel.Vectors;
import dev.egaa.problem.LinearModel;
import dev.egaa.problem.Observations;
import dev.egaa.problem.function.Point;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The weighted sums of products of a least-squares problem's columns and its target, which give its loss at any x without a
 * pass over the rows. With an intercept, the columns and the target are centred, and the last variable is a column of ones.
 * Nothing changes the arrays, so threads may share it.
 *
 * @param means what was subtracted from each column; all 0 without an intercept, as is {@code targetMean}
 * @param linear the gradient where every score is {@code targetMean}
 * @param squares twice the loss there
 * @param cancellation how many times its rounding errors exceed those of sums that were formed directly
 */
public record CrossProducts(
        double[] means, double targetMean, double[][] gram, double[] linear, double squares, double cancellation) {
    /** A subtraction that would leave less than one part in so many of some sum of squares is not made. */
    private static final double MOST_CANCELLATION = 64;

    public static CrossProducts of(LinearModel model) {
        Observations rows = model.observations();
        double targetMean = IntStream.range(0, model.hasIntercept() ? rows.rows() : 0)
                .mapToDouble(i -> model.share(i) * (rows.target()[i] - rows.offset(i)))
                .sum();
        return about(model, meansOf(model), targetMean);
    }

    private static double[] meansOf(LinearModel model) {
        return model.hasIntercept()
                ? model.moments().mean()
                : new double[model.matrix().columns()];
    }

    /** Those of the same columns with other weights, centred as these are. Rows of weight 0 are not read. */
    public CrossProducts ofPart(LinearModel part) {
        return about(part, means, targetMean);
    }

    private static CrossProducts about(LinearModel model, double[] means, double targetMean) {
        Matrix matrix = model.matrix();
        Observations rows = model.observations();
        int n = model.dimension();
        double[] shares = rows.shares();
        double[] square =
                matrix.gram(IntStream.range(0, means.length).toArray(), model.hasIntercept() ? means : null, shares);
        Vectors.scale(square, shares == null ? 1.0 / matrix.rows() : 1);
        double[][] gram = new double[n][];
        Arrays.setAll(gram, j -> Arrays.copyOfRange(square, j * n, (j + 1) * n));
        double[] linear = new double[n];
        double squares = 0;
        RowCursor row = new RowCursor(matrix);
        for (int i = 0; i < matrix.rows(); i++) {
            double residual = targetMean - (rows.target()[i] - rows.offset(i));
            double slope = model.share(i) * residual;
            if (slope != 0) {
                row.moveTo(i);
                row.addScaled(slope, linear);
                linear[n - 1] += model.hasIntercept() ? slope : 0;
                squares += slope * residual;
            }
        }
        for (int j = 0; model.hasIntercept() && j < n - 1; j++) {
            linear[j] -= means[j] * linear[n - 1];
        }
        return new CrossProducts(means, targetMean, gram, linear, squares, 1);
    }

    /**
     * Those of the rows that are left without a part, or null if the part held nearly all of some column.
     *
     * @param part from {@link #ofPart}
     * @param share the part's share of the weight
     * @param rest the model of the rows that are left
     */
    public @Nullable CrossProducts without(CrossProducts part, double share, LinearModel rest) {
        int n = linear.length;
        double[] restMeans = meansOf(rest);
        // Centring anew adds so much of the column of ones to each column.
        double[] shift = new double[n];
        for (int j = 0; j < means.length; j++) {
            shift[j] = means[j] - restMeans[j];
        }
        double[][] left = new double[n][];
        Arrays.setAll(left, j -> remainder(gram[j], part.gram[j], share));
        double[] slopes = remainder(linear, part.linear, share);
        double[] ones = left[n - 1].clone();
        double onesSlope = slopes[n - 1];
        double restSquares = (squares - share * part.squares) / (1 - share);
        double ratio = squares == 0 ? 1 : squares / restSquares;
        for (int j = 0; j < n; j++) {
            boolean constant = Restriction.meanSquare(rest, j) == 0;
            if (constant && gram[j][j] > 0) {
                return null;
            }
            Vectors.addScaled(left[j], shift[j], ones);
            Vectors.addScaled(left[j], ones[j] + shift[j] * ones[n - 1], shift);
            slopes[j] += shift[j] * onesSlope;
            ratio = constant ? ratio : Math.max(ratio, gram[j][j] / Restriction.meanSquare(rest, j));
        }
        ratio *= (1 + share) / (1 - share);
        return restSquares >= 0 && ratio <= MOST_CANCELLATION
                ? new CrossProducts(restMeans, targetMean, left, slopes, restSquares, Math.max(1, ratio))
                : null;
    }

    private static double[] remainder(double[] whole, double[] part, double share) {
        double[] rest = new double[whole.length];
        Vectors.combine(whole, -share, part, rest);
        Vectors.scale(rest, 1 / (1 - share));
        return rest;
    }

    /** The loss and its gradient at x. */
    public Point at(double[] x) {
        Point point = new Point(x.length);
        double[] gradient = point.gradient();
        double[] centred = centred(x);
        Vectors.copy(x, point.x());
        Vectors.copy(linear, gradient);
        for (int j = 0; j < x.length; j++) {
            Vectors.addScaled(gradient, centred[j], gram[j]);
        }
        point.setValue((squares + Vectors.dot(centred, linear) + Vectors.dot(centred, gradient)) / 2);
        for (int j = 0; x.length > means.length && j < means.length; j++) {
            gradient[j] += means[j] * gradient[means.length];
        }
        return point;
    }

    /**
     * The loss at each of some points, or NaN where it is so small beside its terms that few of its digits are left. The
     * Gram matrix is read once for all of them.
     */
    public double[] losses(List<double[]> points) {
        double[][] centred = points.stream().map(this::centred).toArray(double[][]::new);
        double[][] half = points.stream().map(x -> linear.clone()).toArray(double[][]::new);
        double[] size = Vectors.filled(centred.length, Math.sqrt(squares));
        for (int j = 0; j < linear.length; j++) {
            double root = Math.sqrt(gram[j][j]);
            for (int point = 0; point < centred.length; point++) {
                if (centred[point][j] != 0) {
                    addHalfRow(j, centred[point][j], half[point]);
                    size[point] += Math.abs(centred[point][j]) * root;
                }
            }
        }
        return Vectors.of(centred.length, point -> {
            double loss = squares / 2 + Vectors.dot(centred[point], half[point]);
            return loss > 1e-6 * size[point] * size[point] ? loss : Double.NaN;
        });
    }

    private void addHalfRow(int j, double factor, double[] sum) {
        double[] row = gram[j];
        for (int k = 0; k < j; k++) {
            sum[k] += factor * row[k];
        }
        sum[j] += factor * row[j] / 2;
    }

    private double[] centred(double[] x) {
        double[] centred = x.clone();
        if (x.length > means.length) {
            centred[means.length] += Vectors.dot(means, x) - targetMean;
        }
        return centred;
    }
}
