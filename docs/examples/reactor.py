"""Holds a stirred reactor, simulated by Cantera, at its best yield of hydrogen peroxide.

python3 docs/examples/reactor.py [--ticks N] [--runs N] [--tune]      (needs Cantera, and the dynopt package)

Lean hydrogen in air reacts at 10 bar. Too cool, it makes nothing; too hot, it burns the peroxide to water. The gas
stays for five ticks on average, the analyser answers two ticks late, and the preheater's thermocouple drifts.
"""

import argparse
import itertools
import math
import random
import statistics
from collections import deque

import cantera as ct
from dynopt import Axis, Optimizer, Point

AXES = {"preheat": Axis(800, 950), "hydrogen": Axis(0.2, 2)}  # kelvin, and parts to 100 of air
START = {"preheat": 890.0, "hydrogen": 0.5}
PRESSURE = 10e5
RESIDENCE_SECONDS, TICK_SECONDS = 1.0, 0.2
DEAD_TIME = 2
DRIFT_KELVIN, TICKS_PER_RADIAN = 15, 200
NOISE = 0.03  # per mille, like the yield, which is about 3

# The best of `--tune`, which uses other seeds than the comparison.
SEEKING = {"dither": 0.04, "gain": 0.0003, "slowdown": 8}
GRID: dict[str, list[float]] = {
    "dither": [0.02, 0.04, 0.08, 0.16],
    "gain": [1e-4, 3e-4, 1e-3, 3e-3, 1e-2],
    "slowdown": [1, 2, 4, 8, 16],
}
TUNING_SEEDS = [101, 102]


class Reactor:
    """It is in a steady state at the start."""

    def __init__(self, seed: int) -> None:
        self._random = random.Random(seed)
        self._phase = self._random.uniform(0, math.tau)
        gas = ct.Solution("h2o2.yaml", transport_model=None)
        gas.TPX = START["preheat"], PRESSURE, {"O2": 21, "N2": 79}
        self._feed, self._vessel = ct.Reservoir(gas, clone=True), ct.IdealGasReactor(gas, clone=True)
        inlet = ct.MassFlowController(self._feed, self._vessel, mdot=self._vessel.mass / RESIDENCE_SECONDS)
        ct.PressureController(self._vessel, ct.Reservoir(gas, clone=True), primary=inlet, K=1e-2)
        self._network = ct.ReactorNet([self._vessel])
        self._network.rtol, self._network.atol = 1e-6, 1e-12
        self._sample_line = deque([self._advance(START, 20 * RESIDENCE_SECONDS)] * DEAD_TIME)
        self.yields: list[float] = []

    def measure(self, point: Point) -> float:
        self._phase += 1 / TICKS_PER_RADIAN
        self.yields.append(self._advance(point, TICK_SECONDS))
        self._sample_line.append(self.yields[-1])
        return self._sample_line.popleft() + self._random.gauss(0, NOISE)

    def _advance(self, point: Point, seconds: float) -> float:
        """The peroxide in the outflow, per mille of the hydrogen that the vessel holds in any form."""
        kelvin = point["preheat"] + DRIFT_KELVIN * math.sin(self._phase)
        self._feed.phase.TPX = kelvin, PRESSURE, {"H2": point["hydrogen"], "O2": 21, "N2": 79}
        self._feed.syncState()
        self._network.reinitialize()
        self._network.advance(self._network.time + seconds)
        gas = self._vessel.phase
        return float(1000 * gas["H2O2"].X[0] / gas["H2", "H2O", "H2O2"].X.sum())


def mean_yield(algorithm: str, settings: dict[str, float], ticks: int, seed: int) -> float:
    reactor = Reactor(seed)
    with Optimizer(
        AXES, "maximize", algorithm=algorithm, settings=settings, start=START, seed=seed, measure=reactor.measure
    ) as optimizer:
        optimizer.run(ticks)
    return statistics.mean(reactor.yields)


def told(tuning: dict[str, float]) -> dict[str, float]:
    return {**tuning, "dead_time": DEAD_TIME, "lag": RESIDENCE_SECONDS / TICK_SECONDS}


def tune(ticks: int) -> None:
    tunings = [dict(zip(GRID, values, strict=True)) for values in itertools.product(*GRID.values())]
    print(max(tunings, key=lambda t: sum(mean_yield("extremum-seeking", told(t), ticks, s) for s in TUNING_SEEDS)))


def compare(ticks: int, runs: int) -> None:
    print(f"Mean yield over {ticks} ticks, per mille, with its standard error over {runs} runs")
    for algorithm, settings in [("stay", {}), ("extremum-seeking", told(SEEKING)), ("helm", {})]:
        yields = [mean_yield(algorithm, settings, ticks, seed) for seed in range(runs)]
        print(f"{algorithm:18}{statistics.mean(yields):.2f} ± {statistics.stdev(yields) / math.sqrt(runs):.2f}")


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--ticks", type=int, default=1000)
    parser.add_argument("--runs", type=int, default=4)
    parser.add_argument("--tune", action="store_true", help="print the best settings of extremum seeking")
    arguments = parser.parse_args()
    if arguments.ticks < 1 or arguments.runs < 2:
        parser.error("it takes at least 1 tick and 2 runs")
    if arguments.tune:
        tune(arguments.ticks)
    else:
        compare(arguments.ticks, arguments.runs)
