package dev.egaa.dynamics;

/**
 * The state at one time, with the terms of the dissipation law in {@link Equation}.
 *
 * @param index counted from 0 at the start
 * @param energy M‖ẋ‖²/2 + γf: the paper's energy plus the constant f*
 * @param damping NaN at a pole
 * @param frictionRate −(c − Ṁ/2)‖ẋ‖², which is positive while the mass grows faster than twice the damping
 * @param hessianRate −b⟨ẋ, ∇²f ẋ⟩
 * @param scalingRate γ̇f
 * @param energyChange the three rates integrated since the start, which the law equates with the change in energy
 * @param gradientEvaluations gradients and Hessian–vector products so far
 */
public record Sample(
        int index,
        double time,
        double[] x,
        double[] velocity,
        double objective,
        double gradientNorm,
        double energy,
        double mass,
        double damping,
        double frictionRate,
        double hessianRate,
        double scalingRate,
        double energyChange,
        long gradientEvaluations) {}
