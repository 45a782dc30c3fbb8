"""The ways in which a user reaches the solver. Each readies a request, and gives a function that times one call."""

from __future__ import annotations

import io
import json
import subprocess
import sys
import tempfile
import time
import zipfile
from contextlib import contextmanager
from pathlib import Path
from typing import Any, Callable, Iterator, NamedTuple, Optional

import numpy as np
import pandas as pd
import scipy.sparse as sp
from bench import cases
from bench.cases import Array
from bench.service import JAR, ROOT, Client
from bench.timings.compare.task import Request

sys.path.insert(0, str(ROOT / "clients" / "python" / "src"))
import egaa  # noqa: E402

LIBRARY_TIMER = ROOT / "src" / "test" / "java" / "dev" / "egaa" / "bench" / "LibraryTimer.java"
MOST_INLINE = 1000
VERDICTS = ("converged", "infeasible")


class Call(NamedTuple):
    """`answer` reads what the call gave, after the clock has stopped. It is None if there was no verdict."""

    seconds: float
    answer: Optional[Callable[[], Array]]
    solve_seconds: float = np.nan


def replaced(value: Any, by: Callable[[Any], Any]) -> Any:
    """A request with each of its arrays and frames in another form."""
    if isinstance(value, dict) and not sp.issparse(value):
        return {key: replaced(entry, by) for key, entry in value.items()}
    return by(value) if isinstance(value, (np.ndarray, pd.DataFrame)) or sp.issparse(value) else value


def has_many(request: Request) -> bool:
    return "path" in request or "scenarios" in request or "targets" in request["problem"]


def single_answer(result: dict[str, Any]) -> Array:
    if result["termination"] == "infeasible":
        return np.empty(0)
    if "inference" in result:
        return np.sort([error for error in result["inference"]["standardErrors"] if error is not None])
    return cases.answer(result)


def with_intercepts(request: Request, x: Array, intercepts: Callable[[], Array]) -> Array:
    return np.column_stack([x, intercepts()]) if request["problem"].get("intercept") else x


@contextmanager
def over_http(client: Client, request: Request) -> Iterator[Callable[[], Call]]:
    """A stored job on data that are uploaded already, until its answers have come back."""
    stored: set[str] = set()

    def sent(data: Any) -> Any:
        if isinstance(data, np.ndarray) and (data.size <= MOST_INLINE or not np.isfinite(data).all()):
            return np.where(np.isfinite(data), data, np.array(None)).tolist()
        file = data.to_csv(index=False).encode() if isinstance(data, pd.DataFrame) else cases.as_file(data)
        dataset = client.upload(file)["id"]
        stored.add(f"/v1/datasets/{dataset}")
        return {"dataset": dataset}

    # A start is given by name, and is never a data set.
    start = {"start": request["problem"]["start"]} if "start" in request["problem"] else {}
    body = replaced({**request, "problem": {**request["problem"], **dict.fromkeys(start)}}, sent)
    body["problem"].update(start)

    def call() -> Call:
        began = time.perf_counter()
        job = client.run(body)
        route, result = f"/v1/jobs/{job['id']}", job.get("result", {})
        if result.get("termination") not in VERDICTS:
            return Call(time.perf_counter() - began, None)
        if not has_many(request):
            return Call(time.perf_counter() - began, lambda: single_answer(result), result["solveSeconds"])
        reply = client.request("GET", route + "/solutions", headers={"Accept": "application/x-npy"}).expect(200)
        x = np.load(io.BytesIO(reply.body))
        return Call(time.perf_counter() - began,
                    lambda: with_intercepts(request, x, lambda: client.get(route + "/solutions")["intercept"]),
                    result["solveSeconds"])

    yield call
    for route in stored:
        client.delete(route)


def from_python(client: egaa.Client, request: Request, store: bool) -> Call:
    """The client's whole call, on data that the service has not seen."""
    began = time.perf_counter()
    result = client.solve(store=store, **request)
    x = result.solutions.x if "path" in request else result.x
    seconds = time.perf_counter() - began
    client.delete_uploads()

    def answer() -> Array:
        if has_many(request):
            return with_intercepts(request, x, lambda: result.solutions.intercept)
        return single_answer(dict(result.raw))

    return Call(seconds, answer if result.termination in VERDICTS else None)


class Library:
    """A Java program that calls the library, with the classes of the packaged jar, on matrices that it holds."""

    def __init__(self, threads: int) -> None:
        self._scratch = tempfile.TemporaryDirectory(prefix="egaa-bench-")
        self._folder = Path(self._scratch.name)
        with zipfile.ZipFile(JAR) as jar:
            jar.extractall(self._folder)
        path = f"{self._folder}/BOOT-INF/classes:{self._folder}/BOOT-INF/lib/*"
        self._process = subprocess.Popen(["java", "-cp", path, str(LIBRARY_TIMER), str(threads)], text=True,
                                         cwd=self._folder, stdin=subprocess.PIPE, stdout=subprocess.PIPE)

    def close(self) -> None:
        self._process.communicate()
        self._scratch.cleanup()

    def load(self, request: Request) -> Optional[Callable[[], Call]]:
        """None for a table, which the library does not read."""
        if isinstance(request["problem"].get("matrix"), pd.DataFrame):
            return None
        with (self._folder / "numbers").open("wb") as numbers:
            def written(array: Array) -> dict[str, int]:
                place = {"offset": numbers.tell(), "length": array.size}
                numbers.write(np.ascontiguousarray(array, "<f8").data)
                return place

            def described(data: Array) -> dict[str, Any]:
                if not sp.issparse(data):
                    return {"shape": data.shape, "values": written(data)}
                rows = data.tocsr().sorted_indices()
                return {"shape": data.shape, "values": written(rows.data), "starts": written(rows.indptr),
                        "columns": written(rows.indices)}

            description = json.dumps(replaced(request, described))
        self._ask(description)
        return self._call

    def _call(self) -> Call:
        seconds, termination = self._ask("solve").split()

        def answer() -> Array:
            if termination == "INFEASIBLE":
                return np.empty(0)
            rows = int(self._ask("answer"))
            return np.fromfile(self._folder / "answer", "<f8").reshape((rows, -1) if rows > 1 else -1)

        return Call(float(seconds), answer if termination.lower() in VERDICTS else None)

    def _ask(self, line: str) -> str:
        assert self._process.stdin and self._process.stdout
        print(line, file=self._process.stdin, flush=True)
        # The native libraries log to the same stream.
        return next(reply for reply in self._process.stdout if reply.startswith("= "))[2:]
