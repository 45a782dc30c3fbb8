package dev.egaa.problem.expression;

import dev.egaa.linalg.Matrix;
import dev.egaa.linalg.factor.Krylov;
import dev.egaa.linalg.kernel.Vectors;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A vector b that the objective knows only through the scores A @ b, row by row, as a regression's likelihood does. Its
 * block of the Hessian is AᵀWA, which takes one pass over A where products would take two for each column.
 *
 * @param offset where b begins in x
 * @param weights the diagonal of W
 */
record ScoreBlock(int offset, int length, Node matrix, Node weights) {
    /** The first variable of that kind, or null. */
    static @Nullable ScoreBlock find(Translation translation, List<Node> gradient) {
        int offset = 0;
        for (int k = 0; k < gradient.size(); k++) {
            Node variable = translation.variables.get(k);
            Node slope = gradient.get(k);
            Node scores = slope.op == Op.TRANSPOSED_PRODUCT ? scores(translation.graph, variable, slope) : null;
            if (scores != null) {
                List<Node> weights = new Derivatives(translation.graph)
                        .along(List.of(slope.a), Map.of(scores, translation.graph.constant(1)));
                return new ScoreBlock(offset, variable.length(), slope.b, weights.get(0));
            }
            offset += variable.entries();
        }
        return null;
    }

    /** For a gradient Aᵀu, the node A @ b, if u depends on b through that alone, and entry by entry. */
    private static @Nullable Node scores(NodeGraph graph, Node variable, Node slope) {
        Node scores = null;
        Set<Node> dependent = new HashSet<>(List.of(variable));
        for (Node node : graph.ancestry(List.of(slope.a))) {
            if (node.operands().stream().anyMatch(dependent::contains)) {
                dependent.add(node);
                if (node.op == Op.PRODUCT && node.a.id == variable.id && node.b.id == slope.b.id) {
                    scores = node;
                } else if (node.op.form != Op.Form.ENTRYWISE || node.operands().contains(variable)) {
                    return null;
                }
            }
        }
        return scores;
    }

    /** The whole Hessian by rows, with the other variables' columns from products. */
    double[] hessian(Interpreter evaluator, Krylov.Operator products, int order) {
        double[] square = new double[order * order];
        double[] seed = new double[order];
        double[] column = new double[order];
        for (int j = 0; j < order; j++) {
            if (j < offset || j >= offset + length) {
                seed[j] = 1;
                products.apply(seed, column);
                seed[j] = 0;
                for (int i = 0; i < order; i++) {
                    square[i * order + j] = column[i];
                    square[j * order + i] = column[i];
                }
            }
        }
        Matrix design = Objects.requireNonNull(evaluator.matrix(matrix));
        double[] signed = evaluator.value(weights);
        // A Gram matrix takes no negative weights, so those have one of their own.
        boolean plain = true;
        for (double weight : signed) {
            plain &= weight >= 0;
        }
        for (int sign : plain ? new int[] {1} : new int[] {1, -1}) {
            double[] part = plain ? signed : Vectors.map(signed, w -> sign * w > 0 ? sign * w : 0);
            double[] gram = design.gram(IntStream.range(0, length).toArray(), null, part);
            for (int p = 0; p < gram.length; p++) {
                square[(offset + p / length) * order + offset + p % length] += sign * gram[p];
            }
        }
        Arrays.setAll(square, p -> Double.isFinite(square[p]) ? square[p] : 0);
        return square;
    }
}
