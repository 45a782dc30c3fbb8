package dev.egaa.method.simplex;

import dev.egaa.linalg.SparseMatrix;
import dev.egaa.linalg.kernel.RowCursor;
import dev.egaa.linalg.kernel.Vectors;
import dev.egaa.method.qp.Residuals;
import dev.egaa.method.qp.Rows;
import java.util.ArrayDeque;
import java.util.Deque;

/**
 * The rows that a conflict needs, each shown by a point within the bounds that satisfies all the others. One such point
 * often gives many more: if moving one variable mends its row and breaks just one other, that row is needed too. This is
 * the model rotation of Marques-Silva and Lynce (2011), which settles a long chain of rows in one pass.
 */
public final class NeededRows {
    /** A point satisfies a row if it is this near, or as near as its own rounding explains. */
    private static final double SATISFIED = 1e-9;

    /** A longer move would not be undone to that precision. */
    private static final double LONGEST_MOVE = 1e3;

    private final SparseMatrix rows;
    private final SparseMatrix columns;
    private final int n;
    private final double[] lower;
    private final double[] upper;
    private final double tolerance;
    private final boolean[] needed;
    private double[] x = {};
    private double[] values = {};

    /** The one row that is broken since a variable moved, and the entry of it to try next. */
    private static final class Visit {
        final int row;
        final int variable;
        final double move;
        int next;

        Visit(int row, int variable, double move) {
            this.row = row;
            this.variable = variable;
            this.move = move;
        }
    }

    /**
     * Reads the limits, of the variables and then the rows, as they are at each call.
     *
     * @param tolerance by how much a move may break a row and not count
     */
    public NeededRows(SparseMatrix rows, double[] lower, double[] upper, double tolerance) {
        this.rows = rows;
        this.lower = lower;
        this.upper = upper;
        this.tolerance = tolerance;
        columns = Simplex.withSlacks(rows);
        n = rows.columns();
        needed = new boolean[rows.rows()];
    }

    public boolean contains(int row) {
        return needed[row];
    }

    /** Whether the point that w begins with, once within its bounds, satisfies the rows. It is kept for {@link #add}. */
    public boolean accepts(double[] w) {
        x = Vectors.of(n, j -> Math.max(lower[j], Math.min(upper[j], w[j])));
        values = new double[needed.length];
        Rows.addProduct(rows, x, values, 0);
        RowCursor row = new RowCursor(rows);
        for (int i = 0; i < values.length; i++) {
            row.moveTo(i);
            if (!(Math.abs(shortfall(i, values[i])) <= SATISFIED + Residuals.ROUNDING * row.absoluteDot(x))) {
                return false;
            }
        }
        return true;
    }

    private double shortfall(int row, double value) {
        return Math.max(lower[n + row], Math.min(upper[n + row], value)) - value;
    }

    /** Adds a row that has its limits back since the last point was accepted, and all that the point leads to. */
    public void add(int row) {
        needed[row] = true;
        RowCursor cursor = new RowCursor(rows);
        Deque<Visit> path = new ArrayDeque<>();
        path.push(new Visit(row, 0, 0));
        for (Visit at = path.peek(); at != null; at = path.peek()) {
            cursor.moveTo(at.row);
            int p = cursor.start() + at.next++;
            if (p == cursor.end()) {
                move(at.variable, -path.pop().move);
                continue;
            }
            int j = cursor.columns()[p];
            double move = shortfall(at.row, values[at.row]) / cursor.values()[p];
            boolean allowed = Math.abs(move) <= LONGEST_MOVE && x[j] + move >= lower[j] && x[j] + move <= upper[j];
            int broken = allowed ? onlyBroken(j, move) : -1;
            if (broken >= 0) {
                needed[broken] = true;
                move(j, move);
                path.push(new Visit(broken, j, move));
            }
        }
    }

    /** The row that a move would leave broken, or −1 unless there is just one and it is not yet known to be needed. */
    private int onlyBroken(int j, double move) {
        int broken = -1;
        for (int p = columns.rowStart()[j]; p < columns.rowStart()[j + 1]; p++) {
            int i = columns.columnIndex()[p];
            if (Math.abs(shortfall(i, values[i] + move * columns.values()[p])) > tolerance) {
                if (broken >= 0 || needed[i]) {
                    return -1;
                }
                broken = i;
            }
        }
        return broken;
    }

    private void move(int j, double move) {
        if (move != 0) {
            x[j] += move;
            for (int p = columns.rowStart()[j]; p < columns.rowStart()[j + 1]; p++) {
                values[columns.columnIndex()[p]] += move * columns.values()[p];
            }
        }
    }
}
