"""What a job gives."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from . import _expressions, _inference
from ._errors import ConvergenceWarning, RequestRefused, warn
from ._inference import Inference
from ._model import Floats, Model
from ._sources import Saved, Stored, Unstored

# A penalty that was copied from a printed path has this many of its digits.
_SAME_PENALTY = 1e-3
_VECTORS = {"iterates", "theta", "gamma"}


@dataclass(frozen=True, eq=False)
class PenaltyPath:
    """The values of λ from the largest down, and the index of the one that `Result.x` belongs to."""

    penalties: Floats
    nonzeros: NDArray[np.int64]
    chosen: int | None
    validation_loss: Floats | None
    standard_error: Floats | None

    @property
    def penalty(self) -> float | None:
        """The chosen λ."""
        return None if self.chosen is None else float(self.penalties[self.chosen])


@dataclass(frozen=True, eq=False)
class Solutions:
    """An entry for each penalty of a path, or for each of many targets or scenarios."""

    x: Floats
    intercept: Floats
    objective: Floats
    termination: list[str]
    threshold: Floats | None = None
    """Each Huber target's threshold, if it was estimated."""
    standard_errors: Floats | None = None
    """After `inference`, each target's: for its `x`, and then for any intercept."""
    duals: Floats | None = None
    bound_duals: Floats | None = None
    conflict: list[list[str | int] | None] | None = None
    """If any problem is infeasible, the rows in conflict for each that is."""


class Result(Model):
    """How a job ended, and its answer. Only `converged` promises a minimum. `raw` has every field of the JSON."""

    _source: Stored | Unstored

    def __init__(self, source: Stored | Unstored, raw: Mapping[str, Any]) -> None:
        super().__init__(source)
        self.job_id: Any = source.job_id
        """The job's id, or None after `store=False`."""
        self.raw = raw
        self.termination: str = raw["termination"]
        self.converged = self.termination == "converged"
        self.message: str = raw["message"]
        self.warnings: list[str] = raw["warnings"]
        self.objective: float = np.nan if raw.get("objective") is None else raw["objective"]
        self.gap: float | None = raw.get("optimality", {}).get("gap")
        self.evidence: str | None = raw.get("optimality", {}).get("evidence")
        self.iterations: int = raw["iterations"]
        self.variable_names: list[str] | None = raw.get("variableNames")
        self.row_names: list[str] | None = raw.get("rowNames")
        two = [raw["negativeLabel"], raw["positiveLabel"]] if "negativeLabel" in raw else None
        self.labels: NDArray[Any] | None = None if (labels := raw.get("labels", two)) is None else np.array(labels)
        """A classifier's labels, in the order of `numpy.unique`. A logistic model's positive one is last."""
        self.certificate = _floats(raw.get("certificate"))
        self.conflict: list[str | int] | None = raw.get("conflict")
        """After `infeasible`, rows that conflict, by name or else by position. None of them can be left out."""
        self.fit: dict[str, float] | None = raw.get("fit")
        """The measures of the fit on the training rows."""
        self.theta: float | None = raw.get("theta")
        self.inference = Inference.of(raw["inference"]) if raw.get("inference") else None
        path = raw.get("path")
        self.path = None if path is None else PenaltyPath(
            np.array(path["penalties"], float), np.array(path["nonzeros"], np.int64), path.get("chosen"),
            _floats(path.get("validationLoss")), _floats(path.get("standardError")))
        self._many_targets = "x" not in raw and path is None
        self.x: Floats = (source.x_of_solutions() if self._many_targets
                          else self._by_label(np.array(raw.get("x", []), float)))
        """The answer. It has a row for each of many targets or scenarios, or for each label of a multinomial model."""

    def __repr__(self) -> str:
        return (f"Result(termination={self.termination!r}, objective={self.objective:.10g}, gap={self.gap}, "
                f"x={np.array2string(self.x, precision=6, threshold=12, separator=', ')})")

    def __getstate__(self) -> dict[str, Any]:
        """A pickled result keeps its numbers and the service's address, but not the key."""
        return {**self.__dict__, "intercept": self.intercept, "variables": self.variables}

    @cached_property
    def intercept(self) -> Any:
        """A float, 0 if none was fitted; or an array with one for each row of `x`."""
        if self._many_targets:
            return self.solutions.intercept
        if "labels" in self.raw:
            return np.array(self.raw.get("intercepts", np.zeros(len(self.x))), float)
        return float(self.raw.get("intercept", 0))

    @cached_property
    def duals(self) -> Floats | None:
        """One for each row of the constraints. Many targets and scenarios add a leading axis."""
        return self.solutions.duals if self._many_targets else _floats(self.raw.get("duals"))

    @cached_property
    def bound_duals(self) -> Floats | None:
        """Likewise, one for each variable."""
        return self.solutions.bound_duals if self._many_targets else _floats(self.raw.get("boundDuals"))

    @cached_property
    def variables(self) -> dict[str, Any]:
        """A formula's or a curve's answer by name, in the form of its start. Many targets add a leading axis."""
        if self._source.type == "curve" and self._many_targets:
            return _expressions.split(self.x, self._source.start)
        return {name: np.array(value, float) if isinstance(value, list) else float(value)
                for name, value in self.raw.get("variables", {}).items()}

    @property
    def coefficients(self) -> Any:
        """`x` with its names, as a pandas Series, or as a DataFrame if it has rows."""
        if not self._many_targets:
            return self._named(self.x, self.raw.get("labels"))
        return self._named(self.x, self._source.solutions.get("target", self._source.solutions.get("scenario")))

    @cached_property
    def solutions(self) -> Solutions:
        """The answer for every penalty, target or scenario. A job's is downloaded at first use."""
        answers = self._source.solutions
        return Solutions(self._by_label(np.array(answers["x"], float)), np.array(answers["intercept"], float),
                         np.array(answers["objective"], float), answers["termination"],
                         _floats(answers.get("threshold")), _floats(answers.get("standardErrors")),
                         _floats(answers.get("duals")), _floats(answers.get("boundDuals")), answers.get("conflict"))

    def summary(self) -> Any:
        """The coefficients as a DataFrame: after `inference`, with their standard errors, intervals and p-values."""
        if self._many_targets:
            errors = self.solutions.standard_errors
            fitted = self.intercept.any() if errors is None else errors.shape != self.x.shape
            return _inference.summary(self.coefficients, self.intercept if fitted else [], None, errors)
        intercepts = np.ravel(self.raw.get("intercepts", self.raw.get("intercept", [])))
        return _inference.summary(self.coefficients, intercepts, self.inference, None)

    def at(self, penalty: float | None = None, *, index: int | None = None) -> Solution:
        """The fit at one of `path.penalties`, or with `index` any one of `solutions`. It solves nothing again."""
        if (penalty is None) == (index is None):
            raise RequestRefused("at takes either a penalty or an index.", "Give one of the two.")
        solutions = self.solutions
        count = len(solutions.x)
        index = self._index_of(penalty) if penalty is not None else index
        if index is None or not -count <= index < count:
            raise RequestRefused(f"index is {index}, but there are {count} solutions.", "Count them from 0.",
                                 field="index", value=index)
        index = int(index) % count
        if solutions.termination[index] != "converged":
            warn(f"That fit ended as {solutions.termination[index]}.", ConvergenceWarning)
        names = self._source.solutions.get("target")
        roles = {**self._source.roles, "target": names[index]} if names else self._source.roles
        return Solution(Saved(self._source.transport, self._source.document(index), roles), self, index)

    def trace(self) -> Any:
        """The job's trace, as a pandas DataFrame with a row for each iteration."""
        import pandas

        columns = {}
        for name, values in self._source.trace().items():
            if not isinstance(values, list):
                continue
            if name in _VECTORS:
                vectors = pandas.DataFrame([value or [] for value in values], dtype=float)
                columns.update({f"{name}[{j}]": vectors[j] for j in vectors})
            else:
                columns[name] = np.array(values, float if None in values else None)
        return pandas.DataFrame(columns)

    def _by_label(self, x: Floats) -> Floats:
        return x.reshape(*x.shape[:-1], len(self.raw["labels"]), -1) if "labels" in self.raw and x.size else x

    def _named(self, x: Floats, rows: Any) -> Any:
        import pandas

        if x.ndim == 1:
            return pandas.Series(x, index=self.variable_names, name="coefficient")
        return pandas.DataFrame(x, index=rows, columns=self.variable_names)

    def _index_of(self, penalty: float) -> int:
        if self.path is None:
            raise RequestRefused("Only a path has penalties.", "Give index.", field="penalty", value=penalty)
        index = int(np.argmin(np.abs(self.path.penalties - penalty)))
        nearest = self.path.penalties[index]
        if not abs(nearest - penalty) <= _SAME_PENALTY * nearest:
            raise RequestRefused(f"The path has no fit at the penalty {penalty}.",
                                 f"The nearest is {nearest:.6g}. For any other, list it in penalties and fit again.",
                                 field="penalty", value=penalty)
        return index


class Solution(Model):
    """The fit at one penalty of a path, or to one of many targets."""

    def __init__(self, source: Saved, result: Result, index: int) -> None:
        super().__init__(source)
        self._result = result
        self.x: Floats = result.solutions.x[index]
        self.intercept: Any = result.solutions.intercept[index]
        self.penalty = None if result.path is None else float(result.path.penalties[index])

    @property
    def coefficients(self) -> Any:
        """`x` with its names, as a result has them."""
        return self._result._named(self.x, self._result.raw.get("labels"))


def announce(result: Result) -> Result:
    """Passes on the service's warnings, and warns unless the solve converged."""
    for message in result.warnings:
        warn(message)
    if not result.converged:
        warn(f"The job ended as {result.termination}. {result.message}", ConvergenceWarning)
    return result


def _floats(values: Any) -> Floats | None:
    return None if values is None else np.asarray(values, float)
