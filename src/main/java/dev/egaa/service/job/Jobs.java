package dev.egaa.service.job;

import dev.egaa.data.design.Encoding;
import dev.egaa.service.job.Documents.Name;
import dev.egaa.service.spec.Instance;
import dev.egaa.service.storage.Expiring;
import dev.egaa.service.storage.Usage;
import dev.egaa.service.trace.Trace;
import dev.egaa.service.trace.TraceBytes;
import dev.egaa.service.trace.TraceColumn;
import dev.egaa.service.web.ApiException;
import dev.egaa.service.web.BodyMeter;
import dev.egaa.service.web.Caller;
import dev.egaa.service.web.Ids;
import dev.egaa.service.web.Page;
import dev.egaa.service.web.PageRequest;
import dev.egaa.service.web.Wait;
import java.time.Instant;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Service;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;
import tools.jackson.databind.node.ObjectNode;

/**
 * What callers can do with their jobs, of any kind and on any node. Another caller's job is treated as one that does not
 * exist. Changes join the current transaction if there is one.
 */
@Service
public final class Jobs implements Expiring {
    private static final int EXPIRED_PER_QUERY = 200;
    private static final long BYTES_PER_NODE = 32;

    /** How much larger names are as objects than as JSON. */
    private static final long TEXT_AS_OBJECTS = 6;

    private final JobKinds kinds;
    private final JobStore store;
    private final Documents documents;
    private final Submissions submissions;
    private final Transitions transitions;
    private final Attempts attempts;
    private final Waits waits;
    private final Usage usage;
    private final BodyMeter meter;
    private final JsonMapper json;

    Jobs(
            JobKinds kinds,
            JobStore store,
            Documents documents,
            Submissions submissions,
            Transitions transitions,
            Attempts attempts,
            Waits waits,
            Usage usage,
            BodyMeter meter,
            JsonMapper json) {
        this.kinds = kinds;
        this.store = store;
        this.documents = documents;
        this.submissions = submissions;
        this.transitions = transitions;
        this.attempts = attempts;
        this.waits = waits;
        this.usage = usage;
        this.meter = meter;
        this.json = json;
    }

    /** Stores and queues all of the jobs, or refuses all for want of memory, storage or room in the queue. */
    public List<Job> submit(Caller caller, List<NewJob> jobs) {
        return submissions.submit(caller, null, jobs);
    }

    /** Does the same for the runs of a study. */
    public List<Job> submitRuns(Caller caller, String study, List<NewJob> runs) {
        return submissions.submit(caller, study, runs);
    }

    /** Returns a job, or refuses with a 404. Its result is sent whole, but see {@link #resultWithVectors} to read it. */
    public Job get(Caller caller, String id) {
        return whole(require(caller, id));
    }

    public Optional<Job> find(Caller caller, String id) {
        return row(caller, id).map(this::whole);
    }

    /** Returns those that still exist, by id, with their whole results or else without {@code x} and its names. */
    public Map<String, Job> getAll(Caller caller, List<String> ids, boolean wholeResults) {
        Map<String, Job> jobs = new LinkedHashMap<>();
        store.findAll(ids).stream()
                .filter(row -> row.owner().equals(caller))
                .forEach(row -> jobs.put(row.id(), wholeResults ? whole(row) : brief(row)));
        return jobs;
    }

    /** Counts as a use of each of these jobs, as asking for one by its id does. Listing them does not. */
    public void noteUse(Caller caller, List<String> ids) {
        store.findAll(ids).stream().filter(row -> row.owner().equals(caller)).forEach(this::noteUse);
    }

    /**
     * Completes when all these jobs have ended or gone, or else at the deadline. What is chained to it may query the
     * database. Check first that the jobs are the caller's.
     */
    public CompletableFuture<Void> awaitEnd(List<String> ids, Wait wait) {
        return waits.untilEnded(ids, wait);
    }

    /** Asks a job to stop. Does nothing to one that has ended or does not exist. */
    public void cancel(Caller caller, String id) {
        owned(caller, id).filter(row -> !row.status().hasEnded()).ifPresent(transitions::cancel);
    }

    /** Removes a job, stopping it if it runs, and returns whether there was one. */
    public boolean delete(Caller caller, String id) {
        Optional<JobRow> row = owned(caller, id);
        row.ifPresent(transitions::delete);
        return row.isPresent();
    }

    /** Returns the trace so far, which has no rows before the job starts. Call it on the request's thread. */
    public Trace trace(Caller caller, String id) {
        JobRow row = require(caller, id);
        // It is in memory twice: as its bytes, and unpacked.
        meter.holdAtLeast(2 * documents.size(id, row.status().hasEnded() ? Name.TRACE : Name.LIVE_TRACE));
        Optional<Trace> live = Optional.empty();
        if (row.status() == JobStatus.RUNNING) {
            live = attempts.find(id, row.lease())
                    .map(Attempt::snapshot)
                    .or(() -> documents.get(id, Name.LIVE_TRACE).map(TraceBytes::unpack));
        }
        return live.or(() -> documents.get(id, Name.TRACE).map(TraceBytes::unpack))
                .filter(trace -> !trace.columns().isEmpty())
                .orElseGet(() -> Trace.empty(kinds.get(row.kind()).traceColumns().stream()
                        .filter(column -> column.shape() != TraceColumn.Shape.VECTOR)
                        .toList()));
    }

    /** Returns a job's problem and start. */
    public Instance instance(Caller caller, String id) {
        byte[] bytes =
                documents.get(require(caller, id).instanceId(), Name.INSTANCE).orElseThrow(() -> missing(id));
        return Instance.unpack(bytes, json);
    }

    @Override
    public void expire(Instant cutoff) {
        List<JobRow> expired;
        do {
            expired = store.unusedSince(cutoff, EXPIRED_PER_QUERY);
            expired.forEach(transitions::expire);
        } while (expired.size() == EXPIRED_PER_QUERY);
    }

    Page<Job> list(Caller caller, @Nullable JobStatus status, boolean standalone, PageRequest page) {
        return page.page(
                store.page(caller, status, standalone, page).stream()
                        .map(this::brief)
                        .toList(),
                Job::id);
    }

    /** Returns what a model is made from, for a solve that has a result. Call it on the request's thread. */
    Models.Source modelSource(JobRow row) {
        String id = row.id();
        meter.hold(2 * documents.size(id, Name.RESULT) + TEXT_AS_OBJECTS * documents.size(id, Name.ENCODING));
        return new Models.Source(
                json.readValue(row.summary(), JobSummary.class).type(),
                json.readValue(documents.get(id, Name.ENCODING).orElseThrow(() -> missing(id)), Encoding.class),
                documents.get(id, Name.RESULT).orElseThrow(() -> missing(id)),
                solutions(row));
    }

    /** Returns the finished parts of a job with many problems. */
    JobSolutions solutions(JobRow row) {
        return new JobSolutions(row.id(), new StoredParts(row, row.lease(), documents, transitions), json);
    }

    /** Returns them for a download, which holds one part and one answer at a time. Call it on the request's thread. */
    JobSolutions solutionsToSend(JobRow row, long bytesPerValue) {
        JobSummary summary = json.readValue(row.summary(), JobSummary.class);
        // Each variable may have a dual, and each constraint has one.
        long values = 2L * summary.variables() + Objects.requireNonNullElse(summary.constraints(), 0);
        meter.hold(documents.largestPart(row.id(), Name.SOLUTIONS)
                + TEXT_AS_OBJECTS * documents.size(row.id(), Name.OUTLINE)
                + bytesPerValue * values);
        return solutions(row);
    }

    boolean exists(Caller caller, String id) {
        return row(caller, id).isPresent();
    }

    JobRow require(Caller caller, String id) {
        return row(caller, id).orElseThrow(() -> missing(id));
    }

    /** Returns the latest that is known here, also of a job that has ended. */
    @Nullable
    JobProgress progress(JobRow row) {
        JobProgress live =
                attempts.find(row.id(), row.lease()).map(Attempt::progress).orElse(null);
        return live != null || row.progress() == null ? live : json.readValue(row.progress(), JobProgress.class);
    }

    Job whole(JobRow row) {
        return view(
                row,
                row.briefResult() == null
                        ? null
                        : new StoredResult(json.readValue(row.briefResult(), ObjectNode.class), result(row.id())));
    }

    /** Reads a job's result with its vectors, and counts their memory. Call it on the request's thread. */
    @Nullable
    JsonNode resultWithVectors(Job job) {
        if (job.result() == null) {
            return null;
        }
        meter.holdAtLeast(documents.size(job.id(), Name.RESULT)
                + BYTES_PER_NODE * job.summary().variables());
        return json.readTree(result(job.id()).open());
    }

    private Documents.Document result(String id) {
        return documents.find(id, Name.RESULT).orElseThrow(() -> missing(id));
    }

    private Job brief(JobRow row) {
        return view(row, row.briefResult() == null ? null : json.readTree(row.briefResult()));
    }

    private Job view(JobRow row, @Nullable JsonNode result) {
        return row.view(json, row.status() == JobStatus.RUNNING ? progress(row) : null, result);
    }

    private Optional<JobRow> row(Caller caller, String id) {
        Optional<JobRow> found = owned(caller, id);
        found.ifPresent(this::noteUse);
        return found;
    }

    private Optional<JobRow> owned(Caller caller, String id) {
        return Ids.isWellFormed(id) ? store.find(id).filter(row -> row.owner().equals(caller)) : Optional.empty();
    }

    private void noteUse(JobRow row) {
        Instant last = row.lastUse();
        if (last != null) {
            usage.note(row.id(), last, () -> store.markUsed(row.id()));
        }
    }

    static ApiException missing(String id) {
        return ApiException.notFound("job", id);
    }
}
