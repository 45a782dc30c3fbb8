package dev.egaa.method.pivot;

import dev.egaa.linalg.SparseMatrix;
import dev.egaa.linalg.kernel.Indices;
import dev.egaa.linalg.kernel.Vectors;
import dev.egaa.method.qp.KktSystem;
import dev.egaa.method.qp.Program;
import dev.egaa.method.qp.Rows;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;

/**
 * The equations of a step d of the variables and the rows' duals, for one active set after another.
 *
 * <p>Let M be the matrix of a {@link KktSystem} without stiffnesses. A free variable or a row that holds is <i>basic</i>:
 * its input is its entry of Md, and its output is its entry of d. Any other has its entry of d as input, and that of −Md as
 * output. The tableau is the symmetric map from inputs to outputs.
 *
 * <p>One basis is factored, and a Schur complement accounts for the few entries that differ from it (Gill, Murray,
 * Saunders and Wright, 1990). Columns of the factored basis's tableau are kept, so a limit that has changed before costs
 * no further solve. For one thread at a time.
 */
public final class Tableau {
    /** With more differences than this, a new factor is cheaper than their Schur complement. */
    private static final int MOST_CHANGES = 256;

    /** Columns are kept up to so many numbers, but at least so many of them. */
    private static final int KEPT_NUMBERS = 1 << 21;

    private static final int LEAST_COLUMNS = 16;

    private final KktSystem system;
    private final Program program;
    private final int n;
    private final int size;
    private final SparseMatrix byColumns;
    private final double leastRegularization;
    private final Map<Integer, double[]> columns = new HashMap<>();
    private final SchurComplement schur;

    /** The entries that differ from the factored basis, and their columns. */
    private final int[] changed;

    private final double[][] changedColumns;
    private int changes;
    private final boolean[] basic;
    private boolean[] factored;
    private int[] nonbasic = {};
    private double regularization;

    /** The inputs that the factored basis was last given, and its outputs. Empty after a new factor. */
    private double[] lastInputs = {};

    private double[] lastOutputs = {};
    private long ownVersion = -1;

    /** Only the matrices of the system's program matter, so its costs and limits may change. */
    Tableau(KktSystem system, double leastRegularization) {
        this.system = system;
        this.leastRegularization = leastRegularization;
        program = system.program();
        n = program.variables();
        size = program.size();
        byColumns = transposed(program.rows());
        changed = new int[Math.min(MOST_CHANGES, mostColumns(size))];
        changedColumns = new double[changed.length][];
        schur = new SchurComplement(changed.length);
        basic = new boolean[size];
        factored = basic.clone();
    }

    /** The most numbers that its columns and its Schur complement take, for so many variables and rows. */
    public static long numbers(long size) {
        long order = Math.min(MOST_CHANGES, mostColumns(size));
        return (mostColumns(size) + 1L) * size + 2 * order * order;
    }

    private static int mostColumns(long size) {
        return (int) Math.min(size, Math.max(LEAST_COLUMNS, KEPT_NUMBERS / Math.max(1, size)));
    }

    private static SparseMatrix transposed(SparseMatrix matrix) {
        int[] start = matrix.rowStart();
        int[] rows = new int[start[matrix.rows()]];
        for (int i = 0; i < matrix.rows(); i++) {
            Arrays.fill(rows, start[i], start[i + 1], i);
        }
        return SparseMatrix.ofTriplets(
                matrix.columns(), matrix.rows(), matrix.columnIndex(), rows, matrix.values(), rows.length);
    }

    boolean isBasic(int k) {
        return basic[k];
    }

    /** How many entries may differ from the factored basis. */
    int capacity() {
        return changed.length;
    }

    /** The regularisation that the factor has. */
    double regularization() {
        return regularization;
    }

    /** Turns to the basis in which the limits with a side other than 0 hold, and says whether it could be factored. */
    boolean moveTo(byte[] sides) {
        int[] differing = new int[size];
        int count = 0;
        int needed = changes;
        for (int k = 0; k < size; k++) {
            if (basic[k] != ((sides[k] == 0) == (k < n))) {
                differing[count++] = k;
                needed += basic[k] == factored[k] ? 1 : -1;
            }
        }
        differing = Arrays.copyOf(differing, count);
        if (ownVersion != system.version() || needed > capacity()) {
            for (int k : differing) {
                basic[k] = !basic[k];
            }
            return factor();
        }
        // Those that go back to the factored basis make room for the others.
        int[] added =
                Arrays.stream(differing).filter(k -> basic[k] == factored[k]).toArray();
        for (int k : differing) {
            if (basic[k] != factored[k]) {
                exchange(k);
            }
        }
        return Arrays.stream(added).allMatch(this::exchange);
    }

    /** Makes an entry basic if it is not, and the other way round. False if a factor was needed and has failed. */
    boolean exchange(int k) {
        basic[k] = !basic[k];
        if (basic[k] == factored[k]) {
            int place = placeOf(k);
            changes--;
            System.arraycopy(changed, place + 1, changed, place, changes - place);
            System.arraycopy(changedColumns, place + 1, changedColumns, place, changes - place);
            schur.remove(place);
        } else if (changes < capacity()) {
            double[] column = factoredColumn(k);
            changedColumns[changes] = column;
            changed[changes++] = k;
            schur.append(Vectors.of(changes, c -> column[changed[c]]));
        } else {
            return factor();
        }
        return true;
    }

    private int placeOf(int k) {
        int place = 0;
        while (changed[place] != k) {
            place++;
        }
        return place;
    }

    private boolean factor() {
        factored = basic.clone();
        nonbasic = Indices.where(size, k -> !basic[k]);
        changes = 0;
        schur.clear();
        columns.clear();
        lastInputs = new double[0];
        Arrays.fill(changedColumns, null);
        double[] stiffness = Vectors.of(size, k -> basic[k] == k < n ? 0 : Double.POSITIVE_INFINITY);
        regularization = system.factor(stiffness, leastRegularization);
        ownVersion = Double.isNaN(regularization) ? -1 : system.version();
        return ownVersion >= 0;
    }

    /**
     * The outputs for some inputs.
     *
     * @param revised whether they are the last call's, but for entries that have been exchanged since
     */
    double[] outputs(double[] inputs, boolean revised) {
        double[] unchanged = inputs.clone();
        for (int c = 0; c < changes; c++) {
            unchanged[changed[c]] = 0;
        }
        if (revised && lastInputs.length > 0) {
            for (int k = 0; k < size; k++) {
                if (unchanged[k] != lastInputs[k]) {
                    Vectors.addScaled(lastOutputs, unchanged[k] - lastInputs[k], factoredColumn(k));
                }
            }
        } else {
            lastOutputs = factoredOutputs(unchanged);
        }
        lastInputs = unchanged;
        double[] outputs = lastOutputs.clone();
        double[] missing = Vectors.of(changes, c -> sign(changed[c]) * inputs[changed[c]] - outputs[changed[c]]);
        return corrected(outputs, missing);
    }

    /** The outputs for an input of 1 at one entry. */
    double[] column(int k) {
        if (basic[k] != factored[k]) {
            double[] missing = new double[changes];
            missing[placeOf(k)] = sign(k);
            return corrected(new double[size], missing);
        }
        double[] column = factoredColumn(k);
        return corrected(column.clone(), Vectors.of(changes, c -> -column[changed[c]]));
    }

    /** An exchange swaps an entry's input and output, and negates one of them. */
    private int sign(int k) {
        return factored[k] ? 1 : -1;
    }

    /** Adds the inputs of the factored basis that give the changed entries what their outputs are missing. */
    private double[] corrected(double[] outputs, double[] missing) {
        schur.solve(missing);
        for (int c = 0; c < changes; c++) {
            Vectors.addScaled(outputs, missing[c], changedColumns[c]);
        }
        for (int c = 0; c < changes; c++) {
            outputs[changed[c]] = -sign(changed[c]) * missing[c];
        }
        return outputs;
    }

    private double[] factoredColumn(int k) {
        if (columns.size() >= mostColumns(size) && !columns.containsKey(k)) {
            columns.keySet().removeIf(other -> basic[other] == factored[other]);
        }
        return columns.computeIfAbsent(k, entry -> {
            double[] unit = new double[size];
            unit[k] = 1;
            return factoredOutputs(unit);
        });
    }

    private double[] factoredOutputs(double[] inputs) {
        double[] step = inputs.clone();
        if (Arrays.stream(nonbasic).anyMatch(k -> inputs[k] != 0)) {
            double[] back = Vectors.of(size, k -> factored[k] ? 0 : -inputs[k]);
            Rows.addTransposedProduct(program.quadratic(), back, 0, step);
            addSquares(back, step);
            Rows.addProduct(program.rows(), back, step, n);
            Rows.addTransposedProduct(program.rows(), back, n, step);
        }
        for (int k : nonbasic) {
            step[k] = 0;
        }
        step = Arrays.copyOf(system.solveRoughly(step), size);
        for (int k : nonbasic) {
            step[k] = inputs[k];
        }
        double[] squares = new double[n];
        addSquares(step, squares);
        double[] outputs = step.clone();
        for (int k : nonbasic) {
            double ridge = regularization * step[k];
            outputs[k] = k < n
                    ? -dot(program.quadratic(), k, step, 0) - squares[k] - dot(byColumns, k, step, n) - ridge
                    : ridge - dot(program.rows(), k - n, step, 0);
        }
        return outputs;
    }

    /** Adds RᵀRv. */
    private void addSquares(double[] v, double[] out) {
        double[] scores = new double[program.design().rows()];
        Rows.addProduct(program.design(), v, scores, 0);
        Rows.addTransposedProduct(program.design(), scores, 0, out);
    }

    private static double dot(SparseMatrix matrix, int row, double[] v, int from) {
        int[] indices = matrix.columnIndex();
        double[] values = matrix.values();
        double sum = 0;
        for (int p = matrix.rowStart()[row], end = matrix.rowStart()[row + 1]; p < end; p++) {
            sum += values[p] * v[from + indices[p]];
        }
        return sum;
    }
}
