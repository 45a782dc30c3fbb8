package dev.egaa.service.job.solutions;

import dev.egaa.data.format.Contents;
import dev.egaa.data.format.CsvOutput;
import dev.egaa.data.format.json.Names;
import dev.egaa.service.job.result.DualsSection;
import dev.egaa.solver.ConstraintReport;
import dev.egaa.solver.Termination;
import dev.egaa.solver.targets.Answer;
import java.io.IOException;
import java.io.OutputStream;
import java.io.Writer;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.DoubleBuffer;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.StreamSupport;
import org.jspecify.annotations.Nullable;
import tools.jackson.core.JsonGenerator;

/**
 * Streams a job's answers, and never holds more than one stored part of them.
 *
 * @param finished how many there are
 * @param answers can be gone through more than once
 * @param endings the same answers, which need have none of their vectors
 */
public record SolutionWriter(Outline outline, int finished, Iterable<Answer> answers, Iterable<Answer> endings) {
    /** The .npy format pads its header so that the numbers start at a multiple of this. */
    private static final int NPY_ALIGNMENT = 64;

    private static final byte[] NPY_MAGIC = {(byte) 0x93, 'N', 'U', 'M', 'P', 'Y', 1, 0};
    private static final int BUFFER_BYTES = 1 << 16;

    /** A vector that every answer has. {@code values} gives at least so many numbers. */
    public record Array(String name, int width, Function<Answer, double[]> values) {}

    /** Without the intercepts. */
    public Array x() {
        return new Array("x", outline.variables(), Answer::x);
    }

    /** x and any duals. A problem that has no report has no limits either, so its duals are 0. */
    public List<Array> arrays() {
        List<Array> arrays = new ArrayList<>(List.of(x()));
        Outline.Rows rows = outline.duals();
        if (rows != null) {
            if (rows.count() > 0) {
                arrays.add(orZeros("duals", rows.count(), Answer::duals));
            }
            arrays.add(orZeros("boundDuals", outline.variables(), Answer::boundDuals));
        }
        return arrays;
    }

    private static Array orZeros(String name, int width, Function<Answer, double @Nullable []> values) {
        return new Array(
                name, width, answer -> Objects.requireNonNullElseGet(values.apply(answer), () -> new double[width]));
    }

    /** The finished targets' names, or else their positions from 1. */
    public List<String> targetNames() {
        return IntStream.range(0, finished)
                .mapToObj(index -> subject(index).toString())
                .toList();
    }

    /** Writes {@link Solutions}, or all of it but the {@link #arrays}. */
    public void writeJson(JsonGenerator out, boolean withArrays) {
        out.writeStartObject();
        double[] penalties = outline.penalties();
        if (penalties != null) {
            out.writeName("penalty").writeArray(penalties, 0, finished);
        }
        List<String> names = outline.targetNames();
        if (names != null) {
            out.writePOJOProperty(outline.subject(), names.subList(0, finished));
        }
        for (Array array : withArrays ? arrays() : List.<Array>of()) {
            column(
                    out,
                    array.name(),
                    answers,
                    answer -> out.writeArray(array.values().apply(answer), 0, array.width()));
        }
        Outline.Rows rows = outline.duals();
        if (rows != null && isAnyInfeasible()) {
            column(out, "conflict", answers, answer -> {
                ConstraintReport report = answer.constrained();
                out.writePOJO(report == null ? null : DualsSection.rows(report.conflict(), rows.names()));
            });
        }
        boolean allZero = outline.intercepts() == 0 && outline.labels() == null;
        column(out, "intercept", allZero ? endings : answers, answer -> writeIntercept(out, answer.x()));
        if (hasStandardErrors()) {
            column(out, "standardErrors", answers, answer -> out.writePOJO(answer.standardErrors()));
        }
        if (outline.ownEstimates()) {
            column(out, outline.estimateName(), answers, answer -> out.writePOJO(answer.estimate()));
        }
        column(out, "objective", endings, answer -> writeNumber(out, answer.objective()));
        column(out, "termination", endings, answer -> out.writePOJO(answer.termination()));
        column(
                out,
                "gap",
                endings,
                answer -> writeNumber(out, answer.optimality().gap()));
        column(
                out,
                "evidence",
                endings,
                answer -> out.writePOJO(answer.optimality().evidence()));
        out.writeEndObject();
    }

    /** All answers have them, or none. */
    private boolean hasStandardErrors() {
        return finished > 0 && answers.iterator().next().standardErrors() != null;
    }

    private boolean isAnyInfeasible() {
        return StreamSupport.stream(endings.spliterator(), false)
                .anyMatch(answer -> answer.termination() == Termination.INFEASIBLE);
    }

    private static void column(JsonGenerator out, String name, Iterable<Answer> answers, Consumer<Answer> cell) {
        out.writeArrayPropertyStart(name);
        answers.forEach(cell);
        out.writeEndArray();
    }

    private void writeIntercept(JsonGenerator out, double[] x) {
        List<String> labels = outline.labels();
        if (labels == null) {
            out.writeNumber(outline.intercepts() == 0 ? 0 : x[outline.variables()]);
        } else {
            int from = outline.variables();
            out.writeArray(Arrays.copyOfRange(x, from, from + labels.size()), 0, labels.size());
        }
    }

    private static void writeNumber(JsonGenerator out, double value) {
        if (Double.isFinite(value)) {
            out.writeNumber(value);
        } else {
            out.writeNull();
        }
    }

    /**
     * Writes a line for each answer: what it belongs to, how it ended, any estimate and intercepts, x, and any standard
     * errors or a scenario's duals.
     */
    public void writeCsv(Writer out) throws IOException {
        CsvOutput csv = new CsvOutput(out);
        List<String> heading = csvHeading();
        csv.row(heading.toArray());
        Object[] cells = new Object[heading.size()];
        List<Array> duals = outline.scenarios() ? arrays().stream().skip(1).toList() : List.of();
        int index = 0;
        for (Answer answer : answers) {
            int cell = 0;
            cells[cell++] = subject(index++);
            cells[cell++] = Names.of(answer.termination());
            cells[cell++] = answer.objective();
            cells[cell++] = answer.optimality().gap();
            if (outline.ownEstimates()) {
                cells[cell++] = Objects.requireNonNull(answer.estimate());
            }
            for (int k = 0; k < outline.dimension(); k++) {
                cells[cell++] = answer.x()[(k + outline.variables()) % outline.dimension()];
            }
            double[] errors = answer.standardErrors();
            for (int k = 0; errors != null && k < errors.length; k++) {
                cells[cell++] = errors[(k + outline.variables()) % errors.length];
            }
            for (Array array : duals) {
                for (double dual : array.values().apply(answer)) {
                    cells[cell++] = dual;
                }
            }
            csv.row(cells);
        }
    }

    private Object subject(int index) {
        double[] penalties = outline.penalties();
        List<String> names = outline.targetNames();
        return penalties != null ? (Object) penalties[index] : names != null ? names.get(index) : (Object) (index + 1);
    }

    private List<String> csvHeading() {
        List<String> heading = new ArrayList<>(List.of(outline.subject(), "termination", "objective", "gap"));
        if (outline.ownEstimates()) {
            heading.add(outline.estimateName());
        }
        List<String> labels = outline.labels();
        List<String> prefixes = labels == null
                ? List.of("")
                : labels.stream().map(label -> label + ": ").toList();
        if (outline.intercepts() > 0) {
            prefixes.forEach(prefix -> heading.add(prefix + "(intercept)"));
        }
        List<String> names = outline.variableNames();
        for (String prefix : prefixes) {
            for (int j = 0; j < outline.variables() / prefixes.size(); j++) {
                heading.add(prefix + (names == null ? Contents.defaultName(j) : names.get(j)));
            }
        }
        List<String> entries = List.copyOf(heading.subList(heading.size() - outline.dimension(), heading.size()));
        if (hasStandardErrors()) {
            entries.forEach(name -> heading.add("standardError: " + name));
        }
        Outline.Rows rows = outline.duals();
        if (outline.scenarios() && rows != null) {
            for (int i = 0; i < rows.count(); i++) {
                heading.add("dual: "
                        + (rows.names() == null
                                ? String.valueOf(i + 1)
                                : rows.names().get(i)));
            }
            entries.forEach(name -> heading.add("boundDual: " + name));
        }
        return heading;
    }

    /** The length of what {@link #writeNpy} writes. */
    public long npyBytes(Array array) {
        return npyHeader(array).length + (long) Double.BYTES * finished * array.width();
    }

    /** Writes a NumPy array of format 1.0, with a row for each answer. */
    public void writeNpy(Array array, OutputStream out) throws IOException {
        out.write(npyHeader(array));
        ByteBuffer bytes = ByteBuffer.allocate(BUFFER_BYTES).order(ByteOrder.LITTLE_ENDIAN);
        DoubleBuffer buffer = bytes.asDoubleBuffer();
        for (Answer answer : answers) {
            double[] values = array.values().apply(answer);
            int from = 0;
            while (from < array.width()) {
                int length = Math.min(buffer.remaining(), array.width() - from);
                buffer.put(values, from, length);
                from += length;
                if (!buffer.hasRemaining()) {
                    out.write(bytes.array());
                    buffer.clear();
                }
            }
        }
        out.write(bytes.array(), 0, Double.BYTES * buffer.position());
    }

    private byte[] npyHeader(Array array) {
        String text = "{'descr': '<f8', 'fortran_order': False, 'shape': (" + finished + ", " + array.width() + "), }";
        int before = NPY_MAGIC.length + Short.BYTES;
        String padded = text + " ".repeat(Math.floorMod(-(before + text.length() + 1), NPY_ALIGNMENT)) + "\n";
        return ByteBuffer.allocate(before + padded.length())
                .order(ByteOrder.LITTLE_ENDIAN)
                .put(NPY_MAGIC)
                .putShort((short) padded.length())
                .put(padded.getBytes(StandardCharsets.US_ASCII))
                .array();
    }
}
