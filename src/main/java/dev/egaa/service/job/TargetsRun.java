package dev.egaa.service.job;

import dev.egaa.linalg.DenseMatrix;
import dev.egaa.linalg.kernel.Vectors;
import dev.egaa.method.MethodSettings;
import dev.egaa.problem.LinearConstraints;
import dev.egaa.service.job.solutions.Outline;
import dev.egaa.service.job.solutions.Tally;
import dev.egaa.service.spec.Estimator;
import dev.egaa.service.spec.LoadedFit;
import dev.egaa.service.spec.LoadedRegression;
import dev.egaa.service.spec.ResolvedProblem;
import dev.egaa.solver.Inference.Covariance;
import dev.egaa.solver.StopRule;
import dev.egaa.solver.Termination;
import dev.egaa.solver.inference.Wald;
import dev.egaa.solver.targets.Answer;
import dev.egaa.solver.targets.ManyTargets;
import dev.egaa.solver.targets.TargetSolver;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** One attempt at a job with many targets. It goes on from the answers that earlier attempts stored. */
final class TargetsRun implements ManyTargets.Listener {
    private final JobRun run;
    private final JobSolutions stored;
    private final LoadedFit loaded;

    /** Null for a curve. */
    private final @Nullable Estimator estimator;

    /** Null without inference. */
    private final @Nullable Covariance covariance;

    private final Outline outline;
    private final Tally tally;
    private final ManyProgress progress;

    TargetsRun(JobRun run, ResolvedProblem problem, LoadedFit loaded) {
        this.run = run;
        this.stored = run.solutions();
        this.loaded = loaded;
        this.covariance = problem.instance().covariance();
        this.estimator = loaded instanceof LoadedRegression regression ? regression.estimator() : null;
        String open = estimator == null ? null : estimator.openSetting();
        LinearConstraints constraints = loaded.problem().constraints();
        this.outline = stored.begin(
                run,
                () -> new Outline(
                        loaded.rows().targetCount(),
                        problem.variables(),
                        problem.intercepts(),
                        null,
                        problem.encoding().headings(),
                        loaded.rows().targetNames(),
                        null,
                        null,
                        open != null,
                        open,
                        constraints == null ? null : Outline.Rows.of(constraints),
                        false));
        this.tally = new Tally(outline);
        stored.read(outline).answers().forEach(tally::add);
        this.progress = new ManyProgress(run, tally.finished(), outline.count());
    }

    ManyOutcome solve(MethodSettings method, double @Nullable [] y0, StopRule stop) {
        TargetSolver each = (session, target, observer) -> {
            if (estimator == null) {
                return TargetSolver.PLAIN.solve(session, target, observer);
            }
            Estimator own = estimator.withTarget(target, observer::isCancelled);
            Answer answer = Answer.of(session.set(own.problem()).solve(observer));
            return outline.ownEstimates()
                    ? answer.withEstimate(own.settings().estimable()).warnedOf(own.warnings())
                    : answer;
        };
        try (DenseMatrix targets = loaded.rows().loadTargets()) {
            var solver =
                    new ManyTargets(loaded.problem(), targets, method, stop, each, this).startingAt(loaded.start(), y0);
            solver.solve(tally.finished());
            Termination interruption = run.isCancelled() ? Termination.CANCELLED : Termination.TIME_LIMIT;
            return ManyOutcome.of(tally, interruption, solver.seconds(), method);
        }
    }

    @Override
    public Answer finish(Answer answer, Supplier<double[]> target) {
        if (covariance == null) {
            return answer;
        }
        return answer.withStandardErrors(
                answer.termination() == Termination.CONVERGED
                        ? new Wald(loaded.problemOf(target.get(), answer.estimate()), answer.x(), covariance)
                                .standardErrors()
                        : Vectors.filled(answer.x().length, Double.NaN));
    }

    @Override
    public void onAnswers(int first, List<Answer> answers) {
        stored.addAnswers(outline, first, answers);
        answers.forEach(tally::add);
        progress.add(answers.size());
    }

    @Override
    public boolean allowsFactor(long bytes) {
        return run.reserveMore(bytes);
    }

    @Override
    public boolean isCancelled() {
        return run.isCancelled();
    }
}
