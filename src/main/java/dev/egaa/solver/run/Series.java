package dev.egaa.solver.run;

import dev.egaa.linalg.kernel.Vectors;
import dev.egaa.method.pivot.Pivoting;
import dev.egaa.method.qp.Formulation;
import dev.egaa.method.qp.Iterate;
import dev.egaa.method.qp.KktSystem;
import dev.egaa.method.qp.Program;
import dev.egaa.method.qp.Residuals;
import dev.egaa.method.qp.Squares;
import dev.egaa.problem.Problem;
import dev.egaa.problem.inspection.Definiteness;
import dev.egaa.solver.Observer;
import java.util.Objects;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * What the solves of a session with linear constraints share while only costs and limits change: the test of convexity,
 * the units, the analysis, and the last minimum's active set with its factor.
 */
final class Series implements AutoCloseable {
    /** Data that shrink below this share of those that the units were chosen for get new units. */
    private static final double LEAST_SHARE = 1e-3;

    private double[] sizes = {};
    private @Nullable Definiteness definiteness;
    private @Nullable Formulation formulation;

    /** The formulation's own system, and the program whose fixed variables and free rows it leaves out. */
    private @Nullable KktSystem system;

    private @Nullable Program analysed;
    private byte[] sides = {};
    private @Nullable Pivoting pivoting;

    /** The systems of one more solve. */
    KktSystems systems(Observer observer) {
        return new KktSystems(observer, system);
    }

    /** Frees what a solve has opened, except for the factor that the next may go on from. */
    void release(KktSystems systems) {
        systems.closeAllBut(system);
    }

    Definiteness definiteness(Problem problem, Clock clock) {
        if (definiteness == null) {
            definiteness = clock.inTime(() -> Definiteness.of(problem));
        }
        return Objects.requireNonNullElse(definiteness, Definiteness.UNKNOWN);
    }

    /** Opens the system of a new formulation, which later solves then vary. */
    KktSystem open(Formulation fresh, KktSystems systems) {
        pivoting = null;
        formulation = null;
        system = systems.open(fresh.program());
        formulation = fresh;
        analysed = fresh.program();
        sizes = sizes(analysed);
        return system;
    }

    /** The largest cost, the furthest that a limit keeps anything from 0, and the largest limit. */
    private static double[] sizes(Program program) {
        double offset = 0;
        double room = 0;
        for (int k = 0; k < program.size(); k++) {
            double lower = program.lower()[k];
            double upper = program.upper()[k];
            double distance = lower > 0 ? lower : -upper;
            offset = distance > offset ? distance : offset;
            room = -lower > room && Double.isFinite(lower) ? -lower : room;
            room = upper > room && Double.isFinite(upper) ? upper : room;
        }
        return new double[] {Vectors.maxAbs(program.linear()), offset, room};
    }

    /** The evidence measures what is near 0 in the program's units, so those must not be far larger than the data. */
    private boolean suits(Program program) {
        double[] now = sizes(program);
        return IntStream.range(0, now.length).allMatch(s -> now[s] >= LEAST_SHARE * sizes[s]);
    }

    boolean hasMinimum() {
        return sides.length > 0;
    }

    /** A problem's formulation in the kept units, or null unless they suit it. */
    @Nullable
    Formulation varied(Problem problem) {
        Formulation varied = formulation == null ? null : formulation.varied(problem);
        formulation = varied != null && suits(varied.program()) ? varied : null;
        return formulation;
    }

    /** The kept system if the formulation is {@link #varied}. It is analysed again only if it has left out too much. */
    KktSystem reopen(Formulation current, KktSystems systems) {
        if (formulation == null) {
            return open(current, systems);
        }
        Program program = current.program();
        Program wider = Objects.requireNonNull(analysed).admitting(program);
        if (wider != null) {
            pivoting = null;
            system = systems.open(wider);
            analysed = wider;
        }
        systems.reuse(Objects.requireNonNull(system), program);
        return system;
    }

    /** Pivots on the {@linkplain #reopen reopened} system, and says whether that led to a point which passes. */
    boolean pivot(Iterate start, Squares squares, double effort, Predicate<Residuals> passes) {
        if (start.duals().length != sides.length) {
            // Other bounds have changed the rows of an L1 penalty.
            return false;
        }
        Pivoting method = pivoting != null ? pivoting : new Pivoting(Objects.requireNonNull(system));
        // One that fails or is interrupted is not kept.
        pivoting = null;
        Residuals point = method.solve(start, sides, squares, effort);
        pivoting = point != null && passes.test(point) ? method : null;
        return pivoting != null;
    }

    /** Keeps the limits that hold at a minimum. */
    void accept(ConstrainedAnswer answer, Program program) {
        double[] duals = answer.conditions().duals();
        sides = new byte[duals.length];
        for (int k = 0; k < duals.length; k++) {
            // A variable that rests on a bound is held there, so that a vertex leads to a vertex.
            double value = k < answer.x().length ? answer.x()[k] / program.units()[k] : Double.NaN;
            double side = value == program.lower()[k] ? -1 : value == program.upper()[k] ? 1 : duals[k];
            sides[k] = (byte) Math.signum(side);
        }
    }

    /** Frees the factor and forgets all but the analysis, as when the matrices change. */
    @Override
    public void close() {
        if (system != null) {
            system.close();
        }
        definiteness = null;
        formulation = null;
        sides = new byte[0];
        pivoting = null;
    }
}
