package dev.egaa.service.job.solutions;

import dev.egaa.data.format.json.Names;
import dev.egaa.solver.ConstraintReport;
import dev.egaa.solver.EvidenceKind;
import dev.egaa.solver.Optimality;
import dev.egaa.solver.Termination;
import dev.egaa.solver.targets.Answer;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Sums up a job's answers, in their order and in fixed memory. */
public final class Tally {
    private static final int MOST_WARNINGS = 10;

    private final Outline outline;
    /** Each warning, with the first answer that had it and how many did. */
    private final Map<String, int[]> warnings = new LinkedHashMap<>();

    private int finished;
    private int converged;
    private int firstFault = -1;
    private Termination termination = Termination.CONVERGED;
    private String fault = "";

    /** That of the first answer that did not converge. */
    private @Nullable ConstraintReport faultReport;

    private double violation;
    private double objective;
    private double gradientNorm;
    private double gap;
    private @Nullable EvidenceKind evidence;
    private int iterations;
    private long gradients;
    private long hessians;

    public Tally(Outline outline) {
        this.outline = outline;
    }

    public void add(Answer answer) {
        if (answer.termination() == Termination.CONVERGED) {
            converged++;
        } else if (firstFault < 0) {
            firstFault = finished;
            termination = answer.termination();
            fault = answer.message();
            faultReport = answer.constrained();
        }
        if (answer.constrained() != null) {
            violation = Math.max(violation, answer.constrained().constraintViolation());
        }
        for (String warning : answer.warnings()) {
            if (warnings.size() < MOST_WARNINGS || warnings.containsKey(warning)) {
                warnings.computeIfAbsent(warning, unseen -> new int[] {finished, 0})[1]++;
            }
        }
        objective += answer.objective();
        gradientNorm = Math.max(gradientNorm, answer.gradientNorm());
        gap += answer.optimality().gap();
        EvidenceKind kind = answer.optimality().evidence();
        evidence = evidence == null || (kind != null && kind.compareTo(evidence) > 0) ? kind : evidence;
        iterations = Math.max(iterations, answer.iterations());
        gradients += answer.gradientEvaluations();
        hessians += answer.hessianEvaluations();
        finished++;
    }

    public int finished() {
        return finished;
    }

    public SolutionCounts counts() {
        return new SolutionCounts(outline.count(), finished, converged);
    }

    /**
     * The answers as one, without an x: the sums of their objectives, gaps and evaluations, the largest gradient,
     * violation and number of iterations, the weakest evidence, and the ending and any certificate of the first that did
     * not converge.
     *
     * @param cutShort why the job ended before all its work was done; null if it did not
     */
    public Answer total(@Nullable Termination cutShort) {
        boolean whole = finished == outline.count();
        Optimality optimality = whole && !Double.isNaN(gap) ? new Optimality(gap, evidence) : Optimality.UNKNOWN;
        return new Answer(
                cutShort == null ? termination : cutShort,
                message(cutShort),
                new double[0],
                objective,
                gradientNorm,
                optimality,
                iterations,
                gradients,
                hessians,
                warnings(),
                null,
                null,
                outline.duals() == null ? null : report(cutShort == null ? faultReport : null));
    }

    private ConstraintReport report(@Nullable ConstraintReport first) {
        return new ConstraintReport(
                new double[0],
                new double[0],
                violation,
                first == null ? null : first.certificate(),
                first == null ? null : first.conflict());
    }

    private String message(@Nullable Termination cutShort) {
        String faults = firstFault < 0
                ? ""
                : " " + (finished - converged) + " did not converge. The first is " + describe(firstFault)
                        + ", which ended " + Names.of(termination) + ": " + fault;
        if (cutShort == null) {
            return (firstFault < 0 ? "Every problem converged: " : "Every problem is finished: ") + problems(finished)
                    + "." + faults;
        }
        return (cutShort == Termination.CANCELLED ? "Cancelled" : "Stopped at the limit \"stop.maxSeconds\"") + " with "
                + finished + " of " + problems(outline.count()) + " finished, whose solutions are kept." + faults;
    }

    private List<String> warnings() {
        List<String> all = new ArrayList<>();
        warnings.forEach((warning, seen) -> all.add(
                seen[1] == outline.count()
                        ? warning
                        : "For " + describe(seen[0]) + (seen[1] > 1 ? " and " + (seen[1] - 1) + " more" : "") + ": "
                                + warning));
        return all;
    }

    private String problems(int count) {
        return count + " "
                + (count == 1
                        ? outline.subject()
                        : outline.penalties() == null ? outline.subject() + "s" : "penalties");
    }

    private String describe(int index) {
        List<String> names = outline.targetNames();
        if (names != null) {
            return "the " + outline.subject() + " \"" + names.get(index) + '"';
        }
        return "the " + outline.subject() + " at index " + index + " (from 0)";
    }
}
