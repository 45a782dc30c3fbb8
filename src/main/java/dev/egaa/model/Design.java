package dev.egaa.model;

import dev.egaa.linalg.Matrix;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A problem's data in memory. The matrix may be shared with other jobs, and is valid until this is closed. */
public final class Design implements AutoCloseable {
    /** Names such as column17 say no more than a position does, and are not worth megabytes. */
    private static final int MOST_DEFAULT_NAMES = 100_000;

    private final Plan plan;
    private final Matrix matrix;
    private final Runnable release;
    private boolean closed;

    Design(Plan plan, Matrix matrix, Runnable release) {
        this.plan = plan;
        this.matrix = matrix;
        this.release = release;
    }

    public Matrix matrix() {
        return matrix;
    }

    /** One value for each row, which is +1 or −1 for classification; none for {@link Task#MATRIX}. Do not change it. */
    public double[] target() {
        return plan.target();
    }

    /** Null where the variables are just the columns of a matrix without names. */
    public @Nullable List<String> variableNames() {
        Layout layout = encoding().layout();
        boolean table =
                !layout.names().isEmpty() && (layout.header() || encoding().task() != Task.MATRIX);
        boolean shifted = layout.unused().length > 0 && layout.columns() <= MOST_DEFAULT_NAMES;
        return table || shifted ? layout.variableNames() : null;
    }

    public @Nullable Label positiveLabel() {
        List<Label> labels = encoding().labels();
        return labels.isEmpty() ? null : labels.get(1);
    }

    /** Null unless the request says what to do about missing cells. */
    public @Nullable Preparation preparation() {
        return plan.preparation();
    }

    public List<String> warnings() {
        return plan.warnings();
    }

    public Encoding encoding() {
        return plan.encoding();
    }

    /** Measures a model on these rows. Not for {@link Task#MATRIX}. */
    public Fit fit(double[] x, double intercept) {
        double[] scores = new double[matrix.rows()];
        matrix.multiply(x, scores);
        for (int i = 0; i < scores.length; i++) {
            scores[i] += intercept;
        }
        return Fit.of(encoding().task(), scores, target());
    }

    @Override
    public void close() {
        if (!closed) {
            closed = true;
            release.run();
        }
    }
}
