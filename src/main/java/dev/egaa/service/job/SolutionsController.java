package dev.egaa.service.job;

import dev.egaa.data.format.json.Names;
import dev.egaa.service.job.solutions.SolutionWriter;
import dev.egaa.service.job.solutions.Solutions;
import dev.egaa.service.web.ApiException;
import dev.egaa.service.web.Caller;
import dev.egaa.service.web.Tables;
import io.swagger.v3.oas.annotations.Operation;
import io.swagger.v3.oas.annotations.media.Content;
import io.swagger.v3.oas.annotations.media.Schema;
import io.swagger.v3.oas.annotations.responses.ApiResponse;
import io.swagger.v3.oas.annotations.tags.Tag;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.io.OutputStream;
import java.io.Writer;
import org.springframework.http.HttpHeaders;
import org.springframework.http.HttpStatus;
import org.springframework.http.MediaType;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.RestController;
import tools.jackson.core.JsonGenerator;
import tools.jackson.databind.json.JsonMapper;

/** The route that gives the answers of a job with many problems. */
@RestController
@Tag(name = "Jobs")
final class SolutionsController {
    static final String NPY = "application/x-npy";

    private static final String FORM = MediaType.MULTIPART_FORM_DATA_VALUE;

    /** A number in a line of CSV, with its heading. */
    private static final long BYTES_PER_CELL = 96;

    private final Jobs jobs;
    private final JsonMapper json;

    SolutionsController(Jobs jobs, JsonMapper json) {
        this.jobs = jobs;
        this.json = json;
    }

    @GetMapping(
            path = "/v1/jobs/{id}/solutions",
            produces = {MediaType.APPLICATION_JSON_VALUE, Tables.CSV, NPY, FORM})
    @Operation(
            summary = "Download the answers of a path, of many targets or of scenarios",
            description =
                    "Returns an entry for each target, penalty or scenario. A job that is still running, or was cut short, gives the leading ones that are finished.")
    @ApiResponse(
            responseCode = "200",
            description =
                    "The answers as JSON or, by `Accept`, as CSV; or `x` alone as a NumPy array with a row for each; or a form, whose parts `x`, `duals` and `boundDuals` are such arrays, and whose part `answer` is the rest of the JSON.",
            content = {
                @Content(
                        mediaType = MediaType.APPLICATION_JSON_VALUE,
                        schema = @Schema(implementation = Solutions.class)),
                @Content(mediaType = Tables.CSV, schema = @Schema(type = "string")),
                @Content(mediaType = NPY, schema = @Schema(type = "string", format = "binary")),
                @Content(mediaType = FORM, schema = @Schema(type = "string", format = "binary"))
            })
    @ApiResponse(
            responseCode = "409",
            description = "The job has not started, or has no `path`, `targets` or `scenarios`.")
    void getJobSolutions(
            Caller caller, @PathVariable String id, HttpServletRequest request, HttpServletResponse response)
            throws IOException {
        JobRow job = jobs.require(caller, id);
        SolutionWriter solutions = jobs.solutionsToSend(job, Tables.wantsCsv(request) ? BYTES_PER_CELL : Double.BYTES)
                .read()
                .orElseThrow(() -> without(job));
        if (Tables.prefers(request, NPY, Tables.CSV, MediaType.APPLICATION_JSON_VALUE)) {
            response.setContentType(NPY);
            response.setContentLengthLong(solutions.npyBytes(solutions.x()));
            response.setHeader(HttpHeaders.CONTENT_DISPOSITION, "attachment; filename=\"solutions.npy\"");
            solutions.writeNpy(solutions.x(), response.getOutputStream());
        } else if (Tables.prefers(request, FORM, Tables.CSV, MediaType.APPLICATION_JSON_VALUE)) {
            SolutionForm.send(response, out -> writeJson(solutions, out, false), solutions);
        } else if (Tables.wantsCsv(request)) {
            Writer out = Tables.openCsv(response, "solutions.csv");
            solutions.writeCsv(out);
            out.flush();
        } else {
            response.setContentType(MediaType.APPLICATION_JSON_VALUE);
            writeJson(solutions, response.getOutputStream(), true);
        }
    }

    private void writeJson(SolutionWriter solutions, OutputStream stream, boolean withArrays) {
        JsonGenerator out = SolutionForm.generator(stream, json);
        solutions.writeJson(out, withArrays);
        // A failure leaves the text unclosed, so that no reader takes a part for the whole.
        out.close();
    }

    private static ApiException without(JobRow job) {
        return ApiException.of(
                HttpStatus.CONFLICT,
                "id",
                job.id(),
                "names a " + Names.of(job.status()) + " " + job.kind() + " that has no solutions",
                "Only a job with \"path\", \"scenarios\" or \"problem.targets\" has them, once it has started. A single answer is in the job's result.");
    }
}
