package dev.egaa.service.job;

import dev.egaa.linalg.kernel.MatrixSize;
import dev.egaa.method.MethodSettings;
import dev.egaa.service.job.solutions.Part;
import dev.egaa.service.spec.LoadedFit;
import dev.egaa.service.spec.LoadedProblem;
import dev.egaa.service.spec.LoadedRegression;
import dev.egaa.service.spec.PathSpec;
import dev.egaa.service.spec.ResolvedProblem;
import dev.egaa.service.spec.ResolvedScenarios;
import dev.egaa.service.spec.TraceSpec;
import dev.egaa.service.trace.TraceColumn;
import dev.egaa.service.trace.TraceColumns;
import dev.egaa.service.web.ApiException;
import dev.egaa.solver.StopRule;
import dev.egaa.solver.plan.Workload;
import java.util.List;
import org.springframework.stereotype.Component;

/** What a solve with a path, many targets or scenarios needs beyond a single one. */
@Component
final class ManySolves implements TraceColumns {
    /** The outline and the messages of a job, at a guess. More than that is charged when it is stored. */
    private static final long SPARE_BYTES = 16 << 10;
    /** A fold's loss at one penalty, as it is stored. */
    private static final long LOSS_BYTES = 21;

    /** Refuses what applies only to a single problem, and adds the storage of many to a job's plan. */
    static NewJob widen(NewJob single, ResolvedProblem problem, TraceSpec trace) {
        if (trace.iterates() || trace.coefficients()) {
            throw ApiException.invalid(
                    "trace",
                    null,
                    "applies to a single problem, and not to a path, many targets or scenarios",
                    "Remove it, or submit the one problem that you want to trace.");
        }
        Workload work = problem.workload();
        ResolvedScenarios scenarios = problem.scenarios();
        MatrixSize constraints = problem.shape().constraints();
        long numbers = problem.dimension() * (problem.instance().inference() == null ? 1L : 2L);
        if (constraints != null || scenarios != null) {
            numbers += Part.reportNumbers(problem.dimension(), constraints == null ? 0 : constraints.rows());
        }
        long count = (long) work.penalties() + work.targets() + work.scenarios();
        long storage = Part.mostBytes(count, numbers) + LOSS_BYTES * count * work.folds() + SPARE_BYTES;
        return new NewJob(
                single.kind(),
                single.instance(),
                single.datasets(),
                single.settings(),
                single.summary(),
                scenarios == null ? single.memory() : single.memory().plus(scenarios.data()),
                storage,
                single.priority());
    }

    static ManyOutcome run(
            JobRun run, ResolvedProblem problem, LoadedProblem loaded, MethodSettings method, StopRule stop) {
        if (problem.scenarios() != null) {
            return ScenariosRun.solve(run, problem, loaded, method, stop);
        }
        PathSpec path = problem.instance().path();
        return path == null
                ? new TargetsRun(run, problem, (LoadedFit) loaded)
                        .solve(method, problem.instance().y0(), stop)
                : new PathRun(run, (LoadedRegression) loaded, path, method, stop).solve();
    }

    @Override
    public List<TraceColumn> traceColumns() {
        return ManyProgress.COLUMNS;
    }
}
