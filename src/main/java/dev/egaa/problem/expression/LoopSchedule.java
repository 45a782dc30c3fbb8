package dev.egaa.problem.expression;

import dev.egaa.problem.expression.Node.Level;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;

/**
 * The order of a graph's operations, from sizes alone. They fall into stages, each of which may be repeated without those
 * before it. Within a stage, operations on vectors of one length share a loop over blocks, and only a vector that is read
 * outside its loop is stored whole.
 */
final class LoopSchedule {
    /** The entries in a block. Shorter ones spend their time entering and leaving loops. */
    static final int BLOCK = 512;

    /** What an operation's objects take, beside its numbers. */
    private static final int NODE_BYTES = 400;

    /** Computes what the roots need, up to a level, and no earlier stage has. Stage 0 is implied, and is all the data's. */
    record Stage(List<Node> roots, Level upTo) {}

    /** Operations that share a loop, with the values from outside it that they read by blocks. */
    record Loop(int length, List<Node> nodes, Set<Node> loads) {}

    private record Place(int stage, int phase, int length) {}

    final Translation translation;
    final List<Stage> stages = new ArrayList<>();
    final List<List<Loop>> loops = new ArrayList<>();
    private final boolean[] stored;

    LoopSchedule(Translation translation, List<Stage> later) {
        this.translation = translation;
        NodeGraph graph = translation.graph;
        stages.add(new Stage(later.stream().flatMap(s -> s.roots().stream()).toList(), Level.DATA));
        stages.addAll(later);
        stored = new boolean[graph.nodes().size()];
        Place[] places = new Place[stored.length];
        for (int s = 0; s < stages.size(); s++) {
            Map<Place, Loop> found =
                    new TreeMap<>(Comparator.comparingInt(Place::phase).thenComparingInt(Place::length));
            for (Node node : graph.ancestry(stages.get(s).roots())) {
                if (places[node.id] == null
                        && node.level.compareTo(stages.get(s).upTo()) <= 0) {
                    places[node.id] = place(node, s, places);
                    join(node, places, found);
                }
            }
            loops.add(List.copyOf(found.values()));
        }
        stages.get(0).roots().forEach(root -> stored[root.id] = true);
        graph.nodes().stream().filter(node -> node.op == Op.GATHER).forEach(node -> stored[node.b.id] = true);
    }

    /** A node runs in the loop of its operands if it can take their blocks as they come, and otherwise after it. */
    private static Place place(Node node, int stage, Place[] places) {
        int phase = 0;
        for (Node operand : node.operands()) {
            Place from = places[operand.id];
            if (from.stage() == stage) {
                phase = Math.max(phase, from.phase() + (takesBlocks(node, operand) ? 0 : 1));
            }
        }
        return new Place(stage, phase, node.loop());
    }

    private static boolean takesBlocks(Node node, Node operand) {
        boolean needsWhole = node.form == Op.Form.SELECTION && operand.id == node.a.id;
        return operand.streams() && !needsWhole && node.streamed().contains(operand) && operand.loop() == node.loop();
    }

    private void join(Node node, Place[] places, Map<Place, Loop> found) {
        stored[node.id] = !node.streams();
        if (node.op.form == Op.Form.LEAF) {
            return;
        }
        Loop loop = found.computeIfAbsent(
                places[node.id], place -> new Loop(place.length(), new ArrayList<>(), new LinkedHashSet<>()));
        loop.nodes().add(node);
        for (Node operand : node.operands()) {
            if (!operand.streams() || !places[operand.id].equals(places[node.id])) {
                stored[operand.id] = true;
                if (node.streamed().contains(operand)) {
                    loop.loads().add(operand);
                }
            }
        }
    }

    boolean isStored(Node node) {
        return stored[node.id];
    }

    /** The memory of one {@link Interpreter}, without the data, which it borrows. */
    long bytes() {
        long numbers = 0;
        for (Node node : translation.graph.nodes()) {
            boolean borrowed = node.op == Op.INPUT && node.level == Level.DATA;
            numbers += stored[node.id] && !borrowed ? node.entries() : 0;
            numbers += Memo.suits(node) ? Memo.NUMBERS : 0;
        }
        for (Loop loop : loops.stream().flatMap(List::stream).toList()) {
            numbers += (long) Math.min(BLOCK, loop.length())
                    * (loop.nodes().size() + loop.loads().size());
        }
        return Double.BYTES * numbers + (long) NODE_BYTES * stored.length;
    }

    /** The length of the longest loop. */
    int longest() {
        return loops.stream().flatMap(List::stream).mapToInt(Loop::length).max().orElse(1);
    }
}
