package dev.egaa.service.job.result;

import com.fasterxml.jackson.annotation.JsonUnwrapped;
import dev.egaa.solver.run.Clock;
import io.swagger.v3.oas.annotations.media.Schema;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The result of a solve. In JSON the sections' fields stand side by side, in this order. A section that does not apply
 * is null, and adds none.
 */
@Schema(description = "How a job ended, and its answer.")
public record JobResult(
        @JsonUnwrapped EndingSection ending,
        @JsonUnwrapped CoefficientsSection coefficients,
        @JsonUnwrapped @Nullable VariablesSection named,
        @JsonUnwrapped LabelsSection classes,
        @JsonUnwrapped @Nullable LossSection loss,
        @JsonUnwrapped ObjectiveSection minimum,
        @JsonUnwrapped @Nullable DualsSection constraints,
        @JsonUnwrapped WorkSection work,
        @JsonUnwrapped MeasuresSection measures,
        @JsonUnwrapped InferenceSection certainty,
        @JsonUnwrapped @Nullable SolutionsSection many,
        @JsonUnwrapped WarningsSection notes) {

    /** The fields that grow with the problem, which lists leave out. */
    public static final List<String> LONG_FIELDS = List.of(
            "x",
            "variables",
            "variableNames",
            "standardDeviations",
            "duals",
            "boundDuals",
            "certificate",
            "conflict",
            "rowNames",
            "inference",
            "path");

    /** The clock limits the work on standard errors. */
    public static JobResult of(Solved solved, Clock clock) {
        InferenceSection inference = InferenceSection.of(solved, clock);
        MeasuresSection measures = MeasuresSection.of(solved);
        return new JobResult(
                EndingSection.of(solved),
                CoefficientsSection.of(solved),
                VariablesSection.of(solved),
                LabelsSection.of(solved),
                LossSection.of(solved),
                ObjectiveSection.of(solved),
                DualsSection.of(solved),
                WorkSection.of(solved),
                measures,
                inference,
                solved.many(),
                WarningsSection.of(solved, measures.fit(), inference.warning()));
    }
}
