package dev.egaa.solver.targets;

import dev.egaa.linalg.Cores;
import dev.egaa.linalg.DenseMatrix;
import dev.egaa.linalg.kernel.Vectors;
import dev.egaa.method.MethodSettings;
import dev.egaa.problem.LinearConstraints;
import dev.egaa.problem.LinearModel;
import dev.egaa.problem.Problem;
import dev.egaa.solver.Observer;
import dev.egaa.solver.Progress;
import dev.egaa.solver.Solution;
import dev.egaa.solver.StopRule;
import dev.egaa.solver.Termination;
import dev.egaa.solver.plan.Algorithm;
import dev.egaa.solver.plan.Plan;
import dev.egaa.solver.plan.Shape;
import dev.egaa.solver.plan.Workload;
import dev.egaa.solver.run.Clock;
import dev.egaa.solver.run.PlannedSession;
import java.util.ArrayList;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Solves one problem for each column of a matrix of targets, on this thread and any idle cores. Threads take blocks of
 * targets. Where the plan shares a Gram matrix, a {@link BlockSolver} tries a whole block first. Every other target is a
 * solve in the thread's session. Answers are handed over in order and in batches of bounded size, so memory does not grow
 * with their number. Constraints in conflict are so for every target, and the first solve that finds it answers the rest.
 */
public final class ManyTargets {
    private static final int BLOCK_WIDTH = 256;

    /** A block has so few targets that their Gram matrices would hold this many entries, so it soon ends. */
    private static final int BLOCK_WORK = 1 << 22;

    /** Under linear constraints, so many targets in a row each start from the last one's answer. */
    private static final int CHAIN = 16;

    /** A batch ends when it holds about this many numbers, or has taken this long. */
    private static final int BATCH_NUMBERS = 1 << 19;

    private static final long BATCH_NANOS = 250_000_000;
    /** What an {@link Answer} takes beside its x and its duals, in numbers of 8 bytes. */
    private static final int NUMBERS_PER_ANSWER = 16;

    private final DenseMatrix targets;
    private final Problem problem;
    private final Plan plan;
    private final TargetSolver each;
    private final Listener listener;
    private final Clock clock;
    private double[] start;
    private double @Nullable [] duals;
    private final Queue<BlockSolver> idle = new ConcurrentLinkedQueue<>();
    private final Observer observer = new Unwatched();
    private volatile @Nullable Answer infeasible;

    /** Receives the answers, and may end the work. */
    public interface Listener {
        /** Called on the thread of {@link #solve}, with the answers of the targets from {@code first} on. */
        void onAnswers(int first, List<Answer> answers);

        /** May add to a target's answer, on the thread that found it. */
        default Answer finish(Answer answer, Supplier<double[]> target) {
            return answer;
        }

        /** Polled from any thread. */
        boolean isCancelled();

        /** As {@link Observer#allowsFactor}. Any thread may ask. */
        default boolean allowsFactor(long bytes) {
            return bytes <= Runtime.getRuntime().maxMemory();
        }
    }

    /**
     * Borrows the targets, and starts the clock.
     *
     * @param problem with any one target
     * @param stop its seconds are for all targets together, and the rest for each
     */
    public ManyTargets(
            Problem problem,
            DenseMatrix targets,
            MethodSettings method,
            StopRule stop,
            TargetSolver each,
            Listener listener) {
        this.problem = problem;
        this.targets = targets;
        this.plan = Plan.of(Shape.of(problem), method, stop, Workload.targets(targets.columns()));
        this.each = each;
        this.listener = listener;
        this.clock = new Clock(stop, listener::isCancelled);
        this.start = problem.start();
    }

    /** Solves in one call, and keeps every answer in memory. */
    public static List<Solution> solveAll(Problem problem, DenseMatrix targets, MethodSettings method, StopRule stop) {
        List<Solution> solutions = new ArrayList<>();
        Thread caller = Thread.currentThread();
        Clock clock = new Clock(stop, caller::isInterrupted);
        Listener listener = new Listener() {
            @Override
            public void onAnswers(int first, List<Answer> answers) {
                answers.forEach(answer -> solutions.add(answer.toSolution(method, clock.seconds())));
            }

            @Override
            public boolean isCancelled() {
                return caller.isInterrupted();
            }
        };
        new ManyTargets(problem, targets, method, stop, TargetSolver.PLAIN, listener).solve(0);
        return solutions;
    }

    /** Sets where each target's own solve starts, in place of the problem's own start. */
    public ManyTargets startingAt(double[] x, double @Nullable [] rowDuals) {
        start = x;
        duals = rowDuals;
        return this;
    }

    /** Solves the targets from {@code first} on, and returns how many of all are then finished. */
    public int solve(int first) {
        return Cores.occupy(clock::isInterrupted, () -> {
            SharedGram gram;
            try {
                gram = plan.algorithm() == Algorithm.SHARED_GRAM ? share() : null;
            } catch (Cores.Abandoned abandoned) {
                return first;
            }
            int finished = first;
            try {
                while (finished < targets.columns() && !clock.isInterrupted()) {
                    List<Answer> answers = new Batch(gram, finished).run();
                    if (!answers.isEmpty()) {
                        listener.onAnswers(finished, answers);
                    }
                    finished += answers.size();
                }
            } finally {
                idle.forEach(BlockSolver::close);
                idle.clear();
            }
            return finished;
        });
    }

    /** Under constraints, the first target's own solve finds a feasible start for all. Null if nothing can be shared. */
    private @Nullable SharedGram share() {
        if (problem.constraints() == null) {
            return SharedGram.of(problem, problem.start());
        }
        try (PlannedSession session = new PlannedSession(problem, plan)) {
            Answer first = solveAlone(session.startAt(start, duals), 0);
            return first == null || infeasible != null ? null : SharedGram.of(problem, first.x());
        }
    }

    /** Null if it was cut short. */
    private @Nullable Answer solveAlone(PlannedSession session, int column) {
        Answer known = infeasible;
        if (known != null && problem.function() instanceof LinearModel model) {
            return known.restatedFor(problem.with(model.withTarget(target(column))));
        }
        Answer answer = each.solve(session, target(column), observer);
        if (answer.termination() == Termination.INFEASIBLE) {
            infeasible = answer;
        }
        boolean cut = answer.termination() == Termination.CANCELLED || answer.termination() == Termination.TIME_LIMIT;
        return cut ? null : answer;
    }

    public double seconds() {
        return clock.seconds();
    }

    private double[] target(int column) {
        return Vectors.of(targets.rows(), i -> targets.get(i, column));
    }

    /** Consecutive targets, which threads claim a block at a time. */
    private final class Batch {
        private final @Nullable SharedGram gram;
        private final int first;
        private final int chain = plan.alone().algorithm().isPrimalDual() ? CHAIN : 1;
        private final int width;
        private final @Nullable Answer[] answers;
        private final AtomicInteger claimed = new AtomicInteger();
        private final long begunAt = System.nanoTime();

        Batch(@Nullable SharedGram gram, int first) {
            this.gram = gram;
            this.first = first;
            int dimension = problem.dimension();
            this.width = gram == null ? chain : Math.max(1, Math.min(BLOCK_WIDTH, BLOCK_WORK / dimension / dimension));
            LinearConstraints constraints = problem.constraints();
            int numbers = 2 * dimension + (constraints == null ? 0 : constraints.rows()) + NUMBERS_PER_ANSWER;
            int blocks = Math.max(plan.memory().threads(), BATCH_NUMBERS / numbers / width);
            this.answers = new Answer[Math.min(blocks * width, targets.columns() - first)];
        }

        /** Returns the answers up to the first that is missing. */
        List<Answer> run() {
            try {
                plan.memory().onThreads((answers.length + width - 1) / width, this::work);
            } catch (Cores.Abandoned abandoned) {
                // What was finished is kept, and the caller sees for itself that it is time to stop.
            }
            List<Answer> finished = new ArrayList<>(answers.length);
            for (Answer answer : answers) {
                if (answer == null) {
                    break;
                }
                finished.add(answer);
            }
            return finished;
        }

        private void work() {
            BlockSolver block = idle.poll();
            if (block == null && gram != null) {
                block = new BlockSolver(gram, targets, plan.stop(), Math.min(width, targets.columns()));
            }
            try (PlannedSession session = new PlannedSession(problem, plan)) {
                while (!clock.isInterrupted() && (claimed.get() == 0 || System.nanoTime() - begunAt < BATCH_NANOS)) {
                    int from = claimed.getAndAdd(width);
                    if (from >= answers.length) {
                        break;
                    }
                    solveBlock(block, session, from, Math.min(width, answers.length - from));
                }
            } finally {
                if (block != null) {
                    idle.add(block);
                }
            }
        }

        private void solveBlock(@Nullable BlockSolver block, PlannedSession session, int from, int count) {
            if (block != null) {
                block.solve(first + from, count);
            }
            int alone = 0;
            for (int k = 0; k < count; k++) {
                Answer shared = block == null ? null : block.answer(first + from, k);
                if (shared == null && alone++ % chain == 0) {
                    session.startAt(start, duals);
                }
                Answer answer = shared == null ? solveAlone(session, first + from + k) : shared;
                if (answer == null) {
                    return;
                }
                int column = first + from + k;
                answers[from + k] = listener.finish(answer, () -> target(column));
            }
        }
    }

    /** Watches a single target's solve. */
    private final class Unwatched implements Observer {
        @Override
        public void onIteration(Progress row) {
            // No trace is kept of a single target.
        }

        @Override
        public boolean watchesIterations() {
            return false;
        }

        @Override
        public boolean allowsFactor(long bytes) {
            return listener.allowsFactor(bytes);
        }

        @Override
        public boolean isCancelled() {
            return clock.isInterrupted();
        }
    }
}
