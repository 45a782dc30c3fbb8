package dev.egaa.problem;

import dev.egaa.linalg.Factor;
import dev.egaa.linalg.Spectrum;

/**
 * A factored Hessian H, as a factor of SHS.
 *
 * @param scale the diagonal of S
 * @param condition an estimate for SHS, leaving out its null space; NaN if there is none
 */
@SuppressWarnings("ArrayRecordComponent")
public record Metric(Factor factor, double[] scale, int rank, double condition) implements AutoCloseable {
    static Metric of(Spectrum spectrum, double[] scale) {
        return new Metric(spectrum, scale, spectrum.rank(), spectrum.condition());
    }

    @Override
    public void close() {
        factor.close();
    }
}
