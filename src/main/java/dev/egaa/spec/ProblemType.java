package dev.egaa.spec;

import java.util.Arrays;
import java.util.List;

/** The problem types, each with the fields that it takes. */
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
