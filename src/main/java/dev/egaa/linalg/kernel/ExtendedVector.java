package dev.egaa.linalg.kernel;

/**
 * A vector in double-double precision. Entry k is {@code high()[k] + low()[k]}, where the first part is the nearest
 * double.
 */
public record ExtendedVector(double[] high, double[] low) {
    public static ExtendedVector zeros(int length) {
        return new ExtendedVector(new double[length], new double[length]);
    }

    public static ExtendedVector copyOf(double[] values) {
        return new ExtendedVector(values.clone(), new double[values.length]);
    }

    public ExtendedVector copy() {
        return new ExtendedVector(high.clone(), low.clone());
    }

    /** The nearest doubles. Entries that are all but halfway between two count as ties, so that equal ones stay equal. */
    public double[] rounded() {
        double[] rounded = high.clone();
        for (int k = 0; k < rounded.length; k++) {
            // Most entries are nowhere near halfway.
            if (high[k] + 1.01 * low[k] != high[k]) {
                double step = Math.ulp(high[k]) / 256;
                rounded[k] += step > 0 ? Math.rint(low[k] / step) * step : 0;
            }
        }
        return rounded;
    }

    public void set(int k, double value) {
        high[k] = value;
        low[k] = 0;
    }

    public void add(int k, double term) {
        add(k, term, 0);
    }

    /** Subtracts the product of two double-double numbers from entry k. */
    public void subtractProduct(int k, double a, double aLow, double b, double bLow) {
        double product = a * b;
        add(k, -product, -(ExactSums.productError(a, b, product) + (a * bLow + aLow * b)));
    }

    /** Divides entry k by a double-double number. */
    public void divide(int k, double divisor, double divisorLow) {
        double quotient = high[k] / divisor;
        subtractProduct(k, quotient, 0, divisor, divisorLow);
        double correction = high[k] / divisor;
        set(k, quotient);
        add(k, correction);
    }

    private void add(int k, double term, double termLow) {
        double sum = high[k] + term;
        double error = ExactSums.sumError(high[k], term, sum) + (low[k] + termLow);
        high[k] = sum + error;
        low[k] = ExactSums.sumError(sum, error, high[k]);
    }
}
