package dev.egaa.service.job;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.egaa.service.web.RequestExamples;
import dev.egaa.support.Api;
import dev.egaa.support.Reply;
import dev.egaa.support.SharedData;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import tools.jackson.databind.JsonNode;

/** Linear constraints through the API. Expected values are worked out from the optimality conditions. */
class ConstraintsTest extends ProgramRequests {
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
}
