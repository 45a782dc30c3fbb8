package dev.egaa.format;

import java.util.List;
import java.util.Map;

/**
 * Counts over all stored cells, which let most jobs be checked without reading the data.
 *
 * @param outOfRange cells that are infinite or beyond {@code Matrix.MAX_MAGNITUDE}
 * @param symmetric true only if the matrix is known to equal its transpose exactly
 * @param labelPairs for each stored column known to hold exactly two values, those values
 */
public record Census(
        long nonZeros, long missing, long outOfRange, boolean symmetric, Map<Integer, List<Double>> labelPairs) {}
