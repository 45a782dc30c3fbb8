package dev.egaa.problem.expression;

import dev.egaa.linalg.DenseMatrix;
import dev.egaa.linalg.SparseMatrix;
import dev.egaa.linalg.curvature.DiagonalCurvature;
import dev.egaa.linalg.factor.Factorizer;
import dev.egaa.linalg.kernel.Vectors;
import dev.egaa.problem.expression.LoopSchedule.Stage;
import dev.egaa.problem.expression.Node.Level;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * An expression whose value is a number, with its gradient and Hessian products. It is made from sizes alone, and threads
 * may share it. Each binds it to the data for itself.
 */
public final class ScalarModel {
    private static final int GRADIENT = 1;
    /** What all Hessian products at one point share. */
    private static final int CURVATURE = 2;

    private static final int PRODUCT = 3;

    /** The Hessian is formed for up to so many variables, and for more if it is as sparse as {@link #mostEntries} says. */
    private static final int MOST_DENSE = 1000;

    /** Up to so many variables, its pattern is not worth finding. */
    private static final int FEW = 6;

    /** With up to so many variables, all numbers, and so many operations, each second derivative has an expression. */
    private static final int MOST_PAIRED = 10;

    private static final int MOST_PAIRED_NODES = 1000;

    /** Its pattern and colouring, two sets of values, and a scaled block with its pattern. */
    private static final int BYTES_PER_ENTRY = 60;

    /** The diagonal is exact if it takes no more products than an estimate would. */
    private static final int MOST_PRODUCTS_FOR_DIAGONAL = 32;

    private final Translation translation;
    private final List<Node> gradient;
    private final List<Node> direction = new ArrayList<>();
    private final List<Node> product;
    /** The Hessian's entries by rows, if they have expressions. They share one pass, and products then need none. */
    private final List<Node> pairs = new ArrayList<>();

    private final @Nullable ScoreBlock scores;
    private final LoopSchedule schedule;

    /** Checks the names and the lengths. */
    public ScalarModel(Expression expression, Scope scope) {
        translation = new Translation(expression, scope);
        Node root = translation.root();
        if (root.length() > 0) {
            throw translation.wrongSize("an objective must be a number, such as its sum(…)");
        }
        Derivatives derivatives = new Derivatives(translation.graph);
        gradient = derivatives.gradient(root, translation.variables);
        boolean paired = dimension() <= MOST_PAIRED
                && translation.graph.nodes().size() <= MOST_PAIRED_NODES
                && translation.variables.stream().allMatch(variable -> variable.length() == 0);
        if (paired) {
            addPairs(derivatives);
        }
        product = paired ? List.of() : derivatives.along(gradient, rates());
        scores = dimension() <= MOST_DENSE ? ScoreBlock.find(translation, gradient) : null;
        List<Node> second = new ArrayList<>(paired ? pairs : product);
        if (scores != null) {
            second.add(scores.weights());
        }
        List<Node> first = new ArrayList<>(gradient);
        first.add(root);
        schedule = new LoopSchedule(
                translation,
                List.of(
                        new Stage(first, Level.POINT),
                        new Stage(second, Level.POINT),
                        new Stage(product, Level.DIRECTION)));
    }

    private void addPairs(Derivatives derivatives) {
        int n = gradient.size();
        for (int i = 0; i < n; i++) {
            for (int j = 0; j < i; j++) {
                pairs.add(pairs.get(j * n + i));
            }
            Map<Node, Node> rate = Map.of(translation.variables.get(i), translation.graph.constant(1));
            pairs.addAll(derivatives.along(gradient.subList(i, n), rate));
        }
    }

    private Map<Node, Node> rates() {
        Map<Node, Node> rates = new HashMap<>();
        for (Node variable : translation.variables) {
            direction.add(translation.graph.input(variable.length(), Level.DIRECTION));
            rates.put(variable, direction.get(direction.size() - 1));
        }
        return rates;
    }

    public int dimension() {
        return translation.scope.dimension();
    }

    /** The memory of one {@link Bound} with its Hessian, but without the data. */
    public long bytes() {
        long patterns = dimension() > FEW ? Integer.BYTES * mostTraced() : 0;
        return schedule.bytes() + 2L * Double.BYTES * dimension() + BYTES_PER_ENTRY * mostEntries() + patterns;
    }

    private long mostEntries() {
        long n = dimension();
        return Math.min(n * n, Math.max(MOST_DENSE * MOST_DENSE, 8 * n));
    }

    /** What finding the pattern may take. */
    private long mostTraced() {
        return Math.min(1 << 29, 4 * mostEntries() + 40L * schedule.longest());
    }

    /** Borrows data of the sizes in the scope, checks their indices, and computes what depends on them alone. */
    public Bound bind(Map<String, ?> data) {
        return new Bound(new Interpreter(schedule, data));
    }

    /** The objective on its data, for one thread. */
    public final class Bound {
        private final Interpreter evaluator;
        private final double[] at = new double[dimension()];
        /** The last stage that has run at that point. */
        private int reached;

        /** The part of the Hessian that is a dense Gram matrix, if any. */
        private final @Nullable ScoreBlock block;

        private boolean analysed;
        private @Nullable Colouring colouring;
        /** At that point, once it has been formed. */
        private @Nullable SparseMatrix hessian;

        private Bound(Interpreter evaluator) {
            this.evaluator = evaluator;
            this.block = scores != null && evaluator.matrix(scores.matrix()) instanceof DenseMatrix ? scores : null;
        }

        public double evaluate(double[] x, double[] out) {
            reach(GRADIENT, x);
            evaluator.get(gradient, out);
            return evaluator.value(translation.root())[0];
        }

        public void hessianTimes(double[] x, double[] v, double[] out) {
            reach(CURVATURE, x);
            multiply(v, out);
        }

        private void multiply(double[] v, double[] out) {
            if (!pairs.isEmpty()) {
                Arrays.fill(out, 0);
                for (int p = 0; p < pairs.size(); p++) {
                    double rate = v[p % at.length];
                    out[p / at.length] += rate == 0 ? 0 : rate * evaluator.value(pairs.get(p))[0];
                }
                return;
            }
            evaluator.set(direction, v);
            evaluator.differentiate(PRODUCT);
            evaluator.get(product, out);
        }

        public double gradientCost() {
            return evaluator.cost(GRADIENT);
        }

        /** Infinite if the Hessian is neither small nor sparse. The first call finds its pattern. */
        public double hessianCost() {
            Colouring known = colouring();
            if (known == null) {
                return Double.POSITIVE_INFINITY;
            }
            int inBlock = block == null ? 0 : block.length();
            return evaluator.cost(CURVATURE)
                    + (block == null
                            ? 0
                            : Objects.requireNonNull(evaluator.matrix(block.matrix()))
                                    .gramCost(inBlock))
                    + (known.products() - inBlock) * evaluator.cost(PRODUCT)
                    + 4.0 * known.entries();
        }

        private @Nullable Colouring colouring() {
            if (!analysed) {
                int n = at.length;
                Sparsity pattern = n <= FEW || block != null || !pairs.isEmpty()
                        ? null
                        : new Dependence(evaluator, n, mostTraced()).hessian(translation.graph, direction, product);
                if (pattern != null && pattern.entries() <= mostEntries()) {
                    colouring = new Colouring(pattern);
                } else if (n <= MOST_DENSE) {
                    colouring = new Colouring(Sparsity.full(n, n));
                }
                analysed = true;
            }
            return colouring;
        }

        /** A matrix of zeros with the Hessian's pattern. Its cost must be finite. */
        public SparseMatrix pattern() {
            return Objects.requireNonNull(colouring()).zeros();
        }

        /** Its cost must be finite. An entry that is not finite, as at a cusp, is 0. */
        public SparseMatrix hessian(double[] x) {
            reach(CURVATURE, x);
            if (hessian == null) {
                Colouring known = Objects.requireNonNull(colouring());
                hessian = block == null
                        ? known.matrix(this::multiply)
                        : known.matrix(block.hessian(evaluator, this::multiply, at.length));
            }
            return hessian;
        }

        /** The sizes of the Hessian's diagonal entries with others added, exactly where that is cheap. */
        public double[] diagonal(double[] x, double[] added) {
            Colouring known = colouring();
            if (known != null
                    && (known.products() <= MOST_PRODUCTS_FOR_DIAGONAL || hessianCost() < Factorizer.NEGLIGIBLE)) {
                return DiagonalCurvature.of(hessian(x), added);
            }
            double[] sizes = DiagonalCurvature.estimate((v, out) -> hessianTimes(x, v, out), x.length);
            Vectors.addScaled(sizes, 1, added);
            return sizes;
        }

        public boolean underflows(double[] x) {
            return watch(x).underflows();
        }

        public @Nullable String kinkBetween(double[] x, double[] beside) {
            return Irregularities.canBend(translation) ? watch(x).kinkWithin(watch(beside)) : null;
        }

        private Irregularities watch(double[] x) {
            Irregularities found = new Irregularities(translation);
            reach(GRADIENT, x);
            evaluator.watch(GRADIENT, found);
            return found;
        }

        private void reach(int stage, double[] x) {
            if (reached == 0 || !Arrays.equals(x, at)) {
                reached = 0;
                hessian = null;
                System.arraycopy(x, 0, at, 0, at.length);
                evaluator.set(translation.variables, x);
            }
            for (; reached < stage; reached++) {
                evaluator.differentiate(reached + 1);
            }
        }

        /** Throws an {@link ExpressionException} with the part and the row, unless the value and gradient are finite. */
        public void requireFinite(double[] x) {
            double[] slopes = new double[at.length];
            if (!Double.isFinite(evaluate(x, slopes)) || !Vectors.isFinite(slopes)) {
                new Domain(translation, evaluator, GRADIENT).require(translation.root(), gradient);
            }
        }
    }
}
