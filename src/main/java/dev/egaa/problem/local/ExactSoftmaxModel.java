package dev.egaa.problem.local;

import dev.egaa.linalg.curvature.Curvature;
import dev.egaa.linalg.curvature.SoftmaxCurvature;
import dev.egaa.linalg.kernel.ExactSums;
import dev.egaa.linalg.kernel.RowCursor;
import dev.egaa.linalg.kernel.Vectors;
import dev.egaa.problem.MultinomialModel;
import dev.egaa.problem.Regularizer;
import dev.egaa.problem.loss.Loss;
import dev.egaa.problem.loss.SoftmaxLoss;
import java.util.ArrayList;
import java.util.List;

/** What {@link ExactRowModel} is to a linear model, for a multinomial one. */
public final class ExactSoftmaxModel implements LocalModel {
    private final MultinomialModel model;
    private final SoftmaxCurvature curvature;
    private final double[] x;
    private final int labels;

    /** Row by row, before the rows' weights. */
    private final double[] slopes;

    private final double value;

    public ExactSoftmaxModel(MultinomialModel model, Regularizer regularizer, double[] x, SoftmaxCurvature curvature) {
        this.model = model;
        this.curvature = curvature;
        this.x = x.clone();
        this.labels = model.labels();
        this.slopes = new double[model.matrix().rows() * labels];
        List<double[]> point = byLabel(x);
        Loss.Derivatives at = new Loss.Derivatives();
        RowCursor row = new RowCursor(model.matrix());
        ExactSums total = new ExactSums(1);
        ExactSums scores = new ExactSums(labels);
        for (int i = 0; i < model.matrix().rows(); i++) {
            row.moveTo(i);
            writeScores(row, point, scores, slopes, i * labels);
            total.addProduct(0, model.share(i), SoftmaxLoss.evaluate(slopes, i * labels, labels, model.label(i), at));
            slopes[i * labels + model.label(i)] = -at.slope;
        }
        this.value = total.get(0) + regularizer.addL2(x, new double[x.length]) + regularizer.value(x);
    }

    /** Each label's coefficients and then its intercept, for each of the vectors that is not 0. */
    private List<double[]> byLabel(double[]... vectors) {
        int columns = model.matrix().columns();
        List<double[]> parts = new ArrayList<>();
        for (double[] vector : vectors) {
            for (int k = 0; k < labels && Vectors.maxAbs(vector) > 0; k++) {
                double[] part = new double[columns + 1];
                System.arraycopy(vector, k * columns, part, 0, columns);
                part[columns] = model.hasIntercept() ? vector[curvature.variable(k, columns)] : 0;
                parts.add(part);
            }
        }
        return parts;
    }

    /** Only their differences matter, so the first label's is taken from each before they are rounded. */
    private void writeScores(RowCursor row, List<double[]> parts, ExactSums sums, double[] out, int at) {
        for (int k = 0; k < labels; k++) {
            sums.clear(k);
        }
        for (int k = 0; k < parts.size(); k++) {
            sums.addDot(k % labels, row, parts.get(k));
            sums.add(k % labels, parts.get(k)[model.matrix().columns()]);
        }
        for (int k = 0; k < labels; k++) {
            out[at + k] = (sums.get(k) - sums.get(0)) + (sums.remainder(k) - sums.remainder(0));
        }
    }

    @Override
    public double value() {
        return value;
    }

    @Override
    public Curvature curvature() {
        return curvature;
    }

    @Override
    public Slopes after(double[] step, double[] tail, double[] linear) {
        int columns = model.matrix().columns();
        List<double[]> moves = byLabel(step, tail);
        ExactSums sums = new ExactSums(x.length);
        ExactSums scores = new ExactSums(labels);
        ExactSums own = new ExactSums(1);
        double[] terms = new double[x.length];
        double[] changes = new double[labels];
        RowCursor row = new RowCursor(model.matrix());
        for (int i = 0; i < model.matrix().rows(); i++) {
            row.moveTo(i);
            writeScores(row, moves, scores, changes, 0);
            curvature.respond(i, changes, 0);
            own.clear(0);
            for (int k = 0; k < labels; k++) {
                double before = model.share(i) * slopes[i * labels + k];
                double change = curvature.shares()[i] * changes[k];
                double slope = before + change;
                double magnitude = Math.abs(before) + Math.abs(slope);
                if (k != model.label(i)) {
                    double rest = ExactSums.sumError(before, change, slope);
                    addSlope(sums, row, k, slope);
                    addSlope(sums, row, k, rest);
                    own.add(0, -slope);
                    own.add(0, -rest);
                }
                for (int p = row.start(); p < row.end(); p++) {
                    terms[k * columns + row.columns()[p]] += magnitude * Math.abs(row.values()[p]);
                }
                if (model.hasIntercept()) {
                    terms[curvature.variable(k, columns)] += magnitude;
                }
            }
            // A row's slopes must add up to exactly 0. Only a penalty resists a move of all labels alike, and one that
            // is slight beside its column would turn any remainder into a long step.
            addSlope(sums, row, model.label(i), own.get(0));
            addSlope(sums, row, model.label(i), own.remainder(0));
        }
        double[] gradient = new double[x.length];
        for (int j = 0; j < x.length; j++) {
            double l2 = curvature.l2()[j];
            sums.addProduct(j, l2, x[j]);
            sums.addProduct(j, l2, step[j] + tail[j]);
            sums.add(j, linear[j]);
            gradient[j] = sums.get(j);
            terms[j] += l2 * (Math.abs(x[j]) + Math.abs(step[j])) + Math.abs(linear[j]);
        }
        return new Slopes(gradient, terms);
    }

    private void addSlope(ExactSums sums, RowCursor row, int label, double slope) {
        if (slope == 0) {
            return;
        }
        int columns = model.matrix().columns();
        sums.addRow(row, slope, label * columns);
        if (model.hasIntercept()) {
            sums.add(curvature.variable(label, columns), slope);
        }
    }
}
