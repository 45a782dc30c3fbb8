package dev.egaa.solver.targets;

import dev.egaa.linalg.Cores;
import dev.egaa.linalg.DenseMatrix;
import dev.egaa.linalg.kernel.BlockResiduals;
import dev.egaa.linalg.kernel.ExactSums;
import dev.egaa.linalg.kernel.RowCursor;
import dev.egaa.linalg.kernel.Vectors;
import dev.egaa.problem.function.Scales;
import dev.egaa.solver.Optimality;
import dev.egaa.solver.StopRule;
import dev.egaa.solver.Termination;
import dev.egaa.solver.evidence.Accuracy;
import dev.egaa.solver.evidence.Bound;
import dev.egaa.solver.run.Convergence;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Solves a block of least-squares targets: two passes over the data, and between them a small solve for each. For one thread. */
final class BlockSolver implements AutoCloseable {
    /** The share of the scores by which a solve with the Gram matrix may miss a corner of the bounds. */
    private static final double CORNER = 1e-11;

    private final SharedGram gram;
    private final DenseMatrix targets;
    private final StopRule stop;
    private final BlockResiduals residuals;
    private final GramMinimiser minimiser;
    private final GramDecrement evidence;
    /** A row for each column of the matrix and one for the intercept, with an entry for each target. */
    private final double[][] x;
    /** The gradients at the origin, in the same shape. */
    private final double[][] origin;

    private final double[] targetSquares;
    private final RowCursor row;
    private final ExactSums exact = new ExactSums(1);
    private final int[] steps;
    private final double[] linear;
    /** For each target, a dual for each row. */
    private final double[][] duals;

    BlockSolver(SharedGram gram, DenseMatrix targets, StopRule stop, int width) {
        this.gram = gram;
        this.targets = targets;
        this.stop = stop;
        this.residuals = new BlockResiduals(gram.matrix, targets, gram.shares, gram.offset, width);
        this.minimiser = GramMinimiser.of(gram);
        this.evidence = new GramDecrement(gram, new Accuracy(stop.tolerance(), 0));
        this.x = new double[gram.matrix.columns() + 1][width];
        this.origin = new double[gram.dimension][width];
        this.targetSquares = new double[width];
        this.row = new RowCursor(gram.matrix);
        this.steps = new int[width];
        this.linear = new double[gram.dimension];
        this.duals = new double[width][gram.rows.count];
    }

    /** Finds the block's answers, which {@link #answer} then judges. */
    void solve(int first, int count) {
        residuals.evaluate(first, count, null);
        Vectors.copy(residuals.squares(), targetSquares);
        for (int j = 0; j < gram.dimension; j++) {
            Vectors.copy(residuals.gradient()[j], origin[j]);
        }
        minimiser.reset();
        for (int k = 0; k < count; k++) {
            solveOne(k);
        }
        residuals.evaluate(first, count, x);
    }

    private void solveOne(int k) {
        int n = gram.dimension;
        for (int j = 0; j < n; j++) {
            linear[j] = origin[j][k];
        }
        gram.centre(linear);
        Vectors.addScaled(linear, 1, gram.rows.linear);
        int size = n + gram.rows.count;
        steps[k] = minimiser.minimise(linear, Math.min(stop.maxIterations(), 20 + 6 * size));
        minimiser.duals(duals[k]);
        if ((long) steps[k] * n * size > 100_000) {
            Cores.checkpoint();
        }
        double[] found = minimiser.x();
        boolean corner = isAtCorner(found);
        double atMeans = 0;
        for (int j = 0; j < gram.matrix.columns(); j++) {
            // Adding 0 turns −0 into 0.
            x[j][k] = (corner ? gram.regularizer.anchor(j, found[j]) : found[j]) + 0.0;
            atMeans += gram.mean[j] * x[j][k];
        }
        if (gram.intercept) {
            x[n - 1][k] = found[n - 1] - atMeans + 0.0;
        }
    }

    /**
     * Whether only the Gram matrix's rounding keeps the variables off their bounds, as for a pure pixel without noise.
     * Such a fit counts as exact only at the corner itself.
     */
    private boolean isAtCorner(double[] found) {
        int columns = gram.matrix.columns();
        double noise = 0;
        for (int j = 0; j < columns; j++) {
            noise += CORNER * Math.abs(found[j]) * gram.length[j];
        }
        int j = 0;
        while (j < columns && Math.abs(found[j] - gram.regularizer.anchor(j, found[j])) * gram.length[j] < noise) {
            j++;
        }
        return j == columns;
    }

    /** The answer for the block's target k, or null unless it is shown to have converged. */
    @Nullable
    Answer answer(int first, int k) {
        if (targetSquares[k] < Scales.LEAST_SQUARE && !isZero(first + k)) {
            return null;
        }
        for (int j = 0; j < gram.dimension; j++) {
            evidence.x[j] = x[j][k];
            evidence.gradient[j] = residuals.gradient()[j][k];
            evidence.origin[j] = origin[j][k];
        }
        if (!evidence.measure(residuals.squares()[k], targetSquares[k], duals[k])) {
            return null;
        }
        if (evidence.needsExactObjective()) {
            evidence.setExactSquares(exactSquares(first + k));
        }
        Answer answer = judged(evidence.shared(), k);
        return answer == null ? judged(evidence.own(), k) : answer;
    }

    private @Nullable Answer judged(@Nullable Bound bound, int k) {
        if (bound == null) {
            return null;
        }
        // Least squares has no saddle and no endless slope, and its objective is its size.
        double objective = evidence.objective();
        double allowed = new Accuracy(stop.tolerance(), 0).largestGap(objective, objective);
        Termination termination = Convergence.judge(stop, bound, allowed, evidence.gradientNorm());
        if (termination == Termination.STALLED || !Double.isFinite(objective)) {
            return null;
        }
        Optimality optimality = new Optimality(bound.gap(), bound.kind());
        return new Answer(
                termination,
                "",
                evidence.x.clone(),
                evidence.objective(),
                evidence.gradientNorm(),
                optimality,
                steps[k],
                2,
                0,
                List.of(),
                null,
                null,
                evidence.report());
    }

    private double exactSquares(int column) {
        double[] offset = gram.offset;
        double squares = 0;
        for (int i = 0; i < targets.rows(); i++) {
            row.moveTo(i);
            exact.clear(0);
            exact.addDot(0, row, evidence.x);
            exact.add(0, gram.intercept ? evidence.x[gram.dimension - 1] : 0);
            exact.add(0, offset == null ? 0 : offset[i]);
            exact.add(0, -targets.get(i, column));
            squares += gram.shares[i] * exact.get(0) * exact.get(0);
        }
        return squares;
    }

    /** Tells a target of zeros from one whose squares underflow. */
    private boolean isZero(int column) {
        double[] offset = gram.offset;
        for (int i = 0; i < targets.rows(); i++) {
            if (targets.get(i, column) != (offset == null ? 0 : offset[i])) {
                return false;
            }
        }
        return true;
    }

    @Override
    public void close() {
        minimiser.close();
    }
}
