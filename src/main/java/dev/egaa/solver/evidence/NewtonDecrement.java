package dev.egaa.solver.evidence;

import dev.egaa.linalg.curvature.Coordinates;
import dev.egaa.linalg.curvature.Curvature;
import dev.egaa.linalg.factor.Factorization;
import dev.egaa.linalg.kernel.Vectors;
import dev.egaa.problem.Problem;
import dev.egaa.problem.Quadratic;
import dev.egaa.problem.Regularizer;
import dev.egaa.problem.function.MatrixFunction;
import dev.egaa.problem.local.LocalModel;
import dev.egaa.problem.local.NewtonSystem;
import dev.egaa.problem.local.PlainModel;
import dev.egaa.problem.local.Rounding;
import dev.egaa.problem.rows.RowModel;
import dev.egaa.solver.EvidenceKind;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The Newton decrement of the true problem. Letting the free variables pass their bounds and zeros can only lower the
 * minimum, so their Newton step bounds the gap, once every pinned variable still presses the right way at its end. One
 * that does not is let free as well. The step also says how far each variable has yet to go.
 *
 * <p>It works in the working precision where that can decide, and otherwise in twice that.
 */
public record NewtonDecrement(Source source) implements Evidence {
    private static final int MOST_FREE_SETS = 12;

    /** Covers the error of a solve that is right to a percent. */
    private static final double MARGIN = 1.1;

    /** Whose factorisation it uses. */
    public enum Source {
        LENT,
        OWN
    }

    @Override
    public @Nullable Bound assess(OptimalityCheck check) {
        Factorization lent = check.lent();
        if (source == Source.LENT ? lent == null : check.allowance() == 0) {
            return null;
        }
        Curvature curvature = source == Source.LENT && lent != null
                ? lent.curvature()
                : check.factorizer().curvature();
        Bound plain = bound(check, new PlainModel(check.point(), curvature), check.rounding());
        boolean decided = plain != null && check.accepts(plain);
        boolean hopeless =
                source == Source.OWN && plain == null && check.obstacle() != OptimalityCheck.Obstacle.UNRESOLVED;
        if (decided || hopeless || !(check.problem().function() instanceof MatrixFunction function)) {
            return plain;
        }
        LocalModel exact = function.exactModel(check.problem(), check.point().x(), curvature);
        return bound(check, exact, check.rounding().ofExactModel(exact.value()));
    }

    private @Nullable Bound bound(OptimalityCheck check, LocalModel model, Rounding rounding) {
        Regularizer regularizer = check.problem().regularizer();
        double[] x = check.point().x();
        boolean[] free = new boolean[x.length];
        double[] linear = new double[x.length];
        for (int j = 0; j < x.length; j++) {
            free[j] = !regularizer.isPinned(j, x[j]);
            linear[j] = free[j] ? Math.copySign(regularizer.l1(j), x[j]) : 0;
        }
        for (int round = 0; round < MOST_FREE_SETS; round++) {
            Factorization factorization = factor(check, free);
            if (factorization == null) {
                return null;
            }
            if (model instanceof PlainModel && !isWellConditioned(factorization)) {
                check.note(OptimalityCheck.Obstacle.UNRESOLVED);
                return null;
            }
            boolean[] factored = factorization.freeVariables();
            for (int j = 0; j < x.length; j++) {
                if (factored[j] && !free[j]) {
                    free[j] = true;
                    linear[j] = regularizer.nearestSlope(j, x[j], -check.point().gradient()[j]);
                }
            }
            NewtonSystem system = NewtonSystem.solve(model, factorization, linear, new double[x.length]);
            if (!system.isStationary() || slopesAlongNullSpace(check, factorization, system, linear)) {
                break;
            }
            Noise noise = Noise.of(rounding.scores(), rounding.gradient(), factorization);
            if (!freeDoubtful(check, system.gradient(), rounding, noise, free, linear)) {
                return bound(check, model, rounding, factorization, system);
            }
        }
        check.note(OptimalityCheck.Obstacle.UNRESOLVED);
        return null;
    }

    /**
     * Far enough along a singular quadratic's null space, any slope is small beside the terms of Qx. So the free variables
     * are solved for again from 0, where it is not.
     */
    private static boolean slopesAlongNullSpace(
            OptimalityCheck check, Factorization factorization, NewtonSystem system, double[] linear) {
        Problem problem = check.problem();
        if (!(problem.function() instanceof Quadratic quadratic)
                || (factorization.nullity() == 0 && system.isDetermined())) {
            return false;
        }
        double[] x = check.point().x();
        boolean[] free = factorization.freeVariables();
        double[] start = new double[x.length];
        Arrays.setAll(start, j -> free[j] ? 0 : x[j]);
        LocalModel model = quadratic.exactModel(problem, start, factorization.curvature());
        return !NewtonSystem.solve(model, factorization, linear, new double[x.length])
                .isStationary();
    }

    private static boolean isWellConditioned(Factorization factorization) {
        return factorization.isDefinite() && factorization.leastCurvature() >= Factorization.LEAST_RESOLVED;
    }

    /** A factorisation in which at least the given variables are free. */
    private @Nullable Factorization factor(OptimalityCheck check, boolean[] free) {
        Factorization lent = check.lent();
        if (source == Source.LENT && lent != null) {
            boolean[] factored = lent.freeVariables();
            return IntStream.range(0, free.length).allMatch(j -> factored[j] || !free[j]) ? lent : null;
        }
        Factorization own = check.factorizer().factor(free);
        if (own == null) {
            check.note(
                    check.factorizer().wasTooCostly()
                            ? OptimalityCheck.Obstacle.TOO_COSTLY
                            : OptimalityCheck.Obstacle.INDEFINITE);
        }
        return own;
    }

    /** Frees each pinned variable that may want to move after the step, and says whether there was one. */
    private static boolean freeDoubtful(
            OptimalityCheck check, double[] gradient, Rounding rounding, Noise noise, boolean[] free, double[] linear) {
        Regularizer regularizer = check.problem().regularizer();
        double[] curvature = check.problem().scales().uncentred();
        double[] x = check.point().x();
        boolean any = false;
        for (int j = 0; j < x.length; j++) {
            double error = rounding.gradient()[j] + noise.energy() * Math.sqrt(curvature[j]);
            if (!free[j] && StrongConvexity.steepest(regularizer, j, x[j], gradient[j], error) > 0) {
                free[j] = true;
                linear[j] = regularizer.nearestSlope(j, x[j], -gradient[j]);
                any = true;
            }
        }
        return any;
    }

    private static Bound bound(
            OptimalityCheck check,
            LocalModel model,
            Rounding rounding,
            Factorization factorization,
            NewtonSystem system) {
        Problem problem = check.problem();
        Coordinates coordinates = factorization.coordinates();
        Noise noise = Noise.of(rounding.scores(), rounding.gradient(), factorization);
        boolean unique = factorization.isResolved() && factorization.nullity() == 0;
        double[] x = check.point().x();
        double[] step = system.step();
        double[] distance = new double[x.length];
        // What has been gained, or could be, by following a faint slope along its null space as far as x reaches.
        double unexplained = 0;
        int free = 0;
        for (int k = 0; k < coordinates.size(); k++) {
            int j = coordinates.variables()[k];
            if (factorization.isFree(k)) {
                double scale = coordinates.scale()[k];
                // Along a null space a step may have any length, so there only the slope says anything.
                double toGo = system.isDetermined() ? step[j] : system.firstGradient()[j] * scale * scale;
                distance[j] = MARGIN * Math.abs(toGo) + Math.abs(system.doubt()[j]) + noise.length() * scale;
                unexplained += unique ? 0 : Math.abs(system.gradient()[j] * x[j]);
                free++;
            }
        }
        // Dependent columns leave a loss level, so in a fit only the penalties can slope there.
        unexplained = problem.function().isConvex() ? Math.min(unexplained, penalties(problem, x)) : unexplained;
        double root = Math.sqrt(MARGIN * decrease(check, model, system)) + noise.energy();
        return new Bound(
                EvidenceKind.NEWTON_STEP,
                root * root + unexplained + rounding.value(),
                rounding.representation(),
                check.firstUnsettled(distance),
                factorization.isDefinite() && (problem.function().isConvex() || free == x.length),
                model instanceof PlainModel ? Double.NaN : model.value(),
                warnings(problem, factorization));
    }

    private static double penalties(Problem problem, double[] x) {
        return problem.regularizer().value(x) + problem.regularizer().addL2(x, new double[x.length]);
    }

    /** What the step can gain. For a loss that is not quadratic, that is the gap to the dual point that the step gives. */
    private static double decrease(OptimalityCheck check, LocalModel model, NewtonSystem system) {
        Problem problem = check.problem();
        if (problem.function() instanceof RowModel rows && !rows.hasConstantHessian()) {
            double[] x = check.point().x();
            Regularizer regularizer = problem.regularizer();
            RowsGap dual = RowsGap.of(rows, x, model, system.step());
            double gap = dual.gap(1);
            if (Double.isInfinite(gap) && !rows.hasUnitlessScores()) {
                // A row at the very end of its slope's range may be put past it by rounding. Shrinking the dual point
                // brings it back, and by convexity costs the variables no more than that share of their penalties.
                double value = Math.max(check.point().value(), Double.MIN_NORMAL);
                double share = Math.min(check.accuracy().tolerance(), check.largestGap() / value) / 4;
                gap = dual.gap(1 - share) + share * penalties(problem, x);
            }
            return gap + Vectors.weightedSquares(system.step(), regularizer.l2()) / 2;
        }
        return Math.abs(Vectors.dot(system.firstGradient(), system.step())) / 2;
    }

    private static List<String> warnings(Problem problem, Factorization factorization) {
        int expected = problem.indicators().nullity(problem, factorization.freeVariables());
        if (factorization.nullity() < expected) {
            // A factor that does not find these dependences is ill-conditioned by them, which shows nothing else.
            return List.of();
        }
        if (factorization.nullity() > expected) {
            int n = factorization.coordinates().size();
            String remedy = problem.function() instanceof Quadratic
                    ? "Remove the redundant ones, or add \"l2\"."
                    : "To make x unique, add a small \"l2\", or leave out any column that others determine.";
            return List.of("The " + (problem.isSmooth() ? "" : "free ") + "variables are linearly dependent (rank "
                    + (n - factorization.nullity()) + " of " + n
                    + "), so other values of x fit equally well. " + remedy);
        }
        if (!factorization.isResolved()) {
            return List.of(
                    "The problem is ill-conditioned, or its variables are linearly dependent, so other values of x"
                            + " may fit about as well. Remove nearly dependent variables, or add \"l2\".");
        }
        if (factorization.leastCurvature() < Factorization.LEAST_RESOLVED) {
            return List.of(String.format(
                    Locale.ROOT,
                    "The problem is ill-conditioned: the scaled Hessian's condition number is about %.0e, so x may be"
                            + " sensitive to rounding in the data. Remove nearly dependent variables, or add \"l2\".",
                    1 / factorization.leastCurvature()));
        }
        return List.of();
    }
}
