"""Prints the benchmark's Markdown tables."""

from __future__ import annotations

import math
import statistics
from typing import NamedTuple, Sequence

SOLVE = "solve"


class Row(NamedTuple):
    """Seconds are infinite for a wrong answer or none. `peer` is empty if no peer was accurate in time."""

    kind: str
    name: str
    shift: float
    ours: dict[str, float]
    peer: str
    peer_seconds: float

    def speed(self, way: str) -> float:
        return self.peer_seconds / self.ours[way]


def ms(seconds: float) -> str:
    if seconds == math.inf:
        return "no answer"
    return f"{1e3 * seconds:,.0f}" if seconds >= 0.01 else f"{1e3 * seconds:.2g}"


def ratio(value: float) -> str:
    return f"{value:.2g}" if value < 10 else f"{value:.0f}"


def mean_speed(rows: Sequence[Row], way: str) -> float:
    """The ratio of the two sides' geometric means."""
    shift = rows[0].shift
    theirs = statistics.geometric_mean(row.peer_seconds + shift for row in rows) - shift
    return theirs / (statistics.geometric_mean(row.ours[way] + shift for row in rows) - shift)


def table(titles: Sequence[str], texts: int, lines: Sequence[Sequence[str]]) -> None:
    rule = ["---"] * texts + ["--:"] * (len(titles) - texts)
    print("\n" + "\n".join(f"| {' | '.join(cells)} |" for cells in [titles, rule, *lines]))


def report(rows: Sequence[Row]) -> None:
    ways = list(dict.fromkeys(way for row in rows for way in row.ours))
    compared = sorted((row for row in rows if row.peer), key=lambda row: row.speed(SOLVE))
    print("\nSpeeds are multiples of the fastest peer's, and the worst comes first.")
    table(["class", "problem", "fastest peer", "its ms", *ways], 3,
          [[row.kind, row.name, row.peer, ms(row.peer_seconds),
            *(ratio(row.speed(way)) if way in row.ours else "" for way in ways)] for row in compared])
    classes = [[row for row in compared if row.kind == kind] for kind in dict.fromkeys(row.kind for row in compared)]
    lines = []
    for members in sorted(classes, key=lambda members: mean_speed(members, SOLVE)):
        timed = {way: [row for row in members if way in row.ours] for way in ways}
        lines.append([members[0].kind, str(len(members)), ratio(members[0].speed(SOLVE)),
                      *(ratio(mean_speed(timed[way], way)) if timed[way] else "" for way in ways)])
    table(["class", "problems", "least", *ways], 1, lines)
    if alone := [f"{row.name} ({ms(row.ours[SOLVE])})" for row in rows if not row.peer]:
        print("\nNo peer was accurate in time on these, whose own times are in ms:", "; ".join(alone))
