package dev.egaa.service.job;

import dev.egaa.service.job.solutions.Outline;
import dev.egaa.solver.targets.Answer;
import java.util.ArrayList;
import java.util.List;

/** Stores answers that are found one by one together, once they hold many numbers or the last were stored a while ago. */
final class AnswerBatches {
    private static final long PART_NUMBERS = 1 << 19;
    private static final long PART_NANOS = 250_000_000;

    /** What an answer takes beside its vectors, in numbers of 8 bytes. */
    private static final int NUMBERS_PER_ANSWER = 32;

    private final JobSolutions solutions;
    private final Outline outline;
    private final List<Answer> unstored = new ArrayList<>();
    private int stored;
    private long storedAt = System.nanoTime();

    /** Takes how many earlier attempts have stored. */
    AnswerBatches(JobSolutions solutions, Outline outline, int stored) {
        this.solutions = solutions;
        this.outline = outline;
        this.stored = stored;
    }

    /** Returns how many were stored by this call. */
    int add(Answer answer) {
        unstored.add(answer);
        boolean due = stored + unstored.size() == outline.count()
                || unstored.size() * (outline.numbers() + NUMBERS_PER_ANSWER) >= PART_NUMBERS
                || System.nanoTime() - storedAt >= PART_NANOS;
        return due ? flush() : 0;
    }

    /** Stores the rest, and returns how many they were. */
    int flush() {
        int count = unstored.size();
        if (count > 0) {
            solutions.addAnswers(outline, stored, unstored);
            stored += count;
            unstored.clear();
            storedAt = System.nanoTime();
        }
        return count;
    }
}
