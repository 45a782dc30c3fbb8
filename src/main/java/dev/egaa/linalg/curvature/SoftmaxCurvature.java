package dev.egaa.linalg.curvature;

import dev.egaa.linalg.Cores;
import dev.egaa.linalg.DenseMatrix;
import dev.egaa.linalg.Matrix;
import dev.egaa.linalg.SparseMatrix;
import dev.egaa.linalg.gram.RoundedGram;
import dev.egaa.linalg.kernel.Indices;
import dev.egaa.linalg.kernel.MultiSweep;
import dev.egaa.linalg.kernel.RowLoss;
import dev.egaa.linalg.kernel.Vectors;
import java.util.Arrays;
import java.util.function.BiFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * H = Σ sᵢ(diag(pᵢ) − pᵢpᵢᵀ) ⊗ bᵢbᵢᵀ + diag(l2), for each row's share sᵢ and its labels' probabilities pᵢ. The variables
 * are the labels' coefficients end to end, and then their intercepts.
 *
 * <p>Adding the same amount to every label's coefficient of a column changes nothing. Where no penalty or bound objects
 * either, the forms that are factored get curvature along that direction, in which no gradient has a part. They still
 * give a Newton step, and are no longer singular for a reason that is known beforehand.
 *
 * @param probabilities row by row
 * @param mean what {@code centring} subtracts from each column; null without intercepts
 * @param shiftable the columns that have such a direction, ascending. The intercepts count as the last column
 * @param sampled about what fraction of the shares are not 0
 */
public record SoftmaxCurvature(
        Matrix matrix,
        int labels,
        double[] shares,
        double[] probabilities,
        double @Nullable [] mean,
        ChangeOfVariables centring,
        double[] l2,
        double[] typical,
        int[] shiftable,
        double sampled)
        implements RowCurvature {
    /** The same with other shares, of which only the given fraction are not 0. */
    public SoftmaxCurvature onSample(double[] weights, double fraction) {
        return new SoftmaxCurvature(
                matrix, labels, weights, probabilities, mean, centring, l2, typical, shiftable, fraction);
    }

    /** The variable of a label and a column, where the intercepts count as the last column. */
    public int variable(int label, int column) {
        return column < matrix.columns() ? label * matrix.columns() + column : labels * matrix.columns() + label;
    }

    private int labelOf(int variable) {
        return variable < labels * matrix.columns()
                ? variable / matrix.columns()
                : variable - labels * matrix.columns();
    }

    private int columnOf(int variable) {
        return variable < labels * matrix.columns() ? variable % matrix.columns() : matrix.columns();
    }

    /**
     * Replaces changes in one row's scores, from {@code at} on, by the changes in its probabilities.
     *
     * @return their product with each other
     */
    public double respond(int row, double[] changes, int at) {
        int first = row * labels;
        int likeliest = 0;
        for (int k = 1; k < labels; k++) {
            likeliest = probabilities[first + k] > probabilities[first + likeliest] ? k : likeliest;
        }
        // Measured from the likeliest label's change, nothing cancels when its probability is close to 1.
        double origin = changes[at + likeliest];
        double average = 0;
        for (int k = 0; k < labels; k++) {
            average += probabilities[first + k] * (changes[at + k] - origin);
        }
        double squares = 0;
        for (int k = 0; k < labels; k++) {
            double excess = changes[at + k] - origin - average;
            changes[at + k] = probabilities[first + k] * excess;
            squares += changes[at + k] * excess;
        }
        return squares;
    }

    @Override
    public int width() {
        return labels;
    }

    /** The mean of the K − 1 eigenvalues that are not 0. */
    @Override
    public double weight(int row) {
        double pairs = 0;
        double earlier = 0;
        for (int m = row * labels; m < (row + 1) * labels; m++) {
            pairs += earlier * probabilities[m];
            earlier += probabilities[m];
        }
        return shares[row] * 2 * pairs / (labels - 1);
    }

    @Override
    public RowLoss response(double[] v) {
        return (first, count, values) -> {
            double squares = 0;
            for (int i = 0; i < count; i++) {
                for (int k = 0; mean != null && k < labels; k++) {
                    values[i * labels + k] += v[variable(k, matrix.columns())];
                }
                squares += shares[first + i] * respond(first + i, values, i * labels);
                for (int k = 0; k < labels; k++) {
                    values[i * labels + k] *= shares[first + i];
                }
            }
            return squares;
        };
    }

    /** Small beside the usual curvature, so that it does not hide that of a rare label. */
    double shiftCurvature(int column) {
        return 1e-3 * typical[variable(0, column)];
    }

    @Override
    public double productCost() {
        return MultiSweep.cost(matrix, labels);
    }

    @Override
    public DenseBlock dense(int[] variables) {
        return dense(variables, (columns, weights) -> matrix.gram(columns, mean, weights));
    }

    @Override
    public @Nullable DenseBlock roundedDense(int[] variables) {
        if (!(matrix instanceof DenseMatrix dense)) {
            return null;
        }
        return dense(variables, (columns, weights) -> {
            double[] sizes = Vectors.of(
                    columns.length + (mean == null ? 0 : 1),
                    k -> typical[variable(0, k < columns.length ? columns[k] : matrix.columns())]);
            return RoundedGram.of(dense, columns, mean, weights, sizes);
        });
    }

    /** Each pair of labels gives one Gram matrix. It is subtracted from their common block, and added to each one's own. */
    private DenseBlock dense(int[] variables, BiFunction<int[], double[], double[]> gramOf) {
        int n = variables.length;
        int[] columns = Arrays.stream(variables)
                .map(this::columnOf)
                .filter(j -> j < matrix.columns())
                .sorted()
                .distinct()
                .toArray();
        int[] placeOfColumn = Coordinates.places(columns, matrix.columns() + 1);
        placeOfColumn[matrix.columns()] = columns.length;
        int[] inGram =
                Arrays.stream(variables).map(j -> placeOfColumn[columnOf(j)]).toArray();
        int[][] ofLabel = new int[labels][];
        Arrays.setAll(ofLabel, label -> Indices.where(n, k -> labelOf(variables[k]) == label));
        int width = columns.length + (mean == null ? 0 : 1);
        double[] square = new double[n * n];
        double[] weights = new double[matrix.rows()];
        for (int a = 0; a < labels; a++) {
            for (int b = 0; b < a; b++) {
                Cores.checkpoint();
                double total = 0;
                for (int i = 0; i < weights.length; i++) {
                    weights[i] = shares[i] * probabilities[i * labels + a] * probabilities[i * labels + b];
                    total += weights[i];
                }
                double[] gram = columns.length == 0 ? new double[] {total} : gramOf.apply(columns, weights);
                for (int pair = 0; pair < 4; pair++) {
                    double sign = pair == 0 || pair == 3 ? 1 : -1;
                    for (int k : ofLabel[pair < 2 ? a : b]) {
                        for (int j : ofLabel[pair % 2 == 0 ? a : b]) {
                            square[k * n + j] += sign * gram[inGram[k] * width + inGram[j]];
                        }
                    }
                }
            }
        }
        addShifts(variables, square);
        return DenseBlock.of(square, 1, variables, l2, typical, centring);
    }

    private void addShifts(int[] variables, double[] square) {
        int[] place = Coordinates.places(variables, order());
        for (int column : shiftable) {
            int[] involved = IntStream.range(0, labels)
                    .map(k -> place[variable(k, column)])
                    .toArray();
            // With one of them pinned there is no such direction.
            for (int k : Arrays.stream(involved).allMatch(at -> at >= 0) ? involved : new int[0]) {
                for (int j : involved) {
                    square[k * variables.length + j] += shiftCurvature(column);
                }
            }
        }
    }

    @Override
    public double denseCost(int count) {
        double oneGram = sampled * matrix.gramCost(Math.min(count, matrix.columns())) + 2.0 * matrix.rows();
        return labels * (labels - 1) / 2.0 * oneGram + 6.0 * count * count;
    }

    @Override
    public @Nullable SparsePattern pattern(int[] variables, long mostEntries) {
        return SoftmaxRows.fits(this) ? asGram().pattern(variables, mostEntries) : null;
    }

    @Override
    public double analysisCost() {
        double each = (double) labels * matrix.entries() / matrix.rows();
        return matrix instanceof SparseMatrix
                ? sparseCost() + 60 * Math.min(each * each * matrix.rows(), 0.5 * order() * order())
                : Double.POSITIVE_INFINITY;
    }

    @Override
    public SparseBlock sparse(SparsePattern pattern) {
        return asGram().sparse(pattern);
    }

    @Override
    public double sparseCost() {
        return matrix instanceof SparseMatrix sparse
                ? 2 * Math.pow(labels, 3) * NormalEquations.pairs(sparse) + 30 * SoftmaxRows.entries(this)
                : Double.POSITIVE_INFINITY;
    }

    @Override
    public SquareRoot squareRoot(int[] variables) {
        return asGram().squareRoot(variables);
    }

    /** Rows that are too many to write out are reported as too many to factor. */
    @Override
    public long squareRootRows(int count) {
        return SoftmaxRows.fits(this) ? (long) labels * matrix.rows() + shiftable.length + count : Long.MAX_VALUE / 2;
    }

    private GramCurvature asGram() {
        SparseMatrix rows = SoftmaxRows.of(this);
        double[] ones = Vectors.filled(rows.rows(), 1);
        return new GramCurvature(rows, ones, null, ChangeOfVariables.NONE, l2, typical);
    }
}
