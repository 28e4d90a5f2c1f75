"""Lets DEAP's MovingPeaks score chpso-es-nds through `dynopt optimize`, and compares that with Dynopt's own MPB.

python3 docs/examples/deap_check.py [RUNS [ENVIRONMENTS]]      (needs DEAP, and dynopt on the PATH)
"""

import csv
import random
import statistics
import subprocess
import sys
import tempfile
from pathlib import Path

from deap.benchmarks import movingpeaks

ALGORITHM = "chpso-es-nds"
PERIOD = 5000


def serve(seed: int) -> None:
    scenario = dict(movingpeaks.SCENARIO_2, lambda_=0.0)
    peaks = movingpeaks.MovingPeaks(dim=5, random=random.Random(seed), **scenario)
    for line in sys.stdin:
        print(peaks([float(x) for x in line.split()])[0], flush=True)
    print("offline error", peaks.offlineError(), file=sys.stderr)


def scored_by_deap(seed: int, environments: int) -> float:
    command = ["dynopt", "optimize", "--maximize", "--bounds", "0:100", "--dimensions", "5", "--algorithm", ALGORITHM]
    command += ["--seed", str(seed), "--evaluations", str(PERIOD * environments)]
    command += ["--", sys.executable, __file__, "--serve", str(seed)]
    messages = subprocess.run(command, check=True, capture_output=True, text=True).stderr
    return float(messages.split("offline error")[1].split()[0])


def scored_by_dynopt(runs: int, environments: int) -> list[float]:
    with tempfile.TemporaryDirectory() as folder:
        command = ["dynopt", "run", "--algorithm", ALGORITHM, "--runs", str(runs), "--environments", str(environments)]
        subprocess.run([*command, "--out", folder], check=True, capture_output=True)
        with Path(folder, "runs.csv").open(encoding="utf-8") as table:
            return [float(row["offline_error"]) for row in csv.DictReader(table)]


def compare(runs: int = 20, environments: int = 100) -> int:
    scores = {
        "DEAP": [scored_by_deap(seed, environments) for seed in range(runs)],
        "Dynopt": scored_by_dynopt(max(runs, 200), environments),
    }
    means = {name: statistics.mean(errors) for name, errors in scores.items()}
    for name, errors in scores.items():
        print(
            f"{name}: {means[name]:.2f} ± {statistics.stdev(errors) / len(errors) ** 0.5:.2f} over {len(errors)} runs"
        )
    uncertainty = statistics.stdev(scores["Dynopt"]) * sum(1 / len(errors) for errors in scores.values()) ** 0.5
    return 0 if abs(means["DEAP"] - means["Dynopt"]) < 3 * uncertainty else 1


if __name__ == "__main__":
    if sys.argv[1:2] == ["--serve"]:
        serve(int(sys.argv[2]))
    else:
        sys.exit(compare(*map(int, sys.argv[1:])))
