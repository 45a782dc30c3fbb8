package dev.egaa.service.job;

import dev.egaa.data.design.Design;
import dev.egaa.data.design.Label;
import dev.egaa.linalg.Matrix;
import dev.egaa.method.MethodSettings;
import dev.egaa.problem.Observations;
import dev.egaa.problem.SmoothFunction;
import dev.egaa.service.job.result.PathView;
import dev.egaa.service.job.solutions.Outline;
import dev.egaa.service.job.solutions.Tally;
import dev.egaa.service.spec.Estimator;
import dev.egaa.service.spec.LoadedRegression;
import dev.egaa.service.spec.PathSpec;
import dev.egaa.solver.ConstraintReport;
import dev.egaa.solver.Solution;
import dev.egaa.solver.StopRule;
import dev.egaa.solver.Termination;
import dev.egaa.solver.path.Finished;
import dev.egaa.solver.path.Fold;
import dev.egaa.solver.path.FoldLosses;
import dev.egaa.solver.path.Folds;
import dev.egaa.solver.path.PathObserver;
import dev.egaa.solver.path.PathPoint;
import dev.egaa.solver.path.PathProblem;
import dev.egaa.solver.path.PathSolver;
import dev.egaa.solver.path.Validation;
import dev.egaa.solver.targets.Answer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** One attempt at a job with a path. It goes on from the fits and the folds that earlier attempts stored. */
final class PathRun implements PathObserver {
    private final JobRun run;
    private final JobSolutions stored;
    private final Design design;
    private final Estimator estimator;
    private final PathSpec spec;
    private final MethodSettings method;
    private final PathSolver solver;
    private final PathProblem all;
    private final Outline outline;
    private final Tally tally;
    private final List<FoldLosses> folds;
    private final int[] foldNumbers;
    private final int[] nonzeros;
    private final ManyProgress progress;
    private final AnswerBatches batches;
    private @Nullable Answer latest;

    PathRun(JobRun run, LoadedRegression loaded, PathSpec spec, MethodSettings method, StopRule stop) {
        this.run = run;
        this.stored = run.solutions();
        this.design = loaded.design();
        this.estimator = loaded.estimator();
        this.spec = spec;
        this.method = method;
        this.solver = new PathSolver(method, stop, spec.resolvedShare(), this);
        this.all = pathProblem(estimator);
        this.outline = stored.begin(run, this::outline);
        this.tally = new Tally(outline);
        this.foldNumbers = design.foldNumbers();
        this.nonzeros = new int[outline.count()];
        this.folds = new ArrayList<>(stored.folds());
        stored.read(outline).answers().forEach(this::note);
        this.batches = new AnswerBatches(stored, outline, tally.finished());
        long count = outline.count();
        this.progress =
                new ManyProgress(run, tally.finished() + count * folds.size(), count * (foldNumbers.length + 1));
    }

    private Outline outline() {
        Matrix matrix = design.matrix();
        double[] penalties = spec.resolvedPenalties(matrix.rows(), matrix.columns(), () -> solver.firstPenalty(all));
        List<Label> labels = design.encoding().multinomialLabels();
        return new Outline(
                penalties.length,
                estimator.variables(),
                estimator.dimension() - estimator.variables(),
                labels == null
                        ? null
                        : labels.stream().map(label -> label.value().toString()).toList(),
                design.headings(),
                null,
                penalties,
                estimator.settings().estimable(),
                false,
                null,
                null,
                false);
    }

    private PathProblem pathProblem(Estimator model) {
        SmoothFunction function = model.function();
        return new PathProblem(
                function,
                model.unitPenalty(function),
                Objects.requireNonNullElse(design.encoding().variableNames(), List.of()),
                design.encoding().indicators());
    }

    ManyOutcome solve() {
        double[] penalties = Objects.requireNonNull(outline.penalties());
        Set<Integer> validated = folds.stream().map(FoldLosses::fold).collect(Collectors.toSet());
        // An answer that ran away is no start for the next.
        double[] start = latest == null || latest.termination() != Termination.CONVERGED ? null : latest.x();
        Termination cutShort = solver.run(
                        all,
                        penalties,
                        new Folds(foldNumbers.length, this::fold),
                        new Finished(tally.finished(), start, validated))
                .orElse(null);
        batches.flush();
        CrossValidation outcome = new CrossValidation(spec, penalties, foldNumbers, folds, cutShort);
        Validation validation = outcome.validation();
        int chosen = outcome.chosen().orElse(tally.finished() - 1);
        Answer total = outcome.qualify(tally.total(cutShort));
        var path = new PathView(
                penalties,
                Arrays.copyOf(nonzeros, tally.finished()),
                validation == null ? null : validation.loss(),
                validation == null ? null : validation.standardError(),
                chosen < 0 ? null : chosen);
        Answer shown = chosen < 0 ? total : stored.answer(chosen);
        Solution solution = ManyOutcome.solution(total, shown, solver.seconds(), method);
        ConstraintReport report = chosen < 0
                ? null
                : ConstraintReport.ofBounds(all.at(penalties[chosen], spec.resolvedShare()), shown.x());
        return new ManyOutcome(solution.withReport(report), tally.counts(), path);
    }

    /**
     * The fit takes its scaling, its filled cells and an estimated setting from the fold's training rows alone. The
     * held-out rows are measured with the job's own loss, so that the folds can be compared.
     */
    private Fold fold(int index) {
        int number = foldNumbers[index];
        int[] assignment = design.folds();
        Observations rows = estimator.rows();
        double[] training = Folds.trainingWeights(assignment, number, rows.weights());
        double[] heldOut = Folds.heldOutWeights(assignment, number, rows.weights());
        Matrix matrix = design.filledFrom(row -> assignment[row] != number);
        try {
            return new Fold(
                    pathProblem(estimator
                            .on(matrix, new Observations(rows.target(), training, rows.offset()))
                            .settledForPath(solver::isInterrupted)),
                    estimator
                            .on(matrix, new Observations(rows.target(), heldOut, rows.offset()))
                            .function(),
                    Arrays.stream(heldOut).sum(),
                    matrix::close);
        } catch (RuntimeException | Error e) {
            matrix.close();
            throw e;
        }
    }

    @Override
    public void onPoint(PathPoint point) {
        Answer answer = Answer.of(point.solution());
        double[] intercepts = estimator.model(answer.x()).intercepts();
        System.arraycopy(intercepts, 0, answer.x(), outline.variables(), intercepts.length);
        note(answer);
        batches.add(answer);
        progress.add(1);
    }

    private void note(Answer answer) {
        nonzeros[tally.finished()] = (int) Arrays.stream(answer.x(), 0, outline.variables())
                .filter(value -> value != 0)
                .count();
        tally.add(answer);
        latest = answer;
    }

    @Override
    public void onFold(FoldLosses fold) {
        stored.addFold(fold);
        folds.add(fold);
        progress.add(outline.count());
    }

    @Override
    public boolean isCancelled() {
        return run.isCancelled();
    }
}
