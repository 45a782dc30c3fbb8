package dev.egaa.service.spec;

import dev.egaa.data.design.Labelling;
import dev.egaa.linalg.kernel.MatrixSize;
import dev.egaa.problem.LinearConstraints;
import dev.egaa.solver.plan.Footprint;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * A problem's linear constraints, checked but not built.
 *
 * @param size null if it has none
 * @param limits likewise
 * @param data the memory of loading them
 * @param names gives the rows' names, or null, and may read a data set to do so
 * @param build makes them, or null, and adds their matrix to what a loaded problem holds
 */
record ResolvedConstraints(
        @Nullable MatrixSize size,
        @Nullable Limits limits,
        Footprint data,
        Supplier<@Nullable Labelling> names,
        Function<Resources, @Nullable LinearConstraints> build) {
    static final ResolvedConstraints NONE =
            new ResolvedConstraints(null, null, new Footprint(0, 0), () -> null, held -> null);
}
