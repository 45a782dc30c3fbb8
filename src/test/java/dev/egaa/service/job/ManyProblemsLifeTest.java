package dev.egaa.service.job;

import static dev.egaa.service.job.ManyProblems.FOLDS;
import static dev.egaa.service.job.ManyProblems.PENALTIES;
import static dev.egaa.service.job.ManyProblems.TARGETS;
import static dev.egaa.service.job.ManyProblems.awaitDone;
import static dev.egaa.service.job.ManyProblems.solutions;
import static dev.egaa.support.TestJobs.awaitEnd;
import static dev.egaa.support.TestJobs.submit;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.egaa.service.job.solutions.Outline;
import dev.egaa.service.web.Caller;
import dev.egaa.support.Api;
import dev.egaa.support.Node;
import dev.egaa.support.NodeProcess;
import dev.egaa.support.Reply;
import dev.egaa.support.TestDatabase;
import dev.egaa.support.TestJobs;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.springframework.jdbc.core.simple.JdbcClient;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

/** What is kept of a job with many problems when it is cut short, and what it is charged. */
class ManyProblemsLifeTest {
    @Test
    void afterAKillEachJobGoesOnFromItsStoredPartsAndEndsOnceWithEveryAnswerRight() throws IOException {
        Map<String, String> database = TestDatabase.fresh();
        String[] settings = {"egaa.jobs.workers=3", "egaa.jobs.cores=1", "egaa.jobs.heartbeat=300ms"};
        String targets;
        String path;
        String scenarios;
        // The interpreter is slow on every machine, so the kill comes in the middle.
        try (var doomed = new NodeProcess(
                List.of("-XX:CompileCommand=quiet", "-XX:CompileCommand=exclude,dev.egaa.solver.*::*"),
                database,
                settings)) {
            Api api = doomed.awaitReady();
            targets = submit(api, ManyProblems.targets(300));
            path = submit(api, ManyProblems.path(300));
            scenarios = submit(api, ManyProblems.scenarios(300));
            awaitDone(api, path, 2 * PENALTIES);
            awaitDone(api, scenarios, 1);
            awaitDone(api, targets, 1);
        }

        try (var restarted = new Node(database, settings)) {
            Api api = restarted.api();
            JsonNode ofTargets = assertResumed(api, targets, 1, TARGETS);
            JsonNode ofPath = assertResumed(api, path, 2 * PENALTIES, (FOLDS + 1) * PENALTIES);

            assertThat(ofTargets.at("/solutions/converged").intValue()).isEqualTo(TARGETS);
            ManyProblems.assertRightTargets(solutions(api, targets), TARGETS);
            ManyProblems.assertRightPath(ofPath, solutions(api, path));
            assertResumed(api, scenarios, 1, TARGETS);
            JsonNode ofScenarios = solutions(api, scenarios);
            ManyProblems.assertRightTargets(ofScenarios, TARGETS);
            for (int k = 0; k < TARGETS; k += 2) {
                assertThat(ofScenarios.at("/boundDuals/" + k + "/1").doubleValue())
                        .isCloseTo(-k / 2.0, within(1e-4));
            }
            assertChargedForWhatIsStored(restarted, targets, path, scenarios);
        }
    }

    private static JsonNode assertResumed(Api api, String id, int kept, int total) {
        JsonNode job = awaitEnd(api, id);
        assertThat(job.get("attempts").intValue()).isEqualTo(2);
        assertThat(job.at("/result/termination").asString()).as("%s", job).isEqualTo("converged");
        JsonNode trace = api.get("/v1/jobs/" + id + "/trace").expect(200).json();
        assertThat(trace.at("/done/0").intValue()).isBetween(kept, total - 1);
        assertThat(Reply.doubles(trace.get("done"))).isSorted().endsWith(total);
        return job.get("result");
    }

    private static void assertChargedForWhatIsStored(Node node, String... ids) {
        JdbcClient jdbc = node.bean(JdbcClient.class);
        String charged = "SELECT SUM(stored_bytes) FROM callers";
        long stored = jdbc.sql("SELECT SUM(LENGTH(bytes)) FROM job_documents")
                .query(Long.class)
                .single();
        assertThat(jdbc.sql(charged).query(Long.class).single()).isEqualTo(stored + ids.length * Submissions.ROW_BYTES);
        Arrays.stream(ids).forEach(id -> node.api().delete("/v1/jobs/" + id).expect(204));
        assertThat(jdbc.sql(charged).query(Long.class).single()).isZero();
        assertThat(jdbc.sql("SELECT id FROM job_documents UNION SELECT id FROM job_reservations")
                        .query(String.class)
                        .list())
                .isEmpty();
    }

    @Test
    void aJobThatIsCutShortKeepsWhatItFinishedAndOneThatCannotFitIsRefused() {
        try (var node = new Node(
                TestDatabase.fresh(), "egaa.jobs.workers=1", "egaa.quota.storage=2MB", "egaa.memory.total=400MB")) {
            Api api = node.api();
            // The first three targets are 0, and the next never ends.
            String late = submit(api, """
                    {"problem": {"type": "least-squares", "matrix": [[1]], "targets": [[0, 0, 0, 1]]},
                     "method": {"name": "gd", "step": 1e-12}, "stop": {"maxIterations": 2000000000, "maxSeconds": 2}}""");
            JsonNode result = awaitEnd(api, late).get("result");
            assertThat(result.get("termination").asString()).isEqualTo("time-limit");
            assertThat(result.get("message").asString()).contains("3 of 4 targets");
            assertThat(solutions(api, late).get("x")).hasSize(3);

            String crawling = """
                    {"problem": {"type": "least-squares", "matrix": [[1], [0]], "offset": [1, 1],
                                 "targets": {"shape": [2, %d], "rows": [0], "columns": [0], "values": [2]}},
                     "method": {"name": "gd", "step": 1e-4}, "stop": {"maxIterations": 1000000}}""";
            String cancelled = submit(api, crawling.formatted(25_000));
            JsonNode progress = awaitDone(api, cancelled, 1).get("progress");
            assertThat(progress.get("total").intValue()).isEqualTo(25_000);
            assertThat(solutions(api, cancelled).get("x").size())
                    .isGreaterThanOrEqualTo(progress.get("done").intValue());
            // The room for the running job's answers is already taken.
            api.post("/v1/jobs", crawling.formatted(25_000)).expectError(413, null, "storage");
            String queued = submit(api, crawling.formatted(2000));
            api.get("/v1/jobs/" + queued + "/solutions").expectError(409, "id", "queued");
            api.delete("/v1/jobs/" + queued).expect(204);
            api.post("/v1/jobs/" + cancelled + "/cancel").expect(200);
            result = awaitEnd(api, cancelled).get("result");
            assertThat(result.get("termination").asString()).isEqualTo("cancelled");
            assertThat(solutions(api, cancelled).get("x"))
                    .isNotEmpty()
                    .hasSize(result.at("/solutions/converged").intValue());

            api.post("/v1/jobs", crawling.formatted(2_000_000_000)).expectError(413, "problem.targets", "memory");
            api.post("/v1/jobs", """
                    {"problem": {"type": "linear", "linear": [1]},
                     "scenarios": {"lower": {"shape": [50000, 1], "rows": [], "columns": [], "values": []}}}""").expectError(413, null, "storage");
            assertChargedForWhatIsStored(node, late, cancelled);
        }
    }

    /** With a threshold of 0.5, the row at 100 pulls the three at 0 to 0.5 / 3. */
    @Test
    void aPathGoesOnWithTheThresholdThatAnEarlierAttemptStored() {
        try (var node = new Node(TestDatabase.fresh(), "egaa.jobs.workers=1")) {
            Api api = node.api();
            String ahead = submit(api, TestJobs.ENDLESS);
            TestJobs.awaitProgress(api, ahead);
            String request = """
                    {"problem": {"type": "huber", "matrix": [[1], [1], [1], [1]], "target": [0, 0, 0, 100]}, "path": {"penalties": [0]}}""";
            String resumed = submit(api, request);
            var earlier = new Outline(1, 1, 0, null, null, null, new double[] {0}, 0.5, false, null, null, false);
            node.bean(Documents.class)
                    .put(
                            resumed,
                            Documents.Name.OUTLINE,
                            node.bean(JsonMapper.class).writeValueAsBytes(earlier));
            api.post("/v1/jobs/" + ahead + "/cancel").expect(200);

            JsonNode result = awaitEnd(api, resumed).get("result");
            assertThat(result.get("threshold").doubleValue()).isEqualTo(0.5);
            assertThat(result.at("/x/0").doubleValue()).isCloseTo(0.5 / 3, within(1e-6));
            JsonNode fresh = TestJobs.solve(api, request);
            Jobs jobs = node.bean(Jobs.class);
            assertThat(jobs.solutions(jobs.require(
                                    Caller.ANONYMOUS, fresh.get("id").asString()))
                            .outline()
                            .map(Outline::estimate))
                    .contains(fresh.at("/result/threshold").doubleValue());
        }
    }
}
