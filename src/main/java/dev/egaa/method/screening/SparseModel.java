package dev.egaa.method.screening;

import dev.egaa.linalg.columns.SparseColumns;
import dev.egaa.linalg.kernel.Vectors;
import java.util.Arrays;

/**
 * The model on sparse working columns, with each row scaled by the root of its curvature. Eliminating the intercept centres
 * the columns without filling them.
 */
final class SparseModel extends CoordinateModel {
    private final RowRestriction restriction;
    private final SparseColumns columns;
    private final double[] roots;
    private int[] rowIndex = new int[0];
    private double[] values = new double[0];
    private int[] start = new int[0];
    private double[] mean = new double[0];

    /** The intercept's curvature, and its slope if it stayed where it is. */
    private double weight;

    private double imbalance;

    /** {@code intercept} is that variable's index, or −1. */
    SparseModel(WorkingPoint at, RowRestriction restriction, SparseColumns columns, int intercept) {
        super(at, intercept, restriction.rows());
        this.restriction = restriction;
        this.columns = columns;
        this.roots = new double[restriction.rows()];
    }

    @Override
    double value() {
        imbalance = intercept < 0 ? 0 : Vectors.dot(roots, residuals);
        double sum = Vectors.dot(residuals, residuals) - imbalance * imbalance / weight;
        return sum / 2 + penalty();
    }

    @Override
    double slope(int place) {
        return product(place, residuals, imbalance);
    }

    @Override
    void move(int place, double to) {
        imbalance += add(place, to - x[place], residuals);
        x[place] = to;
    }

    /** A centred column's product with a vector by row, given the sum of what {@link #add} returned for that vector. */
    double product(int place, double[] byRow, double sum) {
        return SparseColumns.dot(rowIndex, values, start[place], start[place + 1], byRow) - mean[place] * sum;
    }

    /** Adds a multiple of a column to a vector by row, and returns what that adds to the intercept's slope. */
    double add(int place, double multiple, double[] byRow) {
        SparseColumns.addScaled(rowIndex, values, start[place], start[place + 1], multiple, byRow);
        return multiple * mean[place] * weight;
    }

    /** The nearest value in the piece where a reference lies. */
    double confine(int place, double value, double reference) {
        return at.confine(slotAt[place], value, reference);
    }

    @Override
    double roundedUp(double value) {
        return value + 1e-13 * value;
    }

    @Override
    double interceptStep() {
        return -imbalance / weight;
    }

    @Override
    double noise() {
        return 0;
    }

    @Override
    int leastSize() {
        return -1;
    }

    @Override
    double sweepCost() {
        return restriction.evaluationCost();
    }

    @Override
    void linearise() {
        for (int i = 0; i < roots.length; i++) {
            roots[i] = Math.sqrt(restriction.weightedCurvature(i));
            residuals[i] = roots[i] > 0 ? restriction.weightedSlope(i) / roots[i] : 0;
        }
        weight = Vectors.dot(roots, roots);
        SparseColumns.Packed packed = columns.packed();
        int first = intercept < 0 ? 0 : 1;
        int count = at.size() - first;
        arrange(Arrays.copyOfRange(packed.slots(), first, at.size()));
        start = Arrays.copyOfRange(packed.start(), first, at.size() + 1);
        rowIndex = packed.rowIndex();
        mean = mean.length < count ? new double[count + count / 2] : mean;
        values = values.length < start[count] ? new double[packed.values().length] : values;
        for (int place = 0; place < count; place++) {
            scaleColumn(place, packed.values());
        }
    }

    private void scaleColumn(int place, double[] source) {
        double sum = 0;
        double squares = 0;
        for (int p = start[place]; p < start[place + 1]; p++) {
            double root = roots[rowIndex[p]];
            double value = root * source[p];
            values[p] = value;
            sum += root * value;
            squares += value * value;
        }
        mean[place] = intercept < 0 ? 0 : sum / weight;
        describe(place, Math.max(squares - mean[place] * sum, 1e-12 * squares + 1e-250));
    }
}
