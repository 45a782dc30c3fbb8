package dev.egaa.solver;

/**
 * When a solve ends.
 *
 * @param tolerance for the test that does not depend on units; 0 turns it off
 * @param gradientNorm unless NaN, an absolute bound on the gradient's norm that replaces the tolerance
 */
public record StopRule(double tolerance, double gradientNorm, int maxIterations, double maxSeconds) {
    public static final StopRule DEFAULT = new StopRule(1e-8, Double.NaN, 10_000, 300);

    boolean isAbsolute() {
        return !Double.isNaN(gradientNorm);
    }

    boolean testsConvergence() {
        return isAbsolute() || tolerance > 0;
    }
}
