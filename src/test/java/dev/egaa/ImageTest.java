package dev.egaa;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.abort;

import dev.egaa.support.Api;
import dev.egaa.support.Reply;
import dev.egaa.support.TestJobs;
import java.nio.file.Path;
import java.time.Duration;
import java.util.UUID;
import org.assertj.core.data.Offset;
import org.junit.jupiter.api.Test;
import org.testcontainers.DockerClientFactory;
import org.testcontainers.containers.GenericContainer;
import org.testcontainers.containers.wait.strategy.Wait;
import org.testcontainers.images.builder.ImageFromDockerfile;

/** Builds the Dockerfile and uses the image. */
class ImageTest {
    @Test
    void theImageBecomesHealthyAndSolvesAJob() throws Exception {
        if (!DockerClientFactory.instance().isDockerAvailable()) {
            System.err.println("SKIPPED: ImageTest needs a Docker engine, so the image was not built.");
            abort("No Docker engine is running");
        }
        var image = new ImageFromDockerfile();
        for (String path : new String[] {"Dockerfile", "pom.xml", ".mvn", "src/main"}) {
            image.withFileFromPath(path, Path.of(path));
        }
        String key = UUID.randomUUID().toString();
        try (var container = new GenericContainer<>(image)) {
            container
                    .withEnv("EGAA_AUTH_APIKEYS_TESTER", key)
                    .withExposedPorts(8080)
                    .waitingFor(Wait.forHealthcheck().withStartupTimeout(Duration.ofMinutes(3)))
                    .start();
            var stranger = new Api(container.getMappedPort(8080));
            stranger.get("/v1/jobs").expect(401);
            Api caller = stranger.with("Authorization", "Bearer " + key);
            assertThat(Reply.doubles(TestJobs.solve(caller, TestJobs.TINY).at("/result/x")))
                    .containsExactly(new double[] {0, 1.5}, Offset.offset(1e-9));
            assertThat(container.execInContainer("id", "-u").getStdout().strip())
                    .isEqualTo("10001");
        }
    }
}
