"""Passes the labels of pandas objects on to the service, which matches them.

An index is uploaded only where it can matter. Objects whose indexes are equal pair in the same way by position.
"""

from __future__ import annotations

import os
from typing import Any

import numpy as np

from ._errors import RequestRefused
from ._formats import Labelled, as_values, is_frame, is_mapping, is_series
from ._uploads import Dataset

Section = dict[str, Any]
Place = tuple[Section, str]

_BY_ROW = ("matrix", "target", "targets", "weights", "offset", "trials")
_BY_VARIABLE = ("linear", "penaltyFactors", "lower", "upper")


def pass_on(request: Section, problem: Section) -> None:
    """Replaces each frame or Series whose labels matter by a `Labelled` frame, or by a dict of values by name."""
    path, constraints = section(request, "path"), section(problem, "constraints")
    matrix: Any = problem.get("matrix")
    rows: Any = constraints.get("matrix")

    if problem.get("type") != "quadratic":
        _label_if_unlike([*_places(problem, *_BY_ROW), *_places(path, "folds", "groups")])
    elif is_frame(matrix) and not matrix.index.equals(matrix.columns):
        problem["matrix"] = with_own_labels(matrix)

    scenarios = section(request, "scenarios")
    of_variables = _places(scenarios, *_BY_VARIABLE)
    of_limits = _places(section(scenarios, "constraints"), "lower", "upper")

    variables = _places(problem, *_BY_VARIABLE)
    named = rows if problem.get("type") == "linear" else matrix
    if problem.get("type") == "linear" and not _has_header(named) and is_named(problem.get("linear")):
        # The costs then name the variables.
        named, problem["linear"] = problem["linear"], _labelled(problem["linear"])
    if _has_header(named) or is_series(named):
        names = named.columns if is_frame(named) else named.index if is_series(named) else None
        _by_name([*variables, *_places(request, "x0")], names)
    else:
        _label_if_unlike(variables, _any_header(of_variables))

    limits = _places(constraints, "lower", "upper")
    if "names" in constraints or labels_rows(rows) or (is_frame(rows) and _are_texts(rows.index)):
        _by_name([*limits, *_places(request, "y0")])
    _label_if_unlike([*_places(constraints, "matrix"), *limits], _any_header(of_limits))
    _label_if_unlike([*of_variables, *of_limits])
    if is_frame(constraints.get("matrix")):
        constraints["matrix"] = with_own_labels(rows)


def section(parent: Section, name: str) -> Section:
    """The fields of a part of the request. There are none if it is absent or malformed, which the service judges."""
    found = parent.get(name)
    return found if isinstance(found, dict) else {}


def only_counts(index: Any) -> bool:
    """Whether the labels are 0, 1, 2, … or 1, 2, 3, …, and so name nothing."""
    return len(index) == 0 or (index.inferred_type == "integer" and not index.hasnans and index[0] in (0, 1)
                               and bool((np.diff(index) == 1).all()))


def is_named(values: Any) -> bool:
    return is_series(values) and not only_counts(values.index)


def with_own_labels(data: Any) -> Any:
    return _labelled(data) if _is_pandas(data) and not only_counts(data.index) else data


def labels_rows(data: Any) -> bool:
    """Whether it is a data set or a file that has row labels, or may have them."""
    if isinstance(data, Dataset) and data.raw:
        return "row-label" in (data.raw.get("columnKinds") or ())
    return isinstance(data, (Dataset, os.PathLike)) or (is_mapping(data) and "dataset" in data)


def are_reordered(one: Any, other: Any) -> bool:
    """Whether two indexes have the same labels in different orders."""
    return (len(one) == len(other) and not one.equals(other) and one.is_unique and other.is_unique
            and bool(one.isin(other).all()))


def in_order(values: Any, like: Any, field: str) -> Any:
    """Follows the service's rule for values that it never sees apart, and cannot match to the rows of `like`."""
    if not (_is_pandas(values) and _is_pandas(like)) or values.index.equals(like.index):
        return values
    if are_reordered(values.index, like.index):
        return values.reindex(like.index)
    if only_counts(values.index) or only_counts(like.index):
        return values
    raise RequestRefused(f"{field} has other labels than the rows that it belongs to, or repeats some.",
                         "Give both the same labels, or an array to go by position.", field=field)


def _places(parent: Section, *names: str) -> list[Place]:
    return [(parent, name) for name in names if name in parent]


def _is_pandas(value: Any) -> bool:
    return is_frame(value) or is_series(value)


def _are_texts(index: Any) -> bool:
    return all(isinstance(label, str) for label in index)


def _has_header(matrix: Any) -> bool:
    if isinstance(matrix, Dataset) and matrix.raw:
        return bool(matrix.raw.get("columnNames"))
    return is_frame(matrix) or isinstance(matrix, str) or labels_rows(matrix)


def _any_header(places: list[Place]) -> bool:
    return any(_has_header(parent[name]) for parent, name in places)


def _labelled(data: Any) -> Labelled:
    return Labelled(as_values(data.to_frame("value")) if is_series(data) else data)


def _label_if_unlike(places: list[Place], always: bool = False) -> None:
    ours = [(parent, name) for parent, name in places if _is_pandas(parent[name])]
    indexes = [parent[name].index for parent, name in ours]
    stored = any(labels_rows(parent[name]) or (name == "matrix" and isinstance(parent[name], str))
                 for parent, name in places)
    if always or stored or not all(index.equals(indexes[0]) for index in indexes[1:]):
        for parent, name in ours:
            parent[name] = _labelled(parent[name])


def _by_name(places: list[Place], names: Any = None) -> None:
    """Labels that only count go by position, unless `names` are the same numbers in another order."""
    for parent, name in places:
        values = parent[name]
        if is_frame(values) and values.shape[1] == 1:
            values = values.iloc[:, 0]
        if is_series(values) and (is_named(values) or (names is not None and are_reordered(values.index, names))):
            if not values.index.is_unique:
                repeated = values.index[values.index.duplicated()][0]
                raise RequestRefused(f"{name} has the label {repeated!r} twice.", "Give each name one value.",
                                     field=name, value=repeated)
            parent[name] = values.to_dict()
