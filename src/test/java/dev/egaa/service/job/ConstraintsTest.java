package dev.egaa.service.job;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.egaa.service.web.RequestExamples;
import dev.egaa.support.Api;
import dev.egaa.support.Node;
import dev.egaa.support.Reply;
import dev.egaa.support.ServiceTest;
import dev.egaa.support.SharedData;
import dev.egaa.support.TestDatabase;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import tools.jackson.databind.JsonNode;

/** Linear constraints through the API. Expected values are worked out from the optimality conditions. */
class ConstraintsTest extends ServiceTest {
    /** x₁² + 2x₂² on x₁ + x₂ = 1 is least at (2/3, 1/3), where both slopes are 4/3. */
    private static final String SIMPLEX = """
            'problem': {'type': 'quadratic', 'matrix': [[2, 0], [0, 4]], 'lower': 0,
                        'constraints': {'matrix': [[1, 1]], 'lower': 1, 'upper': 1}}""";

    /** Its maximum is 36 + 10, at (2, 6), where the last two rows are worth 1.5 and 1 for each unit. */
    private static final String PLAN = """
            NAME plan
            OBJSENSE MAX
            ROWS
             N profit
             L one
             L two
             L three
            COLUMNS
             doors profit 3 one 1
             doors three 3
             =windows profit 5 two 2
             =windows three 2
            RHS
             b one 4 two 12
             b three 18 profit -10
            ENDATA
            """;

    private Reply post(String path, String fields) {
        return api.post(path, "{" + fields.replace('\'', '"') + "}");
    }

    private JsonNode job(String fields) {
        Reply reply = post("/v1/jobs?wait=60", fields);
        assertThat(reply.json().has("result")).as(reply.text()).isTrue();
        return reply.json();
    }

    private JsonNode solve(String fields) {
        JsonNode result = job(fields).path("result");
        assertThat(result.path("termination").asString()).as(result.toString()).isEqualTo("converged");
        return result;
    }

    private JsonNode upload(byte[] file) {
        return api.send("POST", "/v1/datasets", "text/plain", file).json();
    }

    private String stored(String text) {
        return "{'dataset': '" + upload(text.getBytes(UTF_8)).path("id").asString() + "'}";
    }

    private String mps(String text) {
        return "'problem': {'type': 'mps', " + stored(text).substring(1);
    }

    private static void assertNear(JsonNode array, double... expected) {
        assertThat(Reply.doubles(array)).containsExactly(expected, within(1e-6));
    }

    private static List<String> texts(JsonNode array) {
        return array.valueStream().map(JsonNode::asString).toList();
    }

    private JsonNode part(JsonNode job, String name) {
        return api.get("/v1/jobs/" + job.path("id").asString() + "/" + name)
                .expect(200)
                .json();
    }

    @ParameterizedTest
    @CsvSource({", interior-point", "interior-point, interior-point", "admm, admm", "eg-aa, eg-aa"})
    void eachMethodGivesTheAnswerItsDualsAndItsResiduals(String asked, String used) {
        JsonNode job = job(SIMPLEX + (asked == null ? "" : ", 'method': {'name': '" + asked + "'}"));
        JsonNode result = job.path("result");
        JsonNode trace = part(job, "trace");

        assertThat(result.path("termination").asString()).isEqualTo("converged");
        assertThat(result.at("/method/name").asString()).isEqualTo(used);
        assertNear(result.path("x"), 2.0 / 3, 1.0 / 3);
        assertNear(result.path("duals"), -4.0 / 3);
        assertNear(result.path("boundDuals"), 0, 0);
        assertThat(result.path("constraintViolation").doubleValue()).isBetween(0.0, 1e-7);
        assertThat(result.at("/optimality/gap").doubleValue()).isBetween(0.0, 1e-6);
        assertThat(result.has("certificate")).isFalse();
        assertThat(job.at("/summary/constraints").intValue()).isEqualTo(1);
        for (String column : List.of("primalResidual", "dualResidual")) {
            assertThat(trace.path(column)
                            .path(trace.path("iteration").size() - 1)
                            .doubleValue())
                    .isLessThan(1e-6);
        }
    }

    @Test
    void aProblemWithoutConstraintsKeepsItsResultAndTrace() {
        JsonNode job = job("'problem': {'type': 'quadratic', 'matrix': [[2]], 'linear': -2}");

        assertThat(job.path("result").propertyNames()).doesNotContain("duals", "boundDuals", "constraintViolation");
        assertThat(part(job, "trace").propertyNames()).contains("gain").doesNotContain("primalResidual");
    }

    @Test
    void theInteriorPointMethodAlsoTakesBoundsAlone() {
        JsonNode result = solve("""
                'problem': {'type': 'quadratic', 'matrix': [[2]], 'linear': -4, 'upper': 1},
                'method': {'name': 'interior-point'}""");

        assertNear(result.path("x"), 1);
        assertNear(result.path("boundDuals"), 2);
    }

    /** At x = (1, 0, 1) the slopes are 2 − 4, 3 and 0, and the L1 penalty adds 1 to each. */
    @Test
    void boundsAloneHaveDuals() {
        JsonNode result = job("""
                'problem': {'type': 'quadratic', 'matrix': {'diagonal': [2, 2, 2]}, 'linear': [-4, 3, -3], 'l1': 1,
                            'lower': 0, 'upper': [1, 1, 5]}""").path("result");

        assertNear(result.path("boundDuals"), 1, -4, 0);
        assertThat(result.propertyNames()).doesNotContain("duals", "constraintViolation");
    }

    /** The second slope of the mean at 0 is 4 / 2, and a path's L1 penalty adds to it. */
    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            quoteCharacter = '"',
            value = {"\"\" | -2", ", 'path': {'penalties': [0.25]} | -2.25"})
    void nonNegativeLeastSquaresHasDuals(String path, double dual) {
        JsonNode job = job("'problem': {'type': 'nnls', 'matrix': [[1, 0], [0, 1]], 'target': [2, -4]}" + path);

        assertNear(job.at("/result/boundDuals"), 0, dual);
    }

    /** With x₂ = 1 − x₁ the rows say that x₁ + b = 3 and b − x₁ = 1, and the third row has no weight. */
    @Test
    void leastSquaresKeepsItsWeightsAndInterceptAndPredicts() {
        JsonNode job = job("""
                'problem': {'type': 'least-squares', 'matrix': [[1, 0], [0, 1], [5, 5]], 'target': [3, 2, 99],
                            'weights': [1, 1, 0], 'intercept': true,
                            'constraints': {'matrix': [[1, 1]], 'lower': 1, 'upper': 1}}""");

        assertNear(job.at("/result/x"), 1, 0);
        assertNear(job.at("/result/boundDuals"), 0, 0);
        assertThat(job.at("/result/intercept").doubleValue()).isCloseTo(2, within(1e-6));
        assertNear(
                post("/v1/jobs/" + job.path("id").asString() + "/predictions", "'matrix': [[4, 7]]")
                        .json()
                        .path("predictions"),
                6);
    }

    /** The slopes (x − y)/2 + 0.25 + 0.5x are equal at (0.75, 0.25), and both are 0. */
    @Test
    void nnlsKeepsItsPenalties() {
        JsonNode result = solve("""
                'problem': {'type': 'nnls', 'matrix': [[1, 0], [0, 1]], 'target': [2, 1], 'l1': 0.25, 'l2': 0.5,
                            'constraints': {'matrix': [[1, 1]], 'lower': 1, 'upper': 1}}""");

        assertNear(result.path("x"), 0.75, 0.25);
        assertNear(result.path("duals"), 0);
    }

    /** Each answer is its target's projection onto the simplex. */
    @ParameterizedTest
    @ValueSource(strings = {"interior-point", "admm", "eg-aa"})
    void manyTargetsShareTheConstraints(String method) {
        JsonNode job = job("""
                'problem': {'type': 'nnls', 'matrix': [[1, 0], [0, 1]], 'targets': [[0.8, 3, 0], [0.4, 0, 0]],
                            'constraints': {'matrix': [[1, 1]], 'lower': 1, 'upper': 1}},
                'method': {'name': '%s'}""".formatted(method));
        JsonNode x = part(job, "solutions").path("x");

        assertThat(job.at("/result/termination").asString()).isEqualTo("converged");
        assertNear(x.path(0), 0.7, 0.3);
        assertNear(x.path(1), 1, 0);
        assertNear(x.path(2), 0.5, 0.5);
    }

    @Test
    void tablesAreMatchedByTheirNames() {
        JsonNode result = solve("""
                'problem': {'type': 'least-squares', 'matrix': %s, 'target': 'y',
                            'constraints': {'matrix': %s, 'names': ['cap', 'tie'], 'upper': %s, 'lower': {'tie': 0}}}""".formatted(
                        stored("a,b,c,y\n1,0,0,5\n0,1,0,7\n0,0,1,9\n"), stored("C,a\n0,1\n1,-2\n"), stored("1\n0\n")));

        assertNear(result.path("x"), 1, 7, 2);
        assertThat(texts(result.path("rowNames"))).containsExactly("cap", "tie");
    }

    /** With a + b ≥ 1 and a ≤ 0.25, the cheaper a is used up and b makes up the rest. */
    @Test
    void labelledCostsBoundsAndLimitsAreMatchedByName() {
        String problem =
                "'problem': {'type': 'linear', 'lower': 0, 'linear': %s, 'upper': %s, 'constraints': {%s, 'lower': %s}}";
        String caps = stored(",cap\nb,9\na,0.25\n");
        String limits = stored(",least\nspare,-7\ndemand,1\n");
        String named = "'matrix': " + stored("a,b\n1,1\n1,0\n") + ", 'names': ['demand', 'spare']";
        String labelled = "'matrix': " + stored(",a,b\ndemand,1,1\nspare,1,0\n");

        for (String costs : List.of("b,a\n5,1\n", ",cost\nB,5\nA,1\n", ",cost\n0,1\n1,5\n", "1\n5\n")) {
            for (String rows : List.of(named, labelled)) {
                assertNear(
                        solve(problem.formatted(stored(costs), caps, rows, limits))
                                .path("x"),
                        0.25,
                        0.75);
            }
        }
        post("/v1/jobs", problem.formatted(stored("y,x\n5,1\n"), caps, named, limits))
                .expectError(400, "problem.linear", "\"y\"", "no variable");
        post("/v1/jobs", problem.formatted("[1, 5]", caps, named, stored("spare,supply\n-7,1\n")))
                .expectError(400, "problem.constraints.lower", "\"supply\"", "no constraint");
    }

    @Test
    void aHeaderOfStandInsCountsByPosition() {
        String problem = "'problem': {'type': 'quadratic', 'matrix': " + stored("a,b\n1,0\n0,1\n") + ", 'linear': %s}";

        assertNear(solve(problem.formatted(stored("v1,v2\n-1,-2\n"))).path("x"), 1, 2);
        assertNear(solve(problem.formatted(stored("b,a\n-1,-2\n"))).path("x"), 2, 1);
        post("/v1/jobs", problem.formatted(stored("b,c\n-1,-2\n"))).expectError(400, "problem.linear", "\"c\"");
    }

    @Test
    void manyTargetsShareTheCertificateOfAConflict() {
        JsonNode result = job("""
                'problem': {'type': 'nnls', 'matrix': [[1, 0], [0, 1]], 'targets': [[1, 3], [2, 0]],
                            'constraints': {'matrix': [[1, 1], [1, 1]], 'lower': [2, null], 'upper': [null, 1]}}""").path("result");
        double[] y = Reply.doubles(result.path("certificate"));

        assertThat(result.path("termination").asString()).isEqualTo("infeasible");
        assertThat(y[0] + y[1]).isGreaterThan(-1e-8 * y[1]);
        assertThat(2 * y[0] + y[1]).isNegative();
        assertThat(result.path("conflict")).hasToString("[0,1]");
        assertThat(result.propertyNames()).doesNotContain("duals", "boundDuals");
    }

    @ParameterizedTest
    @CsvSource({"'', unbounded", "'QUADOBJ\n x x -2\n', stalled"})
    void theAdviceForAnMpsFileNamesNoFieldThatItRefuses(String section, String termination) {
        JsonNode result = job(mps("ROWS\n N f\nCOLUMNS\n x f -4\n" + section + "ENDATA\n"))
                .path("result");

        assertThat(result.path("termination").asString()).isEqualTo(termination);
        assertThat(result.path("message").asString()).doesNotContain("l2");
    }

    @Test
    void aLinearProgramTakesItsNamesFromItsConstraints() {
        JsonNode result = solve("""
                'problem': {'type': 'linear', 'linear': {'windows': -5, 'doors': -3}, 'lower': 0,
                            'constraints': {'matrix': %s, 'upper': [4, 12, 18]}}""".formatted(stored("doors,windows\n1,0\n0,2\n3,2\n")));

        assertNear(result.path("x"), 2, 6);
        assertNear(result.path("duals"), 0, 1.5, 1);
        assertThat(texts(result.path("variableNames"))).containsExactly("doors", "windows");
        assertNear(
                solve("'problem': {'type': 'linear', 'linear': [1, -1], 'lower': 2, 'upper': 3}")
                        .path("x"),
                2,
                3);
    }

    @Test
    void anMpsFileKeepsItsNamesConstantAndSense() {
        JsonNode dataset = upload(PLAN.getBytes(UTF_8));
        JsonNode job = job(mps(PLAN));
        JsonNode result = job.path("result");
        double[] objectives = Reply.doubles(part(job, "trace").path("objective"));

        assertThat(dataset.path("program")).isEqualTo(Api.JSON.readTree("""
                {"name": "plan", "objective": "profit", "maximise": true, "constant": 10.0, "equalities": 0,
                 "constraintEntries": 4, "quadraticEntries": 0}"""));
        assertThat(dataset.path("preview").toString()).isEqualTo("[[1.0,0.0],[0.0,2.0],[3.0,2.0]]");
        assertThat(result.path("objective").doubleValue()).isCloseTo(46, within(1e-6));
        assertThat(objectives[objectives.length - 1]).isCloseTo(46, within(1e-5));
        assertThat(result.path("maximised").booleanValue()).isTrue();
        assertNear(result.path("x"), 2, 6);
        assertNear(result.path("duals"), 0, 1.5, 1);
        assertThat(texts(result.path("rowNames"))).containsExactly("one", "two", "three");
        assertThat(api.get("/v1/jobs/" + job.path("id").asString() + "/coefficients")
                        .text())
                .contains("\ndoors,", "\n'=windows,");
        assertThat(api.get("/v1/jobs?limit=1").json().at("/items/0/result").propertyNames())
                .contains("constraintViolation")
                .doesNotContain("duals", "boundDuals", "rowNames");
    }

    @Test
    void whatWasGuessedInAFileIsRepeatedInItsResult() {
        JsonNode result = solve(mps("ROWS\n N f\nCOLUMNS\n x f -4\nBOUNDS\n UP b x -1\nENDATA\n"));

        assertNear(result.path("x"), -1);
        assertThat(texts(result.path("warnings"))).singleElement().asString().contains("negative upper bound");
    }

    @Test
    void uploadedCostsSetTheNumberOfVariables() {
        for (String costs : List.of("1\n-2\n", ",cost\na,1\nb,-2\n", "1,-2\n")) {
            assertNear(
                    solve("'problem': {'type': 'linear', 'lower': 0, 'upper': 1, 'linear': " + stored(costs) + "}")
                            .path("x"),
                    0,
                    1);
        }
    }

    /** 4x − x² is greatest at 2. */
    @Test
    void aConcaveQuadraticIsMaximised() {
        JsonNode result = solve(mps("OBJSENSE\n MAX\nROWS\n N f\nCOLUMNS\n x f 4\nQUADOBJ\n x x -2\nENDATA\n"));

        assertNear(result.path("x"), 2);
        assertThat(result.path("objective").doubleValue()).isCloseTo(4, within(1e-6));
    }

    @ParameterizedTest
    @CsvSource({"afiro.mps.gz, -464.753142857", "HS21.QPS.gz, -99.96"})
    void packedFilesOfTheCollectionReachTheirPublishedOptima(String file, double optimum) {
        String id = upload(SharedData.bytes("qp/" + file)).path("id").asString();

        assertThat(solve("'problem': {'type': 'mps', 'dataset': '" + id + "'}")
                        .path("objective")
                        .doubleValue())
                .isCloseTo(optimum, within(1e-6 * Math.abs(optimum)));
    }

    @Test
    void conflictingRowsAreProvedSoAndNamed() {
        String example = RequestExamples.job("infeasible");
        JsonNode result = job(example.substring(1, example.length() - 1)).path("result");
        double[] y = Reply.doubles(result.path("certificate"));

        assertThat(result.path("termination").asString()).isEqualTo("infeasible");
        assertThat(result.path("message").asString()).contains("\"demand\"", "\"capacity\"");
        assertThat(result.path("conflict")).hasToString("[\"demand\",\"capacity\"]");
        // Cᵀy ≥ 0 keeps the weighted rows at 0 or more for x ≥ 0, while their limits put them below 0.
        assertThat(Math.min(y[0] + y[1], y[0] + 2 * y[1])).isGreaterThan(-1e-8 * y[1]);
        assertThat(4 * y[0] + 3 * y[1]).isNegative();
    }

    @Test
    void anUnboundedProgramComesWithARay() {
        JsonNode result = job("""
                'problem': {'type': 'linear', 'linear': [-1, 0],
                            'constraints': {'matrix': [[1, -2]], 'lower': 0, 'upper': 1}}""").path("result");
        double[] ray = Reply.doubles(result.path("certificate"));

        assertThat(result.path("termination").asString()).isEqualTo("unbounded");
        assertThat(ray[0]).isPositive().isCloseTo(2 * ray[1], within(1e-6 * ray[0]));
    }

    @ParameterizedTest
    @ValueSource(strings = {"interior-point", "admm", "eg-aa"})
    void aWarmStartBringsItsDuals(String method) {
        String request = SIMPLEX + ", 'method': {'name': '" + method + "'}";
        JsonNode first = job(SIMPLEX + ", 'stop': {'tolerance': 1e-10}");
        JsonNode second = job(request + ", 'warmStart': '" + first.path("id").asString() + "'");
        api.delete("/v1/jobs/" + first.path("id").asString());
        JsonNode again = part(second, "request");

        assertThat(second.at("/result/termination").asString()).isEqualTo("converged");
        assertThat(second.at("/result/iterations").intValue()).isLessThanOrEqualTo(1);
        assertNear(again.path("y0"), -4.0 / 3);
        assertThat(api.post("/v1/jobs?wait=60", again.toString())
                        .json()
                        .at("/result/iterations")
                        .intValue())
                .isLessThanOrEqualTo(1);
    }

    @Test
    void aStudyComparesTheMethods() {
        JsonNode runs = post("/v1/studies?wait=60", SIMPLEX + ", 'methods': [{}, {'name': 'admm'}, {'memory': [2, 5]}]")
                .json()
                .path("runs");

        assertThat(runs.valueStream().map(run -> run.path("label").asString()))
                .containsExactly("interior-point", "admm", "eg-aa, memory=2", "eg-aa, memory=5");
        assertThat(runs)
                .allMatch(run -> run.at("/result/termination").asString().equals("converged"));
        post("/v1/studies", SIMPLEX + ", 'methods': [{'name': ['admm', 'gd']}]").expectError(400, "methods[0].name");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            'lower': 1                                                  | .matrix    | missing
            'matrix': [[1, 1]]                                          | ``         | constrains nothing
            'matrix': [[1, 1, 1]], 'lower': 1                           | .matrix    | 3 columns
            'matrix': [[1], [1]], 'lower': 1                            | .matrix    | 2 variables
            'matrix': [[1, 1]], 'lower': [1, 2]                         | .lower     | needs 1
            'matrix': [[1, 1]], 'lower': [2], 'upper': 1                | .lower[0]  | above
            'matrix': [[1, 1]], 'lower': 1e200                          | .lower     | 1e100
            'matrix': [[1, 1]], 'lower': {'a': 1}                       | .lower.a   | names
            'matrix': [[1, 1]], 'lower': 1, 'names': []                 | .names     | 1 row
            'matrix': [[1, 1]], 'lower': 1, 'names': [null]             | .names[0]  | ``
            'matrix': [[1, 1], [1, 0]], 'lower': 1, 'names': ['a', 'a'] | .names[1]  | no other row
            'matrix': [[1, 1]], 'rhs': 1                                | .rhs       | lower and upper
            'matrix': {'dataset': 'none'}, 'lower': 1                   | .matrix.dataset | does not exist
            """)
    void badConstraintsAreRefused(String constraints, String field, String words) {
        post(
                        "/v1/jobs",
                        "'problem': {'type': 'quadratic', 'matrix': [[2, 0], [0, 4]], 'constraints': {" + constraints
                                + "}}")
                .expectError(400, "problem.constraints" + field, words);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            SIMPLEX, 'method': {'name': 'nag'}               | method.name           | interior-point, which is the default, or eg-aa or admm
            SIMPLEX, 'method': {'name': 'admm', 'memory': 3} | method.memory         | takes none
            SIMPLEX, 'method': {'preconditioner': 'none'}    | method.preconditioner | factor
            SIMPLEX, 'path': {}                              | path                  | problem.constraints
            'problem': {'type': 'linear', 'linear': [1]}, 'path': {} | path          | linear
            'problem': {'type': 'nnls', 'matrix': [[1]], 'target': [1]}, 'path': {}, 'method': {'name': 'admm'} | method.name | path
            SIMPLEX, 'y0': [1, 2]                            | y0                    | constraint
            SIMPLEX, 'y0': [1], 'warmStart': 'a'             | warmStart             | y0
            'problem': {'type': 'rosenbrock'}, 'y0': [1]     | y0                    | has none
            'problem': {'type': 'rosenbrock'}, 'method': {'name': 'admm'} | method.name | rosenbrock
            'problem': {'type': 'logistic', 'constraints': {}} | problem.constraints | least-squares and nnls
            'problem': {'type': 'linear'}                    | problem.linear        | least-squares
            'problem': {'type': 'linear', 'linear': 1}       | problem.linear        | how many
            'problem': {'type': 'linear', 'linear': []}      | problem.linear        | how many
            'problem': {'type': 'linear', 'linear': [1, null]} | problem.linear[1]   | null
            'problem': {'type': 'mps'}                       | problem.dataset       | Upload
            'problem': {'type': 'mps', 'lower': 0}           | problem.lower         | takes dataset
            'problem': {'type': 'nnls', 'dataset': 'a'}      | problem.dataset       | as the matrix
            """)
    void otherBadRequestsAreRefused(String fields, String field, String words) {
        post("/v1/jobs", fields.replace("SIMPLEX", SIMPLEX)).expectError(400, field, words);
    }

    @Test
    void aDataSetOfTheWrongKindIsRefused() {
        String constrained =
                "'problem': {'type': 'quadratic', 'matrix': %s, 'constraints': {'matrix': %s, 'lower': 0}}";
        String q = stored("a,b\n2,0\n0,4\n");
        String field = "problem.constraints.matrix";

        post("/v1/jobs", mps("1,2\n3,4\n")).expectError(400, "problem.dataset", "csv");
        post("/v1/jobs", constrained.formatted(stored(PLAN), q)).expectError(400, "problem.matrix.dataset", "MPS");
        post("/v1/jobs", constrained.formatted(q, stored("a,z\n1,2\n3,4\n"))).expectError(400, field, "\"z\"");
        post("/v1/jobs", constrained.formatted(q, stored("a,b\n1,2\n3,\n"))).expectError(400, field, "row 2", "\"b\"");
        post("/v1/jobs", constrained.formatted(q, stored("a,b\n1,u\n3,u\n"))).expectError(400, field, "text");
        api.send(
                        "POST",
                        "/v1/datasets",
                        "text/plain",
                        PLAN.replace("ENDATA", "BOUNDS\n BV b doors\nENDATA").getBytes(UTF_8))
                .expectError(400, "file", "\"doors\"", "integer");
    }

    @Test
    void aSimulationRefusesConstraintsRatherThanIgnoreThem() {
        post("/v1/simulations", SIMPLEX.replace("'lower': 0,", "")).expectError(400, "problem.constraints");
        post("/v1/simulations", mps(PLAN)).expectError(400, "problem.type");
    }

    /** Rows that couple variables at random leave a factor that is nearly dense. */
    @Test
    void aFactorThatCannotFitFailsItsJobWithItsSize() {
        int n = 6000;
        int[] rows = IntStream.range(0, 8 * n).map(k -> k / 8).toArray();
        int[] columns = new Random(1).ints(rows.length, 0, n).toArray();
        double[] ones = Arrays.stream(rows).mapToDouble(row -> 1).toArray();
        var matrix = Map.of("shape", List.of(n, n), "rows", rows, "columns", columns, "values", ones);
        var constraints = Map.of("matrix", matrix, "lower", 1);
        var problem = Map.of("type", "linear", "linear", 1, "lower", 0, "constraints", constraints);

        try (var node = new Node(TestDatabase.fresh(), "egaa.memory.total=45MB", "egaa.trace.max-rows=100")) {
            JsonNode job = node.api()
                    .post("/v1/jobs?wait=60", Map.of("problem", problem))
                    .json();

            assertThat(job.path("status").asString()).as(job.toString()).isEqualTo("failed");
            assertThat(job.path("error").asString()).contains("MiB", "egaa.memory.total");
        }
    }

    @Test
    void aHugeShapeIsRefusedBeforeItIsAllocated() {
        String huge =
                "'constraints': {'matrix': {'shape': %s, 'rows': [0], 'columns': [0], 'values': [1]}, 'upper': 1}";

        for (String shape : List.of("[2000000000, 1]", "[1, 2000000000]")) {
            assertThat(post("/v1/jobs", "'problem': {'type': 'linear', 'linear': 1, " + huge.formatted(shape) + "}")
                            .status())
                    .isEqualTo(413);
        }
    }
}
