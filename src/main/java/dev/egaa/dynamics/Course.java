package dev.egaa.dynamics;

/**
 * Where a simulation starts, how far it goes and how closely it is followed.
 *
 * @param v0 the velocity at the start
 * @param startTime may be 0 under a damping of α/t only if α > 0 and v0 = 0, and under no other pole
 * @param samples how many evenly spaced times are reported, both ends included; at least 2
 * @param tolerance the relative error allowed in one step of the integrator
 */
public record Course(
        double[] x0, double[] v0, double startTime, double endTime, int samples, double tolerance, double maxSeconds) {
    double timeOf(int sample) {
        return sample == samples - 1 ? endTime : startTime + (endTime - startTime) * sample / (samples - 1);
    }
}
