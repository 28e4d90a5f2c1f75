"""The tests run the real `dynopt` command, which must be on the PATH."""

import math
import random
import signal

import pytest


class Kiln:
    """A noisy hill at heat = 760 and fans = 5, which remembers where it has been."""

    def __init__(self):
        self.path = []
        self._noise = random.Random(1)

    @staticmethod
    def output(point):
        return math.exp(-(((point["heat"] - 760) / 60) ** 2) - ((point["fans"] - 5) / 5) ** 2)

    def __call__(self, point):
        self.path.append({"heat": point["heat"], "fans": point["fans"]})
        return self.output(point) + self._noise.gauss(0, 0.005)

    def longest_step(self):
        return max(abs(a["heat"] - b["heat"]) for a, b in zip(self.path, self.path[1:], strict=False))


@pytest.fixture
def kiln():
    return Kiln()


@pytest.fixture(autouse=True)
def interrupts_are_heard():
    """A shell's background job ignores SIGINT, and a test that waits for one would never end."""
    before = signal.signal(signal.SIGINT, signal.default_int_handler)
    yield
    signal.signal(signal.SIGINT, before)
