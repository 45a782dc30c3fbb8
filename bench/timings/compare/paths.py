"""Paths of 100 penalties on standardised columns, and their cross-validation in ten folds, beside glmnet.

At every penalty the objective must be within a share of the whole path's decrease of the minimum. That share is 1e-9,
or else whatever glmnet reaches with its default threshold; the service then gets the tolerance that matches it.
"""

from __future__ import annotations

from functools import partial
from typing import Iterator

import numpy as np
import scipy.sparse as sp
from bench.cases import Array, Random
from bench.timings.compare.fits import ACCURACY, drawn
from bench.timings.compare.glmnet import DEFAULT_THRESHOLD, THRESHOLDS, glmnet
from bench.timings.compare.task import Entry, Peer, Request, Solve, Task

PENALTIES, FOLDS = 100, 10
SHAPES = [("dense", 4_000, 300), ("dense", 200, 8_000), ("text", 5_000, 15_000)]
LOOSER = [10.0**-k for k in range(3, 9)]


def deviations(matrix: Array) -> Array:
    if not sp.issparse(matrix):
        return matrix.std(axis=0)
    return np.sqrt(np.asarray(matrix.multiply(matrix).mean(axis=0) - np.square(matrix.mean(axis=0))).ravel())


def task(type: str, shape: tuple[str, int, int], folds: int, loose: bool, rng: Random, solve: Solve) -> Task:
    case = drawn(rng, type, *shape, True)
    rows, columns = case.matrix.shape
    scales, target = deviations(case.matrix), case.target[:, None]
    # With the intercept alone, a row's slope is its centred target, or half of that for labels of -1 and +1.
    slopes = case.matrix.T @ (case.target - case.target.mean()) / (2 * rows if type == "logistic" else rows)
    largest = np.abs(slopes[scales > 0] / scales[scales > 0]).max()
    penalties = largest * np.geomspace(1, 1e-4 if rows > columns else 1e-2, PENALTIES)

    def objectives(path: Array) -> Array:
        scores = case.matrix @ path[:, :-1].T + path[:, -1]
        losses = np.logaddexp(0, -target * scores) if type == "logistic" else (scores - target) ** 2 / 2
        return losses.mean(axis=0) + penalties * (np.abs(path[:, :-1]) @ scales)

    request: Request = {"problem": {**case.problem(), "standardize": True}, "path": {}}
    best = objectives(solve(request))

    def error(path: Array) -> float:
        errors = (objectives(path) - best) / (best[0] - best[-1]) if len(path) == PENALTIES else np.ones(1)
        if errors.min() < -ACCURACY:
            raise SystemExit("The service's path is not accurate enough")
        return float(errors.max())

    fit = partial(glmnet, case, penalties, True, covariance=columns < 500, standardize=True, whole_path=True)
    thresholds, allowed = THRESHOLDS[3:], ACCURACY
    if loose:
        with fit() as by_default:
            thresholds, allowed = [DEFAULT_THRESHOLD], error(by_default(DEFAULT_THRESHOLD).answer) * (1 + 1e-6)
        request = next(looser for tolerance in LOOSER
                       if error(solve(looser := {**request, "stop": {"tolerance": tolerance}})) <= allowed)
    path = Task(request, lambda answer: error(answer) <= allowed, [Peer("glmnet", fit, thresholds)])
    if not folds:
        return path
    return Task({**request, "path": {"folds": folds}}, path.is_accurate,
                [Peer("cv.glmnet", partial(fit, folds=folds), thresholds)], path)


def entries() -> Iterator[Entry]:
    for kind, folds in ("paths", 0), ("cross-validation", FOLDS):
        for loose in False, True:
            for type in "least-squares", "logistic":
                for shape in SHAPES:
                    yield Entry(kind + " at glmnet's default accuracy" * loose,
                                "{}, {} {:,} × {:,}".format(type, *shape), partial(task, type, shape, folds, loose))
