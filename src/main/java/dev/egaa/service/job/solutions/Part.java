package dev.egaa.service.job.solutions;

import com.fasterxml.jackson.annotation.JsonAlias;
import dev.egaa.linalg.kernel.Vectors;
import dev.egaa.solver.ConstraintReport;
import dev.egaa.solver.EvidenceKind;
import dev.egaa.solver.Optimality;
import dev.egaa.solver.Termination;
import dev.egaa.solver.targets.Answer;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.json.JsonMapper;

/**
 * The stored form of consecutive answers. It is little-endian: the version, the count, the dimension and the length of
 * a JSON list of the different endings; that list; for each answer its ending's place in the list, three counts and
 * three numbers; and for each answer a bit for every entry of x that is not 0, followed by those entries and by
 * its estimate, its standard errors and its report on the constraints if it has them. Version 1 has no reports.
 */
public final class Part {
    private static final int VERSION = 2;
    private static final int HEADER_BYTES = 4 * Integer.BYTES;
    private static final int SUMMARY_BYTES = 4 * Integer.BYTES + 3 * Double.BYTES;

    /** A report's violation, its three lengths and the odd bits of its vectors, in numbers of 8 bytes. */
    private static final int REPORT_NUMBERS = 3;

    /** The length of an array that is null. */
    private static final int ABSENT = -1;

    /** What many answers have in common. */
    private record Ending(
            Termination termination,
            @Nullable EvidenceKind evidence,
            String message,
            List<String> warnings,
            @JsonAlias("hasThreshold") boolean hasEstimate,
            @Nullable Boolean hasStandardErrors,
            @Nullable Boolean hasReport) {
        static Ending of(Answer answer, boolean reports) {
            return new Ending(
                    answer.termination(),
                    answer.optimality().evidence(),
                    answer.message(),
                    answer.warnings(),
                    answer.estimate() != null,
                    answer.standardErrors() == null ? null : true,
                    (reports && answer.constrained() != null) ? true : null);
        }
    }

    private Part() {}

    /** The most that so many answers take, apart from their messages and estimates. Standard errors count as entries. */
    public static long mostBytes(long count, long dimension) {
        return count * (SUMMARY_BYTES + (dimension + Byte.SIZE - 1) / Byte.SIZE + Double.BYTES * dimension);
    }

    /** What a report adds to the dimension in {@link #mostBytes}, apart from a certificate and a conflict. */
    public static long reportNumbers(long dimension, long rows) {
        return dimension + rows + REPORT_NUMBERS;
    }

    /** Takes whether to keep the answers' reports. */
    public static byte[] pack(List<Answer> answers, boolean reports, JsonMapper json) {
        int dimension = answers.get(0).x().length;
        Map<Ending, Integer> endings = new LinkedHashMap<>();
        long numbers = (answers.get(0).standardErrors() == null ? 1L : 2L) * dimension + 1;
        long bytes = mostBytes(answers.size(), numbers)
                + (reports
                        ? answers.stream()
                                .mapToLong(answer -> mostBytes(answer.constrained()))
                                .sum()
                        : 0);
        ByteBuffer body = ByteBuffer.allocate(Math.toIntExact(bytes)).order(ByteOrder.LITTLE_ENDIAN);
        for (Answer answer : answers) {
            body.putInt(endings.computeIfAbsent(Ending.of(answer, reports), unseen -> endings.size()))
                    .putInt(answer.iterations())
                    .putInt((int) Math.min(answer.gradientEvaluations(), Integer.MAX_VALUE))
                    .putInt((int) Math.min(answer.hessianEvaluations(), Integer.MAX_VALUE))
                    .putDouble(answer.objective())
                    .putDouble(answer.gradientNorm())
                    .putDouble(answer.optimality().gap());
        }
        for (Answer answer : answers) {
            putVector(answer.x(), body);
            Double estimate = answer.estimate();
            if (estimate != null) {
                body.putDouble(estimate);
            }
            double[] errors = answer.standardErrors();
            if (errors != null) {
                Arrays.stream(errors).forEach(body::putDouble);
            }
            ConstraintReport report = answer.constrained();
            if (reports && report != null) {
                putReport(report, body);
            }
        }
        byte[] text = json.writeValueAsBytes(endings.keySet());
        return ByteBuffer.allocate(HEADER_BYTES + text.length + body.position())
                .order(ByteOrder.LITTLE_ENDIAN)
                .putInt(VERSION)
                .putInt(answers.size())
                .putInt(dimension)
                .putInt(text.length)
                .put(text)
                .put(body.flip())
                .array();
    }

    private static void putVector(double[] x, ByteBuffer out) {
        int mask = out.position();
        out.position(mask + (x.length + Byte.SIZE - 1) / Byte.SIZE);
        for (int from = 0; from < x.length; from += Byte.SIZE) {
            int bits = 0;
            for (int j = from; j < Math.min(from + Byte.SIZE, x.length); j++) {
                if (x[j] != 0) {
                    bits |= 1 << (j - from);
                    out.putDouble(x[j]);
                }
            }
            out.put(mask + from / Byte.SIZE, (byte) bits);
        }
    }

    private static long mostBytes(@Nullable ConstraintReport report) {
        if (report == null) {
            return 0;
        }
        long proof = (report.certificate() == null ? 0L : report.certificate().length)
                + (report.conflict() == null ? 0 : report.conflict().length);
        return mostBytes(1, reportNumbers(report.boundDuals().length, report.duals().length) + proof);
    }

    private static void putReport(ConstraintReport report, ByteBuffer out) {
        putVector(report.duals(), out.putInt(report.duals().length));
        putVector(report.boundDuals(), out);
        out.putDouble(report.constraintViolation());
        double[] certificate = report.certificate();
        out.putInt(certificate == null ? ABSENT : certificate.length);
        if (certificate != null) {
            putVector(certificate, out);
        }
        int[] conflict = report.conflict();
        out.putInt(conflict == null ? ABSENT : conflict.length);
        if (conflict != null) {
            Arrays.stream(conflict).forEach(out::putInt);
        }
    }

    private static ConstraintReport getReport(ByteBuffer in, int dimension) {
        double[] duals = getVector(in, in.getInt());
        double[] boundDuals = getVector(in, dimension);
        double violation = in.getDouble();
        int weights = in.getInt();
        double[] certificate = weights == ABSENT ? null : getVector(in, weights);
        int rows = in.getInt();
        int[] conflict = rows == ABSENT
                ? null
                : IntStream.generate(in::getInt).limit(rows).toArray();
        return new ConstraintReport(duals, boundDuals, violation, certificate, conflict);
    }

    public static int count(byte[] stored) {
        return open(stored).getInt();
    }

    /**
     * Reads the answers one at a time, since together they may be far larger than their stored form.
     *
     * @param whole false leaves out x and all that is stored after it, which is far quicker
     */
    public static Iterator<Answer> unpack(byte[] stored, boolean whole, JsonMapper json) {
        ByteBuffer summaries = open(stored);
        int count = summaries.getInt();
        int dimension = summaries.getInt();
        int length = summaries.getInt();
        Ending[] endings = json.readValue(stored, HEADER_BYTES, length, Ending[].class);
        summaries.position(HEADER_BYTES + length).limit(HEADER_BYTES + length + count * SUMMARY_BYTES);
        ByteBuffer vectors = open(stored).position(summaries.limit());
        return new Iterator<>() {
            @Override
            public boolean hasNext() {
                return summaries.hasRemaining();
            }

            @Override
            public Answer next() {
                Ending ending = endings[summaries.getInt()];
                int iterations = summaries.getInt();
                int gradients = summaries.getInt();
                int hessians = summaries.getInt();
                double objective = summaries.getDouble();
                double gradientNorm = summaries.getDouble();
                Optimality optimality = new Optimality(summaries.getDouble(), ending.evidence());
                return new Answer(
                        ending.termination(),
                        ending.message(),
                        getVector(vectors, whole ? dimension : 0),
                        objective,
                        gradientNorm,
                        optimality,
                        iterations,
                        gradients,
                        hessians,
                        ending.warnings(),
                        (whole && ending.hasEstimate()) ? vectors.getDouble() : null,
                        (whole && ending.hasStandardErrors() != null)
                                ? Vectors.of(dimension, j -> vectors.getDouble())
                                : null,
                        (whole && ending.hasReport() != null) ? getReport(vectors, dimension) : null);
            }
        };
    }

    private static double[] getVector(ByteBuffer in, int dimension) {
        double[] x = new double[dimension];
        int mask = in.position();
        in.position(mask + (dimension + Byte.SIZE - 1) / Byte.SIZE);
        for (int from = 0; from < dimension; from += Byte.SIZE) {
            for (int bits = Byte.toUnsignedInt(in.get(mask + from / Byte.SIZE)); bits != 0; bits &= bits - 1) {
                x[from + Integer.numberOfTrailingZeros(bits)] = in.getDouble();
            }
        }
        return x;
    }

    private static ByteBuffer open(byte[] stored) {
        ByteBuffer in = ByteBuffer.wrap(stored).order(ByteOrder.LITTLE_ENDIAN);
        int version = in.getInt();
        if (version > VERSION) {
            throw new IllegalStateException("Stored solutions have version " + version + ", from a later release");
        }
        return in;
    }
}
