package dev.egaa.method.screening;

import dev.egaa.linalg.Cores;
import dev.egaa.linalg.factor.Cholesky;
import dev.egaa.linalg.kernel.Vectors;
import dev.egaa.method.step.GramSubproblem;
import dev.egaa.problem.Regularizer;
import java.util.Arrays;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Minimises a quadratic model on the working set exactly, by the active-set method on its dense Hessian. The Hessian
 * grows with the set, so from one penalty to the next little of it is redone.
 */
final class DenseStep implements AutoCloseable {
    static final int MOST_VARIABLES = 3000;

    private static final int MOST_ROUNDS = 100;
    private static final int MOST_SWEEPS = 40;

    /** A sweep costs about as much as taking one variable out of the factor, and goes on while it moves more. */
    private static final int FEW_CHANGES = 3;

    /** Keeps rounding errors from moving the point far along dependent columns. */
    private static final double LEAST_RIDGE = 1e-13;

    /** A pivot below this share of its diagonal entry shows columns too nearly dependent for single precision. */
    private static final double LEAST_ROUNDED_PIVOT = 1e-3;

    private final WorkingPoint at;
    private final Restriction restriction;
    private double[] square = new double[0];
    private double[] ownDiagonal = new double[0];
    private int stride;
    private int formed;
    private @Nullable GramSubproblem subproblem;

    /** The model's Hessian is the one in hand times this. */
    private double gain = 1;

    /** Whether some of the Hessian is in single precision, and whether that has been accurate enough so far. */
    private boolean rounded;

    private boolean mayRound = true;

    private double diagonalLambda = Double.NaN;

    DenseStep(WorkingPoint at, Restriction restriction) {
        this.at = at;
        this.restriction = restriction;
    }

    /** What a new Hessian and its factor cost. */
    static double cost(WorkingPoint at, Restriction restriction) {
        return restriction.hessianCost() + Cholesky.cost(at.size());
    }

    /** Makes the next step form the Hessian anew. */
    void forget() {
        formed = 0;
        rounded = false;
        gain = 1;
        forgetFactor();
    }

    /** Scales the Hessian by how much the rows' total curvature has changed, which is most of how it ages. */
    void rescale() {
        gain = formed == 0 || at.unit.hasL2() ? 1 : restriction.curvatureChange();
    }

    private void forgetFactor() {
        if (subproblem != null) {
            subproblem.reset();
        }
    }

    /** Follows {@link WorkingPoint#retain}. */
    void retain(int[] slots) {
        int kept = (int) Arrays.stream(slots).filter(slot -> slot < formed).count();
        for (int k = 0; k < kept; k++) {
            for (int other = 0; other < kept; other++) {
                square[k * stride + other] = square[slots[k] * stride + slots[other]];
            }
            ownDiagonal[k] = ownDiagonal[slots[k]];
        }
        formed = kept;
        forgetFactor();
    }

    private void extend() {
        int size = at.size();
        if (size > stride) {
            widen(Math.min(Math.min(MOST_VARIABLES, restriction.limit()), size + size / 2) + 65);
        }
        if (formed < size) {
            rounded |= restriction.hessian(formed, square, stride, mayRound);
            for (; formed < size; formed++) {
                ownDiagonal[formed] = square[formed * stride + formed];
            }
        }
        if (at.unit.hasL2() && at.lambda != diagonalLambda) {
            forgetFactor();
        }
        diagonalLambda = at.lambda;
        for (int slot = 0; slot < formed; slot++) {
            square[slot * stride + slot] = Math.max(ownDiagonal[slot] + at.l2(slot), 1e-250);
        }
    }

    private void widen(int wider) {
        double[] larger = new double[wider * wider];
        for (int slot = 0; slot < formed; slot++) {
            System.arraycopy(square, slot * stride, larger, slot * wider, formed);
        }
        close();
        square = larger;
        stride = wider;
        ownDiagonal = Arrays.copyOf(ownDiagonal, wider);
        subproblem = new GramSubproblem(square, wider, LEAST_RIDGE);
    }

    /** A variable's curvature in the model. */
    double diagonal(int slot) {
        return gain * square[slot * stride + slot];
    }

    /** Subtracts the loss's Hessian times a vector that has few entries. */
    void subtractProduct(double[] v, double[] out) {
        extend();
        for (int slot = 0; slot < v.length; slot++) {
            for (int other = 0; v[slot] != 0 && other < v.length; other++) {
                out[other] -= gain * v[slot] * (other == slot ? ownDiagonal[slot] : square[slot * stride + other]);
            }
        }
    }

    /** Writes the model's minimiser, in which no pinned variable's violation exceeds {@code slack} of its scale. */
    void solve(double slack, double[] y) {
        minimise(slack, y);
        if (rounded && !mayRound) {
            forget();
            minimise(slack, y);
        }
    }

    /** Divides the model by the gain, which leaves its minimiser where it is. */
    private void minimise(double slack, double[] y) {
        extend();
        double inverse = 1 / Math.max(gain, Double.MIN_NORMAL);
        double[] slope = new double[y.length];
        double[] slacks = new double[y.length];
        for (int slot = 0; slot < y.length; slot++) {
            slope[slot] = inverse * (at.gradient[slot] + at.l2(slot) * at.x[slot]);
            slacks[slot] = inverse * slack * at.slopeScale[slot];
        }
        Regularizer nonsmooth = at.nonsmooth(inverse);
        guess(nonsmooth, slope.clone(), y);
        GramSubproblem model = Objects.requireNonNull(subproblem);
        model.requirePivots(rounded ? LEAST_ROUNDED_PIVOT : 0);
        model.minimise(nonsmooth, at.x, slope, slacks, MOST_ROUNDS, y);
        mayRound &= model.leastPivot() >= LEAST_ROUNDED_PIVOT;
    }

    /** Where many variables want to come free, coordinate descent finds which do for less than factorisations would. */
    private void guess(Regularizer nonsmooth, double[] slope, double[] y) {
        Vectors.copy(at.x, y);
        int changes = 0;
        for (int slot = 0; slot < y.length; slot++) {
            changes +=
                    nonsmooth.isPinned(slot, y[slot]) && nonsmooth.subgradient(slot, y[slot], slope[slot]) != 0 ? 1 : 0;
        }
        double[] row = new double[y.length];
        for (int sweeps = 0; changes > FEW_CHANGES * (sweeps == 0 ? 8 : 1) && sweeps < MOST_SWEEPS; sweeps++) {
            Cores.checkpoint();
            changes = 0;
            for (int slot = 0; slot < y.length; slot++) {
                double inverse = 1 / square[slot * stride + slot];
                double best = nonsmooth.prox(slot, y[slot] - slope[slot] * inverse, inverse);
                if (best != y[slot]) {
                    changes += nonsmooth.isPinned(slot, y[slot]) || nonsmooth.isPinned(slot, best) ? 1 : 0;
                    System.arraycopy(square, slot * stride, row, 0, row.length);
                    Vectors.addScaled(slope, best - y[slot], row);
                    y[slot] = best;
                }
            }
        }
    }

    @Override
    public void close() {
        if (subproblem != null) {
            subproblem.close();
        }
    }
}
