package dev.egaa.model;

import dev.egaa.format.CsvOutput;
import dev.egaa.web.Gaps;
import io.swagger.v3.oas.annotations.media.ArraySchema;
import io.swagger.v3.oas.annotations.media.Schema;
import java.io.IOException;
import java.io.Writer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What a model says of some rows. */
@Schema(description = "What the model says of each row, in the order given.")
public record Predictions(
        @ArraySchema(
                arraySchema =
                        @Schema(
                                description =
                                        "A number for each row, or for a logistic model the more probable label. Null for a dropped row."))
        List<@Nullable Object> predictions,

        @Schema(description = "Logistic: each row's probability of `positiveLabel`.") @Gaps
        double @Nullable [] probabilities,

        @Schema(description = "Logistic: the label that `probabilities` are of.") @Nullable
        Label positiveLabel,

        @Schema(
                description =
                        "The rows, from 0, in which a missing cell or an unknown category took the training mean. Absent if there are none.")
        int @Nullable [] filledRows,

        @Schema(description = "How well the predictions agree with the target, if the rows hold it too.") @Nullable
        Fit fit,

        @Schema(description = "What was assumed, filled in or left out.")
        List<String> warnings) {

    /** Writes the column {@code prediction}, and where they apply, {@code probability} and {@code filled}. */
    public void writeCsv(Writer out) throws IOException {
        CsvOutput csv = new CsvOutput(out);
        csv.row(cells("prediction", "probability", "filled"));
        for (int i = 0; i < predictions.size(); i++) {
            csv.row(cells(
                    predictions.get(i),
                    probabilities == null ? null : probabilities[i],
                    filledRows != null && Arrays.binarySearch(filledRows, i) >= 0));
        }
    }

    private @Nullable Object[] cells(@Nullable Object prediction, @Nullable Object probability, Object filled) {
        List<@Nullable Object> cells = new ArrayList<>();
        cells.add(prediction);
        if (probabilities != null) {
            cells.add(probability);
        }
        if (filledRows != null) {
            cells.add(filled);
        }
        return cells.toArray();
    }
}
