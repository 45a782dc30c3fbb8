package dev.egaa.model;

import java.util.List;
import org.jspecify.annotations.Nullable;

/** The fields of a request's {@code problem} that say what its data is. Null stands for a field that is left out. */
public record DesignRequest(
        Task task,
        MatrixSource matrix,
        @Nullable Target target,
        @Nullable List<Column> ignore,
        @Nullable Missing missing,
        @Nullable Label positiveLabel) {}
