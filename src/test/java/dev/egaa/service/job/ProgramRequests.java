package dev.egaa.service.job;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.egaa.support.Reply;
import dev.egaa.support.ServiceTest;
import java.util.List;
import tools.jackson.databind.JsonNode;

/** Two small programs, and ways to post them. */
abstract class ProgramRequests extends ServiceTest {
    /** x₁² + 2x₂² on x₁ + x₂ = 1 is least at (2/3, 1/3), where both slopes are 4/3. */
    static final String SIMPLEX = """
            'problem': {'type': 'quadratic', 'matrix': [[2, 0], [0, 4]], 'lower': 0,
                        'constraints': {'matrix': [[1, 1]], 'lower': 1, 'upper': 1}}""";

    /** Its maximum is 36 + 10, at (2, 6), where the last two rows are worth 1.5 and 1 for each unit. */
    static final String PLAN = """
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

    Reply post(String path, String fields) {
        return api.post(path, "{" + fields.replace('\'', '"') + "}");
    }

    JsonNode job(String fields) {
        Reply reply = post("/v1/jobs?wait=60", fields);
        assertThat(reply.json().has("result")).as(reply.text()).isTrue();
        return reply.json();
    }

    JsonNode solve(String fields) {
        JsonNode result = job(fields).path("result");
        assertThat(result.path("termination").asString()).as(result.toString()).isEqualTo("converged");
        return result;
    }

    JsonNode upload(byte[] file) {
        return api.send("POST", "/v1/datasets", "text/plain", file).json();
    }

    String stored(String text) {
        return "{'dataset': '" + upload(text.getBytes(UTF_8)).path("id").asString() + "'}";
    }

    String mps(String text) {
        return "'problem': {'type': 'mps', " + stored(text).substring(1);
    }

    static void assertNear(JsonNode array, double... expected) {
        assertThat(Reply.doubles(array)).containsExactly(expected, within(1e-6));
    }

    static List<String> texts(JsonNode array) {
        return array.valueStream().map(JsonNode::asString).toList();
    }

    JsonNode part(JsonNode job, String name) {
        return api.get("/v1/jobs/" + job.path("id").asString() + "/" + name)
                .expect(200)
                .json();
    }
}
