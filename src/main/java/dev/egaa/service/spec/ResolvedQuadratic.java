package dev.egaa.service.spec;

import dev.egaa.data.design.Design;
import dev.egaa.data.design.Encoding;
import dev.egaa.data.design.Labelling;
import dev.egaa.data.design.Preparation;
import dev.egaa.data.design.TableStore;
import dev.egaa.linalg.Matrix;
import dev.egaa.linalg.kernel.Symmetry;
import dev.egaa.problem.Problem;
import dev.egaa.problem.Quadratic;
import dev.egaa.service.web.ApiException;
import dev.egaa.solver.plan.Footprint;
import dev.egaa.solver.plan.Shape;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/** The type {@code quadratic}. */
final class ResolvedQuadratic extends ResolvedProblem {
    /** The triplets of both triangles, their order, and the rows made of them. */
    private static final long MIRRORING_BYTES_PER_ENTRY = 72;

    private final ResolvedMatrix matrix;
    private final boolean mirror;
    private final VariableSettings perVariable;

    ResolvedQuadratic(TableStore tables, Instance instance) {
        super(tables, instance);
        matrix = ResolvedMatrix.of(tables, instance);
        mirror = Boolean.TRUE.equals(instance.problem().mirror());
        Checks.admit(tables, matrixData());
        if (matrix.rows() != matrix.columns()) {
            String size = matrix.rows() + " × " + matrix.columns();
            throw ApiException.invalid(
                    "problem.matrix",
                    size,
                    "must be square for a quadratic, but is " + size,
                    "Send a square Q, or use the type least-squares.");
        }
        warnings.addAll(matrix.design().warnings());
        var reader = new VariableSettingsReader(
                tables, instance.problem(), matrix.encoding(), matrix.columns(), warnings::add);
        perVariable = reader.read(matrixData());
        scenarios = reader.scenarios(instance.scenarios(), perVariable, matrixData());
    }

    private Footprint matrixData() {
        Footprint copy = matrix.size().dense()
                ? new Footprint(0, matrix.own().nativeBytes())
                : new Footprint(MIRRORING_BYTES_PER_ENTRY * matrix.size().entries(), 0);
        return mirror ? matrix.data().plus(copy) : matrix.data();
    }

    @Override
    void checkEntries() {
        if (matrix.design().shape().symmetric()) {
            return;
        }
        try (Design design = matrix.design().load()) {
            Symmetry.firstViolation(design.matrix())
                    .filter(violation -> !(violation.oneTriangle() && mirror))
                    .ifPresent(violation -> {
                        throw asymmetric(violation);
                    });
        }
    }

    private static ApiException asymmetric(Symmetry.Violation at) {
        String fault = "is not symmetric: entry [" + at.row() + "][" + at.column() + "] is "
                + ApiException.shorten(at.value()) + ", but entry [" + at.column() + "][" + at.row() + "] is "
                + ApiException.shorten(at.mirrored());
        return at.oneTriangle()
                ? ApiException.invalid(
                        "problem.matrix",
                        at.value(),
                        fault + ". It looks like one triangle",
                        "Set problem.mirror to true to copy it into the other, or send both triangles.")
                : ApiException.invalid(
                        "problem.matrix",
                        at.value(),
                        fault,
                        "Send (Q + Qᵀ)/2, which gives the same objective; or send one triangle and set problem.mirror to true.");
    }

    @Override
    public Shape shape() {
        return new Shape(
                Shape.Objective.QUADRATIC,
                matrix.size(),
                matrix.columns(),
                perVariable.hasL1(),
                perVariable.constraints().size());
    }

    @Override
    public Footprint data() {
        return matrixData().plus(perVariable.constraints().data());
    }

    @Override
    public Encoding encoding() {
        return matrix.encoding();
    }

    @Override
    public int rows() {
        return matrix.rows();
    }

    @Override
    public @Nullable Labelling constraintNames() {
        return perVariable.constraints().names().get();
    }

    @Override
    public @Nullable Preparation preparation() {
        return matrix.design().preparation();
    }

    @Override
    LoadedProblem build(Resources held, BooleanSupplier interrupted) {
        Matrix given = held.add(matrix.design().load()).matrix();
        Matrix whole = mirror ? held.add(Symmetry.mirror(given)) : given;
        Problem free = Problem.of(Quadratic.unchecked(whole, perVariable.linear()), perVariable.penalty());
        return new LoadedProblem(
                Estimator.complete(
                        free, encoding(), perVariable.constraints().build().apply(held)),
                start(),
                held);
    }
}
