package dev.egaa.problem;

import dev.egaa.linalg.Band;
import dev.egaa.linalg.Cholesky;
import dev.egaa.linalg.Matrix;
import dev.egaa.linalg.SparseMatrix;
import dev.egaa.linalg.Spectrum;
import dev.egaa.linalg.Vectors;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** ½ xᵀQx + cᵀx, for a symmetric Q. */
public final class Quadratic implements Factorable {
    /** A larger banded matrix that is singular is left to gradient steps, which are then the cheaper way. */
    private static final int MOST_FOR_EIGENVECTORS = Math.min(1000, Hessian.MOST_VARIABLES);

    private final Matrix matrix;
    private final double[] linear;
    private @Nullable Band band;

    public Quadratic(Matrix matrix, double[] linear) {
        if (matrix.rows() != matrix.columns() || linear.length != matrix.rows()) {
            throw new IllegalArgumentException(
                    matrix.rows() + " × " + matrix.columns() + " with " + linear.length + " linear terms");
        }
        this.matrix = matrix;
        this.linear = linear;
    }

    @Override
    public Matrix matrix() {
        return matrix;
    }

    @Override
    public int dimension() {
        return linear.length;
    }

    @Override
    public boolean hasConstantHessian() {
        return true;
    }

    @Override
    public double evaluate(double[] x, double[] gradient) {
        matrix.multiply(x, gradient);
        double value = Vectors.dot(x, gradient) / 2 + Vectors.dot(x, linear);
        Vectors.addScaled(gradient, 1, linear);
        return value;
    }

    @Override
    public void hessianTimes(double[] x, double[] v, double[] out) {
        matrix.multiply(v, out);
    }

    @Override
    public Scales scales(double l2, Kinks kinks) {
        double[] curvature = new double[dimension()];
        double squares = 0;
        for (int j = 0; j < curvature.length; j++) {
            double diagonal = Math.abs(matrix.get(j, j)) + l2;
            curvature[j] = Math.max(diagonal > 0 ? diagonal : largestInRow(j), Scales.FLAT);
            squares += curvature[j] == Scales.FLAT || !pulls(j, kinks) ? 0 : linear[j] / curvature[j] * linear[j];
        }
        // Bounds that keep x from the origin give the problem a size too.
        double[] nearest = new double[dimension()];
        kinks.project(nearest);
        squares += Vectors.weightedSquares(nearest, curvature);
        double coupling = Math.max(1, (double) matrix.entries() / dimension());
        return new Scales(curvature, curvature, Centering.NONE, squares / 2, Math.sqrt(squares), coupling);
    }

    /** A linear term that only presses its variable against a bound or a zero says nothing of the others' scale. */
    private boolean pulls(int j, Kinks kinks) {
        return kinks.subgradient(j, kinks.prox(j, 0, 0), linear[j]) != 0;
    }

    private double largestInRow(int i) {
        if (matrix instanceof SparseMatrix sparse) {
            return Vectors.maxAbs(Arrays.copyOfRange(sparse.values(), sparse.rowStart()[i], sparse.rowStart()[i + 1]));
        }
        double[] row = new double[dimension()];
        matrix.row(i, row);
        return Vectors.maxAbs(row);
    }

    /** ½ xᵀQx, which equals |f| at an unconstrained minimum but does not grow along a direction that Q ignores. */
    @Override
    public double size(Point point) {
        return Math.abs(Vectors.dot(point.x(), point.gradient()) - Vectors.dot(point.x(), linear)) / 2;
    }

    @Override
    public boolean isHomogeneous(Kinks kinks) {
        return kinks.allowsOrigin() && IntStream.range(0, linear.length).noneMatch(j -> pulls(j, kinks));
    }

    @Override
    public boolean underflows(Scales scales, Kinks kinks) {
        return scales.baseline() < Scales.LEAST_SQUARE
                && IntStream.range(0, linear.length).anyMatch(j -> pulls(j, kinks) && !scales.isFlat(j));
    }

    @Override
    public Hessian hessian(Problem problem, double[] x, int[] variables) {
        int n = variables.length;
        double[] square = new double[n * n];
        double[] row = new double[matrix instanceof SparseMatrix ? 0 : dimension()];
        for (int k = 0; k < n; k++) {
            if (matrix instanceof SparseMatrix sparse) {
                for (int p = sparse.rowStart()[variables[k]]; p < sparse.rowStart()[variables[k] + 1]; p++) {
                    int place = Arrays.binarySearch(variables, sparse.columnIndex()[p]);
                    if (place >= 0) {
                        square[k * n + place] = sparse.values()[p];
                    }
                }
            } else {
                matrix.row(variables[k], row);
                for (int j = 0; j < n; j++) {
                    square[k * n + j] = row[variables[j]];
                }
            }
        }
        return Hessian.of(square, 1, problem, variables);
    }

    @Override
    public double hessianCost(int variables) {
        return 3.0 * variables * variables;
    }

    @Override
    public double metricCost(Problem problem) {
        return Math.min(denseCost(), bandCost());
    }

    /** A band may take the memory of the largest dense Hessian and its factor. */
    @Override
    public double bandCost() {
        if (band == null && matrix instanceof SparseMatrix sparse) {
            band = Band.of(sparse);
        }
        long room = 2L * Hessian.MOST_VARIABLES * Hessian.MOST_VARIABLES;
        return band == null || band.entries() > room ? Double.POSITIVE_INFINITY : band.cost();
    }

    @Override
    public @Nullable Metric metric(Problem problem, double[] x) {
        int n = dimension();
        BandedHessian narrow = bandCost() < denseCost() ? bandedHessian(problem) : null;
        if (narrow != null) {
            Metric banded = narrow.metric(n > MOST_FOR_EIGENVECTORS);
            if (banded != null || n > MOST_FOR_EIGENVECTORS) {
                return banded;
            }
        }
        Hessian hessian = hessian(problem, x, IntStream.range(0, n).toArray());
        Metric metric = hessian.wellConditioned();
        if (metric != null || Cholesky.negativeCurvature(hessian.scaled(), n, hessian.rounding()) != null) {
            return metric;
        }
        return Metric.of(Spectrum.of(hessian.scaled(), n), hessian.scale());
    }

    @Override
    public @Nullable BandedHessian bandedHessian(Problem problem) {
        return band != null && matrix instanceof SparseMatrix sparse ? BandedHessian.of(sparse, band, problem) : null;
    }

    @Override
    public Inspector inspector(Problem problem) {
        return new QuadraticInspector(this, problem);
    }
}
