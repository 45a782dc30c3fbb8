"""Single regressions. An answer is accurate if f - f* <= 1e-9 (f(0) - f*)."""

from __future__ import annotations

from dataclasses import replace
from functools import partial
from typing import Callable, Iterator

import numpy as np
import scipy.sparse as sp
from bench import cases
from bench.cases import Array, Case, Random
from bench.timings.compare.fit_peers import largest_penalty, peers_of
from bench.timings.compare.task import Entry, Solve, Task

ACCURACY = 1e-9
MATRICES: dict[str, Callable[[Random, int, int], Array]] = {
    "dense": partial(cases.correlated, correlation=0.7), "text": cases.text, "indicators": cases.indicators}
# The loss, the matrix, its rows and columns, and l2.
RIDGES = {
    "ridge least squares": [("least-squares", "dense", 300, 20, 1e-2), ("least-squares", "dense", 30_000, 400, 1e-3),
                            ("least-squares", "text", 30_000, 20_000, 1e-4)],
    "ridge logistic": [("logistic", "dense", 20_000, 500, 1e-4), ("logistic", "text", 60_000, 30_000, 2e-5)],
    "ridge multinomial": [("multinomial", "dense", 500, 12, 1e-3), ("multinomial", "dense", 30_000, 150, 1e-3),
                          ("multinomial", "indicators", 50_000, 2_000, 1e-4),
                          ("multinomial", "text", 7_000, 25_000, 1e-4), ("multinomial", "text", 20_000, 10_000, 5e-5)],
    "other losses": [("poisson", "dense", 400, 10, 1e-3), ("poisson", "dense", 50_000, 200, 1e-3),
                     ("poisson", "indicators", 100_000, 4_000, 1e-4), ("tweedie", "dense", 40_000, 80, 1e-3),
                     ("negative-binomial", "indicators", 40_000, 600, 1e-4), ("huber", "dense", 20_000, 150, 1e-3)],
}
# The last is l1, as a share of the least that leaves every coefficient at 0.
LASSOS = [("least-squares", "dense", 200, 40, 0.02), ("least-squares", "dense", 5_000, 1_000, 0.01),
          ("least-squares", "dense", 500, 10_000, 0.03), ("least-squares", "text", 20_000, 50_000, 0.01),
          ("logistic", "dense", 5_000, 1_000, 0.01), ("logistic", "dense", 500, 10_000, 0.03),
          ("logistic", "text", 20_000, 50_000, 0.01), ("poisson", "dense", 20_000, 200, 0.01),
          ("multinomial", "dense", 4_000, 150, 0.02)]


def drawn(rng: Random, type: str, matrix: str, rows: int, columns: int, sparse_truth: bool) -> Case:
    relevant = 0.3 if not sparse_truth else 0.02 if matrix == "text" else min(0.05, 0.06 * rows / columns)
    return cases.regression(rng, type, MATRICES[matrix](rng, rows, columns), relevant)


def ridge(type: str, matrix: str, rows: int, columns: int, l2: float, rng: Random) -> Case:
    return replace(drawn(rng, type, matrix, rows, columns, False), l2=l2)


def lasso(type: str, matrix: str, rows: int, columns: int, share: float, rng: Random) -> Case:
    # Without an intercept liblinear can take part.
    case = replace(drawn(rng, type, matrix, rows, columns, True), intercept=type != "logistic")
    return replace(case, l1=share * largest_penalty(case))


def paper_nnls(rows: int, columns: int, rng: Random) -> Case:
    """The paper's Example 3."""
    left = np.linalg.qr(rng.standard_normal((rows, columns)))[0]
    right = np.linalg.qr(rng.standard_normal((columns, columns)))[0]
    matrix = np.sqrt(rows) * (left * np.logspace(0, -4, columns)) @ right.T
    truth = np.zeros(columns)
    truth[rng.choice(columns, 3, replace=False)] = rng.uniform(1, 2, 3)
    return Case("", "nnls", matrix, matrix @ truth + 0.5 * rng.standard_normal(rows), l2=1e-4)


def deblurring(side: int, rng: Random) -> Case:
    """A Gaussian blur of 1.5 pixels, cut off after 4, of a random image of which a tenth is black. Noise is 1e-3."""
    distances = np.abs(np.subtract.outer(np.arange(side), np.arange(side)))
    along_a_line = sp.csr_matrix((distances <= 4) * np.exp(-((distances / 1.5) ** 2) / 2) / (1.5 * np.sqrt(2 * np.pi)))
    matrix = sp.kron(along_a_line, along_a_line, "csr")
    image = np.where(rng.random(side * side) < 0.1, 0, rng.uniform(0.2, 1, side * side))
    return Case("", "nnls", matrix, rng.normal(matrix @ image, 1e-3))


def public(read: Callable[[str], Case], name: str, _: Random) -> Case:
    return read(name)


def task(make: Callable[[Random], Case], rng: Random, solve: Solve) -> Task:
    """The minimum comes from a tight solve, whose slopes are checked here. No answer may be below it."""
    case = make(rng)
    request = {"problem": case.problem()}
    x = solve({**request, "stop": {"tolerance": 1e-11}})
    first, slopes = case.smooth(np.zeros(case.size)), case.smooth(x)[1]
    w, pull = case.coefficients(x), case.coefficients(slopes)
    pinned = np.minimum(pull, 0) if case.type == "nnls" else np.maximum(np.abs(pull) - case.l1, 0)
    pull[:] = np.where(w == 0, pinned, pull + case.l1 * np.sign(w))
    if np.linalg.norm(slopes) > 1e-7 * np.linalg.norm(first[1]):
        raise SystemExit("The reference answer is not optimal")
    best = case.objective(x)
    allowed = ACCURACY * (first[0] - best)

    def is_accurate(answer: Array) -> bool:
        excess = case.objective(answer) - best
        if excess < -allowed / 10:
            raise SystemExit("An answer has a lower objective than the reference")
        return bool(excess <= allowed)

    return Task(request, is_accurate, peers_of(case))


def entries() -> Iterator[Entry]:
    def entry(kind: str, name: str, make: Callable[..., Case], *arguments: object) -> Entry:
        return Entry(kind, name, partial(task, partial(make, *arguments)))

    name = "{}, {} {:,} × {:,}".format
    for rows, columns in (200, 30), (2000, 500):
        yield entry("NNLS", f"ill-conditioned {rows:,} × {columns}", paper_nnls, rows, columns)
    yield entry("NNLS", "deblurring 28 × 28", deblurring, 28)
    for kind, shapes in RIDGES.items():
        yield from (entry(kind, name(*shape), ridge, *shape) for shape in shapes)
    yield from (entry("L1 fits", name(*shape), lasso, *shape) for shape in LASSOS)
    if cases.has_public_data("the fits on public data"):
        yield from (entry("NNLS", file, public, cases.harwell_boeing, file) for file in ("illc1033", "well1850"))
        yield from (entry("ridge logistic", file, public, cases.libsvm, file)
                    for file in ("a9a", "mushrooms", "german.numer"))
