package dev.egaa.problem.expression;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowableOfType;
import static org.assertj.core.api.Assertions.within;
import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.egaa.linalg.DenseMatrix;
import dev.egaa.linalg.Matrix;
import dev.egaa.linalg.SparseMatrix;
import dev.egaa.linalg.kernel.Vectors;
import dev.egaa.problem.Formula;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.apache.commons.math3.special.Gamma;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ExpressionTest {
    private static final Map<String, ?> START = Map.of("rate", 2, "x", new double[] {1, 2, 3});
    private static final Map<String, ?> DATA = Map.of(
            "v",
            new double[] {10, 20, 30, 40},
            "i",
            new double[] {3, 0, -1},
            "net price",
            7,
            "A",
            SparseMatrix.diagonal(new double[] {1, 2, 3}));

    /** The values are NumPy's and SciPy's. */
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            -2^2                       | -4
            2^3**2                     | 512
            2^-1*3                     | 1.5
            8/4/2 - 1 - .5e1           | -5
            `net price`*cos(pi)        | -7
            v[1:]                      | 20 30 40
            v[:-1] + v[-1]             | 50 60 70
            v[0::2]                    | 10 30
            v[::-1][1:99]              | 30 20 10
            v[-2:0:-1]                 | 30 20
            v[i]                       | 40 10 40
            A @ i + 1                  | 4 1 -2
            mean(v) + v @ v            | 3025
            logsumexp(100*v)           | 4000
            softplus(i*1000)           | 3000 0.6931471805599453 0
            log1p(1e-20)*1e20          | 1
            erf(i/2)                   | 0.9661051464753108 0 -0.5204998778130465
            lgamma(i - 0.5)            | 0.2846828704729192 1.2655121234846454 0.860047015376481
            """)
    void readsAsNumPyDoes(String text, String values) {
        double[] expected = Arrays.stream(values.split(" "))
                .mapToDouble(Double::parseDouble)
                .toArray();

        assertThat(Expression.parse(text).evaluate(DATA, expected.length)).containsExactly(expected, within(1e-14));
    }

    private interface Kernel {
        void apply(double[] x, double[] out, int n);
    }

    private static double quick(Kernel kernel, double x) {
        double[] out = new double[1];
        kernel.apply(new double[] {x}, out, 1);
        return out[0];
    }

    @Test
    void theQuickFunctionsAgreeWithTheExactOnes() {
        Random random = new Random(1);
        for (int trial = 0; trial < 100_000; trial++) {
            double x = random.nextDouble(-750, 750) * Math.pow(0.1, trial % 5);
            double exp = StrictMath.exp(x);
            double fraction = StrictMath.exp(-Math.abs(x));
            double log = StrictMath.log1p(fraction);
            double gamma = Gamma.logGamma(Math.abs(x));

            assertEquals(exp, quick(SpecialFunctions::exp, x), 2 * Math.ulp(exp));
            assertEquals(log, quick(SpecialFunctions::log1pOfFractions, fraction), 2 * Math.ulp(log));
            assertEquals(fraction, quick(SpecialFunctions::decay, x), 2 * Math.ulp(fraction));
            for (double y : new double[] {x, exp}) {
                double exact = StrictMath.log(y);
                assertEquals(exact, quick(SpecialFunctions::log, y), Double.isFinite(exact) ? 2 * Math.ulp(exact) : 0);
            }
            assertEquals(gamma, SpecialFunctions.logGamma(Math.abs(x)), 1e-14 * Math.abs(gamma));
        }
    }

    @Test
    void aLongVectorWithRepeatsHasEachEntrysOwnLogGamma() {
        double[] counts = new Random(1).ints(3000, 0, 600).asDoubleStream().toArray();
        double[] expected = Arrays.stream(counts)
                .map(count -> count == 0 ? Double.POSITIVE_INFINITY : Gamma.logGamma(count))
                .toArray();

        assertThat(Expression.parse("lgamma(y)").evaluate(Map.of("y", counts), counts.length))
                .containsExactly(expected, within(1e-11));
    }

    @Test
    void theErrorFunctionHasItsDerivatives() {
        Formula formula = Formula.of("erf(x)", Map.of("x", 1));
        double[] out = new double[1];

        formula.evaluate(new double[] {1}, out);
        assertThat(out[0]).isCloseTo(0.4151074974205947, within(1e-15));
        formula.hessianTimes(new double[] {1}, new double[] {1}, out);
        assertThat(out[0]).isCloseTo(-0.8302149948411894, within(1e-15));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            2 rate             | 3  | expected an operator
            (rate + 1          | 10 | expected ")" but the text ends
            rate + $           | 8  | found "$"
            1 + rat            | 5  | nearest known one is "rate"
            sqr(rate)          | 1  | nearest known one is "sqrt"
            2 * hill           | 5  | neither a variable in "start" nor in the data.
            max(rate, 1)       | 1  | Write maximum(a, b).
            pow(rate, 2)       | 1  | Write a^b.
            e^rate             | 1  | write exp(1).
            besselj(rate)      | 1  | The functions are abs, atan
            minimum(rate)      | 1  | takes two arguments
            sum(x + v)         | 9  | "v" has 4 entries, but "x" has 3
            sum(A @ v)         | 9  | "A" has 3 columns
            sum(A * x)         | 5  | is a matrix
            x^2                | 1  | is a vector of 3 entries
            x[3]               | 3  | whose last is 2
            x[0.5]             | 3  | whole number
            x[rate]            | 3  | must not depend on a variable
            rate[0]            | 1  | is a number
            sum(x[2:1])        | 5  | has no entries
            sum(x[i])          | 5  | index 3.0 in row 0
            1 + sum(log(2.5 - x)) | 9 | "log(2.5 - x)" is not a number in row 2 (from 0) at the start
            sum(rate/i)        | 5  | "rate/i" is infinite in row 1
            1 + sqrt(rate - 2) | 5  | the derivative of "sqrt(rate - 2)" is infinite
            """)
    void aFaultHasItsPlace(String text, int position, String message) {
        ExpressionException fault = catchThrowableOfType(ExpressionException.class, () -> {
            Formula formula = Formula.of(text, START, DATA);
            formula.requireFinite(formula.start());
        });

        assertThat(fault).hasMessageContaining(message);
        assertThat(fault.position()).isEqualTo(position);
    }

    @Test
    void theLimitsAreOnLengthAndNestingAlone() {
        for (String deep : List.of("(", "-", "2^", "exp(", "v[")) {
            assertThatThrownBy(() -> Expression.parse(deep.repeat(2000))).hasMessageContaining("nesting");
        }
        assertThatThrownBy(() -> Expression.parse("1+".repeat(5000) + "1")).hasMessageContaining("longer");
        double[] gradient = new double[1];

        Formula.of("x*".repeat(4999) + "x", Map.of("x", 1)).evaluate(new double[] {1}, gradient);

        assertThat(gradient).containsExactly(5000);
    }

    @Test
    void memoryFollowsFromSizesAlone() {
        Scope scope = new Scope(Map.of("b", Size.vector(2)), Map.of("A", Size.matrix(100_000_000, 2)));

        long bytes = new ScalarModel(Expression.parse("sum(exp(A @ b))"), scope).bytes();

        // Only the exponentials, which every Hessian product reads. The scores are taken by blocks.
        assertThat(bytes / 8e8).isBetween(1.0, 1.1);
    }

    @ParameterizedTest
    @ValueSource(ints = {2, 64, 65})
    void aMatrixGivesTheSameSumsByBlocksAndWhole(int columns) {
        int rows = 17 * LoopSchedule.BLOCK + 1;
        double[][] entries = new double[rows][];
        Arrays.setAll(entries, i -> Vectors.of(columns, j -> i + j));
        double[] gradient = new double[columns];
        double[] ones = Vectors.filled(columns, 1);

        try (Matrix matrix = DenseMatrix.of(entries)) {
            double value = Formula.of("sum(A @ b)", Map.of("b", ones), Map.of("A", matrix))
                    .evaluate(ones, gradient);

            assertThat(value).isEqualTo((rows + columns - 2) / 2.0 * rows * columns);
            assertThat(gradient).containsExactly(Vectors.of(columns, j -> rows * ((rows - 1) / 2.0 + j)));
        }
    }

    @Test
    void anyTextIsEitherEvaluatedOrRefusedWithAPosition() {
        List<String> seeds = List.of(
                "sum ( exp ( A @ x ) * v [ i ] ) / rate ^ 2",
                "logsumexp ( x [ : : - 1 ] - v [ 1 : ] ) + minimum ( x [ 0 ] , `net price` )",
                "mean ( abs ( x @ A ) ** rate ) - lgamma ( x [ - 1 ] )");
        String[] words = (String.join(" ", seeds) + " 1e308 1e999 3e9 0 0.5 . ` é \0 \ud83d ; pi").split(" ");
        Random random = new Random(0);
        int accepted = 0;
        for (int trial = 0; trial < 20_000; trial++) {
            String[] parts = seeds.get(trial % seeds.size()).split(" ");
            for (int change = random.nextInt(3); change >= 0; change--) {
                parts[random.nextInt(parts.length)] = random.nextInt(4) == 0 ? "" : words[random.nextInt(words.length)];
            }
            String text = String.join(random.nextBoolean() ? " " : "", parts);
            try {
                Formula formula = Formula.of(text, START, DATA);
                formula.requireFinite(formula.start());
                assertThat(formula.evaluate(formula.start(), new double[4]))
                        .as(text)
                        .isFinite();
                formula.hessian(formula.start());
                accepted++;
            } catch (ExpressionException fault) {
                assertThat(fault.position()).as(text).isBetween(1, text.length() + 1);
            }
        }
        assertThat(accepted).isGreaterThan(300);
    }
}
