package dev.egaa.service.job;

import dev.egaa.method.MethodSettings;
import dev.egaa.service.job.result.PathView;
import dev.egaa.service.job.solutions.SolutionCounts;
import dev.egaa.service.job.solutions.Tally;
import dev.egaa.solver.Solution;
import dev.egaa.solver.Termination;
import dev.egaa.solver.targets.Answer;
import org.jspecify.annotations.Nullable;

/**
 * What a job with many problems came to.
 *
 * @param solution stands for the whole job. Its x is the chosen fit of a path, and otherwise empty
 */
record ManyOutcome(
        Solution solution, SolutionCounts counts, @Nullable PathView path) {
    /** Of problems among which none is chosen. {@code interruption} is the ending if some are not finished. */
    static ManyOutcome of(Tally tally, Termination interruption, double seconds, MethodSettings method) {
        SolutionCounts counts = tally.counts();
        Answer total = tally.total(counts.finished() == counts.total() ? null : interruption);
        return new ManyOutcome(total.toSolution(method, seconds), counts, null);
    }

    /** Takes the ending, the counts of work and the warnings from {@code total}, and the rest from {@code shown}. */
    static Solution solution(Answer total, Answer shown, double seconds, MethodSettings method) {
        return new Solution(
                total.termination(),
                total.message(),
                shown.x(),
                shown.objective(),
                shown.gradientNorm(),
                shown.iterations(),
                total.gradientEvaluations(),
                total.hessianEvaluations(),
                seconds,
                method,
                null,
                total.warnings(),
                shown.optimality(),
                null);
    }
}
