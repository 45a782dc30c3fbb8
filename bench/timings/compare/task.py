"""What the parts of the benchmark agree on."""

from __future__ import annotations

import time
import warnings
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Any, Callable, ContextManager, Iterator, NamedTuple, Optional, Sequence

from bench.cases import Array, Random

# A request of the HTTP contract, with arrays, sparse matrices and frames in place of lists and data sets.
Request = dict[str, Any]
# The service's answer. That is x with any intercepts last, with a row for each penalty, target or scenario if there are
# several. After inference it is the standard errors in rising order. An infeasible problem's answer is empty.
Solve = Callable[[Request], Array]
Solver = Callable[[float], Array]

TOLERANCES = [10 ** (-k / 2) for k in range(2, 30)]
DIRECT = [0.0]


class Fit(NamedTuple):
    """One run of a peer."""

    answer: Array
    seconds: float
    processor_seconds: float


class Peer(NamedTuple):
    """`open` prepares the data, and gives a function of the tolerance. `tolerances` go from loose to tight."""

    name: str
    open: Callable[[], ContextManager[Callable[[float], Fit]]]
    tolerances: Sequence[float] = TOLERANCES


@dataclass(frozen=True)
class Task:
    """One problem. Its likeliest winner is the first of the peers, so that the others can be given up early.

    `quicker` has the same accuracy and the same peers, whose tolerances are searched for on it instead.
    """

    request: Request
    is_accurate: Callable[[Array], bool]
    peers: list[Peer]
    quicker: Optional[Task] = None


class Entry(NamedTuple):
    """A task, which may take seconds to make. Times are shifted by `shift` seconds in the mean of its class."""

    kind: str
    name: str
    make: Callable[[Random, Solve], Task]
    shift: float = 0


def peer(name: str, prepare: Callable[[], Solver], tolerances: Sequence[float] = TOLERANCES) -> Peer:
    """One that runs in this process. `prepare` is not timed, and puts the data in the layout that the peer prefers."""

    @contextmanager
    def opened() -> Iterator[Callable[[float], Fit]]:
        solve = prepare()

        def fit(tolerance: float) -> Fit:
            with warnings.catch_warnings():
                warnings.simplefilter("ignore")
                clock, processor = time.perf_counter(), time.thread_time()
                answer = solve(tolerance)
                return Fit(answer, time.perf_counter() - clock, time.thread_time() - processor)

        yield fit

    return Peer(name, opened, tolerances)
