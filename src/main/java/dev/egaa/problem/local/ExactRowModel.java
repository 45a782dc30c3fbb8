package dev.egaa.problem.local;

import dev.egaa.linalg.curvature.Curvature;
import dev.egaa.linalg.curvature.GramCurvature;
import dev.egaa.linalg.kernel.CompactRows;
import dev.egaa.linalg.kernel.ExactSums;
import dev.egaa.linalg.kernel.RowCursor;
import dev.egaa.linalg.kernel.Vectors;
import dev.egaa.problem.LinearModel;
import dev.egaa.problem.Regularizer;
import dev.egaa.problem.loss.Loss;
import java.util.List;
import java.util.stream.Stream;

/**
 * A linear model's quadratic model, in twice the working precision. A step is applied to each row's slope before the rows
 * are summed, so the rounding error of a heavy row stays in that row, where the step can take it out.
 */
public final class ExactRowModel implements LocalModel {
    /** A slope that a change of so many last digits in the row's terms would remove counts as none. */
    private static final double FITTED = 4 * Vectors.EPSILON;

    private final CompactRows compact;
    private final boolean intercept;

    /** A penalty that is slight beside its column turns even the rounding of a row's slope into a long step. */
    private final boolean keepsRemainders;

    private final GramCurvature curvature;
    private final double[] x;
    private final double[] targets;
    private final LinearModel.RowState rows;

    /** With the rows' weights. */
    private final double[] slopes;

    private final boolean[] fitted;
    private final double value;

    public ExactRowModel(LinearModel model, Regularizer regularizer, double[] x, GramCurvature curvature) {
        this.compact = new CompactRows(model.matrix());
        this.intercept = model.hasIntercept();
        this.keepsRemainders = regularizer.hasL1() || regularizer.hasL2();
        this.curvature = curvature;
        this.x = x.clone();
        this.slopes = new double[model.matrix().rows()];
        this.fitted = new boolean[slopes.length];
        Loss loss = model.loss();
        this.targets = loss.dependsOnResidual()
                ? new double[slopes.length]
                : model.observations().target();
        this.rows = new LinearModel.RowState(
                new double[slopes.length], new double[slopes.length], new double[slopes.length]);
        Loss.Derivatives at = new Loss.Derivatives();
        List<double[]> parts = compact.exactly(x);
        double[] magnitudes = compact.magnitudes(x);
        RowCursor row = new RowCursor(compact.matrix());
        ExactSums score = new ExactSums(1);
        ExactSums total = new ExactSums(1);
        for (int i = 0; i < slopes.length; i++) {
            if (model.share(i) > 0) {

                row.moveTo(i);
                score.clear(0);
                addProduct(score, row, parts);
                score.add(0, model.observations().offset(i));
                score.add(0, targets[i] - model.observations().target()[i]);
                total.addProduct(0, model.share(i), loss.evaluate(score.get(0), targets[i], at));
                rows.score()[i] = score.get(0);
                rows.slope()[i] = at.slope;
                rows.curvature()[i] = at.curvature;
                slopes[i] = model.share(i) * at.slope;
                fitted[i] = Math.abs(at.slope) <= FITTED * at.curvature * model.magnitude(row, i, magnitudes);
            }
        }
        this.value = total.get(0) + regularizer.addL2(x, new double[x.length]) + regularizer.value(x);
    }

    /** The rows at x. A loss of the residual has the residuals as its scores, and 0 as its {@link #targets}. */
    public LinearModel.RowState rows() {
        return rows;
    }

    public double[] targets() {
        return targets;
    }

    private void addProduct(ExactSums sum, RowCursor row, List<double[]> parts) {
        for (double[] v : parts) {
            sum.addDot(0, row, v);
            sum.add(0, intercept ? v[v.length - 1] : 0);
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
        List<double[]> moves = Stream.of(step, tail)
                .filter(move -> Vectors.maxAbs(move) > 0)
                .flatMap(move -> compact.exactly(move).stream())
                .toList();
        int n = x.length + compact.runs();
        ExactSums sums = new ExactSums(n);
        double[] terms = new double[n];
        double[] inMisfit = new double[n];
        RowCursor row = new RowCursor(compact.matrix());
        ExactSums slope = new ExactSums(1);
        for (int i = 0; i < slopes.length; i++) {
            row.moveTo(i);
            slope.clear(0);
            addProduct(slope, row, moves);
            double change = slope.get(0);
            double remainder = slope.remainder(0);
            slope.clear(0);
            slope.add(0, slopes[i]);
            slope.addProduct(0, curvature.weight(i), change);
            slope.addProduct(0, curvature.weight(i), remainder);
            boolean misfit = !fitted[i] && slopes[i] != 0;
            double magnitude = Math.abs(slope.get(0)) + (misfit ? Math.abs(slopes[i]) : 0);
            sums.addRow(row, slope.get(0), 0);
            double rest = keepsRemainders ? slope.remainder(0) : 0;
            if (rest != 0) {
                sums.addRow(row, rest, 0);
            }
            row.addAbsolute(magnitude, terms);
            if (misfit) {
                row.addAbsolute(1, inMisfit);
            }
            if (intercept) {
                sums.add(n - 1, slope.get(0));
                sums.add(n - 1, rest);
                terms[n - 1] += magnitude;
                inMisfit[n - 1] += misfit ? 1 : 0;
            }
        }
        compact.fold(sums, intercept);
        terms = compact.folded(terms, 1);
        inMisfit = compact.folded(inMisfit, 1);
        double[] gradient = new double[x.length];
        for (int j = 0; j < x.length; j++) {
            double l2 = curvature.l2()[j];
            sums.addProduct(j, l2, x[j]);
            sums.addProduct(j, l2, step[j]);
            sums.addProduct(j, l2, tail[j]);
            sums.add(j, linear[j]);
            gradient[j] = sums.get(j);
            double penalty = l2 * (Math.abs(x[j]) + Math.abs(step[j])) + Math.abs(linear[j]);
            // A variable whose rows are all fitted to rounding has nothing left to explain.
            terms[j] = inMisfit[j] > 0 || penalty > 0 ? terms[j] + penalty : Double.POSITIVE_INFINITY;
        }
        return new Slopes(gradient, terms);
    }
}
