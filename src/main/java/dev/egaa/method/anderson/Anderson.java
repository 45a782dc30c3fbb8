package dev.egaa.method.anderson;

import dev.egaa.linalg.kernel.Vectors;
import dev.egaa.method.Ledger;
import dev.egaa.method.MethodSettings;
import org.jspecify.annotations.Nullable;

/** The default method's Anderson acceleration of any map: a fit that prunes its history, under a governor. */
public final class Anderson {
    private final AndersonFit fit;
    private final Governor governor;
    private final double damping;

    /** y − x at the last step, if there is damping. */
    private double[] lastMove = new double[0];

    private Anderson(MethodSettings.EgAa settings, Mixing.Kind kind, int positions, int residuals) {
        this.fit = new AndersonFit(settings.memory(), kind, 0, positions, residuals);
        this.governor = Governor.exact(settings.massGrowthLimit());
        this.damping = settings.hessianDamping();
    }

    public static Anderson guarded(MethodSettings.EgAa settings, int dimension) {
        return new Anderson(settings, Mixing.Kind.PRUNED, dimension, dimension);
    }

    /**
     * For a map as cheap as a sweep of coordinate descent. Its points may be longer than its residuals, so that what
     * depends linearly on the variables is mixed with them.
     */
    public static Anderson ofSweeps(MethodSettings.EgAa settings, int positions, int residuals) {
        return new Anderson(settings, Mixing.Kind.PRUNED_NORMAL, positions, residuals);
    }

    /**
     * Records the base step's result y, and writes y plus the governed momentum.
     *
     * @param residual y − x, in any fixed metric
     * @return null if there is nothing to mix yet; {@code out} is then y
     */
    public @Nullable Momentum mix(double[] mapped, double[] residual, double[] out) {
        double[] theta = fit.coefficients(mapped, residual);
        Vectors.copy(mapped, out);
        if (theta.length == 0) {
            governor.reset();
            return null;
        }
        Momentum momentum = governor.govern(theta, fit.gain(theta));
        fit.addMomentum(theta, momentum.rho(), out);
        return momentum;
    }

    /**
     * Likewise with the Hessian damping, for a base step from x that moves by −P∇f with a fixed P. The term −ηPΔ∇f is
     * then η times the change in that move.
     */
    public @Nullable Momentum mixDamped(double[] x, double[] mapped, double[] residual, double[] out) {
        Momentum momentum = mix(mapped, residual, out);
        lastMove = damping > 0 && lastMove.length == 0 ? new double[x.length] : lastMove;
        for (int j = 0; j < lastMove.length; j++) {
            double move = mapped[j] - x[j];
            out[j] += momentum == null ? 0 : damping * (move - lastMove[j]);
            lastMove[j] = move;
        }
        return momentum;
    }

    /** After {@link #mix}, writes instead where the map should be so many steps on. See {@link AndersonFit#ahead}. */
    public Momentum mixAhead(double steps, double[] out) {
        double[] theta = fit.ahead(steps);
        Vectors.copy(fit.plainStep(1), out);
        Momentum momentum = governor.governAgain(theta, fit.gain(theta));
        fit.addMomentum(theta, momentum.rho(), out);
        return momentum;
    }

    /** See {@link AndersonFit#plainStep}. */
    public double[] plainStep(double fraction) {
        return fit.plainStep(fraction);
    }

    /** Valid after a step that was mixed. */
    public double[] lastResidualChange() {
        return fit.lastResidualChange();
    }

    /** Forgets everything, as when the map has changed. */
    public void restart() {
        fit.restart();
    }

    public void keepIn(Ledger ledger) {
        fit.keepIn(ledger);
        governor.keepIn(ledger);
    }
}
