package dev.egaa.problem.expression;

import java.util.List;

/**
 * One operation of a {@link NodeGraph}. Its operands have lower ids, and one that it lacks is the node itself.
 */
final class Node {
    /** What a value changes with. */
    enum Level {
        DATA,
        POINT,
        DIRECTION
    }

    /** All that decides a node's value. The operands are ids, or −1. A length of 0 is a number. */
    record Key(Op op, int a, int b, int length, double constant, int first, int step) {}

    /** A block of the rows of a matrix with up to so many columns stays in the cache between A @ x and Aᵀu. */
    private static final int NARROW = 64;

    final int id;
    final Op op;
    /** How it is scheduled. That is its operation's form, except that a narrow matrix is taken by blocks of rows. */
    final Op.Form form;

    final Node a;
    final Node b;
    final Level level;
    /** The part of the text that it computes or differentiates. */
    final Expression.Item source;

    private final Key key;

    Node(int id, Key key, List<Node> earlier, Level least, Expression.Item source) {
        this.id = id;
        this.key = key;
        this.op = key.op();
        this.source = source;
        Level highest = least;
        for (int operand : new int[] {key.a(), key.b()}) {
            if (operand >= 0 && earlier.get(operand).level.compareTo(highest) > 0) {
                highest = earlier.get(operand).level;
            }
        }
        this.level = highest;
        this.a = key.a() < 0 ? this : earlier.get(key.a());
        this.b = key.b() < 0 ? this : earlier.get(key.b());
        if (op == Op.PRODUCT && a.length() <= NARROW) {
            this.form = Op.Form.SELECTION;
        } else {
            this.form = op == Op.TRANSPOSED_PRODUCT && key.length() <= NARROW ? Op.Form.REDUCTION : op.form;
        }
    }

    /** 0 for a number. */
    int length() {
        return key.length();
    }

    int entries() {
        return Math.max(1, length());
    }

    double constant() {
        return key.constant();
    }

    /** Where a slice begins. */
    int first() {
        return key.first();
    }

    int step() {
        return key.step();
    }

    boolean is(double value) {
        return op == Op.CONSTANT && constant() == value;
    }

    List<Node> operands() {
        return key.a() < 0 ? List.of() : key.b() < 0 ? List.of(a) : List.of(a, b);
    }

    /** How many entries the loop that computes it runs over. */
    int loop() {
        return form == Op.Form.REDUCTION ? a.entries() : entries();
    }

    /** The operands that it reads a block at a time. */
    List<Node> streamed() {
        return switch (form) {
            case ENTRYWISE -> takesNumber() ? List.of(a.length() == 0 ? b : a) : operands();
            case REDUCTION -> op == Op.SCATTER ? operands() : List.of(a);
            case SELECTION -> op == Op.GATHER ? List.of(b) : List.of();
            case LEAF, WHOLE -> List.of();
        };
    }

    /** Whether it is the sum or product of a vector and a number, which then need not be spread over a block. */
    boolean takesNumber() {
        return (op == Op.ADD || op == Op.MULTIPLY || op == Op.CHAIN)
                && length() > 1
                && (a.length() == 0 || b.length() == 0);
    }

    /** Whether it is computed a block at a time. */
    boolean streams() {
        return form == Op.Form.ENTRYWISE || form == Op.Form.SELECTION;
    }
}
