package dev.egaa.service.spec;

import dev.egaa.data.design.Column;
import dev.egaa.data.design.Label;
import dev.egaa.data.design.LabelOrder;
import dev.egaa.data.design.Missing;
import dev.egaa.data.design.NumberOrVector;
import dev.egaa.data.design.Target;
import dev.egaa.service.web.Hint;
import io.swagger.v3.oas.annotations.media.Schema;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A request's {@code problem}, as it was sent. {@link Problems} checks it. */
@Schema(name = "Problem", description = "What is minimised. A field that its type does not take is refused.")
@Hint(on = "A Q X H P features", say = "Send the matrix as problem.matrix. Only the type rosenbrock has a field a.")
@Hint(
        on = "b y labels response rhs",
        say = "Send the values to fit as problem.target, or a quadratic's c as problem.linear.")
@Hint(on = "c", say = "Send a quadratic's c as problem.linear, or a penalty's weight as problem.l1 or problem.l2.")
@Hint(
        on = "alpha lambda mu penalty regularization l1-ratio",
        say = "Send the weights of the penalties l1 ‖x‖₁ and l2/2 ‖x‖² as problem.l1 and problem.l2.")
@Hint(
        on = "bounds lb ub",
        say = "Send bounds as problem.lower and problem.upper, and limits on rows of a matrix as problem.constraints.")
@Hint(
        on = "A-eq b-eq A-ub b-ub G h equalities inequalities subject-to",
        say = "Send lower ≤ Cx ≤ upper as problem.constraints, with the fields matrix, lower and upper.")
@Hint(
        on = "sense maximize maximise",
        say = "Every type is minimised, so negate the objective. An MPS file has its own sense.")
@Hint(on = "sample-weight sample-weights", say = "Send the rows' weights as problem.weights.")
@Hint(
        on = "expression formula function fun f",
        say = "Send the text as problem.objective, or a curve's as problem.model.")
@Hint(on = "p0 parameters params variables", say = "Send the variables and their starts as problem.start.")
@Hint(on = "exposure", say = "Send the logarithm of the exposure as problem.offset, such as \"log(exposure)\".")
@Hint(on = "scenarios", say = "Send them beside the problem, to /v1/jobs or /v1/solve.")
@Hint(on = "family loss", say = "Choose the loss with problem.type.")
@Hint(on = "delta epsilon", say = "Send Huber's threshold, in the target's units, as problem.threshold.")
@Hint(on = "dataset-id", say = "Name a data set as the matrix: \"matrix\": {\"dataset\": id}.")
public record ProblemSpec(
        @Schema(description = """
                `quadratic` is ½ xᵀQx + cᵀx, `linear` is cᵀx, and `mps` is the problem in an uploaded file. \
                The types with a target y minimise the weighted mean of a loss of each \
                row's score z = aᵀx + intercept + offset: `least-squares` (z − y)²/2; `nnls` the same with x ≥ 0; \
                `logistic` log(1 + exp(−yz)); `huber` (z − y)²/2 up to `threshold`, and linear beyond; `poisson` \
                exp(z) − yz; `negative-binomial` the like for over-dispersed counts, and \
                `tweedie` for a variance of the mean to some `power`; `multinomial` \
                log Σ exp(zₖ) − z_y, with a score for each label. `rosenbrock` is (1 − x₁)² + a (x₂ − x₁²)², \
                chained for a longer `x0`. `formula` is your own `objective`, and `curve` is least squares with your \
                own `model` for z.""", requiredMode = Schema.RequiredMode.REQUIRED) @Nullable
        ProblemType type,

        @Schema(
                description =
                        "Q or A, which `linear`, `mps` and `rosenbrock` do not have. For `formula` and `curve`, an optional table whose columns the expression names.")
        @Nullable
        MatrixSpec matrix,

        @Schema(description = "The numbers or labels to fit. A LIBSVM data set brings its own.") @Nullable
        Target target,

        @Schema(
                description =
                        "In place of `target`, one for each of many problems that share all else. Their answers are at `/v1/jobs/{id}/solutions`. Not for `multinomial`.")
        @Nullable
        TargetsSpec targets,

        @Schema(
                description =
                        "Each row's weight, 0 or more. The default is 1. A column that is named leaves the matrix.")
        @Nullable
        Target weights,

        @Schema(
                description =
                        "Added to each row's score, such as the logarithm of an exposure. The default is 0. A column that is named leaves the matrix. Not for `multinomial`.")
        @Nullable
        Target offset,

        @Schema(
                description =
                        "`logistic`: each row's number of trials, in the forms of `weights`. The target is then the number of successes, and a prediction is the probability of one.")
        @Nullable
        Target trials,

        @Schema(description = "`quadratic` and `linear`: c. For `quadratic` the default is 0.") @Nullable
        VectorSpec linear,

        @Schema(description = "`quadratic`: true if the matrix holds one triangle of Q, to be mirrored into the other.")
        @Nullable
        Boolean mirror,

        @Schema(description = "The columns of the matrix's data set to use, in this order; the opposite of `ignore`.")
        @Nullable
        List<Column> columns,

        @Schema(description = "Columns of the matrix's data set to leave out.") @Nullable
        List<Column> ignore,

        @Schema(
                description =
                        "Types with a target, in place of `columns`: columns, expressions such as `log(income)`, `factor(zone)`, `spline(age, 4)`, and products such as `zone:age`.")
        @Nullable
        List<String> terms,

        @Schema(
                description =
                        "What to do about missing cells in the columns that are used. By default they are refused.")
        @Nullable
        Missing missing,

        @Schema(
                description =
                        "For columns of categories by name, the category whose coefficient is fixed at 0. With `inference`, the default is the first, wherever one must be left out.")
        @Nullable
        Map<String, Label> reference,

        @Schema(
                description =
                        "`logistic`: the label that counts as positive. By default, the later of the two in sort order.")
        @Nullable
        Label positiveLabel,

        @Schema(
                description =
                        "`logistic` and `multinomial`: how the labels are sorted. The default, `alphabetical`, passes over case. `code-point` is NumPy's order.")
        @Nullable
        LabelOrder labelOrder,

        @Schema(
                description =
                        "Types with a target: whether to fit an intercept, which is never penalised or bounded. The default is false.")
        @Nullable
        Boolean intercept,

        @Schema(description = "Adds l1 ‖x‖₁. The default is 0.", minimum = "0") @Nullable
        Double l1,

        @Schema(description = "Adds l2/2 ‖x‖². The default is 0.", minimum = "0") @Nullable
        Double l2,

        @Schema(
                description =
                        "A factor of 0 or more on each variable's penalties. The default is 1, and they are not rescaled.")
        @Nullable
        VectorSpec penaltyFactors,

        @Schema(
                description =
                        "Whether the penalties apply to each coefficient times its column's weighted standard deviation. The answer and the bounds stay in the data's units. The default is false.")
        @Nullable
        Boolean standardize,

        @Schema(description = "Lower bounds on x. For `nnls` they apply beside x ≥ 0.") @Nullable
        VectorSpec lower,

        @Schema(description = "Upper bounds on x.") @Nullable
        VectorSpec upper,

        @Schema(description = "`quadratic`, `linear`, `least-squares` and `nnls`: linear constraints on x.") @Nullable
        ConstraintsSpec constraints,

        @Schema(description = "`mps`: the id of an uploaded MPS or QPS file.") @Nullable
        String dataset,

        @Schema(description = "`mps`, in `/v1/solve`: in place of `dataset`, the name of a file in the same request.")
        @Nullable
        String part,

        @Schema(
                description =
                        "`tweedie`: the power of the mean in the variance, above 1 and at most 2. A power of 2 is the gamma model.")
        @Nullable
        Double power,

        @Schema(
                description =
                        "`huber`: the size of residual beyond which the loss is linear, above 0. By default it is estimated from the residuals.")
        @Nullable
        Double threshold,

        @Schema(
                description =
                        "`negative-binomial`: θ in the variance μ + μ²/θ, above 0. By default it is estimated by maximum likelihood.")
        @Nullable
        Double theta,

        @Schema(description = "`rosenbrock`: the steepness of the valley, above 0. The default is 100.") @Nullable
        Double a,

        @Schema(description = "`formula`: the expression to minimise, such as `(x - 1)^2 + sum(exp(y) - y)`.") @Nullable
        String objective,

        @Schema(description = "`curve`: the expression that predicts the target, such as `a * exp(-b * time)`.")
        @Nullable
        String model,

        @Schema(
                description =
                        "`formula` and `curve`: the variables by name, with their starts. In `x` they lie end to end, in sorted order of their names.")
        @Nullable
        Map<String, NumberOrVector> start,

        @Schema(description = "`formula` and `curve`: constants by name.") @Nullable
        Map<String, ConstantSpec> data) {

    public boolean hasIntercept() {
        return Boolean.TRUE.equals(intercept);
    }

    /** A model with no other field set. */
    public static ProblemSpec of(ProblemType type, MatrixSpec matrix, Target target, double l2) {
        return GivenFields.build(ProblemSpec.class, Map.of("type", type, "matrix", matrix, "target", target, "l2", l2));
    }

    ProblemSpec withMatrix(@Nullable MatrixSpec other) {
        Map<String, Object> fields = GivenFields.of(this);
        fields.compute("matrix", (name, old) -> other);
        return GivenFields.build(ProblemSpec.class, fields);
    }
}
