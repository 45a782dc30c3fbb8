package dev.egaa.web;

import static org.assertj.core.api.Assertions.assertThat;

import dev.egaa.support.Reply;
import dev.egaa.support.ServiceTest;
import org.junit.jupiter.api.Test;

class RoutingTest extends ServiceTest {
    @Test
    void anUnknownRouteGetsProblemDetails() {
        Reply reply = api.with("Accept", "text/html").get("/v1/nothing").expectError(404, null, "no such route");
        assertThat(reply.header("Content-Type")).startsWith("application/problem+json");
    }

    @Test
    void aMisspeltQueryParameterIsRefusedWithTheRightName() {
        api.get("/v1/jobs?state=running").expectError(400, "state", "status");
        api.get("/v1/datasets?limt=1").expectError(400, "limt", "limit");
        api.get("/v1/jobs?status=running&limit=1").expect(200);
    }
}
