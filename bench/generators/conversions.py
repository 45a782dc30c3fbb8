"""Records what scikit-learn, glum and glmnet answer on a small made-up table, for the test of docs/models.md's table.

    python3 -m bench.generators.conversions > src/test/resources/conversions.json
"""

from __future__ import annotations

import json
import subprocess
from typing import Any, Iterator

import glum
import numpy as np
import sklearn
from bench.cases import Array
from bench.timings.compare.glmnet import RSCRIPT
from sklearn import linear_model

RNG = np.random.default_rng(0)
MATRIX = np.round(RNG.standard_normal((30, 3)) * [1, 3, 0.5] + [0, 2, 1], 2)
SCORES = MATRIX @ [0.6, -0.2, 0.5]
WEIGHTS = RNG.integers(1, 4, 30)
TARGETS = {
    "number": np.round(5 * SCORES + RNG.standard_t(2, 30), 2),
    "count": RNG.poisson(np.exp(SCORES)),
    "amount": np.round(RNG.gamma(3, np.exp(SCORES)), 2),
    "two": (SCORES + RNG.logistic(size=30) > 0).astype(int),
    "three": np.digitize(SCORES + RNG.logistic(size=30), [-0.7, 0.7]),
}
TIGHT: dict[str, Any] = {"tol": 1e-13, "max_iter": 1_000_000}
NEWTON = {"solver": "newton-cholesky", **TIGHT}


def in_python() -> Iterator[dict[str, Any]]:
    saga = {"solver": "saga", "random_state": 0, **TIGHT}
    runs: list[tuple[Any, str, dict[str, Any], dict[str, Any]]] = [
        (linear_model.Ridge, "number", {"alpha": 7}, {}),
        (linear_model.Lasso, "number", {"alpha": 0.4}, TIGHT),
        (linear_model.ElasticNet, "number", {"alpha": 0.4, "l1_ratio": 0.3}, TIGHT),
        (linear_model.LogisticRegression, "two", {"C": 0.5, "l1_ratio": 0.3}, saga),
        (linear_model.LogisticRegression, "three", {"C": 0.5, "l1_ratio": 0.3}, saga),
        (linear_model.PoissonRegressor, "count", {"alpha": 0.4}, NEWTON),
        (linear_model.GammaRegressor, "amount", {"alpha": 0.4}, NEWTON),
        (linear_model.TweedieRegressor, "count", {"alpha": 0.4, "power": 1.4}, NEWTON),
        (linear_model.HuberRegressor, "number", {"alpha": 3, "epsilon": 1.35}, TIGHT),
        (glum.GeneralizedLinearRegressor, "count", {"alpha": 0.2, "l1_ratio": 0.3},
         {"family": "poisson", "gradient_tol": 1e-12}),
    ]
    for kind, target, settings, accuracy in runs:
        fit = kind(**settings, **accuracy).fit(MATRIX, TARGETS[target], sample_weight=WEIGHTS)
        scale = {"scale_": fit.scale_} if hasattr(fit, "scale_") else {}
        yield {"program": kind.__name__, "target": target, **settings, **scale, "x": np.ravel(fit.coef_).tolist()}


def vector(values: Array) -> str:
    return f"c({','.join(map(str, np.ravel(values, order='F')))})"


def run_r(code: str) -> str:
    return subprocess.run([str(RSCRIPT), "-e", f"suppressMessages(library(glmnet)); {code}"], check=True, text=True,
                          stdout=subprocess.PIPE).stdout


def in_r() -> Iterator[dict[str, Any]]:
    factors = [1, 2, 0.5]
    for family, target in (("gaussian", "number"), ("binomial", "two"), ("multinomial", "three"), ("poisson", "count")):
        printed = run_r(f"""fit <- suppressWarnings(glmnet(matrix({vector(MATRIX)}, 30), {vector(TARGETS[target])},
            "{family}", {vector(WEIGHTS)}, lambda = 0.1, alpha = 0.3, penalty.factor = {vector(factors)},
            thresh = 1e-20)); cat(sprintf("%.12g", sapply(c(fit$beta), as.vector)))""".replace("\n", " "))
        yield {"program": "glmnet", "target": target, "lambda": 0.1, "alpha": 0.3, "penalty.factor": factors,
               "x": [float(word) for word in printed.split()]}


def main() -> None:
    versions = {"scikit-learn": sklearn.__version__, "glum": glum.__version__,
                "glmnet": run_r('cat(format(packageVersion("glmnet")))')}
    fields = {"versions": versions, "matrix": MATRIX, "weights": WEIGHTS, "targets": TARGETS}
    lines = [f'"{name}": {json.dumps(value, default=lambda array: array.tolist())}' for name, value in fields.items()]
    fits = ",\n".join(json.dumps(fit) for fit in (*in_python(), *in_r()))
    print("{" + ",\n".join([*lines, f'"fits": [\n{fits}]']) + "}")


if __name__ == "__main__":
    main()
