package dev.egaa.service.job.solutions;

import com.fasterxml.jackson.annotation.JsonAlias;
import dev.egaa.linalg.kernel.Vectors;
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
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.json.JsonMapper;

/**
 * The stored form of consecutive answers. It is little-endian: the version, the count, the dimension and the length of
 * a JSON list of the different endings; that list; for each answer its ending's place in the list, three counts and
 * three numbers; and for each answer a bit for every entry of x that is not 0, followed by those entries and by
 * its estimate and its standard errors if it has them.
 */
public final class Part {
    private static final int VERSION = 1;
    private static final int HEADER_BYTES = 4 * Integer.BYTES;
    private static final int SUMMARY_BYTES = 4 * Integer.BYTES + 3 * Double.BYTES;

    /** What many answers have in common. */
    private record Ending(
            Termination termination,
            @Nullable EvidenceKind evidence,
            String message,
            List<String> warnings,
            @JsonAlias("hasThreshold") boolean hasEstimate,
            @Nullable Boolean hasStandardErrors) {
        static Ending of(Answer answer) {
            return new Ending(
                    answer.termination(),
                    answer.optimality().evidence(),
                    answer.message(),
                    answer.warnings(),
                    answer.estimate() != null,
                    answer.standardErrors() == null ? null : true);
        }
    }

    private Part() {}

    /** The most that so many answers take, apart from their messages and estimates. Standard errors count as entries. */
    public static long mostBytes(long count, long dimension) {
        return count * (SUMMARY_BYTES + (dimension + Byte.SIZE - 1) / Byte.SIZE + Double.BYTES * dimension);
    }

    public static byte[] pack(List<Answer> answers, JsonMapper json) {
        int dimension = answers.get(0).x().length;
        Map<Ending, Integer> endings = new LinkedHashMap<>();
        long numbers = (answers.get(0).standardErrors() == null ? 1L : 2L) * dimension + 1;
        ByteBuffer body = ByteBuffer.allocate(Math.toIntExact(mostBytes(answers.size(), numbers)))
                .order(ByteOrder.LITTLE_ENDIAN);
        for (Answer answer : answers) {
            body.putInt(endings.computeIfAbsent(Ending.of(answer), unseen -> endings.size()))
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
        for (int j = 0; j < x.length; j++) {
            if (x[j] != 0) {
                int place = mask + j / Byte.SIZE;
                out.put(place, (byte) (out.get(place) | (1 << (j % Byte.SIZE))));
                out.putDouble(x[j]);
            }
        }
    }

    public static int count(byte[] stored) {
        return open(stored).getInt();
    }

    /** Reads the answers one at a time, since together they may be far larger than their stored form. */
    public static Iterator<Answer> unpack(byte[] stored, JsonMapper json) {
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
                        getVector(vectors, dimension),
                        objective,
                        gradientNorm,
                        optimality,
                        iterations,
                        gradients,
                        hessians,
                        ending.warnings(),
                        ending.hasEstimate() ? vectors.getDouble() : null,
                        ending.hasStandardErrors() == null ? null : Vectors.of(dimension, j -> vectors.getDouble()),
                        null);
            }
        };
    }

    private static double[] getVector(ByteBuffer in, int dimension) {
        double[] x = new double[dimension];
        int mask = in.position();
        in.position(mask + (dimension + Byte.SIZE - 1) / Byte.SIZE);
        for (int j = 0; j < dimension; j++) {
            if ((in.get(mask + j / Byte.SIZE) & (1 << (j % Byte.SIZE))) != 0) {
                x[j] = in.getDouble();
            }
        }
        return x;
    }

    private static ByteBuffer open(byte[] stored) {
        ByteBuffer in = ByteBuffer.wrap(stored).order(ByteOrder.LITTLE_ENDIAN);
        int version = in.getInt();
        if (version != VERSION) {
            throw new IllegalStateException("Stored solutions have version " + version + ", from a later release");
        }
        return in;
    }
}
