"""Where a model finds its document, and a result its solutions and its trace: in a job, or at hand."""

from __future__ import annotations

import io
import json
import os
from collections.abc import Mapping
from functools import cached_property
from pathlib import Path
from typing import Any

import numpy as np

from ._errors import RequestRefused
from ._form import MEDIA_TYPE, Form, read_answer
from ._http import Transport


class Source:
    """Predicts from a model's document.

    Args:
        roles: the labels of a frame's target, weights and trials. The service lacks them if they travelled apart.
    """

    def __init__(self, transport: Transport, type: str, roles: Mapping[str, Any]) -> None:
        self.transport = transport
        self.type = type
        self.roles = roles

    def document(self, solution: int | None = None) -> Any:
        raise NotImplementedError

    @property
    def encoding(self) -> Any:
        """The part of the document that says how new rows are read."""
        return self.document().get("encoding")

    def predict(self, form: Form, request: Mapping[str, Any]) -> Any:
        return form.post("/v1/predictions", {"model": self.document(), **request}).json()


class Saved(Source):
    """Has nothing but the document."""

    def __init__(self, transport: Transport, document: Mapping[str, Any], roles: Mapping[str, Any]) -> None:
        super().__init__(transport, document["type"], roles)
        self._document = document

    @classmethod
    def read(cls, transport: Transport, path: str | os.PathLike[str]) -> Saved:
        """The service judges the rest of the document when it predicts."""
        try:
            document = json.loads(Path(path).read_bytes())
        except ValueError:
            document = None
        if not isinstance(document, dict) or not document.keys() >= {"format", "type"}:
            raise RequestRefused(f"{path} is not a model's document, or it is damaged.",
                                 "Give a file that a result's save wrote, or a model that the page downloaded.",
                                 field="model")
        return cls(transport, document, {})

    def document(self, solution: int | None = None) -> Any:
        return self._document


class Stored(Source):
    """Downloads each thing at its first use."""

    def __init__(self, transport: Transport, job: Mapping[str, Any], roles: Mapping[str, Any]) -> None:
        super().__init__(transport, job["summary"]["type"], roles)
        self.job_id: str = job["id"]
        self._route = f"/v1/jobs/{self.job_id}"
        self._has_one_model = "x" in job["result"]

    @cached_property
    def start(self) -> Any:
        return self.transport.get(self._route + "/request")["problem"].get("start")

    @cached_property
    def solutions(self) -> Any:
        reply = self.transport.request("GET", self._route + "/solutions", headers={"Accept": MEDIA_TYPE})
        return read_answer(reply, None)

    def x_of_solutions(self) -> Any:
        reply = self.transport.request("GET", self._route + "/solutions", headers={"Accept": "application/x-npy"})
        return np.load(io.BytesIO(reply.body), allow_pickle=False)

    def trace(self) -> Any:
        return self.transport.get(self._route + "/trace")

    def document(self, solution: int | None = None) -> Any:
        return self.transport.get(self._route + "/model", **({} if solution is None else {"solution": solution}))

    @cached_property
    def encoding(self) -> Any:
        return self.document(None if self._has_one_model else 0)["encoding"]

    def predict(self, form: Form, request: Mapping[str, Any]) -> Any:
        return form.post(self._route + "/predictions", request).json()


class Unstored(Source):
    """Has everything at hand, since the service has kept nothing. It may be pickled, so it has no training data."""

    job_id = None

    def __init__(self, transport: Transport, problem: Mapping[str, Any], answer: Mapping[str, Any],
                 roles: Mapping[str, Any]) -> None:
        super().__init__(transport, problem["type"], roles)
        self.start: Any = problem.get("start")
        self._answer = answer

    @property
    def solutions(self) -> Any:
        return self._included("solutions", "Only a path, many targets and scenarios have solutions.", "Use x.")

    def x_of_solutions(self) -> Any:
        return np.array(self.solutions["x"], float)

    def trace(self) -> Any:
        return self._included("trace", "The solve ended before it had a trace.", "Give it more time.")

    def document(self, solution: int | None = None) -> Any:
        model = self._model
        if solution is None:
            return model if model.get("x") is not None else {**model, "x": np.ravel(self.solutions["x"]).tolist()}
        own = {name: values[solution] for name in ("threshold", "theta") if (values := self.solutions.get(name))}
        intercepts = np.ravel(self.solutions["intercept"][solution]).tolist() if model["intercepts"] else []
        encoding = model["encoding"]
        if "targets" in model:
            # Each logistic target has two labels of its own.
            encoding = {**encoding, "labels": encoding["labels"][2 * solution:2 * solution + 2]}
        return {**{name: value for name, value in model.items() if name != "targets"}, **own, "encoding": encoding,
                "x": np.ravel(self.solutions["x"][solution]).tolist(), "intercepts": intercepts}

    @property
    def encoding(self) -> Any:
        return self._model["encoding"]

    @property
    def _model(self) -> Any:
        return self._included("model", "This result has no model that can predict.",
                              "Fit one to a target. If you did, a stored job's refusal says what stands in the way.")

    def _included(self, name: str, fault: str, remedy: str) -> Any:
        if self._answer.get(name) is None:
            raise RequestRefused(fault, remedy)
        return self._answer[name]
