"""Ask and tell from Python: the kiln of plant.py, with the loop in your own program.

python3 docs/examples/ask_tell.py
"""

import sys
from pathlib import Path

# In a clone of Dynopt, the package works without being installed.
sys.path.append(str(Path(__file__).resolve().parent / "../../Dynopt.Shell/python"))

from dynopt import Axis, Dynopt, Optimizer

__all__ = ["Dynopt"]  # for programs that import it from here

if __name__ == "__main__":
    from plant import Kiln

    kiln = Kiln()
    axes = {
        "heat": Axis(600, 900, max_step=5),
        "air": Axis(0.1, 10, log=True, max_step=0.2),
        "fans": Axis(1, 8, whole=True, max_step=1),
    }
    start = {"heat": 740, "air": 1.2, "fans": 4}

    # Leaving the block parks the kiln, which takes a few more readings: that is what `measure` is for.
    with Optimizer(
        axes, "maximize", online=True, start=start, measure=lambda point: kiln.measure(**point)
    ) as optimizer:
        for _ in range(2000):
            optimizer.tell(kiln.measure(**optimizer.ask()))
        print("best so far:", optimizer.best().point)

    print(f"parked at a true yield of {kiln.true_yield:.3f}")
    raise SystemExit(kiln.true_yield < 0.9)
