package dev.egaa.model;

import dev.egaa.dataset.Dataset;
import dev.egaa.dataset.Datasets;
import dev.egaa.web.ApiException;
import dev.egaa.web.Caller;
import java.util.AbstractList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.DoublePredicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.http.HttpStatus;
import org.springframework.stereotype.Service;

/** Applies fitted models to new rows. A data set is streamed, and never becomes a matrix. Thread-safe. */
@Service
public final class Predictor {
    private final Datasets datasets;

    Predictor(Datasets datasets) {
        this.datasets = datasets;
    }

    public Predictions predict(Caller caller, Model model, PredictionRequest request) {
        Encoding encoding = model.encoding();
        if (encoding.task() == Task.MATRIX) {
            throw ApiException.of(
                    HttpStatus.CONFLICT,
                    "This job fitted no model to a target, so it has nothing to predict.",
                    "Use a job of the type least-squares, nnls or logistic.");
        }
        Dataset data = rows(caller, request);
        String field = request.matrix() == null ? "dataset" : "matrix";
        Alignment alignment = new Alignment(encoding.layout(), data.contents(), field);
        Scores scores = new Scores(
                model, data, alignment, Objects.requireNonNullElse(request.missing(), encoding.missing()), field);
        double[] values = scores.values();
        List<Label> labels = encoding.labels();
        return new Predictions(
                predictions(values, labels),
                labels.isEmpty()
                        ? null
                        : Arrays.stream(values)
                                .map(score -> 1 / (1 + Math.exp(-score)))
                                .toArray(),
                labels.isEmpty() ? null : labels.get(1),
                scores.filled().isEmpty() ? null : scores.filled().stream().toArray(),
                fit(encoding, values, data, alignment.target()),
                Stream.concat(alignment.warnings().stream(), scores.warnings().stream())
                        .toList());
    }

    private Dataset rows(Caller caller, PredictionRequest request) {
        NewRows matrix = request.matrix();
        if ((matrix == null) == (request.dataset() == null)) {
            throw ApiException.invalid(
                    "matrix",
                    null,
                    matrix == null ? "is missing, and so is dataset" : "is given together with dataset",
                    "Send either {\"matrix\": rows} or {\"dataset\": id}.");
        }
        if (matrix == null) {
            return datasets.require(caller, "dataset", Objects.requireNonNull(request.dataset()));
        }
        Dataset inline = matrix.inline();
        return inline != null
                ? inline
                : datasets.require(caller, "matrix.dataset", Objects.requireNonNull(matrix.dataset()));
    }

    /** A view, so that millions of rows do not become millions of objects. */
    private static List<@Nullable Object> predictions(double[] scores, List<Label> labels) {
        return new AbstractList<>() {
            @Override
            public @Nullable Object get(int row) {
                if (Double.isNaN(scores[row])) {
                    return null;
                }
                return labels.isEmpty()
                        ? (Object) scores[row]
                        : labels.get(scores[row] > 0 ? 1 : 0).value();
            }

            @Override
            public int size() {
                return scores.length;
            }
        };
    }

    /** Measures the rows that have both a prediction and a usable target, if there are any. */
    private static @Nullable Fit fit(Encoding encoding, double[] scores, Dataset data, @Nullable Integer column) {
        Outcomes outcomes = column == null ? null : Outcomes.read(data, column);
        boolean classes = encoding.task() == Task.CLASSIFICATION;
        if (outcomes == null || (!classes && !outcomes.categories().isEmpty())) {
            return null;
        }
        double[] target = classes ? outcomes.signs(encoding.labels()) : outcomes.values();
        DoublePredicate marksMissing = encoding.layout().marksMissing(data.contents());
        int[] rows = IntStream.range(0, scores.length)
                .filter(i -> !Double.isNaN(scores[i]) && MissingCells.isOrdinary(target[i]))
                .filter(i -> classes || !marksMissing.test(target[i]))
                .toArray();
        return rows.length == 0
                ? null
                : Fit.of(
                        encoding.task(),
                        Arrays.stream(rows).mapToDouble(i -> scores[i]).toArray(),
                        Arrays.stream(rows).mapToDouble(i -> target[i]).toArray());
    }
}
