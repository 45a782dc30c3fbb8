package dev.egaa.solver.evidence;

import dev.egaa.linalg.kernel.RowCursor;
import dev.egaa.linalg.kernel.Vectors;
import dev.egaa.problem.LinearModel;
import dev.egaa.problem.Problem;
import dev.egaa.problem.function.Scales;
import dev.egaa.problem.rows.RowModel;
import dev.egaa.solver.EvidenceKind;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * No loss is below its least, so the objective's height above that is a duality gap, to the dual point 0. It is small enough
 * where every row is fitted exactly, each by its own measure, and then no Hessian is needed, however singular.
 */
public final class ExactFit implements Evidence {
    @Override
    public @Nullable Bound assess(OptimalityCheck check) {
        Problem problem = check.problem();
        if (!(problem.function() instanceof RowModel model)) {
            return null;
        }
        double tolerance = check.accuracy().tolerance();
        Scales scales = problem.scales();
        double gap = Math.abs(check.point().value() - (model instanceof LinearModel rows ? rows.leastValue() : 0))
                + check.rounding().value();
        double negligible =
                tolerance * tolerance * scales.baseline() + Math.pow(4 * Vectors.EPSILON * scales.offset(), 2);
        // A smooth problem has a shortest answer, which a factorisation should be given the chance to find.
        boolean exact = gap <= negligible
                && (check.allowance() > 0 || !problem.isSmooth())
                && model instanceof LinearModel linear
                && linear.loss().dependsOnResidual()
                && fitsEveryRow(linear, check);
        return new Bound(EvidenceKind.DUALITY_GAP, gap, negligible, exact ? -1 : 0, exact, Double.NaN, List.of());
    }

    private static boolean fitsEveryRow(LinearModel model, OptimalityCheck check) {
        double[] x = check.point().x();
        double[] sizes = check.largestVariable();
        if (IntStream.range(0, x.length)
                .anyMatch(j -> Math.abs(x[j]) > 16 * Vectors.EPSILON * sizes[j]
                        && check.problem().regularizer().isPenalised(j))) {
            return false;
        }
        double allowed = check.accuracy().exactFit();
        double[] moved = check.problem().regularizer().fromAnchors(x);
        // The largest variable's rounding may have carried another off its anchor, but explains no more than that.
        Arrays.setAll(
                sizes, j -> Math.max(Math.min(sizes[j], Math.abs(moved[j]) / (8 * Vectors.EPSILON)), Math.abs(x[j])));
        double[] residuals = model.rowsAt(x).slope();
        RowCursor row = new RowCursor(model.matrix());
        for (int i = 0; i < residuals.length; i++) {
            row.moveTo(i);
            double rounding = 16 * Vectors.EPSILON * model.magnitude(row, i, sizes);
            if (Math.abs(residuals[i]) > allowed * row.absoluteDot(moved) + rounding) {
                return false;
            }
        }
        return true;
    }
}
