"""Times the Python client's whole call for an NNLS problem of 20 × 5, stored and unstored. Linux only.

    python3 -m bench.timings.tiny_calls [--warm-up 30]

It does so after so many seconds of such calls, with two cores for each side, which are the same two unless the machine
has four. It does so again ten seconds after a new service is ready, which shares one core with the client.
"""

import argparse
import os
import sys
import time
from typing import Iterator

import numpy as np
from bench.service import ROOT, Service

sys.path.insert(0, str(ROOT / "clients" / "python" / "src"))
import egaa  # noqa: E402

WAYS = {"stored": True, "unstored": False}
TINY_CALLS = 300


def tiny_calls(client: egaa.Client, store: bool, count: int) -> Iterator[float]:
    rng = np.random.default_rng()
    for _ in range(count):
        matrix, target = rng.normal(size=(20, 5)), rng.normal(size=20)
        began = time.perf_counter()
        result = client.nnls(matrix, target, store=store)
        yield time.perf_counter() - began
        if not result.converged:
            raise SystemExit("A tiny problem did not converge")


def tiny(title: str, client: egaa.Client, warm_up: float) -> None:
    """The two ways take turns, so that neither profits more from the other's calls."""
    def turn() -> dict[str, list[float]]:
        return {name: list(tiny_calls(client, store, 10)) for name, store in WAYS.items()}

    deadline = time.monotonic() + warm_up
    while time.monotonic() < deadline:
        turn()
    turns = [turn() for _ in range(TINY_CALLS // 10)]
    print(f"\n| {title} | Median, ms | 90th percentile, ms |\n|---|--:|--:|")
    for name in WAYS:
        median, high = 1000 * np.percentile([times[name] for times in turns], [50, 90])
        print(f"| {name} | {median:.2f} | {high:.2f} |", flush=True)


def service_on(cores: list[int]) -> Service:
    return Service(prefix=["taskset", "--cpu-list", ",".join(map(str, cores))])


def connect(service: Service) -> egaa.Client:
    return egaa.Client(f"http://127.0.0.1:{service.port}", progress=False)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--warm-up", type=float, default=30, help="seconds of tiny calls before those that count")
    options = parser.parse_args()
    cores = sorted(os.sched_getaffinity(0))
    os.sched_setaffinity(0, cores[:2])
    with service_on(cores[-2:]) as service, connect(service) as client:
        tiny("A tiny problem, once warm", client, options.warm_up)
    os.sched_setaffinity(0, cores[:1])
    with service_on(cores[:1]) as service, connect(service) as client:
        time.sleep(10)
        tiny("A tiny problem on one core, 10 s after the start", client, 0)


if __name__ == "__main__":
    main()
