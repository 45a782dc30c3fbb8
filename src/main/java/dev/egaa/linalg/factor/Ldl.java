package dev.egaa.linalg.factor;

import java.util.function.IntPredicate;

/** P M Pᵀ = L D Lᵀ for a sparse matrix that is positive definite or quasi-definite, and so needs no pivoting. */
interface Ldl extends AutoCloseable {
    /**
     * Factors a matrix with the analysed pattern, in place of any earlier one.
     *
     * @param values parallel to the pattern's values
     * @param shift added to the diagonal
     * @param negative the variables whose pivots should be negative; the others' should be positive
     * @return whether all pivots have those signs; factoring stops at the first <em>bad</em> one, which has not
     */
    boolean factor(double[] values, double[] shift, IntPredicate negative);

    /** v ← M⁻¹v, where M includes the shift. */
    void solve(double[] v);

    @Override
    default void close() {}

    /** What one pattern's factors share. Immutable, and so safe to share between threads. */
    interface Analysis {
        /** The most memory that this analysis and one factor hold, on and off the heap. */
        long bytes();

        /** Roughly the nanoseconds that one core takes to factor. */
        double cost();

        /** Roughly the nanoseconds that one core takes to solve. */
        double solveCost();

        Ldl allocate();
    }
}
