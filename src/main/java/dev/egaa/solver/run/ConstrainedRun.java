package dev.egaa.solver.run;

import dev.egaa.linalg.Cores;
import dev.egaa.linalg.kernel.Vectors;
import dev.egaa.method.BaseStep;
import dev.egaa.method.MethodSettings;
import dev.egaa.method.StepReport;
import dev.egaa.method.admm.Admm;
import dev.egaa.method.interior.InteriorPoint;
import dev.egaa.method.pivot.Tableau;
import dev.egaa.method.qp.ActiveSetFinish;
import dev.egaa.method.qp.ConstrainedMethod;
import dev.egaa.method.qp.Formulation;
import dev.egaa.method.qp.Iterate;
import dev.egaa.method.qp.KktSystem;
import dev.egaa.method.qp.Program;
import dev.egaa.method.qp.Residuals;
import dev.egaa.method.qp.Rows;
import dev.egaa.problem.LinearConstraints;
import dev.egaa.problem.LinearModel;
import dev.egaa.problem.Problem;
import dev.egaa.problem.inspection.Confinement;
import dev.egaa.problem.inspection.Definiteness;
import dev.egaa.solver.ConstraintReport;
import dev.egaa.solver.Observer;
import dev.egaa.solver.Progress;
import dev.egaa.solver.Session;
import dev.egaa.solver.Solution;
import dev.egaa.solver.Solver;
import dev.egaa.solver.StopRule;
import dev.egaa.solver.Termination;
import dev.egaa.solver.plan.Algorithm;
import dev.egaa.solver.plan.Plan;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * A run with linear constraints. In a {@link Series} it first tries pivoting from the last minimum. Otherwise it steps a
 * {@link ConstrainedMethod}, asks {@link ConstrainedEvidence} whether it may end, and turns to a {@link Diagnosis} when
 * the steps get nowhere.
 */
final class ConstrainedRun implements Run {
    /** ADMM can miss a conflict for ever, so a run of this length is diagnosed before it gives up. */
    private static final int LONG_RUN = 1000;

    private final Problem problem;
    private final Plan plan;
    private final StopRule stop;
    private final Clock clock;
    private final KktSystems systems;
    private final boolean interior;
    private final Series series;
    private final boolean warm;
    private final Definiteness definiteness;
    private Formulation formulation;

    /** Whether the run is yet to try pivoting from the session's last minimum. */
    private boolean resumes;

    private @Nullable Attempt attempt;
    private boolean widened;

    /** The point that was reached last, and the best so far. */
    private Visited current;

    private Visited best;
    private boolean diagnosed;
    private Diagnosis.@Nullable Proof marginal;
    private @Nullable ConstrainedAnswer accepted;
    private double @Nullable [] certificate;
    private int @Nullable [] conflict;

    /** A method at work on one system. A second attempt has rows that are widened by their rounding. */
    private record Attempt(KktSystem system, ConstrainedMethod method, ConstrainedEvidence evidence) {}

    /** The start must be within the bounds. It is warm if it has duals. */
    ConstrainedRun(
            Problem problem,
            Plan plan,
            double[] start,
            double @Nullable [] duals,
            Series series,
            Observer observer,
            Clock clock) {
        this.problem = problem;
        this.plan = plan;
        this.stop = plan.stop();
        this.series = series;
        this.clock = clock;
        systems = series.systems(observer);
        interior = plan.algorithm() == Algorithm.INTERIOR_POINT;
        definiteness = series.definiteness(problem, clock);
        resumes = duals != null && stop.testsConvergence() && series.hasMinimum();
        Formulation varied = resumes ? series.varied(problem) : null;
        formulation = varied != null ? varied : freshFormulation();
        warm = duals != null && !resumes;
        current = new Visited(formulation, formulation.start(start, duals));
        best = current;
    }

    private Formulation freshFormulation() {
        return Cores.occupy(() -> false, () -> new Formulation(problem, definiteness));
    }

    @Override
    public Next begin() {
        return new Next.Moved(StepReport.NONE);
    }

    @Override
    public Next examine(int iteration) {
        if (definiteness == Definiteness.INDEFINITE) {
            return Next.end(Verdict.of(Termination.STALLED, ConstrainedMessages.INDEFINITE));
        }
        Cores.checkpoint();
        Next resumed = resumes ? resume() : null;
        if (resumed != null) {
            return resumed;
        }
        Attempt now = attempt != null ? attempt : attemptOn(series.open(formulation, systems));
        ConstrainedEvidence evidence = now.evidence();
        boolean last = iteration >= stop.maxIterations();
        boolean proven = stop.testsConvergence()
                && ((iteration == 0 && warm && evidence.finish(now.method().finish()))
                        || evidence.seek(
                                now.method(), iteration, current.errors().error()));
        if ((proven || last || evidence.isExhausted()) && evidence.best() != null) {
            return conclude(now, iteration);
        }
        boolean suspect = now.method().seemsToDiverge() || evidence.isExhausted() || (last && iteration >= LONG_RUN);
        Verdict refuted = suspect ? diagnose() : null;
        return refuted == null ? Next.STEP : Next.end(refuted);
    }

    /**
     * Null unless pivoting finds a minimum that passes without the excuse of rounding, which a start far away could give it.
     * The run then goes on exactly as a separate solve would.
     */
    private @Nullable Next resume() {
        resumes = false;
        KktSystem system = series.reopen(formulation, systems);
        ConstrainedEvidence evidence = evidenceOn(system);
        if (series.pivot(current.iterate(), formulation.squares(), 1, evidence::passesPlainly)) {
            return conclude(system, evidence, 0);
        }
        formulation = freshFormulation();
        double[] origin = problem.start();
        problem.regularizer().project(origin);
        current = new Visited(formulation, formulation.start(origin, null));
        best = current;
        return null;
    }

    private Attempt attemptOn(KktSystem system) {
        ConstrainedMethod method = interior
                ? new InteriorPoint(system, current.iterate())
                : new Admm(system, current.iterate(), plan.method() instanceof MethodSettings.EgAa aa ? aa : null);
        attempt = new Attempt(system, method, evidenceOn(system));
        return attempt;
    }

    private ConstrainedEvidence evidenceOn(KktSystem system) {
        boolean convex = definiteness == Definiteness.SEMIDEFINITE;
        return new ConstrainedEvidence(problem, formulation, system, stop, convex, interior);
    }

    @Override
    public Next step(int iteration) {
        Attempt now = Objects.requireNonNull(attempt);
        StepReport step = now.method().step();
        if (step == null) {
            return atStall(now, iteration);
        }
        moveTo(now.method().iterate());
        return new Next.Moved(step);
    }

    private void moveTo(Iterate iterate) {
        current = new Visited(formulation, iterate);
        if (current.errors().isBetterThan(best.errors())) {
            best = current;
        }
    }

    @Override
    public Next.Ended atLimit() {
        String message = ConstrainedMessages.maxIterations(stop, plan.method());
        return new Next.Ended(Verdict.of(Termination.MAX_ITERATIONS, message), false);
    }

    private Next atStall(Attempt now, int iteration) {
        if (stop.testsConvergence()) {
            now.evidence().finish(now.method().finish());
        }
        if (now.evidence().best() != null) {
            return conclude(now, iteration);
        }
        current = best;
        Verdict refuted = diagnose();
        if (refuted != null || marginal != null) {
            return Next.end(refuted != null ? refuted : verdict(Objects.requireNonNull(marginal)));
        }
        if (interior && !widened && stop.testsConvergence() && problem.constraints() != null) {
            widened = true;
            Program roomier = Residuals.of(formulation.program(), formulation.squares(), best.iterate())
                    .widened();
            attemptOn(systems.open(roomier)).system().extend();
            return Next.STEP;
        }
        String doubt = ConstrainedMessages.doubt(problem, answer());
        return Next.end(Verdict.of(Termination.STALLED, ConstrainedMessages.stalled(stop, plan.method(), doubt)));
    }

    /** Ends an attempt at its best point, or at a smaller one that is as good if there is a {@link Drift}. */
    private Next conclude(Attempt now, int iteration) {
        ConstrainedAnswer answer = Objects.requireNonNull(now.evidence().best()).answer();
        Drift drift = interior && iteration > 0 ? Drift.of(answer, formulation) : null;
        ConstrainedEvidence smaller = drift == null ? null : undo(drift, answer, now.system());
        return conclude(now.system(), Objects.requireNonNullElse(smaller, now.evidence()), iteration);
    }

    /** Evidence that has passed at a smaller point. Null if none has, or if memory or time is short. */
    private @Nullable ConstrainedEvidence undo(Drift drift, ConstrainedAnswer answer, KktSystem system) {
        Program program = formulation.program();
        if (!systems.allows(system.bytes() + Double.BYTES * Tableau.numbers(program.size()))) {
            return null;
        }
        system.close();
        series.accept(answer, program);
        ConstrainedEvidence evidence = evidenceOn(system);
        try {
            return series.pivot(drift.start(), formulation.squares(), drift.effort(), evidence::passesPlainly)
                    ? evidence
                    : null;
        } catch (Cores.Abandoned abandoned) {
            return null;
        }
    }

    /**
     * Ends at the best point that has passed. It first rules out what the conditions at one point cannot: a conflict or a
     * ray that rounding hides, and a fall far away.
     */
    private Next conclude(KktSystem system, ConstrainedEvidence evidence, int iteration) {
        ConstrainedEvidence.Passed passed = Objects.requireNonNull(evidence.best());
        boolean moved = iteration > 0 || !isStart(passed.answer().x());
        if (moved && isFitWithIdleRows(passed.answer())) {
            system.close();
            evidence.finish(ActiveSetFinish.from(system, formulation.start(fitWithoutRows(), null)));
            passed = Objects.requireNonNull(evidence.best());
        }
        ConstrainedAnswer answer = passed.answer();
        boolean provisional = answer.conditions().isProvisional();
        Verdict refuted =
                (provisional || answer.conditions().needsRounding()) && !stop.isAbsolute() ? diagnose() : null;
        if (refuted != null) {
            return Next.end(refuted);
        }
        if (formulation.program().isLinear()) {
            passed = VertexFinish.of(passed, formulation, system, evidenceOn(system));
            moved |= !isStart(passed.answer().x());
            answer = passed.answer();
        }
        accepted = answer;
        series.accept(answer, formulation.program());
        Verdict verdict = passed.verdict();
        if (provisional && marginal != null && marginal.termination() == Termination.STALLED) {
            verdict = verdict(marginal);
        } else if (definiteness == Definiteness.NEGLIGIBLY_INDEFINITE && !Confinement.stopsEveryFall(problem)) {
            verdict = Verdict.of(Termination.STALLED, ConstrainedMessages.UNCONFINED);
        }
        return new Next.Ended(verdict, moved && iteration < stop.maxIterations());
    }

    private boolean isStart(double[] x) {
        double distance = Math.sqrt(
                Vectors.squaredDistance(x, formulation.point(current.iterate().x())));
        return distance <= Residuals.ROUNDING * Vectors.norm(x);
    }

    /** A fit with dependent columns has many minima, and rows that do not bind must not choose between them. */
    private boolean isFitWithIdleRows(ConstrainedAnswer answer) {
        return problem.function() instanceof LinearModel
                && answer.duals().length > 0
                && Vectors.maxAbs(answer.duals()) == 0;
    }

    private double[] fitWithoutRows() {
        try (Session free = Solver.prepare(problem.withoutConstraints())) {
            return free.solve(Observer.silent(clock::isInterrupted)).x();
        }
    }

    /** It does not depend on the iterate, so once is enough. Null unless it proves that there is no minimum. */
    private @Nullable Verdict diagnose() {
        if (diagnosed || !stop.testsConvergence()) {
            return null;
        }
        diagnosed = true;
        Diagnosis.Proof proof = diagnosis().find();
        marginal = proof != null && proof.marginal() ? proof : null;
        return proof == null || proof.marginal() ? null : verdict(proof);
    }

    private Diagnosis diagnosis() {
        return new Diagnosis(problem, constraints(), formulation, stop.evidenceTolerance(), systems::open);
    }

    private LinearConstraints constraints() {
        return Objects.requireNonNullElseGet(
                problem.constraints(),
                () -> new LinearConstraints(Rows.empty(0, problem.dimension()), new double[0], new double[0]));
    }

    private Verdict verdict(Diagnosis.Proof proof) {
        if (proof.termination() == Termination.STALLED) {
            return Verdict.of(Termination.STALLED, ConstrainedMessages.flatToRounding(problem, proof.certificate()));
        }
        best = new Visited(
                formulation,
                new Iterate(proof.x(), new double[formulation.program().size()]));
        current = best;
        if (proof.termination() == Termination.UNBOUNDED) {
            certificate = proof.certificate();
            return Verdict.of(Termination.UNBOUNDED, ConstrainedMessages.unbounded(problem, certificate));
        }
        ConflictFilter.Conflict least = diagnosis().irreducible(proof);
        certificate = least.certificate();
        conflict = least.rows();
        return Verdict.of(Termination.INFEASIBLE, ConstrainedMessages.infeasible(constraints(), least));
    }

    /** Without a proof it is the best iterate, or ADMM's last, from which a warm start can go on. */
    private ConstrainedAnswer answer() {
        return accepted != null
                ? accepted
                : ConstrainedEvidence.describe(problem, formulation, (interior ? best : current).iterate(), stop);
    }

    @Override
    public Progress progress(int iteration, double seconds, StepReport step) {
        Visited point = accepted == null
                ? current
                : new Visited(formulation, formulation.start(accepted.x(), accepted.duals()));
        return point.progress(iteration, seconds, step, problem.constant(), systems.total(KktSystem::solves));
    }

    @Override
    public Solution solution(Verdict ending, int iterations, double seconds) {
        ConstrainedAnswer point = answer();
        return new Solution(
                ending.termination(),
                ending.message(),
                finite(point.x()),
                Double.isFinite(point.objective()) ? point.objective() : Double.NaN,
                Double.isFinite(point.residualNorm()) ? point.residualNorm() : Double.NaN,
                iterations,
                systems.total(KktSystem::solves),
                systems.total(KktSystem::factorizations),
                seconds,
                plan.method(),
                plan.method() instanceof MethodSettings.EgAa ? BaseStep.ADMM : null,
                attempt == null && accepted == null ? List.of() : ConstrainedMessages.warnings(definiteness),
                ending.optimality(),
                new ConstraintReport(
                        finite(point.duals()),
                        finite(point.boundDuals()),
                        point.violation() <= Double.MAX_VALUE ? point.violation() : Double.MAX_VALUE,
                        certificate,
                        conflict));
    }

    private static double[] finite(double[] values) {
        double[] finite = new double[values.length];
        for (int k = 0; k < finite.length; k++) {
            finite[k] = Double.isFinite(values[k]) ? values[k] + 0.0 : 0;
        }
        return finite;
    }

    @Override
    public void close() {
        series.release(systems);
    }
}
