package dev.egaa.solver.targets;

import dev.egaa.linalg.kernel.Vectors;
import dev.egaa.method.MethodSettings;
import dev.egaa.problem.Problem;
import dev.egaa.problem.Regularizer;
import dev.egaa.solver.ConstraintReport;
import dev.egaa.solver.Optimality;
import dev.egaa.solver.Solution;
import dev.egaa.solver.Termination;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * How one of many problems ended, in brief.
 *
 * @param x with any intercept last
 * @param message empty if it converged
 * @param estimate the threshold or theta of its loss, if it was estimated for this problem alone
 * @param standardErrors one for each entry of x, if they were asked for
 * @param constrained as {@link Solution#constrained}
 */
@SuppressWarnings("ArrayRecordComponent")
public record Answer(
        Termination termination,
        String message,
        double[] x,
        double objective,
        double gradientNorm,
        Optimality optimality,
        int iterations,
        long gradientEvaluations,
        long hessianEvaluations,
        List<String> warnings,
        @Nullable Double estimate,
        double @Nullable [] standardErrors,
        @Nullable ConstraintReport constrained) {

    public static Answer of(Solution solution) {
        return new Answer(
                solution.termination(),
                solution.termination() == Termination.CONVERGED ? "" : solution.message(),
                solution.x(),
                solution.objective(),
                solution.gradientNorm(),
                solution.optimality(),
                solution.iterations(),
                solution.gradientEvaluations(),
                solution.hessianEvaluations(),
                solution.warnings(),
                null,
                null,
                solution.constrained());
    }

    /** One for each row of the constraints; null without a report. */
    public double @Nullable [] duals() {
        return constrained == null ? null : constrained.duals();
    }

    /** One for each entry of x; null without a report. */
    public double @Nullable [] boundDuals() {
        return constrained == null ? null : constrained.boundDuals();
    }

    /** As the solution of a job whose work took so long. */
    public Solution toSolution(MethodSettings method, double seconds) {
        return new Solution(
                termination,
                message,
                x,
                objective,
                gradientNorm,
                iterations,
                gradientEvaluations,
                hessianEvaluations,
                seconds,
                method,
                null,
                warnings,
                optimality,
                constrained);
    }

    /** The same answer, with another ending. */
    public Answer because(Termination other, String reason) {
        return with(other, reason, warnings, estimate, standardErrors);
    }

    /** The same answer, with further warnings. */
    public Answer warnedOf(List<String> more) {
        List<String> all = Stream.concat(warnings.stream(), more.stream()).toList();
        return with(termination, message, all, estimate, standardErrors);
    }

    /** This answer, which found a conflict of the rows, for a problem with the same rows and another objective. */
    Answer restatedFor(Problem other) {
        ConstraintReport shown = Objects.requireNonNull(constrained);
        Regularizer bounds = other.regularizer();
        double[] gradient = new double[x.length];
        double value = other.evaluate(x, gradient) + other.constant();
        double[] boundDuals = Vectors.of(x.length, j -> bounds.dual(j, x[j], gradient[j]));
        return new Answer(
                termination,
                message,
                x.clone(),
                value,
                bounds.subgradientNorm(x, gradient, new double[x.length]),
                optimality,
                0,
                1,
                0,
                warnings,
                estimate,
                null,
                new ConstraintReport(
                        shown.duals(), boundDuals, shown.constraintViolation(), shown.certificate(), shown.conflict()));
    }

    public Answer withEstimate(@Nullable Double value) {
        return with(termination, message, warnings, value, standardErrors);
    }

    public Answer withStandardErrors(double[] errors) {
        return with(termination, message, warnings, estimate, errors);
    }

    private Answer with(
            Termination ending, String reason, List<String> notes, @Nullable Double value, double @Nullable [] errors) {
        return new Answer(
                ending,
                reason,
                x,
                objective,
                gradientNorm,
                optimality,
                iterations,
                gradientEvaluations,
                hessianEvaluations,
                notes,
                value,
                errors,
                constrained);
    }
}
