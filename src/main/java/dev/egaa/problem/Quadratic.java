package dev.egaa.problem;

import dev.egaa.linalg.Matrix;
import dev.egaa.linalg.SparseMatrix;
import dev.egaa.linalg.curvature.Curvature;
import dev.egaa.linalg.curvature.MatrixCurvature;
import dev.egaa.linalg.kernel.Internal;
import dev.egaa.linalg.kernel.RowCursor;
import dev.egaa.linalg.kernel.Vectors;
import dev.egaa.problem.function.Centering;
import dev.egaa.problem.function.MatrixFunction;
import dev.egaa.problem.function.Point;
import dev.egaa.problem.function.Scales;
import dev.egaa.problem.inspection.DiagonalDominance;
import dev.egaa.problem.inspection.Inspector;
import dev.egaa.problem.inspection.QuadraticInspector;
import dev.egaa.problem.local.ExactQuadraticModel;
import dev.egaa.problem.local.LocalModel;
import dev.egaa.problem.local.Rounding;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** ½ xᵀQx + cᵀx, for a symmetric Q. */
public final class Quadratic implements MatrixFunction {
    private final Matrix matrix;
    private final double[] linear;

    /** Null until it is first needed, and then for the penalties of {@link #dominated}. */
    private @Nullable DiagonalDominance dominance;

    private @Nullable Regularizer dominated;

    /** Borrows Q and c. Q must be symmetric to within rounding, with both of its triangles filled. */
    public Quadratic(Matrix matrix, double[] linear) {
        this(Inputs.inRange("linear", linear), Inputs.inRange(matrix));
        Inputs.symmetric(matrix);
    }

    private Quadratic(double[] linear, Matrix matrix) {
        if (matrix.rows() != matrix.columns() || linear.length != matrix.rows()) {
            throw new IllegalArgumentException(
                    matrix.rows() + " × " + matrix.columns() + " with " + linear.length + " linear terms");
        }
        if (!Vectors.isFinite(linear)) {
            throw new IllegalArgumentException("Every linear term must be finite");
        }
        this.matrix = matrix;
        this.linear = linear;
    }

    /** The same as the constructor. */
    public static Quadratic of(Matrix matrix, double[] linear) {
        return new Quadratic(matrix, linear);
    }

    /** cᵀx alone: the objective of a linear program. */
    public static Quadratic ofLinear(double[] linear) {
        int n = linear.length;
        return of(SparseMatrix.ofRows(n, n, new int[n + 1], new int[0], new double[0]), linear);
    }

    /** Spares the passes over a Q that is known to be symmetric and in range. */
    @Internal
    public static Quadratic unchecked(Matrix matrix, double[] linear) {
        return new Quadratic(linear, matrix);
    }

    /** The same Q with another c, which it borrows. */
    public Quadratic withLinear(double[] other) {
        return unchecked(matrix, Inputs.inRange("linear", other));
    }

    @Override
    public Matrix matrix() {
        return matrix;
    }

    /** The live array c. */
    public double[] linear() {
        return linear;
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
    @Internal
    public Scales scales(Regularizer regularizer) {
        double[] curvature = new double[dimension()];
        double squares = 0;
        for (int j = 0; j < curvature.length; j++) {
            double diagonal = Math.abs(matrix.get(j, j)) + regularizer.l2(j);
            curvature[j] = Math.max(diagonal > 0 ? diagonal : largestInRow(j), Scales.FLAT);
            squares += curvature[j] == Scales.FLAT || !pulls(j, regularizer) ? 0 : linear[j] / curvature[j] * linear[j];
        }
        // Bounds that keep x from the origin give the problem a size too.
        double[] nearest = new double[dimension()];
        regularizer.project(nearest);
        squares += Vectors.weightedSquares(nearest, curvature);
        double coupling = Math.max(1, (double) matrix.entries() / dimension());
        return new Scales(curvature, curvature, Centering.NONE, squares / 2, Math.sqrt(squares), coupling);
    }

    /** A linear term that only presses its variable against a bound or a zero says nothing of the others' scale. */
    private boolean pulls(int j, Regularizer regularizer) {
        return regularizer.subgradient(j, regularizer.prox(j, 0, 0), linear[j]) != 0;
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
    @Internal
    public double size(Point point) {
        return Math.abs(Vectors.dot(point.x(), point.gradient()) - Vectors.dot(point.x(), linear)) / 2;
    }

    /** The same with x measured from its anchor, if that is less, so that bounds far from the origin add nothing. */
    @Override
    @Internal
    public double size(Problem problem, Point point) {
        if (!problem.regularizer().hasBounds()) {
            return size(point);
        }
        return Math.min(size(point), Math.abs(point.curvatureFrom(anchor(problem, point.x()))) / 2);
    }

    /** Each variable's {@link Regularizer#anchor}, and the gradient there. */
    private Point anchor(Problem problem, double[] x) {
        Point anchor = new Point(x.length);
        Arrays.setAll(anchor.x(), j -> problem.regularizer().anchor(j, x[j]));
        Vectors.copy(linear, anchor.gradient());
        if (Vectors.maxAbs(anchor.x()) > 0) {
            problem.evaluate(anchor.x(), anchor.gradient());
        }
        return anchor;
    }

    @Override
    public boolean underflows(Problem problem) {
        Scales scales = problem.scales();
        return scales.baseline() < Scales.LEAST_SQUARE
                && IntStream.range(0, linear.length)
                        .anyMatch(j -> pulls(j, problem.regularizer()) && !scales.isFlat(j));
    }

    @Override
    @Internal
    public Curvature curvature(Problem problem, double[] x) {
        return new MatrixCurvature(
                matrix, problem.regularizer().l2(), problem.scales().curvature());
    }

    @Override
    public double @Nullable [] curvatureFloor(Problem problem) {
        return dominance(problem).floor();
    }

    /** What the Hessian's diagonal shows of its curvature, and a preconditioner. Internal. */
    @Internal
    public DiagonalDominance dominance(Problem problem) {
        if (dominance == null || dominated != problem.regularizer()) {
            dominance = new DiagonalDominance(matrix, problem);
            dominated = problem.regularizer();
        }
        return dominance;
    }

    @Override
    @Internal
    public LocalModel exactModel(Problem problem, double[] x, Curvature curvature) {
        return new ExactQuadraticModel(matrix, linear, problem.regularizer(), x, curvature);
    }

    @Override
    @Internal
    public Rounding rounding(Problem problem, Point point) {
        double[] x = point.x();
        double[] errors = terms(problem.regularizer(), x, linear);
        double magnitude = 0;
        for (int j = 0; j < x.length; j++) {
            magnitude += Math.abs(x[j]) * errors[j];
        }
        Vectors.scale(errors, 2 * Vectors.EPSILON);
        return new Rounding(2 * Vectors.EPSILON * magnitude, 0, errors, Vectors.EPSILON * Vectors.EPSILON * magnitude);
    }

    @Override
    public double[] variableSizes(Problem problem, double[] x, int stride) {
        Regularizer regularizer = problem.regularizer();
        double[] sizes = regularizer.hasBounds()
                ? terms(
                        regularizer,
                        regularizer.fromAnchors(x),
                        anchor(problem, x).gradient())
                : terms(regularizer, x, linear);
        double[] curvature = problem.scales().curvature();
        for (int j = 0; j < sizes.length; j++) {
            sizes[j] /= curvature[j];
        }
        return sizes;
    }

    /** The magnitudes of the terms in each variable's slope, added up, where it is {@code constant} at 0. */
    private double[] terms(Regularizer regularizer, double[] x, double[] constant) {
        double[] terms = new double[x.length];
        RowCursor row = new RowCursor(matrix);
        for (int j = 0; j < x.length; j++) {
            row.moveTo(j);
            terms[j] =
                    row.absoluteDot(x) + Math.abs(constant[j]) + regularizer.l1(j) + regularizer.l2(j) * Math.abs(x[j]);
        }
        return terms;
    }

    @Override
    @Internal
    public Inspector inspector(Problem problem) {
        return new QuadraticInspector(this, problem);
    }
}
