package dev.egaa.model;

import io.swagger.v3.oas.annotations.media.Schema;
import org.jspecify.annotations.Nullable;

/** How well a model's scores agree with a target. A measure that overflows or is undefined is null. */
@Schema(description = "How well the model predicts the target, without any penalty.")
public record Fit(
        @Schema(description = "The rows that were measured.")
        int rows,

        @Schema(description = "Logistic: the share of rows whose more probable label is right.") @Nullable
        Double accuracy,

        @Schema(description = "Logistic: the mean of −ln(the probability of the right label).") @Nullable
        Double logLoss,

        @Schema(description = "Regression: the root of the mean squared residual.") @Nullable
        Double rmse,

        @Schema(
                description =
                        "Regression: R², 1 − the squared residuals over the target's squares about its mean. Absent if the target is constant.")
        @Nullable
        Double r2) {

    /** Takes a score for each row, and its target: a number, or a sign for two classes. */
    static Fit of(Task task, double[] scores, double[] target) {
        return task == Task.CLASSIFICATION ? ofClasses(scores, target) : ofNumbers(scores, target);
    }

    private static Fit ofClasses(double[] scores, double[] signs) {
        int right = 0;
        double loss = 0;
        for (int i = 0; i < scores.length; i++) {
            double margin = signs[i] * scores[i];
            right += (scores[i] > 0) == (signs[i] > 0) ? 1 : 0;
            loss += Math.max(-margin, 0) + Math.log1p(Math.exp(-Math.abs(margin)));
        }
        return new Fit(scores.length, (double) right / scores.length, finite(loss / scores.length), null, null);
    }

    private static Fit ofNumbers(double[] scores, double[] target) {
        int rows = scores.length;
        // Measuring from the first value makes the spread of a constant target exactly zero.
        double offset = 0;
        double unit = Double.MIN_NORMAL;
        for (int i = 0; i < rows; i++) {
            offset += (target[i] - target[0]) / rows;
            unit = Math.max(unit, Math.max(Math.abs(target[i]), Math.abs(scores[i])));
        }
        unit = Math.scalb(1.0, Math.getExponent(unit));
        double residuals = 0;
        double spread = 0;
        for (int i = 0; i < rows; i++) {
            double residual = (scores[i] - target[i]) / unit;
            double deviation = (target[i] - target[0] - offset) / unit;
            residuals += residual * residual;
            spread += deviation * deviation;
        }
        return new Fit(rows, null, null, finite(unit * Math.sqrt(residuals / rows)), finite(1 - residuals / spread));
    }

    private static @Nullable Double finite(double value) {
        return Double.isFinite(value) ? value : null;
    }
}
