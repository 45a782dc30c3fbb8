package dev.egaa.linalg.factor;

import dev.egaa.linalg.curvature.ChangeOfVariables;
import dev.egaa.linalg.curvature.Coordinates;
import dev.egaa.linalg.curvature.GramCurvature;
import dev.egaa.linalg.kernel.CompactRows;
import dev.egaa.linalg.kernel.SharedRows;
import dev.egaa.linalg.kernel.Vectors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Solves with the Hessian of {@link SharedRows}, which is dense, by a sparse factor of their compact matrix's Hessian.
 * There each run has a variable of its own, which a linear constraint ties to the variables that it stands for.
 */
final class SharedRowsFactorization extends Factorization {
    /** A singular factor's solves are so many times too long before the constraints cut them down, which costs digits. */
    private static final double RIDGE = 1e-9;

    private final BlockFactorization factor;
    private final CompactRows rows;
    private final List<Constraint> constraints = new ArrayList<>();

    /** In the factor's coordinates: its normal, and the cheapest move that mends a violation of 1 and keeps the earlier ones. */
    @SuppressWarnings("ArrayRecordComponent")
    private record Constraint(double[] normal, double[] move) {}

    private SharedRowsFactorization(GramCurvature gram, BlockFactorization factor, CompactRows rows) {
        super(
                gram,
                new Coordinates(
                        IntStream.range(0, gram.order()).toArray(),
                        rows.withoutRuns(factor.coordinates().scale()),
                        ChangeOfVariables.NONE));
        this.factor = factor;
        this.rows = rows;
    }

    /** The Hessian of the compact matrix, in which the runs' variables have no penalty. */
    static GramCurvature compact(GramCurvature gram) {
        CompactRows rows = new CompactRows(gram.matrix());
        double[] mean = gram.mean();
        double[] typical = rows.padded(gram.typical());
        Arrays.fill(typical, gram.matrix().columns(), rows.matrix().columns(), 1);
        return new GramCurvature(
                rows.matrix(),
                gram.weights(),
                mean == null ? null : rows.padded(mean),
                ChangeOfVariables.NONE,
                rows.padded(gram.l2()),
                typical);
    }

    /** Takes over a block of the {@link #compact} Hessian that is not yet factored. Null if it cannot be. */
    static @Nullable Factorization of(GramCurvature gram, BlockFactorization block) {
        SharedRowsFactorization whole = new SharedRowsFactorization(gram, block, new CompactRows(gram.matrix()));
        boolean definite = false;
        try {
            definite = block.factorAll() && whole.constrain(Objects.requireNonNull(SharedRows.of(gram.matrix())));
            return definite ? whole : null;
        } finally {
            if (!definite) {
                block.close();
            }
        }
    }

    private boolean constrain(SharedRows shared) {
        if (!factor.isResolved()) {
            factor.raiseRidge(RIDGE);
        }
        double[] scale = factor.coordinates().scale();
        for (SharedRows.Run run : shared.runs()) {
            double[] normal = new double[scale.length];
            for (int p = 0; p < run.columns().length; p++) {
                normal[run.columns()[p]] = run.values()[p];
            }
            normal[shared.columns() + constraints.size()] = -1;
            Vectors.multiply(normal, scale, normal);
            double[] move = normal.clone();
            solveConstrained(move);
            double effect = Vectors.dot(normal, move);
            if (!(effect > 0)) {
                return false;
            }
            Vectors.scale(move, 1 / effect);
            constraints.add(new Constraint(normal, move));
        }
        return true;
    }

    private void solveConstrained(double[] v) {
        factor.solve(v);
        for (Constraint constraint : constraints) {
            Vectors.addScaled(v, -Vectors.dot(constraint.normal(), v), constraint.move());
        }
    }

    @Override
    public void solve(double[] v) {
        double[] longer = rows.padded(v);
        solveConstrained(longer);
        Vectors.copy(rows.withoutRuns(longer), v);
    }

    @Override
    public boolean isResolved() {
        return leastCurvature() >= Math.max(LEAST_RESOLVED, 100 * factor.ridge());
    }

    @Override
    public void close() {
        factor.close();
    }
}
