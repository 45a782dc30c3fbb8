package dev.egaa.service.job;

import dev.egaa.data.design.Model;
import dev.egaa.data.design.ModelDocument;
import dev.egaa.data.design.PredictionRequest;
import dev.egaa.data.design.Predictions;
import dev.egaa.data.format.json.Names;
import dev.egaa.service.dataset.Bodies;
import dev.egaa.service.web.ApiException;
import dev.egaa.service.web.Caller;
import dev.egaa.service.web.Tables;
import dev.egaa.service.web.WithParts;
import io.swagger.v3.oas.annotations.Operation;
import io.swagger.v3.oas.annotations.Parameter;
import io.swagger.v3.oas.annotations.media.Content;
import io.swagger.v3.oas.annotations.media.Schema;
import io.swagger.v3.oas.annotations.responses.ApiResponse;
import io.swagger.v3.oas.annotations.tags.Tag;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.io.Writer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.springframework.http.HttpStatus;
import org.springframework.http.MediaType;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.RestController;
import tools.jackson.databind.json.JsonMapper;

/** The routes that use a solve's answer as a model. */
@RestController
@Tag(name = "Jobs")
final class ModelController {
    private static final String NO_ANSWER = "The job is not a solve with an answer.";

    private final Jobs jobs;
    private final Models models;
    private final Bodies bodies;
    private final JsonMapper json;

    ModelController(Jobs jobs, Models models, Bodies bodies, JsonMapper json) {
        this.jobs = jobs;
        this.models = models;
        this.bodies = bodies;
        this.json = json;
    }

    @PostMapping(
            path = "/v1/jobs/{id}/predictions",
            produces = {MediaType.APPLICATION_JSON_VALUE, Tables.CSV})
    @Operation(
            summary = "Predict with a job's model",
            description =
                    "Applies the fitted model to new rows, with the training job's columns, categories and fill values.")
    @WithParts(value = PredictionRequest.class, description = "The rows.")
    @ApiResponse(
            responseCode = "200",
            description = "The predictions, as JSON or, by `Accept`, as CSV.",
            content = {
                @Content(
                        mediaType = MediaType.APPLICATION_JSON_VALUE,
                        schema = @Schema(implementation = Predictions.class)),
                @Content(mediaType = Tables.CSV, schema = @Schema(type = "string"))
            })
    @ApiResponse(responseCode = "409", description = NO_ANSWER)
    void predict(Caller caller, @PathVariable String id, HttpServletRequest request, HttpServletResponse response)
            throws IOException {
        ModelDocument model = models.find(source(caller, id), null).orRefuse();
        send(
                predictions(caller, request, rows -> {
                    if (rows.model() != null) {
                        throw ApiException.invalid(
                                "model",
                                null,
                                "cannot be given with a job",
                                "Remove it, or post the request to /v1/predictions.");
                    }
                    return model;
                }),
                request,
                response);
    }

    @PostMapping(
            path = "/v1/predictions",
            produces = {MediaType.APPLICATION_JSON_VALUE, Tables.CSV})
    @Operation(
            summary = "Predict with a saved model",
            description = "Applies a model document from any installation to new rows. It stores nothing.")
    @WithParts(value = PredictionRequest.class, description = "The model and the rows.")
    @ApiResponse(
            responseCode = "200",
            description = "The predictions, as JSON or, by `Accept`, as CSV.",
            content = {
                @Content(
                        mediaType = MediaType.APPLICATION_JSON_VALUE,
                        schema = @Schema(implementation = Predictions.class)),
                @Content(mediaType = Tables.CSV, schema = @Schema(type = "string"))
            })
    void predictWithModel(Caller caller, HttpServletRequest request, HttpServletResponse response) throws IOException {
        send(
                predictions(caller, request, rows -> {
                    if (rows.model() == null) {
                        throw ApiException.invalid(
                                "model", null, "is missing", "Send the document that GET /v1/jobs/{id}/model gives.");
                    }
                    return rows.model();
                }),
                request,
                response);
    }

    private Predictions predictions(
            Caller caller, HttpServletRequest request, Function<PredictionRequest, ModelDocument> model)
            throws IOException {
        try (Bodies.Body<PredictionRequest> body = bodies.read(caller, request, PredictionRequest.class)) {
            return Models.predict(model.apply(body.value()), body.tables(), body.value());
        }
    }

    private void send(Predictions predictions, HttpServletRequest request, HttpServletResponse response)
            throws IOException {
        if (Tables.wantsCsv(request)) {
            Writer out = Tables.openCsv(response, "predictions.csv");
            predictions.writeCsv(out);
            out.flush();
        } else {
            response.setContentType(MediaType.APPLICATION_JSON_VALUE);
            json.writeValue(response.getOutputStream(), predictions);
        }
    }

    @GetMapping("/v1/jobs/{id}/model")
    @Operation(
            summary = "Download a job's model",
            description =
                    "Returns one document with all that `POST /v1/predictions` needs, here or on another installation.")
    @ApiResponse(responseCode = "200", description = "The model.")
    @ApiResponse(responseCode = "409", description = NO_ANSWER)
    ModelDocument getJobModel(
            Caller caller,
            @PathVariable String id,
            @Parameter(description = "Chooses an entry of a path or one of many targets, counted from 0.")
                    @RequestParam(required = false)
                    @Nullable
                    Integer solution) {
        return models.find(source(caller, id), solution).orRefuse();
    }

    @GetMapping("/v1/jobs/{id}/coefficients")
    @Operation(
            summary = "Download a job's coefficients",
            description =
                    "Returns CSV with a line for the intercept, if there is one, and for each variable by name. A multinomial model has these lines for each label, which a first column names. With `inference`, the columns `standardError`, `lower`, `upper` and `pValue` follow.")
    @ApiResponse(
            responseCode = "200",
            description = "The coefficients.",
            content = @Content(mediaType = Tables.CSV, schema = @Schema(type = "string")))
    @ApiResponse(responseCode = "409", description = NO_ANSWER)
    void getJobCoefficients(Caller caller, @PathVariable String id, HttpServletResponse response) throws IOException {
        Models.Source source = source(caller, id);
        Model model = models.single(source)
                .orElseThrow(() -> ApiException.of(
                        HttpStatus.CONFLICT,
                        "id",
                        id,
                        "names a job with no single model",
                        "The answers that it has are at /v1/jobs/" + id + "/solutions."));
        Writer out = Tables.openCsv(response, "coefficients.csv");
        model.writeCoefficients(out, models.inferenceColumns(source));
        out.flush();
    }

    private Models.Source source(Caller caller, String id) {
        JobRow job = jobs.require(caller, id);
        if (job.briefResult() == null || !job.kind().equals(Solves.KIND)) {
            throw ApiException.of(
                    HttpStatus.CONFLICT,
                    "id",
                    id,
                    "names a " + Names.of(job.status()) + " " + job.kind() + ", which has no fitted model",
                    job.status().hasEnded() ? "Name a solve that has a result." : "Wait for the job to end.");
        }
        return jobs.modelSource(job);
    }
}
