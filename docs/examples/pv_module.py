"""Holds a 220 W solar module, simulated by pvlib, at its best voltage through a measured day.

python3 docs/examples/pv_module.py DAY.csv [--runs N]      (needs pvlib, and the dynopt package)

The file has a row for each tick, with the columns irradiance_w_m2 and air_c. The module lies flat in a light wind.
"""

import argparse
import math
import random
import statistics
from collections.abc import Callable, Iterable
from functools import partial

import numpy as np
import pandas as pd
from dynopt import Axis, Optimizer
from pvlib import pvsystem, temperature

MODULE = "Canadian_Solar_Inc__CS5P_220M"
LOWEST_VOLTS, HIGHEST_VOLTS = 30.0, 66.0
START_VOLTS = 46.9  # the data sheet's best voltage, at 25 °C
NOISE_WATTS = 0.2
STEPS_VOLTS = [0.05, 0.1, 0.15, 0.2, 0.3, 0.5, 0.7, 1, 1.5, 2]
COLUMNS = ["irradiance_w_m2", "air_c"]


class Day:
    """The module's single-diode model at each tick."""

    def __init__(self, path: str) -> None:
        weather = pd.read_csv(path, usecols=COLUMNS, dtype=float).dropna()
        weather = weather[weather.irradiance_w_m2 > 0]
        if weather.empty:
            raise ValueError("no row has any sunlight")
        module = pvsystem.retrieve_sam("CECMod")[MODULE]
        cell = temperature.faiman(weather.irradiance_w_m2, weather.air_c)
        names = ["alpha_sc", "a_ref", "I_L_ref", "I_o_ref", "R_sh_ref", "R_s", "Adjust"]
        diode = pvsystem.calcparams_cec(weather.irradiance_w_m2, cell, *module[names])
        self.diodes = np.column_stack(np.broadcast_arrays(*diode))
        self.irradiance = weather.irradiance_w_m2.tolist()
        self.best_energy = float(pvsystem.singlediode(*diode)["p_mp"].sum())


class Module:
    """One run through the day."""

    def __init__(self, day: Day, seed: int) -> None:
        self.day, self.seed, self.ticks = day, seed, len(day.diodes)
        self.watts: list[float] = []
        self._noise = random.Random(seed)

    def measure(self, volts: float) -> float:
        self.watts.append(max(0.0, volts * float(pvsystem.i_from_v(volts, *self.day.diodes[len(self.watts)]))))
        return self.watts[-1] + self._noise.gauss(0, NOISE_WATTS)


def stay(module: Module) -> None:
    for _ in range(module.ticks):
        module.measure(START_VOLTS)


def perturb_and_observe(module: Module, step: float) -> None:
    """Goes on in the same direction while the power rises, and turns when it falls."""
    volts, before = START_VOLTS, -math.inf
    for _ in range(module.ticks):
        watts = module.measure(volts)
        step, before = step if watts > before else -step, watts
        volts = min(max(volts + step, LOWEST_VOLTS), HIGHEST_VOLTS)


def helm(module: Module, max_step: float | None = None, context: tuple[str, ...] = ()) -> None:
    axes = {"volts": Axis(LOWEST_VOLTS, HIGHEST_VOLTS, max_step=max_step)}
    start = {"volts": START_VOLTS}
    with Optimizer(axes, "maximize", algorithm="helm", start=start, seed=module.seed, context=context) as optimizer:
        for irradiance in module.day.irradiance:
            optimizer.tell(module.measure(optimizer.ask()["volts"]), **dict.fromkeys(context, irradiance))


def losses(day: Day, control: Callable[[Module], None], seeds: Iterable[int]) -> list[float]:
    """For each seed, the percentage of the day's energy that is lost."""
    modules = [Module(day, seed) for seed in seeds]
    for module in modules:
        control(module)
    return [100 * (1 - sum(module.watts) / day.best_energy) for module in modules]


def compare(day: Day, runs: int) -> None:
    # The step is tuned on the same day, with other noise.
    other_seeds = range(runs, 2 * runs)
    tuning = {step: sum(losses(day, partial(perturb_and_observe, step=step), other_seeds)) for step in STEPS_VOLTS}
    controls: dict[str, Callable[[Module], None]] = {"stay": stay}
    for limit, suffix in [(None, ""), (1, ", at most 1 V a tick")]:
        step = min((step for step in tuning if limit is None or step <= limit), key=tuning.__getitem__)
        controls[f"perturb-and-observe by {step} V{suffix}"] = partial(perturb_and_observe, step=step)
        controls[f"helm{suffix}"] = partial(helm, max_step=limit)
    controls["helm, told the irradiance"] = partial(helm, context=("irradiance",))
    print(f"Energy lost over {len(day.diodes)} ticks, in percent, with its standard error over {runs} runs")
    for name, control in controls.items():
        lost = losses(day, control, range(runs))
        print(f"{name:52}{statistics.mean(lost):.2f} ± {statistics.stdev(lost) / math.sqrt(runs):.2f}")


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("day", metavar="DAY.csv")
    parser.add_argument("--runs", type=int, default=4)
    arguments = parser.parse_args()
    if arguments.runs < 2:
        parser.error("a standard error needs at least 2 runs")
    try:
        measured = Day(arguments.day)
    except (OSError, ValueError) as problem:
        parser.error(f"{arguments.day}: {problem}")
    compare(measured, arguments.runs)
