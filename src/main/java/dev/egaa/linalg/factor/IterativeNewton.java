package dev.egaa.linalg.factor;

import dev.egaa.linalg.Cores;
import dev.egaa.linalg.curvature.RowCurvature;
import dev.egaa.linalg.kernel.MultiSweep;
import dev.egaa.linalg.kernel.Vectors;
import java.util.Arrays;
import java.util.Objects;
import java.util.function.DoubleUnaryOperator;
import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;

/**
 * Finds Newton steps for a model of rows without forming its Hessian, by preconditioned conjugate gradients. They work on
 * interleaved vectors, so that nothing is transposed or allocated between one product and the next.
 */
public final class IterativeNewton implements AutoCloseable {
    private final int width;
    private final int columns;

    /** The penalty, as the preconditioner takes it. */
    private final double[] stiffness;

    private final double[] l2;
    private final double[] solution;
    private final double[] residual;
    private final double[] direction;
    private final double[] work;
    private @Nullable ColumnPreconditioner preconditioner;

    /** {@code shape} is the Hessian at any point. Intercepts must be among the free variables. */
    public IterativeNewton(RowCurvature shape, IntPredicate free) {
        this.width = shape.width();
        this.columns = shape.matrix().columns();
        int length = width * (columns + 1);
        this.stiffness = new double[length];
        this.l2 = new double[length];
        this.solution = new double[length];
        this.residual = new double[length];
        this.direction = new double[length];
        this.work = new double[length];
        MultiSweep.interleave(shape.l2(), width, columns, l2);
        for (int j = 0; j < shape.order(); j++) {
            work[j] = free.test(j) ? shape.l2()[j] : Double.POSITIVE_INFINITY;
        }
        MultiSweep.interleave(work, width, columns, stiffness);
    }

    /** Suits the preconditioner to a Hessian, and spends at most the cost of so many products on its dense block. */
    public void precondition(RowCurvature curvature, double products) {
        close();
        preconditioner = new ColumnPreconditioner(curvature, stiffness, products * curvature.productCost());
    }

    /**
     * Writes a step that leads downhill, and returns how many products it took. The size of a gradient is gᵀM⁻¹g for the
     * preconditioner M, which is roughly twice the decrease that it promises.
     *
     * @param goal takes the gradient's size to that of the gradient which the step may leave
     */
    public int step(RowCurvature curvature, double[] gradient, DoubleUnaryOperator goal, int most, double[] step) {
        ColumnPreconditioner inverse = Objects.requireNonNull(preconditioner);
        MultiSweep.interleave(gradient, width, columns, residual);
        Arrays.fill(solution, 0);
        inverse.apply(residual, direction);
        double size = Vectors.dot(residual, direction);
        double enough = goal.applyAsDouble(size);
        int products = 0;
        while (size > enough && products < most) {
            Cores.checkpoint();
            products++;
            double bend =
                    MultiSweep.ofInterleaved(curvature.matrix(), width, direction, curvature.response(direction), work);
            double length = size / (bend + Vectors.weightedSquares(direction, l2));
            if (!(length > 0 && Double.isFinite(length))) {
                break;
            }
            advance(length);
            inverse.apply(residual, work);
            double previous = size;
            size = Vectors.dot(residual, work);
            Vectors.combine(work, size / previous, direction, direction);
        }
        MultiSweep.separate(solution, width, columns, step);
        return products;
    }

    private void advance(double length) {
        for (int m = 0; m < solution.length; m++) {
            solution[m] -= length * direction[m];
            residual[m] -= length * (work[m] + l2[m] * direction[m]);
        }
    }

    @Override
    public void close() {
        if (preconditioner != null) {
            preconditioner.close();
        }
        preconditioner = null;
    }
}
