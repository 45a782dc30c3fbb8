package dev.egaa.method.anderson;

import dev.egaa.method.Ledger;

/**
 * The default method's energy guard. It scales the momentum by ρ ≤ 1 when the effective mass would grow too fast or fall
 * too low. Unlike the paper's ρ = δ/ΔM, which can miss the limit on either side, its ρ lands on the limit.
 */
public final class Governor {
    /** The mass of a step with no momentum. */
    private static final double REST_MASS = 0.5;

    private final double growthLimit;
    private final double leastMass;

    /** The mass after the last step; 1 before the first. */
    private double mass = 1;

    private double previousMass = 1;

    private Governor(double growthLimit) {
        this.growthLimit = growthLimit;
        this.leastMass = Math.min(0, REST_MASS - growthLimit);
    }

    /**
     * The mass may fall as far below its resting value as it may grow. That is the paper's positive mass for δ ≤ ½, and
     * plain Anderson acceleration as δ → ∞.
     */
    public static Governor exact(double growthLimit) {
        return new Governor(growthLimit);
    }

    /** For another θ in place of the last one. */
    public Momentum governAgain(double[] theta, double gain) {
        mass = previousMass;
        return govern(theta, gain);
    }

    public Momentum govern(double[] theta, double gain) {
        previousMass = mass;
        double raw = Momentum.mass(Momentum.gamma(theta, 1));
        double rho = 1;
        if (raw - mass > growthLimit) {
            rho = reaching(mass + growthLimit, raw);
        } else if (raw < leastMass) {
            rho = reaching(leastMass, raw);
        }
        Momentum momentum = new Momentum(theta, gain, rho, mass);
        mass = Momentum.mass(Momentum.gamma(theta, rho));
        return momentum;
    }

    /** The ρ in [0, 1] that comes closest to a target mass. */
    private static double reaching(double target, double raw) {
        return raw == REST_MASS ? 1 : Math.max(0, Math.min(1, (target - REST_MASS) / (raw - REST_MASS)));
    }

    public void reset() {
        mass = 1;
    }

    public void keepIn(Ledger ledger) {
        mass = ledger.number("governor.mass", mass);
    }
}
