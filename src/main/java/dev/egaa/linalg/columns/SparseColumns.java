package dev.egaa.linalg.columns;

import dev.egaa.linalg.Cores;
import dev.egaa.linalg.SparseMatrix;
import dev.egaa.linalg.kernel.Indices;
import dev.egaa.linalg.kernel.RowLoss;
import java.util.Arrays;

/** Compressed columns, each copied from the matrix's rows when it first takes a slot. Nothing is subtracted from them. */
public final class SparseColumns implements Columns {
    /** Each copying takes a pass over the matrix. So many cost as much as copying every column, which is then done. */
    private static final int MOST_PARTIAL_COPIES = 4;

    private static final int LONG_COLUMN = 64;

    private final SparseMatrix matrix;
    private final int[] rows;
    private final int[] length;

    /** Where each column's entries begin, or −1 if it has not been copied. */
    private final int[] start;

    private final double[] byRow;
    private int[] rowIndex = new int[0];
    private double[] values = new double[0];
    private int copies;
    private int[] columnIn = new int[0];
    private long entries;
    private Packed packed = new Packed(columnIn, new int[1], rowIndex, values);

    /** How many of the leading slots are in their places there. */
    private int packedSlots;

    SparseColumns(SparseMatrix matrix, int[] rows) {
        int[] rowStart = matrix.rowStart();
        int[] columnIndex = matrix.columnIndex();
        this.matrix = matrix;
        this.rows = rows;
        this.byRow = new double[rows.length];
        this.length = new int[matrix.columns() + 1];
        this.start = Indices.filled(length.length, -1);
        for (int row : rows) {
            for (int p = rowStart[row], end = rowStart[row + 1]; p < end; p++) {
                length[columnIndex[p]]++;
            }
        }
        length[matrix.columns()] = rows.length;
    }

    /** Copies those of some columns that it lacks. */
    private void copy(int[] columns) {
        int[] missing = Arrays.stream(columns).filter(j -> start[j] < 0).toArray();
        if (missing.length == 0) {
            return;
        }
        if (copies++ == MOST_PARTIAL_COPIES) {
            missing = Indices.where(start.length, j -> start[j] < 0);
        }
        int[] next = Indices.filled(start.length, -1);
        int stored = values.length;
        for (int j : missing) {
            start[j] = stored;
            next[j] = stored;
            stored += length[j];
        }
        rowIndex = Arrays.copyOf(rowIndex, stored);
        values = Arrays.copyOf(values, stored);
        int ones = next[matrix.columns()];
        int[] wanted = new int[start.length];
        for (int i = 0; i < rows.length; i++) {
            copyRow(i, next, wanted);
            if (ones >= 0) {
                rowIndex[ones + i] = i;
                values[ones + i] = 1;
            }
        }
    }

    private void copyRow(int i, int[] next, int[] wanted) {
        int[] columnIndex = matrix.columnIndex();
        int count = 0;
        for (int p = matrix.rowStart()[rows[i]], end = matrix.rowStart()[rows[i] + 1]; p < end; p++) {
            // Without a branch, which would often be mispredicted.
            wanted[count] = p;
            count += ~next[columnIndex[p]] >>> 31;
        }
        for (int k = 0; k < count; k++) {
            int place = next[columnIndex[wanted[k]]]++;
            rowIndex[place] = i;
            values[place] = matrix.values()[wanted[k]];
        }
    }

    /**
     * The columns that have slots, side by side. Those that came together go by length, since a run of equal
     * lengths lets the processor predict where each loop ends.
     *
     * @param slots by place
     * @param start where each place's entries begin, and then where the last ones end
     */
    @SuppressWarnings("ArrayRecordComponent")
    public record Packed(int[] slots, int[] start, int[] rowIndex, double[] values) {}

    /** Valid until the slots change; callers only read it. The column of ones is first. */
    public Packed packed() {
        if (packedSlots == columnIn.length && packedSlots == packed.slots.length) {
            return packed;
        }
        if (packed.values.length < entries) {
            int room = (int) Math.min(values.length, entries + entries / 2);
            packed = new Packed(packed.slots, packed.start, new int[room], new double[room]);
            packedSlots = 0;
        }
        // New columns go to the end, unless that is no place for them.
        for (int slot = packedSlots; slot < columnIn.length; slot++) {
            packedSlots = columnIn[slot] == matrix.columns() ? 0 : packedSlots;
        }
        int[] slots = Arrays.copyOf(packed.slots, columnIn.length);
        int[] first = Arrays.copyOf(packed.start, slots.length + 1);
        sortByLength(slots, packedSlots);
        for (int place = packedSlots; place < slots.length; place++) {
            int j = columnIn[slots[place]];
            System.arraycopy(rowIndex, start[j], packed.rowIndex, first[place], length[j]);
            System.arraycopy(values, start[j], packed.values, first[place], length[j]);
            first[place + 1] = first[place] + length[j];
        }
        packedSlots = slots.length;
        packed = new Packed(slots, first, packed.rowIndex, packed.values);
        return packed;
    }

    /** Writes the slots from one on to the places from that one on. */
    private void sortByLength(int[] slots, int from) {
        int[] next = new int[LONG_COLUMN + 3];
        next[0] = from;
        for (int slot = from; slot < slots.length; slot++) {
            next[rank(columnIn[slot]) + 1]++;
        }
        Indices.accumulate(next);
        for (int slot = from; slot < slots.length; slot++) {
            slots[next[rank(columnIn[slot])]++] = slot;
        }
    }

    private int rank(int column) {
        return column == matrix.columns() ? 0 : 1 + Math.min(LONG_COLUMN, length[column]);
    }

    private int start(int slot) {
        return start[columnIn[slot]];
    }

    private int end(int slot) {
        return start[columnIn[slot]] + length[columnIn[slot]];
    }

    /** How many of some columns, from the first on, cost no more in a sweep than those that have slots. */
    public int asLongAsHeld(int[] columns) {
        double left = sweepCost();
        int count = 0;
        for (; count < columns.length; count++) {
            left -= sweepCost(length[columns[count]], 1);
            if (left < 0) {
                break;
            }
        }
        return count;
    }

    @Override
    public double shift(int column) {
        return 0;
    }

    @Override
    public int limit() {
        return matrix.columns() + 1;
    }

    @Override
    public void append(int[] columns) {
        copy(columns);
        columnIn = Indices.concat(columnIn, columns);
        for (int column : columns) {
            entries += length[column];
        }
    }

    @Override
    public void retain(int[] slots) {
        int[] kept = new int[slots.length];
        entries = 0;
        for (int k = 0; k < kept.length; k++) {
            kept[k] = columnIn[slots[k]];
            entries += length[kept[k]];
        }
        columnIn = kept;
        packedSlots = 0;
    }

    @Override
    public double sweep(double[] x, RowLoss loss, double[] out) {
        Packed all = packed();
        Arrays.fill(byRow, 0);
        for (int place = 0; place < all.slots.length; place++) {
            double value = x[all.slots[place]];
            if (value != 0) {
                addScaled(all.rowIndex, all.values, all.start[place], all.start[place + 1], value, byRow);
            }
        }
        double total = loss.apply(0, rows.length, byRow);
        for (int place = 0; place < all.slots.length; place++) {
            out[all.slots[place]] = dot(all.rowIndex, all.values, all.start[place], all.start[place + 1], byRow);
        }
        return total;
    }

    @Override
    public void multiplyAllTransposed(double[] u, double[] out, double[] error) {
        Arrays.fill(error, 0);
        int[] rowStart = matrix.rowStart();
        Arrays.fill(out, 0, matrix.columns(), 0);
        for (int i = 0; i < rows.length; i++) {
            addScaled(matrix.columnIndex(), matrix.values(), rowStart[rows[i]], rowStart[rows[i] + 1], u[i], out);
        }
    }

    @Override
    public void gram(double[] weights, int from, double[] square, int stride) {
        if (costByColumns(from) < matrix.gramCost(columnIn.length)) {
            gramByColumns(weights, from, square, stride);
        } else {
            gramByRows(weights, square, stride);
        }
    }

    /** Writes the whole square, from the products of each row's entries. */
    private void gramByRows(double[] weights, double[] square, int stride) {
        double[] everyRow = new double[matrix.rows()];
        for (int i = 0; i < rows.length; i++) {
            everyRow[rows[i]] = weights[i];
        }
        SlotGram.write(matrix, columnIn, null, everyRow, square, stride);
    }

    private void gramByColumns(double[] weights, int from, double[] square, int stride) {
        Arrays.fill(byRow, 0);
        for (int slot = from; slot < columnIn.length; slot++) {
            Cores.checkpoint();
            for (int p = start(slot); p < end(slot); p++) {
                byRow[rowIndex[p]] = weights[rowIndex[p]] * values[p];
            }
            for (int other = 0; other <= slot; other++) {
                double product = dot(rowIndex, values, start(other), end(other), byRow);
                square[slot * stride + other] = product;
                square[other * stride + slot] = product;
            }
            for (int p = start(slot); p < end(slot); p++) {
                byRow[rowIndex[p]] = 0;
            }
        }
    }

    /** Σ values[p] · v[index[p]]. Unrolled by hand, because the JIT's own unrolling is slow to enter. */
    public static double dot(int[] index, double[] values, int from, int to, double[] v) {
        double even = 0;
        double odd = 0;
        int p = from;
        for (; to - p >= 4; p += 4) {
            even += values[p] * v[index[p]] + values[p + 2] * v[index[p + 2]];
            odd += values[p + 1] * v[index[p + 1]] + values[p + 3] * v[index[p + 3]];
        }
        if (to - p >= 2) {
            even += values[p] * v[index[p]];
            odd += values[p + 1] * v[index[p + 1]];
            p += 2;
        }
        return p < to ? even + odd + values[p] * v[index[p]] : even + odd;
    }

    /** v[index[p]] += factor · values[p]. */
    public static void addScaled(int[] index, double[] values, int from, int to, double factor, double[] v) {
        int p = from;
        for (; to - p >= 4; p += 4) {
            v[index[p]] += factor * values[p];
            v[index[p + 1]] += factor * values[p + 1];
            v[index[p + 2]] += factor * values[p + 2];
            v[index[p + 3]] += factor * values[p + 3];
        }
        if (to - p >= 2) {
            v[index[p]] += factor * values[p];
            v[index[p + 1]] += factor * values[p + 1];
            p += 2;
        }
        if (p < to) {
            v[index[p]] += factor * values[p];
        }
    }

    @Override
    public double sweepCost() {
        return sweepCost(entries, columnIn.length);
    }

    private static double sweepCost(long entries, int columns) {
        return 1.5 * entries + 20.0 * columns;
    }

    @Override
    public double gramCost() {
        return Math.min(costByColumns(0), matrix.gramCost(columnIn.length));
    }

    private double costByColumns(int from) {
        return (columnIn.length - from) * sweepCost() / (from == 0 ? 4 : 2);
    }

    @Override
    public void close() {
        // The garbage collector owns the arrays.
    }
}
