"""Solves the collection of quadratic and linear programs by each method, and checks every claim.

    micromamba run -n egaa-bench python -m bench.checks.programs [--methods interior-point,admm,eg-aa] [--only REGEX]

An answer is checked from x and the duals, or from its certificate, on the problem as HiGHS reads it. The exit status is
1 if the service makes a false claim.
"""

import argparse
import re
import statistics
from collections import Counter
from pathlib import Path
from typing import Any, NamedTuple, Optional

import numpy as np
from bench.cases import DATA
from bench.programs import Program, collection
from bench.service import Service

METHODS: dict[str, dict[str, Any]] = {
    "interior-point": {"name": "interior-point"},
    "admm": {"name": "admm"},
    "finish": {"name": "eg-aa", "memory": 0},
    "anderson": {"name": "eg-aa", "massGrowthLimit": 1e99},
    "eg-aa": {"name": "eg-aa"},
    "limit-20": {"name": "eg-aa", "massGrowthLimit": 20},
}


class Outcome(NamedTuple):
    """`verdict` is solved, false if a claim fails the check, or else what the service said."""

    verdict: str
    iterations: int = 0
    seconds: float = 0


def judge(job: dict[str, Any], program: Program, optimum: Optional[float]) -> Outcome:
    if job["status"] != "completed":
        return Outcome(job["status"])
    result = job["result"]
    claim, right = result["termination"], False
    if claim == "converged" and optimum is not None:
        x, duals = np.array(result["x"]), np.r_[result["duals"], result["boundDuals"]]
        right = program.is_solved_by(x, optimum) and program.has_duals(x, duals, optimum)
    elif claim == "infeasible" and optimum is None:
        right = program.is_refuted_by(np.array(result["certificate"]))
    verdict = "solved" if right else "false" if claim in ("converged", "infeasible", "unbounded") else claim
    return Outcome(verdict, result["iterations"], result["solveSeconds"])


def summarise(methods: list[str], rows: list[list[Outcome]]) -> None:
    shared = [row for row in rows if all(outcome.verdict == "solved" for outcome in row)]
    for k, name in enumerate(methods):
        print(f"\n{name}: {dict(Counter(row[k].verdict for row in rows))}")
        if shared:
            share = statistics.geometric_mean(max(1, row[k].iterations) / max(1, row[0].iterations) for row in shared)
            print(f"  On the {len(shared)} that all solve: {sum(row[k].seconds for row in shared):.1f} s, and "
                  f"{share:.2f} of the iterations of {methods[0]} (geometric mean)")


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--methods", default="interior-point", help=f"any of {', '.join(METHODS)}")
    parser.add_argument("--data", type=Path, default=DATA / "qp")
    parser.add_argument("--only", default="", help="a regular expression for the files' names")
    parser.add_argument("--largest", type=int, default=10**9, help="the most variables and rows together")
    parser.add_argument("--seconds", type=float, default=20, help="the time limit of each solve")
    parser.add_argument("--iterations", type=int, default=10**9, help="the most for each solve")
    options = parser.parse_args()
    methods = options.methods.split(",")
    stop = {"maxSeconds": options.seconds, "maxIterations": options.iterations}
    rows = []
    with Service(args=["--egaa.jobs.cores=1"]) as service:
        for file, optimum, size in collection(options.data):
            if re.search(options.only, file.name) and size <= options.largest:
                program, problem = Program.read(file), {"type": "mps", "dataset": service.client.upload(file)["id"]}
                jobs = [service.client.run({"problem": problem, "method": METHODS[name], "stop": stop})
                        for name in methods]
                rows.append([judge(job, program, optimum) for job in jobs])
                print(f"{file.name:18}" + "".join("{:>15}{:7}{:7.2f}".format(*each) for each in rows[-1]), flush=True)
    summarise(methods, rows)
    return int(any(outcome.verdict == "false" for row in rows for outcome in row))


if __name__ == "__main__":
    raise SystemExit(main())
