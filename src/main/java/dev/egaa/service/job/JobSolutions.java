package dev.egaa.service.job;

import dev.egaa.service.job.Documents.Name;
import dev.egaa.service.job.solutions.Outline;
import dev.egaa.service.job.solutions.Part;
import dev.egaa.service.job.solutions.SolutionWriter;
import dev.egaa.solver.Termination;
import dev.egaa.solver.path.FoldLosses;
import dev.egaa.solver.targets.Answer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import tools.jackson.databind.json.JsonMapper;

/** The finished parts of one job with many problems. Answers are added in order, so those that exist are the leading ones. */
public final class JobSolutions {
    private final String id;
    private final JobParts parts;
    private final JsonMapper json;

    JobSolutions(String id, JobParts parts, JsonMapper json) {
        this.id = id;
        this.parts = parts;
        this.json = json;
    }

    /** Empty until a job with many problems has started. */
    Optional<Outline> outline() {
        return parts.get(Name.OUTLINE, 0).map(bytes -> json.readValue(bytes, Outline.class));
    }

    /** Returns the outline that an earlier attempt stored, or else makes and stores one. */
    Outline begin(JobRun run, Supplier<Outline> make) {
        return outline().orElseGet(() -> {
            Outline outline = make.get();
            // Penalties that were worked out in haste must not bind the next attempt.
            if (outline.penalties() == null || !run.isCancelled()) {
                parts.put(Name.OUTLINE, 0, json.writeValueAsBytes(outline));
            }
            return outline;
        });
    }

    void addAnswers(Outline outline, int first, List<Answer> answers) {
        parts.put(Name.SOLUTIONS, first, Part.pack(answers, outline.duals() != null, json));
    }

    /** JSON has no infinity, which a fold's loss may be, so the losses are stored as their bits. */
    private record StoredFold(double weight, double least, long[] lossBits, Termination termination, String message) {}

    void addFold(FoldLosses fold) {
        long[] bits =
                Arrays.stream(fold.loss()).mapToLong(Double::doubleToLongBits).toArray();
        var stored = new StoredFold(fold.weight(), fold.least(), bits, fold.termination(), fold.message());
        parts.put(Name.FOLDS, fold.fold(), json.writeValueAsBytes(stored));
    }

    List<FoldLosses> folds() {
        List<FoldLosses> folds = new ArrayList<>();
        for (int index : parts.numbers(Name.FOLDS)) {
            StoredFold fold = json.readValue(part(Name.FOLDS, index), StoredFold.class);
            double[] loss = Arrays.stream(fold.lossBits())
                    .mapToDouble(Double::longBitsToDouble)
                    .toArray();
            folds.add(new FoldLosses(index, fold.weight(), fold.least(), loss, fold.termination(), fold.message()));
        }
        return folds;
    }

    /** The answers that there are now; empty until a job with many problems has started. */
    Optional<SolutionWriter> read() {
        return outline().map(this::read);
    }

    /** The answers that are stored now. Each pass over them reads one part at a time, and holds no connection. */
    SolutionWriter read(Outline outline) {
        List<Integer> numbers = parts.numbers(Name.SOLUTIONS);
        int last = numbers.isEmpty() ? 0 : numbers.get(numbers.size() - 1);
        int finished = numbers.isEmpty() ? 0 : last + Part.count(part(Name.SOLUTIONS, last));
        return new SolutionWriter(
                outline, finished, () -> answers(numbers.iterator(), true), () -> answers(numbers.iterator(), false));
    }

    /** One answer that is known to be stored. */
    Answer answer(int index) {
        int first = parts.numbers(Name.SOLUTIONS).stream()
                .filter(part -> part <= index)
                .reduce(0, Math::max);
        Iterator<Answer> answers = Part.unpack(part(Name.SOLUTIONS, first), true, json);
        for (int skipped = first; skipped < index; skipped++) {
            answers.next();
        }
        return answers.next();
    }

    private Iterator<Answer> answers(Iterator<Integer> numbers, boolean vectors) {
        return new Iterator<>() {
            private Iterator<Answer> current = Collections.emptyIterator();

            @Override
            public boolean hasNext() {
                return current.hasNext() || numbers.hasNext();
            }

            @Override
            public Answer next() {
                if (!current.hasNext()) {
                    current = Part.unpack(part(Name.SOLUTIONS, numbers.next()), vectors, json);
                }
                return current.next();
            }
        };
    }

    private byte[] part(Name name, int part) {
        return parts.get(name, part).orElseThrow(() -> Jobs.missing(id));
    }
}
