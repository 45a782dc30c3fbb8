package dev.egaa.service.spec;

import dev.egaa.data.design.TableStore;
import dev.egaa.data.format.json.Names;
import dev.egaa.service.dataset.TableStores;
import dev.egaa.service.web.ApiException;
import dev.egaa.service.web.Caller;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Component;

/** Turns a request's problem into a {@link ResolvedProblem}. Refusals name fields under {@code problem}. */
@Component
public final class Problems {
    private final TableStores stores;

    Problems(TableStores stores) {
        this.stores = stores;
    }

    /** Finds everything that is wrong with a problem and its start, so that a queued job can only fail by our fault. */
    public ResolvedProblem check(Caller caller, @Nullable ProblemSpec spec, @Nullable Start x0) {
        if (spec != null && spec.targets() != null) {
            throw ApiException.invalid(
                    "problem.targets",
                    null,
                    "is taken only by a job of its own",
                    "Send one target here, or post the problem to /v1/jobs.");
        }
        return check(stores.of(caller), spec, x0, null, null, null);
    }

    /** Likewise for a job of its own, which may have a path, many targets, inference or scenarios. */
    public static ResolvedProblem check(
            TableStore tables,
            @Nullable ProblemSpec spec,
            @Nullable Start x0,
            @Nullable PathSpec path,
            @Nullable InferenceSpec inference,
            @Nullable ScenariosSpec scenarios) {
        if (spec == null) {
            throw ApiException.invalid(
                    "problem", null, "is missing", "Send one, such as {\"problem\": {\"type\": \"rosenbrock\"}}.");
        }
        ProblemType type = spec.type();
        if (type == null) {
            throw ApiException.invalid(
                    "problem.type", null, "is missing", Names.suggest("", Names.all(ProblemType.class)));
        }
        if (scenarios != null) {
            scenarios.check(spec, type, path, inference);
        }
        refuseForeignFields(spec, type);
        if (inference != null) {
            inference.check(spec, type, path);
        }
        if (spec.targets() != null && spec.target() != null) {
            throw ApiException.invalid(
                    "problem.targets", null, "cannot be given with problem.target", "Remove one of the two.");
        }
        if (path != null && spec.constraints() != null) {
            throw ApiException.invalid(
                    "path",
                    null,
                    "cannot be given with problem.constraints",
                    "Remove one of the two, or post a job for each penalty.");
        }
        if (path != null) {
            path.check(spec, type);
        }
        double[] given = x0 instanceof Start.Each each ? each.values() : null;
        ResolvedProblem problem = type.resolve(tables, new Instance(spec, given, null, path, inference, scenarios));
        if (scenarios == null || !scenarios.hasRowLimits()) {
            requireLimits(spec.constraints());
        }
        problem.checkEntries();
        if (problem.scenarios != null) {
            problem.scenarios.checkEntries();
        }
        if (x0 != null) {
            problem.startAt(x0);
        } else {
            problem.checkStart();
        }
        return problem;
    }

    /** Resolves a problem that has passed {@link #check} before, as that of a stored job has. */
    public ResolvedProblem resolve(Caller caller, Instance instance) {
        return instance.type().resolve(stores.of(caller), instance);
    }

    private static void requireLimits(@Nullable ConstraintsSpec constraints) {
        if (constraints != null && constraints.lower() == null && constraints.upper() == null) {
            throw ApiException.invalid(
                    "problem.constraints",
                    null,
                    "has neither lower nor upper, so it constrains nothing",
                    "Send either or both, with the same numbers in both for equalities.");
        }
    }

    private static void refuseForeignFields(ProblemSpec spec, ProblemType type) {
        List<String> fields = type.fields();
        GivenFields.of(spec).forEach((field, value) -> {
            if (!field.equals("type") && !fields.contains(field)) {
                throw ApiException.invalid(
                        "problem." + field,
                        value instanceof Number || value instanceof Boolean ? value : null,
                        "is not a field of the type " + Names.of(type) + ", which takes " + String.join(", ", fields),
                        switch (field) {
                            case "dataset", "part" ->
                                "Name a data set as the matrix: \"matrix\": {\"dataset\": id}. For an MPS file, use the type mps.";
                            case "data" -> "Send the matrix as problem.matrix.";
                            case "constraints" ->
                                "Only quadratic, linear, least-squares and nnls take linear constraints.";
                            default -> "Remove it, or choose another problem.type.";
                        });
            }
        });
    }
}
