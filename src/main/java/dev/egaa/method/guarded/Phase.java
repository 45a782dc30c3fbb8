package dev.egaa.method.guarded;

import dev.egaa.linalg.factor.Factorization;
import dev.egaa.method.StepReport;
import dev.egaa.method.iteration.Method;
import dev.egaa.problem.function.Point;
import org.jspecify.annotations.Nullable;

/** The default method on one kind of base step. Each is costlier and more exact than the one before. */
sealed interface Phase extends AutoCloseable
        permits ScreeningPhase, GradientPhase, TruncatedNewtonPhase, NewtonPhase, RefinementPhase {
    /** The iterate, in the user's variables. */
    Point point();

    /** Null if this phase can make no more progress. */
    @Nullable
    StepReport step();

    /** See {@link Method#refresh}. */
    default void refresh() {}

    /** See {@link Method#canPolish}. */
    default boolean canPolish(double tolerance) {
        return false;
    }

    /** See {@link Method#factorization}. */
    default @Nullable Factorization factorization() {
        return null;
    }

    @Override
    default void close() {}
}
