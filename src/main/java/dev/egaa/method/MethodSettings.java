package dev.egaa.method;

/** A method and its validated settings. */
public sealed interface MethodSettings {
    /** Gradient descent. */
    record Gd(StepSize step) implements MethodSettings {}

    /**
     * Nesterov's accelerated gradient.
     *
     * @param restart whether to drop the momentum whenever it points uphill
     */
    record Nag(StepSize step, Schedule schedule, boolean restart) implements MethodSettings {}

    /**
     * Plain Anderson acceleration.
     *
     * @param memory how many differences are mixed, the paper's m
     * @param type 2 to minimise the mixed residual, 1 to make it orthogonal to the past steps
     * @param regularization the ridge λ‖R‖²‖θ‖² on the mixing coefficients, relative so that it has no unit
     */
    record Aa(StepSize step, int memory, int type, double regularization) implements MethodSettings {}

    /**
     * The paper's Algorithm 1, to the letter.
     *
     * @param massGrowthLimit the paper's δ
     * @param hessianDamping the paper's η
     * @param positiveMass whether a negative mass is raised to zero
     */
    record EgAaPaper(
            StepSize step,
            int memory,
            double massGrowthLimit,
            double hessianDamping,
            DampingScale dampingScale,
            boolean positiveMass,
            double regularization)
            implements MethodSettings {}

    /**
     * The default method: the paper's governor and damping, with a safeguard, over the best base step for the problem.
     *
     * @param memory 0 takes the base step alone
     * @param massGrowthLimit the most that the effective mass may change in one step, either way
     * @param safeguard whether a mixed point must lower the objective to be accepted
     */
    record EgAa(
            int memory, double massGrowthLimit, double hessianDamping, Preconditioner preconditioner, boolean safeguard)
            implements MethodSettings {
        public static final EgAa DEFAULT = new EgAa(10, 1e4, 0, Preconditioner.AUTO, true);
    }
}
