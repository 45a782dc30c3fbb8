package dev.egaa.service.spec;

import dev.egaa.data.design.Encoding;
import dev.egaa.data.design.Labelling;
import dev.egaa.data.design.TableStore;
import dev.egaa.data.format.Dataset;
import dev.egaa.linalg.SparseMatrix;
import dev.egaa.linalg.kernel.MatrixSize;
import dev.egaa.problem.LinearConstraints;
import dev.egaa.problem.Problem;
import dev.egaa.problem.Quadratic;
import dev.egaa.service.web.ApiException;
import dev.egaa.solver.plan.Footprint;
import dev.egaa.solver.plan.Memory;
import dev.egaa.solver.plan.Shape;
import java.util.List;
import java.util.Objects;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/** The type {@code linear}. It counts as constrained even without rows, since only those methods can solve it. */
final class ResolvedLinear extends ResolvedProblem {
    private final Encoding encoding;
    private final Footprint vectors;
    private final VariableSettings perVariable;

    ResolvedLinear(TableStore tables, Instance instance) {
        super(tables, instance);
        ProblemSpec spec = instance.problem();
        ScenariosSpec.Rows eachCosts =
                instance.scenarios() == null ? null : instance.scenarios().linear();
        VectorSpec costs = spec.linear() == null && eachCosts != null ? new VectorSpec.Same(0) : spec.linear();
        if (costs == null) {
            throw ApiException.invalid(
                    "problem.linear",
                    null,
                    "is missing",
                    "Send the costs c, to minimise cᵀx. For linear regression, use the type \"least-squares\".");
        }
        ConstraintsReader constraints = ConstraintsReader.of(tables, spec);
        int variables = countVariables(costs, constraints, eachCosts);
        vectors = Memory.ofVectors(0, variables);
        Checks.admit(tables, vectors);
        List<String> names = variableNames(costs, constraints);
        encoding = names != null && names.size() == variables ? Encoding.named(names) : Encoding.plain(variables);
        var reader = new VariableSettingsReader(tables, spec, encoding, variables, warnings::add);
        perVariable = reader.read(vectors);
        scenarios = reader.scenarios(instance.scenarios(), perVariable, vectors);
    }

    /** The costs say how many variables there are, or else the constraints or the scenarios' costs do. */
    private int countVariables(
            VectorSpec costs, @Nullable ConstraintsReader constraints, ScenariosSpec.@Nullable Rows eachCosts) {
        if (constraints != null && (constraints.header() != null || !(costs instanceof VectorSpec.Each))) {
            return constraints.columns();
        }
        if (costs instanceof VectorSpec.Each each && each.values().length > 0) {
            return each.values().length;
        }
        if (costs instanceof DatasetReference reference) {
            return Labelling.vectorLength(stored(reference).contents());
        }
        if (eachCosts != null) {
            return new ScenarioField(tables, "scenarios.linear", eachCosts).columns;
        }
        throw ApiException.invalid(
                "problem.linear",
                null,
                "does not say how many variables there are",
                "Send an array with a cost for each variable.");
    }

    /** The header of the constraints, or else the labels of the costs. */
    private @Nullable List<String> variableNames(VectorSpec costs, @Nullable ConstraintsReader constraints) {
        List<String> header = constraints == null ? null : constraints.header();
        if (header != null || !(costs instanceof DatasetReference reference)) {
            return header;
        }
        Labelling labelling = Labelling.ofVector(stored(reference));
        return labelling == null ? null : labelling.labels().names();
    }

    private Dataset stored(DatasetReference costs) {
        return tables.table("problem.linear.dataset", costs.dataset());
    }

    @Override
    public Shape shape() {
        int n = perVariable.variables();
        MatrixSize rows = Objects.requireNonNullElse(perVariable.constraints().size(), new MatrixSize(0, n, 0, false));
        return new Shape(Shape.Objective.QUADRATIC, new MatrixSize(n, n, 0, false), n, perVariable.hasL1(), rows);
    }

    @Override
    public Footprint data() {
        return vectors.plus(perVariable.constraints().data());
    }

    @Override
    public Encoding encoding() {
        return encoding;
    }

    @Override
    public @Nullable Labelling constraintNames() {
        return perVariable.constraints().names().get();
    }

    @Override
    LoadedProblem build(Resources held, BooleanSupplier interrupted) {
        int n = perVariable.variables();
        LinearConstraints rows = Objects.requireNonNullElseGet(
                perVariable.constraints().build().apply(held),
                () -> new LinearConstraints(zeros(0, n), new double[0], new double[0]));
        Problem free = Problem.of(Quadratic.unchecked(zeros(n, n), perVariable.linear()), perVariable.penalty());
        return new LoadedProblem(Estimator.complete(free, encoding, rows), start(), held);
    }

    private static SparseMatrix zeros(int rows, int columns) {
        return SparseMatrix.ofRows(rows, columns, new int[rows + 1], new int[0], new double[0]);
    }
}
