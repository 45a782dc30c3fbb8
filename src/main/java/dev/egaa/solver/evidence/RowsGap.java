package dev.egaa.solver.evidence;

import dev.egaa.linalg.curvature.Curvature;
import dev.egaa.linalg.curvature.SoftmaxCurvature;
import dev.egaa.problem.LinearModel;
import dev.egaa.problem.MultinomialModel;
import dev.egaa.problem.local.ExactRowModel;
import dev.egaa.problem.local.LocalModel;
import dev.egaa.problem.rows.RowModel;

/**
 * The rows' part of a duality gap. The dual point u holds each row's slope as a Newton step would leave it, and each row
 * adds ℓ(z) + ℓ*(u) − uz, which the Fenchel–Young inequality keeps from being negative.
 */
interface RowsGap {
    /** A step that would take away more of some row's slope is on its way to infinity, or used a stale Hessian. */
    double MOST_CHANGE = 0.01;

    /** For the dual point times a factor of at most 1; infinite if that is not well inside the dual's domain. */
    double gap(double shrinkage);

    /** The step was computed with {@code curvature}, which need not be the Hessian at x. */
    static RowsGap of(RowModel model, double[] x, Curvature curvature, double[] step) {
        return model instanceof MultinomialModel multinomial
                ? new SoftmaxDual(multinomial, x, (SoftmaxCurvature) curvature, step)
                : new RowDual((LinearModel) model, x, curvature, step);
    }

    /** Likewise, for a step on a local model at x, which may know the slopes more exactly. */
    static RowsGap of(RowModel model, double[] x, LocalModel local, double[] step) {
        return local instanceof ExactRowModel exact
                ? new RowDual((LinearModel) model, exact, step)
                : of(model, x, local.curvature(), step);
    }
}
