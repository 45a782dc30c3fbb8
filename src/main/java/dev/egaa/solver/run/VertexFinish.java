package dev.egaa.solver.run;

import dev.egaa.linalg.Cores;
import dev.egaa.linalg.kernel.ExtendedVector;
import dev.egaa.linalg.kernel.Vectors;
import dev.egaa.method.qp.ActiveSetFinish;
import dev.egaa.method.qp.Formulation;
import dev.egaa.method.qp.Iterate;
import dev.egaa.method.qp.KktSystem;
import dev.egaa.method.qp.Program;
import dev.egaa.method.qp.Residuals;
import dev.egaa.method.simplex.Crossover;
import dev.egaa.solver.Termination;
import dev.egaa.solver.evidence.KktConditions;
import dev.egaa.solver.run.ConstrainedEvidence.Passed;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Replaces a linear program's minimum by a vertex, which is judged like any other point. If it does not pass, or the solve
 * must end first, the minimum stands and its message says so.
 */
final class VertexFinish {
    /** A finish that moves a vertex by more than this share has let go of a limit. */
    private static final double SAME_POINT = 1e-9;

    private VertexFinish() {}

    /** The evidence must not have judged any point yet. */
    static Passed of(Passed minimum, Formulation formulation, KktSystem system, ConstrainedEvidence evidence) {
        Passed vertex;
        try {
            vertex = vertex(minimum, formulation, system, evidence);
        } catch (Cores.Abandoned abandoned) {
            vertex = null;
        }
        String message = minimum.verdict().message() + ConstrainedMessages.NO_VERTEX;
        return vertex != null
                ? vertex
                : new Passed(minimum.answer(), minimum.verdict().because(Termination.CONVERGED, message));
    }

    private static @Nullable Passed vertex(
            Passed minimum, Formulation formulation, KktSystem system, ConstrainedEvidence evidence) {
        Program program = formulation.program();
        KktConditions conditions = minimum.answer().conditions();
        double[] x = formulation.start(minimum.answer().x(), null).x();
        double[] duals = conditions.duals();
        if (conditions.flaw() != null) {
            // An absolute rule can pass an iterate, whose duals do not yet tell which limits hold.
            Residuals exact =
                    ActiveSetFinish.from(system, new Iterate(x, duals)).solve(formulation.squares(), false);
            x = exact.x();
            duals = new KktConditions(exact, Residuals.ROUNDING).duals();
        }
        double[] w = Crossover.toVertex(program, x, duals);
        if (w == null) {
            return null;
        }
        double[] vertex = Arrays.copyOf(w, x.length);
        if (Arrays.equals(formulation.point(vertex), minimum.answer().x())) {
            return minimum;
        }
        // A linear program's slopes do not depend on x, so a vertex that passes is no more provisional than the
        // minimum.
        evidence.judge(Residuals.of(program, formulation.squares(), new Iterate(vertex, duals)));
        if (evidence.best() == null) {
            // Where the data agree only to rounding, x and the duals may need more digits than a double has.
            Residuals exact = new ActiveSetFinish(
                            system,
                            ExtendedVector.copyOf(vertex),
                            ExtendedVector.copyOf(duals),
                            sides(program, w),
                            null)
                    .solve(formulation.squares(), false);
            if (Math.sqrt(Vectors.squaredDistance(exact.x(), vertex)) <= SAME_POINT * Vectors.norm(vertex)) {
                evidence.judge(exact);
            }
        }
        return evidence.best();
    }

    private static byte[] sides(Program program, double[] w) {
        byte[] sides = new byte[w.length];
        for (int k = 0; k < w.length; k++) {
            sides[k] = (byte) (w[k] == program.upper()[k] ? 1 : w[k] == program.lower()[k] ? -1 : 0);
        }
        return sides;
    }
}
