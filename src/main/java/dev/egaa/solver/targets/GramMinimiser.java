package dev.egaa.solver.targets;

/**
 * Minimises ½xᵀHx + cᵀx and the nonsmooth terms, within any rows, for one c after another, each from the last one's answer and factor. It
 * promises nothing: {@link GramDecrement} judges what it finds. For one thread.
 */
sealed interface GramMinimiser extends AutoCloseable permits LawsonHanson, BlockPivoting {
    /** Up to so many free variables, changing one at a time in plain loops is quicker than blocks and BLAS. */
    int FEW_VARIABLES = 100;

    static GramMinimiser of(SharedGram gram) {
        return gram.rows.count > 0 || Math.min(gram.dimension, gram.matrix.rows()) <= FEW_VARIABLES
                ? new LawsonHanson(gram)
                : new BlockPivoting(gram);
    }

    /** The live answer, in the centred variables. It is always within the bounds. */
    double[] x();

    /** Forgets the earlier targets, and with them the rounding that their updates left in the factor. */
    void reset();

    /** Returns the steps that it took. */
    int minimise(double[] c, int mostSteps);

    /** Writes the answer's dual for each row. */
    default void duals(double[] out) {}

    @Override
    default void close() {}
}
