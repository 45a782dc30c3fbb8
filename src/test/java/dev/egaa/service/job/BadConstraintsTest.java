package dev.egaa.service.job;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.egaa.support.Node;
import dev.egaa.support.TestDatabase;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import tools.jackson.databind.JsonNode;

/** Programs that the service refuses. */
class BadConstraintsTest extends ProgramRequests {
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
