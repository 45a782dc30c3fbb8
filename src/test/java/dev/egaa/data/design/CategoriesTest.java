package dev.egaa.data.design;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.egaa.support.Reply;
import dev.egaa.support.TestJobs;
import java.util.function.IntBinaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import tools.jackson.databind.JsonNode;

/** Which categories a model has, and where codes of digits are numbers after all. */
class CategoriesTest extends ModelTest {
    private JsonNode predictions(JsonNode job, String lines) {
        return predict(job, "{'dataset': '%s'}", upload(lines))
                .expect(200)
                .json()
                .get("predictions");
    }

    @Test
    void postcodesAreCategoriesWithOrWithoutTheirZerosInNewRows() {
        JsonNode job = fit("least-squares", upload("zip,y / 01234,1 / 02139,9 / 01234,1 / 10001,2"), ", 'target': 'y'");

        assertNear(predictions(job, "zip / 02139 / 10001"), 9, 2);
        assertNear(predictions(job, "zip / 10001 / 1234"), 2, 1);
    }

    @ParameterizedTest
    @ValueSource(strings = {"x / 007 / 120 / 007", "007 / 120 / 007"})
    void aModelOfNumbersReadsPaddedOnes(String rows) {
        JsonNode job = fit("least-squares", upload("x,y / 100,200 / 300,600"), ", 'target': 'y'");

        assertNear(predictions(job, rows), 14, 240, 14);
    }

    @Test
    void aPaddedTargetIsANumber() {
        assertNear(
                fit("least-squares", upload("x,y / 1,007 / 20,140"), ", 'target': 'y'")
                        .at("/result/x"),
                7);
    }

    @ParameterizedTest
    @ValueSource(strings = {"id,y / 030,9 / 010,3 / 020,6", "id,y / 30,9 / 10,3 / 20,6"})
    void idsAreMatchedWithOrWithoutTheirZeros(String target) {
        String fields = ", 'ignore': ['id'], 'target': {'dataset': '%s', 'column': 'y'}".formatted(upload(target));

        assertNear(
                fit("least-squares", upload("id,x / 010,1 / 020,2 / 030,3"), fields)
                        .at("/result/x"),
                3);
    }

    /** Many categories make the matrix sparse. */
    @ParameterizedTest
    @ValueSource(ints = {2, 12})
    void aCategoryOfWeightZeroIsAsIfAbsent(int categories) {
        String table = IntStream.range(0, 60)
                .mapToObj(i -> "g%d,%s,%d,1".formatted(i % categories, i % 7 == 0 ? "" : i % 5, i % 11))
                .collect(Collectors.joining(" / ", "g,x,y,w / ", ""));
        String fields = ", 'target': 'y', 'weights': 'w', 'missing': 'fill-mean'";
        String rows = "g,x / other,1 / g1, / g0,2";
        JsonNode without = fit("least-squares", upload(table), fields);

        JsonNode with = fit("least-squares", upload(table + " / other,,900,0 / other,,5,0 / ,,5,0"), fields);

        assertThat(with.at("/result/variableNames")).isEqualTo(without.at("/result/variableNames"));
        assertNear(predictions(with, rows), Reply.doubles(predictions(without, rows)));
    }

    /** The same rows are also written out as numbers, which are fitted as a dense matrix. */
    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            quoteCharacter = '"',
            value = {
                "least-squares|'l2': 0.01, 'standardize': true",
                "poisson|'l1': 0.002, 'l2': 0.001",
                "multinomial|'l2': 0.01"
            })
    void manyFilledCategoriesFitAsTheirSharesDo(String type, String penalty) {
        int rows = 280;
        int[] widths = {60, 30};
        // Of every 7 rows the first lacks g, and of every 4 the first lacks h. Each category is as common as another.
        IntBinaryOperator category = (column, i) -> {
            int period = column == 0 ? 7 : 4;
            return i % period == 0 ? -1 : (i - i / period - 1) % widths[column];
        };
        StringBuilder text = new StringBuilder("g,x,h,y");
        StringBuilder numbers = new StringBuilder(
                IntStream.rangeClosed(0, 90).mapToObj(j -> "c" + j).collect(Collectors.joining(",", "", ",y")));
        for (int i = 0; i < rows; i++) {
            text.append(" / ");
            numbers.append(" / ");
            for (int column = 0; column < 2; column++) {
                int own = category.applyAsInt(column, i);
                for (int k = 0; k < widths[column]; k++) {
                    numbers.append(own < 0 ? 1.0 / widths[column] : own == k ? 1 : 0)
                            .append(',');
                }
                String next = column == 0 ? i % 5 + "," : String.valueOf(i * i % 11 % 3);
                text.append(own < 0 ? "" : "k" + (10 + own)).append(',').append(next);
                numbers.append(next);
            }
        }
        String fields = ", 'target': 'y', 'intercept': true, 'missing': 'fill-mean', " + penalty;

        JsonNode filled = fit(type, upload(text.toString()), fields).get("result");
        JsonNode written = fit(type, upload(numbers.toString()), fields).get("result");

        assertThat(filled.get("objective").asDouble())
                .isCloseTo(written.get("objective").asDouble(), within(1e-10));
        assertThat(Reply.doubles(filled.get("x"))).containsExactly(Reply.doubles(written.get("x")), within(1e-6));
    }

    @Test
    void weightsThatAreAllZeroAreNamed() {
        submit("least-squares", upload("g,y,w / a,1,0 / a,2,0 / b,3,0"), ", 'target': 'y', 'weights': 'w'")
                .expectError(400, "problem.weights", "0 in every row");
    }

    @Test
    void unpenalisedCategoriesOnABoundedPathAddUpToZero() {
        String table = upload("g,x,y / a,1,1 / a,2,3 / a,3,4 / b,1,9 / b,2,12 / b,4,30");
        String fields = ", 'target': 'y', 'intercept': true, 'lower': {'x': 0}, 'penaltyFactors': {'g': 0}";
        String request = request("poisson", table, fields).replaceFirst("}$", json(", 'path': {'count': 4}}"));

        JsonNode job = TestJobs.solve(api, request);

        assertThat(api.get(path(job, "solutions")).json().get("x"))
                .hasSize(4)
                .allSatisfy(x ->
                        assertThat(x.get(0).asDouble() + x.get(1).asDouble()).isBetween(-1e-9, 1e-9));
    }
}
