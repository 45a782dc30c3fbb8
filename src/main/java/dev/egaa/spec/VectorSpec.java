package dev.egaa.spec;

import com.fasterxml.jackson.annotation.JsonValue;
import dev.egaa.web.ApiException;
import dev.egaa.web.JsonForms;
import dev.egaa.web.JsonInput;
import io.swagger.v3.oas.annotations.media.Schema;
import java.util.stream.DoubleStream;
import org.jspecify.annotations.Nullable;
import tools.jackson.core.JsonParser;
import tools.jackson.core.JsonToken;
import tools.jackson.databind.DeserializationContext;
import tools.jackson.databind.ValueDeserializer;
import tools.jackson.databind.annotation.JsonDeserialize;

/** A number for each variable: {@code linear}, {@code lower} or {@code upper}. */
@Schema(
        name = "Vector",
        description =
                "An array, one number for every variable, or an uploaded data set. In an array of bounds, null is no bound.")
@JsonForms({Double[].class, double.class, DatasetReference.class})
@JsonDeserialize(using = VectorSpec.Reader.class)
public sealed interface VectorSpec permits VectorSpec.Each, VectorSpec.Same, DatasetReference {
    /** An array, with NaN for null. */
    record Each(@JsonValue double[] values) implements VectorSpec {}

    /** One number for all. */
    record Same(@JsonValue double value) implements VectorSpec {}

    /** Reads any of the forms. */
    final class Reader extends ValueDeserializer<VectorSpec> {
        @Override
        public VectorSpec deserialize(JsonParser parser, DeserializationContext context) {
            if (parser.currentToken().isNumeric()) {
                return new Same(finite(parser));
            }
            if (parser.isExpectedStartArrayToken()) {
                DoubleStream.Builder values = DoubleStream.builder();
                while (parser.nextToken() != JsonToken.END_ARRAY) {
                    values.add(parser.hasToken(JsonToken.VALUE_NULL) ? Double.NaN : finite(parser));
                }
                return new Each(values.build().toArray());
            }
            if (parser.isExpectedStartObjectToken()) {
                String dataset = context.readValue(parser, Named.class).dataset();
                if (dataset != null) {
                    return new DatasetReference(dataset);
                }
            }
            throw JsonInput.expected(parser, "an array of numbers, one number or {\"dataset\": id}");
        }

        private static double finite(JsonParser parser) {
            if (parser.currentToken().isNumeric() && Double.isInfinite(parser.getDoubleValue())) {
                throw ApiException.invalid(
                        JsonInput.path(parser),
                        parser.getString(),
                        "must be a finite number, but is " + ApiException.shorten(parser.getString()),
                        "Send a finite number there, or null for no bound.");
            }
            return JsonInput.number(parser);
        }

        private record Named(@Nullable String dataset) {}
    }
}
