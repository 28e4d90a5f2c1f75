"""Makes the reports in which a baseline is tuned for each case, or in which ratios are averaged over cases.

    python3 reports/plants.py tune      # rewrites late-plants/tuned.csv; about twelve minutes of CPU time
    python3 reports/plants.py late      # rewrites late-plants/report.md
    python3 reports/plants.py far       # rewrites far-start/report.md

It runs the `dynopt` on the PATH. With `--runs` or `--seed` it makes a trial, which is printed and not stored.
"""

import argparse
import csv
import itertools
import json
import math
import statistics
import subprocess
import tempfile
from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path

Entry = Mapping[str, str | float]
Errors = Mapping[str, Sequence[float]]
Tuning = tuple[float, float, float]

HERE = Path(__file__).parent
TUNED = HERE / "late-plants" / "tuned.csv"
TUNING_SEED = 1

PLANTS = ["fibre", "beamline", "wind-farm", "service"]
LATENESS: dict[str, Entry] = {
    "dead time 1": {"dead_time": 1},
    "dead time 5": {"dead_time": 5},
    "lag 4": {"lag": 4},
    "lag 12": {"lag": 12},
    "sensor lag 6": {"sensor_lag": 6},
    "dead time 2, lag 4, sensor lag 2": {"dead_time": 2, "lag": 4, "sensor_lag": 2},
}
KNOBS = ("dither", "gain", "slowdown")
COARSE_GRID = ([0.0005 * 2**k for k in range(8)], [1e-5 * 3**k for k in range(9)], [1, 2, 4, 8, 16])

SHAPES = ["round", "ridge", "kink"]
AXES = [2, 4, 10]
TICKS = [50, 100, 300]


def run(algorithms: Iterable[Entry], problems: Iterable[Entry], runs: int, seed: int) -> dict[str, Errors]:
    """The online error of each run, by the labels of the problem and the algorithm."""
    lines = ['measure = "online_error"', f"runs = {runs}", f"seed = {seed}"]
    for kind, entries in (("algorithm", algorithms), ("problem", problems)):
        for entry in entries:
            lines += [f"[[{kind}]]", *(f"{key} = {json.dumps(value)}" for key, value in entry.items())]
    errors: dict[str, dict[str, list[float]]] = defaultdict(lambda: defaultdict(list))
    with tempfile.TemporaryDirectory() as folder:
        experiment, results = Path(folder, "experiment.toml"), Path(folder, "results")
        experiment.write_text("\n".join(lines), encoding="utf-8")
        done = subprocess.run(["dynopt", "run", experiment, "--out", results], capture_output=True, text=True)
        if done.returncode != 0:
            raise SystemExit(done.stderr)
        for row in read_csv(results / "runs.csv"):
            errors[row["problem"]][row["algorithm"]].append(float(row["online_error"]))
    return dict(errors)


def read_csv(path: Path) -> list[dict[str, str]]:
    with path.open(encoding="utf-8", newline="") as file:
        return list(csv.DictReader(file))


def seeker(label: str, tuning: Iterable[float], lateness: str) -> Entry:
    return {"id": "extremum-seeking", "label": label, **dict(zip(KNOBS, tuning, strict=True)), **LATENESS[lateness]}


def best_of(tunings: Sequence[Tuning], plant: str, lateness: str, runs: int) -> tuple[float, Tuning]:
    seekers = [seeker(str(n), tuning, lateness) for n, tuning in enumerate(tunings)]
    errors = run(seekers, [{"id": plant, **LATENESS[lateness]}], runs, TUNING_SEED)[plant]
    return min((statistics.mean(errors[str(n)]), tuning) for n, tuning in enumerate(tunings))


def neighbours(tuning: Tuning) -> list[Tuning]:
    """It, and the 26 around it at half the spacing of the coarse grid."""
    dithers, gains, slowdowns = (
        sorted({max(float(f"{value * ratio**power:.2g}"), least) for power in (-1, 0, 1)})
        for value, ratio, least in zip(tuning, (1.4, 1.7, 1.4), (0, 0, 1), strict=True)
    )
    return list(itertools.product(dithers, gains, slowdowns))


def tune() -> None:
    TUNED.parent.mkdir(exist_ok=True)
    with TUNED.open("w", encoding="utf-8", newline="", buffering=1) as file:
        table = csv.writer(file, lineterminator="\n")
        table.writerow(["plant", "lateness", *KNOBS, "tuning_error"])
        for plant, lateness in itertools.product(PLANTS, LATENESS):
            error, tuning = best_of(list(itertools.product(*COARSE_GRID)), plant, lateness, runs=2)
            for _ in range(2):
                error, tuning = best_of(neighbours(tuning), plant, lateness, runs=8)
            table.writerow([plant, lateness, *tuning, f"{error:.3g}"])


def mean_and_error(values: Sequence[float]) -> str:
    error = statistics.stdev(values) / math.sqrt(len(values))
    places = max(3, -math.floor(math.log10(max(error, 1e-5))))
    return f"{statistics.mean(values):.{places}f} ± {error:.{places}f}"


def ratio(errors: Errors, peer: str) -> float:
    return statistics.mean(errors["helm"]) / statistics.mean(errors[peer])


def markdown_table(header: Sequence[str], rows: Iterable[Sequence[str]]) -> str:
    rule = ["---", *["---:"] * (len(header) - 1)]
    return "\n".join(f"| {' | '.join(row)} |" for row in (header, rule, *rows))


def report(title: str, method: str, peer: str, cases: Mapping[tuple[str, ...], Errors]) -> str:
    """Helm against a peer and against `stay`: in all, in each group of cases, and case by case."""

    def summary(group: Sequence[Errors]) -> list[str]:
        ratios = [ratio(errors, peer) for errors in group]
        return [f"{statistics.geometric_mean(ratios):.2f}", f"{sum(r < 1 for r in ratios)} of {len(group)}"]

    overall, wins = summary(list(cases.values()))
    harmed = [", ".join(case) for case, errors in cases.items() if ratio(errors, "stay") > 1]
    groups = dict.fromkeys(name for names in zip(*cases, strict=True) for name in names)
    by_group = [[name, *summary([errors for case, errors in cases.items() if name in case])] for name in groups]
    names = ["helm", peer, "stay"]
    by_case = [
        [", ".join(case), *(mean_and_error(errors[name]) for name in names), f"{ratio(errors, peer):.2f}"]
        for case, errors in cases.items()
    ]
    return "\n\n".join(
        [
            f"# {title}",
            f"**Helm's online error is {overall} times that of {peer} by the geometric mean, "
            f"and is the lower in {wins} cases.** "
            + (f"It is above that of `stay` in: {'; '.join(harmed)}." if harmed else "It is never above `stay`'s."),
            f"{method} The errors are means ± standard errors. [plants.py](../plants.py) made this page.",
            markdown_table(["Cases", "Geometric mean of the ratio", "Helm is lower in"], by_group),
            markdown_table(["Case", *names, "Ratio"], by_case),
        ]
    )


def late_plants(runs: int = 10, seed: int = 0) -> str:
    peer = "tuned extremum seeking"
    cases: dict[tuple[str, ...], Errors] = {}
    for row in read_csv(TUNED):
        plant, lateness = row["plant"], row["lateness"]
        algorithms = [{"id": "helm"}, seeker(peer, (float(row[knob]) for knob in KNOBS), lateness), {"id": "stay"}]
        cases[plant, lateness] = run(algorithms, [{"id": plant, **LATENESS[lateness]}], runs, seed)[plant]
    method = (
        f"Each case has {runs} runs of 3,000 ticks, with seed {seed}. Helm has one setting and is told nothing. "
        "Extremum seeking is told the dead time and the lags. Its dither, gain and slowdown are "
        f"[tuned for each case](tuned.csv) on seed {TUNING_SEED}: the best of a grid of "
        f"{math.prod(map(len, COARSE_GRID))}, refined twice among its neighbours. "
        "Helm's rules and constants were adjusted with these plants in view, so they are not held out."
    )
    return report("Plants that answer late", method, peer, cases)


def far_start(runs: int = 20, seed: int = 0) -> str:
    hills: dict[tuple[str, ...], Entry] = {
        (shape, f"{axes} axes", f"{ticks} ticks"): {"shape": shape, "dimensions": axes, "environments": ticks}
        for shape, axes, ticks in itertools.product(SHAPES, AXES, TICKS)
    }
    errors = run(
        [{"id": name} for name in ("helm", "nelder-mead", "stay")],
        [
            {"id": "hill", "label": " ".join(case), "start_loss": 0.9, "swing": 0, **hill}
            for case, hill in hills.items()
        ],
        runs,
        seed,
    )
    method = (
        f"Each case has {runs} runs with seed {seed}, on a `hill` that stands still. The start is at 10% of the top, "
        "and the noise is 1% of it. Helm has its defaults, and Nelder-Mead a first simplex of 10%."
    )
    return report(
        "Short runs from a far start", method, "nelder-mead", {case: errors[" ".join(case)] for case in hills}
    )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("what", choices=["tune", "late", "far"])
    parser.add_argument("--runs", type=int)
    parser.add_argument("--seed", type=int)
    arguments = parser.parse_args()
    if arguments.runs is not None and arguments.runs < 2:
        parser.error("a standard error needs at least 2 runs")
    if arguments.what == "tune":
        tune()
        return
    folder, make = {"late": ("late-plants", late_plants), "far": ("far-start", far_start)}[arguments.what]
    trial = {name: value for name in ("runs", "seed") if (value := getattr(arguments, name)) is not None}
    text = make(**trial)
    print(text)
    if not trial:
        (HERE / folder).mkdir(exist_ok=True)
        (HERE / folder / "report.md").write_text(text + "\n", encoding="utf-8")


if __name__ == "__main__":
    main()
