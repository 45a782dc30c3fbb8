package dev.egaa.service.study;

import dev.egaa.service.job.NewJob;
import dev.egaa.service.spec.ProblemSpec;
import dev.egaa.service.spec.Start;
import dev.egaa.service.spec.StopSpec;
import dev.egaa.service.spec.TraceSpec;
import dev.egaa.service.web.Hint;
import io.swagger.v3.oas.annotations.media.ArraySchema;
import io.swagger.v3.oas.annotations.media.Schema;
import java.util.List;
import org.jspecify.annotations.Nullable;

@Schema(description = "One problem, and the methods to compare on it.")
@Hint(on = "scenarios", say = "A study solves one problem. Post scenarios to /v1/jobs, once for each method.")
record StudyRequest(
        @Schema(description = "What to minimise.", requiredMode = Schema.RequiredMode.REQUIRED) @Nullable
        ProblemSpec problem,

        @ArraySchema(
                arraySchema =
                        @Schema(
                                description =
                                        "One job runs for each method, and for each combination of its swept settings."))
        @Nullable
        List<@Nullable Sweep> methods,

        @Schema(description = "Every run's start, as in a job.") @Nullable
        Start x0,

        @Schema(description = "When each run ends.") @Nullable
        StopSpec stop,

        @Schema(description = "Vectors to add to each run's trace.") @Nullable
        TraceSpec trace,

        @Schema(description = NewJob.PRIORITY, minimum = "-100", maximum = "100") @Nullable
        Integer priority) {}
