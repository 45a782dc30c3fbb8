package dev.egaa.solver;

import dev.egaa.linalg.kernel.Internal;
import java.util.function.BooleanSupplier;
import java.util.function.LongPredicate;

/** Watches a solve, and may end it. */
public interface Observer {
    /** Called on the solver's thread for every iterate, the start first. The solver waits, so this must be quick. */
    void onIteration(Progress row);

    /** False spares the solver the work of describing each iterate, and {@link #onIteration} is then not called. */
    default boolean watchesIterations() {
        return true;
    }

    /** Polled at every iteration and inside long kernels, from any thread. */
    boolean isCancelled();

    /**
     * Asked in a solve with linear constraints, when the size of its factor is known and before any of it is allocated.
     * A refusal makes the solver throw {@link FactorTooLargeException}. It is asked again only if the search for a
     * certificate needs a larger factor in place of the first, and a refusal then ends only that search.
     */
    default boolean allowsFactor(long bytes) {
        return bytes <= Runtime.getRuntime().maxMemory();
    }

    /** An observer that only says when to end. */
    static Observer silent(BooleanSupplier cancelled) {
        return silent(cancelled, bytes -> bytes <= Runtime.getRuntime().maxMemory());
    }

    /** Likewise, with another answer to {@link #allowsFactor}. */
    @Internal
    static Observer silent(BooleanSupplier cancelled, LongPredicate allowsFactor) {
        return new Observer() {
            @Override
            public void onIteration(Progress row) {}

            @Override
            public boolean watchesIterations() {
                return false;
            }

            @Override
            public boolean isCancelled() {
                return cancelled.getAsBoolean();
            }

            @Override
            public boolean allowsFactor(long bytes) {
                return allowsFactor.test(bytes);
            }
        };
    }
}
