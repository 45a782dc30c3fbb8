package dev.egaa.support;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;

/** The public data sets beside the checkout. Where they are absent a test is skipped, unless {@code CI} is set. */
public final class SharedData {
    private static final Path FOLDER = Path.of("..", "shared", "data");

    private SharedData() {}

    public static Path path(String file) {
        assumeTrue(Files.isDirectory(FOLDER) || System.getenv("CI") != null, "There are no data sets in " + FOLDER);
        assertThat(FOLDER.resolve(file)).exists();
        return FOLDER.resolve(file);
    }

    public static byte[] bytes(String file) {
        try {
            return Files.readAllBytes(path(file));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
