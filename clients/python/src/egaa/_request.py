"""Turns a request that holds arrays, sparse matrices and frames into the JSON of the HTTP contract.

It checks only what would be lost on the way. The service checks the rest, and its refusals name the field.
"""

from __future__ import annotations

import math
import os
import re
from collections.abc import Mapping
from functools import lru_cache
from numbers import Real
from typing import Any

import numpy as np

from . import _columns, _expressions, _labels
from ._errors import RequestRefused
from ._form import Form
from ._formats import Labelled, as_matrix, as_values, is_frame, is_mapping, is_records, is_series, is_sparse, numbers
from ._parquet import encode_labels
from ._text import clean
from ._uploads import Dataset, Upload

# A longer vector goes in binary.
_LONGEST_INLINE = 2000
# Up to so many cells, a matrix is quicker as text than as a file.
_MOST_INLINE_CELLS = 1000

_SECTIONS = {"problem", "constraints", "path", "stop", "method", "scenarios"}
_BY_ROW = {"target", "weights", "offset", "trials", "folds", "groups"}
_BY_VARIABLE = {"lower", "upper", "linear", "penaltyFactors"}
_NO_BOUND = {"lower": -math.inf, "upper": math.inf}


@lru_cache(maxsize=256)
def camel_case(name: str) -> str:
    return re.sub(r"_(\w)", lambda match: match[1].upper(), name)


def to_json(request: Mapping[str, Any], files: Upload | Form) -> dict[str, Any]:
    """Fields may also be spelt in snake case. None leaves a field out."""
    fields = _spelt(request, "")
    problem = _labels.section(fields, "problem")
    if problem.get("type") in ("logistic", "multinomial") and "trials" not in problem:
        problem.setdefault("labelOrder", "code-point")
    if problem.get("type") in _expressions.TYPES:
        _expressions.settle(problem)
    _columns.settle_integers(problem)
    if is_frame(problem.get("matrix")):
        _columns.choose(problem, _labels.section(fields, "path"))
    elif isinstance(problem.get("matrix"), Dataset):
        _columns.restore_target(problem)
    _labels.pass_on(fields, problem)
    return _Encoder(files, _needs_dataset(fields, problem)).section(fields, "")


def prediction(rows: Any, given: Mapping[str, Any], files: Form) -> dict[str, Any]:
    """Rows that are dicts, or lists with texts in them, go in the request itself."""
    fields = {name: float(value) if name in _columns.AMOUNTS and isinstance(value, Real) else value
              for name, value in given.items() if value is not None}
    if is_records(rows):
        cells: Any = [{str(name): _cell(cell) for name, cell in row.items()} for row in rows]
    elif _holds_text(rows):
        cells = [[_cell(cell) for cell in row] for row in rows]
    else:
        fields["matrix"] = rows
        _labels.pass_on({}, fields)
        body = _Encoder(files, _needs_dataset({}, fields)).section(fields, "")
        return {**body.pop("matrix"), **body} if is_mapping(body["matrix"]) else body
    return {"matrix": cells, **_Encoder(files, False).section(fields, "")}


def _spelt(fields: Mapping[str, Any], prefix: str) -> dict[str, Any]:
    """A copy with the contract's spelling, which the later steps may change."""
    spelt: dict[str, Any] = {}
    for spelling, value in fields.items():
        name = camel_case(spelling)
        if name in spelt:
            raise RequestRefused(f"{prefix}{name} is given twice.", "Keep one spelling.", field=prefix + name)
        if name in _SECTIONS and is_mapping(value):
            spelt[name] = _spelt(value, f"{prefix}{name}.")
        elif value is not None:
            spelt[name] = as_matrix(value) if name == "matrix" else as_values(value) if is_frame(value) else value
    return spelt


def _needs_dataset(request: dict[str, Any], problem: dict[str, Any]) -> bool:
    """Whether a field chooses columns or drops rows, which the service does not do for an inline matrix."""
    path = _labels.section(request, "path")
    return (not problem.keys().isdisjoint(("columns", "ignore", "missing", "terms", "keep"))
            or any(isinstance(problem.get(name), (str, int, np.integer)) for name in ("target", *_columns.AMOUNTS))
            or any(isinstance(path.get(name), str) for name in _columns.OF_PATH)
            or _columns.is_list_of_columns(problem.get("targets")))


class _Encoder:
    def __init__(self, files: Upload | Form, needs_dataset: bool) -> None:
        self._files = files
        self._most_inline_cells = 0 if needs_dataset else _MOST_INLINE_CELLS
        self._last_scenarios: tuple[Any, Any] = None, None

    def section(self, fields: Mapping[str, Any], prefix: str) -> dict[str, Any]:
        section: dict[str, Any] = {}
        for name, value in fields.items():
            if name == "dataset" and not isinstance(value, str):
                section.update(self._file(value, prefix + name))
            else:
                section[name] = self._field(name, value, prefix + name)
        return section

    def _field(self, name: str, value: Any, field: str) -> Any:
        if name in _SECTIONS and is_mapping(value):
            return self.section(value, field + ".")
        if name == "data" and is_mapping(value):
            return {str(key): self._constant(constant, f"{field}.{key}") for key, constant in value.items()}
        if isinstance(value, (Dataset, os.PathLike, Labelled)):
            return self._file(value, field)
        if field.startswith("scenarios."):
            return self._scenarios(value, field, _NO_BOUND.get(name))
        if name in ("columns", "ignore", "terms") or (name == "targets" and _columns.is_list_of_columns(value)):
            return _plain(_columns.as_list(value), field)
        if name in ("matrix", "targets"):
            return self._matrix(value, field)
        if name in _columns.AMOUNTS and isinstance(value, (float, np.floating)):
            return {"constant": _plain(value, field)}
        if name in _BY_ROW and not is_mapping(value):
            return _plain(value, field) if np.isscalar(value) else self._by_row(value, field)
        if name in _BY_VARIABLE:
            return self._by_variable(value, field, _NO_BOUND.get(name))
        return _plain(value, field)

    def _file(self, data: Any, field: str) -> dict[str, str]:
        return {"dataset": data.id} if isinstance(data, Dataset) else self._files.refer(data, field)

    def _matrix(self, matrix: Any, field: str) -> Any:
        if is_mapping(matrix):
            return _plain(matrix, field)
        if not (is_frame(matrix) or is_sparse(matrix) or isinstance(matrix, (Dataset, str, os.PathLike))):
            matrix = numbers(matrix, field)
            if matrix.ndim != 2:
                raise RequestRefused(f"{field} has the shape {matrix.shape}.",
                                     "Give it two dimensions, with reshape(-1, 1) if it is one column.", field=field)
            if 0 < matrix.size <= self._most_inline_cells and np.isfinite(matrix).all():
                return matrix.astype(float, copy=False).tolist()
        return self._file(matrix, field)

    def _scenarios(self, rows: Any, field: str, no_bound: float | None) -> Any:
        """The service reads a missing cell as no limit, so NaN is refused here. An equality's limits travel once."""
        if isinstance(rows, (list, tuple)):
            return _plain(rows, field, no_bound)
        if rows is self._last_scenarios[0]:
            return self._last_scenarios[1]
        if not (is_mapping(rows) or is_sparse(rows) or isinstance(rows, str)):
            cells = numbers(rows.select_dtypes(("number", "bool")) if is_frame(rows) else rows, field)
            if cells.ndim == 2 and np.isnan(cells).any():
                scenario = int(np.isnan(cells).any(axis=1).argmax())
                raise RequestRefused(f"{field} holds nan in the scenario at index {scenario} (from 0).",
                                     "Give numbers, with an infinite one for no limit.", field=field)
        self._last_scenarios = rows, self._matrix(rows, field)
        return self._last_scenarios[1]

    def _constant(self, value: Any, field: str) -> Any:
        if is_mapping(value) or isinstance(value, (Dataset, os.PathLike)):
            return self._matrix(value, field)
        array = value if is_sparse(value) else numbers(value, field).astype(float, copy=False)
        # An upload of one column would be read as a vector.
        if array.ndim == 0 or array.shape[1:] == (1,):
            return _plain(array.toarray() if is_sparse(array) else array, field)
        return self._by_row(array, field) if array.ndim == 1 else self._matrix(array, field)

    def _by_row(self, values: Any, field: str) -> Any:
        """Numbers or labels. Only a data set can have missing cells, and only a list keeps a label such as " yes"."""
        array = _vector(values, field)
        if array.dtype.kind in "iuf":
            is_inline = len(array) <= _LONGEST_INLINE and np.isfinite(array).all()
            return array.tolist() if is_inline else self._file(array, field)
        cells = [_cell(cell, field) for cell in array.tolist()]
        distinct = set(cells)
        if None not in distinct and (len(cells) <= _LONGEST_INLINE
                                     or any(isinstance(cell, str) and clean(cell) != cell for cell in distinct)):
            return cells
        are_labels = any(isinstance(cell, (str, bool)) for cell in distinct)
        return self._file(encode_labels(cells) if are_labels else np.array(cells, float), field)

    def _by_variable(self, values: Any, field: str, no_bound: float | None) -> Any:
        if is_mapping(values):
            return {str(name): _plain(value, f"{field}.{name}", no_bound) for name, value in values.items()}
        if not is_sparse(values) and np.ndim(values) == 0:
            return _plain(values, field, no_bound)
        array = _vector(values, field)
        if array.dtype.kind in "iuf" and len(array) > _LONGEST_INLINE:
            if (np.isfinite(array) | (array == no_bound)).all():
                return self._file(array, field)
        return _plain(array, field, no_bound)


def _holds_text(rows: Any) -> bool:
    if isinstance(rows, np.ndarray):
        return rows.ndim == 2 and rows.dtype.kind in "OU" and any(isinstance(cell, str) for cell in rows.flat)
    return (isinstance(rows, (list, tuple)) and all(isinstance(row, (list, tuple)) for row in rows)
            and any(isinstance(cell, str) for row in rows for cell in row))


def _cell(cell: Any, field: str = "matrix") -> Any:
    """None for a blank text, and for whatever NumPy or pandas counts as missing."""
    if isinstance(cell, str):
        return cell if cell.strip() else None
    missing = type(cell).__name__ in ("NAType", "NaTType") or (isinstance(cell, (float, np.floating)) and cell != cell)
    return None if missing else _plain(cell, field)


def _vector(values: Any, field: str) -> Any:
    """A single column counts as a vector."""
    if is_frame(values) and values.shape[1] == 1:
        values = values.iloc[:, 0]
    if is_series(values) and not (isinstance(values.dtype, np.dtype) and values.dtype.kind in "biuf"):
        values = values.astype(object).where(values.notna(), None).tolist()
    elif isinstance(values, np.ma.MaskedArray):
        values = np.where(values.mask, np.array(None), values.data)
    array = np.asarray(values.toarray() if is_sparse(values) else values)
    if array.dtype.kind == "U" and not isinstance(values, np.ndarray):
        # NumPy would spell a NaN among texts as the label "nan".
        array = np.asarray(values, dtype=object)
    if array.ndim == 2 and array.shape[1] == 1:
        array = array[:, 0]
    if array.ndim != 1:
        several = " For many problems at once, give targets in its place." if field == "problem.target" else ""
        raise RequestRefused(f"{field} has the shape {array.shape}.", "Give it one dimension." + several, field=field)
    return array


def _plain(value: Any, field: str, no_bound: float | None = None) -> Any:
    """Python's own types in place of NumPy's, and None for a bound that is none."""
    if type(value) is np.ndarray and value.dtype.kind == "f" and value.itemsize <= 8 and np.isfinite(value).all():
        return value.tolist()
    if hasattr(value, "tolist"):
        value = value.tolist()
    if isinstance(value, float) and not math.isfinite(value):
        if value == no_bound:
            return None
        allowed = "" if no_bound is None else f", or {no_bound} for no bound"
        raise RequestRefused(f"{field} holds {value}.", f"Give finite numbers{allowed}.", field=field, value=value)
    if value is None or isinstance(value, (str, int, float)):
        return value
    if isinstance(value, (list, tuple, range)):
        return [_plain(member, field, no_bound) for member in value]
    if isinstance(value, Dataset):
        return value.id
    if is_mapping(value):
        return {str(name): _plain(member, f"{field}.{name}") for name, member in value.items()}
    raise RequestRefused(f"{field} holds a {type(value).__name__}.", "Give numbers, texts or booleans.", field=field)
