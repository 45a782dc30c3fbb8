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
}
