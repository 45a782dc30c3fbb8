package dev.egaa.problem.expression;

import java.util.Arrays;

/**
 * The recent values of a gamma function. Its arguments in a likelihood are mostly counts plus one parameter, and so few of
 * them differ. Where all do, looking costs a few percent of computing.
 */
final class Memo {

    private static final int BITS = 10;
    private static final int SLOTS = 1 << BITS;

    /** Its memory, in numbers of 8 bytes. */
    static final int NUMBERS = 2 * SLOTS;

    /** Fibonacci hashing: 2⁶⁴ over the golden ratio. */
    private static final long MIXER = 0x9E3779B97F4A7C15L;

    private final Op op;
    private final long[] arguments = new long[SLOTS];
    private final double[] values = new double[SLOTS];

    Memo(Op op) {
        this.op = op;
        Arrays.fill(values, Kernels.value(op, 0, 0));
    }

    static boolean suits(Node node) {
        return node.length() >= SLOTS / 4 && (node.op == Op.LGAMMA || node.op == Op.DIGAMMA || node.op == Op.TRIGAMMA);
    }

    /** Writes the first n entries. */
    void apply(double[] a, double[] out, int n) {
        for (int i = recall(a, out, 0, n); i < n; i = recall(a, out, i, n)) {
            long bits = Double.doubleToRawLongBits(a[i]);
            arguments[slot(bits)] = bits;
            values[slot(bits)] = Kernels.value(op, a[i], 0);
        }
    }

    /** Goes as far as the first argument that is not known. A loop without a call keeps its variables in registers. */
    private int recall(double[] a, double[] out, int from, int n) {
        for (int i = from; i < n; i++) {
            long bits = Double.doubleToRawLongBits(a[i]);
            int slot = slot(bits);
            if (arguments[slot] != bits) {
                return i;
            }
            out[i] = values[slot];
        }
        return n;
    }

    private static int slot(long bits) {
        return (int) (((bits ^ (bits >>> Integer.SIZE)) * MIXER) >>> (Long.SIZE - BITS));
    }
}
