package dev.egaa.linalg.kernel;

import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.function.IntToDoubleFunction;

/** Arithmetic on heap vectors. Reductions keep four sums, because the JIT may not reorder a single one. */
public final class Vectors {
    /** The distance from 1 to the next double. */
    public static final double EPSILON = Math.ulp(1.0);

    private Vectors() {}

    /** A new vector with the given entry at each index. */
    public static double[] of(int length, IntToDoubleFunction entry) {
        double[] vector = new double[length];
        for (int i = 0; i < length; i++) {
            vector[i] = entry.applyAsDouble(i);
        }
        return vector;
    }

    /** A new vector with an entry for each of the listed indices. */
    public static double[] of(int[] indices, IntToDoubleFunction entry) {
        return of(indices.length, k -> entry.applyAsDouble(indices[k]));
    }

    /** A new vector with the function's value at each entry. */
    public static double[] map(double[] a, DoubleUnaryOperator function) {
        return of(a.length, i -> function.applyAsDouble(a[i]));
    }

    public static double[] reciprocals(double[] a) {
        double[] inverse = new double[a.length];
        for (int i = 0; i < a.length; i++) {
            inverse[i] = 1 / a[i];
        }
        return inverse;
    }

    public static double[] filled(int length, double value) {
        double[] vector = new double[length];
        Arrays.fill(vector, value);
        return vector;
    }

    /** Σ aᵢbᵢ over the length of {@code a}. */
    public static double dot(double[] a, double[] b) {
        double s0 = 0;
        double s1 = 0;
        double s2 = 0;
        double s3 = 0;
        int i = 0;
        for (; i < a.length - 3; i += 4) {
            s0 += a[i] * b[i];
            s1 += a[i + 1] * b[i + 1];
            s2 += a[i + 2] * b[i + 2];
            s3 += a[i + 3] * b[i + 3];
        }
        for (; i < a.length; i++) {
            s0 += a[i] * b[i];
        }
        return (s0 + s1) + (s2 + s3);
    }

    /** Σ wᵢaᵢ². */
    public static double weightedSquares(double[] a, double[] w) {
        double s0 = 0;
        double s1 = 0;
        double s2 = 0;
        double s3 = 0;
        int i = 0;
        for (; i < a.length - 3; i += 4) {
            s0 += a[i] * w[i] * a[i];
            s1 += a[i + 1] * w[i + 1] * a[i + 1];
            s2 += a[i + 2] * w[i + 2] * a[i + 2];
            s3 += a[i + 3] * w[i + 3] * a[i + 3];
        }
        for (; i < a.length; i++) {
            s0 += a[i] * w[i] * a[i];
        }
        return (s0 + s1) + (s2 + s3);
    }

    /** ‖a‖₂, also where the squares would overflow or vanish. */
    public static double norm(double[] a) {
        double squares = dot(a, a);
        if (squares > 1e-280 && squares < 1e280) {
            return Math.sqrt(squares);
        }
        double largest = maxAbs(a);
        if (largest == 0 || !Double.isFinite(largest)) {
            return largest;
        }
        double sum = 0;
        for (double value : a) {
            sum += (value / largest) * (value / largest);
        }
        return largest * Math.sqrt(sum);
    }

    /** ‖a − b‖₂². */
    public static double squaredDistance(double[] a, double[] b) {
        double sum = 0;
        for (int i = 0; i < a.length; i++) {
            sum += (a[i] - b[i]) * (a[i] - b[i]);
        }
        return sum;
    }

    /** The largest magnitude, or NaN if any entry is NaN. */
    public static double maxAbs(double[] a) {
        double largest = 0;
        for (double value : a) {
            // The test is rarely true, and so faster than a chain of maxima.
            if (!(Math.abs(value) <= largest)) {
                largest = Math.max(largest, Math.abs(value));
            }
        }
        return largest;
    }

    public static boolean isFinite(double[] a) {
        return Double.isFinite(dot(a, a)) || Double.isFinite(maxAbs(a));
    }

    /** y += αx, over the length of {@code x}. */
    public static void addScaled(double[] y, double alpha, double[] x) {
        for (int i = 0; i < x.length; i++) {
            y[i] += alpha * x[i];
        }
    }

    /** out = x + αd. The arrays may be the same. */
    public static void combine(double[] x, double alpha, double[] d, double[] out) {
        for (int i = 0; i < out.length; i++) {
            out[i] = x[i] + alpha * d[i];
        }
    }

    /** out = a − b. The arrays may be the same. */
    public static void subtract(double[] a, double[] b, double[] out) {
        for (int i = 0; i < out.length; i++) {
            out[i] = a[i] - b[i];
        }
    }

    /** outᵢ = aᵢbᵢ. The arrays may be the same. */
    public static void multiply(double[] a, double[] b, double[] out) {
        for (int i = 0; i < out.length; i++) {
            out[i] = a[i] * b[i];
        }
    }

    public static void scale(double[] a, double factor) {
        for (int i = 0; i < a.length; i++) {
            a[i] *= factor;
        }
    }

    /** Σ cₖvₖ, for at least one vector. */
    public static double[] combination(List<double[]> vectors, double[] coefficients) {
        double[] sum = new double[vectors.get(0).length];
        for (int k = 0; k < coefficients.length; k++) {
            addScaled(sum, coefficients[k], vectors.get(k));
        }
        return sum;
    }

    public static void copy(double[] from, double[] to) {
        System.arraycopy(from, 0, to, 0, to.length);
    }
}
