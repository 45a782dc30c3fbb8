package dev.egaa.search;

import static org.assertj.core.api.Assertions.assertThat;

import dev.egaa.search.Judge.Outcome;
import dev.egaa.search.Search.Trial;
import java.util.List;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SearchTest {
    /**
     * In the first, rows with huge entries magnify the error of a ray that separates nothing. In the others, a huge
     * penalty on some variables hides a slope along the others' null space.
     */
    @ParameterizedTest
    @ValueSource(longs = {702, 987, 1200})
    void hugeEntriesDoNotDecideWhetherThereIsAMinimum(long seed) {
        Trial trial = Search.trial(seed, Product.method("default"));

        assertThat(trial.isFalse()).as("%s", trial).isFalse();
    }

    @Test
    void aVariableWhoseRowsHaveALossBelowTheRangeOfDoublesIsNotCalledSettled() {
        Trial trial = Search.trial(1438, Product.method("default"));

        assertThat(trial.verdict().outcome()).as("%s", trial).isEqualTo(Outcome.NOT_CONVERGED);
        assertThat(trial.verdict().detail()).contains("their loss is 0 in double precision");
    }

    @Test
    void hundredsOfIndicatorsBesideAnInterceptAreFoundDependent() {
        Trial trial = Search.trial(2627, Product.method("default"));

        assertThat(trial.verdict().outcome()).as("%s", trial).isEqualTo(Outcome.CONVERGED);
    }

    /**
     * In turn: heavy rows hide the others' changes along a ray; a far bound, and then a level, excuse a misfit; rounding puts
     * a row on the wrong side of Huber's threshold; a penalty slopes along dependent columns; a heavy row
     * excuses the misfit of the others among many targets; and one block's far bounds excuse the misfit of another.
     */
    @ParameterizedTest
    @ValueSource(longs = {1126, 330, 1229, 548, 1404, 1992, 7101})
    void roundingExcusesNoMoreThanItself(long seed) {
        assertThat(Search.trials(seed, Product.method("default")))
                .filteredOn(Trial::isFalse)
                .isEmpty();
    }

    /** Columns are parallel to eleven digits, and bounds take a part in the only ray. */
    @Test
    void aSeparationThatCannotBeDecidedIsNotRuledOut() {
        assertThat(Search.trials(2495, Product.method("default")))
                .filteredOn(Trial::isFalse)
                .isEmpty();
    }

    @Test
    void everyLossGetsTheSameTrueAnswerMovedOnAPathAndAmongTargets() {
        List<Trial> trials = LongStream.range(0, 120)
                .filter(seed -> !Generator.isLarge(seed))
                .mapToObj(seed -> Search.trials(seed, Product.method("default")))
                .flatMap(List::stream)
                .toList();

        assertThat(trials).filteredOn(Trial::isFalse).isEmpty();
        for (String form : List.of("model", "moved", "path", "targets", "constrained")) {
            List<Trial> part = trials.stream()
                    .filter(trial -> trial.family().endsWith(form))
                    .toList();
            assertThat(Search.convergedShare(part)).as(form).isGreaterThanOrEqualTo(Search.LEAST_SHARE);
        }
    }

    @Test
    void theDefaultMethodClaimsNothingFalseAndMostlyConverges() {
        List<Trial> trials = LongStream.range(0, 200)
                .filter(seed -> !Generator.isLarge(seed))
                .mapToObj(seed -> Search.trial(seed, Product.method("default")))
                .toList();

        assertThat(trials).filteredOn(Trial::isFalse).isEmpty();
        assertThat(trials)
                .filteredOn(trial -> trial.verdict().outcome() == Outcome.UNDECIDED)
                .isEmpty();
        assertThat(Search.convergedShare(trials)).isGreaterThanOrEqualTo(Search.LEAST_SHARE);
    }
}
