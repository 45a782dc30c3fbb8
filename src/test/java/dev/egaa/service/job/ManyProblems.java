package dev.egaa.service.job;

import static dev.egaa.support.Reply.doubles;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.egaa.support.Api;
import dev.egaa.support.TestJobs;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import tools.jackson.databind.JsonNode;

/** Jobs with many problems that take seconds, because their steps are tiny, and whose answers are known in closed form. */
final class ManyProblems {
    static final int TARGETS = 400;
    static final int PENALTIES = 60;
    static final int FOLDS = 4;

    private static final Map<String, Object> CRAWL = Map.of("name", "gd", "step", 0.004);

    private ManyProblems() {}

    /** With the identity as matrix, each answer is its target without the negative entries. */
    static Map<String, Object> targets(double seconds) {
        double[][] y = new double[2][TARGETS];
        Arrays.setAll(y[0], k -> k + 1);
        Arrays.setAll(y[1], k -> k % 2 == 0 ? -k : k);
        return slowly(
                Map.of("problem", Map.of("type", "nnls", "matrix", Map.of("diagonal", List.of(1, 1)), "targets", y)),
                seconds);
    }

    static void assertRightTargets(JsonNode solutions, int count) {
        assertThat(solutions.get("x")).hasSize(count);
        for (int k = 0; k < count; k++) {
            assertThat(doubles(solutions.get("x").get(k)))
                    .containsExactly(new double[] {k + 1, k % 2 * k}, within(1e-5 * (k + 1)));
            assertThat(solutions.get("termination").get(k).asString()).isEqualTo("converged");
        }
    }

    /** The same answers, as those of a quadratic for several costs. */
    static Map<String, Object> scenarios(double seconds) {
        double[][] costs = new double[TARGETS][];
        Arrays.setAll(costs, k -> new double[] {-(k + 1) / 2.0, (k % 2 == 0 ? k : -k) / 2.0});
        var problem = Map.of("type", "quadratic", "matrix", Map.of("diagonal", List.of(0.5, 0.5)), "lower", 0);
        return slowly(Map.of("problem", problem, "scenarios", Map.of("linear", costs)), seconds);
    }

    /** With one column of ones, the lasso gives the targets' mean less λ. Each fold holds out one row. */
    static Map<String, Object> path(double seconds) {
        double[] penalties =
                IntStream.range(0, PENALTIES).mapToDouble(ManyProblems::penalty).toArray();
        return slowly(
                Map.of(
                        "problem",
                                Map.of(
                                        "type",
                                        "least-squares",
                                        "matrix",
                                        new int[][] {{1}, {1}, {1}, {1}},
                                        "target",
                                        List.of(100, 200, 300, 400)),
                        "path", Map.of("penalties", penalties, "folds", FOLDS)),
                seconds);
    }

    private static double penalty(int index) {
        return 3.0 * (PENALTIES - index);
    }

    static void assertRightPath(JsonNode result, JsonNode solutions) {
        assertThat(solutions.get("x")).hasSize(PENALTIES);
        for (int k = 0; k < PENALTIES; k++) {
            double penalty = penalty(k);
            double loss = IntStream.of(100, 200, 300, 400)
                    .mapToDouble(y -> Math.pow((1000 - y) / 3.0 - penalty - y, 2) / 2)
                    .average()
                    .orElseThrow();
            assertThat(solutions.get("x").get(k).get(0).doubleValue()).isCloseTo(250 - penalty, within(1e-3));
            assertThat(result.at("/path/validationLoss").get(k).doubleValue()).isCloseTo(loss, within(1e-5 * loss));
        }
        assertThat(result.at("/path/chosen").intValue()).isEqualTo(PENALTIES - 1);
    }

    private static Map<String, Object> slowly(Map<String, Object> fields, double seconds) {
        Map<String, Object> request = new HashMap<>(fields);
        request.put("method", CRAWL);
        request.put("stop", Map.of("maxIterations", 1_000_000, "maxSeconds", seconds));
        return request;
    }

    static JsonNode solutions(Api api, String id) {
        return api.get("/v1/jobs/" + id + "/solutions").expect(200).json();
    }

    static JsonNode awaitDone(Api api, String id, int fits) {
        return TestJobs.awaitJob(api, id, job -> job.at("/progress/done").asLong(0) >= fits);
    }
}
