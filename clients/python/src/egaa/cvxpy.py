"""A solver for CVXPY: `problem.solve(solver=Egaa(client))`. The service stores nothing of the problem."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

import numpy as np
from cvxpy import settings
from cvxpy.error import SolverError
from cvxpy.reductions.solution import Solution, failure_solution
from cvxpy.reductions.solvers.qp_solvers.qp_solver import QpSolver
from cvxpy.reductions.solvers.utilities import extract_dual_value, get_dual_values
from scipy import sparse

from . import _qp
from ._client import Client
from ._errors import EgaaError, warn
from ._request import camel_case
from ._result import Result

__all__ = ["Egaa"]

_STATUSES = {"converged": settings.OPTIMAL, "infeasible": settings.INFEASIBLE, "unbounded": settings.UNBOUNDED,
             "max-iterations": settings.USER_LIMIT, "time-limit": settings.USER_LIMIT}
# CVXPY passes on this option of its own.
_OF_CVXPY = {"use_quad_obj"}
# A matrix with more than this share of entries is sent dense, which the service multiplies and factors faster.
_DENSE_SHARE = 0.5


class Egaa(QpSolver):
    """Solves linear and convex quadratic programs in continuous variables.

    A solve that reaches a limit has the status `user_limit`. One that stalls or is refused raises `SolverError`.
    `problem.solver_stats.extra_stats` is the `egaa.Result`.

    Args:
        client: by default, a new `Client()`.
        method: a method's name, or its settings.
        stop: `tolerance`, `max_iterations` and `max_seconds`, which `problem.solve` takes too.
    """

    MIP_CAPABLE = False
    BOUNDED_VARIABLES = True

    def __init__(self, client: Client | None = None, *, method: str | Mapping[str, Any] | None = None,
                 **stop: Any) -> None:
        super().__init__()
        self._client = client or Client()
        self._method = method
        self._stop = stop

    def __eq__(self, other: object) -> bool:
        """CVXPY compiles a problem again unless its solver equals the last one."""
        return isinstance(other, Egaa) and vars(self) == vars(other)

    def __hash__(self) -> int:
        return hash(self._client)

    def name(self) -> str:
        return "EGAA"

    def import_solver(self) -> None:
        """There is nothing to import."""

    def cite(self, data: Any) -> str:
        return ""

    def solve_via_data(self, data: Mapping[str, Any], warm_start: bool, verbose: bool, solver_opts: Mapping[str, Any],
                       solver_cache: dict[str, Any] | None = None) -> Result:
        stop = {camel_case(name): value for options in (self._stop, solver_opts) for name, value in options.items()
                if name not in _OF_CVXPY}
        fields = {"method": self._method, "stop": stop or None}
        P = data[settings.P]
        # Products of matrices leave P asymmetric by rounding, and a quadratic form sees only its symmetric part.
        problem = _qp.request(_compact((P + P.T) / 2) if P.count_nonzero() else None, data[settings.Q],
                              _compact(data[settings.F]), data[settings.G], _compact(data[settings.A]),
                              data[settings.B], data[settings.LOWER_BOUNDS], data[settings.UPPER_BOUNDS])
        cache = {} if solver_cache is None else solver_cache
        if warm_start and self.name() in cache:
            fields.update(cache[self.name()])
        try:
            result = self._client._solve_unstored(problem, fields, include="")
        except EgaaError as fault:
            raise SolverError(f"Solver '{self.name()}' failed. {fault}") from fault
        for message in result.warnings:
            warn(message)
        if verbose:
            print(f"The solve ended as {result.termination} after {result.iterations} iterations. {result.message}")
        if result.termination not in _STATUSES:
            raise SolverError(f"Solver '{self.name()}' ended as {result.termination}. {result.message}")
        if result.converged:
            cache[self.name()] = {"x0": result.x, "y0": result.duals if "constraints" in problem else None}
        return result

    def invert(self, solution: Result, inverse_data: Any) -> Any:
        status = _STATUSES[solution.termination]
        stats = {settings.SOLVE_TIME: solution.raw["solveSeconds"], settings.NUM_ITERS: solution.iterations,
                 settings.EXTRA_STATS: solution}
        if status == settings.UNBOUNDED:
            return failure_solution(status, stats)
        if status == settings.INFEASIBLE:
            return failure_solution(status, stats, self._duals(solution.certificate, inverse_data))
        return Solution(status, solution.objective + inverse_data[settings.OFFSET], {self.VAR_ID: solution.x},
                        self._duals(solution.duals, inverse_data), stats)

    def _duals(self, values: Any, inverse_data: Any) -> dict[int, Any]:
        """By constraint. The inequalities were sent first."""
        constraints = [*inverse_data[self.NEQ_CONSTR], *inverse_data[self.EQ_CONSTR]]
        return {} if values is None else dict(get_dual_values(values, extract_dual_value, constraints))


def _compact(matrix: Any) -> Any:
    return matrix.toarray() if matrix.nnz >= _DENSE_SHARE * np.prod(matrix.shape) else sparse.csr_matrix(matrix)
