package dev.egaa.support;

import java.util.Arrays;
import java.util.Random;
import java.util.stream.IntStream;

/** Iterations with known behaviour. A map gives null where it is not defined. */
public final class FixedPoints {
    private FixedPoints() {}

    public static double distance(double[] a, double[] b) {
        return Math.sqrt(IntStream.range(0, a.length)
                .mapToDouble(i -> Math.pow(a[i] - b[i], 2))
                .sum());
    }

    public static double[] ones(int length) {
        double[] ones = new double[length];
        Arrays.fill(ones, 1);
        return ones;
    }

    /** Chandrasekhar's H-equation with c = 0.99, by the midpoint rule. */
    public static double[] chandrasekhar(double[] h) {
        double[] mapped = new double[h.length];
        for (int i = 0; i < h.length; i++) {
            double sum = 0;
            for (int j = 0; j < h.length; j++) {
                sum += (i + 0.5) * h[j] / (i + j + 1);
            }
            mapped[i] = 1 / (1 - 0.99 / (2 * h.length) * sum);
        }
        return mapped;
    }

    /** Toth and Kelley's map, whose history reaches a condition number of 2.5e11. */
    public static double[] illConditioned(double[] u) {
        double first = Math.cos((u[0] + u[1]) / 2);
        return new double[] {first, first + 1e-8 * Math.sin(u[0] * u[0])};
    }

    /** Mai and Johansson's strongly convex function, on which plain Anderson acceleration cycles. */
    public static double cyclingObjective(double x) {
        return Math.abs(x) < 1 ? 12.5 * x * x : 0.05 * x * x + 24.9 * Math.abs(x) - 12.45;
    }

    public static double cyclingGradient(double x) {
        return Math.abs(x) < 1 ? 25 * x : 0.1 * x + 24.9 * Math.signum(x);
    }

    public static double[] cyclingMap(double[] x) {
        return new double[] {x[0] - cyclingGradient(x[0]) / 25};
    }

    /** Draws from two overlapping normal components: 400 around 0, and 600 around 2. */
    public static double[] mixtureSample(int seed) {
        Random random = new Random(seed);
        return IntStream.range(0, 1000)
                .mapToDouble(i -> random.nextGaussian() + (i < 400 ? 0 : 2))
                .toArray();
    }

    /** One EM step for the weight, two means and two variances of a normal mixture. */
    public static double[] em(double[] sample, double[] p) {
        if (!(p[0] > 0 && p[0] < 1 && p[3] > 0 && p[4] > 0)) {
            return null;
        }
        double[][] moments = new double[2][3];
        for (double y : sample) {
            double first = density(y, p, 0) / (density(y, p, 0) + density(y, p, 1));
            for (int c = 0; c < 2; c++) {
                double share = c == 0 ? first : 1 - first;
                moments[c][0] += share;
                moments[c][1] += share * y;
                moments[c][2] += share * y * y;
            }
        }
        double[] next = {moments[0][0] / sample.length, 0, 0, 0, 0};
        for (int c = 0; c < 2; c++) {
            next[1 + c] = moments[c][1] / moments[c][0];
            next[3 + c] = moments[c][2] / moments[c][0] - next[1 + c] * next[1 + c];
        }
        return next;
    }

    /** What {@link #em} lowers, up to a constant. */
    public static double negativeLogLikelihood(double[] sample, double[] p) {
        return -Arrays.stream(sample)
                .map(y -> Math.log(density(y, p, 0) + density(y, p, 1)))
                .sum();
    }

    private static double density(double y, double[] p, int c) {
        double variance = p[3 + c];
        return (c == 0 ? p[0] : 1 - p[0]) * Math.exp(-Math.pow(y - p[1 + c], 2) / (2 * variance)) / Math.sqrt(variance);
    }
}
