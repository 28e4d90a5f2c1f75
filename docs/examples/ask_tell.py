"""Ask and tell from Python, over `dynopt optimize --stdio`. Copy the class into your project.

python3 docs/examples/ask_tell.py
"""

import json
import subprocess


class Dynopt:
    """An optimizer in a child process. The arguments are those of `dynopt optimize`."""

    def __init__(self, *arguments):
        # In a session of its own it outlives a Ctrl-C, so that the caller can still park.
        self._process = subprocess.Popen(
            ["dynopt", "optimize", "--stdio", *arguments],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            encoding="utf-8",
            start_new_session=True,
        )
        self._point = self._result = None
        self._advance()

    def ask(self):
        """The point to evaluate, or None once the run has ended."""
        return self._point

    def tell(self, value):
        """Gives that point's value. None or NaN is a failure."""
        self._send("nan" if value is None else repr(float(value)))
        self._advance()

    def best(self):
        """A dict of point, value, age, evaluations and failures."""
        if self._result is not None:
            return self._result
        self._send("best")
        return json.loads(self._receive())

    def changed(self):
        """Says that values told from now on come from a changed objective."""
        self._send("changed")

    def park(self, measure):
        """Evaluates the waiting point and the way to the best one, and ends the run there."""
        if self._point is not None:
            self._send("park")
        while self._point is not None:
            self.tell(measure(self._point))

    def __enter__(self):
        return self

    def __exit__(self, *_):
        self._process.communicate()

    def _advance(self):
        line = self._receive()
        if line.startswith("{"):
            self._point, self._result = None, json.loads(line)
        else:
            self._point = [float(x) for x in line.split()]

    def _send(self, line):
        if self._point is None:
            raise RuntimeError("the run has ended")
        print(line, file=self._process.stdin, flush=True)

    def _receive(self):
        line = self._process.stdout.readline()
        if not line:
            raise RuntimeError(f"dynopt exited with code {self._process.wait()}")
        return line


if __name__ == "__main__":
    from plant import Kiln

    kiln = Kiln()
    axes = ["--bounds", "heat=600:900,air=0.1:10:log,fans=1:8:int", "--start", "740,1.2,4", "--max-step", "5,0.2,1"]
    with Dynopt("--maximize", "--online", *axes) as optimizer:
        for _ in range(2000):
            optimizer.tell(kiln.measure(*optimizer.ask()))
        print("best so far:", optimizer.best()["point"])
        optimizer.park(lambda point: kiln.measure(*point))

    print(f"parked at a true yield of {kiln.true_yield:.3f}")
    raise SystemExit(kiln.true_yield < 0.9)
