package dev.egaa.linalg.factor;

import dev.egaa.linalg.Matrix;
import dev.egaa.linalg.curvature.ChangeOfVariables;
import dev.egaa.linalg.curvature.Coordinates;
import dev.egaa.linalg.curvature.GramCurvature;
import dev.egaa.linalg.curvature.RowCurvature;
import dev.egaa.linalg.kernel.ColumnMoments;
import dev.egaa.linalg.kernel.MultiSweep;
import dev.egaa.linalg.kernel.Ranking;
import dev.egaa.linalg.kernel.Vectors;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A rough inverse of a {@link RowCurvature}, for interleaved vectors. It centres the columns under the rows' present
 * curvatures, and divides by the diagonal. The columns that curve most, such as common words and categories, overlap in
 * many rows, so they may get a factored block of their own.
 *
 * <p>All labels are treated alike. A step then keeps the sum of their coefficients, along which only the penalty curves.
 */
final class ColumnPreconditioner implements AutoCloseable {
    /**
     * The loss counts for so much beside the penalty. A whole diagonal would spread out the many eigenvalues that the
     * penalty alone gives a wide matrix (Hsia, Chiang and Lin, 2018).
     */
    private static final double LOSS_SHARE = 0.3;

    private static final int LARGEST_BLOCK = 512;
    private static final int SMALLEST_BLOCK = 16;

    /** So many columns stay in the first-level cache while each label takes its turn. */
    private static final int TILE = 64;

    private final int width;
    private final int columns;
    private final double[] mean;

    /** Of the diagonal, interleaved; 0 for a variable that stays where it is. */
    private final double[] inverse;

    private final @Nullable BlockFactorization block;

    /**
     * @param l2 interleaved, and infinite for a variable that stays where it is
     * @param blockCost what forming a block may cost, in rough nanoseconds
     */
    ColumnPreconditioner(RowCurvature curvature, double[] l2, double blockCost) {
        Matrix matrix = curvature.matrix();
        this.width = curvature.width();
        this.columns = matrix.columns();
        double[] weights = Vectors.of(matrix.rows(), curvature::weight);
        double total = Math.max(Arrays.stream(weights).sum(), Double.MIN_NORMAL);
        Vectors.scale(weights, 1 / total);
        ColumnMoments moments = ColumnMoments.weighted(matrix, weights);
        boolean centred = curvature.mean() != null;
        this.mean = centred ? moments.mean() : new double[columns];
        this.inverse = new double[l2.length];
        double[] stiffness = new double[columns];
        for (int j = 0; j < columns; j++) {
            double loss = LOSS_SHARE * total * (centred ? moments.variance()[j] : moments.meanSquare(j));
            for (int m = j * width; m < (j + 1) * width; m++) {
                inverse[m] = 1 / (loss + l2[m] > 0 ? loss + l2[m] : curvature.typical()[j]);
            }
            stiffness[j] = loss / l2[j * width];
        }
        Arrays.fill(inverse, columns * width, inverse.length, centred ? 1 / (Math.sqrt(LOSS_SHARE) * total) : 0);
        Vectors.scale(weights, LOSS_SHARE * total);
        this.block = block(curvature, weights, stiffness, blockCost);
    }

    /** As large as its cost allows, and as can be solved with in a fraction of a product. */
    private @Nullable BlockFactorization block(
            RowCurvature curvature, double[] weights, double[] stiffness, double allowance) {
        Matrix matrix = curvature.matrix();
        int size = LARGEST_BLOCK;
        while (size >= SMALLEST_BLOCK
                && (matrix.gramCost(size) + Cholesky.cost(size) > allowance
                        || 4.0 * width * size * size > MultiSweep.cost(matrix, width))) {
            size = size * 3 / 4;
        }
        int[] stiffest = size < SMALLEST_BLOCK ? new int[0] : Ranking.above(stiffness, 1);
        if (stiffest.length < SMALLEST_BLOCK) {
            return null;
        }
        boolean centred = curvature.mean() != null;
        // The block of a centred Hessian ends with the intercept, which has nothing in common with the rest.
        int[] variables = IntStream.concat(
                        Arrays.stream(stiffest).limit(size).sorted(),
                        centred ? IntStream.of(columns) : IntStream.empty())
                .toArray();
        double[] l2 = Arrays.copyOf(Arrays.copyOf(curvature.l2(), columns), columns + 1);
        GramCurvature shared = new GramCurvature(
                matrix, weights, centred ? mean : null, ChangeOfVariables.NONE, l2, curvature.typical());
        BlockFactorization factor = Factorizer.dense(shared, variables);
        boolean resolved = false;
        try {
            resolved = factor.factorAll() && factor.isResolved();
            return resolved ? factor : null;
        } finally {
            if (!resolved) {
                factor.close();
            }
        }
    }

    void apply(double[] v, double[] out) {
        int ones = columns * width;
        for (int m = ones; m < v.length; m++) {
            out[m] = inverse[m] * v[m];
        }
        for (int first = 0; first < columns; first += TILE) {
            for (int k = 0; k < width; k++) {
                out[ones + k] -= divide(v, k, first, Math.min(columns, first + TILE), out);
            }
        }
        for (int k = 0; block != null && k < width; k++) {
            out[ones + k] -= solve(block, v, k, out);
        }
    }

    /** Does some columns of one label, and returns what they add to its mean score. */
    private double divide(double[] v, int k, int first, int end, double[] out) {
        double sum = v[columns * width + k];
        double level = 0;
        for (int j = first, m = first * width + k; j < end; j++, m += width) {
            out[m] = inverse[m] * (v[m] - mean[j] * sum);
            level += mean[j] * out[m];
        }
        return level;
    }

    /** Replaces one label's entries in the block, and returns what that adds to its mean score. */
    private double solve(BlockFactorization factor, double[] v, int k, double[] out) {
        Coordinates at = factor.coordinates();
        double[] local = new double[at.size()];
        int count = at.variables()[at.size() - 1] == columns ? at.size() - 1 : at.size();
        for (int p = 0; p < count; p++) {
            int j = at.variables()[p];
            local[p] = inverse[j * width + k] == 0
                    ? 0
                    : at.scale()[p] * (v[j * width + k] - mean[j] * v[columns * width + k]);
        }
        factor.solve(local);
        double level = 0;
        for (int p = 0; p < count; p++) {
            int j = at.variables()[p];
            double entry = inverse[j * width + k] == 0 ? 0 : at.scale()[p] * local[p];
            level += mean[j] * (entry - out[j * width + k]);
            out[j * width + k] = entry;
        }
        return level;
    }

    @Override
    public void close() {
        if (block != null) {
            block.close();
        }
    }
}
