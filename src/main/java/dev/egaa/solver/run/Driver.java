package dev.egaa.solver.run;

import dev.egaa.linalg.Cores;
import dev.egaa.method.StepReport;
import dev.egaa.solver.Observer;
import dev.egaa.solver.Solution;
import dev.egaa.solver.StopRule;
import dev.egaa.solver.Termination;

/** The loop of every solve. It keeps the clock, the count of iterations and the trace, and knows no method by name. */
final class Driver {
    private final StopRule stop;
    private final Observer observer;
    private final Clock clock;
    private Run run;
    private int iteration = -1;
    private volatile boolean ended;

    /** Takes over the run. */
    Driver(Run run, StopRule stop, Observer observer, Clock clock) {
        this.run = run;
        this.stop = stop;
        this.observer = observer;
        this.clock = clock;
    }

    Solution solve() {
        return Cores.occupy(() -> !ended && clock.isInterrupted(), () -> {
            try {
                Verdict ending = ending();
                ended = true;
                return run.solution(ending, Math.max(0, iteration), clock.seconds());
            } finally {
                run.close();
            }
        });
    }

    private Verdict ending() {
        try {
            Next next = run.begin();
            while (!(next instanceof Next.Ended)) {
                next = follow(next);
            }
            Next.Ended end = (Next.Ended) next;
            // The last row of the trace must not cost a verdict that has been reached.
            ended = true;
            if (end.moved()) {
                report(StepReport.NONE);
            }
            return end.verdict();
        } catch (Cores.Abandoned abandoned) {
            return interruption();
        }
    }

    private Next follow(Next next) {
        if (next instanceof Next.Moved moved) {
            report(moved.step());
            return run.examine(iteration);
        }
        if (next instanceof Next.HandOver handOver) {
            run.close();
            run = handOver.successor();
            // The successor starts at the last iterate, which has been reported.
            Next first = run.begin();
            return first instanceof Next.Moved && iteration >= 0 ? run.examine(iteration) : first;
        }
        if (iteration >= stop.maxIterations()) {
            return run.atLimit();
        }
        return clock.isInterrupted() ? Next.end(interruption()) : run.step(iteration);
    }

    private void report(StepReport step) {
        iteration++;
        if (observer.watchesIterations()) {
            observer.onIteration(run.progress(iteration, clock.seconds(), step));
        }
    }

    private Verdict interruption() {
        Termination reason = clock.interruption();
        return Verdict.of(reason, reason == Termination.CANCELLED ? Messages.CANCELLED : Messages.timeLimit(stop));
    }
}
