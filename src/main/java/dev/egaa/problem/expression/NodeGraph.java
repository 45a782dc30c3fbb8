package dev.egaa.problem.expression;

import dev.egaa.problem.expression.Expression.Item;
import dev.egaa.problem.expression.Node.Level;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Makes nodes. Equal parts become one node, and operations on constants are done at once. */
final class NodeGraph {
    /** The most operations, derivatives included. */
    private static final int MAX_NODES = 200_000;

    /** Whole powers up to this are products, which are many times quicker than the general power. */
    private static final int MAX_MULTIPLIED_POWER = 16;

    private final List<Node> nodes = new ArrayList<>();
    private final Map<Node.Key, Node> known = new HashMap<>();
    private Item source = new Item(Expression.Kind.OMITTED, "", 0, 0, 0);

    /** Every node, after its operands. */
    List<Node> nodes() {
        return nodes;
    }

    /** Sets the part of the text that new nodes belong to. */
    void at(Item part) {
        source = part;
    }

    /** A root and all that it is computed from, each after its operands. */
    List<Node> ancestry(List<Node> roots) {
        boolean[] needed = new boolean[nodes.size()];
        roots.forEach(root -> needed[root.id] = true);
        for (int id = needed.length - 1; id >= 0; id--) {
            if (needed[id]) {
                needed[nodes.get(id).a.id] = true;
                needed[nodes.get(id).b.id] = true;
            }
        }
        return nodes.stream().filter(node -> needed[node.id]).toList();
    }

    Node input(int length, Level level) {
        return node(new Node.Key(Op.INPUT, -1, -1, length, 0, nodes.size(), 0), level);
    }

    Node constant(double value) {
        return node(new Node.Key(Op.CONSTANT, -1, -1, 0, value, 0, 0), Level.DATA);
    }

    /** An operation that is not entry by entry. */
    Node move(Op op, Node a, @Nullable Node b, int length, int first, int step) {
        return node(new Node.Key(op, a.id, b == null ? -1 : b.id, length, 0, first, step), Level.DATA);
    }

    /** A value as a vector of this length, if it is not one already. */
    Node spread(Node a, int length) {
        return a.length() == length ? a : move(Op.SPREAD, a, null, length, 0, 0);
    }

    /** The sum of a vector of this length, for which a number may stand. */
    Node sum(Node a, int length) {
        if (a.length() == 0) {
            return chain(constant(Math.max(1, length)), a);
        }
        if (a.op == Op.NEGATE) {
            return apply(Op.NEGATE, sum(a.a, length));
        }
        return isScaled(a) ? chain(factor(a), sum(scaled(a), length)) : move(Op.SUM, a, null, 0, 0, 0);
    }

    /** Whether it is the chain rule's product of a number, its {@link #factor}, and a {@link #scaled} vector. */
    private static boolean isScaled(Node a) {
        return a.op == Op.CHAIN && (a.a.length() == 0) != (a.b.length() == 0);
    }

    private static Node factor(Node a) {
        return a.a.length() == 0 ? a.a : a.b;
    }

    private static Node scaled(Node a) {
        return a.a.length() == 0 ? a.b : a.a;
    }

    Node apply(Op op, Node a) {
        if (op == Op.SOFTPLUS || op == Op.SIGMOID || op == Op.SIGMOID_SLOPE) {
            return apply(op, a, apply(Op.DECAY, a));
        }
        if (op == Op.NEGATE && a.op == Op.NEGATE) {
            return a.a;
        }
        return a.op == Op.CONSTANT ? folded(op, a, a) : move(op, a, null, a.length(), 0, 0);
    }

    Node apply(Op op, Node a, Node b) {
        if (a.op == Op.CONSTANT && b.op == Op.CONSTANT) {
            return folded(op, a, b);
        }
        boolean product = op == Op.MULTIPLY || op == Op.CHAIN;
        if (product && a.is(1)) {
            return b;
        }
        if ((product || op == Op.DIVIDE) && b.is(1)) {
            return a;
        }
        if (op == Op.POWER && b.op == Op.CONSTANT) {
            double power = b.constant();
            if (power == 0.5) {
                return apply(Op.SQRT, a);
            }
            if (power == Math.rint(power) && power != 0 && Math.abs(power) <= MAX_MULTIPLIED_POWER) {
                return power > 0 ? multiplied(a, (int) power) : reciprocal(multiplied(a, (int) -power));
            }
        }
        boolean swap = (product || op == Op.ADD) && b.id < a.id;
        return move(op, swap ? b : a, swap ? a : b, Math.max(a.length(), b.length()), 0, 0);
    }

    Node reciprocal(Node a) {
        return apply(Op.DIVIDE, constant(1), a);
    }

    /** A product of the chain rule. Signs move outwards, where {@link #add} absorbs them, and numbers are multiplied first. */
    Node chain(Node a, Node b) {
        if (a.op == Op.NEGATE || a.is(-1)) {
            return apply(Op.NEGATE, chain(apply(Op.NEGATE, a), b));
        }
        if (b.op == Op.NEGATE || b.is(-1) || (b.length() == 0 && a.length() > 0)) {
            return chain(b, a);
        }
        if (a.length() == 0 && isScaled(b)) {
            return apply(Op.CHAIN, apply(Op.CHAIN, a, factor(b)), scaled(b));
        }
        return apply(Op.CHAIN, a, b);
    }

    /** A sum of derivatives, where null is 0. */
    Node add(@Nullable Node a, Node b) {
        if (a == null) {
            return b;
        }
        if (b.op == Op.NEGATE) {
            return apply(Op.SUBTRACT, a, b.a);
        }
        return a.op == Op.NEGATE ? apply(Op.SUBTRACT, b, a.a) : apply(Op.ADD, a, b);
    }

    private Node multiplied(Node a, int power) {
        if (power == 1) {
            return a;
        }
        return power % 2 == 0
                ? apply(Op.SQUARE, multiplied(a, power / 2))
                : apply(Op.MULTIPLY, a, multiplied(a, power - 1));
    }

    private Node folded(Op op, Node a, Node b) {
        double[] value = new double[1];
        Kernels.apply(op, new double[] {a.constant()}, new double[] {b.constant()}, value, 1, true);
        return constant(value[0]);
    }

    private Node node(Node.Key key, Level least) {
        Node node = known.get(key);
        if (node == null) {
            if (nodes.size() == MAX_NODES) {
                throw new ExpressionException(
                        "the expression and its derivatives need more than " + MAX_NODES + " operations", 0);
            }
            node = new Node(nodes.size(), key, nodes, least, source);
            nodes.add(node);
            known.put(key, node);
        }
        return node;
    }
}
