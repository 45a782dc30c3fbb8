package dev.egaa.service.job;

import static dev.egaa.service.job.ManyProblems.solutions;
import static dev.egaa.support.Reply.doubles;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.egaa.support.ServiceTest;
import dev.egaa.support.TestJobs;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import tools.jackson.databind.JsonNode;

/** One quadratic or linear program for several costs or limits, over HTTP. */
class ScenariosTest extends ServiceTest {
    private static final int COUNT = 6;
    private static final String QUADRATIC = "'type': 'quadratic', 'matrix': [[1, 0], [0, 1]]";

    @Test
    void randomScenariosGiveTheAnswersOfSeparateJobs() {
        Set<String> endings = new HashSet<>();
        for (int seed = 1; seed < 32; seed++) {
            var random = new Random(seed);
            int n = 2 + random.nextInt(5);
            int m = 1 + random.nextInt(3);
            Map<String, List<List<Double>>> rows = Map.of(
                    "linear", matrix(COUNT, n, random::nextGaussian),
                    "lower", matrix(COUNT, n, () -> limit(random, -0.1, -1)),
                    "upper", matrix(COUNT, n, () -> limit(random, 0.1, 1)),
                    "c.lower", matrix(COUNT, m, () -> limit(random, 1, -1.5)),
                    "c.upper", matrix(COUNT, m, () -> limit(random, 1, 2)));
            // The seed's bits choose the fields that vary.
            List<String> names = rows.keySet().stream().sorted().toList();
            int bits = seed;
            List<String> varied = names.stream()
                    .filter(name -> (bits >> names.indexOf(name) & 1) == 1)
                    .toList();
            Map<String, Object> shared =
                    new HashMap<>(Map.of("type", "linear", "c.matrix", matrix(m, n, random::nextGaussian)));
            if (seed % 3 > 0) {
                shared.putAll(Map.of(
                        "type",
                        "quadratic",
                        "matrix",
                        Map.of("diagonal", random.doubles(n, 0.5, 2).toArray())));
            }
            Map<String, Object> scenarios = new HashMap<>();
            rows.forEach((name, each) ->
                    (varied.contains(name) ? scenarios : shared).put(name, varied.contains(name) ? each : each.get(0)));

            JsonNode all = solve(Map.of("problem", nested(shared), "scenarios", nested(scenarios)))
                    .get("solutions");
            for (int k = 0; k < COUNT; k++) {
                for (String name : varied) {
                    shared.put(name, rows.get(name).get(k));
                }
                JsonNode alone = solve(Map.of("problem", nested(shared))).get("result");
                String ending = alone.get("termination").asString();
                endings.add(ending);
                assertThat(all.get("termination").get(k).asString())
                        .as("seed %d, scenario %d", seed, k)
                        .isEqualTo(ending);
                assertThat(all.path("conflict").path(k).isArray()).isEqualTo(alone.has("conflict"));
                for (String field :
                        ending.equals("converged") ? List.of("x", "duals", "boundDuals") : List.<String>of()) {
                    assertThat(doubles(all.get(field).get(k)))
                            .as("%s of seed %d, scenario %d", field, seed, k)
                            .containsExactly(doubles(alone.get(field)), within(1e-5));
                }
            }
        }
        assertThat(endings).containsExactlyInAnyOrder("converged", "infeasible", "unbounded");
    }

    /** The costs differ by less than the tolerance, which is relative. */
    @Test
    void farFromTheOriginAScenarioDoesNotKeepTheLastAnswer() {
        String scenarios = "'scenarios': {'linear': [[-3e8, -3e8], [-3e8, -300000003]]}";
        String problem = "'type': 'quadratic', 'matrix': [[2, 1], [1, 2]], 'lower': 0";
        JsonNode all = solve(request(problem, scenarios)).get("solutions");
        assertThat(doubles(all.at("/x/1"))).containsExactly(new double[] {1e8 - 1, 1e8 + 2}, within(1e-5));
    }

    /** From the first answer, the steps only approach the second one's 0. */
    @Test
    void aScenarioDoesNotStallWhereASeparateJobConverges() {
        String problem = "'type': 'quadratic', 'matrix': [[4, -4, -4], [-4, 4, 4], [-4, 4, 4]], 'linear': [0, 3, 3]";
        String scenarios =
                "'scenarios': {'lower': [[1, -2, 3], [null, -2, 2]], " + "'upper': [[1, -2, 3], [null, -2, null]]}";
        JsonNode all = solve(request(problem, scenarios));
        assertThat(all.at("/result/termination").asString()).isEqualTo("converged");
        assertThat(doubles(all.at("/solutions/x/1"))).containsExactly(new double[] {0, -2, 2}, within(1e-9));
    }

    private static Double limit(Random random, double from, double width) {
        return random.nextInt(4) == 0 ? null : from + width * random.nextDouble();
    }

    private static List<List<Double>> matrix(int rows, int columns, Supplier<Double> cell) {
        return Stream.generate(() -> Stream.generate(cell).limit(columns).toList())
                .limit(rows)
                .toList();
    }

    /** Moves the fields whose names begin with "c." into the constraints. */
    private static Map<String, Object> nested(Map<String, Object> flat) {
        Map<String, Object> constraints = new HashMap<>();
        Map<String, Object> fields = new HashMap<>(Map.of("constraints", constraints));
        flat.forEach(
                (name, value) -> (name.startsWith("c.") ? constraints : fields).put(name.replace("c.", ""), value));
        return fields;
    }

    private JsonNode solve(Object request) {
        return api.post("/v1/solve?include=solutions", request).expect(200).json();
    }

    private static String request(String problem, String rest) {
        return ("{'problem': {" + problem + "}, " + rest + "}").replace('\'', '"');
    }

    private String upload(String csv) {
        return api.send("POST", "/v1/datasets", "text/csv", csv.getBytes(StandardCharsets.UTF_8))
                .json()
                .get("id")
                .asString();
    }

    /** With Q = I, x is −c moved inside its bounds, and z = −c − x. */
    @Test
    void tablesAreMatchedByTheirLabelsAndNameTheScenarios() {
        String costs = upload("case,a,b\nlow,-1,-3\nhigh,-2,-4\n");
        String upper = upload("case,b,a\nhigh,,1.5\nlow,2,\n");
        String id = TestJobs.solve(
                        api,
                        request(
                                QUADRATIC,
                                "'scenarios': {'linear': {'dataset': '%s'}, 'upper': {'dataset': '%s'}, 'lower': []}"
                                        .formatted(costs, upper)))
                .get("id")
                .asString();

        JsonNode all = solutions(api, id);
        assertThat(all.get("scenario").toString()).isEqualTo("[\"low\",\"high\"]");
        assertThat(doubles(all.at("/x/0"))).containsExactly(new double[] {1, 2}, within(1e-8));
        assertThat(doubles(all.at("/x/1"))).containsExactly(new double[] {1.5, 4}, within(1e-8));
        assertThat(doubles(all.at("/boundDuals/1"))).containsExactly(new double[] {0.5, 0}, within(1e-8));
        assertThat(all.has("duals")).isFalse();
    }

    @Test
    void aStoredJobHasItsRequestItsConflictsAndItsCsv() {
        JsonNode job = TestJobs.solve(
                api,
                request(
                        "'type': 'linear', 'lower': 0, 'constraints': {'matrix': [[1, 1]], 'names': ['sum']}",
                        "'scenarios': {'linear': [[-1, -2], [1, 1], [1, 1]], 'constraints': {'upper': [[3], [-1], [null]]}}"));
        String id = job.get("id").asString();
        assertThat(job.at("/result/message").asString()).contains("3 scenarios", "the scenario at index 1");
        assertThat(job.at("/result/conflict").toString()).isEqualTo("[\"sum\"]");
        assertThat(job.at("/result/solutions/converged").intValue()).isEqualTo(2);
        assertThat(solutions(api, id).get("conflict").toString()).isEqualTo("[null,[\"sum\"],null]");

        List<String> csv = api.with("Accept", "text/csv")
                .get("/v1/jobs/" + id + "/solutions")
                .text()
                .lines()
                .toList();
        assertThat(csv.get(0))
                .endsWith(
                        "scenario,termination,objective,gap,column1,column2,dual: sum,boundDual: column1,boundDual: column2");
        assertThat(Arrays.stream(csv.get(1).split(","))
                        .skip(4)
                        .mapToDouble(Double::parseDouble)
                        .toArray())
                .containsExactly(new double[] {0, 3, 2, -1, 0}, within(1e-7));

        String again = api.get("/v1/jobs/" + id + "/request").expect(200).text();
        assertThat(solve(again).get("solutions")).isEqualTo(solutions(api, id));
    }

    /** The gradient of ‖x − b‖² / 4 is (x − b) / 2. */
    @Test
    void manyTargetsWithConstraintsHaveDuals() {
        JsonNode all = solve(request(
                        "'type': 'nnls', 'matrix': [[1, 0], [0, 1]], 'targets': [[1, 3], [1, 0]],"
                                + " 'constraints': {'matrix': [[1, 1]], 'lower': 1, 'upper': 1}",
                        "'priority': 0"))
                .get("solutions");
        assertThat(doubles(all.at("/duals/0"))).containsExactly(new double[] {0.25}, within(1e-7));
        assertThat(doubles(all.at("/duals/1"))).containsExactly(new double[] {1}, within(1e-7));
        assertThat(doubles(all.at("/boundDuals/1"))).containsExactly(new double[] {0, -1}, within(1e-7));
    }

    @Test
    void theTimeLimitIsForAllAndKeepsThoseThatAreFinished() {
        JsonNode answer = solve(request(QUADRATIC, """
                'scenarios': {'linear': [[0, 0], [0, 0], [1, 1], [0, 0]]}, 'method': {'name': 'gd', 'step': 1e-12},
                'stop': {'maxIterations': 2000000000, 'maxSeconds': 0.5}"""));
        assertThat(answer.at("/result/termination").asString()).isEqualTo("time-limit");
        assertThat(answer.at("/result/message").asString()).contains("2 of 4 scenarios");
        assertThat(answer.at("/solutions/x")).hasSize(2);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
            | {'linear': [[1, 1], [2, 2]], 'lower': [[0, 0]]} | 400 | scenarios.lower | scenario at index 1
            | {'linear': [[1, 1, 1]]} | 400 | scenarios.linear | 2 variables
            | {'linear': [[1, 1], [1]]} | 400 | scenarios.linear[1] | length
            | {'linear': [[1, 1], [1, null]]} | 400 | scenarios.linear[1][1] | scenario at index 1
            | {'linear': [1, 1]} | 400 | scenarios.linear[0] | a row
            | {'lower': [[1e308, 0]]} | 400 | scenarios.lower[0][0] | 1e100
            | {'lower': [[0, 0], [0, 2]], 'upper': [[1, 1], [1, 1]]} | 400 | scenarios.lower[1][1] | scenarios.upper
            , 'lower': 0 | {'upper': [[1, 1], [-1, 1]]} | 400 | scenarios.upper[1][0] | problem.lower
            , 'constraints': {'matrix': [[1, 1]], 'upper': 1} | {'constraints': {'lower': [[0], [2]]}} | 400 | scenarios.constraints.lower[1][0] | problem.constraints.upper
            , 'constraints': {'matrix': [[1, 1]]} | {'constraints': {'lower': [[0, 0]]}} | 400 | scenarios.constraints.lower | 1 constraint
            , 'constraints': {'matrix': [[1, 1]]} | {'linear': [[0, 0]]} | 400 | problem.constraints | neither
            | {'constraints': {'lower': [[0]]}} | 400 | scenarios.constraints | no constraints
            | {'linear': {'table': {'a': [1, 2], 'b': ['x', 'x']}}} | 400 | scenarios.linear | only numbers
            | {'constraints': {}} | 400 | scenarios | changes nothing
            | {'linear': [[1, 1]]}, 'path': {} | 400 | scenarios | path
            | {'linear': [[1, 1]]}, 'inference': {} | 400 | scenarios | inference
            | {'linear': [[1, 1]]}, 'trace': {'iterates': true} | 400 | trace | scenarios
            , 'targets': [[1], [1]] | {'linear': [[1, 1]]} | 400 | scenarios | problem.targets
            | {'linear': {'shape': [2000000000, 2], 'rows': [], 'columns': [], 'values': []}} | 413 | scenarios | memory
            """)
    void faultsAreRefusedAtSubmission(String problem, String scenarios, int status, String field, String words) {
        String body = request(QUADRATIC + (problem == null ? "" : problem), "'scenarios': " + scenarios);
        api.post("/v1/jobs", body).expectError(status, field, words);
    }

    @Test
    void otherTypesAndStudiesTakeNone() {
        String scenarios = "'scenarios': {'lower': [[0, 0]]}";
        api.post("/v1/jobs", request("'type': 'rosenbrock'", scenarios)).expectError(400, "scenarios", "rosenbrock");
        api.post("/v1/studies", request(QUADRATIC, scenarios)).expectError(400, "scenarios", "/v1/jobs");
    }
}
