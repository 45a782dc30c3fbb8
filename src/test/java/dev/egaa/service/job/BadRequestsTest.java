package dev.egaa.service.job;

import static dev.egaa.support.TestJobs.TINY;
import static org.assertj.core.api.Assertions.assertThat;

import dev.egaa.service.web.RequestExamples;
import dev.egaa.support.Reply;
import dev.egaa.support.ServiceTest;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import tools.jackson.databind.JsonNode;

/** Each refusal names the field at fault and a remedy. JSON here is in single quotes. */
class BadRequestsTest extends ServiceTest {
    private Reply post(String body) {
        return api.post("/v1/jobs", body.replace('\'', '"'));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            [[1, NaN]]                     | [0][1]   | finite
            [[1, 'NaN']]                   | [0][1]   | the text "NaN"
            [[1], [-Infinity]]             | [1][0]   | finite
            [[1e999]]                      | [0][0]   | 1e999
            [[1e200]]                      | [0][0]   | units
            [[1, 2], [null, 2]]            | [1][0]   | null
            [[true]]                       | [0][0]   | a number
            [[[1]]]                        | [0][0]   | an array
            [[1, 2], [3]]                  | [1]      | same length
            [1, 2]                         | [0]      | a row
            []                             | ``       | no rows
            [[]]                           | [0]      | empty
            'abc'                          | ``       | {"dataset": id}
            {}                             | ``       | empty
            {'diagonal': []}               | .diagonal | empty
            {'diagonal': [1, null]}        | .diagonal[1] | null
            {'diag': [1]}                  | .diag    | Did you mean "diagonal"
            {'diagonal': [1], 'dataset': 'a'} | ``    | mixes
            {'dataset': 7}                 | .dataset | text
            {'shape': [1, 1], 'rows': [0], 'values': [1]}                     | .columns    | missing
            {'shape': [1], 'rows': [], 'columns': [], 'values': []}           | .shape      | two
            {'shape': [2, 2], 'rows': [0], 'columns': [2], 'values': [1]}     | .columns[0] | Count from 0
            {'shape': [2, 2], 'rows': [0.5], 'columns': [0], 'values': [1]}   | .rows[0]    | whole
            {'shape': [2, 2], 'rows': [0, 1], 'columns': [0], 'values': [1]}  | .rows       | needs 1
            [[1, 2, 3], [4, 5, 6]]         | ``       | 2 × 3
            [[4, 2], [0, 3]]               | ``       | one triangle. Set problem.mirror
            [[4, 2], [1, 3]], 'mirror': true | ``     | not symmetric
            """)
    void aBadMatrix(String matrix, String place, String words) {
        post("{'problem': {'type': 'quadratic', 'matrix': " + matrix + "}}")
                .expectError(400, "problem.matrix" + place, words);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            'l2': 1                                             | type      | nnls
            'type': 'least_squares'                             | type      | Did you mean "least-squares"
            'type': 'nnls', 'taget': [1, 2]                     | taget     | Did you mean "target"
            'type': 'nnls'                                      | target    | missing
            'type': 'nnls', 'target': [1, 2, 3]                 | target    | 3
            'type': 'nnls', 'target': [1, null]                 | target[1] | null
            'type': 'nnls', 'target': [1, 2], 'linear': 1       | linear    | not a field of the type nnls
            'type': 'nnls', 'target': [1, 2], 'upper': -1       | upper     | least-squares
            'type': 'logistic', 'target': [1, 1]                | target    | 1
            'type': 'quadratic', 'intercept': true              | intercept | not a field
            'type': 'quadratic', 'linear': [1]                  | linear    | needs 2
            'type': 'quadratic', 'linear': [1, null]            | linear[1] | null
            'type': 'quadratic', 'linear': true                   | linear    | dataset
            'type': 'quadratic', 'l1': -1                       | l1        | 0 or more
            'type': 'quadratic', 'l2': '1'                      | l2        | a number
            'type': 'quadratic', 'lower': [0, 3], 'upper': 2    | lower[1]  | is 3, above problem.upper, which is 2
            'type': 'quadratic', 'lower': [-Infinity, 0]        | lower[0]  | null for no bound
            'type': 'quadratic', 'lower': 1e200                 | lower     | 1e100
            'type': 'lasso'                                     | type      | "least-squares", with the penalty's weight in l1
            'type': 'Ridge'                                     | type      | "least-squares", with the penalty's weight in l2
            'type': 'ElasticNet'                                | type      | l1 and l2
            'type': 'ols'                                       | type      | use the type "least-squares"
            'type': 'nnls', 'A': [[1]]                          | A         | as problem.matrix
            'type': 'nnls', 'alpha': 1                          | alpha     | problem.l1 and problem.l2
            'type': 'nnls', 'x0': [0, 0]                        | x0        | Move it to the top level
            'type': 'nnls', 'targets': {'ignore': [1]}          | targets.ignore | problem.matrix alone
            'type': 'rosenbrock'                                | matrix    | not a field
            """)
    void aBadProblem(String fields, String field, String words) {
        post("{'problem': {'matrix': [[2, 1], [1, 1]], " + fields + "}}").expectError(400, "problem." + field, words);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            'methd': {}                                          | methd                  | Did you mean "method"
            'method': 'gd'                                       | method                 | an object
            'method': {'name': 'egaa'}                           | method.name            | Did you mean "eg-aa"
            'method': {'step': 0.1}                              | method.step            | not a setting of eg-aa
            'method': {'name': 'gd', 'memory': 3}                | method.memory          | eg-aa or eg-aa-paper or aa
            'method': {'name': 'gd', 'step': 0}                  | method.step            | above 0
            'method': {'name': 'gd', 'step': 'auto'}             | method.step            | backtracking
            'method': {'name': 'gd', 'step': [1]}                | method.step            | an array
            'method': {'name': 'aa', 'type': 3}                  | method.type            | from 1 to 2
            'method': {'name': 'aa', 'regularization': -1}       | method.regularization  | 0 or more
            'method': {'memory': -1}                             | method.memory          | from 0 to 1000
            'method': {'memory': 2000000000}                     | method.memory          | from 0 to 1000
            'method': {'memory': 2.5}                            | method.memory          | whole
            'method': {'massGrowthLimit': 0}                     | method.massGrowthLimit | above 0
            'stop': {'tolerance': -1}                            | stop.tolerance         | 0 or more
            'stop': {'tolerance': 2}                             | stop.tolerance         | below 1
            'stop': {'maxIter': 5}                               | stop.maxIter           | Did you mean "maxIterations"
            'stop': {'maxIterations': -1}                        | stop.maxIterations     | 0 or more
            'stop': {'maxSeconds': 0}                            | stop.maxSeconds        | above 0
            'stop': {'maxSeconds': 1e9}                          | stop.maxSeconds        | at most 86400
            'x0': [1]                                            | x0                     | needs 2
            'x0': [1, 1e300]                                     | x0[1]                  | 1e100
            'x0': [1, 1], 'warmStart': 'a'                       | warmStart              | x0
            'warmStart': 'a\\u0000'                              | warmStart              | no job
            'trace': true                                        | trace                  | iterates
            'trace': ['iterate']                                 | trace[0]               | Did you mean "iterates"
            'trace': {'iterate': true}                           | trace.iterate          | Did you mean "iterates"
            'tolerance': 0.1                                     | tolerance              | Move it to stop.tolerance.
            'type': 'nnls'                                       | type                   | Move it to problem.type or method.type.
            'method': {'max_iterations': 5}                      | method.max_iterations  | Move it to stop.maxIterations.
            'method': {'name': 'nesterov'}                       | method.name            | Use "nag"
            'method': {'name': 'gd', 'learningRate': 1}          | method.learningRate    | as step
            'warm_start': 'a'                                    | warm_start             | Did you mean "warmStart"
            'wait': 30                                           | wait                   | ?wait=30
            'priority': 101                                      | priority               | from -100 to 100
            """)
    void aBadSetting(String fields, String field, String words) {
        post("{'problem': {'type': 'quadratic', 'matrix': [[2, 1], [1, 1]]}, " + fields + "}")
                .expectError(400, field, words);
    }

    @Test
    void threeLabelsAreNamed() {
        post("{'problem': {'type': 'logistic', 'matrix': [[1], [2], [3]], 'target': ['cat', 'dog', 'eel']}}")
                .expectError(400, "problem.target", "cat", "dog", "eel");
    }

    @Test
    void aHugeDeclaredShapeIsRefusedWithBothFigures() {
        post("{'problem': {'type': 'quadratic', 'matrix': {'shape': [2000000000, 2000000000], 'rows': [], 'columns': [], 'values': []}}}")
                .expectError(413, "problem", "needs about", "but a worker has");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "",
                "null",
                "[]",
                "{",
                "{}",
                "{'problem': null}",
                "{'problem': 1} x",
                "{'x0': [], 'x0': []}",
                "{'problem': {'type': 'nnls', 'matrix': [[1,"
            })
    void aBodyThatIsNoRequest(String body) {
        assertThat(post(body).expect(400).json().get("remedy").asString()).isNotBlank();
    }

    @ParameterizedTest
    @ValueSource(strings = {"-1", "NaN", "soon", "3601", ""})
    void aBadWait(String wait) {
        api.post("/v1/jobs?wait=" + wait, TINY).expectError(400, "wait", "from 0 to 3600");
    }

    @Test
    void aFormIsToldTheContentType() {
        api.send("POST", "/v1/jobs", "application/x-www-form-urlencoded", TINY.getBytes(StandardCharsets.UTF_8))
                .expectError(415, "Content-Type", "application/json");
    }

    @Test
    void gzipIsReadAndACutOneRefused() throws IOException {
        var packed = new ByteArrayOutputStream();
        try (var out = new GZIPOutputStream(packed)) {
            out.write(TINY.getBytes(StandardCharsets.UTF_8));
        }
        api.send("POST", "/v1/jobs", "application/json", packed.toByteArray()).expect(202);
        api.send("POST", "/v1/jobs", "application/json", Arrays.copyOf(packed.toByteArray(), 40))
                .expect(400);
    }

    /** Whatever is accepted must also run: a fault that is found only by the worker would fail the job. */
    @Test
    void mutatedRequestsAreRefusedOrCompleted() {
        List<String> oddities = List.of(
                "null",
                "0",
                "-1",
                "1e-320",
                "1e100",
                "-1e100",
                "1e308",
                "2147483647",
                "true",
                "\"\"",
                "[]",
                "[null]",
                "[[]]",
                "{}",
                "{\"dataset\": \"\"}");
        List<String> seeds = Stream.of("nnls", "logistic", "lasso", "quadratic", "paper")
                .map(RequestExamples::job)
                .toList();
        var random = new Random(2);
        for (int round = 0; round < 400; round++) {
            String seed = seeds.get(random.nextInt(seeds.size()));
            List<MatchResult> values = Pattern.compile(
                            "\\[[^\\[\\]]*]|(?<=[ \\[])(-?[0-9][0-9.e-]*|true|\"[a-z-]+\"(?!:))")
                    .matcher(seed)
                    .results()
                    .toList();
            MatchResult value = values.get(random.nextInt(values.size()));
            String oddity = oddities.get(random.nextInt(oddities.size()));
            String changed = value.group().startsWith("[") && random.nextBoolean()
                    ? value.group().replaceFirst("[^\\[,]+,", oddity + ",")
                    : oddity;
            String body = seed.substring(0, value.start()) + changed + seed.substring(value.end());

            Reply reply = api.post("/v1/jobs?wait=120", body);

            if (reply.status() == 200) {
                assertThat(reply.json().get("status").asString()).as(body).isEqualTo("completed");
                assertThat(reply.json().at("/result/x")).as(body).allMatch(JsonNode::isNumber);
            } else {
                assertThat(reply.status()).as(body).isBetween(400, 422);
            }
        }
    }
}
