package dev.egaa.method.screening;

import dev.egaa.linalg.Cores;
import dev.egaa.linalg.kernel.Vectors;
import dev.egaa.method.MethodSettings;
import dev.egaa.method.anderson.Anderson;
import org.jspecify.annotations.Nullable;

/**
 * Minimises a {@link CoordinateModel} by accelerated coordinate descent. Sweeps are quick to find which variables are free,
 * but creep where many columns share a direction. Conjugate gradients then finish on free sparse columns. With a memory of
 * 0 there is neither kind of acceleration.
 */
final class CoordinateStep {
    /** The sweeps over which their rate is measured. */
    private static final int WINDOW = 8;

    /** Conjugate gradients must promise so many times the digits for each pass, since the rates are rough. */
    private static final double ADVANTAGE = 1.5;

    /** The free variables count as found when a sweep pins or frees no more than this share of all. */
    private static final double FEW_CHANGES = 0.01;

    private final MethodSettings.EgAa settings;
    private final CoordinateModel model;
    private final @Nullable FreeSetGradients gradients;
    private Anderson anderson;
    private int changes;

    /** The sum of the sweeps' worst violations, and for each variable the sum up to which it is expected to stay at 0. */
    private double drift;

    private double[] restsUntil = new double[0];

    /** The model's {@linkplain CoordinateModel#save state} before a sweep, after it, and after the mixing. */
    private double[] before = new double[0];

    private double[] swept = before;
    private double[] mixed = before;

    CoordinateStep(MethodSettings.EgAa settings, CoordinateModel model) {
        this.settings = settings;
        this.model = model;
        this.anderson = Anderson.ofSweeps(settings, 0, 0);
        this.gradients = model instanceof SparseModel sparse ? new FreeSetGradients(sparse) : null;
    }

    /**
     * Writes a point that is lower in the model, and returns the number of passes over the columns. It ends once no
     * variable's violation, as a sweep meets it, exceeds {@code slack} of its scale.
     */
    int solve(double slack, int mostPasses, double[] y) {
        model.linearise();
        double[] step = new double[model.x.length];
        restsUntil = new double[step.length];
        drift = 0;
        double[] lengths = new double[WINDOW + 1];
        double value = restart();
        double sweepRate = 0;
        int passes = 1;
        for (int sweeps = 0; passes < mostPasses; sweeps++, passes++) {
            Cores.checkpoint();
            if (!(sweep(step, slack) > slack)) {
                break;
            }
            lengths[sweeps % lengths.length] = Vectors.norm(step);
            if (sweeps >= WINDOW) {
                sweepRate = Math.pow(
                        lengths[sweeps % lengths.length] / lengths[(sweeps + 1) % lengths.length], 1.0 / WINDOW);
            }
            double wanted = Math.pow(sweepRate, ADVANTAGE);
            boolean found = settings.memory() > 0 && changes <= FEW_CHANGES * step.length;
            if (found && gradients != null && gradients.rate() < wanted) {
                passes += gradients.solve(slack / 2, wanted, mostPasses - passes);
                value = restart();
                sweeps = -1;
            } else if (passes + 1 < mostPasses) {
                // The last sweep is not mixed, since a mixed point may lie outside the bounds.
                value = mix(step, value);
            }
        }
        model.write(y);
        return passes;
    }

    CoordinateModel model() {
        return model;
    }

    /** Forgets the earlier sweeps, and returns the value. */
    private double restart() {
        int length = model.x.length + model.residuals.length;
        if (before.length != length) {
            anderson = Anderson.ofSweeps(settings, length, model.x.length);
            before = new double[length];
            swept = new double[length];
            mixed = new double[length];
        }
        anderson.restart();
        model.save(before);
        return model.value();
    }

    /** Takes the mixed point, unless the safeguard finds it higher than the last, and returns the value. */
    private double mix(double[] step, double last) {
        model.save(swept);
        boolean plain = anderson.mixDamped(before, swept, step, mixed) == null;
        double value = model.restore(mixed);
        if (plain || value <= (settings.safeguard() ? model.roundedUp(last) : Double.MAX_VALUE)) {
            double[] spare = before;
            before = mixed;
            mixed = spare;
            return value;
        }
        model.restore(swept);
        return restart();
    }

    /** Writes each move, in a unit that all variables share, and returns the worst violation. */
    private double sweep(double[] step, double slack) {
        CoordinateModel m = model;
        double noise = m.noise();
        double worst = 0;
        changes = 0;
        for (int place = 0; place < step.length; place++) {
            double old = m.x[place];
            step[place] = 0;
            if (old == 0 && drift < restsUntil[place]) {
                continue;
            }
            double pull = old * m.curvature[place] - m.slope(place);
            double excess = Math.abs(pull) - m.l1[place];
            double best = excess > 0 ? Math.copySign(excess * m.inverse[place], pull) : 0;
            best = best < m.lower[place] ? m.lower[place] : best > m.upper[place] ? m.upper[place] : best;
            if (best == 0) {
                restsUntil[place] = drift - excess * m.inverse[place] * m.perScale[place];
            }
            // Rounding error alone must not take a variable off zero.
            if (best != old && (old != 0 || excess * m.inverse[place] * m.perScale[place] > slack / 16)) {
                m.move(place, best);
                step[place] = (best - old) * m.perScale[place];
                double violation = Math.abs(step[place]);
                worst = violation > worst && (best - old) * (best - old) * m.curvature[place] > noise
                        ? violation
                        : worst;
                changes += m.isPinned(place, old) || m.isPinned(place, best) ? 1 : 0;
            }
        }
        drift += worst;
        return worst;
    }
}
