package dev.egaa.storage;

import java.nio.file.Path;
import org.springframework.boot.context.properties.ConfigurationProperties;
import org.springframework.boot.context.properties.bind.DefaultValue;

/**
 * Where the service keeps its data.
 *
 * @param dataDir the folder of the SQLite database, used unless {@code spring.datasource.url} names a PostgreSQL one
 */
@ConfigurationProperties("egaa")
public record StorageSettings(@DefaultValue("egaa-data") String dataDir) {
    /** Returns the data folder as an absolute path. */
    public Path folder() {
        return Path.of(dataDir).toAbsolutePath().normalize();
    }
}
