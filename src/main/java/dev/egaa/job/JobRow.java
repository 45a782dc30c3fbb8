package dev.egaa.job;

import dev.egaa.web.Caller;
import dev.egaa.web.Footprint;

/**
 * A row of the table of jobs.
 *
 * @param job with its result in brief, and the progress that was stored last, even if it has ended
 * @param settings JSON, which only its kind reads
 * @param lease the version of the queue's task that may work on it. It only ever rises, which fences off lost workers
 */
record JobRow(
        Job job,
        Caller owner,
        String instanceId,
        String settings,
        Footprint footprint,
        long lease,
        boolean cancelRequested) {
    String id() {
        return job.id();
    }

    JobStatus status() {
        return job.status();
    }

    boolean isHeldBy(long version) {
        return status() == JobStatus.RUNNING && lease == version;
    }
}
