package dev.egaa.method.pivot;

import dev.egaa.linalg.kernel.ExtendedVector;
import dev.egaa.method.qp.Iterate;
import dev.egaa.method.qp.KktSystem;
import dev.egaa.method.qp.Program;
import dev.egaa.method.qp.Residuals;
import dev.egaa.method.qp.Squares;
import org.jspecify.annotations.Nullable;

/**
 * Goes from the minimum of one program to that of another with the same matrices, and keeps a factor in between. Each
 * round is a {@link ProximalStep} from residuals in double-double precision, so once the active set is right, further
 * rounds are iterative refinement. It proves nothing, and gives up after about the work of a fresh solve.
 */
public final class Pivoting {
    private static final double FINE_REGULARIZATION = 1e-10;

    /**
     * Where active sets are singular, as in a linear program, some pivots are as small as the regularisation. This much
     * makes them stand out from rounding, at the price of more rounds.
     */
    private static final double COARSE_REGULARIZATION = 1e-7;

    private static final int MOST_ROUNDS = 10;

    /** After so many rounds, each must halve the error. */
    private static final int FREE_ROUNDS = 3;

    /** An interior-point solve takes about so many factors, and so many solves' worth of work with each. */
    private static final int FRESH_FACTORS = 15;

    private static final int SOLVES_PER_STEP = 10;

    private final KktSystem system;
    private Tableau tableau;
    private final int n;
    private final ExtendedVector x;
    private final ExtendedVector duals;

    /** 1 or −1 where the upper or the lower limit holds, else 0. */
    private final byte[] sides;

    private long pivots;

    /** For programs with the matrices that the system has. */
    public Pivoting(KktSystem system) {
        this.system = system;
        n = system.program().variables();
        int size = system.program().size();
        tableau = new Tableau(system, system.program().isLinear() ? COARSE_REGULARIZATION : FINE_REGULARIZATION);
        x = ExtendedVector.zeros(n);
        duals = ExtendedVector.zeros(size);
        sides = new byte[size];
    }

    /**
     * Solves the program that the system now has. The result may be no minimum, and is null if it has given up.
     *
     * @param guess of the limits that hold
     * @param effort the share of a fresh solve's work that it may take
     */
    public @Nullable Residuals solve(Iterate start, byte[] guess, Squares squares, double effort) {
        // Columns of the tableau are allowed for, since later solves use them too.
        double fresh = FRESH_FACTORS * (system.solvesPerFactor() + SOLVES_PER_STEP) + tableau.capacity();
        double mostWork = work() + effort * fresh;
        Residuals point = attempt(start, guess, squares, mostWork);
        if (point != null || work() > mostWork || !(tableau.regularization() < COARSE_REGULARIZATION)) {
            return point;
        }
        tableau = new Tableau(system, COARSE_REGULARIZATION);
        return attempt(start, guess, squares, mostWork);
    }

    private @Nullable Residuals attempt(Iterate start, byte[] guess, Squares squares, double mostWork) {
        Program program = system.program();
        for (int k = 0; k < sides.length; k++) {
            sides[k] = program.isFixed(k) ? 1 : Double.isInfinite(program.limit(k, guess[k])) ? 0 : guess[k];
            (k < n ? x : duals).set(k, k < n ? start.x()[k] : start.duals()[k]);
        }
        if (!tableau.moveTo(sides)) {
            return null;
        }
        boolean inBlocks = tableau.regularization() < COARSE_REGULARIZATION;
        double[] changes = new double[sides.length];
        double last = Double.POSITIVE_INFINITY;
        for (int round = 0; ; round++) {
            Residuals point = advance(changes, squares);
            ProximalStep step = new ProximalStep(point, tableau, sides);
            if (step.error() == 0 || round == MOST_ROUNDS || (round > FREE_ROUNDS && step.error() > last / 2)) {
                return point;
            }
            if (!step.find(inBlocks, () -> countPivot() <= mostWork)) {
                return null;
            }
            last = step.error();
            changes = step.changes();
        }
    }

    /** In solves with the factor. A pivot costs less than one. */
    private double work() {
        return pivots / 2.0 + system.solves() + system.factorizations() * system.solvesPerFactor();
    }

    private double countPivot() {
        pivots++;
        return work();
    }

    /** Moves the basic entries, and puts the others exactly where the active set has them. */
    private Residuals advance(double[] step, Squares squares) {
        Program program = system.program();
        for (int k = 0; k < sides.length; k++) {
            ExtendedVector part = k < n ? x : duals;
            if (tableau.isBasic(k)) {
                part.add(k, step[k]);
            } else {
                part.set(k, k < n ? program.limit(k, sides[k]) : 0);
            }
        }
        return new Residuals(program, squares, x, duals);
    }
}
