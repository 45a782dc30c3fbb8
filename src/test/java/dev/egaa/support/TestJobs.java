package dev.egaa.support;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.time.Duration;
import java.util.function.Predicate;
import tools.jackson.databind.JsonNode;

/** Submits and follows jobs. */
public final class TestJobs {
    /** Its answer is (0, 1.5). */
    public static final String TINY = """
            {"problem": {"type": "nnls", "matrix": [[2, 1], [1, 1]], "target": [1, 2]}}""";

    /** Creeps downhill until it is stopped. */
    public static final String ENDLESS = creeping("\"maxSeconds\": 300", "");

    private TestJobs() {}

    /** Returns a request that ends only by its {@code stop} fields; {@code more} is "" or further fields after a comma. */
    public static String creeping(String stop, String more) {
        return """
                {"problem": {"type": "rosenbrock"}, "method": {"name": "gd", "step": 1e-12},
                 "stop": {"tolerance": 0, "maxIterations": 2000000000, %s}%s}""".formatted(stop, more);
    }

    /** Runs a request to its end, and returns the completed job. */
    public static JsonNode solve(Api api, Object request) {
        JsonNode job = api.post("/v1/jobs?wait=120", request).expect(200).json();
        assertThat(job.get("status").asString()).as("the status of %s", job).isEqualTo("completed");
        return job;
    }

    /** Returns the id of a newly queued job. */
    public static String submit(Api api, Object request) {
        return api.post("/v1/jobs", request).expect(202).json().get("id").asString();
    }

    public static JsonNode get(Api api, String id) {
        return api.get("/v1/jobs/" + id).expect(200).json();
    }

    public static JsonNode awaitEnd(Api api, String id) {
        JsonNode job = api.get("/v1/jobs/" + id + "?wait=120").expect(200).json();
        assertThat(job.has("finishedAt")).as("%s has ended", job).isTrue();
        return job;
    }

    /** Waits until a job has taken a step. */
    public static JsonNode awaitProgress(Api api, String id) {
        return awaitJob(api, id, job -> job.at("/progress/iteration").asLong(0) > 0);
    }

    public static JsonNode awaitJob(Api api, String id, Predicate<JsonNode> condition) {
        return await().atMost(Duration.ofMinutes(2))
                .pollInterval(Duration.ofMillis(20))
                .until(() -> get(api, id), condition);
    }
}
