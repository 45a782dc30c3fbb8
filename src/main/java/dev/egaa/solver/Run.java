package dev.egaa.solver;

import dev.egaa.linalg.Cores;
import dev.egaa.linalg.Vectors;
import dev.egaa.method.Evaluator;
import dev.egaa.method.Method;
import dev.egaa.method.MethodSettings;
import dev.egaa.method.StepReport;
import dev.egaa.problem.Finding;
import dev.egaa.problem.Point;
import dev.egaa.problem.Problem;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** One solve: the loop that steps a method, reports each iterate, and decides when and why to stop. */
final class Run {
    private final Problem problem;
    private final MethodSettings settings;
    private final StopRule stop;
    private final Observer observer;
    private final Evaluator evaluator;
    private final long startedAt = System.nanoTime();
    private final double[] scratch;
    private final List<String> warnings = new ArrayList<>();

    /** The last finite iterate. */
    private Point current;

    private int iteration;

    /** How the loop ended. */
    private record Ending(Termination termination, String message) {}

    Run(Problem problem, MethodSettings settings, StopRule stop, Observer observer) {
        this.problem = problem;
        this.settings = settings;
        this.stop = stop;
        this.observer = observer;
        this.evaluator = new Evaluator(problem);
        this.scratch = new double[problem.dimension()];
        this.current = new Point(problem.dimension());
    }

    /** Safe to call from any thread. */
    boolean isInterrupted() {
        return observer.isCancelled() || seconds() >= stop.maxSeconds();
    }

    Solution from(double[] x0) {
        Vectors.copy(x0, current.x());
        problem.kinks().project(current.x());
        evaluator.evaluate(current);
        if (!current.isFinite()) {
            return solution(new Ending(Termination.DIVERGED, Messages.OVERFLOWING_START), null);
        }
        report(StepReport.NONE);
        Watch watch = new Watch(problem, current);
        Method method = null;
        try {
            method = Method.start(settings, evaluator, current);
            Ending ending = iterate(method, watch);
            return conclude(ending, method, watch);
        } catch (Cores.Abandoned abandoned) {
            return conclude(interruption(), method, watch);
        } finally {
            if (method != null) {
                method.close();
            }
        }
    }

    private Ending iterate(Method method, Watch watch) {
        Loop loop = new Loop(method, watch);
        Ending ending = null;
        while (ending == null) {
            ending = loop.turn();
        }
        return ending;
    }

    /** Each of its methods returns how the run ends, or null if it goes on. */
    private final class Loop {
        private final Method method;
        private final Watch watch;
        private Convergence convergence = new Convergence(problem, stop, evaluator, current);

        /** Whether the current iterate's gradient is small. */
        private boolean small;

        Loop(Method method, Watch watch) {
            this.method = method;
            this.watch = watch;
            this.small = convergence.isSmall(method);
        }

        @Nullable
        Ending turn() {
            Optional<Finding.Unbounded> endless =
                    stop.testsConvergence() ? watch.glance(current, iteration) : Optional.empty();
            if (endless.isPresent()) {
                return new Ending(Termination.UNBOUNDED, endless.get().message());
            }
            boolean converged = small && convergence.isConfirmed(method, iteration > 0 && !isLast());
            if (converged || isLast()) {
                return rest(converged);
            }
            if (isInterrupted()) {
                return interruption();
            }
            StepReport step = watch.isStuck() && stop.testsConvergence() ? null : method.step();
            return step == null ? rest(convergence.holdsAtStall(method)) : moved(step);
        }

        /** Asks what kind of point the method has come to rest at, and steps off it if it is a saddle. */
        private @Nullable Ending rest(boolean converged) {
            method.refresh();
            current = method.point();
            if (isLast() && !stop.testsConvergence()) {
                return end(null, false, true);
            }
            if (converged && !isLast()) {
                jumpTo(convergence.madeExact(method));
            }
            Finding finding = watch.examine(current, method.knowsConvex()).orElse(null);
            if (finding instanceof Finding.Saddle saddle && !isLast()) {
                StepReport step = method.leave(current, saddle.direction());
                if (step != null) {
                    // Whatever size the test borrowed from the start no longer applies.
                    convergence = new Convergence(problem, stop, evaluator, method.point());
                    return moved(step);
                }
            }
            Ending ending = end(finding, converged, isLast());
            if (ending.termination() == Termination.CONVERGED
                    && convergence.isBlurred(current)
                    && method.warnings().isEmpty()) {
                warnings.add(Messages.BLURRED);
            }
            return ending;
        }

        private @Nullable Ending moved(StepReport step) {
            if (watch.hasDiverged(method.point())) {
                return diverged(method, watch);
            }
            iteration++;
            if (isLast()) {
                method.refresh();
            }
            small = convergence.isSmall(method);
            current = method.point();
            watch.note(current);
            report(step);
            Point snapped = small || isLast() ? null : convergence.snapped(settings, current);
            jumpTo(snapped);
            return snapped == null ? null : end(watch.examine(snapped, false).orElse(null), true, false);
        }

        /** Makes an exact point, beside one that all but passed the test, the last iterate. */
        private void jumpTo(@Nullable Point exact) {
            if (exact != null) {
                current = exact;
                iteration++;
                report(StepReport.NONE);
            }
        }

        private boolean isLast() {
            return iteration >= stop.maxIterations();
        }
    }

    private Ending end(@Nullable Finding finding, boolean converged, boolean last) {
        if (finding instanceof Finding.Unbounded) {
            return new Ending(Termination.UNBOUNDED, finding.message());
        }
        if (converged && finding instanceof Finding.Saddle) {
            return new Ending(Termination.STALLED, finding.message());
        }
        if (converged && !stop.isAbsolute() && problem.function().underflows(problem.scales(), problem.kinks())) {
            return new Ending(Termination.STALLED, Messages.UNDERFLOW);
        }
        if (converged) {
            if (finding != null) {
                warnings.add(finding.message());
            }
            return new Ending(Termination.CONVERGED, Messages.converged(stop));
        }
        return last
                ? new Ending(Termination.MAX_ITERATIONS, Messages.maxIterations(stop, settings))
                : new Ending(Termination.STALLED, Messages.stalled(stop, settings));
    }

    /** Blames the problem if it has no minimum, and the method otherwise. */
    private Ending diverged(Method method, Watch watch) {
        Point best = watch.best(evaluator);
        if (watch.examine(best, false).orElse(null) instanceof Finding.Unbounded endless) {
            current = best;
            return new Ending(Termination.UNBOUNDED, endless.message());
        }
        return new Ending(Termination.DIVERGED, Messages.diverged(method.settings(), problem));
    }

    private Ending interruption() {
        return observer.isCancelled()
                ? new Ending(Termination.CANCELLED, Messages.CANCELLED)
                : new Ending(Termination.TIME_LIMIT, Messages.timeLimit(stop));
    }

    private Solution conclude(Ending ending, @Nullable Method method, Watch watch) {
        Termination termination = ending.termination();
        if (termination == Termination.TIME_LIMIT && method != null) {
            method.refresh();
            current = method.point();
        }
        if (termination == Termination.DIVERGED || termination == Termination.CANCELLED || !current.isFinite()) {
            current = watch.best(evaluator);
        }
        if (method != null && termination != Termination.UNBOUNDED) {
            warnings.addAll(method.warnings());
        }
        return solution(ending, method);
    }

    private Solution solution(Ending ending, @Nullable Method method) {
        double norm = problem.gradientNorm(current, scratch);
        double[] x = current.x().clone();
        for (int j = 0; j < x.length; j++) {
            // Turns −0 into 0.
            x[j] += 0.0;
        }
        return new Solution(
                ending.termination(),
                ending.message(),
                x,
                Double.isFinite(current.value()) ? current.value() : Double.NaN,
                Double.isFinite(norm) ? norm : Double.NaN,
                iteration,
                evaluator.gradients(),
                evaluator.hessians(),
                seconds(),
                method == null ? settings : method.settings(),
                method == null ? null : method.baseStep(),
                List.copyOf(warnings));
    }

    private void report(StepReport step) {
        observer.onIteration(new Progress(
                iteration,
                current.value(),
                problem.gradientNorm(current, scratch),
                step.kineticEnergy() + current.value(),
                evaluator.gradients(),
                seconds(),
                step,
                current.x()));
    }

    private double seconds() {
        return (System.nanoTime() - startedAt) / 1e9;
    }
}
