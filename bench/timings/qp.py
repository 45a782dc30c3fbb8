"""Solves the collection of quadratic and linear programs on one thread, beside Clarabel, OSQP and SCS.

    python3 -m bench.timings.qp [interior] [speed] [admm] [control] [--seconds 20] [--keep peers.json]

It needs clarabel, osqp, scs and highspy. Every answer, theirs too, is checked from x and the duals on the problem as
HiGHS reads it. The exit status is 1 if the service makes a false claim.
"""

import argparse
import csv
import json
import math
import os
import re
import statistics
from dataclasses import asdict, dataclass
from functools import cached_property
from pathlib import Path
from typing import Any, Optional

os.environ["OMP_NUM_THREADS"] = os.environ["OPENBLAS_NUM_THREADS"] = os.environ["MKL_NUM_THREADS"] = "1"

import numpy as np  # noqa: E402

from bench.service import ROOT, Client, Service  # noqa: E402
from bench.timings.qp_problems import ACCURACY, PEERS, Answer, Program, control_problem  # noqa: E402

ONE_THREAD = ["--egaa.jobs.workers=1", "--egaa.jobs.cores=1"]
SHIFTS = (10, 0.01)
VARIANTS: dict[str, dict[str, Any]] = {
    "admm": {"name": "admm"},
    "finish": {"name": "eg-aa", "memory": 0},
    "anderson": {"name": "eg-aa", "massGrowthLimit": 1e99},
    "eg-aa": {"name": "eg-aa"},
    "limit 20": {"name": "eg-aa", "massGrowthLimit": 20},
}


@dataclass
class Outcome:
    """`verdict` is solved, false if a claim fails the check, or else what the solver said."""
    verdict: str
    seconds: float
    iterations: int


@dataclass
class Case:
    file: Path
    optimum: Optional[float]

    @cached_property
    def program(self) -> Program:
        return Program.read(self.file)

    def judge(self, answer: Answer) -> Outcome:
        right = False
        if answer.claim == "converged" and self.optimum is not None:
            assert answer.x is not None and answer.duals is not None
            right = all(e <= ACCURACY for e in self.program.errors(answer.x, answer.duals, self.optimum).values())
        elif answer.claim == "infeasible" and self.optimum is None:
            right = answer.certificate is None or self.program.is_refuted_by(answer.certificate)
        claimed = answer.claim in ("converged", "infeasible", "unbounded")
        return Outcome("solved" if right else "false" if claimed else answer.claim, answer.seconds, answer.iterations)


def solve(client: Client, dataset: str, method: Optional[dict[str, Any]], stop: dict[str, Any]) -> Answer:
    request = {"problem": {"type": "mps", "dataset": dataset}, "method": method, "stop": stop}
    job = client.run({name: value for name, value in request.items() if value is not None})
    if job["status"] != "completed":
        return Answer(job["status"], math.inf, 0)
    result = job["result"]
    certificate = np.array(result["certificate"]) if result["termination"] == "infeasible" else None
    return Answer(result["termination"], result["solveSeconds"], result["iterations"], np.array(result["x"]),
                  np.r_[result["duals"], result["boundDuals"]], certificate)


def peer(name: str, case: Case, options: argparse.Namespace) -> Outcome:
    """Runs a peer, unless its outcome with this time limit has been kept."""
    kept = json.loads(options.keep.read_text()) if options.keep and options.keep.exists() else {}
    key = f"{name} {case.file.name} {options.seconds:g}"
    if key not in kept:
        kept[key] = asdict(case.judge(PEERS[name](case.program, options.seconds)))
        if options.keep:
            options.keep.write_text(json.dumps(kept, indent=0))
    return Outcome(**kept[key])


def summarise(cases: list[Case], outcomes: dict[str, list[Outcome]], limit: float) -> None:
    """A problem that is not solved within the limit counts as taking all of it."""
    print(f"\n{'':16}{'feasible':>10}{'infeasible':>12}{'false':>7}" + "".join(f"{f'shift {s} s':>14}" for s in SHIFTS))
    for name, row in outcomes.items():
        solved = [o.verdict == "solved" and o.seconds <= limit for o in row]
        shares = [f"{sum(s for s, c in zip(solved, cases) if (c.optimum is None) == kind)}"
                  f"/{sum((c.optimum is None) == kind for c in cases)}" for kind in (False, True)]
        times = [o.seconds if s else limit for o, s in zip(row, solved)]
        means = [statistics.geometric_mean(t + shift for t in times) - shift for shift in SHIFTS]
        print(f"{name:16}{shares[0]:>10}{shares[1]:>12}{sum(o.verdict == 'false' for o in row):7}"
              + "".join(f"{mean:14.3f}" for mean in means))


def compare(client: Client, cases: list[Case], methods: dict[str, Any], stop: dict[str, Any], peers: list[str],
            options: argparse.Namespace) -> dict[str, list[Outcome]]:
    outcomes: dict[str, list[Outcome]] = {name: [] for name in [*methods, *peers]}
    print(f"\n{'':18}" + "".join(f"{name:>29}" for name in outcomes))
    for case in cases:
        dataset = client.upload(case.file)["id"]
        for name, method in methods.items():
            outcomes[name].append(case.judge(solve(client, dataset, method, stop)))
        for name in peers:
            outcomes[name].append(peer(name, case, options))
        print(f"{case.file.name:18}" + "".join(f"{row[-1].verdict:>15}{row[-1].iterations:7}{row[-1].seconds:7.2f}"
                                               for row in outcomes.values()), flush=True)
    summarise(cases, outcomes, options.seconds)
    return outcomes


def speed(client: Client, cases: list[Case], options: argparse.Namespace) -> list[Outcome]:
    """Clarabel's time over the service's, each the best of three and shifted by 1 ms, whatever Clarabel finds."""
    datasets = [client.upload(case.file)["id"] for case in cases]
    passes = [[case.judge(solve(client, dataset, None, {"maxSeconds": options.seconds}))
               for case, dataset in zip(cases, datasets)] for _ in range(3)]
    ratios = {}
    for case, ours in zip(cases, zip(*passes)):
        theirs = peer("clarabel", case, options).seconds
        if theirs < 1:
            theirs = min(theirs, *(PEERS["clarabel"](case.program, options.seconds).seconds for _ in range(2)))
        seconds = min(outcome.seconds if outcome.verdict == "solved" else math.inf for outcome in ours)
        ratios[case.file.name] = (theirs + 1e-3) / (min(seconds, options.seconds) + 1e-3)
    slowest = ", ".join(f"{name} {ratios[name]:.2f}" for name in sorted(ratios, key=ratios.__getitem__)[:8])
    print(f"\n{statistics.geometric_mean(ratios.values()):.2f} times as fast as Clarabel. The least: {slowest}")
    return passes[-1]


def iterations(outcomes: dict[str, list[Outcome]]) -> None:
    both = [k for k in range(len(outcomes["admm"])) if all(outcomes[v][k].verdict == "solved" for v in VARIANTS)]
    if not both:
        return
    print(f"\nIterations on the {len(both)} problems that every variant solves: in all, and as a share of admm's")
    for name in VARIANTS:
        share = statistics.geometric_mean(
            max(1, outcomes[name][k].iterations) / max(1, outcomes["admm"][k].iterations) for k in both)
        print(f"{name:16}{sum(outcomes[name][k].iterations for k in both):10}{share:8.2f} (geometric mean)")


def control(horizon: int) -> tuple[float, int]:
    """The best of three times, and how far the peak memory of a new process rose."""
    with Service(args=ONE_THREAD, jvm=["-XX:+UseSerialGC", "-Xmn32m"]) as service:
        solve(service.client, service.client.upload(control_problem(20))["id"], None, {})
        before = service.resident_bytes()
        dataset = service.client.upload(control_problem(horizon))["id"]
        answers = [solve(service.client, dataset, None, {})]
        memory = service.resident_bytes(peak=True) - before
        answers += [solve(service.client, dataset, None, {}) for _ in range(2)]
    seconds = min(answer.seconds for answer in answers)
    print(f"horizon {horizon:6}: {answers[0].claim} in {answers[0].iterations} iterations, {seconds:.2f} s,"
          f" {memory >> 20} MiB")
    return seconds, memory


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("parts", nargs="*", default=["interior", "speed", "admm", "control"], help="by default all")
    parser.add_argument("--data", type=Path, default=ROOT.parent / "shared" / "data" / "qp")
    parser.add_argument("--seconds", type=float, default=20, help="the time limit for each problem and solver")
    parser.add_argument("--iterations", type=int, default=10**9, help="the limit for the service's ADMM")
    parser.add_argument("--only", default="", help="a regular expression for the files' names")
    parser.add_argument("--largest", type=int, default=10**9, help="the most variables and rows together")
    parser.add_argument("--peers", default="clarabel,osqp,scs", help="those to run; empty for none")
    parser.add_argument("--variants", default=",".join(VARIANTS), help="those of ADMM to run")
    parser.add_argument("--keep", type=Path, help="a file that keeps the peers' outcomes from run to run")
    parser.add_argument("--horizon", type=int, default=1000, help="the shorter of the control problem's two")
    options = parser.parse_args()
    with (options.data / "optima.tsv").open() as table:
        cases = [Case(options.data / row["file"], None if row["result"] == "infeasible" else float(row["result"]))
                 for row in csv.DictReader(table, delimiter="\t")
                 if re.search(options.only, row["file"])
                 and int(row["variables"]) + int(row["rows"]) <= options.largest]
    peers = [name for name in options.peers.split(",") if name]
    ours: list[list[Outcome]] = []
    stop = {"maxSeconds": options.seconds}
    if "interior" in options.parts:
        with Service(args=ONE_THREAD) as service:
            outcomes = compare(service.client, cases, {"interior-point": None}, stop, peers, options)
        ours.append(outcomes["interior-point"])
    if "speed" in options.parts:
        with Service(args=ONE_THREAD) as service:
            ours.append(speed(service.client, cases, options))
    if "admm" in options.parts:
        stop["maxIterations"] = options.iterations
        variants = {name: VARIANTS[name] for name in options.variants.split(",")}
        with Service(args=ONE_THREAD) as service:
            outcomes = compare(service.client, cases, variants, stop, [p for p in peers if p == "osqp"], options)
        if variants == VARIANTS:
            iterations(outcomes)
        ours += [outcomes[name] for name in variants]
    if "control" in options.parts:
        short, long = control(options.horizon), control(10 * options.horizon)
        print(f"Ten times the horizon takes {long[0] / short[0]:.1f} times the time"
              f" and {long[1] / short[1]:.1f} times the memory.")
    return int(any(outcome.verdict == "false" for row in ours for outcome in row))


if __name__ == "__main__":
    raise SystemExit(main())
