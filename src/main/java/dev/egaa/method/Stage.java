package dev.egaa.method;

import dev.egaa.problem.Point;
import org.jspecify.annotations.Nullable;

/** The default method on one kind of base step, in centred variables. */
interface Stage {
    Point point();

    /** Null if this stage can make no more progress. */
    @Nullable
    StepReport step();

    /** See {@link Method#refresh}. */
    default void refresh() {}

    /** A stage that has the evaluator answer a safeguard's questions. */
    static Stage guarded(Safeguard safeguard, Evaluator evaluator) {
        return new Stage() {
            @Override
            public Point point() {
                return safeguard.current();
            }

            @Override
            public @Nullable StepReport step() {
                Safeguard.Verdict verdict =
                        safeguard.propose() ? Safeguard.Verdict.REJECTED : Safeguard.Verdict.STALLED;
                while (verdict == Safeguard.Verdict.REJECTED) {
                    evaluator.evaluateCentred(safeguard.trial());
                    verdict = safeguard.judge();
                }
                return verdict == Safeguard.Verdict.ACCEPTED ? safeguard.report() : null;
            }
        };
    }
}
