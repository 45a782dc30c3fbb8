package dev.egaa.format;

import ch.randelshofer.fastdoubleparser.JavaDoubleParser;
import java.util.Arrays;
import java.util.Locale;
import java.util.stream.DoubleStream;

/**
 * Reads numbers as programs write them, such as {@code -1.5e3}, {@code .75} or Fortran's {@code 2.5D-02}, straight from
 * bytes and correctly rounded. Not thread-safe.
 */
final class PlainNumbers {
    private static final int MAX_LENGTH = 1100;
    private static final int MAX_EXACT_DIGITS = 15;
    private static final double[] POWERS_OF_TEN =
            DoubleStream.iterate(1, power -> power * 10).limit(23).toArray();

    private final byte mark;
    private boolean marked;
    private boolean groupLike;

    /** Takes the decimal mark: a point or a comma. */
    PlainNumbers(char mark) {
        this.mark = (byte) mark;
    }

    /** Whether the last number had a decimal mark. */
    boolean marked() {
        return marked;
    }

    /** Whether the last number's mark stood where a thousands separator could, as in 1.234. */
    boolean groupLike() {
        return groupLike;
    }

    /** The number in {@code text[from, to)}, or NaN if that is anything else. */
    double parse(byte[] text, int from, int to) {
        if (from >= to || to - from > MAX_LENGTH) {
            return Double.NaN;
        }
        boolean negative = text[from] == '-';
        int first = negative || text[from] == '+' ? from + 1 : from;
        int p = first;
        long digits = 0;
        while (p < to && isDigit(text[p])) {
            digits = digits * 10 + (text[p++] - '0');
        }
        int whole = p - first;
        int fraction = 0;
        marked = p < to && text[p] == mark;
        if (marked) {
            int start = ++p;
            while (p < to && isDigit(text[p])) {
                digits = digits * 10 + (text[p++] - '0');
            }
            fraction = p - start;
        }
        if (whole + fraction == 0) {
            return Double.NaN;
        }
        groupLike = fraction == 3 && whole >= 1 && whole <= 3 && text[first] != '0' && p == to;
        int exponent = p == to ? 0 : exponent(text, p, to);
        if (exponent == Integer.MIN_VALUE) {
            return Double.NaN;
        }
        int scale = exponent - fraction;
        if (whole + fraction <= MAX_EXACT_DIGITS && Math.abs(scale) < POWERS_OF_TEN.length) {
            // Both operands are exact, so the one operation rounds correctly.
            double value = scale < 0 ? digits / POWERS_OF_TEN[-scale] : digits * POWERS_OF_TEN[scale];
            return negative ? -value : value;
        }
        if (mark == '.' && (p == to || (text[p] | ' ') == 'e')) {
            return JavaDoubleParser.parseDouble(text, from, to - from);
        }
        byte[] copy = Arrays.copyOfRange(text, from, to);
        if (marked) {
            copy[first - from + whole] = '.';
        }
        if (p < to) {
            copy[p - from] = 'e';
        }
        return JavaDoubleParser.parseDouble(copy);
    }

    /** The exponent that fills {@code text[from, to)}, letter included, or {@link Integer#MIN_VALUE}. */
    private static int exponent(byte[] text, int from, int to) {
        int letter = text[from] | ' ';
        int p = from + 1;
        boolean signed = p < to && (text[p] == '-' || text[p] == '+');
        // Without a sign, 1D5 is more often a code than a Fortran number, unless it has a fraction.
        boolean fortran = letter == 'd' && (signed || hasPoint(text, from));
        p += signed ? 1 : 0;
        if ((letter != 'e' && !fortran) || p == to) {
            return Integer.MIN_VALUE;
        }
        int value = 0;
        for (; p < to; p++) {
            if (!isDigit(text[p])) {
                return Integer.MIN_VALUE;
            }
            value = Math.min(value * 10 + (text[p] - '0'), 1_000_000);
        }
        return text[from + 1] == '-' ? -value : value;
    }

    private static boolean hasPoint(byte[] text, int end) {
        int p = end - 1;
        while (p > 0 && isDigit(text[p])) {
            p--;
        }
        return text[p] == '.';
    }

    /** The value of {@code inf} or {@code infinity}, with any sign and case; otherwise NaN. */
    static double infinity(String text) {
        return switch (text.length() > 9 ? "" : text.toLowerCase(Locale.ROOT)) {
            case "inf", "+inf", "infinity", "+infinity" -> Double.POSITIVE_INFINITY;
            case "-inf", "-infinity" -> Double.NEGATIVE_INFINITY;
            default -> Double.NaN;
        };
    }

    static boolean isDigit(byte b) {
        return b >= '0' && b <= '9';
    }
}
