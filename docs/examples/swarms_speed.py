"""Times swarms.py on Moving Peaks: under `dynopt run --external`, and against DEAP's benchmark in its own process.

python3 docs/examples/swarms_speed.py [ENVIRONMENTS [RUNS [TURNS]]]      (needs numpy, DEAP, and dynopt on the PATH)
"""

import subprocess
import sys
import tempfile
import time
from contextlib import suppress
from functools import partial

import numpy as np
import swarms
from deap.benchmarks import movingpeaks

given = [int(word) for word in sys.argv[1:]]
environments, runs, turns = given + [100, 5, 5][len(given) :]


def evaluate(peaks, points):
    if peaks.nevals >= 5000 * environments:
        raise StopIteration
    values = [peaks(point)[0] for point in points.reshape(-1, 5).tolist()]
    return np.reshape(values, points.shape[:-1]), False


def against_deap():
    for seed in range(runs):
        peaks = movingpeaks.MovingPeaks(dim=5, **dict(movingpeaks.SCENARIO_2, lambda_=0.0))
        task = {"seed": seed, "dimensions": 5, "lower": 0, "upper": 100, "changes": "detected"}
        with suppress(StopIteration):
            swarms.search(task, partial(evaluate, peaks))


def under_dynopt():
    with tempfile.TemporaryDirectory() as folder:
        options = ["--runs", str(runs), "--jobs", "1", "--environments", str(environments), "--out", folder]
        program = ["--external", "swarms", "--", sys.executable, swarms.__file__]
        subprocess.run(["dynopt", "run", *options, *program], check=True, capture_output=True)


def seconds(work):
    start = time.perf_counter()
    work()
    return time.perf_counter() - start


# The two sides take turns and keep their best, so a busy spell of the machine favours neither.
deap, dynopt = np.min([(seconds(against_deap), seconds(under_dynopt)) for _ in range(turns)], axis=0) / runs
print(f"against DEAP      {deap:5.1f} s a run")
print(f"under dynopt run  {dynopt:5.1f} s a run")
