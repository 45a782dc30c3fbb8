package dev.egaa.solver.run;

import dev.egaa.linalg.factor.Factorizer;
import dev.egaa.linalg.kernel.Vectors;
import dev.egaa.method.BaseStep;
import dev.egaa.method.MethodSettings;
import dev.egaa.method.StepReport;
import dev.egaa.method.iteration.Evaluator;
import dev.egaa.method.iteration.Method;
import dev.egaa.problem.Formula;
import dev.egaa.problem.Problem;
import dev.egaa.problem.function.Point;
import dev.egaa.problem.function.StartUnits;
import dev.egaa.problem.inspection.Finding;
import dev.egaa.solver.Optimality;
import dev.egaa.solver.Progress;
import dev.egaa.solver.Solution;
import dev.egaa.solver.StopRule;
import dev.egaa.solver.Termination;
import dev.egaa.solver.evidence.Accuracy;
import dev.egaa.solver.evidence.OptimalityCheck;
import dev.egaa.solver.evidence.ProgressEstimate;
import dev.egaa.solver.evidence.ProofForecast;
import dev.egaa.solver.evidence.RaySearch;
import dev.egaa.solver.plan.Plan;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** A run without linear constraints. It steps a {@link Method}, and seeks evidence once the gradient is small. */
final class UnconstrainedRun implements Run {
    private final Problem problem;
    private final Plan plan;
    private final MethodSettings settings;
    private final StopRule stop;
    private final Evaluator evaluator;
    private final double[] scratch;
    private final ProgressEstimate history = new ProgressEstimate();
    private final RetrySchedule retries = new RetrySchedule();

    /** The last finite iterate. */
    private Point current;

    private boolean startReplaced;

    /** Null until the start has been evaluated and reported. */
    private @Nullable Search search;

    /** The start must be within the bounds. */
    UnconstrainedRun(Problem problem, Plan plan, double[] start) {
        this.problem = problem;
        this.plan = plan;
        this.settings = plan.method();
        this.stop = plan.stop();
        this.evaluator = new Evaluator(problem);
        this.scratch = new double[problem.dimension()];
        this.current = new Point(problem.dimension());
        Vectors.copy(start, current.x());
    }

    @Override
    public Next begin() {
        evaluator.evaluate(current);
        boolean overflows =
                !current.isFinite() || Double.isInfinite(Vectors.dot(current.gradient(), current.gradient()));
        Point other = overflows ? evaluator.ownStart() : null;
        if (other != null) {
            current = other;
            startReplaced = true;
        }
        return current.isFinite()
                ? new Next.Moved(StepReport.NONE)
                : Next.end(Verdict.of(Termination.DIVERGED, Messages.OVERFLOWING_START));
    }

    @Override
    public Next examine(int iteration) {
        if (search == null) {
            search = new Search(iteration);
            search.stationary = search.isStationary();
        }
        return search.examine();
    }

    @Override
    public Next step(int iteration) {
        return Objects.requireNonNull(search).step();
    }

    @Override
    public Next.Ended atLimit() {
        return new Next.Ended(Objects.requireNonNull(search).atLimit(), false);
    }

    /** The method, and what is known of its iterates. */
    private final class Search {
        private final BestIterate best = new BestIterate(current);
        private final RaySearch rays = new RaySearch(problem, current);
        private final UnconstrainedEvidence evidence =
                new UnconstrainedEvidence(problem, stop, rays, history, new StartUnits(current));
        private Stationarity stationarity = new Stationarity(problem, stop.evidenceTolerance(), current);
        private final ProofForecast forecast = new ProofForecast(problem, new Accuracy(stop.evidenceTolerance(), 0));
        private final Method method = plan.start(evaluator, current);
        private final int mostSteps;
        private int steps;
        private boolean stationary;

        /** Whether the run ends at a point beside the last iterate. */
        private boolean replaced;

        Search(int earlierIterations) {
            mostSteps = stop.maxIterations() - earlierIterations;
        }

        Next examine() {
            Finding endless = stop.testsConvergence() ? rays.check(current, steps) : null;
            if (endless != null) {
                return Next.end(Verdict.of(Termination.UNBOUNDED, endless.message()));
            }
            Verdict verdict = isLast() ? null : seekEvidence();
            if (verdict != null && !verdict.isOpen()) {
                return new Next.Ended(verdict, replaced);
            }
            return verdict != null && verdict.descent() != null ? leaveSaddle(verdict) : Next.STEP;
        }

        Next step() {
            StepReport step = best.isStuck() && stop.testsConvergence() ? null : method.step();
            return step == null ? atStall() : moved(step);
        }

        private Next moved(StepReport step) {
            if (best.hasDiverged(method.point())) {
                return Next.end(diverged());
            }
            steps++;
            if (isLast()) {
                method.refresh();
            }
            stationary = isStationary();
            current = method.point();
            best.note(current);
            return new Next.Moved(step);
        }

        /** A gradient that comes from a recurrence is not taken on trust, where evidence may be sought for it. */
        private boolean isStationary() {
            if (!hasSmallGradient(method.point()) || isTooEarly()) {
                return false;
            }
            if (!retries.allowsRetry(steps, stationarity.measure())) {
                return true;
            }
            method.refresh();
            return hasSmallGradient(method.point());
        }

        private boolean isTooEarly() {
            return stop.isRelative()
                    && !isLast()
                    && !problem.isHomogeneous()
                    && method.baseStep() == BaseStep.GRADIENT
                    && forecast.isTooEarly(method.point(), steps);
        }

        private boolean hasSmallGradient(Point point) {
            if (!stop.isRelative()) {
                return stop.isAbsolute() && evidence.gradientNorm(point) <= stop.gradientNorm();
            }
            boolean small = stationarity.holds(point);
            history.note(point.value(), stationarity.measure());
            return method.isAtRest(small, stop.tolerance());
        }

        /** Null if it is not yet worth asking. */
        private @Nullable Verdict seekEvidence() {
            boolean guarded = settings instanceof MethodSettings.EgAa;
            double[] snapped = stationary || guarded || !stop.isRelative() ? null : stationarity.snapped(current);
            double measure = stationarity.measure();
            if (!(stationary || snapped != null) || !retries.allowsRetry(steps, measure)) {
                return null;
            }
            if (!stop.isRelative()) {
                return judge(current, Factorizer.NEGLIGIBLE);
            }
            if (steps > 0 && method.canPolish(stop.tolerance())) {
                return null;
            }
            // The method should pay for a factorisation if it will, since its steps gain from one too.
            boolean methodFirst = guarded && steps > 0;
            Verdict verdict =
                    snapped != null ? judgeInstead(snapped, allowance()) : judgeRounded(methodFirst ? 0 : allowance());
            if (methodFirst && verdict.isOpen() && verdict.descent() == null) {
                if (method.escalate(allowance())) {
                    return null;
                }
                verdict = judgeRounded(allowance());
            }
            retries.note(steps, measure);
            return verdict;
        }

        private double allowance() {
            double work = evaluator.gradients() * evaluator.stepCost();
            return retries.allowance(steps, problem.hasGapBoundWithoutFactor(), work);
        }

        private Verdict judge(Point point, double allowance) {
            try (OptimalityCheck check = check(point, allowance)) {
                return evidence.judge(check);
            }
        }

        private OptimalityCheck check(Point point, double allowance) {
            Accuracy accuracy = new Accuracy(stop.evidenceTolerance(), stationarity.borrowedSize());
            return new OptimalityCheck(problem, point, accuracy, method.factorization(), allowance, stationary);
        }

        /** Rounds entries that are almost on a bound, and tests that point before the iterate. */
        private Verdict judgeRounded(double allowance) {
            double[] exact = stationary
                            && stop.isRelative()
                            && settings instanceof MethodSettings.EgAa
                            && !isLast()
                            && (steps > 0 || stationarity.borrowedSize() > 0)
                    ? stationarity.rounded(current, method.baseStep() == BaseStep.SPLITTING)
                    : null;
            Verdict verdict = exact == null ? null : judgeInstead(exact, allowance);
            return verdict == null || verdict.isOpen() ? judgeOrSettle(allowance) : verdict;
        }

        /** Judges the iterate, and then the point at which its tiniest variables have settled, if those were in doubt. */
        private Verdict judgeOrSettle(double allowance) {
            Verdict verdict;
            double[] settled;
            try (OptimalityCheck check = check(current, allowance)) {
                verdict = evidence.judge(check);
                settled = verdict.isOpen() && stop.isRelative() && !isLast() ? check.withFaintSettled() : null;
            }
            Verdict other = settled == null ? verdict : judgeInstead(settled, allowance);
            return other.isOpen() ? verdict : other;
        }

        /** Judges a point beside the iterate, which becomes the last iterate if that ends the run. */
        private Verdict judgeInstead(double[] x, double allowance) {
            Point point = new Point(x.length);
            Vectors.copy(x, point.x());
            point.setValue(problem.evaluate(x, point.gradient()));
            Verdict verdict = judge(point, allowance);
            if (!verdict.isOpen()) {
                current = point;
                replaced = true;
            }
            return verdict;
        }

        private Next atStall() {
            method.refresh();
            current = method.point();
            stationary = hasSmallGradient(current);
            Verdict verdict = judgeRounded(stop.isRelative() ? Factorizer.AFFORDABLE : Factorizer.NEGLIGIBLE);
            if (verdict.descent() != null) {
                return leaveSaddle(verdict);
            }
            boolean unproved =
                    verdict.isOpen() || (!stop.testsConvergence() && verdict.termination() != Termination.UNBOUNDED);
            boolean flawed = problem.function() instanceof Formula
                    && verdict.optimality().equals(Optimality.UNKNOWN);
            String message = flawed && stop.isRelative()
                    ? Messages.noMinimumShown(verdict.message(), settings)
                    : Messages.stalled(stop, settings, verdict.message());
            return new Next.Ended(unproved ? verdict.because(Termination.STALLED, message) : verdict, replaced);
        }

        private Next leaveSaddle(Verdict saddle) {
            double[] descent = Objects.requireNonNull(saddle.descent());
            StepReport step = Vectors.maxAbs(descent) == 0 ? null : method.leave(current, descent);
            if (step == null) {
                return Next.end(saddle);
            }
            // Whatever size the test borrowed from the start no longer applies.
            stationarity = new Stationarity(problem, stop.evidenceTolerance(), method.point());
            retries.forgetGradient();
            return moved(step);
        }

        Verdict atLimit() {
            String message = Messages.maxIterations(stop, settings);
            if (stationary) {
                Verdict verdict = judge(current, stop.isRelative() ? Factorizer.AFFORDABLE : Factorizer.NEGLIGIBLE);
                return verdict.isOpen() && verdict.descent() == null
                        ? verdict.because(Termination.MAX_ITERATIONS, message)
                        : verdict;
            }
            if (stop.testsConvergence() && rays.examine(current, false) instanceof Finding.Unbounded endless) {
                return Verdict.of(Termination.UNBOUNDED, endless.message());
            }
            try (OptimalityCheck check = check(current, 0)) {
                return new Verdict(
                        Termination.MAX_ITERATIONS, message, evidence.describe(check), List.of(), Double.NaN, null);
            }
        }

        /** Blames the problem if it has no minimum, and the method otherwise. */
        private Verdict diverged() {
            Point lowest = evaluator.at(best.x());
            if (rays.examine(lowest, false) instanceof Finding.Unbounded endless) {
                current = lowest;
                return Verdict.of(Termination.UNBOUNDED, endless.message());
            }
            return Verdict.of(Termination.DIVERGED, Messages.diverged(method.settings(), problem));
        }

        private boolean isLast() {
            return steps >= mostSteps;
        }
    }

    @Override
    public Progress progress(int iteration, double seconds, StepReport step) {
        return Run.progress(current, problem.gradientNorm(current, scratch), evaluator, iteration, seconds, step);
    }

    @Override
    public Solution solution(Verdict ending, int iterations, double seconds) {
        Termination termination = ending.termination();
        Method method = search == null ? null : search.method;
        if (search != null && termination == Termination.TIME_LIMIT) {
            search.method.refresh();
            current = search.method.point();
        }
        if (search != null
                && (termination == Termination.DIVERGED
                        || termination == Termination.CANCELLED
                        || !current.isFinite())) {
            current = evaluator.at(search.best.x());
        }
        double norm = problem.gradientNorm(current, scratch);
        Verdict told = startReplaced ? ending.warnedFirstOf(Messages.START_REPLACED) : ending;
        return told.at(current, norm, evaluator, method, settings, iterations, seconds);
    }

    @Override
    public void close() {
        if (search != null) {
            search.method.close();
        }
    }
}
