package dev.egaa.method.screening;

/**
 * A quadratic model on the working columns, in which one variable at a time can move, and a point in it. It is a
 * least-squares problem in a copy of the columns, from which the intercept is eliminated. Its variables are by
 * <em>place</em>, which is their order in a sweep.
 */
abstract sealed class CoordinateModel implements AutoCloseable permits SparseModel, RoundedModel {
    final WorkingPoint at;

    /** That variable's index, or −1. */
    final int intercept;

    /** By row, and linear in x. */
    final double[] residuals;

    int[] slotAt = new int[0];
    double[] x = new double[0];

    /** Of the loss alone. */
    double[] curvature = new double[0];

    /** One over the curvature with the L2 penalty. */
    double[] inverse = new double[0];

    double[] l1 = new double[0];
    double[] l2 = new double[0];
    double[] lower = new double[0];
    double[] upper = new double[0];

    /** What turns a variable's move into the violation that it removes, as a share of its scale. */
    double[] perScale = new double[0];

    CoordinateModel(WorkingPoint at, int intercept, int rows) {
        this.at = at;
        this.intercept = intercept;
        this.residuals = new double[rows];
    }

    /** Becomes the model at the point last evaluated, and starts there. */
    abstract void linearise();

    /** The loss's slope in one variable. */
    abstract double slope(int place);

    abstract void move(int place, double to);

    /** The model's value at x, up to a constant. It is called whenever {@link #residuals} have been replaced. */
    abstract double value();

    /** The highest value that rounding errors could have made of this one. */
    abstract double roundedUp(double value);

    /** The step that takes the intercept to its best value. */
    abstract double interceptStep();

    /** A move whose square times its curvature is no more than this may be due to rounding errors. */
    abstract double noise();

    /** Up to so many variables, a dense Hessian costs less than the usual sweeps. */
    abstract int leastSize();

    /** In the unit of {@link Restriction#evaluationCost}. */
    abstract double sweepCost();

    /** Takes the slots in this order, and starts at the working point. */
    final void arrange(int[] slots) {
        slotAt = slots;
        x = new double[slots.length];
        if (l1.length < slots.length) {
            int room = slots.length + slots.length / 2;
            curvature = new double[room];
            inverse = new double[room];
            l1 = new double[room];
            l2 = new double[room];
            lower = new double[room];
            upper = new double[room];
            perScale = new double[room];
        }
    }

    final void describe(int place, double ownCurvature) {
        int slot = slotAt[place];
        x[place] = at.x[slot];
        curvature[place] = ownCurvature;
        l1[place] = at.l1(slot);
        l2[place] = at.l2(slot);
        inverse[place] = 1 / (ownCurvature + l2[place]);
        lower[place] = at.unit.lower(at.variable[slot]);
        upper[place] = at.unit.upper(at.variable[slot]);
        perScale[place] = (ownCurvature + l2[place]) / at.slopeScale[slot];
    }

    final double penalty() {
        double sum = 0;
        for (int place = 0; place < x.length; place++) {
            sum += Math.abs(x[place]) * (l1[place] + l2[place] * Math.abs(x[place]) / 2);
        }
        return sum;
    }

    final boolean isPinned(int place, double value) {
        return value <= lower[place] || value >= upper[place] || (value == 0 && l1[place] > 0);
    }

    /** Writes x and then the residuals. */
    void save(double[] state) {
        System.arraycopy(x, 0, state, 0, x.length);
        System.arraycopy(residuals, 0, state, x.length, residuals.length);
    }

    /** Goes to a saved state, or to an affine combination of some, and returns its {@link #value}. */
    final double restore(double[] state) {
        System.arraycopy(state, 0, x, 0, x.length);
        System.arraycopy(state, x.length, residuals, 0, residuals.length);
        return value();
    }

    /** Writes x by slot, with the intercept at its best. */
    final void write(double[] y) {
        for (int slot = 0; slot < y.length; slot++) {
            y[slot] = at.x[slot] + (at.variable[slot] == intercept ? interceptStep() : 0);
        }
        for (int place = 0; place < x.length; place++) {
            y[slotAt[place]] = x[place];
        }
    }

    @Override
    public void close() {}
}
