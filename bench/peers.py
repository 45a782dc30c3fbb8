"""SciPy's and scikit-learn's solvers, each set up to minimise exactly the objective of a Case.

solvers.py runs this file once for each thread count and interpreter. It prints a JSON list of timings.
"""

from __future__ import annotations

import importlib.util
import inspect
import json
import statistics
import sys
import time
import warnings
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Callable

import numpy as np
import scipy.optimize
import scipy.sparse as sp
import scipy.sparse.linalg
from cases import Array, Case

TOLERANCES = [10 ** (-k / 2) for k in range(2, 28)]
# The share of non-zero entries from which a solver is faster on a dense copy.
DENSE_FROM = {"newton-cholesky": 0.1, "lbfgs": 0.5, "liblinear": 1}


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

    def loosest(self, case: Case, good_enough: float, patience: float) -> tuple[float | None, float]:
        """The loosest tolerance that is good enough, if any, and the time of the longest fit that was not."""
        failing, passing, longest = -1, len(TOLERANCES), 0.0
        while passing - failing > 1 and (longest <= patience or passing < len(TOLERANCES)):
            # Tight tolerances are slow, so they are approached in strides, and only then bisected.
            middle = min(failing + 4, (failing + passing + 1) // 2)
            seconds, x = self.timed(TOLERANCES[middle])
            if case.objective(x) <= good_enough:
                passing = middle
            else:
                failing, longest = middle, max(longest, seconds)
        return TOLERANCES[passing] if passing < len(TOLERANCES) else None, longest


def lbfgsb(case: Case) -> Peer:
    """scikit-learn's lbfgs is this with a fixed `ftol`, which often stops it short of the accuracy needed."""
    bounds = scipy.optimize.Bounds(np.zeros(case.size), np.full(case.size, np.inf)) if case.type == "nnls" else None

    def fit(tolerance: float) -> Array:
        options = {"gtol": tolerance, "ftol": 0, "maxiter": 100000, "maxfun": 100000}
        start = np.zeros(case.size)
        return scipy.optimize.minimize(case.smooth, start, method="L-BFGS-B", jac=True, bounds=bounds,
                                       options=options).x

    return Peer("L-BFGS-B", fit)


def nnls(case: Case) -> Peer:
    """It takes only dense data, and a ridge only as extra rows."""
    matrix, target = case.matrix.toarray() if sp.issparse(case.matrix) else case.matrix, case.target
    if case.l2 > 0:
        matrix = np.vstack([matrix, np.sqrt(len(target) * case.l2) * np.eye(case.size)])
        target = np.append(target, np.zeros(case.size))
    return Peer("nnls", lambda _: scipy.optimize.nnls(matrix, target, maxiter=30 * case.size)[0])


def logistic(case: Case, solver: str) -> Peer:
    from sklearn.linear_model import LogisticRegression

    matrix = case.matrix
    if sp.issparse(matrix) and matrix.nnz > DENSE_FROM[solver] * np.prod(matrix.shape):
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
    from sklearn.linear_model import Lasso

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
    """Those that this interpreter has, the likely winner first."""
    if case.type == "quadratic":
        return [jacobi_cg(case)]
    if case.type == "nnls":
        return [nnls(case), lbfgsb(case)]
    from_scipy = [] if case.l1 else [lbfgsb(case)]
    if importlib.util.find_spec("sklearn") is None:
        return from_scipy
    if case.type == "least-squares":
        return [coordinate_descent(case, gram=True), coordinate_descent(case, gram=False)]
    solvers = ["liblinear"] if case.l1 else ["newton-cholesky"] * (case.size <= 5000) + ["lbfgs", "liblinear"]
    return [logistic(case, solver) for solver in solvers] + from_scipy


def measure(case: Case, good_enough: float, known: dict[str, float | None]) -> list[dict[str, Any]]:
    """Times each peer at its `known` tolerance, or finds that. A search ends once the peer has clearly lost."""
    timings = []
    patience = 120.0
    for peer in peers_of(case):
        tolerance, seconds = (known[peer.name], 0.0) if known else peer.loosest(case, good_enough, patience)
        objective = None
        if tolerance is not None:
            fits = [peer.timed(tolerance)]
            while len(fits) < 15 and sum(fit[0] for fit in fits) < 1.5:
                fits.append(peer.timed(tolerance))
            seconds, objective = statistics.median(fit[0] for fit in fits), case.objective(fits[-1][1])
            patience = min(patience, max(2 * seconds, 1))
        timings.append({"peer": peer.name, "scipy": scipy.__version__, "tolerance": tolerance, "seconds": seconds,
                        "objective": objective})
    return timings


if __name__ == "__main__":
    print(json.dumps(measure(Case.load(Path(sys.argv[1])), float(sys.argv[2]), json.loads(sys.argv[3]))))
