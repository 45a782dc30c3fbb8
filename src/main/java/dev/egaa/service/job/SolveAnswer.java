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
import java.util.UUID;
import org.jspecify.annotations.Nullable;
import org.springframework.http.MediaType;
import tools.jackson.core.JsonGenerator;
import tools.jackson.core.StreamWriteFeature;
import tools.jackson.databind.SerializationFeature;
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

    /** Many answers are far quicker to write and to read as an array than as text. */
    void sendForm(HttpServletResponse response, JsonMapper json) throws IOException {
        String boundary = UUID.randomUUID().toString();
        response.setContentType(MediaType.MULTIPART_FORM_DATA_VALUE + "; boundary=" + boundary);
        OutputStream out = response.getOutputStream();
        write(out, heading(boundary, "answer", MediaType.APPLICATION_JSON_VALUE));
        writeJson(out, json, solutions == null);
        if (solutions != null) {
            for (SolutionWriter.Array array : solutions.arrays()) {
                write(out, "\r\n" + heading(boundary, array.name(), SolutionsController.NPY));
                solutions.writeNpy(array, out);
            }
        }
        write(out, "\r\n--" + boundary + "--\r\n");
    }

    private static String heading(String boundary, String name, String type) {
        return "--" + boundary + "\r\nContent-Disposition: form-data; name=\"" + name + "\"\r\nContent-Type: " + type
                + "\r\n\r\n";
    }

    private static void write(OutputStream out, String text) throws IOException {
        out.write(text.getBytes(StandardCharsets.US_ASCII));
    }

    /** It does not flush, so that a short answer goes out in one piece, with its length. */
    private void writeJson(OutputStream stream, JsonMapper json, boolean withX) {
        JsonGenerator out = json.writer()
                .without(SerializationFeature.FLUSH_AFTER_WRITE_VALUE)
                .without(StreamWriteFeature.FLUSH_PASSED_TO_STREAM)
                .without(StreamWriteFeature.AUTO_CLOSE_TARGET)
                .createGenerator(stream);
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
