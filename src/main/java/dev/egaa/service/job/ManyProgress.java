package dev.egaa.service.job;

import dev.egaa.service.trace.TraceColumn;
import dev.egaa.service.trace.TraceRecorder;
import java.util.List;

/** The trace of a job with many problems, which gains a row whenever more of them are done. */
final class ManyProgress {
    static final List<TraceColumn> COLUMNS = List.of(
            TraceColumn.whole("done", "For many problems, the fits that are finished, those of folds included."),
            TraceColumn.whole("total", "For many problems, the fits in all."),
            Solves.column("seconds"));

    static final int MOST_ROWS = 1000;

    private final TraceRecorder recorder;
    private final long total;
    private final long startedAt = System.nanoTime();
    private long done;

    /** Takes the fits that earlier attempts finished. */
    ManyProgress(JobRun run, long done, long total) {
        this.recorder = run.trace(COLUMNS, MOST_ROWS);
        this.total = total;
        add(done);
    }

    /** Adds no row for none. */
    void addAny(long fits) {
        if (fits > 0) {
            add(fits);
        }
    }

    void add(long fits) {
        done += fits;
        recorder.add(new double[] {(double) done, (double) total, (System.nanoTime() - startedAt) / 1e9});
    }
}
