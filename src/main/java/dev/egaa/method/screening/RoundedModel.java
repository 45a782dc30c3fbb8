package dev.egaa.method.screening;

import dev.egaa.linalg.DenseMatrix;
import dev.egaa.linalg.columns.RoundedColumns;
import dev.egaa.linalg.kernel.Indices;
import dev.egaa.linalg.kernel.Vectors;
import dev.egaa.problem.LinearModel;
import java.util.Arrays;

/**
 * The model of least squares on dense columns. Its slopes at the start are exact, and only their changes come from a copy
 * in single precision, so each solve of it gains some digits however many there are already. The residuals are those of
 * the move alone.
 */
final class RoundedModel extends CoordinateModel {
    /** What a product with a column is wrong by, as a share of the residuals' length. */
    private static final double PRECISION = 2e-7;

    private static final int LEAST_SIZE = 400;

    private final Restriction restriction;
    private final double[] spread;
    private final RoundedColumns columns;
    private int[] variableAt = new int[0];
    private double[] first = new double[0];
    private double[] firstSlope = first;
    private double interceptSlope;
    private double squares;

    /** The unit of the residuals, which keeps them in the range of floats. */
    private double unit;

    RoundedModel(WorkingPoint at, Restriction restriction, LinearModel model, double[] spread) {
        super(
                at,
                model.hasIntercept() ? model.dimension() - 1 : -1,
                model.matrix().rows());
        this.restriction = restriction;
        this.spread = spread;
        double[] roots = Vectors.of(residuals.length, i -> Math.sqrt(model.share(i)));
        this.columns = new RoundedColumns((DenseMatrix) model.matrix(), roots);
    }

    @Override
    void linearise() {
        arrange(Indices.where(at.size(), slot -> at.variable[slot] != intercept));
        variableAt = Arrays.stream(slotAt).map(slot -> at.variable[slot]).toArray();
        columns.copy(variableAt, restriction::shift, j -> spread[j] > 0 ? 1 / spread[j] : 0);
        first = Vectors.of(slotAt, slot -> at.x[slot]);
        firstSlope = Vectors.of(slotAt, slot -> at.gradient[slot]);
        for (int slot = 0; slot < at.size(); slot++) {
            interceptSlope = at.variable[slot] == intercept ? at.gradient[slot] : interceptSlope;
        }
        unit = Math.max(Math.sqrt(at.loss + at.penalty(at.x)), Double.MIN_NORMAL);
        for (int place = 0; place < x.length; place++) {
            describe(place, spread[variableAt[place]] * spread[variableAt[place]] + 1e-250);
        }
        Arrays.fill(residuals, 0);
        columns.setSum(residuals);
    }

    @Override
    double slope(int place) {
        return firstSlope[place] + unit * spread[variableAt[place]] * columns.product(variableAt[place]);
    }

    @Override
    void move(int place, double to) {
        columns.add(variableAt[place], (to - x[place]) * spread[variableAt[place]] / unit);
        x[place] = to;
    }

    @Override
    void save(double[] state) {
        columns.getSum(residuals);
        super.save(state);
    }

    @Override
    double value() {
        columns.setSum(residuals);
        squares = unit * unit * Vectors.dot(residuals, residuals);
        double sum = squares / 2;
        for (int place = 0; place < x.length; place++) {
            sum += firstSlope[place] * (x[place] - first[place]);
        }
        return sum + penalty();
    }

    @Override
    double roundedUp(double value) {
        return value + 1e-13 * unit * unit + 10 * PRECISION * squares;
    }

    @Override
    double interceptStep() {
        return -interceptSlope;
    }

    @Override
    double noise() {
        return PRECISION * PRECISION * squares;
    }

    @Override
    int leastSize() {
        return LEAST_SIZE;
    }

    @Override
    double sweepCost() {
        return (0.2 * residuals.length + 200) * at.size();
    }

    @Override
    public void close() {
        columns.close();
    }
}
