package dev.egaa.linalg.kernel;

import java.util.Arrays;
import java.util.function.IntPredicate;

/** Lists of rows, columns or variables. */
public final class Indices {
    private Indices() {}

    /** The indices below {@code count} that pass a test, in order. */
    public static int[] where(int count, IntPredicate test) {
        int[] passed = new int[Math.min(count, 1024)];
        int found = 0;
        for (int k = 0; k < count; k++) {
            if (test.test(k)) {
                passed = found < passed.length ? passed : Arrays.copyOf(passed, (int) Math.min(count, 4L * found));
                passed[found++] = k;
            }
        }
        return found == passed.length ? passed : Arrays.copyOf(passed, found);
    }

    /** A new list: one, and then the other. */
    public static int[] concat(int[] first, int[] second) {
        int[] both = Arrays.copyOf(first, first.length + second.length);
        System.arraycopy(second, 0, both, first.length, second.length);
        return both;
    }

    /** The place of each item in a permutation. */
    public static int[] inverse(int[] permutation) {
        int[] place = new int[permutation.length];
        for (int k = 0; k < place.length; k++) {
            place[permutation[k]] = k;
        }
        return place;
    }

    public static int[] filled(int length, int value) {
        int[] list = new int[length];
        Arrays.fill(list, value);
        return list;
    }

    /** Turns counts into their running totals, in place, and returns them. */
    public static int[] accumulate(int[] counts) {
        for (int k = 1; k < counts.length; k++) {
            counts[k] = Math.addExact(counts[k], counts[k - 1]);
        }
        return counts;
    }
}
