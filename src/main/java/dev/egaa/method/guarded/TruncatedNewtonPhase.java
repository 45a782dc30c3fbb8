package dev.egaa.method.guarded;

import dev.egaa.method.StepReport;
import dev.egaa.method.iteration.Evaluator;
import dev.egaa.method.step.TruncatedNewtonStep;
import dev.egaa.problem.function.Point;
import org.jspecify.annotations.Nullable;

/** Stands in for the {@link GradientPhase} on a large sparse fit with an L2 penalty. It forms no Hessian either. */
final class TruncatedNewtonPhase implements Phase {
    private final Evaluator evaluator;
    private final TruncatedNewtonStep base;
    private final Safeguard safeguard;

    /** Takes over the base step and an evaluated point. */
    TruncatedNewtonPhase(Evaluator evaluator, TruncatedNewtonStep base, Point start) {
        this.evaluator = evaluator;
        this.base = base;
        this.safeguard = new Safeguard(base, evaluator.problem().regularizer(), false, true, start);
    }

    @Override
    public Point point() {
        return safeguard.current();
    }

    @Override
    public @Nullable StepReport step() {
        return safeguard.step(evaluator::evaluate);
    }

    @Override
    public void close() {
        base.close();
    }
}
