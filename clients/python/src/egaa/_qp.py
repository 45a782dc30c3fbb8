"""Turns a quadratic program in the form P, q, G, h, A, b into a problem of the HTTP contract.

The service takes one matrix of constraints. So the labels within G, h, A and b are matched here, as they are stacked.
"""

from __future__ import annotations

import sys
from collections.abc import Container
from typing import Any

import numpy as np

from ._errors import RequestRefused
from ._formats import is_frame, is_series, is_sparse, numbers
from ._labels import in_order, is_named, only_counts

_OF_VARIABLES = {"q": "linear", "lb": "lower", "ub": "upper"}


def request(P: Any, q: Any, G: Any, h: Any, A: Any, b: Any, lb: Any, ub: Any) -> dict[str, Any]:
    """The problem's fields, and `scenarios` if any vector has a row for each of several."""
    G, A = (block.to_frame().T.reset_index(drop=True) if is_series(block) else block for block in (G, A))
    if is_frame(P) and only_counts(P.columns) and P.index.equals(P.columns):
        P = numbers(P, "P")
    vectors = {"q": q, "h": h, "b": b, "lb": lb, "ub": ub}
    many = _scenarios(vectors, P, G, A)
    q, lb, ub = (None if name in many else vectors[name] for name in _OF_VARIABLES)

    names = P.columns if is_frame(P) else q.index if is_named(q) else None
    headers = [block.columns for block in (many.get("q"), G, A, many.get("lb"), many.get("ub")) if _has_names(block)]
    if names is None and headers:
        names = headers[0].append(headers[1:]).unique()
        # Labels on the costs tell the service the variables' order, to which it then matches the bounds.
        if np.ndim(q) == 0 or np.size(q) == len(names):
            q = sys.modules["pandas"].Series(np.ravel(numbers(q, "q")) if np.ndim(q) else q or 0, names)
    constraints, limits = _constraints(G, many.get("h", h), A, many.get("b", b), names, many)
    scenarios = {field: _columns_in_order(many[name], names, name)
                 for name, field in _OF_VARIABLES.items() if name in many}
    fields = {"type": "linear" if P is None else "quadratic", "matrix": P, "linear": q, "lower": lb, "upper": ub,
              "constraints": constraints, "scenarios": {**scenarios, "constraints": limits} if many else None}
    return {name: value for name, value in fields.items() if value is not None}


def _scenarios(vectors: dict[str, Any], P: Any, G: Any, A: Any) -> dict[str, Any]:
    """Those with a row for each scenario, in one order. A column is a vector, unless only one entry is wanted."""
    many = {}
    for name, values in vectors.items():
        shape = _shape(values, name)
        if len(shape) == 2 and (shape[1] != 1 or (shape[0] > 1 and _length(name, P, G, A) == 1)):
            many[name] = values.toarray() if is_sparse(values) else values
    first = next(iter(many), "")
    frame = next(filter(is_frame, many.values()), None)
    for name, values in many.items():
        if not 0 < len(values) == len(many[first]):
            other = "" if name == first else f", but {first} has {len(many[first])}"
            raise RequestRefused(f"{name} has {len(values)} scenarios{other}.", "Give a row for each.", field=name)
        many[name] = in_order(values, frame, name)
    return many


def _shape(values: Any, field: str) -> tuple[int, ...]:
    if isinstance(values, (list, tuple)):
        return numbers(values, field).shape if values and np.ndim(values[0]) else (len(values),)
    return getattr(values, "shape", ())


def _length(vector: str, P: Any, G: Any, A: Any) -> int | None:
    """How many entries it has in one problem, if a matrix says so."""
    if vector in ("h", "b"):
        shape = _shape(G, "G") if vector == "h" else _shape(A, "A")
        return shape[0] if len(shape) == 2 else 1
    return next((shape[-1] for shape in (_shape(P, "P"), _shape(G, "G"), _shape(A, "A")) if shape), None)


def _columns_in_order(rows: Any, names: Any, field: str) -> Any:
    if is_frame(rows) and names is not None:
        rows = in_order(rows.T, names.to_series(), field).T
    return numbers(rows, field)


def _has_names(block: Any) -> bool:
    return is_frame(block) and not only_counts(block.columns)


def _constraints(G: Any, h: Any, A: Any, b: Any, names: Any, many: Container[str]) -> tuple[Any, Any]:
    """Stacks Gx ≤ h and Ax = b as lower ≤ Cx ≤ upper. The second section has the limits that differ by scenario."""
    blocks, lower, upper = [], [], []
    row_names: list[Any] = []
    for name, matrix, side, limits in (("G", G, "h", h), ("A", A, "b", b)):
        if (matrix is None) != (limits is None):
            raise RequestRefused(f"Only one of {name} and {side} is given.", "Give both or neither.", field=name)
        if matrix is None:
            continue
        block = _block(matrix, name, names)
        if side in many:
            values = _columns_in_order(limits, matrix.index if is_frame(matrix) else None, side)
        else:
            values = np.ravel(numbers(in_order(limits, matrix, side), side))
        values, rows = values.astype(float, copy=False), block.shape[0]
        if values.shape[-1] != rows:
            each = " for each scenario" if side in many else ""
            raise RequestRefused(f"{name} has {rows} rows, but {side} has {values.shape[-1]} entries{each}.",
                                 "Give one entry for each row.", field=side)
        if rows:
            blocks.append(block)
            lower.append(values if name == "A" else np.full(rows, -np.inf))
            upper.append(values)
            row_names += list(matrix.index) if is_frame(matrix) else [None]
    if not blocks:
        return None, None
    if blocks[0].shape[1] != blocks[-1].shape[1]:
        raise RequestRefused(f"G has {blocks[0].shape[1]} columns, but A has {blocks[-1].shape[1]}.",
                             "Give both a column for each variable.", field="A")
    if len(blocks) == 1:
        stacked = blocks[0]
    elif any(map(is_sparse, blocks)):
        sparse = sys.modules["scipy.sparse"]
        stacked = sparse.vstack([sparse.csr_matrix(block) for block in blocks])
    else:
        stacked = np.vstack(blocks)
    named = all(isinstance(name, str) for name in row_names) and len(set(row_names)) == len(row_names)
    sides = {"lower": _joined(lower), "upper": _joined(upper)}
    shared = {side: values for side, values in sides.items() if values.ndim == 1}
    return ({"matrix": stacked, **shared, "names": row_names if named else None},
            {side: values for side, values in sides.items() if side not in shared})


def _joined(parts: list[Any]) -> Any:
    """Side by side. A vector beside scenarios is repeated for each."""
    if len(parts) == 1:
        return parts[0]
    scenarios = max(part.shape[:-1] for part in parts)
    return np.hstack([np.broadcast_to(part, (*scenarios, part.shape[-1])) for part in parts])


def _block(matrix: Any, field: str, names: Any) -> Any:
    """Has the variables' order. A variable that a frame leaves out has the coefficient 0."""
    if is_sparse(matrix):
        return matrix
    if is_frame(matrix) and names is not None and (_has_names(matrix) or matrix.columns.isin(names).all()):
        strangers = matrix.columns[~matrix.columns.isin(names) | matrix.columns.duplicated()]
        if len(strangers):
            raise RequestRefused(f"{field} has the column {strangers[0]!r}, which names no variable of its own.",
                                 "Label its columns as P or q does, or give an array to go by position.",
                                 field=field, value=strangers[0])
        matrix = matrix.reindex(columns=names, fill_value=0)
    return np.atleast_2d(numbers(matrix, field))
