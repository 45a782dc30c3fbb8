package dev.egaa;

import org.springframework.boot.SpringApplication;
import org.springframework.boot.autoconfigure.SpringBootApplication;
import org.springframework.boot.context.properties.ConfigurationPropertiesScan;

/** Starts the service. */
@SpringBootApplication(proxyBeanMethods = false)
@ConfigurationPropertiesScan
public final class EgaaApplication {
    private EgaaApplication() {}

    public static void main(String[] args) {
        SpringApplication.run(EgaaApplication.class, args);
    }
}
