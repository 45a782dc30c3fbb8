package dev.egaa.method.qp;

import dev.egaa.linalg.SparseMatrix;
import dev.egaa.linalg.kernel.RowCursor;
import dev.egaa.linalg.kernel.Vectors;
import java.util.Arrays;
import java.util.List;

/**
 * Linear programs that always have a minimum, and whose solutions are the certificates that another program has none.
 * Each begins with that program's variables.
 */
public final class AuxiliaryPrograms {
    private static final double GOLDEN_RATIO = (1 + Math.sqrt(5)) / 2;

    /** A move counts as level if it gains less than this share of its costs. */
    private static final double LEVEL = 1e-9;

    private AuxiliaryPrograms() {}

    /** Minimises the sum of the rows' violations. If that is positive, the rows' duals prove it. */
    public static Program leastViolation(Program program) {
        int n = program.variables();
        int m = program.rows().rows();
        RowCursor cursor = new RowCursor(program.rows());
        Rows rows = new Rows();
        int width = n;
        for (int i = 0; i < m; i++) {
            cursor.moveTo(i);
            rows.add(cursor, 1);
            for (int side = -1; side <= 1; side += 2) {
                if (Double.isFinite(program.limit(n + i, side))) {
                    rows.add(width++, -side);
                }
            }
            rows.endRow();
        }
        double[] lower = Arrays.copyOfRange(program.lower(), n, n + m);
        return elastic(program, rows.build(width), lower, Arrays.copyOfRange(program.upper(), n, n + m));
    }

    /**
     * Minimises the largest violation of the limits that some duals press on. At a vertex, the duals of this are a
     * conflict that needs each of its rows and bounds (Gleeson and Ryan, 1990), though other bounds may stand in for a
     * row. Uneven weights make the solution a vertex.
     *
     * @param rowDuals one for each row
     */
    public static Program smallestConflict(Program program, double[] rowDuals) {
        int n = program.variables();
        RowCursor cursor = new RowCursor(program.rows());
        Rows rows = new Rows();
        double[] lower = new double[rowDuals.length];
        double[] upper = new double[rowDuals.length];
        for (int i = 0; i < rowDuals.length; i++) {
            if (rowDuals[i] != 0) {
                cursor.moveTo(i);
                rows.add(cursor, 1);
                rows.add(n, -Math.signum(rowDuals[i]) * (1 + i * GOLDEN_RATIO % 1));
            }
            rows.endRow();
            lower[i] = rowDuals[i] < 0 ? program.lower()[n + i] : Double.NEGATIVE_INFINITY;
            upper[i] = rowDuals[i] > 0 ? program.upper()[n + i] : Double.POSITIVE_INFINITY;
        }
        return elastic(program, rows.build(n + 1), lower, upper);
    }

    /** Minimises the sum of the variables that the rows have beyond the program's own, none of which is negative. */
    private static Program elastic(Program program, SparseMatrix rows, double[] rowLower, double[] rowUpper) {
        int n = program.variables();
        int width = rows.columns();
        double[] linear = new double[width];
        double[] lower = new double[width + rows.rows()];
        double[] upper = new double[lower.length];
        Arrays.fill(linear, n, width, 1);
        Arrays.setAll(lower, k -> k < n ? program.lower()[k] : k < width ? 0 : rowLower[k - width]);
        Arrays.setAll(
                upper, k -> k < n ? program.upper()[k] : k < width ? Double.POSITIVE_INFINITY : rowUpper[k - width]);
        return Program.linear(linear, rows, lower, upper);
    }

    /** Minimises the slope along a direction in the unit cube that no limit stops and along which P does not curve. */
    public static Program steepestRay(Program program) {
        int n = program.variables();
        Rows rows = new Rows();
        for (SparseMatrix matrix : List.of(program.rows(), program.quadratic())) {
            RowCursor cursor = new RowCursor(matrix);
            for (int i = 0; i < matrix.rows(); i++) {
                cursor.moveTo(i);
                double largest = Vectors.maxAbs(Arrays.copyOfRange(cursor.values(), cursor.start(), cursor.end()));
                rows.add(cursor, Math.scalb(1.0, -Math.getExponent(largest)));
                rows.endRow();
            }
        }
        double[] lower = new double[program.size() + n];
        double[] upper = new double[lower.length];
        for (int k = 0; k < program.size(); k++) {
            double reach = k < n ? 1 : Double.POSITIVE_INFINITY;
            lower[k] = Double.isFinite(program.lower()[k]) ? 0 : -reach;
            upper[k] = Double.isFinite(program.upper()[k]) ? 0 : reach;
        }
        return Program.linear(program.linear(), rows.build(n), lower, upper);
    }

    /**
     * Keeps a {@link #steepestRay} to the signs of one solution, and charges for each move. That removes level moves,
     * which the user need not hear of, and whose rounding could drown a slight slope elsewhere.
     */
    public static Program withoutLevelMoves(Program rays, double[] ray) {
        double[] linear = rays.linear().clone();
        double[] lower = rays.lower().clone();
        double[] upper = rays.upper().clone();
        double fall = Math.max(0, -Vectors.dot(linear, ray))
                / Arrays.stream(ray).map(Math::abs).sum();
        for (int j = 0; j < linear.length; j++) {
            linear[j] += (LEVEL * Math.abs(linear[j]) + fall / 2) * Math.signum(ray[j]);
            lower[j] = ray[j] < 0 ? lower[j] : 0;
            upper[j] = ray[j] > 0 ? upper[j] : 0;
        }
        return Program.linear(linear, rays.rows(), lower, upper);
    }
}
