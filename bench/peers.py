"""SciPy's and scikit-learn's solvers, each set up to minimise exactly the objective of a Case."""

from __future__ import annotations

import inspect
import time
import warnings
from dataclasses import dataclass
from typing import Callable

import numpy as np
import scipy.optimize
import scipy.sparse as sp
import scipy.sparse.linalg
from cases import Array, Case
from sklearn.linear_model import Lasso, LogisticRegression

TOLERANCES = [10 ** (-k / 2) for k in range(2, 29)]


@dataclass(frozen=True)
class Peer:
    """`fit` takes a tolerance, and gets data that are already in the form that it prefers."""

    name: str
    fit: Callable[[float], Array]

    def timed(self, tolerance: float) -> tuple[float, Array]:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            start = time.perf_counter()
            x = self.fit(tolerance)
            return time.perf_counter() - start, x

    def loosest(self, case: Case, good_enough: float, patience: float) -> float | None:
        """The loosest tolerance that is good enough; None if a fit that is not takes over `patience` seconds."""
        for tolerance in TOLERANCES:
            seconds, x = self.timed(tolerance)
            if case.objective(x) <= good_enough:
                return tolerance
            if seconds > patience:
                break
        return None


def lbfgsb(case: Case) -> Peer:
    bounds = scipy.optimize.Bounds(np.zeros(case.size), np.full(case.size, np.inf))

    def fit(tolerance: float) -> Array:
        options = {"gtol": tolerance, "ftol": 0, "maxiter": 100000, "maxfun": 100000}
        start = np.zeros(case.size)
        return scipy.optimize.minimize(case.smooth, start, jac=True, method="L-BFGS-B", bounds=bounds, options=options).x

    return Peer("L-BFGS-B", fit)


def nnls(case: Case) -> Peer:
    """It takes only dense data, and a ridge only as extra rows."""
    matrix, target = case.matrix.toarray() if sp.issparse(case.matrix) else case.matrix, case.target
    if case.l2 > 0:
        matrix = np.vstack([matrix, np.sqrt(len(target) * case.l2) * np.eye(case.size)])
        target = np.append(target, np.zeros(case.size))
    return Peer("nnls", lambda _: scipy.optimize.nnls(matrix, target, maxiter=30 * case.size)[0])


def logistic(case: Case, solver: str) -> Peer:
    matrix = case.matrix
    if sp.issparse(matrix):
        matrix = sp.csr_matrix((matrix.data, matrix.indices.astype(np.int32), matrix.indptr.astype(np.int32)), matrix.shape)
        if solver != "liblinear" and matrix.nnz > 0.5 * np.prod(matrix.shape):
            matrix = matrix.toarray()

    def fit(tolerance: float) -> Array:
        model = LogisticRegression(
            penalty="l1" if case.l1 else "l2",
            C=1 / (len(case.target) * (case.l1 or case.l2)),
            fit_intercept=False,
            solver=solver,
            tol=tolerance,
            max_iter=10000,
            random_state=0,
        )
        return model.fit(matrix, case.target).coef_.ravel()

    return Peer(solver, fit)


def coordinate_descent(case: Case, gram: bool) -> Peer:
    matrix = np.asfortranarray(case.matrix)

    def fit(tolerance: float) -> Array:
        model = Lasso(case.l1, fit_intercept=False, precompute=gram, copy_X=False, tol=tolerance, max_iter=100000)
        return model.fit(matrix, case.target).coef_

    return Peer("coordinate descent" + (" on the Gram matrix" if gram else ""), fit)


def jacobi_cg(case: Case) -> Peer:
    jacobi = sp.diags(1 / case.matrix.diagonal())
    name = "rtol" if "rtol" in inspect.signature(scipy.sparse.linalg.cg).parameters else "tol"

    def fit(tolerance: float) -> Array:
        return scipy.sparse.linalg.cg(case.matrix, -case.target, M=jacobi, atol=0, **{name: tolerance})[0]

    return Peer("Jacobi CG", fit)


def peers_of(case: Case) -> list[Peer]:
    if case.type == "quadratic":
        return [jacobi_cg(case)]
    if case.type == "nnls":
        return [nnls(case), lbfgsb(case)]
    if case.type == "least-squares":
        return [coordinate_descent(case, gram=False), coordinate_descent(case, gram=True)]
    solvers = ["liblinear"] if case.l1 else ["lbfgs", "liblinear"]
    return [logistic(case, solver) for solver in (["newton-cholesky"] if case.size <= 5000 else []) + solvers]
