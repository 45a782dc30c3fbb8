package dev.egaa.model;

import com.fasterxml.jackson.annotation.JsonAutoDetect;
import com.fasterxml.jackson.annotation.JsonCreator;
import com.fasterxml.jackson.annotation.JsonProperty;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** All that is needed to treat new rows as a job's own were treated. It is stored as JSON, and outlives the data set. */
@JsonAutoDetect(fieldVisibility = JsonAutoDetect.Visibility.ANY)
public final class Encoding {
    private final Task task;
    private final Layout layout;
    private final Missing missing;
    private final double @Nullable [] means;
    private final List<Label> labels;

    @JsonCreator
    Encoding(
            @JsonProperty("task") Task task,
            @JsonProperty("layout") Layout layout,
            @JsonProperty("missing") Missing missing,
            @JsonProperty("means") double @Nullable [] means,
            @JsonProperty("labels") List<Label> labels) {
        this.task = task;
        this.layout = layout;
        this.missing = missing;
        this.means = means;
        this.labels = labels;
    }

    /** For a problem that has variables but no data. */
    public static Encoding plain(int variables) {
        return new Encoding(Task.MATRIX, Layout.plain(variables), Missing.REFUSE, null, List.of());
    }

    Task task() {
        return task;
    }

    Layout layout() {
        return layout;
    }

    Missing missing() {
        return missing;
    }

    /** Each variable's mean in training. Present if the job filled in means, or used a text column. */
    double @Nullable [] means() {
        return means;
    }

    /** The negative and the positive label; none unless the task is classification. */
    List<Label> labels() {
        return labels;
    }
}
