package dev.egaa.method.anderson;

import dev.egaa.linalg.kernel.Vectors;
import dev.egaa.method.Ledger;

/** Anderson's fit of the newest residual by the earlier ones, and the momentum that follows from it. */
public final class AndersonFit {
    private final History history;
    private final Mixing mixing;
    private final double[] lastMapped;
    private final double[] lastResidual;
    private boolean started;

    public AndersonFit(int memory, Mixing.Kind kind, double ridge, int dimension) {
        this(memory, kind, ridge, dimension, dimension);
    }

    AndersonFit(int memory, Mixing.Kind kind, double ridge, int positions, int residuals) {
        this.history = new History(memory, positions, residuals);
        this.mixing = new Mixing(kind, ridge, residuals);
        this.lastMapped = new double[positions];
        this.lastResidual = new double[residuals];
    }

    /**
     * Records the base step's result y, and returns θ, oldest first. It is empty if there is nothing to mix yet.
     *
     * @param residual y − x, in any fixed metric
     */
    public double[] coefficients(double[] mapped, double[] residual) {
        if (started) {
            history.add(lastMapped, mapped, lastResidual, residual);
        }
        started = true;
        Vectors.copy(mapped, lastMapped);
        Vectors.copy(residual, lastResidual);
        return history.size() == 0 ? new double[0] : mixing.coefficients(history, residual);
    }

    /**
     * The θ of an implicit Euler step of so many plain steps along x′ = r(x), within the span of the history. It minimises
     * ‖r − (R − X / steps)θ‖, where X holds the changes of x, and tends to Anderson's θ as the steps grow. Unlike that, it
     * moves away from a fixed point that repels the map. Residuals must be plain differences.
     */
    public double[] ahead(double steps) {
        return mixing.shifted(history, lastResidual, 1 / steps);
    }

    /** ‖r − Rθ‖ / ‖r‖. */
    public double gain(double[] theta) {
        return mixing.gain(history, lastResidual, theta);
    }

    /** Adds ρ Σ γⱼ(y − yⱼ), for the earlier results yⱼ. The sum telescopes to −ρ Σ θⱼΔyⱼ, which is how it is computed. */
    public void addMomentum(double[] theta, double rho, double[] point) {
        for (int j = 0; j < theta.length; j++) {
            Vectors.addScaled(point, -rho * theta[j], history.positionChange(j));
        }
    }

    /** The point that lies a fraction of the way along the last base step, if residuals are plain differences. */
    public double[] plainStep(double fraction) {
        double[] point = new double[lastMapped.length];
        Vectors.combine(lastMapped, fraction - 1, lastResidual, point);
        return point;
    }

    /** Valid once there is something to mix. */
    public double[] lastResidualChange() {
        return history.residualChange(history.size() - 1);
    }

    /** Forgets everything, as when the map has changed. */
    public void restart() {
        history.keepNewest(0);
        started = false;
    }

    public void keepIn(Ledger ledger) {
        history.keepIn(ledger);
        started = ledger.flag("anderson.started", started);
        ledger.vector("anderson.mapped", lastMapped);
        ledger.vector("anderson.residual", lastResidual);
    }
}
