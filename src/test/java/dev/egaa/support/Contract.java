package dev.egaa.support;

import static org.assertj.core.api.Assertions.assertThat;

import com.networknt.schema.Schema;
import com.networknt.schema.SchemaRegistry;
import com.networknt.schema.SpecificationVersion;
import java.util.Comparator;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

/** Holds replies to an OpenAPI document: status, content type and schema, with no undocumented fields. */
public final class Contract {
    private final SchemaRegistry registry = SchemaRegistry.withDefaultDialect(SpecificationVersion.DRAFT_2020_12);
    private final Map<JsonNode, Schema> compiled = new ConcurrentHashMap<>();
    private final JsonNode document;

    public Contract(JsonNode document) {
        this.document = Api.JSON.readTree(document.toString().replace("#/components/schemas/", "#/$defs/"));
        for (JsonNode schema : this.document.at("/components/schemas")) {
            if (schema.has("properties") && !schema.has("additionalProperties")) {
                ((ObjectNode) schema).put("additionalProperties", false);
            }
        }
    }

    void check(String method, String path, Reply reply) {
        JsonNode operation = document.get("paths").properties().stream()
                .filter(route -> path.matches(route.getKey().replaceAll("\\{[^}]+}", "[^/]+")))
                .min(Comparator.comparing(route -> route.getKey().split("\\{").length))
                .map(route -> route.getValue().get(method.toLowerCase(Locale.ROOT)))
                .orElse(null);
        String what = method + " " + path + " answered " + reply.status();
        if (operation == null) {
            assertThat(reply.status()).as("%s, but is not documented", what).isGreaterThanOrEqualTo(400);
            return;
        }
        JsonNode responses = operation.get("responses");
        JsonNode response = responses.get(Integer.toString(reply.status()));
        if (response == null && reply.status() >= 400) {
            response = responses.get("default");
        }
        assertThat(response).as("%s, which is not documented", what).isNotNull();
        if (reply.text().isEmpty()) {
            return;
        }
        String type = String.valueOf(reply.header("Content-Type")).replaceAll(";.*", "");
        JsonNode content = response.path("content").get(type);
        assertThat(content).as("%s as %s, which is not documented", what, type).isNotNull();
        if (type.endsWith("json")) {
            assertMatches(content.get("schema"), reply.json(), what);
        }
    }

    /** Asserts that a value obeys a schema of this document. */
    public void assertMatches(JsonNode schema, JsonNode value, String what) {
        Schema validator = compiled.computeIfAbsent(schema, key -> {
            var root = (ObjectNode) Api.JSON.readTree(key.toString().replace("#/components/schemas/", "#/$defs/"));
            return registry.getSchema(root.set("$defs", document.at("/components/schemas")));
        });
        assertThat(validator.validate(value)).as("%s against its schema", what).isEmpty();
    }
}
