"""The entry point."""

from __future__ import annotations

import os
import uuid
from collections.abc import Callable, Mapping
from contextlib import suppress
from functools import partial
from multiprocessing.reduction import ForkingPickler
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from . import _accelerator, _columns, _expressions, _form, _formats, _job, _labels, _progress, _qp, _request, _starts
from ._accelerator import Accelerator, FixedPoint
from ._errors import EgaaError, RequestRefused
from ._http import Transport
from ._job import Job
from ._model import Floats, Model
from ._result import Result, announce
from ._sources import Saved, Unstored
from ._uploads import Dataset, Uploads

# A quick job is then answered by the request that submits it.
_FIRST_WAIT_SECONDS = 1
_JOB_FIELDS = {"path", "method", "stop", "x0", "y0", "warmStart", "trace", "priority", "store", "inference",
               "scenarios"}
_PATH_FIELDS = {"l1Share", "penalties", "count", "smallestRatio", "folds", "groups", "choose", "seed"}


class Client:
    """A connection to an egaa service. Threads may share it.

    Args:
        url: the service's address. By default `EGAA_URL`, or else `http://127.0.0.1:8080`.
        key: an API key or a token. By default `EGAA_KEY`. It stays out of a pickled client.
        progress: whether to show progress bars. By default, in a terminal or a notebook.
        timeout: the seconds for which one request may be silent. It does not limit a job.
        retry_seconds: for how long to try again while the service is busy or restarting.
        store: whether a solve becomes a job that the service keeps, where the call does not say.
    """

    def __init__(self, url: str | None = None, key: str | None = None, *, progress: bool | None = None,
                 timeout: float = 600, retry_seconds: float = 60, store: bool = True) -> None:
        url = url or os.environ.get("EGAA_URL") or "http://127.0.0.1:8080"
        self._arguments: dict[str, Any] = dict(url=url, key=key, progress=progress, timeout=timeout,
                                               retry_seconds=retry_seconds, store=store)
        self._store = store
        self._transport = Transport(url, key, timeout, retry_seconds,
                                    _progress.is_watched() if progress is None else progress)
        self._uploads = Uploads(self._transport)

    def __repr__(self) -> str:
        return f"Client({self._transport.url!r})"

    def __enter__(self) -> Client:
        return self

    def __exit__(self, *failure: object) -> None:
        self.close()

    def __copy__(self) -> Client:
        return self

    def __deepcopy__(self, memo: object) -> Client:
        """scikit-learn copies an estimator's parameters, and the copies should share their connections and the key."""
        return self

    def __reduce__(self) -> tuple[Any, ...]:
        """A pickle may be shared, so it has no key. The client that it gives takes `EGAA_KEY`."""
        return partial(Client, **{**self._arguments, "key": None}), ()

    def solve(self, problem: Mapping[str, Any], *, store: bool | None = None, **fields: Any) -> Result:
        """Solves a problem, and warns unless it converged. Ctrl-C cancels the job.

        Args:
            problem: the fields of the HTTP contract, with arrays, sparse matrices or frames in place of lists.
            store: if false, the data goes with the request and the service keeps nothing.
            fields: the rest of the request: `path`, `scenarios`, `method`, `stop`, `x0`, `warm_start`, `trace`,
                `priority` and `inference`, which may also be True or "robust".
        """
        if not (self._store if store is None else store):
            return announce(self._solve_unstored(problem, fields, "trace,solutions,model"))
        job = self._submit(problem, fields, _FIRST_WAIT_SECONDS)
        try:
            return job.result()
        except KeyboardInterrupt:
            with suppress(EgaaError):
                job.cancel()
            raise

    def submit(self, problem: Mapping[str, Any], **fields: Any) -> Job:
        """As `solve`, but returns as soon as the service has stored the job."""
        if fields.pop("store", None) not in (None, True):
            raise RequestRefused("A submitted job is always stored.", "Use solve with store=False.", field="store")
        return self._submit(problem, fields, 0)

    def job(self, job_id: str) -> Job:
        """Finds a job that was submitted earlier."""
        return Job(self._transport, self._transport.get(_job.route(job_id)), {})

    def load(self, path: str | os.PathLike[str]) -> Model:
        """Opens a model that `Result.save` wrote, or that the page downloaded, on this or any other installation."""
        return Model(Saved.read(self._transport, path))

    def fit(self, matrix: Any, target: Any, type: str = "least-squares", *, intercept: bool = True,
            **fields: Any) -> Result:
        """Fits a model with an intercept.

        Args:
            target: a vector or a column's name. A matrix, or a list of column names, gives a problem for each column.
            fields: any of a problem, such as `l1`, `weights` and `terms`, or of `solve`, such as `inference`.
        """
        matrix = _formats.as_matrix(matrix)
        key = "targets" if _are_many(matrix, target) else "target"
        return self._solve_flat({"type": type, "matrix": matrix, key: target, "intercept": intercept}, fields)

    def nnls(self, matrix: Any, target: Any, **fields: Any) -> Result:
        """Minimises ‖Ax − b‖² / 2M over x ≥ 0. It is `fit` without an intercept."""
        return self.fit(matrix, target, "nnls", **{"intercept": False, **fields})

    def path(self, matrix: Any, target: Any, type: str = "least-squares", *, standardize: bool = True,
             **fields: Any) -> Result:
        """Fits a lasso along a falling sequence of penalties. With `folds`, cross-validation chooses among them.

        Args:
            fields: those of `fit`, and those of a path: `folds`, `l1_share`, `penalties`, `count`, `smallest_ratio`,
                `groups`, `choose` and `seed`.
        """
        path, others = _split(fields, _PATH_FIELDS)
        return self.fit(matrix, target, type, standardize=standardize, path=path, **others)

    def solve_qp(self, P: Any, q: Any = None, G: Any = None, h: Any = None, A: Any = None, b: Any = None,
                 lb: Any = None, ub: Any = None, **fields: Any) -> Result:
        """Minimises ½ xᵀPx + qᵀx subject to Gx ≤ h, Ax = b and lb ≤ x ≤ ub. With P = None it is a linear program.

        The result's `duals` are those of G's rows followed by those of A's. Frames and Series are matched by label.
        Any of q, h, b, lb and ub may have a row for each of several scenarios. `x` and the duals then have one too.
        """
        return self._solve_flat(_qp.request(P, q, G, h, A, b, lb, ub), fields)

    def minimize(self, objective: str, start: Any, data: Any = None, **fields: Any) -> Result:
        """Finds a local minimum of an expression, such as "sum((A @ x - b)^2)". It is in the result's `variables`.

        Args:
            start: each variable's number or array, by name. An array alone is the variable `x`.
            data: a dict of numbers, arrays and sparse matrices by name, or a table whose columns are the constants.
            fields: any of a problem, such as `lower={"x": 0}`, or of `solve`, such as `method`.
        """
        return self._solve_flat(_expressions.formula(objective, start, data), fields)

    def curve_fit(self, model: str, table: Any, target: Any, start: Any, **fields: Any) -> Result:
        """Fits an expression of parameters and columns, such as "top * dose / (half + dose)", by least squares.

        Args:
            table: a frame, a dict of columns, a file or a data set.
            target: a vector or a column's name. A matrix, or a list of column names, gives a curve for each column.
            start: each parameter's number or array, by name.
            fields: any of a problem, such as `lower={"half": 0}`, `weights` and `data`, or of `solve`.
        """
        table = _expressions.table(table)
        key = "targets" if _are_many(table, target) else "target"
        return self._solve_flat({"type": "curve", "model": model, "matrix": table, key: target, "start": start}, fields)

    def accelerate(self, g: Callable[[Floats], ArrayLike], x0: ArrayLike, *,
                   objective: Callable[[Floats], float] | None = None, tolerance: float = 1e-8,
                   max_evaluations: int = 1000, lower: Any = None, upper: Any = None,
                   method: str | Mapping[str, Any] | None = None) -> FixedPoint:
        """Finds x = g(x), as a rule in far fewer evaluations than repeating g takes, and warns if it does not.

        Args:
            objective: a value that g lowers, such as EM's negative log-likelihood. It keeps the loop from worse fixed
                points.
            tolerance: the loop ends once ‖g(x) − x‖₂ is at most this.
            lower: a number, or an array that broadcasts to the shape of `x0`; likewise `upper`.
        """
        x = np.array(_formats.numbers(x0, "x0"), np.float64)
        lower, upper = _labels.in_order(lower, x0, "lower"), _labels.in_order(upper, x0, "upper")
        lower, upper = (bound if np.ndim(bound) == 0 else np.broadcast_to(bound, x.shape) for bound in (lower, upper))
        with self.accelerator(lower=lower, upper=upper, method=method) as accelerator:
            return _accelerator.iterate(accelerator, g, x, objective, tolerance, max_evaluations,
                                        self._transport.progress)

    def accelerator(self, *, lower: Any = None, upper: Any = None,
                    method: str | Mapping[str, Any] | None = None) -> Accelerator:
        """Creates an accelerator for a loop that you write yourself."""
        lower, upper = (bound if np.ndim(bound) == 0 else np.ravel(bound) for bound in (lower, upper))
        request = {"lower": lower, "upper": upper, "method": _method(method)}
        created = self._uploads.using(lambda upload: self._transport.post(
            "/v1/accelerators", _request.to_json(request, upload), str(uuid.uuid4())))
        return Accelerator(self._transport, created["id"])

    def upload(self, data: Any, **parameters: Any) -> Dataset:
        """Uploads a file, given by its path or its bytes, or an array, a sparse matrix or a frame.

        The other methods upload for themselves. This one takes the parameters that say how to read a file, such as
        `delimiter`, and its answer spares later calls from checking a large array for changes. A frame or a Series
        keeps its index, unless that only counts the rows.
        """
        query = {_request.camel_case(name): value for name, value in parameters.items()}
        return self._uploads.keep(_labels.with_own_labels(_formats.as_matrix(data)), query)

    def delete_uploads(self) -> None:
        """Deletes the data sets that this client created of its own accord, unless an unfinished job needs them."""
        self._uploads.delete()

    def close(self) -> None:
        """Closes the idle connections. Jobs and data sets stay on the service."""
        self._transport.close()

    def _solve_flat(self, given: dict[str, Any], fields: Mapping[str, Any]) -> Result:
        if twice := sorted(given.keys() & fields.keys()):
            raise RequestRefused(f"The other arguments give {twice[0]} already.", "Leave it out, or use solve.",
                                 field=twice[0])
        of_job, problem = _split({**given, **fields}, _JOB_FIELDS)
        return self.solve(problem, **of_job)

    def _submit(self, problem: Mapping[str, Any], fields: Mapping[str, Any], wait: float) -> Job:
        request = _whole(problem, fields)
        state = self._uploads.using(
            lambda upload: _job.submit(self._transport, _request.to_json(request, upload), wait))
        return Job(self._transport, state, _columns.roles(problem))

    def _solve_unstored(self, problem: Mapping[str, Any], fields: Mapping[str, Any], include: str) -> Result:
        form = _form.Form(self._transport)
        request = _request.to_json(_whole(problem, fields), form)
        sent = request["problem"]
        # A form is quicker to read only where there are many solutions.
        many = "path" in request or "scenarios" in request or "targets" in sent
        accept = _form.MEDIA_TYPE if many else "application/json"
        reply = form.post("/v1/solve?include=" + include, request, accept, patient=True)
        answer = _form.read_answer(reply, "solutions")
        return Result(Unstored(self._transport, sent, answer, _columns.roles(problem)), answer["result"])


def reduce_for_worker(client: Client) -> Any:
    """Pickles a client with its key, for the pipe to a worker process of this same program."""
    return partial(Client, **client._arguments), ()


ForkingPickler.register(Client, reduce_for_worker)


def _whole(problem: Mapping[str, Any], fields: Mapping[str, Any]) -> dict[str, Any]:
    request = {**fields, "problem": problem, "method": _method(fields.get("method"))}
    if isinstance(inference := fields.get("inference"), (bool, np.bool_, str)):
        request["inference"] = {"covariance": inference} if isinstance(inference, str) else {} if inference else None
    for name in ("warm_start", "warmStart"):
        if isinstance(earlier := fields.get(name), Result):
            request[name] = earlier.job_id
            request.update({} if earlier.job_id else _starts.resume(earlier, problem, fields))
    return request


def _method(method: Any) -> Any:
    return {"name": method} if isinstance(method, str) else method


def _split(fields: Mapping[str, Any], names: set[str]) -> tuple[dict[str, Any], dict[str, Any]]:
    chosen = {name: value for name, value in fields.items() if _request.camel_case(name) in names}
    return chosen, {name: value for name, value in fields.items() if name not in chosen}


def _are_many(matrix: Any, target: Any) -> bool:
    """Whether the target is a matrix of several columns, or a list of column names rather than of the rows' labels."""
    if isinstance(target, Dataset):
        return bool(target.raw.get("rows", 1) > 1 and target.raw.get("columns", 1) > 1 + _labels.labels_rows(target))
    if isinstance(target, list) and all(isinstance(name, str) for name in target):
        if isinstance(matrix, Dataset):
            return set(target) <= set(matrix.raw.get("columnNames") or ()) and len(target) != matrix.raw.get("rows")
        return _formats.is_frame(matrix) and set(target) <= set(matrix.columns) and len(target) != len(matrix)
    shape = np.shape(target)
    return len(shape) == 2 and shape[1] != 1
