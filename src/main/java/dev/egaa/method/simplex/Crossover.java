package dev.egaa.method.simplex;

import dev.egaa.linalg.kernel.Vectors;
import dev.egaa.method.qp.Program;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Goes from a minimum of a linear program to a vertex, by the primal pushes of Megiddo (1991). The limits that the duals
 * press on are held, so the objective stays as it is and the same duals prove the vertex optimal. Where the minima contain
 * a whole line there is no vertex, and an entry that moves along the line is set to 0.
 */
public final class Crossover {
    private static final double TOLERANCE = 1e-11;

    /** A limit so far away, in the user's units, was written to mean that there is none, and no push goes to it. */
    private static final double REACH = 1e15;

    /** A basic variable that is this near to a bound is on it. */
    private static final double NEGLIGIBLE = 1e-15;

    /** A pass is repeated only if a basis proved singular. */
    private static final int MOST_PASSES = 4;

    private static final int LEAST_REPAIRS = 100;

    private Crossover() {}

    /**
     * The vertex's w = (x, Ax), or null if it was not reached.
     *
     * @param duals of the bounds and the rows, exactly 0 wherever they press on no limit
     */
    public static double @Nullable [] toVertex(Program program, double[] x, double[] duals) {
        int size = program.size();
        double[] lower = Vectors.of(size, k -> program.limit(k, duals[k] == 0 ? -1 : duals[k]));
        double[] upper = Vectors.of(size, k -> program.limit(k, duals[k] == 0 ? 1 : duals[k]));
        double[] given = program.values(x);
        double[] w = Vectors.of(size, k -> Math.max(lower[k], Math.min(upper[k], given[k])));
        // An interior point can drift far along an endless face, and must be able to come back.
        double drift = Vectors.norm(w) * size;
        try (Simplex simplex = new Simplex(program.rows(), lower, upper, w, TOLERANCE)) {
            simplex.begin();
            for (int pass = 0; pass < MOST_PASSES; pass++) {
                for (int k = 0; k < size; k++) {
                    if (simplex.isSuperbasic(k) && !simplex.push(k, drift + REACH / program.units()[k])) {
                        lower[k] = program.clamp(k, 0);
                        upper[k] = lower[k];
                        simplex.admit(k);
                    }
                }
                simplex.settle();
                if (!simplex.isFeasible()) {
                    // Data that agree only to rounding can leave a violation, which the verdict may well allow.
                    simplex.seekFeasible(LEAST_REPAIRS + program.rows().rows());
                    simplex.settle();
                }
                if (IntStream.range(0, size).noneMatch(simplex::isSuperbasic)) {
                    return Vectors.isFinite(w) ? Vectors.of(size, k -> snapped(w[k], lower[k], upper[k])) : null;
                }
            }
            return null;
        }
    }

    private static double snapped(double value, double lower, double upper) {
        double nearest = value - lower <= upper - value ? lower : upper;
        return Math.min(value - lower, upper - value) <= NEGLIGIBLE ? nearest : value;
    }
}
