package dev.egaa.search;

import dev.egaa.search.Instance.Row;
import dev.egaa.search.Judge.Outcome;
import dev.egaa.search.Judge.Verdict;
import dev.egaa.solver.Termination;
import dev.egaa.solver.targets.Answer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.function.IntToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * Linear constraints for a least-squares instance, which a point within its bounds satisfies exactly, and the judge of
 * answers under them. The oracle takes each row as a very heavy observation of a bounded variable of its own.
 */
record Constraints(double[][] rows, double[] lower, double[] upper) {
    private static final double HEAVY = 0x1p80;

    /** Up to four rows: equalities, inequalities that the point is at or inside, and multiples of the row before. */
    static Constraints of(Instance fit, long seed) {
        Random random = new Random(~seed * 0x9E3779B97F4A7C15L);
        int n = fit.columns();
        double[] units = vector(n, j -> Math.scalb(1.0, Math.getExponent(fit.units()[j])));
        Real[] point = BoxQuadratic.clipped(
                Real.of(vector(n, j -> units[j] * random.nextInt(-4, 5) / 4)), fit.lower(), fit.upper());
        int count = random.nextInt(1, 5);
        var made = new Constraints(new double[count][], new double[count], new double[count]);
        for (int i = 0; i < count; i++) {
            double[] last = i > 0 && random.nextInt(4) == 0 ? made.rows[i - 1] : null;
            made.rows[i] = vector(n, j -> last == null ? random.nextInt(-1, 3) / units[j] : -2 * last[j]);
            Real value = Row.of(made.rows[i]).times(point, 0);
            double limit = value.toDouble();
            int kind = random.nextInt(value.compare(limit) == 0 ? 0 : 4, 6);
            made.lower[i] = kind < 3 ? limit : kind == 4 ? limit - 0.5 : Double.NEGATIVE_INFINITY;
            made.upper[i] = kind == 2 ? Double.POSITIVE_INFINITY : kind < 4 ? limit : limit + 0.5;
        }
        return made;
    }

    Verdict judge(Instance fit, Answer answer) {
        if (answer.termination() != Termination.CONVERGED) {
            boolean denied =
                    answer.termination() == Termination.INFEASIBLE || answer.termination() == Termination.UNBOUNDED;
            return new Verdict(denied ? Outcome.BROKEN : Outcome.NOT_CONVERGED, true, "there is a minimum");
        }
        double[] x = answer.x();
        for (int i = 0; i < rows.length; i++) {
            double[] row = rows[i];
            double value = Row.of(row).times(Real.of(x), 0).toDouble();
            double terms = Arrays.stream(vector(row.length, j -> Math.abs(row[j] * x[j])))
                    .sum();
            if (Math.max(lower[i] - value, value - upper[i]) > 1e-7 * (1 + terms)) {
                return new Verdict(Outcome.FALSE_CONVERGED, true, "row " + i + " is " + value);
            }
        }
        try {
            return against(fit, answer, minimiser(fit, x));
        } catch (Undecided e) {
            return new Verdict(Outcome.UNDECIDED, true, "the oracle gave up: " + e.getMessage());
        }
    }

    private static Verdict against(Instance fit, Answer answer, Real[] best) {
        Objective objective = new Objective(fit);
        Real least = Arrays.stream(objective.values(best)).reduce(Real.ZERO, Real::plus);
        Real reached = Arrays.stream(objective.values(Real.of(answer.x()))).reduce(Real.ZERO, Real::plus);
        double excess = reached.minus(least).abs().toDouble();
        double size = least.toDouble() + 1e-11 * fit.objectiveUnit();
        double gap = answer.optimality().gap();
        String detail = String.format(Locale.ROOT, "%.3g off (size %.3g), by %s", excess, size, answer.optimality());
        return new Verdict(
                excess > gap * (1 + 1e-6) + 16 * Math.ulp(size) ? Outcome.GAP_TOO_SMALL : Outcome.CONVERGED,
                true,
                detail);
    }

    private Real[] minimiser(Instance fit, double[] from) {
        int k = rows.length;
        int m = fit.rows().size();
        List<Row> all = new ArrayList<>();
        for (Row row : fit.rows()) {
            // The intercept becomes a column, so that the heavy rows are without it.
            Row whole = fit.intercept() ? row.with(fit.columns(), 1) : row;
            all.add(Row.of(joined(new double[k], whole.dense(fit.dimension()))));
        }
        for (int i = 0; i < k; i++) {
            double[] row = joined(new double[k], rows[i]);
            row[i] = -1;
            all.add(Row.of(vector(row.length, j -> HEAVY * row[j])));
        }
        // Copies of a heavy row multiply the count by a power of 2, so that the penalties can be scaled exactly.
        int total = m << (32 - Integer.numberOfLeadingZeros(1 + k / m));
        while (all.size() < total) {
            all.add(all.get(m));
        }
        double share = (double) m / total;
        Instance scaled = fit.scaled(share, share);
        Instance lifted = new Instance(
                fit.kind(),
                0,
                fit.family(),
                fit.description(),
                all,
                k + fit.dimension(),
                Arrays.copyOf(fit.vector(), total),
                false,
                false,
                joined(new double[k], scaled.l1()),
                joined(new double[k], scaled.l2()),
                joined(lower, fit.lower()),
                joined(upper, fit.upper()),
                joined(new double[k], from),
                joined(new double[k], fit.units()),
                fit.objectiveUnit());
        Oracle.Minimum minimum = Oracle.minimum(lifted, new Objective(lifted), Real.of(lifted.start()));
        if (minimum == null) {
            throw new Undecided("least squares seems to have no minimum");
        }
        return Arrays.copyOfRange(minimum.x(), k, k + from.length);
    }

    private static double[] vector(int length, IntToDoubleFunction entry) {
        return IntStream.range(0, length).mapToDouble(entry).toArray();
    }

    private static double[] joined(double[] first, double[] second) {
        return DoubleStream.concat(Arrays.stream(first), Arrays.stream(second)).toArray();
    }
}
