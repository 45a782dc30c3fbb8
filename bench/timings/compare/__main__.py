"""Times every kind of problem beside its fastest peer, and prints the worst ratio first. Linux only.

    micromamba run -n egaa-bench python -m bench.timings.compare [--only REGEX] [--seed N]

Every side must reach the same accuracy, which NumPy checks from its answer. A peer runs at the loosest tolerance that
gets there. The service runs with no settings but a time limit. The exit status is 1 if it gave a wrong answer or none.
"""

from __future__ import annotations

import argparse
import os
import re
import statistics
import sys
import time
import warnings
import zlib
from contextlib import ExitStack, closing
from dataclasses import dataclass, field
from functools import partial
from typing import Any, Callable, Optional

import numpy as np
from bench.cases import Array
from bench.service import Service
from bench.timings.compare import curves, fits, formulas, paths, programs, quadratics, tables, targets, tolerances, ways
from bench.timings.compare.report import SOLVE, Row, ms, report
from bench.timings.compare.task import Entry, Fit, Request, Task
from bench.timings.compare.ways import Call, Library, egaa
from threadpoolctl import threadpool_limits

CATALOGUE = (fits, paths, quadratics, programs, targets, curves, formulas, tables)
HTTP, PYTHON, STORED, JAVA = "HTTP", "Python", "Python, stored", "Java"
MOST_RUNS = 2000
MOST_SECONDS = 60
WARM_UP_SECONDS = 4


@dataclass
class Side:
    """A peer, or one way to the solver, on one problem."""

    name: str
    run: Callable[[], Call]
    least_runs: int
    calls: list[Call] = field(default_factory=list)
    failed: bool = False

    @property
    def spent(self) -> float:
        return sum(call.seconds for call in self.calls)

    def wants_more(self, seconds: float) -> bool:
        too_few = len(self.calls) < self.least_runs and self.spent < 6 * seconds
        return not self.failed and (too_few or (len(self.calls) < MOST_RUNS and self.spent < seconds))

    def measure(self, task: Task) -> None:
        call = self.run()
        self.failed = call.answer is None or (not self.calls and not task.is_accurate(call.answer()))
        self.calls.append(call._replace(answer=None))

    def median(self, of: Callable[[Call], float] = lambda call: call.seconds) -> float:
        """Of the later half of the runs."""
        return np.inf if self.failed else statistics.median(map(of, self.calls[len(self.calls) // 2:]))


def peer_call(fit: Callable[[float], Fit], tolerance: float) -> Call:
    result = fit(tolerance)
    return Call(result.seconds, lambda: result.answer)


@dataclass(frozen=True)
class Bench:
    service: Service
    python: egaa.Client
    library: Optional[Library]
    options: Any

    def solve(self, request: Request) -> Array:
        with ways.over_http(self.service.client, request) as call:
            if (answer := call().answer) is None:
                raise SystemExit("The service did not converge on a reference")
            return answer()

    def compare(self, entry: Entry) -> Optional[Row]:
        task = entry.make(np.random.default_rng([self.options.seed, zlib.crc32(entry.name.encode())]), self.solve)
        contenders = tolerances.contenders(f"{entry.kind}, {entry.name}, seed {self.options.seed}", task)
        if self.options.prepare:
            return None
        request = {**task.request, "stop": {"maxSeconds": MOST_SECONDS, **task.request.get("stop", {})}}
        with ExitStack() as stack:
            ours = [Side(HTTP, stack.enter_context(ways.over_http(self.service.client, request)), 4)]
            if self.library and contenders and (in_java := self.library.load(request)):
                ours.append(Side(JAVA, in_java, 4))
            peers = [Side(peer.name, partial(peer_call, stack.enter_context(peer.open()), tolerance), 2)
                     for peer, tolerance in contenders]
            self.take_turns([*ours, *peers], task)
        if self.library and contenders:
            # Only now are the uploads gone, which a stored call would otherwise find.
            ours += [Side(way, partial(ways.from_python, self.python, request, way == STORED), 2)
                     for way in (PYTHON, STORED)]
            self.take_turns(ours[-2:], task)
        seconds = {SOLVE: ours[0].median(lambda call: call.solve_seconds), **{way.name: way.median() for way in ours}}
        times = [*seconds.items(), *((peer.name, peer.median()) for peer in peers)]
        print(f"{entry.kind}, {entry.name}: " + "; ".join(f"{n} {ms(t)}" for n, t in times), file=sys.stderr)
        theirs, name = min(((peer.median(), peer.name) for peer in peers if not peer.failed), default=(np.inf, ""))
        return Row(entry.kind, entry.name, entry.shift, seconds, name, theirs)

    def take_turns(self, sides: list[Side], task: Task) -> None:
        """The side that has had the least time goes next, so that all meet the same spells of the host."""
        while waiting := [side for side in sides if side.wants_more(self.options.seconds)]:
            min(waiting, key=lambda side: side.spent).measure(task)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--only", default="", help='matches "class, problem", such as "^paths" or "a9a"')
    parser.add_argument("--seed", type=int, default=0, help="of the generated problems")
    parser.add_argument("--threads", type=int, default=1, help="for every side")
    parser.add_argument("--seconds", type=float, default=0.5, help="spent on each side of each problem")
    parser.add_argument("--http-only", action="store_true", help="leave out Python and Java")
    parser.add_argument("--prepare", action="store_true", help="find the peers' tolerances, and time nothing")
    parser.add_argument("--port", type=int, help="for the service that it starts; by default any free one")
    options = parser.parse_args()
    chosen = [entry for module in CATALOGUE for entry in module.entries()
              if re.search(options.only, f"{entry.kind}, {entry.name}", re.IGNORECASE)]
    # R reads this when it starts.
    os.environ["OPENBLAS_NUM_THREADS"] = str(options.threads)
    warnings.simplefilter("ignore", egaa.ConvergenceWarning)
    with ExitStack() as stack:
        stack.enter_context(threadpool_limits(options.threads))
        service = stack.enter_context(Service(args=[f"--egaa.jobs.cores={options.threads}"], port=options.port))
        python = stack.enter_context(egaa.Client(f"http://127.0.0.1:{service.port}", progress=False))
        fewer = options.http_only or options.prepare
        library = None if fewer else stack.enter_context(closing(Library(options.threads)))
        time.sleep(WARM_UP_SECONDS)
        rows = [row for row in map(Bench(service, python, library, options).compare, chosen) if row]
    if rows:
        report(rows)
    return int(any(np.inf in row.ours.values() for row in rows))


if __name__ == "__main__":
    sys.exit(main())
