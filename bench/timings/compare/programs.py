"""Quadratic and linear programs, alone beside Clarabel, and in series beside Clarabel and OSQP with updates.

A single answer must be feasible and have the published optimum, both to 1e-6, or rightly say that there is none. In a
series, x must be right to 1e-5.
"""

from __future__ import annotations

from functools import partial
from pathlib import Path
from typing import Callable, Iterator

import clarabel
import numpy as np
import osqp
import scipy.linalg
import scipy.sparse as sp
from bench.cases import Array, Random, has_public_data
from bench.programs import Program, collection
from bench.timings.compare.task import Entry, Request, Solve, Solver, Task, peer

SERIES_ACCURACY = 1e-5
CLARABEL_DEFAULT = 1e-8


def series(q: Array, rows: Array, lower: Array, upper: Array, bounds: tuple[Array, Array]) -> Program:
    """A program without a linear term whose limits have a row for each scenario."""
    n = q.shape[0]
    limits = [np.hstack([side, np.tile(bound, (len(side), 1))]) for side, bound in zip((lower, upper), bounds)]
    return Program(q, np.zeros(n), 0, sp.vstack([rows, sp.identity(n)], format="csr"), limits[0], limits[1])


def frontier(assets: int, points: int, rng: Random) -> Program:
    """Long only, with a dense covariance from 20 factors, a budget and a least return."""
    loadings = np.column_stack([rng.normal(0.15, 0.05, assets), rng.normal(0, 0.04, (assets, 19))])
    returns = rng.normal(0.08, 0.04, assets)
    least = np.linspace(returns.mean(), np.quantile(returns, 0.99), points)
    return series(loadings @ loadings.T + np.diag(rng.uniform(0.01, 0.09, assets)),
                  sp.csr_matrix([np.ones(assets), returns]), np.column_stack([np.ones(points), least]),
                  np.tile([1, np.inf], (points, 1)), (np.zeros(assets), np.full(assets, np.inf)))


def control(masses: int, horizon: int, count: int, rng: Random) -> Program:
    """A chain of masses and springs, brought to rest by limited forces from first states that are drawn anew."""
    states, inputs = 2 * masses, masses // 2
    flow = np.zeros((states + inputs, states + inputs))
    flow[:masses, masses:states] = np.eye(masses)
    flow[masses:states, :masses] = np.eye(masses, k=1) + np.eye(masses, k=-1) - 2 * np.eye(masses)
    flow[masses:states, states:] = np.kron(np.eye(inputs), [[1.0], [-1.0]])
    step = scipy.linalg.expm(0.5 * flow)[:states].round(6)
    rows = sp.hstack([sp.kron(sp.eye(horizon + 1, k=-1), step[:, :states]) - sp.eye((horizon + 1) * states),
                      sp.kron(sp.eye(horizon + 1, horizon, k=-1), step[:, states:])], format="csr")
    rows.eliminate_zeros()
    limits = np.zeros((count, rows.shape[0]))
    limits[:, :states] = rng.normal(0, 0.6, (count, states)).clip(-1.2, 1.2)
    reach = np.r_[np.full((horizon + 1) * states, 4.0), np.full(horizon * inputs, 0.5)]
    return series(sp.identity(len(reach), format="csr"), rows, limits, limits, (-reach, reach))


def request_for(program: Program) -> Request:
    lower, upper = np.atleast_2d(program.lower, program.upper)
    m = program.a.shape[0] - len(program.c)
    curved = {"type": "quadratic", "matrix": program.q} if abs(program.q).sum() else {"type": "linear"}
    request: Request = {"problem": {
        **curved, "linear": program.c, "lower": lower[0, m:], "upper": upper[0, m:],
        "constraints": {"matrix": program.a[:m], "lower": lower[0, :m], "upper": upper[0, :m]}}}
    changing = {name: side[:, :m] for name, side in (("lower", lower), ("upper", upper)) if (side != side[0]).any()}
    return {**request, "scenarios": {"constraints": changing}} if changing else request


def by_clarabel(program: Program) -> Solver:
    lower, upper = np.atleast_2d(program.lower, program.upper)
    equal = lower[0] == upper[0]
    above, below = np.isfinite(upper[0]) & ~equal, np.isfinite(lower[0]) & ~equal
    rows = sp.vstack([program.a[equal], program.a[above], -program.a[below]], format="csc")
    sides = np.hstack([upper[:, equal], upper[:, above], -lower[:, below]])
    cones = [clarabel.ZeroConeT(int(equal.sum())), clarabel.NonnegativeConeT(int(above.sum() + below.sum()))]
    half = sp.triu(program.q, format="csc")

    def solve(tolerance: float) -> Array:
        settings = clarabel.DefaultSettings()
        settings.verbose, settings.max_threads, settings.presolve_enable = False, 1, len(sides) == 1
        settings.tol_gap_abs = settings.tol_gap_rel = settings.tol_feas = tolerance
        solver = clarabel.DefaultSolver(half, program.c, rows, sides[0], cones, settings)
        first = solver.solve()
        answers = [[] if first.status == clarabel.SolverStatus.PrimalInfeasible else first.x]
        for side in sides[1:]:
            solver.update(b=side)
            answers.append(solver.solve().x)
        return np.array(answers if len(sides) > 1 else answers[0])

    return solve


def by_osqp(program: Program, polishing: bool) -> Solver:
    half, rows = sp.triu(program.q, format="csc"), program.a.tocsc()

    def solve(tolerance: float) -> Array:
        solver = osqp.OSQP()
        solver.setup(half, program.c, rows, program.lower[0], program.upper[0], verbose=False, polishing=polishing,
                     eps_abs=tolerance, eps_rel=tolerance, max_iter=100_000)
        answers = []
        for lower, upper in zip(program.lower, program.upper):
            solver.update(l=lower, u=upper)
            answers.append(solver.solve(raise_error=False).x.copy())
        return np.array(answers, dtype=float)

    return solve


def single(file: Path, optimum: float | None, *_: object) -> Task:
    program = Program.read(file)

    def is_accurate(x: Array) -> bool:
        return x.size == 0 if optimum is None else x.size > 0 and program.is_solved_by(x, optimum)

    return Task(request_for(program), is_accurate,
                [peer("Clarabel", partial(by_clarabel, program), [CLARABEL_DEFAULT, 1e-10])])


def in_series(make: Callable[[Random], Program], rng: Random, solve: Solve) -> Task:
    """The service's answers are the reference, which any peer that counts as accurate confirms."""
    program = make(rng)
    request = request_for(program)
    exact = solve(request)
    tolerances = [10.0**-k for k in range(3, 10)]
    return Task(request, lambda x: np.abs(x - exact).max() <= SERIES_ACCURACY,
                [peer("OSQP, polished", partial(by_osqp, program, True), tolerances),
                 peer("OSQP", partial(by_osqp, program, False), tolerances[2:]),
                 peer("Clarabel", partial(by_clarabel, program), [CLARABEL_DEFAULT, 1e-10, 1e-12])])


def entries() -> Iterator[Entry]:
    for assets, points in (60, 20), (500, 50):
        yield Entry("series of programs", f"frontier of {points} points on {assets} assets",
                    partial(in_series, partial(frontier, assets, points)))
    for masses, horizon in (4, 10), (6, 30):
        yield Entry("series of programs", f"500 control problems, {masses} masses and {horizon} steps",
                    partial(in_series, partial(control, masses, horizon, 500)))
    if has_public_data("the collection of programs"):
        yield from (Entry("single programs", file.name.split(".")[0], partial(single, file, optimum), shift=1e-3)
                    for file, optimum, _ in collection())
