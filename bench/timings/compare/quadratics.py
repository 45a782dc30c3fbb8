"""Sparse quadratics from grids. An answer is accurate if no entry of x is off by more than 1e-6 of the largest."""

from __future__ import annotations

from functools import partial
from typing import Callable, Iterator

import numpy as np
import pyamg
import scipy.sparse as sp
import scipy.sparse.linalg
from bench.cases import Array, Random
from bench.timings.compare.task import DIRECT, Entry, Solve, Solver, Task, peer
from sksparse.cholmod import cholesky

ACCURACY = 1e-6


def diffusion(shape: tuple[int, ...], decades: float, rng: Random) -> Array:
    """Cold outside. With `decades`, the conductances spread so widely, and the unknowns are shuffled."""
    differences = []
    for axis, side in enumerate(shape):
        before, after = (sp.identity(int(np.prod(part))) for part in (shape[:axis], shape[axis + 1:]))
        differences.append(sp.kron(sp.kron(before, sp.diags([-1.0, 1.0], [-1, 0], (side + 1, side))), after, "csr"))
    edges = sp.vstack(differences, format="csr")
    edges.eliminate_zeros()
    conductances = 10 ** (decades * rng.uniform(-0.5, 0.5, edges.shape[0]))
    if decades:
        edges = edges[:, rng.permutation(edges.shape[1])]
    return sp.csr_matrix(edges.T @ sp.diags(conductances) @ edges)


def plate(side: int, rng: Random) -> Array:
    membrane = diffusion((side, side), 0, rng)
    return membrane @ membrane


def task(make: Callable[[Random], Array], rng: Random, _: Solve) -> Task:
    matrix = make(rng).sorted_indices()
    load = rng.uniform(0.5, 1.5, matrix.shape[0])
    # The exact answer is CHOLMOD's, refined with residuals in extended precision.
    factor, extended, exact = cholesky(matrix.tocsc()), matrix.astype(np.longdouble), np.zeros(len(load))
    for _round in range(3):
        exact -= factor((extended @ exact - load).astype(float))

    def cholmod(ordering: str) -> Solver:
        columns = matrix.tocsc()
        return lambda _: cholesky(columns, ordering_method=ordering)(load)

    def multigrid(hierarchy: Callable[[Array], pyamg.MultilevelSolver]) -> Solver:
        return lambda tolerance: hierarchy(matrix).solve(load, tol=tolerance, accel="cg", maxiter=2000)

    def jacobi_cg() -> Solver:
        jacobi = sp.diags(1 / matrix.diagonal())
        return lambda tolerance: scipy.sparse.linalg.cg(matrix, load, M=jacobi, rtol=tolerance)[0]

    return Task({"problem": {"type": "quadratic", "matrix": matrix, "linear": -load}},
                lambda x: np.abs(x - exact).max() <= ACCURACY * np.abs(exact).max(),
                [peer("CHOLMOD with AMD", partial(cholmod, "amd"), DIRECT),
                 peer("CHOLMOD", partial(cholmod, "default"), DIRECT),
                 peer("pyamg, classical", partial(multigrid, pyamg.ruge_stuben_solver)),
                 peer("pyamg, aggregation", partial(multigrid, pyamg.smoothed_aggregation_solver)),
                 peer("Jacobi CG", jacobi_cg)])


def entries() -> Iterator[Entry]:
    for shape, decades in ((50, 70), 2), ((400, 400), 0), ((250, 450), 6), ((36, 36, 36), 6), ((30, 40, 50), 0):
        name = "rough " * (decades > 0) + "diffusion " + " × ".join(map(str, shape))
        yield Entry("sparse quadratics", name, partial(task, partial(diffusion, shape, decades)))
    yield Entry("sparse quadratics", "plate 200 × 200", partial(task, partial(plate, 200)))
