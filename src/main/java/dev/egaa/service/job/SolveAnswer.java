package dev.egaa.service.job;

import dev.egaa.data.design.ModelDocument;
import dev.egaa.service.job.result.JobResult;
import dev.egaa.service.job.solutions.SolutionWriter;
import dev.egaa.service.job.solutions.Solutions;
import dev.egaa.service.trace.Trace;
import dev.egaa.service.trace.TraceResponses;
import io.swagger.v3.oas.annotations.media.Schema;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import org.jspecify.annotations.Nullable;
import org.springframework.http.MediaType;
import tools.jackson.core.JsonGenerator;
import tools.jackson.databind.json.JsonMapper;

/**
 * The answer of {@code POST /v1/solve}, which is written as it is sent.
 *
 * @param result as JSON
 */
@SuppressWarnings("ArrayRecordComponent")
record SolveAnswer(
        byte[] result,
        @Nullable Trace trace,
        @Nullable SolutionWriter solutions,
        @Nullable ModelDocument model) {
    /** Describes the JSON. */
    @Schema(name = "SolveAnswer", description = "A result, with what `include` asked for.")
    record Fields(
            @Schema(description = "How the solve ended, and its answer.")
            JobResult result,

            @Schema(description = "As a job's trace.", ref = TraceResponses.SCHEMA) @Nullable
            Object trace,

            @Schema(description = "As a job's solutions.") @Nullable
            Solutions solutions,

            @Schema(description = "What `/v1/predictions` takes.") @Nullable
            ModelDocument model) {}

    void sendJson(HttpServletResponse response, JsonMapper json) throws IOException {
        response.setContentType(MediaType.APPLICATION_JSON_VALUE);
        writeJson(response.getOutputStream(), json, true);
    }

    void sendForm(HttpServletResponse response, JsonMapper json) throws IOException {
        SolutionForm.send(response, out -> writeJson(out, json, solutions == null), solutions);
    }

    private void writeJson(OutputStream stream, JsonMapper json, boolean withX) {
        JsonGenerator out = SolutionForm.generator(stream, json);
        out.writeStartObject().writeName("result").writeRawValue(new String(result, StandardCharsets.UTF_8));
        if (trace != null) {
            TraceResponses.writeJson(trace, out.writeName("trace"));
        }
        if (solutions != null) {
            solutions.writeJson(out.writeName("solutions"), withX);
        }
        if (model != null) {
            out.writePOJOProperty("model", withX || model.targets() == null ? model : model.withoutX());
        }
        out.writeEndObject().close();
    }
}
