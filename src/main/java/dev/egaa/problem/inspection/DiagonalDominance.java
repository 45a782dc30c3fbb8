package dev.egaa.problem.inspection;

import dev.egaa.linalg.Matrix;
import dev.egaa.linalg.SparseMatrix;
import dev.egaa.linalg.curvature.MatrixCurvature;
import dev.egaa.linalg.kernel.RowCursor;
import dev.egaa.linalg.kernel.Vectors;
import dev.egaa.linalg.multigrid.Diffusion;
import dev.egaa.problem.Problem;
import dev.egaa.problem.Quadratic;
import org.jspecify.annotations.Nullable;

/**
 * Bounds a quadratic's Hessian H from below by a diagonal matrix. For any y > 0, H is at least diag(μ) with μⱼ = Hⱼⱼ −
 * Σ|Hⱼₖ|yₖ/yⱼ over the other k. With y = 1 that is Gershgorin's bound, which covers diagonal matrices and shows a graph
 * Laplacian to be convex. A diffusion problem has a y that makes every μⱼ positive. Under an even load that is the answer
 * itself, and otherwise a rough solve finds one.
 */
public final class DiagonalDominance {
    /** With so much of each diagonal entry to spare, some dozens of scaled gradient steps are enough. */
    private static final double AMPLE = 0.02;

    /** A floor that is at least this share of the best possible one costs fewer further steps than a better one would. */
    private static final double FAIR = 1.0 / 64;

    private final Matrix matrix;
    private final double[] l2;
    private final double[] curvature;
    private final double rounding;
    private final boolean ample;

    private @Nullable Floor floor;
    private @Nullable Diffusion diffusion;

    /** Whether a better floor is still to be looked for. */
    private boolean provisional;

    /**
     * @param values μ, less its rounding error
     * @param least the least μⱼ/Hⱼⱼ
     * @param quotient y's Rayleigh quotient, which that cannot exceed for any y
     */
    @SuppressWarnings("ArrayRecordComponent")
    private record Floor(double[] values, double least, double quotient) {
        boolean isFair() {
            return least > FAIR * quotient;
        }
    }

    public DiagonalDominance(Matrix matrix, Problem problem) {
        this.matrix = matrix;
        this.l2 = problem.regularizer().l2();
        this.curvature = problem.scales().curvature();
        this.rounding = Vectors.EPSILON * (4 + problem.scales().coupling());
        Floor plain = floorFor(Vectors.filled(curvature.length, 1));
        this.floor = plain;
        this.ample = plain != null && plain.least() >= AMPLE;
        if (ample && problem.isSmooth() && matrix instanceof SparseMatrix sparse) {
            diffusion = Diffusion.ofDamped(sparse, curvature);
        }
        Diffusion found = !ample && matrix instanceof SparseMatrix sparse
                ? Diffusion.of(sparse, curvature, plain == null ? null : plain.values())
                : null;
        if (found != null && (problem.isSmooth() || !found.isFlat())) {
            diffusion = found;
            provisional = plain != null && !plain.isFair();
            if (plain == null) {
                solveForFloor(found);
            }
        }
    }

    /** μ ≥ 0, or null if none is known. */
    public double @Nullable [] floor() {
        return floor == null ? null : floor.values();
    }

    /** Whether {@link #positiveFloor} has one, or can be expected to find one. */
    public boolean promisesPositiveFloor() {
        return provisional || (floor != null && floor.least() > 0);
    }

    /** μ > 0, or null if none is found. The first call may search for it, and is quickest if x is near the answer. */
    public double @Nullable [] positiveFloor(double[] x) {
        if (provisional && diffusion != null) {
            Floor own = floorFor(Vectors.map(x, Math::abs));
            if (own != null && own.isFair()) {
                floor = own;
            } else {
                solveForFloor(diffusion);
            }
            provisional = false;
        }
        return promisesPositiveFloor() ? floor() : null;
    }

    /** A preconditioner for H that is far cheaper than its factor, if there is one. */
    public @Nullable Diffusion diffusion() {
        return diffusion;
    }

    /** Whether a problem is one on which conjugate gradients and their proof should cost less than a factor. */
    public static boolean favoursSteps(Problem problem) {
        if (problem.function() instanceof Quadratic quadratic
                && problem.isSmooth()
                && quadratic.matrix() instanceof SparseMatrix sparse
                && Diffusion.fillsIn(sparse)) {
            DiagonalDominance dominance = quadratic.dominance(problem);
            return dominance.ample || dominance.diffusion != null;
        }
        return false;
    }

    private void solveForFloor(Diffusion solver) {
        double[] y = solver.dominatingVector(new MatrixCurvature(matrix, l2, curvature));
        Floor found = y == null ? null : floorFor(y);
        if (found != null && found.least() > 0) {
            floor = found;
        } else {
            diffusion = null;
        }
    }

    /** Null if some μⱼ is negative. */
    private @Nullable Floor floorFor(double[] y) {
        double[] values = new double[y.length];
        double least = Double.POSITIVE_INFINITY;
        double spared = 0;
        double whole = 0;
        RowCursor row = new RowCursor(matrix);
        int[] columns = row.columns();
        double[] entries = row.values();
        for (int j = 0; j < y.length; j++) {
            row.moveTo(j);
            double margin = l2[j] * y[j];
            for (int p = row.start(), end = row.end(); p < end; p++) {
                margin += (columns[p] == j ? entries[p] : -Math.abs(entries[p])) * y[columns[p]];
            }
            double doubt = rounding * curvature[j];
            double value = margin / y[j];
            // Products that underflow are not within the doubt.
            if (!(y[j] > 0 && value >= -doubt && (y[j] == 1 || doubt * y[j] >= Double.MIN_NORMAL))) {
                return null;
            }
            values[j] = value > doubt ? value - doubt : 0;
            least = values[j] < least * curvature[j] ? values[j] / curvature[j] : least;
            spared += values[j] * y[j] * y[j];
            whole += curvature[j] * y[j] * y[j];
        }
        return Double.isFinite(least) ? new Floor(values, least, spared / whole) : null;
    }
}
