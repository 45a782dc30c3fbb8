"""A regressor and a classifier for scikit-learn. They fit on the service without storing, and predict here."""

from __future__ import annotations

import os
from functools import lru_cache
from typing import Any

import numpy as np
from joblib.externals.loky.backend import reduction
from numpy.typing import NDArray
from scipy.special import expit, softmax
from sklearn.base import BaseEstimator, ClassifierMixin, RegressorMixin
from sklearn.metrics import d2_tweedie_score
from sklearn.utils import validation
from sklearn.utils.multiclass import check_classification_targets

from . import _labels
from ._client import Client, reduce_for_worker
from ._formats import is_frame, is_mapping, is_series, is_sparse
from ._model import Floats
from ._result import Result, announce
from ._variables import Categories, Variables, categories_of, table, with_codes

__all__ = ["Classifier", "Regressor"]

_LOG_LINKED = ("poisson", "tweedie")
_LOSSES = ("least-squares", "huber", *_LOG_LINKED)

# The workers of n_jobs need the key that other pickles leave out.
reduction.register(Client, reduce_for_worker)


@lru_cache(maxsize=8)
def _default_client(url: str | None, key: str | None) -> Client:
    """Shared, so that one connection serves a whole grid search."""
    return Client(url, key, progress=False)


class _LinearModel(BaseEstimator):
    l1: float
    l2: float
    fit_intercept: bool
    standardize: bool
    lower: Any
    upper: Any
    tol: float
    max_iter: int
    client: Client | None
    coef_: Floats
    intercept_: Any
    _categories: Categories = {}
    _variables: Variables | None = None

    def __sklearn_tags__(self) -> Any:
        tags = super().__sklearn_tags__()
        tags.input_tags.sparse = True
        return tags

    def _validate(self, *data: Any, **checks: Any) -> Any:
        checks.update(accept_sparse=["csr", "csc"], dtype=[np.float64, np.float32])
        # The method became a function in scikit-learn 1.6.
        if hasattr(validation, "validate_data"):
            return validation.validate_data(self, *data, **checks)
        return self._validate_data(*data, **checks)

    def _training_data(self, X: Any, y: Any, sample_weight: Any, **checks: Any) -> Any:
        """Returns the validated rows, with codes for their texts, and the targets."""
        for name, values in (("y", y), ("sample_weight", sample_weight)):
            if is_frame(X) and (is_series(values) or is_frame(values)) and _labels.are_reordered(X.index, values.index):
                if not (_labels.only_counts(X.index) or _labels.only_counts(values.index)):
                    raise ValueError(f"{name} has the row labels of X in another order, but scikit-learn pairs rows by "
                                     f"position. Give {name}.loc[X.index].")
        self._categories = categories_of(X)
        return self._validate(with_codes(X, self._categories), y, **checks)

    def _solve(self, problem: dict[str, Any], X: Any, coded: Any, sample_weight: Any) -> Result:
        by_name = any(is_mapping(bound) or is_series(bound) for bound in (self.lower, self.upper))
        as_table = is_frame(X) and (by_name or bool(self._categories))
        if as_table and is_sparse(coded):
            coded = coded.toarray()
        problem["matrix"] = table(coded, X.columns, self._categories) if as_table else coded
        if sample_weight is not None:
            rows = coded.shape[0]
            weights = np.full(rows, sample_weight) if np.isscalar(sample_weight) else np.asarray(sample_weight, float)
            if weights.shape != (rows,):
                raise ValueError(f"sample_weight has the shape {weights.shape}, but X has {rows} rows.")
            if not weights.any():
                raise ValueError("Every sample weight is zero. Give at least one row a positive weight.")
            problem["weights"] = weights
        client = self.client or _default_client(os.environ.get("EGAA_URL"), os.environ.get("EGAA_KEY"))
        problem.update(l1=self.l1, l2=self.l2, intercept=self.fit_intercept, standardize=self.standardize,
                       lower=self.lower, upper=self.upper)
        stop = {"tolerance": self.tol, "maxIterations": self.max_iter}
        result = announce(client._solve_unstored(problem, {"stop": stop}, include="solutions"))
        names = result.variable_names or []
        self._variables = Variables(names, coded, X.columns, self._categories) if as_table else None
        self.variable_names_ = np.array(names, object) if as_table else getattr(self, "feature_names_in_", None)
        self.n_iter_ = result.iterations
        self.termination_ = result.termination
        return result

    def _scores(self, X: Any) -> Floats:
        validation.check_is_fitted(self, "coef_")
        coded = self._validate(with_codes(X, self._categories), reset=False)
        product = coded @ self.coef_.T if self._variables is None else self._variables.times(coded, self.coef_.T)
        return np.asarray(product + self.intercept_)


class Regressor(RegressorMixin, _LinearModel):
    """Minimises the mean loss + l1 ‖w‖₁ + l2/2 ‖w‖², within any bounds on w.

    A frame's text or categorical column gives a coefficient for each category, which `variable_names_` names.

    Args:
        loss: `least-squares`, `huber` (with `threshold`), `poisson` or `tweedie` (with `power`, by default 1.5).
        standardize: whether the penalties act on each coefficient times its column's standard deviation.
        lower: a number, one for each coefficient, or for a frame a dict or a Series by name; likewise `upper`. A
            `lower` of 0 gives NNLS.
        client: by default, one for `EGAA_URL` and `EGAA_KEY`.
    """

    def __init__(self, loss: str = "least-squares", *, l1: float = 0.0, l2: float = 0.0, fit_intercept: bool = True,
                 standardize: bool = False, lower: Any = None, upper: Any = None, threshold: float | None = None,
                 power: float | None = None, tol: float = 1e-8, max_iter: int = 10000,
                 client: Client | None = None) -> None:
        self.loss = loss
        self.l1 = l1
        self.l2 = l2
        self.fit_intercept = fit_intercept
        self.standardize = standardize
        self.lower = lower
        self.upper = upper
        self.threshold = threshold
        self.power = power
        self.tol = tol
        self.max_iter = max_iter
        self.client = client

    def fit(self, X: Any, y: Any, sample_weight: Any = None) -> Regressor:
        """A `y` with columns gives `coef_` a row for each. With a log link, a single column counts as a vector."""
        if self.loss not in _LOSSES:
            raise ValueError(f"loss must be one of {', '.join(_LOSSES)}, but is {self.loss!r}.")
        coded, y = self._training_data(X, y, sample_weight, y_numeric=True, multi_output=True)
        if self.loss in _LOG_LINKED and y.shape[1:] == (1,):
            y = validation.column_or_1d(y, warn=True)
        # Each is passed only to its own loss, so that one grid can hold several losses.
        result = self._solve({"type": self.loss, "targets" if y.ndim == 2 else "target": y.astype(float),
                              "threshold": self.threshold if self.loss == "huber" else None,
                              "power": self._power() if self.loss == "tweedie" else None}, X, coded, sample_weight)
        self.coef_, self.intercept_ = result.x, result.intercept
        self._log_link = self.loss in _LOG_LINKED
        return self

    def predict(self, X: Any) -> Floats:
        scores = self._scores(X)
        return np.exp(scores) if self._log_link else scores

    def score(self, X: Any, y: Any, sample_weight: Any = None) -> float:
        """R², or for `poisson` and `tweedie` D², the share of the deviance that is explained; the mean over targets."""
        if self.loss not in _LOG_LINKED:
            return float(super().score(X, y, sample_weight))
        predicted = self.predict(X)
        observed, predicted = (np.reshape(np.asarray(values, float), (len(values), -1)).T for values in (y, predicted))
        return float(np.mean([d2_tweedie_score(*pair, sample_weight=sample_weight, power=self._power())
                              for pair in zip(observed, predicted, strict=True)]))

    def __sklearn_tags__(self) -> Any:
        tags = super().__sklearn_tags__()
        tags.target_tags.positive_only = self.loss in _LOG_LINKED
        tags.target_tags.multi_output = self.loss not in _LOG_LINKED
        return tags

    def _more_tags(self) -> dict[str, bool]:
        """The tags of scikit-learn before 1.6. Its checks take `multioutput` to promise negative targets too."""
        return {"requires_positive_y": self.loss in _LOG_LINKED, "multioutput": self.loss not in _LOG_LINKED}

    def _power(self) -> float:
        return 1 if self.loss == "poisson" else 1.5 if self.power is None else self.power


class Classifier(ClassifierMixin, _LinearModel):
    """Logistic regression, multinomial for more than two classes. The arguments are those of `Regressor`.

    With M rows, scikit-learn's `C` is 1 / (M × l2). The default `l2` is above 0, because separable classes have no
    best fit without a penalty.
    """

    def __init__(self, *, l1: float = 0.0, l2: float = 1e-4, fit_intercept: bool = True, standardize: bool = False,
                 lower: Any = None, upper: Any = None, tol: float = 1e-8, max_iter: int = 10000,
                 client: Client | None = None) -> None:
        self.l1 = l1
        self.l2 = l2
        self.fit_intercept = fit_intercept
        self.standardize = standardize
        self.lower = lower
        self.upper = upper
        self.tol = tol
        self.max_iter = max_iter
        self.client = client

    def fit(self, X: Any, y: Any, sample_weight: Any = None) -> Classifier:
        coded, y = self._training_data(X, y, sample_weight)
        check_classification_targets(y)
        classes, codes = np.unique(y, return_inverse=True)
        if len(classes) < 2:
            raise ValueError(f"y holds only one class, {classes[0]!r}. A classifier needs two or more.")
        model = "logistic" if len(classes) == 2 else "multinomial"
        result = self._solve({"type": model, "target": codes}, X, coded, sample_weight)
        self.classes_ = classes
        if model == "logistic":
            self.coef_, self.intercept_ = np.atleast_2d(result.x), np.atleast_1d(result.intercept)
        else:
            # The service leaves out a class whose rows all have the weight 0. Here it gets the probability 0.
            self.coef_, self.intercept_ = np.zeros((len(classes), result.x.shape[1])), np.full(len(classes), -np.inf)
            self.coef_[result.labels], self.intercept_[result.labels] = result.x, result.intercept
        return self

    def decision_function(self, X: Any) -> Floats:
        """The score of the second class, or with more than two a column for each."""
        scores = self._scores(X)
        return scores[:, 0] if len(self.classes_) == 2 else scores

    def predict(self, X: Any) -> NDArray[Any]:
        scores = self.decision_function(X)
        return np.asarray(self.classes_[(scores > 0).astype(int) if scores.ndim == 1 else scores.argmax(axis=1)])

    def predict_proba(self, X: Any) -> Floats:
        """A column for each of `classes_`."""
        scores = self.decision_function(X)
        return np.asarray(expit(np.column_stack([-scores, scores])) if scores.ndim == 1 else softmax(scores, axis=1))
