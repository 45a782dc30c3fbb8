package dev.egaa.linalg.kernel;

import dev.egaa.linalg.Matrix;
import java.util.Arrays;
import java.util.List;

/**
 * Lets a pass over any matrix's rows take each {@linkplain SharedRows shared run} as one entry. Its vectors have an entry
 * for each column, then one for each run, and then any intercept. Without runs they are the plain vectors themselves.
 */
public final class CompactRows {
    private final Matrix compact;
    private final int columns;
    private final List<SharedRows.Run> runs;

    public CompactRows(Matrix matrix) {
        SharedRows shared = SharedRows.of(matrix);
        this.compact = shared == null ? matrix : shared.compact();
        this.columns = matrix.columns();
        this.runs = shared == null ? List.of() : shared.runs();
    }

    public Matrix matrix() {
        return compact;
    }

    /** How many entries its vectors have beyond the plain ones. */
    public int runs() {
        return runs.size();
    }

    /** A plain vector with a 0 for each run. */
    public double[] padded(double[] x) {
        if (runs.isEmpty()) {
            return x;
        }
        double[] longer = new double[x.length + runs.size()];
        System.arraycopy(x, 0, longer, 0, columns);
        System.arraycopy(x, columns, longer, compact.columns(), x.length - columns);
        return longer;
    }

    /** The inverse of {@link #padded}. */
    public double[] withoutRuns(double[] longer) {
        if (runs.isEmpty()) {
            return longer;
        }
        double[] x = Arrays.copyOf(longer, longer.length - runs.size());
        System.arraycopy(longer, compact.columns(), x, columns, x.length - columns);
        return x;
    }

    /** A vector that gives each row the same {@link RowCursor#absoluteDot}. */
    public double[] magnitudes(double[] x) {
        double[] longer = padded(x);
        for (int r = 0; r < runs.size(); r++) {
            SharedRows.Run run = runs.get(r);
            for (int p = 0; p < run.columns().length; p++) {
                longer[columns + r] += Math.abs(run.values()[p] * x[run.columns()[p]]);
            }
        }
        return longer;
    }

    /** Vectors whose products with a row add up to that of x, in twice the working precision. */
    public List<double[]> exactly(double[] x) {
        if (runs.isEmpty()) {
            return List.of(x);
        }
        double[] high = padded(x);
        double[] low = new double[high.length];
        ExactSums sums = new ExactSums(runs.size());
        for (int r = 0; r < runs.size(); r++) {
            SharedRows.Run run = runs.get(r);
            for (int p = 0; p < run.columns().length; p++) {
                sums.addProduct(r, run.values()[p], x[run.columns()[p]]);
            }
            high[columns + r] = sums.get(r);
            low[columns + r] = sums.remainder(r);
        }
        return List.of(high, low);
    }

    /** Takes sums over the rows of a power of the entries' magnitudes, and returns those of the plain matrix. */
    public double[] folded(double[] sums, int power) {
        double[] plain = withoutRuns(sums);
        for (int r = 0; r < runs.size(); r++) {
            SharedRows.Run run = runs.get(r);
            for (int p = 0; p < run.columns().length; p++) {
                plain[run.columns()[p]] += Math.pow(Math.abs(run.values()[p]), power) * sums[columns + r];
            }
        }
        return plain;
    }

    /** Takes exact sums of multiples of the rows, and puts those of the plain matrix in their first entries. */
    public void fold(ExactSums sums, boolean intercept) {
        for (int r = 0; r < runs.size(); r++) {
            SharedRows.Run run = runs.get(r);
            for (int p = 0; p < run.columns().length; p++) {
                sums.addProduct(run.columns()[p], run.values()[p], sums.get(columns + r));
                sums.addProduct(run.columns()[p], run.values()[p], sums.remainder(columns + r));
            }
        }
        if (intercept && !runs.isEmpty()) {
            sums.set(columns, sums.get(compact.columns()), sums.remainder(compact.columns()));
        }
    }
}
