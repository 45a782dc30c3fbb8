"""The problems that the solver benchmarks share, and their objectives, computed without the service."""

from __future__ import annotations

import io
import json
import sys
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Callable, Iterator

import numpy as np
import scipy.io
import scipy.sparse as sp
from scipy.special import expit, logsumexp
from bench.service import Client

DATA = Path(__file__).resolve().parents[2] / "shared" / "data"
Array = Any  # a NumPy array, or for a matrix also a SciPy sparse one
Random = np.random.Generator
SETTINGS = {"huber": "threshold", "tweedie": "power", "negative-binomial": "theta"}


@dataclass(frozen=True)
class Case:
    """A problem in the service's terms. For a quadratic, `target` is the linear term.

    Two labels are -1 and +1, and more are 0, 1, 2, …. `setting` is the threshold, power or theta of a loss with one.
    """

    name: str
    type: str
    matrix: Array
    target: Array
    l1: float = 0
    l2: float = 0
    intercept: bool = False
    setting: float = 0

    @property
    def scores(self) -> int:
        return int(self.target.max()) + 1 if self.type == "multinomial" else 1

    @property
    def size(self) -> int:
        """The number of variables: the coefficients of each score in turn, and then any intercepts."""
        return self.scores * (int(self.matrix.shape[1]) + self.intercept)

    def coefficients(self, x: Array) -> Array:
        return x[:-self.scores] if self.intercept else x

    def smooth(self, x: Array) -> tuple[float, Array]:
        """The objective without its L1 term, and the gradient of that."""
        w = self.coefficients(x)
        by_column = w.reshape(self.scores, -1).T if self.type == "multinomial" else w
        product = self.matrix @ by_column + (x[len(w):] if self.intercept else 0)
        if self.type == "quadratic":
            return w @ (product / 2 + self.target + self.l2 / 2 * w), product + self.target + self.l2 * w
        losses, slopes = self._losses(product)
        gradient = (self.matrix.T @ slopes).T.ravel() / len(losses) + self.l2 * w
        return (losses.mean() + self.l2 / 2 * (w @ w),
                np.append(gradient, slopes.mean(axis=0)) if self.intercept else gradient)

    def _losses(self, z: Array) -> tuple[Array, Array]:
        """Each row's loss, and its derivative by the row's scores."""
        y, k = self.target, self.setting
        if self.type == "logistic":
            return np.logaddexp(0, -y * z), -y * expit(-y * z)
        if self.type == "multinomial":
            own, total = (np.arange(len(y)), y.astype(int)), logsumexp(z, axis=1)
            slopes = np.exp(z - total[:, None])
            slopes[own] -= 1
            return total - z[own], slopes
        if self.type == "poisson":
            mean = np.exp(z)
            return mean - y * z, mean - y
        if self.type == "tweedie":
            rising, falling = np.exp((2 - k) * z), y * np.exp((1 - k) * z)
            return rising / (2 - k) + falling / (k - 1), rising - falling
        if self.type == "negative-binomial":
            odds = z - np.log(k)
            return (k + y) * np.logaddexp(0, odds) - y * odds, (k + y) * expit(odds) - y
        misfit = z - y
        slopes = np.clip(misfit, -k, k) if self.type == "huber" else misfit
        return slopes * (misfit - slopes / 2), slopes

    def objective(self, x: Array) -> float:
        """Infinite where x is not feasible."""
        if self.type == "nnls" and x.min() < 0:
            return np.inf
        return float(self.smooth(x)[0] + self.l1 * np.abs(self.coefficients(x)).sum())

    def problem(self) -> dict[str, Any]:
        """As in a request, with arrays for the data."""
        fields = {key: getattr(self, key) for key in ("type", "l1", "l2", "intercept") if getattr(self, key)}
        setting = {SETTINGS[self.type]: self.setting} if self.type in SETTINGS else {}
        vector = "linear" if self.type == "quadratic" else "target"
        return {**fields, **setting, "matrix": self.matrix, vector: self.target}

    def request(self, client: Client) -> dict[str, Any]:
        """Uploads the data, and returns a job for them with no settings."""
        return {"problem": {key: {"dataset": client.upload(as_file(value))["id"]} if np.ndim(value) else value
                            for key, value in self.problem().items()}}


def as_file(data: Array) -> bytes:
    file = io.BytesIO()
    if sp.issparse(data):
        sp.save_npz(file, data, compressed=False)
    else:
        np.save(file, data)
    return file.getvalue()


def answer(result: dict[str, Any]) -> Array:
    """A job's x, with any intercepts last."""
    return np.append(result["x"], result.get("intercepts", result.get("intercept", [])))


def correlated(rng: Random, rows: int, columns: int, correlation: float) -> Array:
    """Standard normal columns, of which neighbours have the given correlation."""
    matrix = rng.standard_normal((columns, rows))
    for j in range(1, columns):
        matrix[j] = correlation * matrix[j - 1] + np.sqrt(1 - correlation**2) * matrix[j]
    return np.ascontiguousarray(matrix.T)


def text(rng: Random, rows: int, columns: int, length: int = 60, topics: int = 40) -> Array:
    """Damped word counts in rows of unit length. Words follow Zipf's law, and half come from the row's topic."""
    popularity = 1 / np.arange(1, columns + 1)
    words = rng.choice(columns, (rows, length), p=popularity / popularity.sum())
    vocabularies = np.array([rng.permutation(columns) for _ in range(topics)])
    words[:, ::2] = vocabularies[rng.integers(topics, size=(rows, 1)), words[:, ::2]]
    counts = sp.csr_matrix((np.ones(words.size), words.ravel(), np.arange(0, words.size + 1, length)), (rows, columns))
    counts.sum_duplicates()
    counts.data = 1 + np.log(counts.data)
    lengths = np.sqrt(np.asarray(counts.multiply(counts).sum(axis=1)).ravel())
    counts.data /= np.repeat(lengths, np.diff(counts.indptr))
    return counts


def indicators(rng: Random, rows: int, columns: int) -> Array:
    """Of ten text columns, each with twice the categories of the one before. The k-th is 1/k as common as the first."""
    ends = np.unique(np.linspace(2, 20, 10) + (columns - 20) * np.expm1(np.log(2) * np.arange(1, 11)) / 1023).round()
    codes = []
    for first, end in zip([0, *ends], ends):
        shares = 1 / np.arange(1, end - first + 1)
        codes.append(first + rng.choice(len(shares), rows, p=shares / shares.sum()))
    places = np.column_stack(codes).ravel().astype(np.int32)
    return sp.csr_matrix((np.ones(places.size), places, np.arange(0, places.size + 1, len(ends))), (rows, columns))


def regression(rng: Random, type: str, matrix: Array, relevant: float = 0.3, labels: int = 5) -> Case:
    """With an intercept and no penalty. The target is drawn from the model, in which a share of the columns count."""
    shape = (matrix.shape[1], labels if type == "multinomial" else 1)
    counting = rng.permutation(shape[0]) < max(3, relevant * shape[0])
    scores = matrix @ (rng.standard_normal(shape) * counting[:, None])
    scores = (scores - scores.mean(axis=0)) / scores.std(axis=0)
    z, rows = scores[:, 0], len(scores)
    mean = np.exp(np.clip(z, -4, 4) / 2)
    draws: dict[str, Callable[[], Array]] = {
        "least-squares": lambda: z + 0.5 * rng.standard_normal(rows),
        "huber": lambda: z + 0.5 * rng.standard_t(2, rows),
        "logistic": lambda: np.where(rng.random(rows) < expit(2 * z), 1, -1),
        "multinomial": lambda: np.argmax(2 * scores + rng.gumbel(size=scores.shape), axis=1),
        "poisson": lambda: rng.poisson(mean),
        "negative-binomial": lambda: rng.negative_binomial(1.5, 1.5 / (1.5 + mean)),
        "tweedie": lambda: rng.gamma(rng.poisson(2 * np.sqrt(mean)), np.sqrt(mean) / 2),
    }
    name = f"{type} {matrix.shape[0]:,} × {matrix.shape[1]:,}"
    return Case(name, type, matrix, draws[type]().astype(float), intercept=True, setting=1.5)


def has_public_data(needed_for: str) -> bool:
    """Says what is skipped, and where its data come from, if there are none beside the checkout."""
    if not DATA.is_dir():
        print(f"Skipping {needed_for}: there is no {DATA}.\n"
              "The data sets come from LIBSVM's collection, NIST's Matrix Market and the UCI repository. "
              "docs/performance.md says which files go where.", file=sys.stderr)
    return DATA.is_dir()


def libsvm(name: str) -> Case:
    from sklearn.datasets import load_svmlight_file

    matrix, classes = load_svmlight_file(str(DATA / "libsvm" / name))
    return Case(f"logistic {name}", "logistic", matrix, np.where(classes == classes.max(), 1.0, -1.0), l2=1e-4)


def harwell_boeing(name: str) -> Case:
    matrix = scipy.io.mmread(DATA / "mtx" / "lsq" / f"{name}.mtx.gz").tocsr()
    return Case(f"NNLS {name}", "nnls", matrix, scipy.io.mmread(DATA / "mtx" / "lsq" / f"{name}_rhs1.mtx.gz").ravel())


def _table(path: Path) -> tuple[list[str], Array]:
    """The header, if any, and the cells of one of the known tables."""
    if path.suffix == ".npy":
        return [], np.load(path)
    lines = [line for line in path.read_text(encoding="utf-8-sig").splitlines() if line.strip(" ,;")]
    separator = ";" if ";" in lines[0] else "," if "," in lines[0] else None
    cells = [[cell.strip('" ').replace(",", ".") for cell in line.split(separator)] for line in lines]
    header = cells.pop(0) if cells[0][-1][0].isalpha() else []
    return header, np.array([[{"B": "-1", "M": "1"}.get(cell, cell) for cell in row] for row in cells], dtype=float)


def known_optima() -> Iterator[tuple[Case, float]]:
    """The problems on public data whose optima are known, each with that optimum."""
    for entry in json.loads((DATA / "optima.json").read_text()):
        problem, path = entry["problem"], DATA / entry["file"]
        if path.parent.name == "libsvm":
            loaded = libsvm(path.name)
            matrix, target = loaded.matrix, loaded.target
        elif ".mtx" in path.name:
            matrix = scipy.io.mmread(path).tocsr()
            linear = np.full(matrix.shape[0], float(problem.get("linear", 0)))
            target = scipy.io.mmread(DATA / entry["targetFile"]).ravel() if "targetFile" in entry else linear
        else:
            header, cells = _table(path)
            left_out = [problem["target"], *problem.get("ignore", [])]
            places = [header.index(column) if isinstance(column, str) else column - 1 for column in left_out]
            matrix, target = np.delete(cells, places, axis=1), cells[:, places[0]]
        penalties = {key: problem[key] for key in ("l1", "l2", "intercept") if key in problem}
        name = " ".join([path.name.split(".mtx")[0], problem["type"], *(f"{k}={v}" for k, v in penalties.items())])
        yield Case(name, problem["type"], matrix, target, **penalties), entry["objective"]
