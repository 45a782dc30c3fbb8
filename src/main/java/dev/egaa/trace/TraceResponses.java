package dev.egaa.trace;

import dev.egaa.trace.Trace.Series;
import dev.egaa.trace.TraceColumn.Shape;
import dev.egaa.web.ApiException;
import dev.egaa.web.BodyMeter;
import dev.egaa.web.Names;
import dev.egaa.web.Tables;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.io.Writer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.springframework.http.MediaType;
import org.springframework.stereotype.Component;
import tools.jackson.core.JsonGenerator;
import tools.jackson.core.io.NumberOutput;
import tools.jackson.databind.json.JsonMapper;

/** Sends a trace as JSON or CSV, whichever the request prefers. */
@Component
public final class TraceResponses {
    /** For {@code @Schema(ref = …)} on the route. */
    public static final String SCHEMA = "#/components/schemas/Trace";

    public static final String ROWS = "Thins the trace evenly to at most this many rows, at least 2.";
    public static final String COLUMNS = "The columns to send, separated by commas. Left out, all are sent.";

    private final JsonMapper json;
    private final BodyMeter meter;

    TraceResponses(JsonMapper json, BodyMeter meter) {
        this.meter = meter;
        this.json = json;
    }

    /** {@code rows} and {@code columns} are the query parameters that {@link #ROWS} and {@link #COLUMNS} describe. */
    public void send(
            Trace whole,
            @Nullable Integer rows,
            @Nullable String columns,
            HttpServletRequest request,
            HttpServletResponse response)
            throws IOException {
        if (rows != null && rows < 2) {
            throw ApiException.invalid(
                    "rows", rows, "must be at least 2, but is " + rows, "Leave it out to get every row.");
        }
        Trace chosen = columns == null || columns.isBlank() ? whole : select(whole, columns);
        Trace trace = rows == null ? chosen : chosen.thin(rows);
        meter.hold(trace.columns().stream()
                .mapToLong(series -> (long) Double.BYTES * series.size() * width(series))
                .sum());
        response.setHeader("Trace-Stride", Long.toString(trace.stride()));
        if (Tables.wantsCsv(request)) {
            Writer out = Tables.openCsv(response, "trace.csv");
            writeCsv(trace, out);
            out.flush();
        } else {
            response.setContentType(MediaType.APPLICATION_JSON_VALUE);
            try (JsonGenerator out = json.createGenerator(response.getOutputStream())) {
                writeJson(trace, out);
            }
        }
    }

    private static Trace select(Trace trace, String columns) {
        List<String> known = trace.columns().stream().map(Series::name).toList();
        List<Series> chosen = Arrays.stream(columns.split(",", -1))
                .map(String::strip)
                .distinct()
                .map(name -> trace.column(name)
                        .orElseThrow(() -> ApiException.invalid(
                                "columns",
                                name,
                                "names \"" + ApiException.shorten(name) + "\", which this trace does not have",
                                remedy(name, known))))
                .toList();
        return new Trace(chosen, trace.stride(), trace.totalRows());
    }

    private static String remedy(String column, List<String> known) {
        String option = switch (column) {
            case "iterates" -> "iterates";
            case "theta", "gamma" -> "coefficients";
            default -> null;
        };
        return option == null
                ? Names.suggest(column, known)
                : "A job records it only if its request has \"trace\": {\"" + option + "\": true}.";
    }

    private static void writeJson(Trace trace, JsonGenerator out) {
        out.writeStartObject();
        for (Series series : trace.columns()) {
            out.writeArrayPropertyStart(series.name());
            for (double value : series.numbers()) {
                if (!Double.isFinite(value)) {
                    out.writeNull();
                } else if (series.shape() == Shape.WHOLE) {
                    out.writeNumber((long) value);
                } else {
                    out.writeNumber(value);
                }
            }
            for (double[] vector : series.vectors()) {
                out.writePOJO(vector.length == 0 ? null : vector);
            }
            out.writeEndArray();
        }
        out.writeBooleanProperty("thinned", trace.stride() > 1);
        out.writeNumberProperty("stride", trace.stride());
        out.writeNumberProperty("totalRows", trace.totalRows());
        out.writeEndObject();
    }

    /** Nothing needs quoting: the names are the service's own, and the cells are numbers. */
    private static void writeCsv(Trace trace, Writer out) throws IOException {
        int[] widths = trace.columns().stream().mapToInt(TraceResponses::width).toArray();
        List<String> cells = new ArrayList<>();
        for (int column = 0; column < widths.length; column++) {
            Series series = trace.columns().get(column);
            for (int j = 0; j < widths[column]; j++) {
                cells.add(series.shape() == Shape.VECTOR ? series.name() + "[" + j + "]" : series.name());
            }
        }
        out.append(String.join(",", cells)).append("\r\n");
        for (int row = 0; row < trace.rows(); row++) {
            cells.clear();
            for (int column = 0; column < widths.length; column++) {
                for (int j = 0; j < widths[column]; j++) {
                    cells.add(cell(trace.columns().get(column), row, j));
                }
            }
            out.append(String.join(",", cells)).append("\r\n");
        }
    }

    private static int width(Series series) {
        return series.shape() == Shape.VECTOR
                ? Arrays.stream(series.vectors())
                        .mapToInt(vector -> vector.length)
                        .max()
                        .orElse(0)
                : 1;
    }

    private static String cell(Series series, int row, int j) {
        double value;
        if (series.shape() == Shape.VECTOR) {
            value = j < series.vectors()[row].length ? series.vectors()[row][j] : Double.NaN;
        } else {
            value = series.numbers()[row];
        }
        if (!Double.isFinite(value)) {
            return "";
        }
        return series.shape() == Shape.WHOLE ? Long.toString((long) value) : NumberOutput.toString(value, true);
    }
}
