package dev.egaa.support;

import io.zonky.test.db.postgres.embedded.EmbeddedPostgres;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import org.testcontainers.DockerClientFactory;
import org.testcontainers.postgresql.PostgreSQLContainer;

/** Empty databases for tests: SQLite, or PostgreSQL when {@code -Degaa.test.database=postgresql} is set. */
public final class TestDatabase {
    private static final AtomicInteger COUNT = new AtomicInteger();
    private static String server;

    private TestDatabase() {}

    /** Returns the settings that point a service at a new database of the kind under test. */
    public static Map<String, String> fresh() {
        return "postgresql".equals(System.getProperty("egaa.test.database")) ? postgresql() : sqlite();
    }

    public static Map<String, String> sqlite() {
        try {
            Path parent = Files.createDirectories(Path.of("target", "test-data"));
            return Map.of(
                    "egaa.data-dir",
                    Files.createTempDirectory(parent, "egaa").toAbsolutePath().toString());
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** Uses one server for the whole run: a container where Docker runs, an embedded one elsewhere. */
    public static Map<String, String> postgresql() {
        String name = "egaa" + COUNT.incrementAndGet();
        try (var connection = DriverManager.getConnection(server() + "postgres", "postgres", "postgres");
                var statement = connection.createStatement()) {
            statement.execute("CREATE DATABASE " + name);
        } catch (SQLException | IOException e) {
            throw new IllegalStateException(e);
        }
        return Map.of(
                "spring.datasource.url",
                server + name,
                "spring.datasource.username",
                "postgres",
                "spring.datasource.password",
                "postgres",
                "egaa.data-dir",
                sqlite().get("egaa.data-dir"));
    }

    private static synchronized String server() throws IOException {
        if (server == null && DockerClientFactory.instance().isDockerAvailable()) {
            var container = new PostgreSQLContainer("postgres:17-alpine")
                    .withUsername("postgres")
                    .withPassword("postgres");
            container.start();
            server = "jdbc:postgresql://" + container.getHost() + ":" + container.getFirstMappedPort() + "/";
        } else if (server == null) {
            server = "jdbc:postgresql://127.0.0.1:" + EmbeddedPostgres.start().getPort() + "/";
        }
        return server;
    }
}
