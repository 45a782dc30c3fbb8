package dev.egaa.method.qp;

import dev.egaa.linalg.Cores;
import dev.egaa.linalg.SparseMatrix;
import dev.egaa.linalg.factor.ExtendedLdl;
import dev.egaa.linalg.factor.QuasiDefiniteLdl;
import dev.egaa.linalg.kernel.Vectors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.LongPredicate;
import org.jspecify.annotations.Nullable;

/**
 * The linear system behind every step, for stiffnesses θ of a program's variables and rows and a regularisation ε:
 *
 * <pre>
 *   (P + RᵀR + θ + ε) dx +          Aᵀ dy = the first entries of the right side
 *                   A dx − (1/θ + ε) dy = the rest
 * </pre>
 *
 * A stiffness of ∞ holds a variable still or makes a row an equality, and one of 0 leaves a row out. R is not squared:
 * each of its rows is one more unknown.
 */
public final class KktSystem implements AutoCloseable {
    /** Stands for ∞ on the diagonal. */
    private static final double RIGID = 1e60;

    private static final int MOST_REFINEMENTS = 8;
    private static final double ACCURATE = 1e-11;

    /** Another right side is taken to leave no more than the last one's residual over this. */
    private static final double SAFETY = 0.1;

    /** An unknown below this size counts as having it, when the regularisation is shared out. */
    private static final double LEAST_SIZE = 1e-2;

    private static final double LEAST_EXTENDED_SIZE = 1e-6;

    private Program program;
    private final int n;
    private final QuasiDefiniteLdl ldl;
    private final SparseMatrix lowerTriangle;
    private LongPredicate allowsBytes;
    private final double[] diagonal;
    private @Nullable ExtendedLdl extended;
    private boolean triedExtending;

    /** What each equation's residual is multiplied by, so that a stiff one does not drown the others. */
    private final double[] weights;

    private double roughError = Double.NaN;
    private long factorizations;
    private long version;
    private long solves;

    /**
     * Analyses the system, and allocates nothing large.
     *
     * @param allowsBytes asked for the memory of a factor in {@linkplain #extend double-double precision}
     * @param earlier a factor whose analysis serves again if the pattern is the same
     */
    public KktSystem(Program program, LongPredicate allowsBytes, @Nullable QuasiDefiniteLdl earlier) {
        this.allowsBytes = allowsBytes;
        this.program = program;
        n = program.variables();
        Rows lower = new Rows();
        for (int j = 0; j < n; j++) {
            addRow(lower, program.quadratic(), j, program.isFixed(j) ? -1 : j);
        }
        for (int i = 0; i < program.rows().rows(); i++) {
            addRow(lower, program.rows(), i, program.isFree(n + i) ? -1 : n);
        }
        for (int i = 0; i < program.design().rows(); i++) {
            addRow(lower, program.design(), i, n);
        }
        diagonal = new double[program.size() + program.design().rows()];
        weights = new double[diagonal.length];
        Arrays.fill(diagonal, -1);
        Arrays.fill(weights, 1);
        lowerTriangle = lower.build(diagonal.length);
        ldl = new QuasiDefiniteLdl(lowerTriangle, n, earlier);
    }

    /** Fixed variables and rows without limits never move the others, and so cost no fill. */
    private void addRow(Rows out, SparseMatrix matrix, int row, int lastColumn) {
        for (int p = matrix.rowStart()[row]; p < matrix.rowStart()[row + 1]; p++) {
            int j = matrix.columnIndex()[p];
            if (j <= lastColumn && !program.isFixed(j)) {
                out.add(j, matrix.values()[p]);
            }
        }
        out.endRow();
    }

    public Program program() {
        return program;
    }

    /** Serves another solve, of a program with the same matrices that its own {@linkplain Program#admitting admits}. */
    public void reuseFor(Program variant, LongPredicate allows) {
        program = variant;
        allowsBytes = allows;
        factorizations = 0;
        solves = 0;
    }

    public QuasiDefiniteLdl ldl() {
        return ldl;
    }

    /** See {@link QuasiDefiniteLdl#bytes}. */
    public long bytes() {
        return ldl.bytes();
    }

    public double solvesPerFactor() {
        return ldl.solvesPerFactor();
    }

    /** A method that finds this changed knows that its own factor is gone. */
    public long version() {
        return version;
    }

    /** The share of a right side that this factor alone left, or NaN if none has been checked. */
    public double roughError() {
        return roughError;
    }

    public long factorizations() {
        return factorizations;
    }

    public long solves() {
        return solves;
    }

    /** Turns to factors in double-double precision, unless they would be too slow or too large. */
    public void extend() {
        if (triedExtending) {
            return;
        }
        triedExtending = true;
        extended = ExtendedLdl.of(lowerTriangle, n, program.size())
                .filter(factor -> allowsBytes.test(factor.bytes()))
                .orElse(null);
        if (extended != null) {
            close();
        }
    }

    /**
     * Factors with a regularisation in the {@linkplain Residuals#proportions proportions} that suit a point. In
     * double-double precision, it starts at the size of the data's rounding, whatever is asked for.
     */
    public double factor(double[] stiffness, double leastRegularization, Residuals point) {
        return extended != null
                ? factor(stiffness, Vectors.EPSILON / 2, point.proportions(LEAST_EXTENDED_SIZE))
                : factor(stiffness, leastRegularization, point.proportions(LEAST_SIZE));
    }

    /** Factors with the same regularisation for every variable and row. */
    public double factor(double[] stiffness, double leastRegularization) {
        double[] ones = Vectors.filled(stiffness.length, 1);
        return factor(stiffness, leastRegularization, ones);
    }

    /** Factors with the least regularisation, from the given one up, that lets it succeed. Returns that, or NaN. */
    private double factor(double[] stiffness, double leastRegularization, double[] proportions) {
        for (double regularization = leastRegularization; regularization < 1e3; regularization *= 100) {
            Cores.checkpoint();
            setDiagonal(stiffness, regularization, proportions);
            roughError = Double.NaN;
            factorizations++;
            version++;
            if (extended != null ? extended.factor(diagonal) : ldl.factor(diagonal)) {
                return regularization;
            }
        }
        return Double.NaN;
    }

    private void setDiagonal(double[] stiffness, double regularization, double[] proportions) {
        for (int j = 0; j < n; j++) {
            double own = program.isFixed(j) ? RIGID : Math.min(RIGID, stiffness[j]);
            diagonal[j] = own + regularization * proportions[j];
        }
        for (int k = n; k < stiffness.length; k++) {
            diagonal[k] = -(Math.min(RIGID, 1 / stiffness[k]) + regularization * proportions[k]);
        }
        for (int k = 0; k < stiffness.length; k++) {
            weights[k] = 1 / Math.sqrt(Math.max(1, Math.abs(diagonal[k])));
        }
    }

    /** Solves with the factor alone. The result may be longer than the right side. */
    public double[] solveRoughly(double[] right) {
        double[] solution = Arrays.copyOf(right, diagonal.length);
        solves++;
        if (extended != null) {
            extended.solve(solution);
        } else {
            ldl.solve(solution);
        }
        return solution;
    }

    /**
     * Solves in place, with the factor as the preconditioner of the generalised conjugate residual method. That is
     * iterative refinement that cannot diverge, and that also mends a factor which is wrong in a few directions.
     *
     * @return the residual that is left, as a share of the right side
     */
    public double solve(double[] right) {
        return solve(right, ACCURATE);
    }

    /** Likewise, until the residual is this share. Nothing is checked if the factor alone has just done far better. */
    public double solve(double[] right, double accuracy) {
        // A residual in doubles would be less accurate than an extended factor's solution.
        if (extended != null || roughError <= SAFETY * accuracy) {
            System.arraycopy(solveRoughly(right), 0, right, 0, right.length);
            return Vectors.isFinite(right) ? 0 : Double.NaN;
        }
        double[] residual = Arrays.copyOf(right, diagonal.length);
        Vectors.multiply(residual, weights, residual);
        double whole = Vectors.norm(residual);
        double[] solution = solveRoughly(right);
        Vectors.addScaled(residual, -1, weightedProduct(solution));
        double left = Vectors.norm(residual);
        roughError = left / whole;
        List<double[]> steps = new ArrayList<>();
        List<double[]> images = new ArrayList<>();
        for (int slow = 0; left > accuracy * whole && steps.size() < MOST_REFINEMENTS && slow < 2; ) {
            double[] step = new double[residual.length];
            for (int k = 0; k < step.length; k++) {
                step[k] = residual[k] / weights[k];
            }
            solves++;
            ldl.solve(step);
            double[] image = weightedProduct(step);
            for (int s = 0; s < steps.size(); s++) {
                double overlap = Vectors.dot(images.get(s), image);
                Vectors.addScaled(image, -overlap, images.get(s));
                Vectors.addScaled(step, -overlap, steps.get(s));
            }
            double length = Vectors.norm(image);
            if (!(length > Double.MIN_NORMAL && Double.isFinite(length))) {
                break;
            }
            Vectors.scale(image, 1 / length);
            Vectors.scale(step, 1 / length);
            double share = Vectors.dot(image, residual);
            Vectors.addScaled(solution, share, step);
            Vectors.addScaled(residual, -share, image);
            steps.add(step);
            images.add(image);
            double before = left;
            left = Vectors.norm(residual);
            slow += left > before / 2 ? 1 : 0;
        }
        System.arraycopy(solution, 0, right, 0, right.length);
        return whole == 0 ? 0 : left / whole;
    }

    private double[] weightedProduct(double[] v) {
        int[] start = lowerTriangle.rowStart();
        int[] columns = lowerTriangle.columnIndex();
        double[] values = lowerTriangle.values();
        double[] product = new double[v.length];
        for (int i = 0; i < v.length; i++) {
            double own = v[i];
            double sum = diagonal[i] * own;
            for (int p = start[i], end = start[i + 1]; p < end; p++) {
                sum += values[p] * v[columns[p]];
                product[columns[p]] += values[p] * own;
            }
            // This overwrites what a diagonal entry has added a second time.
            product[i] = sum;
        }
        Vectors.multiply(product, weights, product);
        return product;
    }

    /** Frees the factor, until the next {@link #factor}. */
    @Override
    public void close() {
        version++;
        ldl.close();
    }
}
