"""Formulas, beside SciPy's L-BFGS-B with a gradient that is written in NumPy."""

from functools import partial
from typing import Any, Callable, Iterator, NamedTuple

import numpy as np
from bench.cases import Array, Random, correlated
from bench.timings.compare.task import Entry, Solve, Task, peer
from scipy.optimize import minimize
from scipy.special import digamma, expit, gammaln

VARIABLES, ROWS, COLUMNS = 10_000, 100_000, 20
MOST_ITERATIONS = 100_000
ACCURACY = 1e-8


class Formula(NamedTuple):
    objective: str
    start: dict[str, Any]
    data: dict[str, Array]
    value_and_gradient: Callable[[Array], tuple[float, Array]]


def rosenbrock(first: slice, second: slice, text: tuple[str, str], start: Array) -> Formula:
    def evaluate(x: Array) -> tuple[float, Array]:
        valley, rest = x[second] - x[first] ** 2, 1 - x[first]
        gradient = np.zeros_like(x)
        gradient[first] = -400 * x[first] * valley - 2 * rest
        gradient[second] += 200 * valley
        return float(100 * valley @ valley + rest @ rest), gradient

    return Formula("sum(100*(x[{1}] - x[{0}]^2)^2 + (1 - x[{0}])^2)".format(*text), {"x": start}, {}, evaluate)


def logistic(random: Random, correlation: float) -> Formula:
    matrix = correlated(random, ROWS, COLUMNS, correlation)
    y = 1.0 * (random.random(ROWS) < expit(matrix @ random.normal(0, 0.3, COLUMNS)))

    def evaluate(b: Array) -> tuple[float, Array]:
        z = matrix @ b
        return float(np.mean(np.logaddexp(0, z) - y * z)), matrix.T @ (expit(z) - y) / ROWS

    return Formula("mean(softplus(A @ b) - y*(A @ b))", {"b": np.zeros(COLUMNS)}, {"A": matrix, "y": y}, evaluate)


def weibull(random: Random) -> Formula:
    t = 30 * random.weibull(1.7, ROWS)
    logs = np.log(t)

    def evaluate(x: Array) -> tuple[float, Array]:
        k = np.exp(x[0])
        z = k * (logs - x[1])
        rest = np.exp(z) - 1
        return float(np.mean(rest - z) + 1 - x[0]), np.array([rest @ z / ROWS - 1, -k * np.mean(rest)])

    text = "mean(exp(exp(a)*(log(t) - b)) - exp(a)*(log(t) - b)) - a"
    return Formula(text, {"a": 0, "b": 3}, {"t": t}, evaluate)


def negative_binomial(random: Random) -> Formula:
    t = random.normal(size=ROWS)
    y = 1.0 * random.negative_binomial(3, 3 / (3 + np.exp(1 + t / 2)))

    def evaluate(x: Array) -> tuple[float, Array]:
        r, z = np.exp(x[2]), x[0] + x[1] * t - x[2]
        soft, slope = np.logaddexp(0, z), (y + r) * expit(z) - y
        by_r = r * np.mean(soft - digamma(y + r) + digamma(r)) - np.mean(slope)
        return (float(np.mean((y + r) * soft - y * z - gammaln(y + r)) + gammaln(r)),
                np.array([np.mean(slope), slope @ t / ROWS, by_r]))

    text = "mean((y + exp(c))*softplus(a + b*t - c) - y*(a + b*t - c) - lgamma(y + exp(c))) + lgamma(exp(c))"
    return Formula(text, {"a": 0, "b": 0, "c": 0}, {"t": t, "y": y}, evaluate)


def task(make: Callable[[Random], Formula], random: Random, solve: Solve) -> Task:
    formula = make(random)
    request = {"problem": {"type": "formula", "objective": formula.objective, "start": formula.start,
                           "data": formula.data}}
    start = np.hstack([formula.start[name] for name in sorted(formula.start)]).astype(float)
    least = formula.value_and_gradient(solve(request))[0]

    def lbfgsb(tolerance: float) -> Array:
        options = {"ftol": tolerance, "gtol": 0, "maxiter": MOST_ITERATIONS, "maxfun": 2 * MOST_ITERATIONS}
        return minimize(formula.value_and_gradient, start, jac=True, method="L-BFGS-B", options=options).x

    return Task(request, lambda x: abs(formula.value_and_gradient(x)[0] - least) <= ACCURACY * max(1, abs(least)),
                [peer("SciPy L-BFGS-B", lambda: lbfgsb)])


def entries() -> Iterator[Entry]:
    formulas: dict[str, Callable[[Random], Formula]] = {
        "Rosenbrock in pairs": lambda _: rosenbrock(
            slice(0, None, 2), slice(1, None, 2), ("0::2", "1::2"), np.tile([-1.2, 1], VARIABLES // 2)),
        "chained Rosenbrock from near 1": lambda random: rosenbrock(
            slice(None, -1), slice(1, None), (":-1", "1:"), random.uniform(0.5, 1.5, VARIABLES)),
        "logistic likelihood, independent columns": lambda random: logistic(random, 0),
        "logistic likelihood, correlated columns": lambda random: logistic(random, 0.95),
        "Weibull likelihood": weibull,
        "negative binomial likelihood": negative_binomial,
    }
    return (Entry("formulas", name, partial(task, make)) for name, make in formulas.items())
