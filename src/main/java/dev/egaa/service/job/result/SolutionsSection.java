package dev.egaa.service.job.result;

import dev.egaa.service.job.solutions.SolutionCounts;
import io.swagger.v3.oas.annotations.media.Schema;
import org.jspecify.annotations.Nullable;

/** What a path, many targets or scenarios came to. */
public record SolutionsSection(
        @Schema(description = "For a path, its penalties and the choice among them.") @Nullable
        PathView path,

        @Schema(
                description =
                        "For a path, many targets or scenarios, how many converged. The last two have no `x` here: `objective` and the gap are their sums, and `gradientNorm` and `iterations` the largest of any.")
        @Nullable
        SolutionCounts solutions) {}
