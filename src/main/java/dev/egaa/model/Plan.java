package dev.egaa.model;

import java.util.List;
import org.jspecify.annotations.Nullable;

/** All that a valid request settles before its matrix is built. */
record Plan(
        DesignShape shape,
        Encoding encoding,
        double[] target,
        @Nullable Preparation preparation,
        List<String> warnings) {}
