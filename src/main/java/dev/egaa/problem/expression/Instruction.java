package dev.egaa.problem.expression;

import dev.egaa.linalg.DenseMatrix;
import dev.egaa.linalg.Matrix;
import dev.egaa.linalg.SparseMatrix;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** A node with the arrays that it reads and writes, each a block or a whole vector as its {@link Op.Form} says. */
final class Instruction {
    private static final int BLOCKS_PER_TERM = 16;

    private final Node node;
    private final Op op;
    private final double[] a;
    private final double[] b;
    private final double[] out;
    /** Where the blocks are kept, if they are and {@code out} is not that place. */
    private final double @Nullable [] whole;

    private final @Nullable Matrix matrix;
    private final @Nullable Memo memo;
    private final boolean takesNumber;
    /** The sum of the blocks that a sum has yet to take in. */
    private final double[] lanes;
    /** What rounding has taken from a sum so far. */
    private double lost;

    Instruction(Node node, double[] a, double[] b, double[] out, double @Nullable [] whole, @Nullable Matrix matrix) {
        this.node = node;
        this.op = node.op;
        this.a = a;
        this.b = b;
        this.out = out;
        this.whole = whole == out ? null : whole;
        this.matrix = matrix;
        this.takesNumber = node.takesNumber();
        this.lanes = new double[op == Op.SUM && node.loop() > LoopSchedule.BLOCK ? LoopSchedule.BLOCK : 0];
        this.memo = Memo.suits(node) ? new Memo(op) : null;
    }

    void run(int from, int count, boolean careful) {
        if (takesNumber) {
            Kernels.apply(op, a[0], b, out, count, careful);
        } else if (memo != null) {
            memo.apply(a, out, count);
        } else if (op.form == Op.Form.ENTRYWISE) {
            Kernels.apply(op, a, b, out, count, careful);
        } else if (matrix != null) {
            multiply(matrix, from, count);
        } else if (op.form == Op.Form.SELECTION) {
            select(from, count);
        } else {
            reduce(from, count);
        }
        if (whole != null) {
            System.arraycopy(out, 0, whole, from, count);
        }
    }

    void show(int from, int count, Interpreter.Watcher watcher) {
        if (node.streams()) {
            watcher.see(node, from, out, count);
        } else if (from + count == node.loop()) {
            watcher.see(node, 0, out, out.length);
        }
    }

    private void select(int from, int count) {
        int step = node.step();
        int first = node.first() + from * step;
        if (op == Op.GATHER) {
            for (int i = 0; i < count; i++) {
                out[i] = a[index(b[i], a.length)];
            }
        } else if (step == 1) {
            System.arraycopy(a, first, out, 0, count);
        } else {
            for (int i = 0; i < count; i++) {
                out[i] = a[first + i * step];
            }
        }
    }

    /** An index, which counts from the end if it is negative. One out of range is refused before it is used. */
    static int index(double value, int length) {
        int index = (int) value;
        return index >= 0 && index < length ? index : Math.floorMod(index, length);
    }

    private void reduce(int from, int count) {
        if (from == 0) {
            Arrays.fill(out, op == Op.SHIFT ? -Double.MAX_VALUE : 0);
            lost = 0;
        }
        switch (op) {
            case SUM -> sum(from, count);
            case SHIFT -> {
                for (int i = 0; i < count; i++) {
                    out[0] = Math.max(out[0], a[i]);
                }
            }
            case SCATTER -> {
                for (int i = 0; i < count; i++) {
                    out[index(b[i], out.length)] += a[i];
                }
            }
            default -> unslice(node.first() + from * node.step(), node.step(), count);
        }
    }

    /** Blocks are added entry by entry, which is vectorised, and every few of them join a compensated sum. */
    private void sum(int from, int count) {
        int turn = from / LoopSchedule.BLOCK % BLOCKS_PER_TERM;
        boolean last = from + count == node.loop();
        double term;
        if (turn == 0 && last) {
            term = Kernels.sum(a, count) + lost;
        } else if (turn == 0) {
            System.arraycopy(a, 0, lanes, 0, count);
            return;
        } else {
            Kernels.apply(Op.ADD, lanes, a, lanes, count, false);
            if (!last && turn < BLOCKS_PER_TERM - 1) {
                return;
            }
            term = Kernels.sum(lanes, lanes.length) + lost;
        }
        double total = out[0] + term;
        lost = Double.isFinite(total) ? term - (total - out[0]) : 0;
        out[0] = total;
    }

    private void unslice(int first, int step, int count) {
        if (step == 1) {
            System.arraycopy(a, 0, out, first, count);
        } else {
            for (int i = 0; i < count; i++) {
                out[first + i * step] = a[i];
            }
        }
    }

    private void multiply(Matrix by, int from, int count) {
        if (node.form != Op.Form.WHOLE) {
            multiplyRows(by, from, count);
        } else if (from == 0) {
            multiplyWhole(by);
        }
    }

    private void multiplyRows(Matrix by, int from, int count) {
        if (op == Op.PRODUCT) {
            if (by instanceof SparseMatrix sparse) {
                sparse.products(from, count, a, out, 0);
            } else {
                ((DenseMatrix) by).multiplyRows(from, count, a, out);
            }
            return;
        }
        if (from == 0) {
            Arrays.fill(out, 0);
        }
        if (by instanceof SparseMatrix sparse) {
            int[] starts = sparse.rowStart();
            for (int i = 0; i < count; i++) {
                for (int p = starts[from + i]; p < starts[from + i + 1]; p++) {
                    out[sparse.columnIndex()[p]] += sparse.values()[p] * a[i];
                }
            }
        } else {
            ((DenseMatrix) by).addRows(from, count, a, out);
        }
    }

    private void multiplyWhole(Matrix by) {
        if (op == Op.PRODUCT) {
            by.multiply(a, out);
        } else if (by instanceof SparseMatrix) {
            multiplyRows(by, 0, a.length);
        } else {
            ((DenseMatrix) by).multiplyTransposed(a, out);
        }
    }
}
