package dev.egaa.solver.run;

import dev.egaa.linalg.kernel.Vectors;
import dev.egaa.method.qp.ActiveSetFinish;
import dev.egaa.method.qp.ConstrainedMethod;
import dev.egaa.method.qp.Formulation;
import dev.egaa.method.qp.Iterate;
import dev.egaa.method.qp.KktSystem;
import dev.egaa.method.qp.Residuals;
import dev.egaa.problem.Problem;
import dev.egaa.solver.EvidenceKind;
import dev.egaa.solver.StopRule;
import dev.egaa.solver.Termination;
import dev.egaa.solver.evidence.Bound;
import dev.egaa.solver.evidence.KktConditions;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Decides when a method's iterate is worth an exact finish, has the result judged, and keeps the best that has passed. */
final class ConstrainedEvidence {
    /**
     * With a Newton system at hand, a finish on it is tried from an error of the tolerance times this. One that needs a
     * factor of its own then waits for the tolerance over this.
     */
    private static final double PROMISING = 100;

    /** After so many failed finishes from accurate iterates, the factor's precision is in doubt, and then the problem. */
    private static final int FAILURES_TO_EXTEND = 3;

    private static final int MOST_FAILURES = 8;

    private final Problem problem;
    private final Formulation formulation;
    private final KktSystem system;
    private final StopRule stop;
    private final boolean convex;
    private final boolean interior;
    private int nextIteration;
    private int failures;
    private @Nullable Passed best;

    /** A point that has passed, and the verdict on it. */
    record Passed(ConstrainedAnswer answer, Verdict verdict) {}

    ConstrainedEvidence(
            Problem problem,
            Formulation formulation,
            KktSystem system,
            StopRule stop,
            boolean convex,
            boolean interior) {
        this.problem = problem;
        this.formulation = formulation;
        this.system = system;
        this.stop = stop;
        this.convex = convex;
        this.interior = interior;
    }

    /** The best point that has passed. Until a search says that the run may end, it is only provisional. */
    @Nullable
    Passed best() {
        return best;
    }

    /** Whether accurate iterates have failed so often that more steps are unlikely to help. */
    boolean isExhausted() {
        return failures >= MOST_FAILURES;
    }

    /**
     * Looks for evidence if it is due, and says whether the run may end.
     *
     * @param error the iterate's, as {@link Formulation.Errors} has it
     */
    boolean seek(ConstrainedMethod method, int iteration, double error) {
        double tolerance = stop.evidenceTolerance();
        double estimate = Math.min(error, method.estimatedError());
        boolean due = iteration >= nextIteration || iteration >= stop.maxIterations();
        boolean accurate = due && estimate <= (interior ? tolerance / PROMISING : tolerance);
        if (!interior && due && (accurate || stop.isAbsolute())) {
            // ADMM's iterations are cheap and many, and the evidence is costly.
            nextIteration = iteration + 10 + iteration / 10;
        }
        if (due && stop.isAbsolute() && judge(evaluate(method.iterate()))) {
            return true;
        }
        if (estimate <= PROMISING * tolerance && method.holdsNewtonSystem() && judge(solve(method.finish(), true))) {
            return true;
        }
        if ((accurate || method.wantsFinish()) && finish(method.finish())) {
            return true;
        }
        if (accurate && ++failures == FAILURES_TO_EXTEND && interior) {
            system.extend();
        }
        return false;
    }

    /** Finishes now, and says whether the run may end. */
    boolean finish(ActiveSetFinish finish) {
        return judge(solve(finish, false));
    }

    /** What can be said of a point at which a run ends without having passed. */
    static ConstrainedAnswer describe(Problem problem, Formulation formulation, Iterate iterate, StopRule stop) {
        Residuals point = Residuals.of(formulation.program(), formulation.squares(), iterate);
        return ConstrainedAnswer.of(
                formulation, point, new KktConditions(point, stop.evidenceTolerance()), problem.constant());
    }

    private Residuals evaluate(Iterate iterate) {
        return Residuals.of(formulation.program(), formulation.squares(), iterate);
    }

    private Residuals solve(ActiveSetFinish finish, boolean factored) {
        return finish.solve(formulation.squares(), factored);
    }

    /** Whether the run may end at a point, and no violation there needs rounding to explain it. */
    boolean passesPlainly(Residuals point) {
        return judge(point) && best != null && !best.answer().conditions().needsRounding();
    }

    /**
     * Where costs balance only to rounding, a solve spreads what is left over rows whose duals should be 0. That gives
     * slopes to variables without costs, which no rounding of their own can excuse.
     */
    private boolean judgeWithoutNoise(Residuals point) {
        double[] duals = point.duals().clone();
        Arrays.fill(duals, 0, point.x().length, 0);
        double noise = Residuals.ROUNDING * Vectors.maxAbs(duals);
        double[] clean = Vectors.map(duals, dual -> Math.abs(dual) <= noise ? 0 : dual);
        return Vectors.squaredDistance(clean, duals) > 0 && judge(evaluate(new Iterate(point.x(), clean)));
    }

    /** Says whether the run may end at a point. */
    boolean judge(Residuals point) {
        KktConditions conditions = new KktConditions(point, stop.evidenceTolerance());
        if (conditions.flaw() != null && !stop.isAbsolute()) {
            return conditions.flaw() == KktConditions.Flaw.STATIONARITY && judgeWithoutNoise(point);
        }
        ConstrainedAnswer answer = ConstrainedAnswer.of(formulation, point, conditions, problem.constant());
        EvidenceKind kind = convex ? EvidenceKind.DUALITY_GAP : EvidenceKind.LOCAL;
        Bound bound = answer.bound(kind);
        double residual = Math.max(answer.gap(), Math.max(answer.violation(), answer.residualNorm()));
        Termination termination = Convergence.judge(stop, bound, answer.allowedGap(), residual);
        if (termination == Termination.STALLED) {
            return false;
        }
        String message = ConstrainedMessages.converged(stop);
        Verdict verdict = conditions.flaw() != null
                ? Verdict.of(termination, message)
                : Verdict.proved(termination, message, bound);
        double slack = stop.evidenceTolerance() * Math.abs(answer.objective());
        if (best == null || answer.objective() <= best.answer().objective() + slack) {
            best = new Passed(answer, verdict);
        }
        return stop.isAbsolute() || !conditions.isProvisional();
    }
}
