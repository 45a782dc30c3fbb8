package dev.egaa.linalg.factor;

import dev.egaa.linalg.SparseMatrix;
import dev.egaa.linalg.factor.ordering.EliminationTree;
import dev.egaa.linalg.factor.ordering.Ordering;
import java.util.Optional;

/**
 * The order of elimination and the layout of a sparse LDLᵀ, which tell its cost before any of it is spent. One analysis
 * serves every matrix with the same pattern. Immutable, and so safe to share between threads.
 *
 * @param nonzeros the entries of L, its diagonal included
 * @param flops the additions and multiplications of one factorisation
 */
record SymbolicLdl(Panels panels, long nonzeros, double flops) implements Ldl.Analysis {

    /**
     * Analyses a symmetric matrix. Only its lower triangle is read, and diagonal entries may be absent. Gives up
     * as soon as it is clear that {@link #flops} would exceed {@code mostFlops}.
     */
    static Optional<SymbolicLdl> within(SparseMatrix pattern, double mostFlops) {
        if (pattern.rows() != pattern.columns()) {
            throw new IllegalArgumentException(
                    "The matrix must be square, not " + pattern.rows() + " × " + pattern.columns());
        }
        return Ordering.within(pattern, mostFlops).map(tree -> of(pattern, tree));
    }

    static SymbolicLdl of(SparseMatrix pattern, EliminationTree tree) {
        return new SymbolicLdl(new Panels(pattern, Supernodes.of(tree)), tree.nonzeros(), tree.flops());
    }

    @Override
    public Ldl allocate() {
        return new SparseLdl(this);
    }

    int order() {
        return panels.order;
    }

    @Override
    public long bytes() {
        long workspace = Math.min(stored(), PanelUpdate.WORKSPACE);
        return panels.bytes() + Double.BYTES * (stored() + workspace + 5L * order());
    }

    @Override
    public double cost() {
        return 0.033 * flops + 10.0 * stored() + 100.0 * panels.updateSource.length;
    }

    @Override
    public double solveCost() {
        return 1.3 * stored() + 20.0 * order();
    }

    private long stored() {
        return panels.offset[panels.count];
    }
}
