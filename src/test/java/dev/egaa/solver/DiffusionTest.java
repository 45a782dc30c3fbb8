package dev.egaa.solver;

import static dev.egaa.solver.Solves.DEFAULT;
import static dev.egaa.solver.Solves.filled;
import static dev.egaa.solver.Solves.nonNegative;
import static dev.egaa.solver.Solves.solve;
import static org.assertj.core.api.Assertions.assertThat;

import dev.egaa.linalg.Matrix;
import dev.egaa.linalg.SparseMatrix;
import dev.egaa.linalg.kernel.Vectors;
import dev.egaa.problem.Penalty;
import dev.egaa.problem.Quadratic;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Diffusion on grids with shuffled unknowns, whose answers are chosen or known in closed form. */
class DiffusionTest {
    /** A square or a cube. The k-th point, in the order of rows, is the variable {@code name[k]}. */
    private record Body(int side, int[] name) {
        static Body of(int side, int dimensions) {
            List<Integer> name = new ArrayList<>(
                    IntStream.range(0, (int) Math.pow(side, dimensions)).boxed().toList());
            Collections.shuffle(name, new Random(side));
            return new Body(side, name.stream().mapToInt(i -> i).toArray());
        }

        int size() {
            return name.length;
        }

        /** Conductances are powers of two, so that every sum is exact. {@code leak} ties one face to 0. */
        SparseMatrix matrix(int octaves, double leak) {
            return matrix(octaves, leak, -1);
        }

        /** With no edges from the given layer to the next. */
        SparseMatrix matrix(int octaves, double leak, int cut) {
            Random random = new Random(octaves);
            int face = size() / side;
            int[] rows = new int[13 * size()];
            int[] columns = new int[rows.length];
            double[] values = new double[rows.length];
            int count = 0;
            for (int i = 0; i < size(); i++) {
                rows[count] = name[i];
                columns[count] = name[i];
                values[count++] = i < face ? leak : 0;
                for (int stride = 1; stride < size(); stride *= side) {
                    double conductance = Math.scalb(1.0, random.nextInt(octaves + 1));
                    boolean joined = i / stride % side < side - 1 && !(stride == face && i / face == cut);
                    for (int k = 0; k < 4 && joined; k++) {
                        rows[count] = name[i + k / 2 * stride];
                        columns[count] = name[i + k % 2 * stride];
                        values[count++] = k / 2 == k % 2 ? conductance : -conductance;
                    }
                }
            }
            return SparseMatrix.ofTriplets(size(), size(), rows, columns, values, count);
        }

        /** With conductances of 1 and a load of 1, all the heat from above a layer flows down through it. */
        double[] evenlyHeated(double leak) {
            double[] x = new double[size()];
            for (int i = 0; i < size(); i++) {
                int layer = i / (size() / side);
                x[name[i]] = side / leak + layer * (side - (layer + 1) / 2.0);
            }
            return x;
        }
    }

    private static final Body CUBE = Body.of(28, 3);

    private static Quadratic withAnswer(Matrix matrix, double[] x) {
        double[] linear = new double[x.length];
        matrix.multiply(x, linear);
        Vectors.scale(linear, -1);
        return new Quadratic(matrix, linear);
    }

    private static double[] integers(int size, int least, int bound) {
        return new Random(1).ints(size, least, bound).asDoubleStream().toArray();
    }

    private static void assertClose(double[] found, double[] expected) {
        double[] errors = new double[found.length];
        Vectors.subtract(found, expected, errors);
        assertThat(Vectors.maxAbs(errors)).isLessThan(1e-6 * Vectors.maxAbs(expected));
    }

    private static Solution provedWithoutAFactor(Quadratic quadratic, double[] x) {
        Solution solution = solve(quadratic, Penalty.NONE, DEFAULT);
        assertThat(solution.termination()).isEqualTo(Termination.CONVERGED);
        assertThat(solution.optimality().evidence()).isEqualTo(EvidenceKind.STRONG_CONVEXITY);
        assertThat(solution.hessianEvaluations()).isZero();
        assertClose(solution.x(), x);
        return solution;
    }

    /** By the diagonal, a factor without fill, multigrid on even and on uneven weights, and twice a sampled factor. */
    @ParameterizedTest
    @CsvSource({"14,3,0,110", "28,3,0,60", "120,2,0,30", "120,2,4,40", "28,3,16,60", "120,2,16,70"})
    void theAnswerIsProvedWithoutAFactor(int side, int dimensions, int octaves, int mostIterations) {
        Body body = Body.of(side, dimensions);
        double[] x = integers(body.size(), -8, 16);
        Matrix matrix = body.matrix(octaves, Math.scalb(1.0, octaves));

        assertThat(provedWithoutAFactor(withAnswer(matrix, x), x).iterations()).isLessThan(mostIterations);
    }

    /** With the smaller leak, the rounding of the objective alone is more than the tolerance allows. */
    @ParameterizedTest
    @CsvSource({"1", "0x1p-15"})
    void anEvenLoadGivesTheKnownProfileAndObjective(double leak) {
        Body body = Body.of(120, 2);
        double[] x = body.evenlyHeated(leak);
        Solution solution = provedWithoutAFactor(new Quadratic(body.matrix(0, leak), filled(body.size(), -1)), x);

        assertThat(Math.abs(solution.objective() + Arrays.stream(x).sum() / 2))
                .isLessThanOrEqualTo(solution.optimality().gap());
    }

    @Test
    void aFaceHeldByAHugePenaltyHidesNothing() {
        double[] x = integers(CUBE.size(), 8, 16);
        Solution solution = solve(withAnswer(CUBE.matrix(0, 0x1p66), x), Penalty.NONE, DEFAULT);

        assertThat(solution.termination()).isEqualTo(Termination.CONVERGED);
        assertClose(solution.x(), x);
    }

    @Test
    void theGapOfAnEarlyIterateIsNotUnderstated() {
        double[] x = filled(CUBE.size(), 1);
        Quadratic quadratic = withAnswer(CUBE.matrix(0, 1), x);
        Solution early =
                solve(quadratic, nonNegative(x.length), DEFAULT, new double[x.length], Solves.iterations(5, 1e-8));

        assertThat(early.termination()).isEqualTo(Termination.MAX_ITERATIONS);
        assertThat(early.optimality().gap())
                .isGreaterThanOrEqualTo(early.objective() - Vectors.dot(quadratic.linear(), x) / 2);
    }

    /** All of it is insulated, or the part beyond a cut; or the face that should cool it heats it. */
    @ParameterizedTest
    @CsvSource({"0,-1", "1,30", "-0.001,-1"})
    void aBodyThatCannotLoseItsHeatHasNoMinimum(double leak, int cut) {
        Body body = Body.of(60, 2);
        Quadratic quadratic = new Quadratic(body.matrix(0, leak, cut), filled(body.size(), -1));

        assertThat(solve(quadratic, Penalty.NONE, DEFAULT).termination()).isEqualTo(Termination.UNBOUNDED);
    }
}
