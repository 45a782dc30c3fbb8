"""Other solvers, each set up to minimise exactly the objective of a regression with one kind of penalty."""

from __future__ import annotations

from functools import partial
from typing import Any, Callable

import numpy as np
import scipy.optimize
import scipy.sparse as sp
from bench.cases import Array, Case
from bench.timings.compare.glmnet import FAMILIES, THRESHOLDS, glmnet
from bench.timings.compare.task import DIRECT, Peer, Solver, peer
from glum import GeneralizedLinearRegressor
from sklearn.linear_model import Lasso, LogisticRegression, Ridge, TweedieRegressor

# Solvers that form a dense Hessian are not tried with more variables.
MOST_FOR_DENSE = 5000
# From this share of non-zero entries on, they are faster on a dense copy.
DENSE_FROM = 0.1
GLUM_FAMILIES = {"least-squares": "normal", "nnls": "normal", "logistic": "binomial", "poisson": "poisson",
                 "tweedie": "tweedie({})", "negative-binomial": "negative.binomial({})"}


def largest_penalty(case: Case) -> float:
    """About the least L1 penalty that leaves every coefficient at 0."""
    x = np.zeros(case.size)
    if case.intercept:
        def along_intercepts(intercepts: Array) -> tuple[float, Array]:
            x[-case.scores:] = intercepts
            value, gradient = case.smooth(x)
            return value, gradient[-case.scores:]

        x[-case.scores:] = scipy.optimize.minimize(along_intercepts, np.zeros(case.scores), jac=True).x
    return float(np.abs(case.coefficients(case.smooth(x)[1])).max())


def laid_out(matrix: Array, by_column: bool = False, for_hessian: bool = False) -> Array:
    if sp.issparse(matrix) and for_hessian and matrix.nnz > DENSE_FROM * np.prod(matrix.shape):
        matrix = matrix.toarray()
    if not sp.issparse(matrix):
        return np.asfortranarray(matrix) if by_column else matrix
    rows = sp.csr_matrix((matrix.data, matrix.indices.astype(np.int32), matrix.indptr.astype(np.int32)), matrix.shape)
    return rows.tocsc() if by_column else rows


def estimator(case: Case, make: Callable[..., Any], tolerance_name: str = "tol", target: Array = None,
              **layout: bool) -> Solver:
    matrix, y = laid_out(case.matrix, **layout), case.target if target is None else target

    def solve(tolerance: float) -> Array:
        fitted = make(fit_intercept=case.intercept, **{tolerance_name: tolerance}).fit(matrix, y)
        return np.append(fitted.coef_, fitted.intercept_ if case.intercept else [])

    return solve


def lbfgsb(case: Case) -> Solver:
    """scikit-learn's lbfgs is this with a fixed `ftol`, which often stops it short of the accuracy needed."""
    bounds = scipy.optimize.Bounds(np.zeros(case.size), np.full(case.size, np.inf)) if case.type == "nnls" else None
    return lambda tolerance: scipy.optimize.minimize(
        case.smooth, np.zeros(case.size), method="L-BFGS-B", jac=True, bounds=bounds,
        options={"gtol": tolerance, "ftol": 0, "maxiter": 100000, "maxfun": 100000}).x


def nnls(case: Case) -> Solver:
    """It takes only dense data, and a ridge only as extra rows."""
    matrix, target = case.matrix.toarray() if sp.issparse(case.matrix) else case.matrix, case.target
    if case.l2 > 0:
        matrix = np.vstack([matrix, np.sqrt(len(target) * case.l2) * np.eye(case.size)])
        target = np.append(target, np.zeros(case.size))
    return lambda _: scipy.optimize.nnls(matrix, target, maxiter=30 * case.size)[0]


def scikit_learn(case: Case, solver: str) -> Solver:
    rows = len(case.target)
    if solver in ("coordinate descent", "Gram matrix"):
        lasso = partial(Lasso, case.l1, precompute=solver == "Gram matrix", max_iter=100_000)
        return estimator(case, lasso, by_column=True)
    if case.type == "least-squares":
        make = partial(Ridge, rows * case.l2)
    elif case.type in ("logistic", "multinomial"):
        make = partial(LogisticRegression, l1_ratio=int(case.l1 > 0), C=1 / (rows * (case.l1 or case.l2)),
                       random_state=0)
    else:
        make = partial(TweedieRegressor, power=case.setting if case.type == "tweedie" else 1, link="log", alpha=case.l2)
    return estimator(case, partial(make, solver=solver, max_iter=100_000), for_hessian="cholesky" in solver)


def glum(case: Case) -> Solver:
    family = GLUM_FAMILIES[case.type].format(1 / case.setting if case.type == "negative-binomial" else case.setting)
    make = partial(GeneralizedLinearRegressor, family=family, alpha=case.l1 + case.l2, l1_ratio=int(case.l1 > 0),
                   lower_bounds=np.zeros(case.size) if case.type == "nnls" else None, max_iter=1000)
    target = (case.target + 1) / 2 if case.type == "logistic" else None
    return estimator(case, make, "gradient_tol", target, by_column=True, for_hessian=True)


def solvers_of_scikit_learn(case: Case, narrow: bool) -> list[str]:
    # liblinear penalises an intercept.
    liblinear = ["liblinear"] * (case.type == "logistic" and not case.intercept)
    dense = not sp.issparse(case.matrix)
    if case.l1:
        return {"least-squares": ["coordinate descent"] + ["Gram matrix"] * (narrow and dense),
                "multinomial": ["saga"]}.get(case.type, liblinear)
    smooth = ["lbfgs"] + ["newton-cholesky"] * narrow
    return {"least-squares": ["cholesky"] * dense + ["sparse_cg"], "poisson": smooth, "tweedie": smooth,
            "logistic": ["newton-cg", *smooth, *liblinear], "multinomial": ["newton-cg", *smooth]}.get(case.type, [])


def peers_of(case: Case) -> list[Peer]:
    narrow = case.size <= MOST_FOR_DENSE
    general = [peer("SciPy nnls", partial(nnls, case), DIRECT)] * (case.type == "nnls" and narrow)
    general += [peer(f"scikit-learn {solver}", partial(scikit_learn, case, solver))
                for solver in solvers_of_scikit_learn(case, narrow)]
    general += [peer("SciPy L-BFGS-B", partial(lbfgsb, case))] * (not case.l1)
    general += [peer("glum", partial(glum, case))] * (narrow and case.type in GLUM_FAMILIES)
    if case.type not in FAMILIES:
        return general
    alone = partial(glmnet, case, [case.l1 + case.l2], case.l1 > 0)
    in_r = [Peer("glmnet", alone, THRESHOLDS)]
    if FAMILIES[case.type] == "gaussian" and narrow:
        in_r.append(Peer("glmnet, covariance", partial(alone, covariance=True), THRESHOLDS))
    if not case.l1:
        return general + in_r
    # Its authors advise coming down a path.
    path = partial(glmnet, case, np.geomspace(largest_penalty(case), case.l1, 10), True)
    return [Peer("glmnet, along a path", path, THRESHOLDS), *in_r, *general]
