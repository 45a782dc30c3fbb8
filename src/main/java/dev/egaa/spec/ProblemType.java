package dev.egaa.spec;

import dev.egaa.web.Hint;
import java.util.Arrays;
import java.util.List;

/** The problem types, each with the fields that it takes. */
@Hint(on = "lasso", say = "Use the type \"least-squares\", with the penalty's weight in l1.")
@Hint(on = "ridge ridge-regression tikhonov", say = "Use the type \"least-squares\", with the penalty's weight in l2.")
@Hint(on = "elastic-net", say = "Use the type \"least-squares\", with the penalties' weights in l1 and l2.")
@Hint(
        on = "ols ls lsq lstsq linear linear-regression regression",
        say = "For linear regression, use the type \"least-squares\".")
@Hint(on = "bvls lsq-linear bounded-least-squares", say = "Use the type \"least-squares\", with lower and upper.")
@Hint(on = "nonnegative-least-squares", say = "Use the type \"nnls\".")
@Hint(on = "qp box-qp", say = "Use the type \"quadratic\". Its only constraints are the bounds lower and upper.")
@Hint(on = "logit logreg classification", say = "For two classes, use the type \"logistic\".")
public enum ProblemType {
    QUADRATIC("matrix linear mirror ignore missing l1 l2 lower upper"),
    LEAST_SQUARES("matrix target ignore missing intercept l1 l2 lower upper"),
    NNLS("matrix target ignore missing intercept l1 l2 lower upper"),
    LOGISTIC("matrix target positiveLabel ignore missing intercept l1 l2 lower upper"),
    ROSENBROCK("a");

    private final String fields;

    ProblemType(String fields) {
        this.fields = fields;
    }

    List<String> fields() {
        return Arrays.asList(fields.split(" "));
    }
}
