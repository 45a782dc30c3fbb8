"""Fits of a decay with three parameters, beside SciPy from the same start. Sums of squares must agree to 1e-8."""

from __future__ import annotations

from functools import partial
from typing import Any, Iterator

import numpy as np
from bench.cases import Array, Random
from bench.timings.compare.task import Entry, Solve, Task, peer
from scipy.optimize import leastsq

ACCURACY = 1e-8
START = {"a": 3.0, "c": 0.5, "k": 1.0}


def decay(x: Array, a: Any, c: Any, k: Any) -> Array:
    return a * np.exp(-k * x) + c


def task(points: int, count: int, rng: Random, solve: Solve) -> Task:
    x = np.linspace(0, 10, points)
    y = decay(x, *rng.uniform([2, 0, 0.3], [5, 1, 1.3], (count, 3)).T[..., None])
    y += 0.05 * rng.normal(size=y.shape)
    target = {"targets": y.T} if count > 1 else {"target": y[0]}
    request = {"problem": {"type": "curve", "model": "a * exp(-k * x) + c", "start": START, "data": {"x": x}, **target}}

    def squares(answer: Array) -> Array:
        return ((decay(x, *np.atleast_2d(answer).T[..., None]) - y) ** 2).sum(axis=1)

    def jacobian(p: Array, _: Array) -> Array:
        falling = np.exp(-p[2] * x)
        return np.array([falling, np.ones(points), -p[0] * x * falling])

    def minpack(tolerance: float) -> Array:
        """This is what curve_fit calls, without its checks and covariance."""
        return np.array([leastsq(lambda p, row: decay(x, *p) - row, list(START.values()), (row,), jacobian,
                                 col_deriv=True, ftol=tolerance)[0] for row in y])

    least = squares(solve(request))
    return Task(request, lambda answer: np.abs(squares(answer) / least - 1).max() <= ACCURACY,
                [peer("SciPy leastsq with a Jacobian", lambda: minpack, [10.0**-k for k in range(3, 13)])])


def entries() -> Iterator[Entry]:
    for points, count in (50, 1), (1_000_000, 1), (32, 10_000):
        yield Entry("curves", f"{count:,} of {points:,} points", partial(task, points, count))
