package dev.egaa.service.job;

import dev.egaa.method.MethodSettings;
import dev.egaa.service.job.solutions.Outline;
import dev.egaa.service.job.solutions.Tally;
import dev.egaa.service.spec.LoadedProblem;
import dev.egaa.service.spec.ResolvedProblem;
import dev.egaa.service.spec.ResolvedScenarios;
import dev.egaa.solver.Observer;
import dev.egaa.solver.StopRule;
import dev.egaa.solver.Termination;
import dev.egaa.solver.plan.Plan;
import dev.egaa.solver.run.Clock;
import dev.egaa.solver.run.PlannedSession;
import dev.egaa.solver.targets.Answer;
import java.util.Objects;

/**
 * One attempt at a job with scenarios. One session solves them in their order, each from the last one's answer, and it
 * goes on from those that earlier attempts stored.
 */
final class ScenariosRun {
    private ScenariosRun() {}

    /** The rule's seconds are for all scenarios together, and the rest for each. */
    static ManyOutcome solve(
            JobRun run, ResolvedProblem problem, LoadedProblem loaded, MethodSettings method, StopRule stop) {
        var clock = new Clock(stop, run::isCancelled);
        ResolvedScenarios scenarios = Objects.requireNonNull(problem.scenarios());
        JobSolutions stored = run.solutions();
        Outline outline = stored.begin(
                run,
                () -> Outline.ofScenarios(
                        scenarios.count(),
                        problem.variables(),
                        problem.encoding().variableNames(),
                        scenarios.names(),
                        loaded.problem().constraints()));
        var tally = new Tally(outline);
        stored.read(outline).answers().forEach(tally::add);
        var batches = new AnswerBatches(stored, outline, tally.finished());
        var progress = new ManyProgress(run, tally.finished(), outline.count());

        Observer observer = Observer.silent(clock::isInterrupted, run::reserveMore);
        Plan plan = Plan.of(problem.shape(), method, stop, problem.workload());
        try (ResolvedScenarios.Loaded rows = scenarios.load();
                var session = new PlannedSession(loaded.problem(), plan)) {
            session.startAt(loaded.start(), problem.instance().y0());
            int first = tally.finished();
            while (tally.finished() < outline.count() && !clock.isInterrupted()) {
                Answer answer = Answer.of(rows.set(tally.finished(), session).solve(observer));
                if (tally.finished() > first && !plan.algorithm().isPrimalDual() && isDoubtful(answer)) {
                    answer = Answer.of(session.startAt(loaded.start()).solve(observer));
                }
                if (answer.termination() == Termination.CANCELLED || answer.termination() == Termination.TIME_LIMIT) {
                    break;
                }
                tally.add(answer);
                progress.addAny(batches.add(answer));
            }
        }
        progress.addAny(batches.flush());
        return ManyOutcome.of(tally, clock.interruption(), clock.seconds(), method);
    }

    /**
     * Whether a separate job may do better. Far from the origin, the last answer can be within the tolerance although
     * the costs have changed, and then no step is taken. A primal–dual run sees to this itself.
     */
    private static boolean isDoubtful(Answer answer) {
        return answer.termination() == Termination.STALLED
                || (answer.termination() == Termination.CONVERGED && answer.iterations() == 0);
    }
}
