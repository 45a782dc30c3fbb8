"""Fits of tables with a text column of many categories, beside glum."""

from __future__ import annotations

from typing import Iterator

import numpy as np
import pandas as pd
import scipy.sparse as sp
from bench.cases import Array, Case, Random
from bench.timings.compare.fit_peers import peers_of
from bench.timings.compare.fits import ACCURACY
from bench.timings.compare.task import Entry, Solve, Solver, Task, peer
from glum import GeneralizedLinearRegressor


def claims(rng: Random, rows: int, zones: int) -> pd.DataFrame:
    """Every zone has a row."""
    zone, numbers = rng.permutation(rows) % zones, rng.standard_normal((rows, 5)).round(4)
    score = rng.normal(0, 0.3, zones)[zone] + numbers @ rng.normal(0, 0.1, 5)
    return pd.DataFrame({"zone": pd.Categorical.from_codes(zone, [f"z{k:04}" for k in range(zones)]),
                         **{f"x{j}": numbers[:, j] for j in range(5)}, "claims": rng.poisson(np.exp(score))})


def standard_errors(rng: Random, solve: Solve) -> Task:
    """They must agree to 1e-5."""
    table = claims(rng, 300_000, 1_500)
    request = {"problem": {"type": "poisson", "matrix": table, "target": "claims", "intercept": True}, "inference": {}}
    errors = solve(request)

    def glum() -> Solver:
        matrix, target = table.drop(columns="claims"), table["claims"].to_numpy(float)

        def fit(tolerance: float) -> Array:
            model = GeneralizedLinearRegressor(family="poisson", alpha=0, drop_first=True, gradient_tol=tolerance)
            model.fit(matrix, target)
            found = model.std_errors(matrix, target, dispersion=1, robust=False, expected_information=True)
            # glum corrects for the degrees of freedom even where the dispersion is known.
            return np.sort(found) * np.sqrt(1 - len(found) / len(target))

        return fit

    return Task(request, lambda answer: np.abs(answer / errors - 1).max() <= 1e-5,
                [peer("glum", glum, [1e-4, 1e-8])])


def filled(rng: Random, solve: Solve) -> Task:
    """A missing zone counts as each zone's share. The peers get those rows written out, and the accuracy of fits."""
    table = claims(rng, 20_000, 2_000)
    missing = rng.random(len(table)) < 0.08
    table["zone"] = table["zone"].mask(missing).cat.remove_unused_categories()
    present = np.flatnonzero(~missing)
    known = sp.csr_matrix((np.ones(len(present)), (present, table["zone"].cat.codes[present])),
                          (len(table), len(table["zone"].cat.categories)))
    zones = known + sp.csr_matrix(missing[:, None] * 1.0) @ sp.csr_matrix(known.sum(axis=0) / len(present))
    case = Case("", "poisson", sp.hstack([zones, table.iloc[:, 1:6].to_numpy()], "csr"),
                table["claims"].to_numpy(float), l2=1e-4, intercept=True)
    request = {"problem": {**case.problem(), "matrix": table, "target": "claims", "missing": "fill-mean"}}
    best = case.objective(solve(request))
    allowed = ACCURACY * (case.objective(np.zeros(case.size)) - best)
    return Task(request, lambda x: abs(case.objective(x) - best) <= allowed, peers_of(case))


def entries() -> Iterator[Entry]:
    yield Entry("tables", "Poisson with standard errors, 300,000 rows and 1,500 categories", standard_errors)
    yield Entry("tables", "Poisson with fill-mean, 20,000 rows and 2,000 categories", filled)
