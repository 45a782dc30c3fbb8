package dev.egaa.linalg.factor;

import static dev.egaa.linalg.kernel.Block.Product.A_BT;
import static org.bytedeco.openblas.global.openblas.LAPACKE_dpotrf_work;
import static org.bytedeco.openblas.global.openblas.LAPACK_COL_MAJOR;
import static org.bytedeco.openblas.global.openblas_nolapack.CblasColMajor;
import static org.bytedeco.openblas.global.openblas_nolapack.CblasLeft;
import static org.bytedeco.openblas.global.openblas_nolapack.CblasLower;
import static org.bytedeco.openblas.global.openblas_nolapack.CblasNoTrans;
import static org.bytedeco.openblas.global.openblas_nolapack.CblasNonUnit;
import static org.bytedeco.openblas.global.openblas_nolapack.CblasTrans;
import static org.bytedeco.openblas.global.openblas_nolapack.cblas_dcopy;
import static org.bytedeco.openblas.global.openblas_nolapack.cblas_drot;
import static org.bytedeco.openblas.global.openblas_nolapack.cblas_dsyrk;
import static org.bytedeco.openblas.global.openblas_nolapack.cblas_dtrsm;
import static org.bytedeco.openblas.global.openblas_nolapack.cblas_dtrsv;

import dev.egaa.linalg.Cores;
import dev.egaa.linalg.Matrix;
import dev.egaa.linalg.kernel.Block;
import dev.egaa.linalg.kernel.MemoryAccount;
import dev.egaa.linalg.kernel.NativeArray;
import dev.egaa.linalg.kernel.Scratch;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.bytedeco.javacpp.DoublePointer;
import org.jspecify.annotations.Nullable;

/**
 * The Cholesky factor of a principal part of a symmetric matrix, to which variables can be added and from which they
 * can be dropped for less than a new factorisation costs.
 *
 * <p>Each variable takes the next <em>slot</em>, and vectors are indexed by slot. A dropped variable keeps its slot as
 * a row and column of the identity, so nothing moves.
 */
public final class Cholesky implements AutoCloseable {
    /** The width of the panels that cores share, and between which a solve can be abandoned. */
    private static final int PANEL = 192;

    /** The most operations between two chances to abandon a solve: about a third of a second. */
    private static final long LONGEST_PART = 8_000_000_000L;

    /** So many new variables are not worth sharing among cores, and the second number not even a solve in common. */
    private static final int FEW = 48;

    private static final int FEW_VECTORS = 4;

    private final double[] matrix;
    private final int order;

    /** Off a multiple of 32, at which the columns would compete for the same cache sets. */
    private final int stride;

    private final NativeArray lower;
    private final MemoryAccount.Charge matrixCharge;
    private final int[] variableIn;
    private int slots;
    private double ridge;
    private double relativeRidge;

    /** Starts with no variables. {@code matrix} is a full square array, which is borrowed and charged to the solve. */
    public Cholesky(double[] matrix, int order) {
        if (order < 0 || matrix.length < (long) order * order) {
            throw new IllegalArgumentException(matrix.length + " entries are no square matrix of order " + order);
        }
        this.matrix = matrix;
        this.order = order;
        this.stride = order % 32 == 0 ? order + 4 : order;
        this.matrixCharge = MemoryAccount.take((long) Double.BYTES * matrix.length, 0);
        this.lower = NativeArray.untouched((long) stride * order);
        this.variableIn = new int[order];
    }

    /** Roughly how long factoring so many variables takes, in the unit of {@link Matrix#gramCost}. */
    public static double cost(int variables) {
        return (0.011 * variables + 3) * variables * variables;
    }

    /** Forgets every variable. From now on, each diagonal entry is raised by a ridge and by a share of itself. */
    public void reset(double newRidge, double share) {
        clear();
        ridge = newRidge;
        relativeRidge = share;
    }

    /** Forgets every variable. */
    public void clear() {
        slots = 0;
    }

    /** Factors the whole matrix plus a ridge, and says whether that is positive definite. */
    public boolean factorAll(double newRidge) {
        reset(newRidge, 0);
        return append(IntStream.range(0, order).toArray(), order) < 0;
    }

    /** How many slots are taken, dropped ones included. At most the matrix's order. */
    public int slots() {
        return slots;
    }

    /** The variable in a slot, or −1 if it was dropped. */
    public int variableIn(int slot) {
        return variableIn[slot];
    }

    /** What is left of a slot's diagonal entry once the slots before it are eliminated. */
    public double pivot(int slot) {
        double root = lower.get(index(slot, slot));
        return root * root;
    }

    /**
     * Adds the first {@code count} of the variables.
     *
     * @return −1, or the slot at which the matrix stops being positive definite; nothing is added then
     */
    public int append(int[] variables, int count) {
        int old = slots;
        int end = old + count;
        System.arraycopy(variables, 0, variableIn, old, count);
        boolean few = old > 0 && count <= FEW;
        double[] column = new double[count];
        for (int slot = few ? old : 0; slot < end; slot++) {
            int first = Math.max(slot, old);
            if (variableIn[slot] < 0) {
                Arrays.fill(column, 0);
            } else {
                for (int row = first, base = variableIn[slot] * order; row < end; row++) {
                    column[row - first] = matrix[base + variableIn[row]];
                }
            }
            if (slot >= old) {
                column[0] += ridge + relativeRidge * column[0];
            }
            lower.write(index(first, slot), column, 0, end - first);
        }
        if (few) {
            eliminateFromFew(old, count);
        } else {
            eliminate(0, old, end);
        }
        for (int first = old; first < end; first += PANEL) {
            int last = Math.min(first + PANEL, end);
            int info = LAPACKE_dpotrf_work(LAPACK_COL_MAJOR, (byte) 'L', last - first, at(first, first), stride);
            if (info != 0) {
                return first + info - 1;
            }
            eliminate(first, last, end);
        }
        slots = end;
        return -1;
    }

    /** Like {@link #eliminate} of all old slots, but with each new row in one piece, which takes half the time. */
    private void eliminateFromFew(int old, int count) {
        NativeArray rows = Scratch.offHeap((long) old * count);
        double[] row = new double[old];
        for (int k = 0; k < count; k++) {
            for (int slot = 0, base = variableIn[old + k] * order; slot < old; slot++) {
                row[slot] = variableIn[slot] < 0 ? 0 : matrix[base + variableIn[slot]];
            }
            rows.write((long) k * old, row, 0, old);
        }
        int layout = CblasColMajor;
        if (count > FEW_VECTORS) {
            cblas_dtrsm(
                    layout,
                    CblasLeft,
                    CblasLower,
                    CblasNoTrans,
                    CblasNonUnit,
                    old,
                    count,
                    1,
                    at(0, 0),
                    stride,
                    rows.at(0),
                    old);
        }
        for (int k = 0; k < count; k++) {
            DoublePointer part = rows.at((long) k * old);
            if (count <= FEW_VECTORS) {
                cblas_dtrsv(layout, CblasLower, CblasNoTrans, CblasNonUnit, old, at(0, 0), stride, part, 1);
            }
            cblas_dcopy(old, part, 1, at(old + k, 0), stride);
        }
        cblas_dsyrk(layout, CblasLower, CblasTrans, count, old, -1, rows.at(0), old, 1, at(old, old), stride);
    }

    /** With the slots from {@code first} to {@code last} factored, forms the Schur complement of the rest. */
    private void eliminate(int first, int last, int end) {
        int width = last - first;
        int rest = end - last;
        if (width == 0 || rest == 0) {
            return;
        }
        long work = (long) rest * width * (width + rest);
        int parts = (int) Math.min(rest, Math.max(Cores.parts(work / 200), 1 + work / LONGEST_PART));
        Cores.run(parts, part -> {
            Cores.checkpoint();
            int top = last + Cores.boundary(rest, part, parts);
            int height = last + Cores.boundary(rest, part + 1, parts) - top;
            block(top, first).divide(height, width, block(first, first));
        });
        // Bands of a triangle have equal areas when their edges grow as square roots.
        Cores.run(parts, part -> {
            Cores.checkpoint();
            int top = (int) (rest * Math.sqrt((double) part / parts));
            int bottom = (int) (rest * Math.sqrt((part + 1.0) / parts));
            subtractBand(first, width, last + top, bottom - top, last);
        });
    }

    private void subtractBand(int panel, int width, int top, int height, int left) {
        if (height == 0) {
            return;
        }
        Block band = block(top, panel);
        block(top, top).addSquare(height, width, -1, band, 1);
        if (top > left) {
            block(top, left).addProduct(A_BT, height, top - left, width, -1, band, block(left, panel), 1);
        }
    }

    /** Drops a slot's variable, by rotating its column into the later ones. */
    public void drop(int slot) {
        for (int next = slot + 1; next < slots; next++) {
            double spill = lower.get(index(next, slot));
            if (spill != 0) {
                double pivot = lower.get(index(next, next));
                double length = Math.sqrt(pivot * pivot + spill * spill);
                cblas_drot(slots - next, at(next, next), 1, at(next, slot), 1, pivot / length, spill / length);
                lower.set(index(next, slot), 0);
            }
        }
        for (int earlier = 0; earlier < slot; earlier++) {
            lower.set(index(slot, earlier), 0);
        }
        lower.set(index(slot, slot), 1);
        variableIn[slot] = -1;
    }

    /** v ← H⁻¹v, by slot. */
    public void solve(double[] v) {
        whiten(v);
        unwhiten(v);
    }

    /** v ← L⁻¹v. A gradient's length then measures it in the metric of H. */
    public void whiten(double[] v) {
        substitute(CblasNoTrans, v);
    }

    /** v ← L⁻ᵀv. */
    public void unwhiten(double[] v) {
        substitute(CblasTrans, v);
    }

    /** v ← (L + shift·I)⁻¹v, or the same with that matrix's transpose. */
    void substituteShifted(boolean transposed, double shift, double[] v) {
        double[] diagonal = new double[slots];
        for (int slot = 0; slot < slots; slot++) {
            diagonal[slot] = lower.get(index(slot, slot));
            lower.set(index(slot, slot), diagonal[slot] + shift);
        }
        substitute(transposed ? CblasTrans : CblasNoTrans, v);
        for (int slot = 0; slot < slots; slot++) {
            lower.set(index(slot, slot), diagonal[slot]);
        }
    }

    private void substitute(int transpose, double[] v) {
        NativeArray scratch = Scratch.offHeap(slots);
        scratch.write(0, v, 0, slots);
        cblas_dtrsv(CblasColMajor, CblasLower, transpose, CblasNonUnit, slots, at(0, 0), stride, scratch.at(0), 1);
        scratch.read(0, v, 0, slots);
    }

    /** A direction along which the matrix curves down by more than {@code margin}, or null if it has none. */
    public static double @Nullable [] negativeCurvature(double[] matrix, int order, double margin) {
        int[] all = IntStream.range(0, order).toArray();
        try (Cholesky factor = new Cholesky(matrix, order)) {
            int failing = order;
            int found;
            do {
                factor.reset(margin, 0);
                found = factor.append(all, failing);
                failing = found < 0 ? failing : found;
            } while (found >= 0);
            if (failing == order) {
                return null;
            }
            double[] direction = new double[order];
            System.arraycopy(matrix, failing * order, direction, 0, failing);
            factor.solve(direction);
            direction[failing] = -1;
            return direction;
        }
    }

    private long index(int row, int column) {
        return (long) column * stride + row;
    }

    private Block block(int row, int column) {
        return new Block(lower, index(row, column), stride);
    }

    private DoublePointer at(int row, int column) {
        return lower.at(index(row, column));
    }

    @Override
    public void close() {
        lower.close();
        matrixCharge.close();
    }
}
