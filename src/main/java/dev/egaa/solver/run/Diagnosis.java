package dev.egaa.solver.run;

import dev.egaa.linalg.kernel.Vectors;
import dev.egaa.method.interior.InteriorPoint;
import dev.egaa.method.qp.AuxiliaryPrograms;
import dev.egaa.method.qp.Formulation;
import dev.egaa.method.qp.Iterate;
import dev.egaa.method.qp.KktSystem;
import dev.egaa.method.qp.Program;
import dev.egaa.method.qp.Residuals;
import dev.egaa.method.qp.Squares;
import dev.egaa.problem.LinearConstraints;
import dev.egaa.problem.Problem;
import dev.egaa.problem.Quadratic;
import dev.egaa.solver.FactorTooLargeException;
import dev.egaa.solver.Termination;
import dev.egaa.solver.evidence.Certificates;
import dev.egaa.solver.evidence.KktConditions;
import dev.egaa.solver.evidence.KktConditions.Flaw;
import java.util.Arrays;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * Finds out whether a problem with linear constraints is infeasible or unbounded. A method's own iterates only hint at
 * that, so it solves the {@link AuxiliaryPrograms} by the interior-point method, whose exact finish gives certificates
 * that hold to rounding.
 */
final class Diagnosis {
    private static final int MOST_STEPS = 200;

    /** Entries below these shares of the largest are taken for noise, one share after another until a proof holds. */
    private static final double[] NOISE = {1e-6, 1e-12, 1e-20};

    /** The finish is tried at each step once the complementarity is below this. */
    private static final double NEARLY_SOLVED = 1e-7;

    /** An auxiliary program counts as solved only to rounding, since a conflict may be tiny in its units. */
    private static final double EXACTLY = 1e-20;

    private final Problem problem;
    private final LinearConstraints constraints;
    private final Formulation formulation;
    private final double tolerance;
    private final Function<Program, KktSystem> systems;

    /**
     * A proof.
     *
     * @param termination {@link Termination#STALLED} for a ray along which Q is flat only to rounding
     * @param marginal whether the solve may yet converge, since the tolerance covers the conflict or Q stops the fall
     * @param x the program's point that violates the rows least. It is feasible if the problem is unbounded
     */
    @SuppressWarnings("ArrayRecordComponent")
    record Proof(Termination termination, double[] certificate, double[] x, boolean marginal) {}

    Diagnosis(
            Problem problem,
            LinearConstraints constraints,
            Formulation formulation,
            double tolerance,
            Function<Program, KktSystem> systems) {
        this.problem = problem;
        this.constraints = constraints;
        this.formulation = formulation;
        this.tolerance = tolerance;
        this.systems = systems;
    }

    /** Null if nothing can be proved. */
    @Nullable
    Proof find() {
        Program program = formulation.program();
        Residuals nearest = solveUntil(
                AuxiliaryPrograms.leastViolation(program),
                at -> !feasibility(at, Residuals.ROUNDING).needsRounding() || conflict(at) != null);
        if (nearest == null) {
            return null;
        }
        double[] x = Arrays.copyOf(nearest.x(), program.variables());
        KktConditions feasibility = feasibility(nearest, tolerance);
        double[] conflict = feasibility.needsRounding() ? smallestConflict(nearest) : conflict(nearest);
        // The point may owe its violations to an early end, so only the certificate shows that every point has them.
        if (conflict != null
                && feasibility.needsRounding()
                && Certificates.conflictDepth(problem, constraints, conflict)
                        > feasibility.toleratedConflict(conflict)) {
            return new Proof(Termination.INFEASIBLE, conflict, x, false);
        }
        if (problem.function() instanceof Quadratic quadratic && feasibility.flaw() != Flaw.FEASIBILITY) {
            double[] ray = findRay(program);
            if (ray != null) {
                boolean endless = Certificates.outrunsCurvature(quadratic, ray);
                return new Proof(endless ? Termination.UNBOUNDED : Termination.STALLED, ray, x, !endless);
            }
        }
        return conflict == null ? null : new Proof(Termination.INFEASIBLE, conflict, x, true);
    }

    /** The part of a proof's conflict from which no row can be left out. */
    ConflictFilter.Conflict irreducible(Proof infeasible) {
        return ConflictFilter.shrink(formulation, infeasible, this::conflict);
    }

    private double @Nullable [] findRay(Program program) {
        Program rays = AuxiliaryPrograms.steepestRay(program);
        Residuals steepest = solveUntil(rays, at -> false);
        if (steepest == null || Vectors.maxAbs(steepest.x()) <= NOISE[0]) {
            return null;
        }
        Residuals plainer = solveUntil(AuxiliaryPrograms.withoutLevelMoves(rays, steepest.x()), at -> false);
        double[] ray = plainer == null ? null : ray(plainer);
        return ray != null ? ray : ray(steepest);
    }

    /**
     * Looks for few rows that conflict, among those of a known conflict or else those that the duals press on. Rows that
     * play no part can keep the duals from being a proof.
     */
    private double @Nullable [] smallestConflict(Residuals nearest) {
        double[] known = conflict(nearest);
        double[] pressed = Arrays.copyOfRange(nearest.duals(), nearest.x().length, nearest.duals().length);
        double[] rowDuals = known != null ? Arrays.copyOf(known, pressed.length) : withoutNoise(pressed, NOISE[0]);
        Residuals fewer = solveUntil(
                AuxiliaryPrograms.smallestConflict(formulation.program(), rowDuals), at -> conflict(at) != null);
        double[] conflict = fewer == null ? null : conflict(fewer);
        return conflict != null ? conflict : known;
    }

    /** The first nearly optimal point that serves, or else the best that is found. Null if the factor does not fit. */
    private @Nullable Residuals solveUntil(Program program, Predicate<Residuals> serves) {
        try (KktSystem system = systems.apply(program)) {
            InteriorPoint method =
                    new InteriorPoint(system, new Iterate(new double[program.variables()], new double[program.size()]));
            Squares none = Squares.of(program);
            for (int step = 0; step < MOST_STEPS && method.step() != null; step++) {
                if (step > 0 && method.complementarity() <= NEARLY_SOLVED) {
                    Residuals exact = method.finish().solve(none, false);
                    if (serves.test(exact) || new KktConditions(exact, EXACTLY).flaw() == null) {
                        return exact;
                    }
                }
            }
            return Residuals.of(program, none, method.iterate());
        } catch (FactorTooLargeException tooLarge) {
            // The solve itself fits, and goes on without a diagnosis.
            return null;
        }
    }

    /** The conditions at the point of the problem that an auxiliary program's point begins with. */
    private KktConditions feasibility(Residuals at, double within) {
        return new KktConditions(formulation.asReturned(at.x()), within);
    }

    private double @Nullable [] conflict(Residuals at) {
        int n = formulation.program().variables();
        double[] duals = new double[formulation.program().size()];
        System.arraycopy(at.duals(), at.x().length, duals, n, duals.length - n);
        return conflict(duals);
    }

    private double @Nullable [] conflict(double[] duals) {
        return cleaned(duals, formulation::rowDuals, y -> Certificates.provesInfeasible(problem, constraints, y));
    }

    private double @Nullable [] ray(Residuals at) {
        return cleaned(at.x(), formulation::direction, ray -> Certificates.fallsForEver(problem, constraints, ray));
    }

    private static double[] withoutNoise(double[] vector, double share) {
        double least = share * Vectors.maxAbs(vector);
        return Arrays.stream(vector)
                .map(entry -> Math.abs(entry) > least ? entry : 0)
                .toArray();
    }

    /** The vector in the user's units, without its noise and with a largest entry near 1, if it is then a proof. */
    private static double @Nullable [] cleaned(
            double[] vector, UnaryOperator<double[]> toUser, Predicate<double[]> proves) {
        for (double noise : NOISE) {
            double[] candidate = toUser.apply(withoutNoise(vector, noise));
            Vectors.scale(candidate, Math.scalb(1.0, -Math.getExponent(Vectors.maxAbs(candidate))));
            if (proves.test(candidate)) {
                return candidate;
            }
        }
        return null;
    }
}
