package dev.egaa.linalg.factor;

import dev.egaa.linalg.SparseMatrix;
import dev.egaa.linalg.curvature.Curvature;
import dev.egaa.linalg.curvature.DenseBlock;
import dev.egaa.linalg.curvature.GramCurvature;
import dev.egaa.linalg.curvature.MatrixCurvature;
import dev.egaa.linalg.curvature.SparsePattern;
import dev.egaa.linalg.kernel.SharedRows;
import java.util.Objects;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The one place that chooses how to factor a Hessian among some variables, by what each way would cost. It keeps what
 * serves the same function's Hessian at any point: a sparse block's pattern and ordering, and a wide matrix's row
 * products. Costs are rough nanoseconds of one core, known from sizes before anything is spent, and infinite for what
 * would not fit in memory.
 */
public final class Factorizer {
    /** The largest dense block: 5,000 variables, or fewer where one would take a sixteenth of the heap. */
    public static final int MOST_DENSE_VARIABLES =
            (int) Math.min(5000, Math.sqrt(Runtime.getRuntime().maxMemory() / (16.0 * Double.BYTES)));

    /** The memory that one factorisation may take. */
    public static final long MOST_BYTES = 6L * Double.BYTES * MOST_DENSE_VARIABLES * MOST_DENSE_VARIABLES;

    /** About 30 ms, which is always worth paying for a certain answer. */
    public static final double NEGLIGIBLE = 3e7;

    /** About a minute, the most that is paid for one factorisation. */
    public static final double AFFORDABLE = 6e10;

    /** A sparse pattern, its values and their working copies take about 48 bytes an entry, and get half the memory. */
    private static final long MOST_SPARSE_ENTRIES = MOST_BYTES / 2 / 48;

    /** Of finding and ordering a pattern. */
    private static final double LEAST_COST_PER_ENTRY = 50;

    private static final double FLOPS_PER_NANOSECOND = 25;

    private static final int WIDEST_BAND = 8;

    /** A scaled block whose least curvature is above this is far from the error of single precision. */
    private static final double LEAST_ROUNDED = 1e-4;

    private final Curvature shape;
    private final int[] variables;
    private double analysisCost;
    private double sparseCost = Double.POSITIVE_INFINITY;
    private double wideCost;
    private boolean roundsWell = true;
    private int bandWidth = -1;
    private @Nullable Analysis analysis;
    private double @Nullable [] rowGram;

    /** For the compact matrix, if the variables are all those of a matrix with shared runs. */
    private final @Nullable Factorizer compact;

    private record Analysis(SparsePattern pattern, SymbolicLdl symbolic) {}

    /** {@code shape} is the Hessian at any one point. */
    public Factorizer(Curvature shape, int[] variables) {
        this.shape = shape;
        this.variables = variables;
        double share = (double) variables.length / shape.order();
        this.analysisCost = shape.analysisCost() * Math.max(share, 0.1);
        this.wideCost = share == 1 && shape instanceof GramCurvature gram
                ? WoodburyFactorization.cost(gram)
                : Double.POSITIVE_INFINITY;
        this.compact = share == 1 && shape instanceof GramCurvature gram && SharedRows.of(gram.matrix()) != null
                ? ofAll(SharedRowsFactorization.compact(gram))
                : null;
    }

    private static Factorizer ofAll(Curvature shape) {
        return new Factorizer(shape, IntStream.range(0, shape.order()).toArray());
    }

    /** What forming and factoring a dense block of so many variables costs. */
    public static double denseCost(Curvature curvature, int count) {
        return count > MOST_DENSE_VARIABLES
                ? Double.POSITIVE_INFINITY
                : curvature.denseCost(count) + Cholesky.cost(count);
    }

    /** A dense block of any few variables, not yet factored. */
    public static BlockFactorization dense(Curvature curvature, int[] variables) {
        return new DenseFactorization(curvature, curvature.dense(variables));
    }

    public static double rankRevealingCost(Curvature curvature, int count) {
        return QrFactorization.cost(curvature, count);
    }

    /** Finds what a sparse factor would cost, unless finding out costs more than the allowance or than another way. */
    public void analyseWithin(double allowance) {
        double other = Math.min(denseCost(shape, variables.length), wideCost);
        if (analysisCost > Math.min(allowance, other) || Double.isInfinite(analysisCost) || variables.length == 0) {
            return;
        }
        analysisCost = Double.POSITIVE_INFINITY;
        long mostEntries = (long) Math.min((double) MOST_SPARSE_ENTRIES, allowance / LEAST_COST_PER_ENTRY);
        SparsePattern pattern = shape.pattern(variables, mostEntries);
        if (pattern == null) {
            // The guess was far too low, so the next try waits for a much larger allowance.
            analysisCost = mostEntries < MOST_SPARSE_ENTRIES ? 8 * allowance : analysisCost;
            return;
        }
        SymbolicLdl.within(pattern.lower(), FLOPS_PER_NANOSECOND * Math.min(other, AFFORDABLE))
                .filter(symbolic -> symbolic.bytes() <= MOST_BYTES)
                .ifPresent(symbolic -> {
                    analysis = new Analysis(pattern, symbolic);
                    sparseCost = shape.sparseCost() + symbolic.cost();
                });
    }

    /** Likewise, for a caller that will use {@link #factor} and needs no {@link #block}. */
    public void analyseWholeWithin(double allowance) {
        if (compact == null) {
            analyseWithin(allowance);
        } else {
            compact.analyseWithin(allowance);
        }
    }

    private double compactCost() {
        return compact == null ? Double.POSITIVE_INFINITY : compact.sparseCost;
    }

    /** Like {@link #analyseWithin}, but takes a narrow band as it is. */
    public void analyseAsBandOrWithin(double allowance) {
        int width = shape instanceof MatrixCurvature given && given.matrix() instanceof SparseMatrix sparse
                ? BandFactorization.width(sparse)
                : Integer.MAX_VALUE;
        if (width <= WIDEST_BAND && variables.length > WIDEST_BAND) {
            bandWidth = width;
            sparseCost = BandFactorization.cost(variables.length, width);
        } else {
            analyseWithin(allowance);
        }
    }

    /** Infinite until {@link #analyseWithin} has found a sparse factor. */
    public double sparseCost() {
        return sparseCost;
    }

    /** What {@link #block} and its first factorisation cost. */
    public double blockCost() {
        return Math.min(sparseCost, denseCost(shape, variables.length));
    }

    /** What {@link #factor} costs. */
    public double cost() {
        return Math.min(Math.min(wideCost, compactCost()), blockCost());
    }

    /** The sparse block, not yet factored. {@link #sparseCost} must be finite. */
    public BlockFactorization sparse(Curvature curvature) {
        if (bandWidth >= 0) {
            return new BandFactorization((MatrixCurvature) curvature, variables, bandWidth);
        }
        Analysis known = Objects.requireNonNull(analysis);
        return new SparseFactorization(curvature, curvature.sparse(known.pattern()), known.symbolic());
    }

    /** The cheaper of the dense and the sparse block, not yet factored. {@link #blockCost} must be finite. */
    public BlockFactorization block(Curvature curvature) {
        return sparseCost < denseCost(shape, variables.length) ? sparse(curvature) : dense(curvature, variables);
    }

    /**
     * Like {@link #factor}, for steps that are repeated anyway. A costly dense block is formed in single precision, until
     * one is too ill-conditioned for that.
     */
    public @Nullable Factorization factorRoughly(Curvature curvature) {
        boolean isDense = cost() == denseCost(shape, variables.length) && Double.isFinite(cost());
        DenseBlock rounded =
                roundsWell && isDense && cost() > NEGLIGIBLE / 4 ? curvature.roundedDense(variables) : null;
        if (rounded != null) {
            BlockFactorization block = new DenseFactorization(curvature, rounded);
            roundsWell = false;
            try {
                roundsWell = block.factorAll() && block.isResolved() && block.leastCurvature() >= LEAST_ROUNDED;
                if (roundsWell) {
                    return block;
                }
            } finally {
                if (!roundsWell) {
                    block.close();
                }
            }
        }
        return factor(curvature);
    }

    /** Factors with every variable free, in the cheapest way; null if there is none, or the Hessian is indefinite. */
    public @Nullable Factorization factor(Curvature curvature) {
        if (compact != null && compactCost() < Math.min(wideCost, blockCost())) {
            GramCurvature gram = (GramCurvature) curvature;
            return SharedRowsFactorization.of(gram, compact.sparse(SharedRowsFactorization.compact(gram)));
        }
        if (wideCost < blockCost() && curvature instanceof GramCurvature gram) {
            rowGram = rowGram == null ? WoodburyFactorization.rowGram(gram) : rowGram;
            Factorization wide = WoodburyFactorization.of(gram, rowGram);
            if (wide != null) {
                return wide;
            }
            wideCost = Double.POSITIVE_INFINITY;
        }
        if (Double.isInfinite(blockCost())) {
            return null;
        }
        BlockFactorization block = block(curvature);
        boolean definite = false;
        try {
            definite = block.factorAll();
            return definite ? block : null;
        } finally {
            if (!definite) {
                block.close();
            }
        }
    }
}
