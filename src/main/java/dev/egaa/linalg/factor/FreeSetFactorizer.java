package dev.egaa.linalg.factor;

import dev.egaa.linalg.curvature.Curvature;
import dev.egaa.linalg.kernel.Indices;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Gives the most accurate factorisation of one Hessian that can be afforded, for one free set after another: Cholesky's
 * or the like if that resolves the smallest curvature, else a rank-revealing QR, and else the first as a preconditioner.
 */
public final class FreeSetFactorizer implements AutoCloseable {
    /** A QR may cost this much, about five seconds, or a few times what the first factorisation did. */
    private static final double CHEAP_QR = 5e9;

    private static final double QR_MARKUP = 12;

    /** Keeps a preconditioner from magnifying the rounding errors in a null space past the size of the answer. */
    private static final double PRECONDITIONER_RIDGE = 1e-13;

    private final Curvature curvature;
    private final double allowance;
    private @Nullable Factorization quick;
    private @Nullable Factorization rankRevealing;
    private @Nullable Factorization current;
    private boolean[] currentFree = new boolean[0];
    private boolean tooCostly;

    /** No factorisation costs more than {@code allowance}. */
    public FreeSetFactorizer(Curvature curvature, double allowance) {
        this.curvature = curvature;
        this.allowance = allowance;
    }

    /** Takes over a factorisation, which is used for as long as its block covers the free set. */
    public FreeSetFactorizer(Factorization first, double allowance) {
        this(first.curvature(), allowance);
        this.quick = first;
    }

    public Curvature curvature() {
        return curvature;
    }

    /** The last result of {@link #factor}. */
    public @Nullable Factorization current() {
        return current;
    }

    /** Whether the last {@link #factor} failed for its cost, rather than on an indefinite Hessian. */
    public boolean wasTooCostly() {
        return tooCostly;
    }

    /** Valid until the next call. Null if it is too costly, or if the Hessian is indefinite on these variables. */
    public @Nullable Factorization factor(boolean[] free) {
        if (current == null || !Arrays.equals(free, currentFree)) {
            forgetCurrent();
            current = choose(free, Indices.where(free.length, j -> free[j]));
            currentFree = free.clone();
        }
        return current;
    }

    private @Nullable Factorization choose(boolean[] free, int[] variables) {
        tooCostly = false;
        int n = variables.length;
        double qrCost = n == 0 ? Double.POSITIVE_INFINITY : Factorizer.rankRevealingCost(curvature, n);
        boolean qrFits = qrCost <= allowance && qrCost <= CHEAP_QR + QR_MARKUP * curvature.denseCost(n);
        long rows = curvature.squareRootRows(n);
        if (qrFits && rows > 0 && rows < n) {
            rankRevealing = QrFactorization.of(curvature, variables, 0);
            return rankRevealing;
        }
        Factorization first = factorQuickly(free, variables);
        double ridge = first instanceof BlockFactorization block ? block.ridge() : 0;
        if (first != null && first.isResolved()) {
            return first;
        }
        if (rows == 0 && (first == null || ridge > BlockFactorization.SEMIDEFINITE)) {
            return null;
        }
        if (qrFits) {
            rankRevealing = QrFactorization.of(curvature, variables, ridge);
            return rankRevealing;
        }
        if (first instanceof BlockFactorization block) {
            block.raiseRidge(PRECONDITIONER_RIDGE);
        }
        return first;
    }

    private @Nullable Factorization factorQuickly(boolean[] free, int[] variables) {
        if (quick instanceof BlockFactorization block) {
            boolean[] chosen = new boolean[block.coordinates().size()];
            int covered = 0;
            for (int k = 0; k < chosen.length; k++) {
                chosen[k] = free[block.coordinates().variables()[k]];
                covered += chosen[k] ? 1 : 0;
            }
            if (covered == variables.length) {
                block.lowerRidge();
                return block.factor(chosen, new double[chosen.length]) ? block : null;
            }
        } else if (quick != null && Arrays.equals(quick.freeVariables(), free)) {
            return quick;
        }
        closeQuick();
        Factorizer factorizer = new Factorizer(curvature, variables);
        factorizer.analyseWholeWithin(allowance);
        tooCostly = !(factorizer.cost() <= allowance);
        quick = tooCostly ? null : factorizer.factor(curvature);
        return quick;
    }

    private void forgetCurrent() {
        current = null;
        if (rankRevealing != null) {
            rankRevealing.close();
            rankRevealing = null;
        }
    }

    private void closeQuick() {
        if (quick != null) {
            quick.close();
            quick = null;
        }
    }

    @Override
    public void close() {
        closeQuick();
        forgetCurrent();
    }
}
