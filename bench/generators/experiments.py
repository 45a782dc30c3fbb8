"""Reruns the paper's experiments on the packaged service, and rewrites the tables and plots of docs/experiments.md."""

import argparse
import re
from collections import defaultdict
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Callable, Sequence

import matplotlib
import numpy as np
from matplotlib.figure import Figure
from PIL import Image

from bench.service import ROOT, Client, Service

GD, NAG, AA, PAPER, DEFAULT = "gd", "nag", "aa", "eg-aa-paper", "eg-aa"
PRINTED, CORRECTED = f"{PAPER}, dampingScale=sqrt-step", f"{PAPER}, dampingScale=step"
LOOSE, ADVISED, TIGHT = (f"{PAPER}, massGrowthLimit={limit}" for limit in ("1e12", "2", "1e-12"))
UNGUARDED = f"{LOOSE}, positiveMass=false"
EXPERIMENTS = {"rosenbrock": [NAG, AA, PAPER], "logistic": [GD, NAG, AA, PAPER], "nnls": [NAG, AA, PAPER, DEFAULT],
               "quadratic": [GD, NAG, AA, PAPER], "sensitivity": [AA, PAPER],
               "functions": [GD, NAG, AA, PAPER, DEFAULT]}
NNLS_GAP = 1e-9
STYLES = {
    GD: ("gradient descent", "#7c8798"), NAG: ("Nesterov", "#d96bb8"), AA: ("AA", "#d6392f"),
    PAPER: ("EG-AA", "#1f5fd6"), PRINTED: ("EG-AA, printed", "#e09200"), CORRECTED: ("EG-AA, corrected", "#1f5fd6"),
    LOOSE: ("δ = 1e12", "#1f5fd6"), UNGUARDED: ("δ = 1e12, any mass", "#22a7d0"), ADVISED: ("δ = 2", "#7a45d1"),
    TIGHT: ("δ = 1e-12", "#e09200"),
}


@dataclass
class Run:
    termination: str
    iterations: float  # infinite unless it converged
    trace: dict[str, Any]


Case = dict[str, list[Run]]  # for each label, one run for each seed
Cases = dict[str, Case]


def measure(client: Client, experiment: str, seeds: int) -> Cases:
    cases: Cases = defaultdict(lambda: defaultdict(list))
    for seed in range(1, seeds + 1):
        request = {"seed": seed, "methods": EXPERIMENTS[experiment]}
        study = client.post(f"/v1/experiments/{experiment}?wait=850", request).expect(200).json()
        for run in study["runs"]:
            address = f"/v1/jobs/{run['job']}/trace?columns=objective,gradientNorm,mass,dissipation"
            trace = {} if experiment == "functions" else client.get(address)
            columns = {name: np.array(column, float) for name, column in trace.items()}
            ending = run["result"]["termination"]
            iterations = run["result"]["iterations"] if ending == "converged" else np.inf
            cases[run["case"]][run["label"]].append(Run(ending, iterations, columns))
        client.delete(f"/v1/studies/{study['id']}")
    print(f"{experiment}: {seeds} seeds", flush=True)
    return {name: dict(case) for name, case in cases.items()}


def judge_by_objective(case: Case) -> Case:
    """Counts iterations until the gap to the optimum is small, with the default method's answer as the optimum."""
    judged: Case = {label: [] for label in case if label != DEFAULT}
    for seed, reference in enumerate(case[DEFAULT]):
        assert reference.termination == "converged"
        start, best = reference.trace["objective"][[0, -1]]
        for label, runs in judged.items():
            run = case[label][seed]
            gap = (run.trace["objective"] - best) / (start - best)
            [close] = np.nonzero(gap <= NNLS_GAP)
            runs.append(Run(run.termination, close[0] if len(close) else np.inf, {**run.trace, "gap": gap}))
    return judged


def median(runs: Sequence[Run], of: Callable[[Run], Any] = lambda run: run.iterations) -> float:
    return float(np.median([of(run) for run in runs]))


def spell(value: float) -> str:
    if np.isinf(value):
        return "∞"
    return f"{value:,.0f}" if value < 1e5 else f"{value:.0e}".replace("e+0", "e").replace("e+", "e")


def cell(runs: Sequence[Run]) -> str:
    """The median and the quartiles of the iterations, and how many runs did not converge."""
    if all(run.termination == "diverged" for run in runs):
        return "diverges"
    counts = sorted(run.iterations for run in runs)
    failed = sum(np.isinf(counts))
    if failed == len(runs):
        return "∞"
    spread = f"{spell(counts[len(counts) // 4])}–{spell(counts[-1 - len(counts) // 4])}"
    return f"**{spell(median(runs))}** ({spread})" + (f", {failed} failed" if failed else "")


def table(rows: Sequence[Sequence[str]]) -> str:
    lines = ["| " + " | ".join(row) + " |" for row in rows]
    return "\n".join([lines[0], "|" + "---|" * len(rows[0]), *lines[1:]])


def title(label: str) -> str:
    if label in STYLES:
        return STYLES[label][0]
    return label.replace(PAPER, "EG-AA").replace("aa", "AA").replace("memory=", "m = ").replace(
        "hessianDamping=", "η = ")


def iteration_table(cases: Cases) -> str:
    labels = dict.fromkeys(label for case in cases.values() for label in case)
    rows = [[title(label), *(cell(case[label]) for case in cases.values())] for label in labels]
    return table([["", *cases], *rows])


def function_table(cases: Cases) -> str:
    """A row for each function, with the median iterations of each method, and then the runs that converged."""
    labels = list(next(iter(cases.values())))
    names = [title(label) if not label.startswith(f"{DEFAULT},")
             else ("default" if "auto" in label else "default without Newton")
             + (", no governor" if "1e50" in label else "")
             for label in labels]
    rows = [[name, *(spell(median(case[label])) for label in labels)] for name, case in cases.items()]
    shares = [np.mean([run.termination == "converged" for case in cases.values() for run in case[label]])
              for label in labels]
    return table([["", *names], *rows, ["runs that converged", *(f"{share:.0%}" for share in shares)]])


def claims(results: dict[str, Cases]) -> str:
    """Each claim's verdict, with any figures that no other table has. Counts within 10% are alike."""
    rosenbrock, nnls, quadratic = results["rosenbrock"], results["nnls"], results["quadratic"]
    [logistic] = results["logistic"].values()

    def verdict(tests: dict[str, bool]) -> str:
        failures = [name for name, holds in tests.items() if not holds]
        return "no" if len(failures) == len(tests) else "not at " + "; ".join(failures) if failures else "yes"

    def beats(cases: Cases, winner: str, *rivals: str, of: Callable[[Run], Any] = lambda run: run.iterations) -> str:
        return verdict({name: all(median(case[winner], of) < median(case[rival], of) for rival in rivals)
                        for name, case in cases.items()})

    def smaller(of: Callable[[Run], Any]) -> list[str]:
        medians = [f"{title(label)} " + " / ".join(spell(median(case[label], of)) for case in rosenbrock.values())
                   for label in (PAPER, AA)]
        return [beats(rosenbrock, PAPER, AA, of=of), "; ".join(medians)]

    def alike(label: str, other: str) -> str:
        return verdict({"": abs(median(logistic[label]) / median(logistic[other]) - 1) <= 0.1})

    def never(event: Callable[[Run], Any]) -> list[str]:
        shares = {name: median(case[PAPER], lambda run: 100 * np.mean(event(run))) for name, case in rosenbrock.items()}
        return [verdict({name: share == 0 for name, share in shares.items()}),
                " / ".join(f"{share:.0f}%" for share in shares.values()) + " of steps do otherwise"]

    ratios = [median(case[AA]) / median(case[PAPER]) for case in nnls.values()]
    wins = {name: sum(ours.iterations < plain.iterations for ours, plain in zip(case[PAPER], case[AA]))
            for name, case in nnls.items()}
    seeds = len(logistic[AA])
    swept = {name: [median(runs) for label, runs in case.items() if label.startswith(PAPER)]
             for name, case in results["sensitivity"].items()}
    rows = [
        ["Rosenbrock", "EG-AA beats both baselines at every a", beats(rosenbrock, PAPER, AA, NAG)],
        ["", "The guard clamps an exploding mass (largest size of M)",
         *smaller(lambda run: np.nanmax(np.abs(run.trace["mass"])))],
        ["", "EG-AA overshoots the valley less (largest f)",
         *smaller(lambda run: np.nanmax(run.trace["objective"][1:]))],
        ["", "The guard keeps every step dissipative, c ≥ Ṁ/2", *never(lambda run: run.trace["dissipation"][2:] < 0)],
        ["", "The gradient's norm falls at every step", *never(lambda run: np.diff(run.trace["gradientNorm"]) > 0)],
        ["Logistic", "δ → ∞ and η → 0 recover AA", alike(LOOSE, AA)],
        ["", "The same, with negative masses allowed", alike(UNGUARDED, AA)],
        ["", "δ → 0 gives gradient descent", alike(TIGHT, GD)],
        ["", "At the advised δ = 2, EG-AA is no worse than AA", beats(results["logistic"], ADVISED, AA)],
        ["NNLS", "EG-AA beats both baselines at every μ", beats(nnls, PAPER, AA, NAG)],
        ["", "The same against AA, on every seed", verdict({name: count == seeds for name, count in wins.items()}),
         " / ".join(map(str, wins.values())) + f" of {seeds} seeds"],
        ["", "Its lead over AA grows as μ falls", verdict({"": ratios == sorted(ratios) and ratios[-1] > 1})],
        ["Quadratic", "Gradient descent stagnates", beats(quadratic, NAG, GD)],
        ["", "EG-AA beats both baselines at every κ", beats(quadratic, PRINTED, AA, NAG)],
        ["", "The same, with the damping corrected", beats(quadratic, CORRECTED, AA, NAG)],
        ["Sensitivity", "EG-AA is robust to η and m (worst within 3 times the best)",
         verdict({name: max(counts) <= 3 * min(counts) for name, counts in swept.items()})],
    ]
    return table([["Experiment", "The paper says", "Holds"], *([*row[:2], ": ".join(row[2:])] for row in rows)])


def save(figure: Figure, file: Path) -> None:
    """A palette makes the file a third of the size."""
    figure.savefig(file, dpi=130)
    octree: Any = Image.Quantize.FASTOCTREE  # Some versions of the type stubs know only plain numbers here.
    Image.open(file).convert("RGB").quantize(96, octree).save(file, optimize=True)


def plot(cases: Cases, column: str, quantity: str, floor: float, file: Path) -> None:
    """A column's median over the seeds, with the quartiles as a band. A run that has ended stays level."""
    figure = Figure(figsize=(max(6.5, 2.6 * len(cases)), 3.1), layout="constrained")
    panels = figure.subplots(1, len(cases), sharey=True, squeeze=False)[0]
    starts = []
    for panel, (name, case) in zip(panels, cases.items()):
        for label, runs in case.items():
            norms = [np.nan_to_num(run.trace[column], nan=1e99).clip(floor / 10, 1e99) for run in runs]
            steps = np.unique(np.geomspace(1, np.percentile([len(norm) for norm in norms], 75), 90).round().astype(int))
            low, middle, high = np.percentile([norm[steps.clip(max=len(norm) - 1)] for norm in norms], [25, 50, 75], 0)
            colour = STYLES[label][1]
            panel.loglog(steps, middle, color=colour, linewidth=1.3, label=title(label),
                         linestyle="--" if label == UNGUARDED else "-")
            panel.fill_between(steps, low, high, color=colour, alpha=0.15, linewidth=0)
            starts.append(middle[0])
        panel.set(title=name, xlabel="iteration")
        panel.minorticks_off()
    panels[0].set(ylabel=quantity, ylim=(floor, 100 * max(starts)))
    legend = panels[0].get_legend_handles_labels()
    panels[-1].legend(*legend, loc="center left", bbox_to_anchor=(1, 0.5), frameon=False)
    save(figure, file)


def plot_sensitivity(cases: Cases, file: Path) -> None:
    figure = Figure(figsize=(10.4, 2.6), layout="constrained")
    for panel, (name, case) in zip(figure.subplots(1, len(cases)), cases.items()):
        guarded = [label for label in case if label.startswith(PAPER)]
        values = [label.split("=")[1] for label in guarded]
        plain = [case.get(label.replace(PAPER, AA)) or case[AA] for label in guarded]
        for method, series in ((AA, plain), (CORRECTED, [case[label] for label in guarded])):
            medians = [median(runs) for runs in series]
            panel.semilogy(values, medians, "o-", color=STYLES[method][1], label=title(method))
        panel.set(title=name.split(",")[0], xlabel=name[-1], ylim=(30, 1e4))
    figure.axes[0].set(ylabel="median iterations")
    figure.axes[0].legend(frameon=False)
    save(figure, file)


def write(results: dict[str, Cases], docs: Path) -> None:
    blocks = {name: iteration_table(cases) for name, cases in results.items()}
    blocks["functions"] = function_table(results["functions"])
    blocks["claims"] = claims(results)
    blocks["sensitivity"] = "\n\n".join(
        iteration_table({name: case for name, case in results["sensitivity"].items() if name.endswith(symbol)})
        for symbol in "ηm")
    page = docs / "experiments.md"
    page.write_text(re.sub(r"<!-- (\w+) -->.*?<!-- end -->",
                           lambda block: f"<!-- {block[1]} -->\n{blocks[block[1]]}\n<!-- end -->",
                           page.read_text("utf-8"), flags=re.DOTALL), "utf-8")
    matplotlib.rcParams.update({"font.size": 9, "axes.spines.top": False, "axes.spines.right": False})
    images = docs / "images"
    for name, floor in (("rosenbrock", 1e-6), ("logistic", 1e-8), ("quadratic", 1e-6)):
        plot(results[name], "gradientNorm", "gradient norm", floor, images / f"{name}.png")
    plot(results["nnls"], "gap", "relative gap in f", 1e-12, images / "nnls.png")
    plot_sensitivity(results["sensitivity"], images / "sensitivity.png")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seeds", type=int, default=20)
    seeds = parser.parse_args().seeds
    with Service() as service:
        results = {name: measure(service.client, name, seeds) for name in EXPERIMENTS}
    results["nnls"] = {name: judge_by_objective(case) for name, case in results["nnls"].items()}
    write(results, ROOT / "docs")


if __name__ == "__main__":
    main()
