package dev.egaa.bench;

import dev.egaa.linalg.Cores;
import dev.egaa.linalg.DenseMatrix;
import dev.egaa.linalg.Matrix;
import dev.egaa.linalg.SparseMatrix;
import dev.egaa.problem.Curve;
import dev.egaa.problem.Formula;
import dev.egaa.problem.Huber;
import dev.egaa.problem.LeastSquares;
import dev.egaa.problem.LinearConstraints;
import dev.egaa.problem.LinearModel;
import dev.egaa.problem.Logistic;
import dev.egaa.problem.MultinomialModel;
import dev.egaa.problem.NegativeBinomial;
import dev.egaa.problem.Penalty;
import dev.egaa.problem.Poisson;
import dev.egaa.problem.Problem;
import dev.egaa.problem.Quadratic;
import dev.egaa.problem.SmoothFunction;
import dev.egaa.problem.Tweedie;
import dev.egaa.solver.PathSettings;
import dev.egaa.solver.Session;
import dev.egaa.solver.Solution;
import dev.egaa.solver.Solver;
import dev.egaa.solver.StopRule;
import dev.egaa.solver.Termination;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

/**
 * Times the library's public API for {@code bench.timings.compare}, which runs this file as a program. A line of input is a
 * request whose arrays are places in the file {@code numbers}; or {@code solve}, which prints the seconds and the termination;
 * or {@code answer}, which writes each solution's x to the file {@code answer} and prints their number.
 */
public final class LibraryTimer {
    private final JsonNode request;
    private final JsonNode problem;

    /** Each of the request's arrays: a {@code double[]}, a matrix, or for scenarios a {@code double[][]}. */
    private final Map<JsonNode, Object> arrays = new IdentityHashMap<>();

    private List<Solution> solutions = List.of();

    private LibraryTimer(JsonNode request, ByteBuffer numbers) {
        this.request = request;
        this.problem = request.path("problem");
        problem.findParents("shape").forEach(array -> arrays.put(array, read(array, numbers)));
        request.path("scenarios").findParents("shape").forEach(array -> arrays.put(array, rows(array, numbers)));
    }

    public static void main(String[] args) throws IOException {
        Cores.limit(Integer.parseInt(args[0]));
        Solver.warmUp();
        JsonMapper json = new JsonMapper();
        LibraryTimer timer = new LibraryTimer(json.createObjectNode(), ByteBuffer.allocate(0));
        BufferedReader input = new BufferedReader(new InputStreamReader(System.in, StandardCharsets.UTF_8));
        for (String line = input.readLine(); line != null; line = input.readLine()) {
            switch (line) {
                case "solve" -> System.out.println("= " + timer.time());
                case "answer" -> System.out.println("= " + timer.writeAnswer());
                default -> {
                    timer.close();
                    timer = new LibraryTimer(
                            json.readTree(line), ByteBuffer.wrap(Files.readAllBytes(Path.of("numbers"))));
                    System.out.println("= loaded");
                }
            }
        }
    }

    private String time() {
        long start = System.nanoTime();
        solutions = solve();
        double seconds = (System.nanoTime() - start) / 1e9;
        return seconds + " "
                + solutions.stream()
                        .map(Solution::termination)
                        .filter(termination -> termination != Termination.CONVERGED)
                        .findFirst()
                        .orElse(Termination.CONVERGED);
    }

    private List<Solution> solve() {
        if (request.has("path")) {
            StopRule stop = StopRule.DEFAULT.withTolerance(
                    request.at("/stop/tolerance").asDouble(StopRule.DEFAULT.tolerance()));
            PathSettings settings = PathSettings.DEFAULT
                    .withFolds(request.at("/path/folds").asInt(0))
                    .withStop(stop);
            return Solver.path(function(), Penalty.lasso(1).standardized(), settings)
                    .solutions();
        }
        Problem whole = Problem.of(function(), penalty());
        JsonNode rows = problem.path("constraints");
        if (!rows.isMissingNode()) {
            whole = whole.subjectTo(
                    LinearConstraints.between(matrix(rows), vector(rows, "lower"), vector(rows, "upper")));
        }
        if (problem.has("targets")) {
            return Solver.solveEach(whole, (DenseMatrix) arrays.get(problem.get("targets")));
        }
        return request.has("scenarios") ? series(whole, rows) : List.of(Solver.solve(whole));
    }

    /** The lower limits change from one scenario to the next, and the upper ones may. */
    private List<Solution> series(Problem first, JsonNode rows) {
        double[][] lower = (double[][]) arrays.get(request.at("/scenarios/constraints/lower"));
        double[][] upper = (double[][]) arrays.get(request.at("/scenarios/constraints/upper"));
        List<Solution> series = new ArrayList<>();
        try (Session session = Solver.prepare(first)) {
            for (int k = 0; k < lower.length; k++) {
                series.add(session.setLimits(lower[k], upper == null ? vector(rows, "upper") : upper[k])
                        .solve());
            }
        }
        return series;
    }

    private SmoothFunction function() {
        boolean intercept = problem.path("intercept").asBoolean(false);
        return switch (problem.get("type").asString()) {
            case "quadratic" -> Quadratic.of(matrix(problem), vector(problem, "linear"));
            case "linear" -> Quadratic.ofLinear(vector(problem, "linear"));
            case "formula" -> Formula.of(problem.get("objective").asString(), byName("start"), byName("data"));
            case "curve" -> Curve.of(problem.get("model").asString(), byName("start"), byName("data"), target());
            case "multinomial" ->
                MultinomialModel.of(matrix(problem), integers(target())).withIntercept();
            default -> intercept ? model().withIntercept() : model();
        };
    }

    private LinearModel model() {
        Matrix matrix = matrix(problem);
        return switch (problem.get("type").asString()) {
            case "logistic" -> Logistic.of(matrix, target());
            case "poisson" -> Poisson.of(matrix, target());
            case "tweedie" -> Tweedie.of(matrix, target(), number("power"));
            case "negative-binomial" -> NegativeBinomial.of(matrix, target(), number("theta"));
            case "huber" -> Huber.of(matrix, target(), number("threshold"));
            default -> LeastSquares.of(matrix, target());
        };
    }

    private Penalty penalty() {
        Penalty penalty = Penalty.elasticNet(number("l1"), number("l2"));
        if (problem.has("lower")) {
            return penalty.withLower(vector(problem, "lower")).withUpper(vector(problem, "upper"));
        }
        return problem.get("type").asString().equals("nnls") ? penalty.withLower(0) : penalty;
    }

    private double[] target() {
        return problem.has("targets")
                ? new double[problem.at("/targets/shape/0").asInt()]
                : vector(problem, "target");
    }

    private double number(String field) {
        return problem.path(field).asDouble(0);
    }

    private double[] vector(JsonNode owner, String field) {
        return (double[]) arrays.get(owner.get(field));
    }

    private Matrix matrix(JsonNode owner) {
        return (Matrix) arrays.get(owner.get("matrix"));
    }

    private Map<String, Object> byName(String field) {
        Map<String, Object> values = new HashMap<>();
        for (Map.Entry<String, JsonNode> entry : problem.get(field).properties()) {
            values.put(
                    entry.getKey(),
                    arrays.getOrDefault(entry.getValue(), entry.getValue().asDouble(0)));
        }
        return values;
    }

    private int writeAnswer() throws IOException {
        ByteBuffer bytes = ByteBuffer.allocate(
                Double.BYTES * solutions.size() * solutions.get(0).x().length);
        var doubles = bytes.order(ByteOrder.LITTLE_ENDIAN).asDoubleBuffer();
        solutions.forEach(solution -> doubles.put(solution.x()));
        Files.write(Path.of("answer"), bytes.array());
        return solutions.size();
    }

    private void close() {
        for (Object array : arrays.values()) {
            if (array instanceof Matrix matrix) {
                matrix.close();
            }
        }
    }

    private static Object read(JsonNode array, ByteBuffer numbers) {
        if (!array.has("starts")) {
            return array.get("shape").size() == 1
                    ? doubles(array.get("values"), numbers)
                    : DenseMatrix.of(rows(array, numbers));
        }
        return SparseMatrix.ofRows(
                array.at("/shape/0").asInt(),
                array.at("/shape/1").asInt(),
                integers(doubles(array.get("starts"), numbers)),
                integers(doubles(array.get("columns"), numbers)),
                doubles(array.get("values"), numbers));
    }

    private static double[][] rows(JsonNode array, ByteBuffer numbers) {
        double[] values = doubles(array.get("values"), numbers);
        int columns = array.at("/shape/1").asInt();
        double[][] rows = new double[values.length / columns][];
        Arrays.setAll(rows, i -> Arrays.copyOfRange(values, i * columns, (i + 1) * columns));
        return rows;
    }

    private static int[] integers(double[] values) {
        return Arrays.stream(values).mapToInt(value -> (int) value).toArray();
    }

    private static double[] doubles(JsonNode place, ByteBuffer numbers) {
        double[] values = new double[place.get("length").asInt()];
        numbers.position(place.get("offset").asInt())
                .order(ByteOrder.LITTLE_ENDIAN)
                .asDoubleBuffer()
                .get(values);
        return values;
    }
}
