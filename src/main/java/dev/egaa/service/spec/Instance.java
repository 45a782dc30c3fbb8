package dev.egaa.service.spec;

import dev.egaa.solver.Inference.Covariance;
import java.nio.ByteBuffer;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.json.JsonMapper;

/**
 * A problem that has passed its checks, with its start: what is stored for a job, and shared by a study's runs.
 *
 * @param x0 null for the default start; it may end with a start for the intercept
 * @param y0 a start for the duals of linear constraints, or null
 */
public record Instance(
        ProblemSpec problem,
        double @Nullable [] x0,
        double @Nullable [] y0,
        @Nullable PathSpec path,
        @Nullable InferenceSpec inference,
        @Nullable ScenariosSpec scenarios) {
    public Instance(ProblemSpec problem, double @Nullable [] x0) {
        this(problem, x0, null, null, null, null);
    }

    /** The same problem from other starts. */
    Instance startingAt(double @Nullable [] x, double @Nullable [] y) {
        return new Instance(problem, x, y, path, inference, scenarios);
    }

    private Instance withMatrix(@Nullable MatrixSpec matrix) {
        return new Instance(problem.withMatrix(matrix), x0, y0, path, inference, scenarios);
    }

    /** Whether it stands for a path, many targets or scenarios. */
    public boolean hasManyProblems() {
        return path != null || problem.targets() != null || scenarios != null;
    }

    /** The kind that its inference uses; null without any. */
    public @Nullable Covariance covariance() {
        return inference == null ? null : inference.resolvedCovariance(type());
    }

    public ProblemType type() {
        return Objects.requireNonNull(problem.type());
    }

    /** Returns the stored form: JSON, and after it any dense matrix as raw doubles, which is far quicker to read. */
    public byte[] pack(JsonMapper json) {
        MatrixSpec.Dense dense = problem.matrix() instanceof MatrixSpec.Dense given ? given : null;
        byte[] text = json.writeValueAsBytes(dense == null ? this : withMatrix(null));
        double[] values = dense == null ? new double[0] : dense.rowMajor();
        ByteBuffer out = ByteBuffer.allocate(
                Math.toIntExact(2L * Integer.BYTES + text.length + (long) Double.BYTES * values.length));
        out.putInt(text.length).put(text).putInt(dense == null ? 0 : dense.rowCount());
        out.asDoubleBuffer().put(values);
        return out.array();
    }

    public static Instance unpack(byte[] bytes, JsonMapper json) {
        ByteBuffer in = ByteBuffer.wrap(bytes);
        int length = in.getInt();
        Instance instance = json.readValue(bytes, Integer.BYTES, length, Instance.class);
        int rows = in.position(Integer.BYTES + length).getInt();
        if (rows == 0) {
            return instance;
        }
        double[] values = new double[in.remaining() / Double.BYTES];
        in.asDoubleBuffer().get(values);
        return instance.withMatrix(new MatrixSpec.Dense(rows, values.length / rows, values));
    }
}
