package dev.egaa.support;

import dev.egaa.EgaaApplication;
import java.util.Map;
import java.util.stream.Stream;
import org.springframework.boot.SpringApplication;
import org.springframework.context.ConfigurableApplicationContext;

/** A service of a test's own, with its own settings, in this process. */
public final class Node implements AutoCloseable {
    private final ConfigurableApplicationContext context;

    /** The database is one from {@link TestDatabase}, and each setting is "name=value". */
    public Node(Map<String, String> database, String... settings) {
        context = SpringApplication.run(EgaaApplication.class, arguments(database, 0, settings));
    }

    static String[] arguments(Map<String, String> database, int port, String... settings) {
        Stream<String> storage = database.entrySet().stream().map(entry -> entry.getKey() + "=" + entry.getValue());
        return Stream.of(storage, Stream.of(settings), Stream.of("server.port=" + port))
                .flatMap(group -> group)
                .map(setting -> "--" + setting)
                .toArray(String[]::new);
    }

    public Api api() {
        return new Api(context.getEnvironment().getRequiredProperty("local.server.port", Integer.class));
    }

    public <T> T bean(Class<T> type) {
        return context.getBean(type);
    }

    @Override
    public void close() {
        context.close();
    }
}
