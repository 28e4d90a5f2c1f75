"""A running plant for `dynopt optimize --online`: a kiln whose best settings drift, read by a noisy sensor.

dynopt optimize --maximize --online --bounds heat=600:900,air=0.1:10:log,fans=1:8:int \
    --start 740,1.2,4 --max-step 5,0.2,1 --evaluations 2000 -- python3 docs/examples/plant.py
"""

import math
import random
import sys


class Kiln:
    """Its yield is 1 at the best settings."""

    def __init__(self):
        self.ticks = 0
        self.true_yield = 0.0
        self._noise = random.Random(1)

    def measure(self, heat, air, fans):
        self.ticks += 1
        best_heat = 760 + 40 * math.sin(self.ticks / 500)
        best_air = 1.5 * math.exp(0.5 * math.sin(self.ticks / 800))
        miss = ((heat - best_heat) / 60) ** 2 + math.log(air / best_air) ** 2 + ((fans - 5) / 5) ** 2
        self.true_yield = math.exp(-miss)
        return self.true_yield + self._noise.gauss(0, 0.01)


if __name__ == "__main__":
    kiln = Kiln()
    for line in sys.stdin:
        print(kiln.measure(*map(float, line.split())), flush=True)
