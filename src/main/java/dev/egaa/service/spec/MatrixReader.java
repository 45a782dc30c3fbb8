package dev.egaa.service.spec;

import dev.egaa.data.design.InlineTable;
import dev.egaa.data.design.PartReference;
import dev.egaa.data.format.json.JsonInput;
import dev.egaa.service.web.ApiException;
import dev.egaa.service.web.Hint;
import java.util.Arrays;
import java.util.Set;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;
import tools.jackson.core.JsonParser;
import tools.jackson.core.JsonToken;
import tools.jackson.databind.DeserializationContext;
import tools.jackson.databind.ValueDeserializer;

/** Reads any form of a matrix, and names the position of whatever is wrong in it. */
final class MatrixReader extends ValueDeserializer<MatrixSpec> {
    private static final String FORMS = "an array of rows, {\"diagonal\": […]}, "
            + "{\"shape\": [r, c], \"rows\": […], \"columns\": […], \"values\": […]}, {\"table\": {…}} or {\"dataset\": id}";

    /** The fields of all the forms that are objects. */
    @Hint(
            on = "ignore",
            say =
                    "problem.ignore leaves out columns of problem.matrix alone. Any other matrix is used whole, so send only the columns that you want.")
    record AnyForm(
            @Nullable String dataset,
            @Nullable String part,
            @Nullable InlineTable table,
            double @Nullable [] diagonal,
            int @Nullable [] shape,
            int @Nullable [] rows,
            int @Nullable [] columns,
            double @Nullable [] values) {}

    @Override
    public MatrixSpec deserialize(JsonParser parser, DeserializationContext context) {
        String path = JsonInput.path(parser);
        if (parser.isExpectedStartArrayToken()) {
            parser.nextToken();
            return denseFromFirstRow(parser, path);
        }
        if (!parser.isExpectedStartObjectToken()) {
            throw JsonInput.expected(parser, FORMS);
        }
        AnyForm form = context.readValue(parser, AnyForm.class);
        Set<String> given = GivenFields.of(form).keySet();
        String id = PartReference.id(path, form.dataset(), form.part());
        if (id != null && given.size() == 1) {
            return new DatasetReference(id);
        }
        if (form.table() != null && given.size() == 1) {
            return new MatrixSpec.Table(form.table());
        }
        if (form.diagonal() != null && given.size() == 1) {
            if (form.diagonal().length == 0) {
                throw ApiException.invalid(path + ".diagonal", "[]", "is empty", "Send at least one number.");
            }
            return new MatrixSpec.Diagonal(Checks.moderate(path + ".diagonal", form.diagonal()));
        }
        if (given.isEmpty() || id != null || form.table() != null || form.diagonal() != null) {
            throw ApiException.invalid(
                    path, given, given.isEmpty() ? "is empty" : "mixes the fields " + given, "Send " + FORMS + ".");
        }
        return sparse(form, path);
    }

    /** The parser is at the token after the outer bracket. */
    static MatrixSpec denseFromFirstRow(JsonParser parser, String path) {
        return denseFromFirstRow(parser, path, MatrixReader::moderate);
    }

    private static double moderate(JsonParser parser) {
        double value = JsonInput.number(parser);
        if (!Checks.isModerate(value)) {
            throw Checks.tooLarge(JsonInput.path(parser), value);
        }
        return value;
    }

    /** Likewise, with another reader of each cell. */
    static MatrixSpec denseFromFirstRow(JsonParser parser, String path, ToDoubleFunction<JsonParser> cell) {
        double[] values = new double[16];
        int count = 0;
        int rows = 0;
        int width = 0;
        for (; parser.currentToken() != JsonToken.END_ARRAY; parser.nextToken(), rows++) {
            if (!parser.isExpectedStartArrayToken()) {
                throw JsonInput.expected(parser, "a row (an array of numbers)");
            }
            int first = count;
            while (parser.nextToken() != JsonToken.END_ARRAY) {
                if (count == values.length) {
                    values = Arrays.copyOf(values, count + count / 2);
                }
                values[count++] = cell.applyAsDouble(parser);
            }
            width = rows == 0 ? count : width;
            if (width == 0) {
                throw ApiException.invalid(path + "[0]", "[]", "is an empty row", "Send at least one column.");
            }
            if (count - first != width) {
                throw ApiException.invalid(
                        path + "[" + rows + "]",
                        count - first,
                        "has a length of " + (count - first) + ", but the first row's is " + width,
                        "Give every row the same length.");
            }
        }
        if (rows == 0) {
            throw ApiException.invalid(path, "[]", "has no rows", "Send at least one row.");
        }
        return new MatrixSpec.Dense(rows, width, Arrays.copyOf(values, count));
    }

    private static MatrixSpec sparse(AnyForm form, String path) {
        int[] shape = required(form.shape(), path + ".shape");
        int[] rows = required(form.rows(), path + ".rows");
        int[] columns = required(form.columns(), path + ".columns");
        double[] values = Checks.moderate(path + ".values", required(form.values(), path + ".values"));
        if (shape.length != 2 || shape[0] < 1 || shape[1] < 1) {
            throw ApiException.invalid(
                    path + ".shape",
                    Arrays.toString(Arrays.copyOf(shape, Math.min(shape.length, 100))),
                    "must be two whole numbers of at least 1",
                    "Send [rows, columns].");
        }
        checkIndices(path + ".rows", rows, values.length, shape[0]);
        checkIndices(path + ".columns", columns, values.length, shape[1]);
        return new MatrixSpec.Sparse(shape, rows, columns, values);
    }

    private static <T> T required(@Nullable T value, String field) {
        if (value == null) {
            throw ApiException.invalid(
                    field, null, "is missing", "Give a sparse matrix its shape, rows, columns and values.");
        }
        return value;
    }

    private static void checkIndices(String field, int[] indices, int count, int size) {
        if (indices.length != count) {
            throw Checks.wrongLength(field, indices.length, count, "of the values");
        }
        for (int entry = 0; entry < count; entry++) {
            if (indices[entry] < 0 || indices[entry] >= size) {
                throw ApiException.invalid(
                        field + "[" + entry + "]",
                        indices[entry],
                        "must be from 0 to " + (size - 1) + ", but is " + indices[entry],
                        "Count from 0, and check the shape.");
            }
        }
    }
}
