package dev.egaa.service.job;

import dev.egaa.data.design.AxisLabels;
import dev.egaa.data.design.Labelling;
import dev.egaa.data.design.TableStore;
import dev.egaa.data.format.json.Names;
import dev.egaa.linalg.Matrix;
import dev.egaa.linalg.kernel.MatrixSize;
import dev.egaa.service.job.result.CoefficientsSection;
import dev.egaa.service.spec.ProblemType;
import dev.egaa.service.spec.Problems;
import dev.egaa.service.spec.ResolvedProblem;
import dev.egaa.service.spec.Start;
import dev.egaa.service.web.ApiException;
import dev.egaa.service.web.Caller;
import java.util.Arrays;
import org.springframework.http.HttpStatus;
import org.springframework.stereotype.Component;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

/** Checks the request of a solve and plans it, whether or not it will be stored. */
@Component
final class SolveChecks {
    private final Solves solves;
    private final Jobs jobs;
    private final JsonMapper json;

    SolveChecks(Solves solves, Jobs jobs, JsonMapper json) {
        this.solves = solves;
        this.jobs = jobs;
        this.json = json;
    }

    NewJob plan(ResolvedProblem problem, JobRequest request) {
        return solves.plan(problem, request.method(), "method", request.stop(), request.trace(), request.priority());
    }

    /** {@code tables} has the data sets that the request may name. */
    ResolvedProblem check(Caller caller, TableStore tables, JobRequest request) {
        String source = request.warmStart();
        if (request.path() != null && (source != null || request.x0() != null)) {
            throw ApiException.invalid(
                    source == null ? "x0" : "warmStart",
                    source,
                    "cannot be given with path",
                    "Remove it: each fit of a path starts from the one before.");
        }
        if (source == null) {
            ResolvedProblem problem = Problems.check(
                    tables, request.problem(), request.x0(), request.path(), request.inference(), request.scenarios());
            if (request.y0() != null) {
                problem.startDualsAt(request.y0());
            }
            return problem;
        }
        if (request.x0() != null || request.y0() != null) {
            throw ApiException.invalid(
                    "warmStart",
                    source,
                    "cannot be given with " + (request.x0() != null ? "x0" : "y0"),
                    "Remove one of the two.");
        }
        JsonNode answer = answerOf(caller, source);
        double[] x = json.treeToValue(answer.path("x"), double[].class);
        if (Arrays.stream(x).anyMatch(value -> Math.abs(value) > Matrix.MAX_MAGNITUDE)) {
            throw ApiException.invalid(
                    "warmStart", source, "is a job whose answer has grown beyond 1e100", "Start from another point.");
        }
        // Only this type takes its number of variables from its start.
        boolean sizedByStart =
                request.problem() != null && request.problem().type() == ProblemType.ROSENBROCK && x.length > 1;
        ResolvedProblem problem = Problems.check(
                tables,
                request.problem(),
                sizedByStart ? Start.of(x) : null,
                null,
                request.inference(),
                request.scenarios());
        if (x.length != problem.variables()) {
            throw ApiException.invalid(
                    "warmStart",
                    source,
                    "is a job with " + x.length + (x.length == 1 ? " variable" : " variables")
                            + ", but this problem has " + problem.variables(),
                    "Name a job with the same variables, or send x0.");
        }
        if (answer.has("variableNames")) {
            x = AxisLabels.of(problem.encoding().coefficientNames())
                    .arrangeStart(x, labels(answer.path("variableNames")));
        }
        double[] start = Arrays.copyOf(x, problem.dimension());
        double[] intercepts = CoefficientsSection.interceptsOf(answer);
        if (intercepts.length == problem.intercepts()) {
            System.arraycopy(intercepts, 0, start, x.length, intercepts.length);
        }
        problem.startAt(new Start.Each(start));
        takeDuals(answer, problem);
        return problem;
    }

    /** Takes over an answer's duals if they are for as many rows. Those of a problem without a minimum run off. */
    private void takeDuals(JsonNode answer, ResolvedProblem problem) {
        MatrixSize constraints = problem.shape().constraints();
        if (constraints == null || !answer.has("duals") || answer.has("certificate")) {
            return;
        }
        double[] duals = json.treeToValue(answer.path("duals"), double[].class);
        if (duals.length == constraints.rows()
                && Arrays.stream(duals).allMatch(dual -> Math.abs(dual) <= Matrix.MAX_MAGNITUDE)) {
            Labelling rows = answer.has("rowNames") ? problem.constraintNames() : null;
            problem.startDualsAt(new Start.Each(
                    rows == null ? duals : rows.labels().arrangeStart(duals, labels(answer.path("rowNames")))));
        }
    }

    private static AxisLabels labels(JsonNode names) {
        return AxisLabels.of(names.valueStream().map(JsonNode::asString).toList());
    }

    private JsonNode answerOf(Caller caller, String id) {
        Job job = jobs.find(caller, id)
                .orElseThrow(() -> ApiException.invalid(
                        "warmStart", id, "names no job of yours", "Check the id; the job may have been deleted."));
        JsonNode result = jobs.resultWithVectors(job);
        if (result == null || !result.has("x")) {
            throw ApiException.of(
                    HttpStatus.CONFLICT,
                    "warmStart",
                    id,
                    result != null && result.has("solutions")
                            ? "is a job with no single answer"
                            : "is a job with no answer: it is " + Names.of(job.status()),
                    job.status().hasEnded() ? "Name a job that has a result." : "Wait for it to end.");
        }
        return result;
    }
}
