package dev.egaa.service.job;

import dev.egaa.service.spec.InferenceSpec;
import dev.egaa.service.spec.MethodSpec;
import dev.egaa.service.spec.PathSpec;
import dev.egaa.service.spec.ProblemSpec;
import dev.egaa.service.spec.ScenariosSpec;
import dev.egaa.service.spec.Start;
import dev.egaa.service.spec.StopSpec;
import dev.egaa.service.spec.TraceSpec;
import dev.egaa.service.web.Hint;
import io.swagger.v3.oas.annotations.media.Schema;
import org.jspecify.annotations.Nullable;

/** The body of {@code POST /v1/jobs}. */
@Schema(description = "A problem to solve. Only `problem` is required.")
@Hint(on = "wait", say = "Put it in the address: /v1/jobs?wait=30.")
@Hint(on = "folds cv", say = "Send the folds inside the path: \"path\": {\"folds\": 10}.")
@Hint(on = "targets", say = "Send them inside the problem, as problem.targets.")
@Hint(on = "methods", say = "Send one method as \"method\", or post several to /v1/studies.")
record JobRequest(
        @Schema(description = "What to minimise.", requiredMode = Schema.RequiredMode.REQUIRED) @Nullable
        ProblemSpec problem,

        @Schema(description = "Solves the problem for many penalties, in place of its own `l1` and `l2`.") @Nullable
        PathSpec path,

        @Schema(description = "Solves a `quadratic` or `linear` problem for several costs or limits.") @Nullable
        ScenariosSpec scenarios,

        @Schema(description = "Asks for standard errors, intervals and p-values.") @Nullable
        InferenceSpec inference,

        @Schema(
                description =
                        "How. The default, `eg-aa` or with linear constraints `interior-point`, needs no settings.")
        @Nullable
        MethodSpec method,

        @Schema(
                description =
                        "The start, moved inside any bounds: a number for each variable, and optionally one more for the "
                                + "intercept, whose name is `(intercept)`. The default is `problem.start`, or else 0, or (−1.5, 1.5) for `rosenbrock`.")
        @Nullable
        Start x0,

        @Schema(
                description =
                        "With linear constraints, a start for the duals: a number for each row. The default is 0.")
        @Nullable
        Start y0,

        @Schema(description = "In place of `x0` and `y0`, the id of an ended job whose answer is the start.") @Nullable
        String warmStart,

        @Schema(description = "When to end.") @Nullable StopSpec stop,

        @Schema(description = "Vectors to add to the trace.") @Nullable
        TraceSpec trace,

        @Schema(description = NewJob.PRIORITY, minimum = "-100", maximum = "100") @Nullable
        Integer priority) {

    /** Returns this request without what is stored as the job's instance. */
    JobRequest withoutInstance() {
        return new JobRequest(null, null, null, null, method, null, null, warmStart, stop, trace, priority);
    }
}
