package dev.egaa.service.job.solutions;

import com.fasterxml.jackson.annotation.JsonAlias;
import dev.egaa.problem.LinearConstraints;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What a job's solutions will be, stored as JSON before the first of them.
 *
 * @param count the problems, finished or not
 * @param variables the length of each x, without the intercepts that follow it
 * @param labels a multinomial model's labels as text, each of which has a row of x and an intercept; else null
 * @param variableNames of one row of x; null if there are none
 * @param targetNames of the targets or scenarios; null for a path, and if they have none
 * @param penalties null but for a path
 * @param estimate the threshold or theta of a path's loss, if it has one
 * @param ownEstimates whether each target has an estimate of its own
 * @param setting the name of what they estimate. Outlines that were stored without it mean a threshold
 * @param duals the constraints, if the answers are stored with their duals; else null
 * @param scenarios whether the problems are scenarios
 */
@SuppressWarnings("ArrayRecordComponent")
public record Outline(
        int count,
        int variables,
        int intercepts,
        @Nullable List<String> labels,
        @Nullable List<String> variableNames,
        @Nullable List<String> targetNames,
        double @Nullable [] penalties,
        @JsonAlias("threshold") @Nullable Double estimate,
        @JsonAlias("ownThresholds") boolean ownEstimates,
        @Nullable String setting,
        @Nullable Rows duals,
        boolean scenarios) {

    /** How many linear constraints there are, and their names if they have any. */
    public record Rows(int count, @Nullable List<String> names) {
        public static Rows of(@Nullable LinearConstraints constraints) {
            return constraints == null ? new Rows(0, null) : new Rows(constraints.rows(), constraints.names());
        }
    }

    public static Outline ofScenarios(
            int count,
            int variables,
            @Nullable List<String> variableNames,
            @Nullable List<String> names,
            @Nullable LinearConstraints constraints) {
        return new Outline(
                count, variables, 0, null, variableNames, names, null, null, false, null, Rows.of(constraints), true);
    }

    /** What one of the problems is called. */
    String subject() {
        return scenarios ? "scenario" : penalties == null ? "target" : "penalty";
    }

    /** The entries of one answer's x and duals. */
    public long numbers() {
        return duals == null ? dimension() : 2L * dimension() + duals.count();
    }

    String estimateName() {
        return setting == null ? "threshold" : setting;
    }

    public int dimension() {
        return variables + intercepts;
    }
}
