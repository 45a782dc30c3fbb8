"""Measures the dense gradient, a second core, and growth with the number of rows, on the packaged service.

    OPENBLAS_NUM_THREADS=1 python3 -m bench.timings.scaling
"""

from __future__ import annotations

import statistics
import time
import timeit
from dataclasses import replace
from typing import Any

from bench import cases
import numpy as np
from bench.cases import Array, Case
from bench.service import Client, Service


def ridge_logistic(matrix: Array, l2: float) -> Case:
    return replace(cases.regression(np.random.default_rng(0), "logistic", matrix), l2=l2)


def dense_logistic(rows: int) -> Case:
    return ridge_logistic(cases.correlated(np.random.default_rng(1), rows, 500, 0.9), 1e-4)


def solve_seconds(client: Client, request: dict[str, Any]) -> float:
    return float(statistics.median([client.solve(request)["solveSeconds"] for _ in range(7)][2:]))


def gradient(client: Client) -> None:
    """An iteration of gradient descent is one gradient; NumPy's two products are two plain gemv calls."""
    rng = np.random.default_rng(0)
    matrix = rng.standard_normal((20000, 2000))
    case = Case("gradient", "least-squares", matrix, rng.standard_normal(20000))
    request = {**case.request(client), "method": {"name": "gd", "step": 0.1},
               "stop": {"tolerance": 0, "maxIterations": 20}}
    x = rng.standard_normal(2000)
    ours: list[float] = []
    plain: list[float] = []
    for _ in range(5):
        ours.extend(np.diff(client.get(f"/v1/jobs/{client.run(request)['id']}/trace")["seconds"]))
        plain.extend(timeit.repeat(lambda: (matrix @ x) @ matrix, number=1, repeat=20))
    a, b = statistics.median(ours), statistics.median(plain)
    print(f"Gradient, 20000 × 2000: {1e3 * a:.1f} ms; two gemv calls: {1e3 * b:.1f} ms; ratio {a / b:.2f}")


def second_core(one: Client, two: Client) -> None:
    """The runs take turns, so that a drift in the machine's speed touches both sides."""
    for case in (dense_logistic(100000), ridge_logistic(cases.text(np.random.default_rng(2), 200000, 50000), 5e-6)):
        jobs = [(client, case.request(client)) for client in (one, two)]
        rounds = [[client.solve(request)["solveSeconds"] for client, request in jobs] for _ in range(25)][5:]
        a, b = np.median(rounds, axis=0)
        low, high = np.percentile([alone / shared for alone, shared in rounds], [25, 75])
        print(f"{case.name}: {a:.3f} s on one core, {b:.3f} s on two; {a / b:.2f} times as fast "
              f"(quartiles {low:.2f} and {high:.2f})")


def more_rows() -> None:
    """Memory is the peak resident size of a new process that solves the stored problem, less its size when idle."""
    figures = []
    for rows in (20000, 200000):
        with Service(args=["--egaa.jobs.cores=1"]) as service:
            request = dense_logistic(rows).request(service.client)
            service.restart()
            time.sleep(3)
            idle = service.resident_bytes()
            figures.append((solve_seconds(service.client, request), service.resident_bytes(peak=True) - idle))
            print(f"Dense logistic, {rows} × 500: {figures[-1][0]:.3f} s, {figures[-1][1] / 1e6:.0f} MB")
    print(f"Ten times the rows: {figures[1][0] / figures[0][0]:.1f} times the time, "
          f"{figures[1][1] / figures[0][1]:.1f} times the memory")


def main() -> None:
    with Service(args=["--egaa.jobs.cores=1"]) as one, Service(args=["--egaa.jobs.cores=2"]) as two:
        gradient(one.client)
        second_core(one.client, two.client)
    more_rows()


if __name__ == "__main__":
    main()
