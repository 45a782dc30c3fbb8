package dev.egaa.solver.run;

import dev.egaa.linalg.Cores;
import dev.egaa.linalg.SparseMatrix;
import dev.egaa.linalg.kernel.Indices;
import dev.egaa.linalg.kernel.RowCursor;
import dev.egaa.linalg.kernel.Vectors;
import dev.egaa.method.qp.Formulation;
import dev.egaa.method.qp.Program;
import dev.egaa.method.qp.Residuals;
import dev.egaa.method.qp.Rows;
import dev.egaa.method.simplex.NeededRows;
import dev.egaa.method.simplex.Simplex;
import java.util.Arrays;
import java.util.function.Function;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Shrinks a conflict until no row can be left out while the bounds are kept, by the deletion filter of Chinneck and
 * Dravnieks (1991). Each row in turn loses its limits, and the simplex method goes on from its last basis. A proof that
 * the others still conflict removes the row, and every other that it does not weigh. A point that satisfies them shows
 * that the row is needed. Both are checked, so an error of the simplex method can only leave the question open.
 */
final class ConflictFilter {
    /** The simplex method's tolerance, as a share of a conflict that is smaller than 1. */
    private static final double TOLERANCE = 1e-10;

    /** At worst the work grows as the square of a conflict's rows. This much is enough for some 10,000 sparse ones. */
    private static final long MOST_WORK = 2_000_000_000L;

    private static final int STEPS_PER_ENTRY = 20;

    /** A longer push, in the program's units, would cost the precision that a slight conflict needs. */
    private static final double PUSH_REACH = 1e3;

    private final Program program;
    private final Function<double[], double @Nullable []> toProof;

    /** The rows that the first certificate weighs, and the variables in them. */
    private final int[] rows;

    private final int[] variables;
    private final SparseMatrix matrix;

    /** Of those variables and then those rows, measured from the point that violates the rows least. */
    private final double[] lower;

    private final double[] upper;
    private double[] certificate;

    /**
     * What is known in the end.
     *
     * @param rows those that the certificate weighs, or null if it was not shown that each is needed
     */
    @SuppressWarnings("ArrayRecordComponent")
    record Conflict(double[] certificate, int @Nullable [] rows) {}

    private ConflictFilter(
            Formulation formulation, Diagnosis.Proof proof, Function<double[], double @Nullable []> toProof) {
        this.toProof = toProof;
        program = formulation.program();
        certificate = proof.certificate();
        rows = weighed();
        int n = program.variables();
        RowCursor row = new RowCursor(program.rows());
        double[] used = new double[n];
        for (int i : rows) {
            row.moveTo(i);
            row.addAbsolute(1, used);
        }
        variables = Indices.where(n, j -> used[j] > 0);
        Rows part = new Rows();
        for (int i : rows) {
            row.moveTo(i);
            for (int p = row.start(); p < row.end(); p++) {
                part.add(Arrays.binarySearch(variables, row.columns()[p]), row.values()[p]);
            }
            part.endRow();
        }
        matrix = part.build(variables.length);
        Residuals origin = formulation.asReturned(proof.x());
        int[] entries =
                Indices.concat(variables, Arrays.stream(rows).map(i -> n + i).toArray());
        lower = Vectors.of(entries, k -> -origin.distance(k, -1));
        upper = Vectors.of(entries, k -> origin.distance(k, 1));
    }

    /**
     * Filters a proof's rows. If the solve must end meanwhile, the smallest conflict so far still stands.
     *
     * @param toProof takes duals of the program, and gives the user's certificate or null if they are none
     */
    static Conflict shrink(
            Formulation formulation, Diagnosis.Proof proof, Function<double[], double @Nullable []> toProof) {
        ConflictFilter filter = null;
        try {
            filter = new ConflictFilter(formulation, proof, toProof);
            boolean irreducible = filter.run();
            return new Conflict(filter.certificate, irreducible ? filter.weighed() : null);
        } catch (Cores.Abandoned abandoned) {
            return new Conflict(filter == null ? proof.certificate() : filter.certificate, null);
        }
    }

    private int[] weighed() {
        return Indices.where(certificate.length, i -> certificate[i] != 0);
    }

    /** Says whether every row that is left was shown to be needed. */
    private boolean run() {
        double[] w = new double[lower.length];
        double violation = Vectors.maxAbs(Vectors.of(w.length, k -> Math.max(0, Math.max(lower[k], -upper[k]))));
        double tolerance = TOLERANCE * Math.min(1, violation);
        try (Simplex simplex = new Simplex(matrix, lower, upper, w, tolerance)) {
            simplex.begin();
            for (int k = 0; k < w.length; k++) {
                // A push is far cheaper than a step, which would have to move the same entry.
                if (simplex.isSuperbasic(k)) {
                    simplex.push(k, PUSH_REACH);
                }
            }
            findsProof(simplex);
            NeededRows needed = new NeededRows(matrix, lower, upper, tolerance);
            IntPredicate open = r -> certificate[rows[r]] != 0 && !needed.contains(r);
            // A row that is left open may be settled once others have gone.
            for (int turn = 0; turn < 2 * rows.length && simplex.work() < MOST_WORK; turn++) {
                if (open.test(turn % rows.length)) {
                    tryWithout(turn % rows.length, simplex, w, needed);
                }
            }
            return IntStream.range(0, rows.length).noneMatch(open);
        }
    }

    private void tryWithout(int r, Simplex simplex, double[] w, NeededRows needed) {
        int k = variables.length + r;
        double below = lower[k];
        double above = upper[k];
        release(r);
        if (findsProof(simplex)) {
            return;
        }
        boolean satisfied = needed.accepts(w);
        if (!satisfied) {
            simplex.settle();
            satisfied = needed.accepts(w);
        }
        lower[k] = below;
        upper[k] = above;
        simplex.admit(k);
        if (satisfied) {
            needed.add(r);
        }
    }

    private void release(int r) {
        lower[variables.length + r] = Double.NEGATIVE_INFINITY;
        upper[variables.length + r] = Double.POSITIVE_INFINITY;
    }

    /** Looks for a point that satisfies the rows that are left. If it finds a proof instead, only that one's rows stay. */
    private boolean findsProof(Simplex simplex) {
        double[] weights = simplex.seekFeasible(STEPS_PER_ENTRY * lower.length);
        if (weights == null) {
            return false;
        }
        double[] duals = new double[program.size()];
        for (int r = 0, k = variables.length; r < rows.length; r++, k++) {
            duals[program.variables() + rows[r]] =
                    Double.isFinite(weights[r] > 0 ? upper[k] : lower[k]) ? weights[r] : 0;
        }
        double[] proof = toProof.apply(duals);
        if (proof == null) {
            return false;
        }
        certificate = proof;
        for (int r = 0; r < rows.length; r++) {
            if (proof[rows[r]] == 0) {
                release(r);
            }
        }
        return true;
    }
}
