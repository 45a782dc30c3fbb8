package dev.egaa.solver.plan;

import dev.egaa.linalg.Cores;
import dev.egaa.linalg.factor.Factorizer;
import dev.egaa.linalg.factor.InverseGram;
import dev.egaa.linalg.kernel.MatrixSize;
import dev.egaa.linalg.kernel.MemoryAccount;
import dev.egaa.method.MethodSettings;
import dev.egaa.method.pivot.Tableau;
import dev.egaa.method.screening.ScreenedFit;
import dev.egaa.solver.Inference;

/**
 * The one place that estimates a job's memory, on and off the heap. Vectors follow from a problem's shape, and are
 * reserved at the start. Factors and working sets are known only as a solve goes on, which charges them to its {@link
 * MemoryAccount}, so here they have only a bound.
 *
 * @param least what the job starts with, on one thread
 * @param eachThread what each further thread of folds or targets starts with
 * @param growth the most that one thread is expected to need beyond that
 * @param extra what one thread may take as well, but a lone one can do without or asks for when it knows the size
 */
public record Memory(Footprint least, Footprint eachThread, Footprint growth, Footprint extra) {
    /** The problem's start, bounds, costs and penalties, and the name of a variable. In numbers, as are the following. */
    private static final long PROBLEM_PER_VARIABLE = 16;

    /** The target, weights, offset and scores. */
    private static final long PROBLEM_PER_ROW = 4;

    /** A part of the answer as an array, as a JSON tree and as text. */
    private static final long RESULT_PER_VALUE = 12;

    /** Iterates, trial points and scales, beside Anderson's history. */
    private static final long SOLVE_PER_VARIABLE = 32;

    private static final long SOLVE_PER_ROW = 4;
    private static final long SCREENING_PER_VARIABLE = 24;
    private static final long SCREENING_PER_ROW = 10;

    /** A sparse matrix by columns, while that copy grows; or the pattern and values of its Hessian. */
    private static final long COPIES_PER_SPARSE_ENTRY = 3;

    /** A sparse quadratic's preconditioner while it is made, which its evidence may need whatever the method. */
    private static final long PRECONDITIONER_PER_ENTRY = 5;

    private static final long PRIMAL_DUAL_PER_UNKNOWN = 128;
    private static final long PRIMAL_DUAL_PER_ROW = 64;

    /** The scaled copy of a matrix, the system that is factored, and the graph that orders it. */
    private static final long PRIMAL_DUAL_PER_ENTRY = 8;

    /** An integrator's stages and its interpolator's, each twice as long as x. */
    private static final long SIMULATION_PER_VARIABLE = 100;

    /** Answers are stored in batches of about so many numbers, which are held once as arrays and twice as bytes. */
    private static final long BATCH = 1 << 19;

    /** Targets that share a Gram matrix are solved in blocks of so many. */
    private static final long TARGETS_PER_BLOCK = 256;

    /** Working columns of up to so many rows are always copied. */
    private static final long COPIED_ROWS = 4000;

    private static final long MOST_GARBAGE_BYTES = 128 << 20;

    /** Of a job's solves, without the data that they borrow. */
    static Memory of(Plan plan) {
        Shape shape = plan.shape();
        Workload workload = plan.workload();
        long n = shape.dimension();
        long solve = solveNumbers(plan);
        // A fold has a model of its training rows and one of the others, and a target a model of its own.
        long model = workload.parts() > 1 ? problemNumbers(scores(shape), n) : 0;
        long answers = (long) workload.penalties() + workload.targets() + workload.scenarios();
        // The answer to a scenario or a target has the duals of its bounds and rows too.
        long answer = workload.penalties() == 0 ? 2 * n + constraints(shape).rows() : n;
        long results = RESULT_PER_VALUE
                        * (isPrimalDual(plan) ? 3 * n + 2 * constraints(shape).rows() : n)
                + 3 * Math.min(answers * answer, BATCH + answer)
                + (long) workload.penalties() * workload.folds();
        // A Gram matrix is copied into rows. A fold forms that of its held-out rows, and subtracts it from the whole.
        boolean onGram = plan.algorithm() == Algorithm.SCREENING_ON_GRAM;
        long ownGram = onGram ? (workload.folds() > 0 ? 2 : 1) * n * n : 0;
        boolean shared = plan.algorithm() == Algorithm.SHARED_GRAM;
        long gram = onGram ? n * n : shared ? 2 * n * (n + constraints(shape).rows()) : 0;
        long block = shared ? blockNumbers(plan) : 0;
        Footprint eachThread = onHeap(solve + block + model + ownGram).plusHeap(shape.expressionBytes());
        return new Memory(eachThread.plus(onHeap(results + gram)), eachThread, growth(plan), extra(plan));
    }

    /** Of a simulation, without the data that it borrows. */
    public static Memory ofSimulation(Shape shape) {
        Footprint all = onHeap(SIMULATION_PER_VARIABLE * shape.dimension() + SOLVE_PER_ROW * scores(shape))
                .plusHeap(shape.expressionBytes());
        return new Memory(all, Footprint.NONE, Footprint.NONE, Footprint.NONE);
    }

    /** The dense factor that standard errors take, for so many variables beside the largest factor's categories. */
    public static Footprint ofInference(long order, boolean robust) {
        return onHeap(InverseGram.heapNumbers(order, robust)).plus(offHeap(4 * order * (order + 250)));
    }

    /**
     * With inference after each solve, whose vectors take the place of the solve's. The order of a sparse matrix's dense
     * factor is known only then.
     */
    public Memory withInference(Shape shape, boolean robust) {
        long n = shape.dimension();
        long whole = Math.min(n, Inference.MOST_COVARIANCE_ENTRIES);
        Footprint result = onHeap(RESULT_PER_VALUE * (4 * n + whole * whole));
        Footprint factor = ofInference(shape.matrix().dense() ? n : whole, robust);
        return new Memory(least.plus(result), eachThread, growth.max(factor), extra);
    }

    /** The vectors that belong to a problem's data, beside its matrix. */
    public static Footprint ofVectors(long rows, long variables) {
        return onHeap(problemNumbers(rows, variables));
    }

    /**
     * What a job that has grown takes from the process, which keeps replaced arrays until they are collected: the blocks
     * on the heap once more, and a share of the whole for short-lived vectors and for what the allocator holds back.
     */
    public static Footprint grown(Footprint least, Footprint growth) {
        Footprint live = least.plus(growth);
        return live.plus(new Footprint(0, growth.heapBytes() + Math.min(live.totalBytes() / 4, MOST_GARBAGE_BYTES)));
    }

    /** With what the job holds from start to end, such as its data and its trace. */
    public Memory plus(Footprint held) {
        return new Memory(least.plus(held), eachThread, growth, extra);
    }

    /** A job is admitted if this fits. */
    public Footprint onOneThread() {
        return least.plus(growth);
    }

    /**
     * Runs {@code work} once on each of as many threads as are idle and fit in memory: at least one, and at most {@code
     * most}. Their number depends on other jobs, so they must share out tasks whose results do not depend on it.
     */
    public void onThreads(int most, Runnable work) {
        Cores.run(Math.max(1, Math.min(most, threads())), thread -> {
            try (MemoryAccount.Charge charge = MemoryAccount.takeIfFree(thread == 0 ? 0 : eachThread.heapBytes(), 0)) {
                if (charge != null) {
                    work.run();
                }
            }
        });
    }

    /** How many cores the current solve may use: as many as would fit if it ran alone and each grew as far as it may. */
    public int threads() {
        MemoryAccount account = Cores.account();
        Footprint each = eachThread.plus(growth).plus(extra);
        long byHeap = (account.heapRoom() + eachThread.heapBytes()) / Math.max(1, each.heapBytes());
        long inAll = (account.totalRoom() + eachThread.totalBytes()) / Math.max(1, each.totalBytes());
        return (int) Math.max(1, Math.min(Math.min(byHeap, inAll), Cores.limit()));
    }

    private static long problemNumbers(long rows, long variables) {
        return PROBLEM_PER_ROW * rows + PROBLEM_PER_VARIABLE * variables;
    }

    private static long solveNumbers(Plan plan) {
        Shape shape = plan.shape();
        MatrixSize matrix = shape.matrix();
        long n = shape.dimension();
        long rows = scores(shape);
        long history = history(plan.method());
        long mixing = 4 * history * history;
        if (isPrimalDual(plan)) {
            // A series keeps a tableau, and its scaled matrices while a scenario is solved afresh.
            boolean series = plan.workload().scenarios() > 0;
            return mixing
                    + (series ? Tableau.numbers(unknowns(shape) + (shape.l1() ? 2 * n : 0)) : 0)
                    + (PRIMAL_DUAL_PER_UNKNOWN + 3 * history) * unknowns(shape)
                    + PRIMAL_DUAL_PER_ROW * Math.max(rows, n)
                    + (PRIMAL_DUAL_PER_ENTRY + (series ? COPIES_PER_SPARSE_ENTRY : 0))
                            * (matrix.entries() + constraints(shape).entries());
        }
        long loop = mixing + (SOLVE_PER_VARIABLE + 3 * history) * n + SOLVE_PER_ROW * rows;
        long copies = matrix.dense() ? 0 : COPIES_PER_SPARSE_ENTRY * matrix.entries();
        if (shape.objective() == Shape.Objective.QUADRATIC && !matrix.dense()) {
            return loop + PRECONDITIONER_PER_ENTRY * matrix.entries();
        }
        // Sweeps over sparse columns weigh a copy of the entries, and mix the rows' residuals too.
        long swept = matrix.dense() ? 0 : matrix.entries();
        long sweeps = matrix.dense() ? 0 : history;
        return switch (plan.algorithm()) {
            case SCREENING_ON_GRAM, SCREENING_IN_PLACE, SCREENING_ON_COPY ->
                loop + copies + swept + SCREENING_PER_VARIABLE * n + (SCREENING_PER_ROW + sweeps) * rows;
            case NEWTON -> loop + copies;
            default -> loop;
        };
    }

    /** Two factors of the shared Gram matrix and two of the active rows, and a block's points, gradients and duals. */
    private static long blockNumbers(Plan plan) {
        long n = plan.shape().dimension();
        long rows = constraints(plan.shape()).rows();
        return 2 * n * (n + Math.min(rows, n + 1))
                + (6 * n + rows) * Math.min(plan.workload().targets(), TARGETS_PER_BLOCK);
    }

    /** A shared Gram matrix leaves some targets to a solve of their own, which must fit too. */
    private static boolean isPrimalDual(Plan plan) {
        return plan.alone().algorithm().isPrimalDual();
    }

    /**
     * A dense block of the Hessian with its factor, and as much again while the next is summed. The evidence may form one
     * whatever the method. A block of far more variables than rows is never worth its cost.
     */
    private static Footprint growth(Plan plan) {
        MatrixSize matrix = plan.shape().matrix();
        if (matrix.entries() == 0 || isPrimalDual(plan)) {
            return Footprint.NONE;
        }
        boolean screens = plan.algorithm().screening() != null;
        long largest = screens ? ScreenedFit.MOST_DENSE_VARIABLES : Factorizer.MOST_DENSE_VARIABLES;
        long order = Math.min(Math.min(plan.shape().dimension(), largest), 3 * scores(plan.shape()) + 400);
        long columns = screens && matrix.dense() ? Math.min(matrix.rows(), COPIED_ROWS) * order : 0;
        long blocks = plan.algorithm() == Algorithm.SCREENING_ON_GRAM ? 1 : 2;
        // A Gram matrix is copied for its products.
        long copy = blocks == 1 ? order * order : columns;
        return onHeap(blocks * order * order).plus(offHeap(2 * order * order + copy));
    }

    /** A copy of the matrix for a fold or in single precision, and at worst two dense factors of a system of constraints. */
    private static Footprint extra(Plan plan) {
        MatrixSize matrix = plan.shape().matrix();
        long order = isPrimalDual(plan) ? Math.min(unknowns(plan.shape()), 1 << 20) : 0;
        long single = plan.algorithm() == Algorithm.SCREENING_IN_PLACE ? matrix.entries() / 2 : 0;
        long copy = plan.workload().penalties() > 0 ? matrix.entries() : single;
        return offHeap((matrix.dense() ? copy : 0) + order * order);
    }

    /** An L1 penalty can double the variables. */
    private static long unknowns(Shape shape) {
        return (shape.l1() ? 2 : 1) * shape.dimension() + constraints(shape).rows();
    }

    private static MatrixSize constraints(Shape shape) {
        return shape.constraints() == null ? MatrixSize.NONE : shape.constraints();
    }

    /** One for each row, or for each row and label. */
    private static long scores(Shape shape) {
        MatrixSize matrix = shape.matrix();
        boolean labels = shape.objective() == Shape.Objective.MULTINOMIAL;
        return matrix.rows() * (labels ? shape.dimension() / Math.max(1, matrix.columns()) : 1);
    }

    private static long history(MethodSettings method) {
        if (method instanceof MethodSettings.EgAa guarded) {
            return guarded.memory();
        }
        if (method instanceof MethodSettings.EgAaPaper paper) {
            return paper.memory();
        }
        return method instanceof MethodSettings.Aa plain ? plain.memory() : 0;
    }

    private static Footprint onHeap(long numbers) {
        return new Footprint(Double.BYTES * numbers, 0);
    }

    private static Footprint offHeap(long numbers) {
        return new Footprint(0, Double.BYTES * numbers);
    }
}
