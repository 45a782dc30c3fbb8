package dev.egaa.service.job;

import com.fasterxml.jackson.annotation.JsonIncludeProperties;
import dev.egaa.method.MethodSettings;
import dev.egaa.service.job.result.JobResult;
import dev.egaa.service.job.result.SolutionsSection;
import dev.egaa.service.job.result.Solved;
import dev.egaa.service.job.solutions.Outline;
import dev.egaa.service.spec.Instance;
import dev.egaa.service.spec.LoadedProblem;
import dev.egaa.service.spec.LoadedRegression;
import dev.egaa.service.spec.MethodCheck;
import dev.egaa.service.spec.MethodSpec;
import dev.egaa.service.spec.ResolvedProblem;
import dev.egaa.service.spec.ResolvedRegression;
import dev.egaa.service.spec.StopSpec;
import dev.egaa.service.spec.TraceSpec;
import dev.egaa.service.trace.TraceColumn;
import dev.egaa.service.trace.TraceLimits;
import dev.egaa.solver.Inference.Covariance;
import dev.egaa.solver.Solution;
import dev.egaa.solver.Solver;
import dev.egaa.solver.StopRule;
import dev.egaa.solver.Termination;
import dev.egaa.solver.plan.Footprint;
import dev.egaa.solver.plan.Memory;
import dev.egaa.solver.plan.Plan;
import dev.egaa.solver.run.Clock;
import java.util.List;
import java.util.Objects;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;
import org.springframework.core.annotation.Order;
import org.springframework.stereotype.Component;
import tools.jackson.databind.json.JsonMapper;

/** The kind of job that minimises a problem. */
@Component
@Order(0)
public final class Solves implements JobKind {
    static final String KIND = "solve";

    private static final String UNSETTLED = "Stopped at the limit \"stop.maxSeconds\" before the estimate of the %1$s"
            + " had settled, so x belongs to a provisional one. Raise the limit, or send \"%1$s\".";

    private final TraceLimits traceLimits;
    private final double longest;

    /** Stored with the job. The rule is kept resolved, so that the worker's own limits cannot refuse it. */
    record Settings(
            MethodSpec method,

            @JsonIncludeProperties({"tolerance", "gradientNorm", "maxIterations", "maxSeconds"})
            StopRule stop,

            TraceSpec trace) {}

    Solves(TraceLimits traceLimits, JobSettings settings) {
        this.traceLimits = traceLimits;
        this.longest = (double) settings.maxDuration().toSeconds();
    }

    /**
     * Checks the rest of a request, whose parts are null where they were left out.
     *
     * @param methodPath where the method stands in the request, such as {@code methods[2]}
     */
    public NewJob plan(
            ResolvedProblem problem,
            @Nullable MethodSpec method,
            String methodPath,
            @Nullable StopSpec stop,
            @Nullable TraceSpec trace,
            @Nullable Integer priority) {
        MethodSettings resolved = MethodCheck.resolve(problem, method, methodPath);
        StopRule rule = Objects.requireNonNullElse(stop, StopSpec.DEFAULT).resolve(problem.usualStop(), longest);
        var settings = new Settings(MethodSpec.of(resolved), rule, Objects.requireNonNullElse(trace, TraceSpec.NONE));
        Plan plan = Plan.of(problem.shape(), resolved, rule, problem.workload());
        long width = SolveTrace.width(
                settings.trace(), plan.algorithm().isPrimalDual(), problem.dimension(), memory(settings.method()));
        Footprint held = problem.data().plusHeap(traceLimits.heapBytes(width, rule.maxIterations() + 2L));
        Covariance covariance = problem.instance().covariance();
        Memory memory = covariance == null
                ? plan.memory()
                : plan.memory().withInference(problem.shape(), covariance == Covariance.ROBUST);
        var single = new NewJob(
                KIND,
                problem,
                settings,
                JobSummary.of(problem, settings.method()),
                memory.plus(held),
                Objects.requireNonNullElse(priority, 0));
        return problem.instance().hasManyProblems() ? ManySolves.widen(single, problem, settings.trace()) : single;
    }

    /** Returns the column of a solve's trace that has this name, for other traces that mean the same by it. */
    public static TraceColumn column(String name) {
        return SolveTrace.columns(new TraceSpec(true, true), true).stream()
                .filter(column -> column.name().equals(name))
                .findAny()
                .orElseThrow();
    }

    @Override
    public String name() {
        return KIND;
    }

    @Override
    public Class<JobResult> resultType() {
        return JobResult.class;
    }

    @Override
    public Record requestFields(String storedSettings, JsonMapper json) {
        Settings settings = json.readValue(storedSettings, Settings.class);
        return new JobRequest(
                null,
                null,
                null,
                null,
                settings.method(),
                null,
                null,
                null,
                StopSpec.of(settings.stop()),
                settings.trace(),
                null);
    }

    @Override
    public List<TraceColumn> traceColumns() {
        return SolveTrace.columns(new TraceSpec(true, true), true);
    }

    @Override
    public JobOutput run(JobRun run) {
        Settings settings = run.settings(Settings.class);
        long startedAt = System.nanoTime();
        // The fits behind an estimated setting may take as long as the solve itself.
        BooleanSupplier interrupted = () -> run.isCancelled()
                || (System.nanoTime() - startedAt) / 1e9 > settings.stop().maxSeconds();
        ResolvedProblem problem = run.problem();
        Instance instance = problem.instance();
        // A path goes on with the estimate of the fits that earlier attempts finished.
        Double estimate = instance.path() == null
                ? null
                : run.solutions().outline().map(Outline::estimate).orElse(null);
        if (estimate != null && problem instanceof ResolvedRegression regression) {
            regression.resumeWith(estimate);
        }
        try (LoadedProblem loaded = problem.load(interrupted)) {
            MethodSettings method = settings.method().resolve("method");
            String open = estimate == null && loaded instanceof LoadedRegression regression
                    ? regression.estimator().openSetting()
                    : null;
            boolean unsettled = open != null && interrupted.getAsBoolean();
            if (instance.hasManyProblems()) {
                ManyOutcome all = ManySolves.run(
                        run,
                        problem,
                        loaded,
                        method,
                        unsettled ? settings.stop().expired() : settings.stop());
                return describe(
                        new Solved(problem, loaded, all.solution(), new SolutionsSection(all.path(), all.counts())),
                        run,
                        settings.stop());
            }
            Plan plan = Plan.of(problem.shape(), method, settings.stop(), problem.workload());
            boolean residuals = plan.algorithm().isPrimalDual();
            int rows = traceLimits.rows(
                    SolveTrace.width(settings.trace(), residuals, loaded.start().length, memory(settings.method())));
            var observer = new SolveTrace(run, settings.trace(), rows, residuals, problem::reported);
            Solution solution =
                    Solver.solve(loaded.problem(), method, loaded.start(), instance.y0(), settings.stop(), observer);
            boolean cutShort = unsettled && solution.termination() != Termination.CANCELLED;
            Solution ended = cutShort ? solution.because(Termination.TIME_LIMIT, UNSETTLED.formatted(open)) : solution;
            return describe(new Solved(problem, loaded, ended, null), run, settings.stop());
        }
    }

    private static long memory(MethodSpec method) {
        return Objects.requireNonNullElse(method.memory(), 0);
    }

    /** Inference may take as long as the solve itself. */
    private static JobOutput describe(Solved solved, JobRun run, StopRule stop) {
        return new JobOutput(
                JobResult.of(solved, new Clock(stop, run::isCancelled)),
                solved.problem().encoding());
    }
}
