package dev.egaa.method.step;

import dev.egaa.linalg.factor.BlockFactorization;
import dev.egaa.linalg.factor.Factorization;
import dev.egaa.linalg.factor.Factorizer;
import dev.egaa.linalg.kernel.Vectors;
import dev.egaa.method.iteration.Evaluator;
import dev.egaa.problem.function.MatrixFunction;
import dev.egaa.problem.function.Point;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** y = x − H⁻¹∇f(x), for a smooth problem. */
public final class NewtonStep implements HessianStep {
    /** Keeps x from drifting along the null space of a singular Hessian, over the many steps that one serves. */
    private static final double STEADYING_RIDGE = 1e-9;

    private final Function<Point, @Nullable Factorization> source;
    private final double ridge;
    private final Factorizer factorizer;
    private @Nullable Factorization factorization;

    /** The factorizer is for all the variables. */
    public NewtonStep(Evaluator evaluator, MatrixFunction function, Factorizer factorizer) {
        this(
                at -> factorizer.factorRoughly(evaluator.roughCurvature(function, at.x())),
                factorizer,
                function.hasConstantHessian() ? 0 : STEADYING_RIDGE);
    }

    /** With the factor that a source gives at each point, and a ridge for one that is not resolved. */
    NewtonStep(Function<Point, @Nullable Factorization> source, Factorizer factorizer, double ridge) {
        this.source = source;
        this.factorizer = factorizer;
        this.ridge = ridge;
    }

    @Override
    public boolean covers(Point at) {
        return factorization != null;
    }

    @Override
    public boolean refresh(Point at) {
        close();
        factorization = source.apply(at);
        if (ridge > 0 && factorization instanceof BlockFactorization block && !block.isResolved()) {
            block.raiseRidge(ridge);
        }
        return factorization != null;
    }

    @Override
    public double solve(Point at, double[] y, double[] residual) {
        Factorization held = factorization;
        if (held == null) {
            return Double.NaN;
        }
        double[] slope = held.coordinates().gradientOf(at.gradient());
        Vectors.copy(slope, residual);
        held.solve(residual);
        held.coordinates().toStep(residual, y);
        Vectors.subtract(at.x(), y, y);
        return Vectors.dot(slope, residual) / 2;
    }

    @Override
    public double cost() {
        return factorizer.cost();
    }

    @Override
    public @Nullable Factorization factorization() {
        return factorization;
    }

    @Override
    public @Nullable Factorization release() {
        Factorization held = factorization;
        factorization = null;
        return held;
    }
}
