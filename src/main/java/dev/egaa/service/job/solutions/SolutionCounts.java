package dev.egaa.service.job.solutions;

import io.swagger.v3.oas.annotations.media.Schema;

/** How many of a job's problems came to what. */
@Schema(description = "How many of a job's problems came to what. `/v1/jobs/{id}/solutions` has each one's answer.")
public record SolutionCounts(
        @Schema(description = "The targets, penalties or scenarios.")
        int total,

        @Schema(description = "Those that were solved to an end of their own. They are the leading ones.")
        int finished,

        @Schema(description = "Those that ended `converged`.")
        int converged) {}
