package dev.egaa.method.qp;

import dev.egaa.linalg.Cores;
import dev.egaa.linalg.SparseMatrix;
import dev.egaa.linalg.kernel.RowCursor;
import dev.egaa.linalg.kernel.Vectors;
import dev.egaa.problem.LinearConstraints;
import java.util.Arrays;
import java.util.function.IntToDoubleFunction;

/**
 * Units in which a program's entries, limits and slopes are about 1. Each is a power of two, so that changing to them
 * rounds nothing.
 */
final class Equilibration {
    private static final int GEOMETRIC_PASSES = 8;
    private static final int RUIZ_PASSES = 6;

    /** The geometric passes end once no unit's binary logarithm changes by more than this. */
    private static final double SETTLED = 0.25;

    /** A quantile other than the least is taken from so many evenly spaced values. */
    private static final int SAMPLE = 1021;

    /** No unit is further from 1 than 2 to this power, so that products of a few stay finite. */
    private static final int MOST_EXPONENT = 400;

    private final Program program;
    private final int n;

    /** For each variable and then each row, the user's value that becomes 1. */
    private final double[] units;

    /** The diagonal of P + RᵀR. */
    private final double[] curvature;

    private double objective = 1;

    private Equilibration(Program program, boolean evenly) {
        this.program = program;
        n = program.variables();
        units = new double[program.size()];
        curvature = Vectors.of(n, j -> Math.abs(program.quadratic().get(j, j)));
        RowCursor cursor = new RowCursor(program.design());
        for (int i = 0; i < program.design().rows(); i++) {
            cursor.moveTo(i);
            cursor.addSquares(1, curvature);
        }
        if (evenly) {
            double largest = Vectors.maxAbs(curvature);
            int[] start = program.quadratic().rowStart();
            Arrays.setAll(curvature, j -> start[j + 1] > start[j] ? largest : 0);
        }
    }

    /**
     * The same program in such units.
     *
     * @param evenly whether all variables that P involves count as equally curved, so that a slight negative curvature
     *     is not scaled up to a large one
     */
    static Program apply(Program program, boolean evenly) {
        Equilibration units = new Equilibration(program, evenly);
        units.balanceMeans();
        units.normalizeRows();
        for (int pass = 0; pass < RUIZ_PASSES && units.balanceLargest(); pass++) {
            Cores.checkpoint();
        }
        units.scaleWhole();
        return units.scaled(program);
    }

    /**
     * Brings the geometric mean of each row and column near 1, after Curtis and Reid. That undoes the user's choice of
     * units, which the largest entries alone do not.
     */
    private void balanceMeans() {
        SparseMatrix rows = program.rows();
        int[] start = rows.rowStart();
        int[] columns = rows.columnIndex();
        double[] logs = new double[units.length];
        double[] sums = new double[units.length];
        double[] counts = new double[units.length];
        for (int i = 0; i < rows.rows(); i++) {
            for (int p = start[i]; p < start[i + 1]; p++) {
                int exponent = Math.getExponent(rows.values()[p]);
                sums[n + i] += exponent;
                sums[columns[p]] += exponent;
                counts[n + i]++;
                counts[columns[p]]++;
            }
        }
        double[] roots = Vectors.of(n, j -> Math.getExponent(curvature[j]) / 2.0);
        double[] pulls = balanceRows(logs, sums, counts);
        double change = Double.POSITIVE_INFINITY;
        for (int pass = 0; pass < GEOMETRIC_PASSES && change > SETTLED; pass++) {
            change = balanceColumns(logs, sums, counts, roots, pulls);
            pulls = balanceRows(logs, sums, counts);
        }
        for (int k = 0; k < units.length; k++) {
            units[k] = Math.exp(logs[k] * Math.log(2));
        }
        objective = Math.pow(4, level(logs, roots));
    }

    /** Gives each row its best logarithm, and returns each column's sum of those. */
    private double[] balanceRows(double[] logs, double[] sums, double[] counts) {
        Cores.checkpoint();
        int[] start = program.rows().rowStart();
        int[] columns = program.rows().columnIndex();
        double[] pulls = new double[n];
        for (int i = 0; i < start.length - 1; i++) {
            double sum = sums[n + i];
            for (int p = start[i], end = start[i + 1]; p < end; p++) {
                sum += logs[columns[p]];
            }
            double mean = counts[n + i] > 0 ? sum / counts[n + i] : 0;
            logs[n + i] = mean;
            for (int p = start[i], end = start[i + 1]; p < end; p++) {
                pulls[columns[p]] += mean;
            }
        }
        return pulls;
    }

    /** Gives each column its best logarithm, and returns the largest change. */
    private double balanceColumns(double[] logs, double[] sums, double[] counts, double[] roots, double[] pulls) {
        double level = level(logs, roots);
        double[] changes = new double[n];
        for (int j = 0; j < n; j++) {
            double best = curvature[j] > 0
                    ? (pulls[j] - sums[j] + (level - roots[j])) / (counts[j] + 1)
                    : counts[j] > 0 ? (pulls[j] - sums[j]) / counts[j] : 0;
            changes[j] = best - logs[j];
            logs[j] = best;
        }
        return Vectors.maxAbs(changes);
    }

    /** The mean logarithm of the curvatures' roots, in the variables' present units. */
    private double level(double[] logs, double[] roots) {
        double sum = 0;
        int count = 0;
        for (int j = 0; j < n; j++) {
            if (curvature[j] > 0) {
                sum += roots[j] + logs[j];
                count++;
            }
        }
        return sum / Math.max(1, count);
    }

    /** A few tiny entries drag a row's mean down and so lift its others. The row is to pay for that, not its columns. */
    private void normalizeRows() {
        double[] largest = largestEntries();
        for (int k = n; k < units.length; k++) {
            units[k] *= largest[k] > 0 ? largest[k] : 1;
        }
    }

    /** One pass of Ruiz's method, which brings the largest entry of each row and column near 1. False if all were. */
    private boolean balanceLargest() {
        double[] largest = largestEntries();
        boolean far = false;
        for (int k = 0; k < units.length; k++) {
            double root = largest[k] > 0 ? Math.sqrt(largest[k]) : 1;
            units[k] = k < n ? units[k] / root : units[k] * root;
            far |= root > 2 || root < 0.5;
        }
        return far;
    }

    /** Of each column, with its curvature, and then of each row. */
    private double[] largestEntries() {
        int[] start = program.rows().rowStart();
        int[] columns = program.rows().columnIndex();
        double[] values = program.rows().values();
        double[] largest = new double[units.length];
        for (int j = 0; j < n; j++) {
            largest[j] = curvature[j] * units[j] / objective * units[j];
        }
        for (int k = n; k < units.length; k++) {
            double factor = 1 / units[k];
            double inRow = 0;
            for (int p = start[k - n], end = start[k - n + 1]; p < end; p++) {
                double size = Math.abs(values[p]) * units[columns[p]] * factor;
                largest[columns[p]] = Math.max(largest[columns[p]], size);
                inRow = size > inRow ? size : inRow;
            }
            largest[k] = inRow;
        }
        return largest;
    }

    /** Chooses the two factors that the matrices leave open: the size of x, and that of the objective. */
    private void scaleWhole() {
        double[] slopes = new double[n];
        program.evaluate(new double[n], slopes);
        // What keeps x from the origin says most of its size, and a limit that may be far away says least.
        double size = typical(units.length, k -> program.clamp(k, 0) / units[k], 0.5);
        if (size == 0) {
            size = freeSize(slopes);
        }
        for (int k = 0; k < units.length; k++) {
            units[k] = powerOfTwo(units[k] * (size > 0 ? size : 1));
        }
        double change = typical(n, j -> (Math.abs(slopes[j]) + curvature[j] * units[j]) * units[j], 0.5);
        double root = powerOfTwo(Math.sqrt(change > 0 ? change : 1));
        objective = root * root;
    }

    /** The size of an x that could stay at the origin: how far its slopes pull it, or else the room that it has. */
    private double freeSize(double[] slopes) {
        double pull = typical(n, j -> pull(j, slopes[j]) / units[j], 0.5);
        double room = typical(2 * units.length, k -> nearLimit(k / 2, k % 2) / units[k / 2], 0.25);
        if (room == 0) {
            room = typical(2 * units.length, k -> program.limit(k / 2, k % 2) / units[k / 2], 0);
        }
        return pull > 0 && room > 0 ? Math.min(pull, room) : Math.max(pull, room);
    }

    /** How far a variable would move from 0 by itself, if no row held it. */
    private double pull(int j, double slope) {
        return slope == 0 ? 0 : Math.min(nearLimit(j, -slope), Math.abs(slope) / curvature[j]);
    }

    /** A limit's magnitude, or ∞ if it may only stand for that. */
    private double nearLimit(int k, double side) {
        double limit = Math.abs(program.limit(k, side));
        return limit < LinearConstraints.FAR ? limit : Double.POSITIVE_INFINITY;
    }

    /** A quantile of the magnitudes that are neither 0 nor infinite, or 0 if there are none. */
    private static double typical(int count, IntToDoubleFunction value, double share) {
        double[] sizes = new double[count];
        int found = 0;
        for (int k = 0; k < count; k++) {
            sizes[found] = Math.abs(value.applyAsDouble(k));
            found += sizes[found] > 0 && Double.isFinite(sizes[found]) ? 1 : 0;
        }
        int kept = share == 0 ? found : Math.min(found, SAMPLE);
        for (int k = 0; k < kept; k++) {
            sizes[k] = sizes[(int) ((long) k * found / kept)];
        }
        Arrays.sort(sizes, 0, kept);
        return kept == 0 ? 0 : sizes[(int) (share * (kept - 1))];
    }

    private static double powerOfTwo(double value) {
        int exponent = Math.getExponent(value * Math.sqrt(2));
        return Math.scalb(1.0, Math.max(-MOST_EXPONENT, Math.min(MOST_EXPONENT, exponent)));
    }

    private Program scaled(Program unscaled) {
        double[] perUnit = Vectors.map(units, unit -> 1 / unit);
        double[] perObjective = Vectors.of(n, j -> units[j] / objective);
        double[] perRoot = Vectors.filled(unscaled.target().length, 1 / Math.sqrt(objective));
        return new Program(
                scaled(unscaled.quadratic(), perObjective, 0),
                scaled(unscaled.design(), perRoot, 0),
                scaled(unscaled.target(), perRoot),
                scaled(unscaled.linear(), perObjective),
                scaled(unscaled.rows(), perUnit, n),
                scaled(unscaled.lower(), perUnit),
                scaled(unscaled.upper(), perUnit),
                units,
                objective);
    }

    private static double[] scaled(double[] values, double[] factors) {
        double[] scaled = new double[values.length];
        Vectors.multiply(values, factors, scaled);
        return scaled;
    }

    private SparseMatrix scaled(SparseMatrix matrix, double[] rowFactors, int first) {
        int[] start = matrix.rowStart();
        int[] columns = matrix.columnIndex();
        double[] values = new double[columns.length];
        for (int i = 0; i < matrix.rows(); i++) {
            double factor = rowFactors[first + i];
            for (int p = start[i]; p < start[i + 1]; p++) {
                values[p] = matrix.values()[p] * factor * units[columns[p]];
            }
        }
        return SparseMatrix.ofRows(matrix.rows(), n, start, columns, values);
    }
}
