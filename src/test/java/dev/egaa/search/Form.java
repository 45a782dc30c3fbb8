package dev.egaa.search;

import dev.egaa.method.MethodSettings;
import dev.egaa.search.Instance.Kind;
import dev.egaa.search.Judge.Claim;
import dev.egaa.search.Judge.Verdict;
import dev.egaa.solver.targets.Answer;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The ways in which an instance is put to the solver. Each gives problems, with what the solver said of each. */
enum Form {
    SINGLE,
    /** With another origin and in other units. The answer is taken back, and must be the problem's own. */
    MOVED,
    /** Three points of a path of six penalties. */
    PATH,
    /** Three targets in one job. */
    TARGETS,
    /** The same under linear constraints, by their default method. */
    CONSTRAINED;

    /** A problem, and what was said of it. */
    record Attempt(Instance instance, Answer answer, Supplier<Verdict> verdict) {
        Attempt(Instance instance, Answer answer, Claim claim) {
            this(instance, answer, () -> Judge.of(instance, claim));
        }

        Attempt(Instance instance, Answer answer) {
            this(instance, answer, Product.claim(answer));
        }
    }

    boolean takes(Kind kind) {
        return switch (this) {
            case SINGLE, MOVED -> true;
            case PATH -> kind != Kind.QUADRATIC;
            case TARGETS -> kind != Kind.QUADRATIC && kind != Kind.MULTINOMIAL;
            case CONSTRAINED -> kind == Kind.LEAST_SQUARES;
        };
    }

    List<Attempt> attempts(Instance instance, long seed, MethodSettings method) {
        return switch (this) {
            case SINGLE -> List.of(new Attempt(instance, Product.solve(instance, method)));
            case MOVED -> moved(new Move(instance, seed), method);
            case PATH -> path(instance, seed % 3 / 2.0, method);
            case TARGETS -> targets(instance, null, method);
            case CONSTRAINED -> targets(instance, Constraints.of(instance, seed), new MethodSettings.InteriorPoint());
        };
    }

    private static List<Attempt> moved(Move move, MethodSettings method) {
        Answer answer = Product.solve(move.moved(), method);
        return List.of(new Attempt(move.original(), answer, move.back(Product.claim(answer))));
    }

    /** The path penalises the variables that the instance does, or else all. */
    private static List<Attempt> path(Instance instance, double l1Share, MethodSettings method) {
        boolean any = IntStream.range(0, instance.columns()).anyMatch(instance::isPenalised);
        double[] factors = IntStream.range(0, instance.dimension())
                .mapToDouble(j -> j < instance.columns() && (!any || instance.isPenalised(j)) ? 1 : 0)
                .toArray();
        Instance unit = instance.withPenalties(factors, factors);
        return Product.path(unit, l1Share, 6, method).stream()
                .filter(point -> point.index() % 3 == 0 || point.index() == 5)
                .map(point -> new Attempt(
                        unit.scaled(point.penalty() * l1Share, point.penalty() * (1 - l1Share)),
                        Answer.of(point.solution())))
                .toList();
    }

    /** The instance's own target, the same reversed, and the same at a high level if an intercept can take that up. */
    private static List<Attempt> targets(Instance instance, @Nullable Constraints rows, MethodSettings method) {
        double[] own = instance.vector();
        int m = own.length;
        boolean raised = instance.intercept() && !instance.kind().hasUnitlessScores();
        double level = 1e9 * Math.sqrt(instance.objectiveUnit());
        List<Instance> each = List.of(
                instance,
                instance.withVector(
                        IntStream.range(0, m).mapToDouble(i -> own[m - 1 - i]).toArray()),
                instance.withVector(IntStream.range(0, m)
                        .mapToDouble(i -> raised ? own[i] + level : own[(i + 1) % m])
                        .toArray()));
        List<Answer> answers = Product.targets(each, rows, method);
        return IntStream.range(0, answers.size())
                .mapToObj(k -> rows == null
                        ? new Attempt(each.get(k), answers.get(k))
                        : new Attempt(each.get(k), answers.get(k), () -> rows.judge(each.get(k), answers.get(k))))
                .toList();
    }
}
