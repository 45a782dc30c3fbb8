package dev.egaa.data.design;

import static org.assertj.core.api.Assertions.assertThat;

import dev.egaa.service.dataset.TableStores;
import dev.egaa.service.spec.Instance;
import dev.egaa.service.spec.LoadedProblem;
import dev.egaa.service.spec.PathSpec;
import dev.egaa.service.spec.ProblemSpec;
import dev.egaa.service.spec.ProblemType;
import dev.egaa.service.spec.Problems;
import dev.egaa.service.spec.ResolvedProblem;
import dev.egaa.service.web.Caller;
import dev.egaa.solver.plan.Shape;
import dev.egaa.solver.plan.Workload;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.springframework.beans.factory.annotation.Autowired;
import tools.jackson.databind.json.JsonMapper;

class ResolvedProblemTest extends ModelTest {
    private static final String ROWS = "'matrix': [[1, 2], [3, 5], [4, 4]]";
    private static final String SUM = "'constraints': {'matrix': [[1, 1]], 'upper': 1}";

    @Autowired
    private Problems problems;

    @Autowired
    private TableStores stores;

    @Autowired
    private JsonMapper mapper;

    /** A new type does not compile until it has an example here. */
    private String example(ProblemType type) {
        return switch (type) {
            case QUADRATIC -> "'type': 'quadratic', 'matrix': {'diagonal': [1, 2]}, 'l1': 1, " + SUM;
            case LEAST_SQUARES -> "'type': 'least-squares', 'target': [1, 2, 3], " + ROWS + ", " + SUM;
            case NNLS -> "'type': 'nnls', 'matrix': {'dataset': '%s'}".formatted(upload("1 1:1 / 2 9:2"));
            case LOGISTIC -> "'type': 'logistic', 'target': [0, 1, 0], 'intercept': true, 'l1': 1, " + ROWS;
            case HUBER -> "'type': 'huber', 'target': [1, 2, 3], 'l1': 1, 'penaltyFactors': 0, " + ROWS;
            case POISSON ->
                "'type': 'poisson', 'target': 'y', 'matrix': {'dataset': '%s'}"
                        .formatted(upload("a,b,y / 1,2,3 / 4,5,6 / 2,9,1"));
            case NEGATIVE_BINOMIAL -> "'type': 'negative-binomial', 'target': [1, 20, 3], " + ROWS;
            case TWEEDIE -> "'type': 'tweedie', 'power': 1.5, 'target': [1, 2, 3], " + ROWS;
            case MULTINOMIAL -> "'type': 'multinomial', 'target': [1, 2, 3], 'intercept': true, " + ROWS;
            case LINEAR -> "'type': 'linear', 'linear': [1, 2], 'lower': 0";
            case MPS ->
                "'type': 'mps', 'dataset': '%s'"
                        .formatted(upload("NAME t / ROWS /  N c /  L r / COLUMNS /  x c 1 r 1 /  y r 2 / ENDATA"));
            case ROSENBROCK -> "'type': 'rosenbrock'";
            case FORMULA -> "'type': 'formula', 'objective': 'sum((x - column1)^2)', 'start': {'x': 1}, " + ROWS;
            case CURVE -> "'type': 'curve', 'model': 'column2^a', 'start': {'a': 1}, 'target': [1, 2, 3], " + ROWS;
        };
    }

    @ParameterizedTest
    @EnumSource
    void theShapeThatIsAdmittedIsTheShapeThatIsLoaded(ProblemType type) {
        ResolvedProblem accepted = check(example(type), null);
        Instance stored = Instance.unpack(accepted.instance().pack(mapper), mapper);

        try (LoadedProblem loaded = problems.resolve(Caller.ANONYMOUS, stored).load(() -> false)) {
            assertThat(accepted.shape()).isEqualTo(Shape.of(loaded.problem()));
            assertThat(loaded.start()).hasSize(loaded.problem().dimension());
        }
    }

    @Test
    void itNamesEveryDataSetThatItReads() {
        String[] ids = {
            upload("1,2 / 3,5 / 4,4"),
            upload("7 / 8 / 9"),
            upload("1 / 2 / 1"),
            upload("-3 / -4"),
            upload("1,1 / 1,-1"),
            upload("5 / 6")
        };

        ResolvedProblem problem = check(json("""
                'type': 'least-squares', 'matrix': {'dataset': '%s'}, 'target': {'dataset': '%s'},
                'weights': {'dataset': '%s'}, 'lower': {'dataset': '%s'},
                'constraints': {'matrix': {'dataset': '%s'}, 'upper': {'dataset': '%s'}}""", (Object[]) ids), null);

        assertThat(problem.datasets()).containsExactlyInAnyOrder(ids);
    }

    @Test
    void itsWorkloadCountsPenaltiesFoldsAndTargets() {
        String lasso = "'type': 'least-squares', 'target': [1, 2, 3], " + ROWS;

        assertThat(check(lasso, null).workload()).isEqualTo(Workload.SINGLE);
        assertThat(check(lasso, "{'count': 7, 'folds': 3}").workload()).isEqualTo(Workload.path(7, 3));
        assertThat(check("'type': 'nnls', 'targets': [[1, 2], [3, 4], [5, 6]], " + ROWS, null)
                        .workload())
                .isEqualTo(Workload.targets(2));
    }

    private ResolvedProblem check(String fields, String path) {
        return inRequest(() -> Problems.check(
                stores.of(Caller.ANONYMOUS),
                mapper.readValue(json("{%s}", fields), ProblemSpec.class),
                null,
                path == null ? null : mapper.readValue(json(path), PathSpec.class),
                null,
                null));
    }
}
