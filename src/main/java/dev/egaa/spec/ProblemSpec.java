package dev.egaa.spec;

import dev.egaa.model.Column;
import dev.egaa.model.Label;
import dev.egaa.model.Missing;
import dev.egaa.model.Target;
import dev.egaa.web.Hint;
import io.swagger.v3.oas.annotations.media.Schema;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A request's {@code problem}, as it was sent. {@link Problems} checks it. */
@Schema(name = "Problem", description = "What is minimised. A field that its type does not take is refused.")
@Hint(
        on = "A Q X H P data features",
        say = "Send the matrix as problem.matrix. Only the type rosenbrock has a field a.")
@Hint(
        on = "b y labels response rhs",
        say = "Send the values to fit as problem.target, or a quadratic's c as problem.linear.")
@Hint(on = "c", say = "Send a quadratic's c as problem.linear, or a penalty's weight as problem.l1 or problem.l2.")
@Hint(
        on = "alpha lambda mu penalty regularization l1-ratio",
        say = "Send the weights of the penalties l1 ‖x‖₁ and l2/2 ‖x‖² as problem.l1 and problem.l2.")
@Hint(
        on = "bounds lb ub constraints",
        say = "Send bounds as problem.lower and problem.upper. There are no other constraints.")
@Hint(on = "dataset dataset-id", say = "Name a data set as the matrix: \"matrix\": {\"dataset\": id}.")
public record ProblemSpec(
        @Schema(description = """
                With M rows: `quadratic` is ½ xᵀQx + cᵀx; `least-squares` is ‖Ax − b‖² / 2M; `nnls` is the same with \
                x ≥ 0; `logistic` is the mean of log(1 + exp(−yᵢ aᵢᵀx)); `rosenbrock` is (1 − x₁)² + a (x₂ − x₁²)², \
                chained for a longer `x0`.""", requiredMode = Schema.RequiredMode.REQUIRED) @Nullable
        ProblemType type,

        @Schema(description = "Q or A. Every type but `rosenbrock` needs it.") @Nullable
        MatrixSpec matrix,

        @Schema(description = "b, or the labels of a `logistic` problem. A LIBSVM data set brings its own.") @Nullable
        Target target,

        @Schema(description = "`quadratic`: c. The default is 0.") @Nullable
        VectorSpec linear,

        @Schema(description = "`quadratic`: true if the matrix holds one triangle of Q, to be mirrored into the other.")
        @Nullable
        Boolean mirror,

        @Schema(description = "Columns of the matrix's data set to leave out.") @Nullable
        List<Column> ignore,

        @Schema(
                description =
                        "What to do about missing cells in the columns that are used. By default they are refused.")
        @Nullable
        Missing missing,

        @Schema(
                description =
                        "`logistic`: the label that counts as positive. By default, the later of the two in sort order.")
        @Nullable
        Label positiveLabel,

        @Schema(
                description =
                        "The three data types: whether to fit an intercept, which is never penalised or bounded. The default is false.")
        @Nullable
        Boolean intercept,

        @Schema(description = "Adds l1 ‖x‖₁. The default is 0.", minimum = "0") @Nullable
        Double l1,

        @Schema(description = "Adds l2/2 ‖x‖². The default is 0.", minimum = "0") @Nullable
        Double l2,

        @Schema(description = "Lower bounds on x. For `nnls` they apply beside x ≥ 0.") @Nullable
        VectorSpec lower,

        @Schema(description = "Upper bounds on x.") @Nullable
        VectorSpec upper,

        @Schema(description = "`rosenbrock`: the steepness of the valley, above 0. The default is 100.") @Nullable
        Double a) {

    public boolean hasIntercept() {
        return Boolean.TRUE.equals(intercept);
    }

    ProblemSpec withMatrix(@Nullable MatrixSpec other) {
        return new ProblemSpec(
                type,
                other,
                target,
                linear,
                mirror,
                ignore,
                missing,
                positiveLabel,
                intercept,
                l1,
                l2,
                lower,
                upper,
                a);
    }
}
