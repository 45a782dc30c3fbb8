package dev.egaa.linalg.kernel;

import com.sun.management.HotSpotDiagnosticMXBean;
import java.lang.management.ManagementFactory;

/**
 * Sums of products that are as accurate as if they were computed in twice the working precision (Ogita, Rump and Oishi,
 * 2005). Each sum is held as a leading part, and the rounding errors that it has made so far.
 */
public final class ExactSums {
    /** Without the processor's own instruction, {@link Math#fma} is a thousand times slower than Dekker's product. */
    private static final boolean HAS_FMA = hasFusedMultiplyAdd();

    private static final double SPLITTER = (1 << 27) + 1;

    private final double[] leading;
    private final double[] errors;

    /** So many sums, each 0. */
    public ExactSums(int count) {
        this.leading = new double[count];
        this.errors = new double[count];
    }

    public void clear(int k) {
        set(k, 0, 0);
    }

    /** Makes sum k that of a large and a small part. */
    public void set(int k, double high, double low) {
        leading[k] = high;
        errors[k] = low;
    }

    /** Sum k, rounded once. */
    public double get(int k) {
        return leading[k] + errors[k];
    }

    /** What {@link #get} rounds away. */
    public double remainder(int k) {
        return sumError(leading[k], errors[k], get(k));
    }

    public void add(int k, double term) {
        double sum = leading[k] + term;
        errors[k] += sumError(leading[k], term, sum);
        leading[k] = sum;
    }

    public void addProduct(int k, double a, double b) {
        double product = a * b;
        add(k, product);
        errors[k] += productError(a, b, product);
    }

    /** Adds a product, and a term that is no larger than its rounding. */
    private void addProduct(int k, double a, double b, double small) {
        double product = a * b;
        double sum = leading[k] + product;
        errors[k] += sumError(leading[k], product, sum) + (productError(a, b, product) + small);
        leading[k] = sum;
    }

    /** Adds the product of a row with x to sum k. */
    public void addDot(int k, RowCursor row, double[] x) {
        double[] values = row.values();
        int[] columns = row.columns();
        double sum = leading[k];
        double error = errors[k];
        for (int p = row.start(), end = row.end(); p < end; p++) {
            double factor = x[columns[p]];
            double product = values[p] * factor;
            double next = sum + product;
            error += sumError(sum, product, next) + productError(values[p], factor, product);
            sum = next;
        }
        leading[k] = sum;
        errors[k] = error;
    }

    /** Adds the product of a row with x to sum k, and returns the sum of its terms' magnitudes. */
    public double addDot(int k, RowCursor row, ExtendedVector x) {
        double[] values = row.values();
        int[] columns = row.columns();
        double[] high = x.high();
        double[] low = x.low();
        double sum = leading[k];
        double error = errors[k];
        double terms = 0;
        for (int p = row.start(), end = row.end(); p < end; p++) {
            double factor = high[columns[p]];
            double product = values[p] * factor;
            double next = sum + product;
            error += sumError(sum, product, next)
                    + (productError(values[p], factor, product) + values[p] * low[columns[p]]);
            sum = next;
            terms += Math.abs(product);
        }
        leading[k] = sum;
        errors[k] = error;
        return terms;
    }

    /** Adds (high + low) times each entry to its column's sum, and a multiple of its magnitude to that sum's terms. */
    public void addExtendedRow(RowCursor row, double high, double low, double[] terms, double size) {
        double[] values = row.values();
        int[] columns = row.columns();
        for (int p = row.start(), end = row.end(); p < end; p++) {
            addProduct(columns[p], values[p], high, values[p] * low);
            terms[columns[p]] += size * Math.abs(values[p]);
        }
    }

    /** Adds (high + low) times each of a run of entries to the sum that its index names. */
    public void addScaled(int[] indices, ExtendedVector entries, int from, int to, double high, double low) {
        double[] values = entries.high();
        double[] lows = entries.low();
        for (int p = from; p < to; p++) {
            addProduct(indices[p], values[p], high, values[p] * low + lows[p] * high);
        }
    }

    /** Adds a multiple of each of a row's entries to its column's sum, counted from {@code first}. */
    public void addRow(RowCursor row, double multiple, int first) {
        double[] values = row.values();
        int[] columns = row.columns();
        for (int p = row.start(), end = row.end(); p < end; p++) {
            addProduct(first + columns[p], values[p], multiple);
        }
    }

    /** Knuth's: exactly a + b − sum, where sum is a + b as rounded. */
    public static double sumError(double a, double b, double sum) {
        double fromB = sum - a;
        return (a - (sum - fromB)) + (b - fromB);
    }

    /** Exactly ab − product, where that is ab as rounded. */
    public static double productError(double a, double b, double product) {
        return HAS_FMA ? Math.fma(a, b, -product) : dekkerError(a, b, product);
    }

    static double dekkerError(double a, double b, double product) {
        double highA = SPLITTER * a - (SPLITTER * a - a);
        double highB = SPLITTER * b - (SPLITTER * b - b);
        double lowA = a - highA;
        double lowB = b - highB;
        return lowA * lowB - (((product - highA * highB) - lowA * highB) - highA * lowB);
    }

    private static boolean hasFusedMultiplyAdd() {
        try {
            HotSpotDiagnosticMXBean options = ManagementFactory.getPlatformMXBean(HotSpotDiagnosticMXBean.class);
            return options != null
                    && Boolean.parseBoolean(options.getVMOption("UseFMA").getValue());
        } catch (IllegalArgumentException | LinkageError anotherMachine) {
            return false;
        }
    }

    /** Adds to a vector that is held in two parts, of which the tail keeps what the head rounds away. */
    public static void accumulate(double[] head, double[] tail, double[] more) {
        for (int j = 0; j < head.length; j++) {
            double low = tail[j] + more[j];
            double sum = head[j] + low;
            tail[j] = sumError(head[j], low, sum);
            head[j] = sum;
        }
    }
}
