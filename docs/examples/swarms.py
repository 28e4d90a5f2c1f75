"""Ten swarms with exclusion and quantum particles, after mQSO (Blackwell and Branke, 2006).

dynopt run --algorithm swarms,mqso --external swarms -- python3 docs/examples/swarms.py
"""

import json
import sys

import numpy as np

SWARMS, SIZE, CLOUD = 10, 5, 0.5


def evaluate(points):
    """Sends one batch, and returns its values and whether a change was announced."""
    print(" ".join(map(repr, points.ravel().tolist())), flush=True)
    words = sys.stdin.readline().split()
    changed = words[-1:] == ["changed"]
    values = np.array(words[:-1] if changed else words, dtype=float)
    if values.size < points[..., 0].size:  # the budget is spent
        sys.exit()
    return values.reshape(points.shape[:-1]), changed


def search(task, evaluate):
    rng = np.random.default_rng(task["seed"])
    lower, upper, shape = task["lower"], task["upper"], (SWARMS, SIZE, task["dimensions"])
    radius = (upper - lower) / 2 / SWARMS ** (1 / task["dimensions"])
    x, v, each = rng.uniform(lower, upper, shape), np.zeros(shape), np.arange(SWARMS)
    best, (value, changed) = x.copy(), evaluate(x)
    while True:
        first = value.argmax(axis=1)
        leader, top = best[each, first], value[each, first]
        if changed or (task["changes"] == "detected" and evaluate(leader[top.argmax(), None])[0][0] != top.max()):
            value, changed = evaluate(best)
            continue
        v = 0.7298 * (v + 2.05 * rng.random(shape) * (best - x) + 2.05 * rng.random(shape) * (leader[:, None] - x))
        x = np.clip(x + v, lower, upper)
        x[:, -1] = leader + rng.uniform(-CLOUD, CLOUD, leader.shape)
        # Exclusion: the worse of two swarms on one peak starts again.
        near = np.linalg.norm(leader[:, None] - leader, axis=2) < radius
        worse = (near & (top[:, None] < top)).any(axis=1)
        x[worse], v[worse], value[worse] = rng.uniform(lower, upper, x[worse].shape), 0, -np.inf
        new, changed = evaluate(x)
        better = new > value
        best[better], value[better] = x[better], new[better]


if __name__ == "__main__":
    search(json.loads(sys.stdin.readline()), evaluate)
