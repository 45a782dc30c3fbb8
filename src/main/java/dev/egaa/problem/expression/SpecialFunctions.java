package dev.egaa.problem.expression;

import dev.egaa.linalg.kernel.Scratch;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.apache.commons.math3.special.Gamma;

/** The functions that the JDK and Commons Math give too slowly for long vectors, or to only eight digits. */
public final class SpecialFunctions {
    /** From here on, the asymptotic series are right to rounding. */
    private static final double LARGE = 12;

    /** The Bernoulli numbers B₂, B₄, and so on. */
    private static final double[] BERNOULLI = {1.0 / 6, -1.0 / 30, 1.0 / 42, -1.0 / 30, 5.0 / 66, -691.0 / 2730, 7.0 / 6
    };

    /** The coefficients of Stirling's series. */
    private static final double[] STIRLING = IntStream.rangeClosed(1, BERNOULLI.length)
            .mapToDouble(k -> BERNOULLI[k - 1] / (2 * k * (2 * k - 1)))
            .toArray();

    /** The table divides the exponents from 0 to 1 into so many steps. */
    private static final int STEPS = 256;

    /** The bits of the powers of 2 at those steps. */
    private static final long[] POWERS = IntStream.range(0, STEPS)
            .mapToLong(k -> Double.doubleToRawLongBits(StrictMath.pow(2, (double) k / STEPS)))
            .toArray();

    /** Adding this rounds a small number to a whole one, which the last bits of the sum then hold. */
    private static final double ROUNDER = 0x1.8p52;

    /** log 2 in two parts, of which the first has exact multiples. */
    private static final double LOG_2_HEAD = 0x1.62e42feep-1;

    private static final double LOG_2_TAIL = 0x1.a39ef35793c76p-33;

    private static final long ROOT_OF_HALF = Double.doubleToRawLongBits(Math.sqrt(0.5));
    private static final double STEPS_PER_UNIT = STEPS / (LOG_2_HEAD + LOG_2_TAIL);

    /** The Taylor coefficients of log Γ at 2, from the second: (−1)ᵏ (ζ(k) − 1) / k. */
    private static final double[] NEAR_TWO = IntStream.range(2, 28)
            .mapToDouble(k -> (k % 2 == 0 ? 1 : -1) * zetaLessOne(k) / k)
            .toArray();

    private SpecialFunctions() {}

    /** By Euler and Maclaurin's sum. */
    private static double zetaLessOne(int k) {
        int n = 200;
        double tail = Math.pow(n, -k)
                * (n / (k - 1.0) + 0.5 + k / (12.0 * n) - k * (k + 1.0) * (k + 2) / (720.0 * n * n * n));
        return tail + IntStream.range(2, n).mapToDouble(m -> Math.pow(m, -k)).sum();
    }

    /**
     * Tang's method for the first n entries: a power of 2 from the table, times a short series. It is right to one
     * unit in the last place. Only short loops without a table are vectorised, so each part has its own.
     */
    static void exp(double[] x, double[] out, int n) {
        for (int i = 0; i < n; i++) {
            out[i] = remainder(x[i]);
        }
        expm1OfRemainders(out, n);
        for (int i = 0; i < n; i++) {
            out[i] = exp(x[i], out[i]);
        }
    }

    /** Likewise exp(−|x|). */
    static void decay(double[] x, double[] out, int n) {
        for (int i = 0; i < n; i++) {
            out[i] = remainder(-Math.abs(x[i]));
        }
        expm1OfRemainders(out, n);
        for (int i = 0; i < n; i++) {
            out[i] = exp(-Math.abs(x[i]), out[i]);
        }
    }

    /** What is left of x after the nearest whole number of steps. */
    private static double remainder(double x) {
        double k = x * STEPS_PER_UNIT + ROUNDER - ROUNDER;
        return x - k * (LOG_2_HEAD / STEPS) - k * (LOG_2_TAIL / STEPS);
    }

    private static void expm1OfRemainders(double[] values, int n) {
        for (int i = 0; i < n; i++) {
            double r = values[i];
            values[i] = r + r * r * (0.5 + r * (1.0 / 6 + r * (1.0 / 24 + r * (1.0 / 120))));
        }
    }

    private static double exp(double x, double series) {
        long steps = Double.doubleToRawLongBits(x * STEPS_PER_UNIT + ROUNDER);
        double power = Double.longBitsToDouble(POWERS[(int) steps & (POWERS.length - 1)] + (steps >> 8 << 52));
        return Math.abs(x) < 700 ? power + power * series : Math.exp(x);
    }

    /** log(1 + x) for x from 0 to 1, as 2 artanh s with s = x / (2 + x). */
    static void log1pOfFractions(double[] x, double[] out, int n) {
        double[] s = Scratch.onHeap(n);
        artanhTails(x, 31, s, out, n);
        for (int i = 0; i < n; i++) {
            out[i] = x[i] - s[i] * (x[i] - out[i]);
        }
    }

    /** Likewise log x, once a power of 2 has brought x within a factor of √2 of 1. */
    static void log(double[] x, double[] out, int n) {
        double[] s = Scratch.onHeap(n);
        for (int i = 0; i < n; i++) {
            out[i] = reduced(Double.doubleToRawLongBits(x[i]));
        }
        artanhTails(out, 21, s, out, n);
        for (int i = 0; i < n; i++) {
            long bits = Double.doubleToRawLongBits(x[i]);
            double f = reduced(bits);
            double k = (int) ((bits - ROOT_OF_HALF) >> 52);
            boolean usual = x[i] > 1e-300 && x[i] < 1e300;
            out[i] = usual ? k * LOG_2_HEAD + (f - (s[i] * (f - out[i]) - k * LOG_2_TAIL)) : Math.log(x[i]);
        }
    }

    private static double reduced(long bits) {
        return Double.longBitsToDouble(bits - ((bits - ROOT_OF_HALF) >> 52 << 52)) - 1;
    }

    /** Writes s = x / (2 + x), and the series of 2 (artanh s − s) / s, with that of artanh cut at a power. */
    private static void artanhTails(double[] x, int power, double[] s, double[] out, int n) {
        for (int i = 0; i < n; i++) {
            s[i] = x[i] / (2 + x[i]);
        }
        Arrays.fill(out, 0, n, 0);
        for (int k = power; k > 1; k -= 10) {
            addTerms(k, s, out, n);
        }
    }

    /** Five steps of Horner's rule, from the coefficient 2 / k down. */
    private static void addTerms(int k, double[] s, double[] sum, int n) {
        double c0 = 2.0 / k;
        double c1 = 2.0 / (k - 2);
        double c2 = 2.0 / (k - 4);
        double c3 = 2.0 / (k - 6);
        double c4 = 2.0 / (k - 8);
        for (int i = 0; i < n; i++) {
            double z = s[i] * s[i];
            sum[i] = (((((sum[i] + c0) * z + c1) * z + c2) * z + c3) * z + c4) * z;
        }
    }

    /** The logarithm of the rounded sum, corrected for that rounding. */
    static double log1p(double x) {
        double sum = 1 + x;
        return sum > 0 && sum < Double.POSITIVE_INFINITY ? Math.log(sum) + (x - (sum - 1)) / sum : Math.log(sum);
    }

    /** log |Γ(x)|. */
    static double logGamma(double x) {
        if (x <= 0) {
            return Math.log(Math.PI / Math.abs(Math.sin(angle(x)))) - logGamma(1 - x);
        }
        if (!(x < LARGE)) {
            double series = 0;
            double inverse = 1 / x;
            for (int k = BERNOULLI.length; k > 0; k--) {
                series = series * inverse * inverse + STIRLING[k - 1];
            }
            return (x - 0.5) * (Math.log(x) - 1) + (Math.log(2 * Math.PI) - 1) / 2 + series * inverse;
        }
        double whole = Math.rint(x);
        double z = x - whole;
        double factor = whole == 0 ? x * (1 + x) : whole == 1 ? x : 1;
        for (double m = 2; m < whole; m++) {
            factor *= m + z;
        }
        double even = 0;
        double odd = 0;
        for (int k = NEAR_TWO.length - 2; k >= 0; k -= 2) {
            even = even * (z * z) + NEAR_TWO[k];
            odd = odd * (z * z) + NEAR_TWO[k + 1];
        }
        return z * (1 - Gamma.GAMMA + z * (even + z * odd)) + (whole < 2 ? -1 : 1) * Math.log(factor);
    }

    static double digamma(double x) {
        if (x <= 0) {
            return digamma(1 - x) - Math.PI / Math.tan(angle(x));
        }
        return digammaLess(x, false);
    }

    /** ψ(x) − log x for x > 0, which keeps its digits where the two are nearly equal. */
    public static double digammaLessLog(double x) {
        return digammaLess(x, true);
    }

    private static double digammaLess(double x, boolean lessLog) {
        double steps = 0;
        double z = x;
        for (; z < LARGE; z += 2) {
            steps += (2 * z + 1) / (z * (z + 1));
        }
        double inverse = 1 / z;
        double series = 0;
        for (int k = BERNOULLI.length; k > 0; k--) {
            series = (series + STIRLING[k - 1] * (2 * k - 1)) * (inverse * inverse);
        }
        return Math.log(lessLog ? z / x : z) - 0.5 * inverse - series - steps;
    }

    static double trigamma(double x) {
        if (x <= 0) {
            return Math.pow(Math.PI / Math.sin(angle(x)), 2) - trigamma(1 - x);
        }
        double steps = 0;
        double z = x;
        for (; z < LARGE; z++) {
            steps += 1 / (z * z);
        }
        double inverse = 1 / z;
        double series = 0;
        for (int k = BERNOULLI.length; k > 0; k--) {
            series = (series + BERNOULLI[k - 1]) * (inverse * inverse);
        }
        return (1 + 0.5 * inverse + series) * inverse + steps;
    }

    /** πx, less a whole multiple of π. */
    private static double angle(double x) {
        return Math.PI * (x - Math.rint(x));
    }
}
