"""Finds the loosest tolerance at which each peer is accurate enough, and remembers it between runs.

Peers are compared here by processor time, so the search may run on a busy machine.
"""

from __future__ import annotations

import hashlib
import json
import math
import multiprocessing
import os
import resource
import signal
import sys
from contextlib import suppress
from importlib.metadata import version
from multiprocessing.connection import Connection
from pathlib import Path
from typing import Any, Optional

from bench.timings.compare.task import Peer, Task

# A peer that takes this many times as long as the fastest is not timed again.
BEATEN = 1.5
# What a first call may pay for loading code.
FIRST_CALL = 0.3
# R measures processor time in whole milliseconds.
RESOLUTION = 0.002
MOST_SECONDS = 15.0
LIBRARIES = ("numpy", "scipy", "scikit-learn", "glum", "scikit-sparse", "pyamg", "clarabel", "osqp")
VERSIONS = hashlib.sha256(repr([version(name) for name in LIBRARIES]).encode()).hexdigest()[:8]
CACHE = Path(os.environ.get("XDG_CACHE_HOME", Path.home() / ".cache")) / "egaa-bench" / f"peers-{VERSIONS}.json"


def contenders(name: str, task: Task) -> list[tuple[Peer, float]]:
    """The peers that may be the fastest, each with its tolerance."""
    searched = task.quicker or task
    found = []
    limit = MOST_SECONDS
    for peer, trial in zip(task.peers, searched.peers):
        key = f"{name}: {peer.name}"
        if key not in _cached():
            _remember(key, _loosest(trial, searched, limit))
            print(f"{key}: {_cached()[key] or 'too slow or not accurate enough'}", file=sys.stderr)
        if best := _cached()[key]:
            found.append((peer, best["tolerance"], best["seconds"]))
            limit = min(limit, BEATEN * best["seconds"] + RESOLUTION)
    return [(peer, tolerance) for peer, tolerance, seconds in found if seconds <= limit]


def _cached() -> dict[str, Any]:
    return json.loads(CACHE.read_text()) if CACHE.exists() else {}


def _remember(key: str, value: Any) -> None:
    CACHE.parent.mkdir(parents=True, exist_ok=True)
    draft = CACHE.with_suffix(f".{os.getpid()}")
    draft.write_text(json.dumps({**_cached(), key: value}, indent=1))
    draft.replace(CACHE)


def _loosest(peer: Peer, task: Task, limit: float) -> Optional[dict[str, float]]:
    """Searches in a process of its own, because a fit in native code cannot be interrupted."""
    ours, theirs = multiprocessing.Pipe()
    search = multiprocessing.get_context("fork").Process(target=_search, args=(peer, task, limit, theirs))
    search.start()
    theirs.close()
    best = None
    with suppress(EOFError):
        while trial := ours.recv():
            best = trial if trial["accurate"] else best
    search.join()
    if search.exitcode not in (0, -signal.SIGKILL, -signal.SIGXCPU, -signal.SIGPROF):
        raise SystemExit(f"{peer.name} failed")
    return best


def _search(peer: Peer, task: Task, limit: float, trials: Connection) -> None:
    # This limit, unlike the timer of each fit, passes to R. It is enough for a peer that may be the fastest.
    allowance = math.ceil(3 + min(4, len(peer.tolerances)) * limit)
    resource.setrlimit(resource.RLIMIT_CPU, (allowance, allowance))
    failing, passing = -1, len(peer.tolerances)
    with suppress(TimeoutError), peer.open() as fit:
        while passing - failing > 1:
            # Tight tolerances are slow, so they are approached in strides, and only then bisected.
            middle = min(failing + 4, (failing + passing) // 2)
            tolerance = peer.tolerances[middle]
            signal.setitimer(signal.ITIMER_PROF, FIRST_CALL + BEATEN * limit)
            answer, _, seconds = fit(tolerance)
            signal.setitimer(signal.ITIMER_PROF, 0)
            accurate = bool(task.is_accurate(answer))
            if seconds < FIRST_CALL and (accurate or seconds > limit):
                seconds = min(seconds, fit(tolerance).processor_seconds)
            trials.send({"tolerance": tolerance, "seconds": seconds, "accurate": accurate})
            if not accurate and seconds > limit:
                break
            failing, passing = (failing, middle) if accurate else (middle, passing)
