"""Many spectra unmixed on one matrix, beside a loop over SciPy's nnls. Every share must be right to 1e-5."""

from __future__ import annotations

from functools import partial
from typing import Iterator

import numpy as np
from bench.cases import Array, Random
from bench.timings.compare.task import DIRECT, Entry, Request, Solve, Solver, Task, peer
from scipy.optimize import nnls

ACCURACY = 1e-5
HEAVY = 1e5


def task(bands: int, materials: int, count: int, sum_to_one: bool, rng: Random, _: Solve) -> Task:
    """The materials' spectra are smooth and overlap, and each target mixes about a third of them with noise."""
    centre, width, height = rng.random((3, 5, materials))
    places = np.linspace(0, 1, bands)[:, None, None]
    matrix = 0.25 + (height * np.exp(-((places - centre) / (0.05 + 0.2 * width)) ** 2)).sum(axis=1)
    shares = rng.random((count, materials)) * (rng.random((count, materials)) < 1 / 3) + 1e-9
    spectra = shares / shares.sum(axis=1, keepdims=True) @ matrix.T + 0.01 * rng.normal(size=(count, bands))
    problem: Request = {"type": "nnls", "matrix": matrix, "targets": spectra.T}
    if sum_to_one:
        problem["constraints"] = {"matrix": np.ones((1, materials)), "lower": np.ones(1), "upper": np.ones(1)}
        # SciPy gets the constraint as one more band with a great weight.
        matrix = np.vstack([matrix, np.full(materials, HEAVY)])
        spectra = np.column_stack([spectra, np.full(count, HEAVY)])

    def loop(rows: Array) -> Solver:
        return lambda _: np.array([nnls(matrix, row)[0] for row in rows])

    sample = loop(spectra[::20])(0)
    return Task({"problem": problem}, lambda x: np.abs(x[::20] - sample).max() <= ACCURACY,
                [peer("a loop over SciPy nnls", partial(loop, spectra), DIRECT)])


def entries() -> Iterator[Entry]:
    for bands, materials, count in (156, 12, 1_000), (156, 12, 100_000), (60, 5, 100_000):
        for sum_to_one in False, True:
            yield Entry("many targets", f"{count:,} on {bands} × {materials}" + ", summing to one" * sum_to_one,
                        partial(task, bands, materials, count, sum_to_one))
