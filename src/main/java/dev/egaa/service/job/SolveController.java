package dev.egaa.service.job;

import dev.egaa.data.format.json.Names;
import dev.egaa.service.dataset.Bodies;
import dev.egaa.service.dataset.Departures;
import dev.egaa.service.spec.ResolvedProblem;
import dev.egaa.service.trace.Trace;
import dev.egaa.service.trace.TraceResponses;
import dev.egaa.service.web.ApiException;
import dev.egaa.service.web.BodyMeter;
import dev.egaa.service.web.Caller;
import dev.egaa.service.web.Tables;
import dev.egaa.service.web.WithParts;
import io.swagger.v3.oas.annotations.Operation;
import io.swagger.v3.oas.annotations.Parameter;
import io.swagger.v3.oas.annotations.enums.ParameterIn;
import io.swagger.v3.oas.annotations.media.Content;
import io.swagger.v3.oas.annotations.media.Schema;
import io.swagger.v3.oas.annotations.responses.ApiResponse;
import io.swagger.v3.oas.annotations.tags.Tag;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.util.EnumSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.regex.Pattern;
import org.springframework.http.MediaType;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RestController;
import org.springframework.web.util.UriComponentsBuilder;
import tools.jackson.databind.json.JsonMapper;

/** The route that solves while its caller waits, and stores nothing. */
@RestController
@Tag(name = "Jobs")
final class SolveController {
    private static final String INCLUDE = "include";

    private static final Pattern COMMA = Pattern.compile(",|%2[Cc]");

    private final Bodies bodies;
    private final SolveChecks checks;
    private final DirectRuns runs;
    private final Models models;
    private final BodyMeter meter;
    private final JsonMapper json;

    private enum Extra {
        TRACE,
        SOLUTIONS,
        MODEL
    }

    SolveController(
            Bodies bodies, SolveChecks checks, DirectRuns runs, Models models, BodyMeter meter, JsonMapper json) {
        this.bodies = bodies;
        this.checks = checks;
        this.runs = runs;
        this.models = models;
        this.meter = meter;
        this.json = json;
    }

    @PostMapping(
            path = "/v1/solve",
            produces = {MediaType.APPLICATION_JSON_VALUE, MediaType.MULTIPART_FORM_DATA_VALUE})
    @Operation(summary = "Solve a problem, and store nothing", description = """
            Takes the request of a job, and answers when it is solved. It has no id, and is safe to repeat. Closing the \
            connection cancels it. Files can come in the same request, as parts of a form.""")
    @Parameter(
            name = INCLUDE,
            in = ParameterIn.QUERY,
            description =
                    "Any of `trace`, `solutions` and `model`, separated by commas. One that does not apply is left out.",
            schema = @Schema(type = "string"))
    @WithParts(value = JobRequest.class, description = "The problem, and optionally how to solve it.")
    @ApiResponse(
            responseCode = "200",
            description = """
                    The answer. By `Accept` it is a form, whose part `answer` is the JSON without the `x`, `duals` and \
                    `boundDuals` of many solutions or of their model. Parts of those names hold them as NumPy arrays.""",
            content = {
                @Content(
                        mediaType = MediaType.APPLICATION_JSON_VALUE,
                        schema = @Schema(implementation = SolveAnswer.Fields.class)),
                @Content(
                        mediaType = MediaType.MULTIPART_FORM_DATA_VALUE,
                        schema = @Schema(type = "string", format = "binary"))
            })
    @ApiResponse(responseCode = "400", description = "The request is wrong; `field` says where.")
    @ApiResponse(responseCode = "413", description = "The problem would never fit in this node's memory.")
    @ApiResponse(responseCode = "429", description = "It could not start soon. Try again after `Retry-After` seconds.")
    void solve(Caller caller, HttpServletRequest request, HttpServletResponse response) throws IOException {
        Set<Extra> extras = extras(request);
        runs.requireWorkers();
        SolveAnswer answer = answer(caller, request, extras);
        if (Tables.prefers(request, MediaType.MULTIPART_FORM_DATA_VALUE, MediaType.APPLICATION_JSON_VALUE)) {
            answer.sendForm(response, json);
        } else {
            answer.sendJson(response, json);
        }
    }

    /** The worker and the request's files are free again before the answer is sent. */
    private SolveAnswer answer(Caller caller, HttpServletRequest request, Set<Extra> extras) throws IOException {
        try (Bodies.Body<JobRequest> body = bodies.read(caller, request, JobRequest.class)) {
            ResolvedProblem problem = checks.check(caller, body.tables(), body.value());
            NewJob planned = checks.plan(problem, body.value());
            if (extras.contains(Extra.SOLUTIONS)) {
                // They stay in memory while they are sent. Finding no room for them afterwards would waste the solve.
                meter.hold(planned.solutionBytes());
            }
            DirectRuns.Unstored solved = runs.solve(caller, problem, planned, Departures.watch(request));
            Trace trace = extras.contains(Extra.TRACE) ? solved.attempt().snapshot() : null;
            meter.hold(solved.result().length + (trace == null ? 0 : TraceResponses.bytes(trace)));
            JobSolutions solutions = solved.attempt().solutions();
            var source = new Models.Source(
                    problem.instance().type(), Objects.requireNonNull(solved.encoding()), solved.result(), solutions);
            return new SolveAnswer(
                    solved.result(),
                    trace,
                    extras.contains(Extra.SOLUTIONS) ? solutions.read().orElse(null) : null,
                    extras.contains(Extra.MODEL) ? models.find(source, null).document() : null);
        }
    }

    /** The servlet's own parameters are avoided, because asking for them would take a form apart. */
    private static Set<Extra> extras(HttpServletRequest request) {
        Set<Extra> extras = EnumSet.noneOf(Extra.class);
        for (String value : UriComponentsBuilder.newInstance()
                .query(request.getQueryString())
                .build()
                .getQueryParams()
                .getOrDefault(INCLUDE, List.of())) {
            for (String name : COMMA.split(Objects.requireNonNullElse(value, ""), -1)) {
                if (!name.isEmpty()) {
                    extras.add(Names.find(Extra.class, name)
                            .orElseThrow(() -> ApiException.invalid(
                                    INCLUDE,
                                    name,
                                    "cannot be \"" + ApiException.shorten(name) + "\"",
                                    Names.suggest(name, Names.all(Extra.class)))));
                }
            }
        }
        return extras;
    }
}
