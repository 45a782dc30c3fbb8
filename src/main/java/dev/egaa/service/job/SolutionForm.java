package dev.egaa.service.job;

import dev.egaa.service.job.solutions.SolutionWriter;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.util.UUID;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.springframework.http.MediaType;
import tools.jackson.core.JsonGenerator;
import tools.jackson.core.StreamWriteFeature;
import tools.jackson.databind.SerializationFeature;
import tools.jackson.databind.json.JsonMapper;

/** Sends JSON with the vectors of many answers beside it, which are far quicker to write and to read as arrays than as text. */
final class SolutionForm {
    private SolutionForm() {}

    /** {@code answer} writes the JSON, and leaves the stream open. */
    static void send(HttpServletResponse response, Consumer<OutputStream> answer, @Nullable SolutionWriter solutions)
            throws IOException {
        String boundary = UUID.randomUUID().toString();
        response.setContentType(MediaType.MULTIPART_FORM_DATA_VALUE + "; boundary=" + boundary);
        OutputStream out = response.getOutputStream();
        write(out, heading(boundary, "answer", MediaType.APPLICATION_JSON_VALUE));
        answer.accept(out);
        if (solutions != null) {
            for (SolutionWriter.Array array : solutions.arrays()) {
                write(out, "\r\n" + heading(boundary, array.name(), SolutionsController.NPY));
                solutions.writeNpy(array, out);
            }
        }
        write(out, "\r\n--" + boundary + "--\r\n");
    }

    /** It neither closes nor flushes the stream, so that a short answer goes out in one piece, with its length. */
    static JsonGenerator generator(OutputStream stream, JsonMapper json) {
        return json.writer()
                .without(SerializationFeature.FLUSH_AFTER_WRITE_VALUE)
                .without(StreamWriteFeature.FLUSH_PASSED_TO_STREAM)
                .without(StreamWriteFeature.AUTO_CLOSE_TARGET)
                .createGenerator(stream);
    }

    private static String heading(String boundary, String name, String type) {
        return "--" + boundary + "\r\nContent-Disposition: form-data; name=\"" + name + "\"\r\nContent-Type: " + type
                + "\r\n\r\n";
    }

    private static void write(OutputStream out, String text) throws IOException {
        out.write(text.getBytes(StandardCharsets.US_ASCII));
    }
}
