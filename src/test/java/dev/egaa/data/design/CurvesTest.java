package dev.egaa.data.design;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.egaa.support.Api;
import dev.egaa.support.Form;
import dev.egaa.support.SharedData;
import dev.egaa.support.TestJobs;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import tools.jackson.databind.JsonNode;

class CurvesTest extends ModelTest {
    /** The rates are 12 conc / (2 + conc), and the doubled ones 24 conc / (2 + conc). */
    private static final String RATES = "note,conc,rate,doubled / a,1,4,8 / ,2,6,12 / b,4,8,16 / a,6,9,18 / b,10,10,20";

    private static final String MODEL = ", 'model': 'top * conc / (half + conc)', 'start': {'top': 5, 'half': 1}";

    @ParameterizedTest
    @ValueSource(strings = {"Misra1a", "Thurber", "MGH09", "Rat43", "ENSO", "Bennett5"})
    void nistsCertifiedValuesAreReachedFromBothStarts(String name) {
        JsonNode problem = Api.JSON
                .readTree(SharedData.bytes("curves/certified.json"))
                .valueStream()
                .filter(each -> each.get("file").asString().equals(name + ".csv"))
                .findAny()
                .orElseThrow();
        String table = upload(SharedData.bytes("curves/" + name + ".csv"), "");

        for (JsonNode start : problem.get("starts")) {
            JsonNode result = fit(
                            "curve", table, ", 'target': 'y', 'model': " + problem.get("model") + ", 'start': " + start)
                    .get("result");
            problem.get("certified")
                    .forEachEntry((parameter, value) -> assertThat(
                                    result.get("variables").get(parameter).doubleValue())
                            .isCloseTo(value.doubleValue(), withinPercentage(1e-4)));
            assertThat(2
                            * result.at("/fit/rows").intValue()
                            * result.get("objective").doubleValue())
                    .isCloseTo(problem.get("residualSumOfSquares").doubleValue(), withinPercentage(1e-6));
        }
    }

    @Test
    void aFitPredictsAfterItsDataSetHasGone() {
        String table = upload(RATES + " / c,22,11,22");
        JsonNode job = fit("curve", table, MODEL + ", 'target': 'rate'");
        api.delete("/v1/datasets/" + table).expect(204);

        assertNear(job.at("/result/x"), 2, 12);
        assertThat(job.at("/result/fit/r2").doubleValue()).isCloseTo(1, within(1e-12));
        assertThat(api.get(path(job, "coefficients")).text()).contains("half,", "top,");
        assertNear(predict(job, "{'matrix': [[3], [0]]}").json().get("predictions"), 7.2, 0);
        JsonNode scored = predict(
                        job,
                        "{'matrix': [{'conc': 3, 'rate': 8.2}, {'conc': null, 'rate': 1}], 'missing': 'drop-rows'}")
                .json();
        assertThat(scored.at("/predictions/1").isNull()).isTrue();
        assertThat(scored.at("/fit/rmse").doubleValue()).isCloseTo(1, within(1e-6));
        predict(job, "{'matrix': [{'dose': 3}]}").expectError(400, "matrix", "conc");
    }

    @Test
    void weightsAndDroppedRowsApplyToTheVectorsOfDataToo() {
        JsonNode job = fit("curve", upload("x,y,w / 1,2,1 / 1,,1 / 1,12,3 / 1,99,0"), """
                , 'model': 'a * x * z / k', 'start': {'a': 0}, 'data': {'z': [2, 50, 4, 2], 'k': 2},
                'target': 'y', 'weights': 'w', 'missing': 'drop-rows'""");

        // The slope is Σ w u y / Σ w u² with u = xz/k.
        assertNear(job.at("/result/x"), 74.0 / 13);
        assertNear(predict(job, "{'matrix': [{'z': 13, 'x': 2}]}").json().get("predictions"), 74);
    }

    @Test
    void aCurveNeedsNoTable() {
        JsonNode job = TestJobs.solve(api, json("""
                {'problem': {'type': 'curve', 'model': 'a * b^t', 'start': {'a': 1, 'b': 1}, 'target': 'y',
                             'data': {'t': [0, 1, 2], 'y': [3, 6, 12]}}}"""));

        assertNear(job.at("/result/x"), 3, 2);
        assertNear(predict(job, "{'matrix': [{'t': 4}]}").json().get("predictions"), 48);
    }

    @Test
    void manyTargetsAreFittedAndPredictedTogether() {
        JsonNode job = fit("curve", upload(RATES), MODEL + ", 'targets': ['rate', 'doubled']");
        JsonNode solutions = api.get(path(job, "solutions")).expect(200).json();

        assertNear(solutions.at("/x/0"), 2, 12);
        assertNear(solutions.at("/x/1"), 2, 24);
        assertThat(texts(job.at("/result/variableNames"))).containsExactly("half", "top");
        assertNear(predict(job, "{'matrix': [{'conc': 3}]}").json().at("/predictions/0"), 7.2, 14.4);
    }

    @Test
    void aModelThatMixesRowsDoesNotPredict() {
        JsonNode job = fit(
                "curve",
                upload(RATES),
                ", 'target': 'rate', 'model': 'a + b*(conc - mean(conc))', 'start': {'a': 0, 'b': 0}");

        predict(job, "{'matrix': [{'conc': 3}]}").expect(409);
    }

    @Test
    void parametersThatTheDataDoNotDetermineAreNamed() {
        String more = ", 'target': 'rate', 'model': 'a * b * conc + c', 'start': {'a': 1, 'b': 2, 'c': 0}";
        JsonNode result =
                TestJobs.solve(api, request("curve", upload(RATES), more)).get("result");

        assertThat(String.join(" ", texts(result.get("warnings")))
                        + result.get("message").asString())
                .contains("\"a\"", "\"b\"")
                .doesNotContain("\"c\"");
    }

    @Test
    void aStepDoesNotPassThroughAPoleAndAStartBeyondOneIsWarnedOf() throws IOException {
        String table = upload(Files.readAllBytes(Path.of("examples/doses.csv")), "");
        String more = ", 'target': 'response', 'model': 'a*dose/(k+dose)', 'start': {'a': 1, 'k': %d}";
        JsonNode near = fit("curve", table, more.formatted(1)).get("result");
        JsonNode beyond = TestJobs.solve(api, request("curve", table, more.formatted(-2)));

        // From SciPy's curve_fit.
        assertThat(near.at("/variables/k").doubleValue()).isCloseTo(1.442, within(1e-3));
        assertThat(texts(near.get("warnings"))).isEmpty();
        assertThat(beyond.at("/result/warnings/0").asString()).contains("worse than a constant");
    }

    @Test
    void rowsOutsideTheDomainAreBlamedOnTheFieldThatSentThem() {
        JsonNode job = fit("curve", upload(RATES), ", 'target': 'rate', 'model': 'a*log(conc)', 'start': {'a': 1}");

        Form.of(json("{'part': 'rows'}"))
                .with("rows", "conc\n2\n-1\n")
                .post(api, path(job, "predictions"))
                .expectError(400, "part", "row 2");
    }

    @Test
    void theRemedyForAMissingCellIsOneThatACurveHas() {
        var refusal = submit("curve", upload(RATES + " / c,,11,22"), MODEL + ", 'target': 'rate'");

        assertThat(refusal.expect(400).text()).contains("out of the expression").doesNotContain("ignore");
    }

    @Test
    void faultsAreRefusedAtTheirPlace() {
        String table = upload("x,y,w / 5,,1 / 4,1,1 / 1,2,1 / 3,3,1");
        String rest = ", 'target': 'y', 'missing': 'drop-rows', 'start': {'a': 2}, 'model': ";

        submit("curve", table, rest + "'1 + log(x - a)'").expectError(400, "problem.start", "log(x - a)", "row 3");
        submit("curve", table, rest + "'a * X'").expectError(400, "problem.model", "\"x\"");
        submit("curve", table, rest + "'a * x[1:]'").expectError(400, "problem.model", "2", "3 rows");
        submit("curve", table, ", 'start': {'a': 2}, 'model': 'a * x'").expectError(400, "problem.target");
        submit("curve", table, ", 'target': 'x', 'model': 'sum(a)', 'start': {'a': [" + "0, ".repeat(1000) + "0]}")
                .expectError(400, "problem.start", "1001", "formula");
        api.post("/v1/jobs", request("curve", table, rest + "'a * x'").replaceFirst("}$", ", \"path\": {}}"))
                .expectError(400, "path", "curve");
    }
}
