package dev.egaa.service.job;

import dev.egaa.data.design.Encoding;
import dev.egaa.data.design.FittedCurve;
import dev.egaa.data.design.Model;
import dev.egaa.data.design.ModelDocument;
import dev.egaa.data.design.PredictionRequest;
import dev.egaa.data.design.Predictions;
import dev.egaa.data.design.Predictor;
import dev.egaa.data.design.TableStore;
import dev.egaa.data.format.Text;
import dev.egaa.data.format.json.Names;
import dev.egaa.service.job.solutions.Outline;
import dev.egaa.service.job.solutions.SolutionWriter;
import dev.egaa.service.spec.LossSettings;
import dev.egaa.service.spec.ProblemType;
import dev.egaa.service.web.ApiException;
import dev.egaa.service.web.BodyMeter;
import dev.egaa.solver.targets.Answer;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.springframework.http.HttpStatus;
import org.springframework.stereotype.Component;
import tools.jackson.databind.DeserializationFeature;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.ObjectReader;
import tools.jackson.databind.json.JsonMapper;

/** Makes the model document of a solve, stored or not, and predicts from such a document. */
@Component
final class Models {
    /** The coefficients of all targets are held at once. */
    private static final long MOST_COEFFICIENTS = 4_000_000;

    /** A target's name and its intercept. */
    private static final long BYTES_PER_TARGET = 64;

    private final BodyMeter meter;
    private final ObjectReader fits;

    /** What a solve has left. The result is JSON. */
    @SuppressWarnings("ArrayRecordComponent")
    record Source(ProblemType type, Encoding encoding, byte[] result, JobSolutions solutions) {}

    /** The fields of a result that belong to its model. */
    @SuppressWarnings("ArrayRecordComponent")
    private record Fitted(
            double @Nullable [] x,
            @Nullable Double intercept,
            double @Nullable [] intercepts,
            @Nullable Double power,
            @Nullable Double threshold,
            @Nullable Double theta) {
        double[] allIntercepts() {
            return intercept != null ? new double[] {intercept} : Objects.requireNonNullElse(intercepts, new double[0]);
        }

        LossSettings settings(Source source) {
            return new LossSettings(power, threshold, theta, source.encoding().hasTrials());
        }
    }

    Models(BodyMeter meter, JsonMapper json) {
        this.meter = meter;
        this.fits = json.readerFor(Fitted.class).without(DeserializationFeature.FAIL_ON_UNKNOWN_PROPERTIES);
    }

    /** The one answer of a solve, whether or not it can predict; empty if it has several or none. */
    Optional<Model> single(Source source) {
        Fitted fitted = fits.readValue(source.result());
        return Optional.ofNullable(fitted.x()).map(x -> new Model(source.encoding(), null, x, fitted.allIntercepts()));
    }

    /** The columns that the coefficients' CSV gains from a result's inference; none without it. */
    Map<String, double[]> inferenceColumns(Source source) {
        Map<String, double[]> columns = new LinkedHashMap<>();
        Certain result = fits.forType(Certain.class).readValue(source.result());
        Errors errors = result.inference();
        if (errors != null) {
            columns.put("standardError", withGaps(errors.standardErrors()));
            columns.put("lower", withGaps(errors.lower()));
            columns.put("upper", withGaps(errors.upper()));
            columns.put("pValue", withGaps(errors.pValues()));
        }
        return columns;
    }

    private record Certain(@Nullable Errors inference) {}

    private record Errors(JsonNode standardErrors, JsonNode lower, JsonNode upper, JsonNode pValues) {}

    private static double[] withGaps(JsonNode numbers) {
        return numbers.valueStream()
                .mapToDouble(number -> number.isNull() ? Double.NaN : number.doubleValue())
                .toArray();
    }

    /** A solve's model, or else the 409 that says why it has none. */
    record Found(@Nullable ModelDocument document, @Nullable ApiException refusal) {
        private static Found none(String fault, String remedy) {
            return new Found(null, ApiException.of(HttpStatus.CONFLICT, fault, remedy));
        }

        ModelDocument orRefuse() {
            if (document == null) {
                throw Objects.requireNonNull(refusal);
            }
            return document;
        }
    }

    /** With an index, it is one answer of a path or of many targets, in place of the chosen fit or of all targets. */
    Found find(Source source, @Nullable Integer index) {
        Encoding encoding = source.encoding();
        if (!encoding.predicts()) {
            return Found.none(
                    "This job fitted no model to a target, so it has nothing to predict.",
                    "Use a job of a type that has a target, such as least-squares or logistic.");
        }
        FittedCurve curve = encoding.curve();
        if (curve != null && curve.obstacle() != null) {
            return Found.none(
                    "This curve cannot predict new rows, because its model takes " + Text.quote(curve.obstacle())
                            + " as a whole and not row by row.",
                    "Fit it with columns in place of a matrix, and with any sum or mean of a column as a number in problem.data.");
        }
        Fitted fitted = fits.readValue(source.result());
        if (index == null && fitted.x() != null) {
            return found(source.type(), fitted.settings(source), encoding, null, fitted.x(), fitted.allIntercepts());
        }
        SolutionWriter solutions = source.solutions().read().orElse(null);
        if (index != null) {
            return one(source, fitted, solutions, index);
        }
        if (solutions == null
                || solutions.finished() == 0
                || solutions.outline().penalties() != null) {
            return Found.none("This solve ended before it had a model.", "Give it more time.");
        }
        return all(source, fitted, solutions);
    }

    private static Found found(
            ProblemType type,
            LossSettings loss,
            Encoding encoding,
            @Nullable List<String> targets,
            double[] x,
            double[] intercepts) {
        var document = new ModelDocument(
                ModelDocument.FORMAT,
                Names.of(type),
                loss.power(),
                loss.threshold(),
                loss.theta(),
                encoding,
                targets,
                x,
                intercepts);
        return new Found(document, null);
    }

    private static Found one(Source source, Fitted fitted, @Nullable SolutionWriter solutions, int index) {
        if (solutions == null || index < 0 || index >= solutions.finished()) {
            throw ApiException.invalid(
                    "solution",
                    index,
                    "is " + index + ", but the job has "
                            + Text.count(solutions == null ? 0 : solutions.finished(), "solution"),
                    "Count the entries of a path or of many targets from 0, or leave it out.");
        }
        Answer answer = source.solutions().answer(index);
        Outline outline = solutions.outline();
        Encoding encoding = outline.penalties() == null ? source.encoding().ofTarget(index) : source.encoding();
        LossSettings shared = fitted.settings(source);
        return found(
                source.type(),
                outline.ownEstimates() ? shared.with(source.type(), answer.estimate()) : shared,
                encoding,
                null,
                Arrays.copyOf(answer.x(), outline.variables()),
                Arrays.copyOfRange(answer.x(), outline.variables(), outline.dimension()));
    }

    private Found all(Source source, Fitted fitted, SolutionWriter solutions) {
        int variables = solutions.outline().variables();
        int count = solutions.finished();
        if ((long) count * variables > MOST_COEFFICIENTS) {
            return Found.none(
                    "This job has more than " + MOST_COEFFICIENTS + " coefficients, too many to predict with.",
                    "Download its solutions, and multiply them yourself.");
        }
        meter.hold(count * ((long) Double.BYTES * variables + BYTES_PER_TARGET));
        double[] x = new double[count * variables];
        double[] intercepts = new double[solutions.outline().intercepts() == 0 ? 0 : count];
        int target = 0;
        for (Answer answer : solutions.answers()) {
            System.arraycopy(answer.x(), 0, x, target * variables, variables);
            if (intercepts.length > 0) {
                intercepts[target] = answer.x()[variables];
            }
            target++;
        }
        return found(source.type(), fitted.settings(source), source.encoding(), solutions.targetNames(), x, intercepts);
    }

    static Predictions predict(ModelDocument document, TableStore tables, PredictionRequest rows) {
        ProblemType type =
                Names.find(ProblemType.class, String.valueOf(document.type())).orElse(null);
        ModelDocument.require(type != null, "type");
        var settings = new LossSettings(document.power(), document.threshold(), document.theta(), document.hasTrials());
        Model model = document.open(Objects.requireNonNull(type).savedLoss(settings, document.targets() != null));
        ModelDocument.require(type.suits(model.encoding()), "type");
        var predictor = new Predictor(tables);
        return document.targets() == null
                ? predictor.predict(model, rows)
                : predictor.predictEach(model, document.targets(), rows);
    }
}
