"""Times swarms.py on Moving Peaks: under `dynopt run --external`, and against DEAP's benchmark in its own process.

python3 docs/examples/swarms_speed.py [ENVIRONMENTS]      (needs numpy, DEAP, and dynopt on the PATH)
"""

import os
import subprocess
import sys
import tempfile
import time

import numpy as np
import swarms
from deap.benchmarks import movingpeaks

environments = int(sys.argv[1]) if sys.argv[1:] else 100
budget = 5000 * environments
peaks = movingpeaks.MovingPeaks(dim=5, **dict(movingpeaks.SCENARIO_2, lambda_=0.0))


def evaluate(points):
    if peaks.nevals >= budget:
        raise StopIteration
    values = [peaks(point)[0] for point in points.reshape(-1, 5).tolist()]
    return np.reshape(values, points.shape[:-1]), False


def cpu_seconds():
    return sum(os.times()[:4])


def report(name, cpu, wall):
    print(f"{name:<20}{cpu_seconds() - cpu:6.1f} s of CPU{time.perf_counter() - wall:6.1f} s in all")


start = cpu_seconds(), time.perf_counter()
try:
    swarms.search({"seed": 0, "dimensions": 5, "lower": 0, "upper": 100, "changes": "detected"}, evaluate)
except StopIteration:
    report("against DEAP", *start)

start = cpu_seconds(), time.perf_counter()
with tempfile.TemporaryDirectory() as folder:
    options = ["--runs", "1", "--environments", str(environments), "--out", folder, "--external", "swarms"]
    subprocess.run(["dynopt", "run", *options, "--", sys.executable, swarms.__file__], check=True, capture_output=True)
report("under dynopt run", *start)
