package dev.egaa.method.guarded;

import dev.egaa.linalg.factor.Krylov;
import dev.egaa.linalg.kernel.Vectors;
import dev.egaa.linalg.multigrid.Diffusion;
import dev.egaa.method.MethodSettings;
import dev.egaa.method.Preconditioner;
import dev.egaa.method.StepReport;
import dev.egaa.method.iteration.Evaluator;
import dev.egaa.method.step.LbfgsDirection;
import dev.egaa.method.step.Proposer;
import dev.egaa.problem.Problem;
import dev.egaa.problem.Quadratic;
import dev.egaa.problem.Regularizer;
import dev.egaa.problem.function.Point;
import dev.egaa.problem.function.Scales;
import org.jspecify.annotations.Nullable;

/** Mixes scaled gradient steps, in centred variables: L-BFGS, or on a smooth quadratic conjugate gradients. */
final class GradientPhase implements Phase {
    private final CentredProblem centred;
    private final Steps steps;
    private final Point space;
    private Point point;

    /** Until then the point is the start itself, which centring and uncentring might change in its last bit. */
    private boolean moved;

    /** A first-order iteration in centred variables. */
    interface Steps {
        Point point();

        @Nullable
        StepReport step();

        default void refresh() {}
    }

    GradientPhase(MethodSettings.EgAa settings, Evaluator evaluator, Point start) {
        this.centred = new CentredProblem(evaluator);
        this.steps = steps(settings, evaluator.problem(), centred, centred.centre(start));
        this.space = new Point(centred.scales().centering().isIdentity() ? 0 : start.x().length);
        this.point = start;
    }

    private static Steps steps(MethodSettings.EgAa settings, Problem problem, CentredProblem centred, Point start) {
        Scales scales = problem.scales();
        Regularizer regularizer = problem.regularizer();
        double[] inverse = Vectors.reciprocals(scales.curvature());
        boolean quadratic = problem.function().hasConstantHessian();
        if (quadratic && problem.isSmooth()) {
            Diffusion diffusion =
                    settings.preconditioner() == Preconditioner.AUTO && problem.function() instanceof Quadratic q
                            ? q.dominance(problem).diffusion()
                            : null;
            Krylov.Operator metric =
                    diffusion != null ? diffusion.preconditioner() : (v, out) -> Vectors.multiply(v, inverse, out);
            return new ConjugateGradientSteps(settings, centred, metric, start);
        }
        double slopes = 0;
        for (int j = 0; j < inverse.length; j++) {
            double slope = regularizer.subgradient(j, start.x()[j], start.gradient()[j]);
            slopes += scales.isFlat(j) ? 0 : slope * inverse[j] * slope;
        }
        // A step of 1 suits any one variable. All together may not promise more decrease than there is to be had.
        double polyak = problem.function().isNonNegative() ? start.value() / slopes : 1;
        Proposer proposer = new LbfgsDirection(settings, regularizer, inverse, polyak > 0 && polyak < 1 ? polyak : 1);
        Safeguard safeguard = new Safeguard(proposer, regularizer, quadratic, settings.safeguard(), start);
        return new Steps() {
            @Override
            public Point point() {
                return safeguard.current();
            }

            @Override
            public @Nullable StepReport step() {
                return safeguard.step(centred::evaluate);
            }
        };
    }

    @Override
    public Point point() {
        return point;
    }

    @Override
    public @Nullable StepReport step() {
        StepReport report = steps.step();
        if (report != null) {
            point = centred.uncentre(steps.point(), space);
            moved = true;
        }
        return report;
    }

    @Override
    public void refresh() {
        if (moved) {
            steps.refresh();
            point = centred.uncentre(steps.point(), space);
        }
    }
}
