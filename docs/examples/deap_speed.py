"""Times DEAP's MovingPeaks, which only evaluates points, beside whole runs of Dynopt.

python3 docs/examples/deap_speed.py [TURNS]      (needs DEAP, and dynopt on the PATH)
"""

import csv
import random
import subprocess
import sys
import time

from deap.benchmarks import movingpeaks


def deap_nanoseconds() -> float:
    peaks = movingpeaks.MovingPeaks(dim=5, **dict(movingpeaks.SCENARIO_2, lambda_=0.0))
    points = [[random.uniform(0, 100) for _ in range(5)] for _ in range(10_000)]
    start = time.perf_counter_ns()
    for point in points:
        peaks(point)
    return (time.perf_counter_ns() - start) / len(points)


def dynopt_nanoseconds() -> dict[str, float]:
    command = ["dynopt", "bench", "--algorithm", "hmso,chpso-es-nds,vigil", "--rounds", "6", "--csv"]
    table = subprocess.run(command, check=True, capture_output=True, encoding="utf-8").stdout
    return {row["Algorithm"]: float(row["MPB ns"]) for row in csv.DictReader(table.splitlines())}


# The two sides take turns and keep their best round, so a busy spell of the machine favours neither.
deap = float("inf")
turns = []
for _ in range(int(sys.argv[1]) if sys.argv[1:] else 8):
    deap = min(deap, *(deap_nanoseconds() for _ in range(6)))
    turns.append(dynopt_nanoseconds())

print(f"{'DEAP, evaluation alone':<24}{deap:6.0f} ns")
for name in turns[0]:
    best = min(turn[name] for turn in turns)
    print(f"{name:<24}{best:6.0f} ns  {deap / best:4.0f} times DEAP's rate")
