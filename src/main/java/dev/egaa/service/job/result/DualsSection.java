package dev.egaa.service.job.result;

import dev.egaa.method.MethodSettings;
import dev.egaa.problem.LinearConstraints;
import dev.egaa.solver.ConstraintReport;
import io.swagger.v3.oas.annotations.media.ArraySchema;
import io.swagger.v3.oas.annotations.media.Schema;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What the methods for linear constraints add. */
public record DualsSection(
        @Schema(
                description =
                        "With linear constraints, y: one for each row, such that ∇f(x) + Cᵀy + z = 0. It is positive at an upper limit and negative at a lower one. Lists leave it out.")
        double @Nullable [] duals,

        @Schema(
                description =
                        "With linear constraints, or for a quadratic or least squares with bounds, z: one for each entry of `x`, with signs as in `duals`. Lists leave it out.")
        double @Nullable [] boundDuals,

        @Schema(description = "With linear constraints, the largest violation of a row, in that row's units.") @Nullable
        Double constraintViolation,

        @Schema(
                description =
                        "With linear constraints: after `infeasible`, a weight for each row such that no x within the bounds satisfies their weighted sum; after `unbounded`, a direction in which the objective improves for ever. Lists leave it out.")
        double @Nullable [] certificate,

        @ArraySchema(
                arraySchema =
                        @Schema(
                                description =
                                        "After `infeasible`, the rows that `certificate` weighs, by name or else by position from 0. None of them can be left out. It is absent if that was not shown, as `message` then says. Lists leave it out."),
                schema = @Schema(types = {"string", "integer"}))
        @Nullable
        List<Object> conflict,

        @Schema(description = "A name for each entry of `duals`, if the rows have names. Lists leave it out.") @Nullable
        List<String> rowNames) {
    static @Nullable DualsSection of(Solved solved) {
        ConstraintReport report = solved.solution().constrained();
        if (report == null) {
            return null;
        }
        LinearConstraints constraints = solved.loaded().problem().constraints();
        List<String> names = constraints == null ? null : constraints.names();
        MethodSettings method = solved.solution().method();
        boolean hasRows = constraints != null
                || method instanceof MethodSettings.InteriorPoint
                || method instanceof MethodSettings.Admm;
        return new DualsSection(
                solved.hasAnswer() && hasRows ? report.duals() : null,
                solved.hasAnswer()
                        ? Arrays.copyOf(report.boundDuals(), solved.problem().variables())
                        : null,
                hasRows ? report.constraintViolation() : null,
                report.certificate(),
                rows(report.conflict(), names),
                names);
    }

    /** Rows by name, or else by position. */
    public static @Nullable List<Object> rows(int @Nullable [] positions, @Nullable List<String> names) {
        return positions == null
                ? null
                : Arrays.stream(positions)
                        .<Object>mapToObj(i -> names != null && i < names.size() ? names.get(i) : i)
                        .toList();
    }
}
