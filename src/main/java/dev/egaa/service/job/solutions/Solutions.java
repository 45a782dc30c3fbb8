package dev.egaa.service.job.solutions;

import dev.egaa.data.format.json.Gaps;
import dev.egaa.solver.Termination;
import io.swagger.v3.oas.annotations.media.Schema;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The JSON that {@link SolutionWriter} streams. This record only describes it. */
@Schema(
        description =
                "The answers of a job with many problems, as one array for each column. Entry k belongs to target, penalty or scenario k. Until all are finished, the arrays hold the leading ones that are.")
@SuppressWarnings("ArrayRecordComponent")
public record Solutions(
        @Schema(description = "For a path, each entry's λ.") double @Nullable [] penalty,

        @Schema(description = "For targets that have names, each entry's name.") @Nullable
        List<String> target,

        @Schema(description = "For scenarios that have names, each entry's name.") @Nullable
        List<String> scenario,

        @Schema(description = "Each problem's answer.") double[][] x,

        @Schema(description = "With linear constraints, each problem's `duals`, as in a result.")
        double @Nullable [][] duals,

        @Schema(description = "With linear constraints or scenarios, each problem's `boundDuals`, as in a result.")
        double @Nullable [][] boundDuals,

        @Schema(description = "If some problem is `infeasible`, each one's `conflict`, as in a result, or else null.")
        @Nullable
        List<@Nullable Object> conflict,

        @Schema(
                description =
                        "Each problem's intercept, which is 0 if none was fitted. For `multinomial`, an array with one for each label.")
        List<Object> intercept,

        @Schema(description = "With `inference`, each problem's standard errors, for `x` and then any intercept.") @Gaps
        double @Nullable [][] standardErrors,

        @Schema(description = "For `huber` targets without a `threshold`, each one's estimate.")
        double @Nullable [] threshold,

        @Schema(description = "For `negative-binomial` targets without a `theta`, each one's estimate.")
        double @Nullable [] theta,

        @Schema(description = "Each problem's objective, penalties included.") @Gaps
        double[] objective,

        @Schema(description = "How each problem ended. Only `converged` promises a minimum.")
        List<Termination> termination,

        @Schema(
                description =
                        "How far each objective may still lie above its minimum, rounding included. Null if nothing is known.")
        @Gaps
        double[] gap,

        @Schema(description = "Where each gap comes from, as in `Optimality`. Null if nothing is known.") @Gaps
        List<String> evidence) {}
