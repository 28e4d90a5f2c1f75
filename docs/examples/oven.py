"""The oven of the operator's tutorial. Its best fuel drifts, and too much fuel overheats it."""

import math
import random
import sys

random.seed(1)
for tick, line in enumerate(sys.stdin):
    fuel, air = map(float, line.split())
    quality = math.exp(-(((fuel - 7 - math.sin(tick / 200)) / 4) ** 2) - ((air - 5) / 3) ** 2)
    heat = 40 + 10 * fuel
    print(quality + random.gauss(0, 0.01), f"heat={heat}", flush=True)
print("Closing the fuel valve.", file=sys.stderr)
