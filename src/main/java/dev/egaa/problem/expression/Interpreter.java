package dev.egaa.problem.expression;

import dev.egaa.linalg.Cores;
import dev.egaa.linalg.Matrix;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Runs a {@link LoopSchedule} on data, which it borrows. It allocates nothing once made, and serves one thread. */
final class Interpreter {
    /** Long loops look for a cancellation after so many entries. */
    private static final int CHECKED = 1 << 16;

    /** Sees each block of values as it is computed. */
    interface Watcher {
        void see(Node node, int from, double[] values, int count);
    }

    /** Brings a stored value into a loop. */
    private record Load(double[] whole, double[] block) {}

    private record Loop(int length, Load[] loads, Instruction[] steps) {}

    private final LoopSchedule schedule;
    private final double[][] stored;
    private final Map<Node, Matrix> matrices = new HashMap<>();
    private final Loop[][] stages;
    /** Each stage's roots that have a product of the chain rule in them. */
    private final double[][][] outputs;
    /** Whether the chain rule has met 0 times infinity, which the quicker plain product gets wrong. */
    private boolean careful;

    private int firstRow;

    Interpreter(LoopSchedule schedule, Map<String, ?> data) {
        this.schedule = schedule;
        Translation translation = schedule.translation;
        stored = new double[translation.graph.nodes().size()][];
        translation.data.forEach((name, node) -> borrow(name, node, data.get(name)));
        for (Node node : translation.graph.nodes()) {
            if (schedule.isStored(node) && stored[node.id] == null) {
                stored[node.id] = node.op == Op.CONSTANT ? new double[] {node.constant()} : new double[node.entries()];
            }
        }
        stages = schedule.loops.stream()
                .map(loops -> loops.stream().map(this::loop).toArray(Loop[]::new))
                .toArray(Loop[][]::new);
        boolean[] chained = new boolean[stored.length];
        for (Node node : translation.graph.nodes()) {
            chained[node.id] = node.op == Op.CHAIN || chained[node.a.id] || chained[node.b.id];
        }
        outputs = schedule.stages.stream()
                .map(stage -> stage.roots().stream()
                        .filter(root -> root.level.compareTo(stage.upTo()) <= 0 && chained[root.id])
                        .map(this::value)
                        .toArray(double[][]::new))
                .toArray(double[][][]::new);
        load(0);
    }

    /** Computes what depends on the data alone. Messages count their rows from this one. */
    void load(int row) {
        firstRow = row;
        pass(0, true, null);
        for (Node node : schedule.translation.graph.nodes()) {
            if (node.op == Op.GATHER) {
                checkIndices(node);
            }
        }
    }

    private void borrow(String name, Node node, @Nullable Object value) {
        if (value == null
                || !Size.of(value).equals(schedule.translation.scope.data().get(name))) {
            throw new IllegalArgumentException(ExpressionException.quote(name) + " does not have its stated size");
        }
        if (value instanceof Matrix matrix) {
            matrices.put(node, matrix);
            stored[node.id] = new double[0];
        } else {
            stored[node.id] = value instanceof Number number ? new double[] {number.doubleValue()} : (double[]) value;
        }
    }

    private void checkIndices(Node gather) {
        double[] indices = value(gather.b);
        int length = gather.a.length();
        for (int i = 0; i < indices.length; i++) {
            if (indices[i] != Math.rint(indices[i]) || indices[i] < -length || indices[i] >= length) {
                String fault = "%s has the index %s in row %d (from 0), but needs whole numbers from 0 to %d"
                        .formatted(schedule.translation.quote(gather.source), indices[i], firstRow + i, length - 1);
                throw new ExpressionException(fault, gather.source.start(), firstRow + i);
            }
        }
    }

    private Loop loop(LoopSchedule.Loop loop) {
        int width = Math.min(LoopSchedule.BLOCK, loop.length());
        Map<Node, double[]> blocks = new HashMap<>();
        Load[] loads = loop.loads().stream()
                .map(node -> new Load(value(node), blocks.computeIfAbsent(node, unused -> block(node, width))))
                .filter(load -> load.whole() != load.block())
                .toArray(Load[]::new);
        Instruction[] steps = new Instruction[loop.nodes().size()];
        for (int k = 0; k < steps.length; k++) {
            Node node = loop.nodes().get(k);
            double[] out = node.streams() ? block(node, width) : value(node);
            boolean whole = node.form == Op.Form.SELECTION || node.form == Op.Form.WHOLE;
            Node first = node.takesNumber() && node.b.length() == 0 ? node.b : node.a;
            Node second = first.id == node.a.id ? node.b : node.a;
            double[] a = whole || node.takesNumber() ? value(first) : Objects.requireNonNull(blocks.get(first));
            steps[k] = new Instruction(
                    node, a, blocks.getOrDefault(second, a), out, stored[node.id], matrices.get(node.b));
            blocks.put(node, out);
        }
        return new Loop(loop.length(), loads, steps);
    }

    /** A stored vector that is no longer than a block is its own block. */
    private double[] block(Node node, int width) {
        return stored[node.id] != null && stored[node.id].length == width ? stored[node.id] : new double[width];
    }

    int firstRow() {
        return firstRow;
    }

    /** The array that holds an input or a root. */
    double[] value(Node node) {
        return stored[node.id];
    }

    @Nullable
    Matrix matrix(Node node) {
        return matrices.get(node);
    }

    /** Roughly the nanoseconds of a stage. */
    double cost(int stage) {
        double cost = 0;
        for (LoopSchedule.Loop loop : schedule.loops.get(stage)) {
            for (Node node : loop.nodes()) {
                Matrix matrix = matrices.get(node.b);
                cost += 20 + (matrix != null ? matrix.sweepCost() / 2 : node.op.cost() * loop.length());
            }
        }
        return cost;
    }

    /** Fills inputs from an array in which they lie end to end. */
    void set(List<Node> inputs, double[] from) {
        int offset = 0;
        for (int k = 0; k < inputs.size(); k++) {
            Node input = inputs.get(k);
            if (stored[input.id] != null) {
                System.arraycopy(from, offset, stored[input.id], 0, input.entries());
            }
            offset += input.entries();
        }
    }

    /** Lays roots end to end. */
    void get(List<Node> roots, double[] to) {
        int offset = 0;
        for (int k = 0; k < roots.size(); k++) {
            double[] root = value(roots.get(k));
            System.arraycopy(root, 0, to, offset, root.length);
            offset += root.length;
        }
    }

    /** Runs a stage that has no derivatives among its roots. Those before it must have run. */
    void run(int stage) {
        pass(stage, careful, null);
    }

    /** Runs a stage of derivatives. Those before it must have run. */
    void differentiate(int stage) {
        run(stage);
        if (!careful && hasNaN(stage)) {
            for (int earlier = 1; earlier <= stage; earlier++) {
                pass(earlier, true, null);
            }
            careful = !hasNaN(stage);
        }
    }

    private boolean hasNaN(int stage) {
        double total = 0;
        for (double[] output : outputs[stage]) {
            total += Kernels.sum(output, output.length);
        }
        return Double.isNaN(total);
    }

    /** Runs every stage up to this one again, and shows all their values. */
    void watch(int last, Watcher watcher) {
        for (Node node : schedule.translation.graph.nodes()) {
            if (node.op.form == Op.Form.LEAF && stored[node.id] != null) {
                watcher.see(node, 0, stored[node.id], stored[node.id].length);
            }
        }
        for (int stage = 0; stage <= last; stage++) {
            pass(stage, true, watcher);
        }
    }

    private void pass(int stage, boolean withCare, @Nullable Watcher watcher) {
        for (Loop loop : stages[stage]) {
            for (int from = 0; from < loop.length(); from += LoopSchedule.BLOCK) {
                int count = Math.min(LoopSchedule.BLOCK, loop.length() - from);
                if (from % CHECKED == CHECKED - LoopSchedule.BLOCK) {
                    Cores.checkpoint();
                }
                for (Load load : loop.loads()) {
                    if (load.whole().length > 1) {
                        System.arraycopy(load.whole(), from, load.block(), 0, count);
                    } else if (from == 0 && Double.compare(load.block()[0], load.whole()[0]) != 0) {
                        Arrays.fill(load.block(), load.whole()[0]);
                    }
                }
                for (Instruction step : loop.steps()) {
                    step.run(from, count, withCare);
                    if (watcher != null) {
                        step.show(from, count, watcher);
                    }
                }
            }
        }
    }
}
