package dev.egaa.service.spec;

import com.fasterxml.jackson.annotation.JsonValue;
import dev.egaa.data.design.PartReference;
import dev.egaa.data.format.json.JsonForms;
import dev.egaa.data.format.json.JsonInput;
import dev.egaa.data.format.json.Names;
import dev.egaa.service.web.ApiException;
import dev.egaa.service.web.Hint;
import io.swagger.v3.oas.annotations.media.Schema;
import org.jspecify.annotations.Nullable;
import tools.jackson.core.JsonParser;
import tools.jackson.core.JsonToken;
import tools.jackson.databind.DeserializationContext;
import tools.jackson.databind.ValueDeserializer;
import tools.jackson.databind.annotation.JsonDeserialize;

/** A request's {@code scenarios}, as they were sent. {@link ResolvedScenarios} checks them against the problem. */
@Schema(
        name = "Scenarios",
        description =
                "Several costs or limits for one `quadratic` or `linear` problem. Each field has one row for each scenario, which replaces the problem's own field.")
@Hint(on = "q c cost costs", say = "Send each scenario's costs as a row of linear.")
@Hint(on = "b h l u rhs", say = "Send each scenario's limits as a row of constraints.lower and constraints.upper.")
@Hint(on = "lb ub", say = "Send each scenario's bounds as a row of lower and upper.")
@Hint(on = "matrix", say = "All scenarios share the matrices. Post a job for each matrix.")
public record ScenariosSpec(
        @Schema(description = "Each scenario's c.") @Nullable
        Rows linear,

        @Schema(description = "Each scenario's lower bounds.") @Nullable
        Rows lower,

        @Schema(description = "Each scenario's upper bounds.") @Nullable
        Rows upper,

        @Schema(description = "Each scenario's limits on the problem's constraints.") @Nullable
        RowLimits constraints) {

    /** The field {@code scenarios.constraints}. */
    @Schema(name = "ScenarioLimits", description = "Limits with a column for each row of the problem's constraints.")
    @Hint(on = "matrix", say = "All scenarios share problem.constraints.matrix. Post a job for each matrix.")
    public record RowLimits(
            @Schema(description = "Each scenario's lower limits.") @Nullable
            Rows lower,

            @Schema(description = "Each scenario's upper limits.") @Nullable
            Rows upper) {}

    /** A matrix that may have NaN for null, and numbers of any size. */
    @Schema(
            name = "ScenarioMatrix",
            description = "A row for each scenario, in any form of `Matrix`. In bounds and limits, null is none.")
    @JsonForms({
        Double[][].class,
        MatrixSpec.Diagonal.class,
        MatrixSpec.Sparse.class,
        MatrixSpec.Table.class,
        DatasetReference.class,
        PartReference.class
    })
    @JsonDeserialize(using = Reader.class)
    public record Rows(@JsonValue MatrixSpec matrix) {}

    static final class Reader extends ValueDeserializer<Rows> {
        /** An empty array is how some clients leave a field out. */
        @Override
        public @Nullable Rows deserialize(JsonParser parser, DeserializationContext context) {
            if (!parser.isExpectedStartArrayToken()) {
                return new Rows(new MatrixReader().deserialize(parser, context));
            }
            String path = JsonInput.path(parser);
            return parser.nextToken() == JsonToken.END_ARRAY
                    ? null
                    : new Rows(MatrixReader.denseFromFirstRow(
                            parser,
                            path,
                            cell -> cell.hasToken(JsonToken.VALUE_NULL) ? Double.NaN : JsonInput.number(cell)));
        }
    }

    boolean hasRowLimits() {
        return constraints != null && (constraints.lower() != null || constraints.upper() != null);
    }

    /** Refuses what they do not combine with. */
    void check(ProblemSpec problem, ProblemType type, @Nullable PathSpec path, @Nullable InferenceSpec inference) {
        String other = path != null
                ? "path"
                : inference != null ? "inference" : problem.targets() != null ? "problem.targets" : null;
        if (other != null) {
            throw ApiException.invalid("scenarios", null, "cannot be given with " + other, "Remove one of the two.");
        }
        if (type != ProblemType.QUADRATIC && type != ProblemType.LINEAR) {
            throw ApiException.invalid(
                    "scenarios",
                    null,
                    "is for the types quadratic and linear, but problem.type is " + Names.of(type),
                    "Write the problem as one of those. To fit many targets, send problem.targets.");
        }
        if (linear == null && lower == null && upper == null && !hasRowLimits()) {
            throw ApiException.invalid(
                    "scenarios",
                    null,
                    "changes nothing",
                    "Send any of linear, lower, upper, constraints.lower and constraints.upper, with a row for each scenario.");
        }
        if (hasRowLimits() && problem.constraints() == null) {
            throw ApiException.invalid(
                    "scenarios.constraints",
                    null,
                    "has limits, but the problem has no constraints",
                    "Send their matrix as problem.constraints.matrix. Bounds on x go in scenarios.lower and scenarios.upper.");
        }
    }
}
