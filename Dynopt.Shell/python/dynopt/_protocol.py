"""The lines of `dynopt optimize --stdio`."""

import json
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from typing import Any, TypeVar

from ._process import DynoptError, Process, ctrl_c_deferred
from ._reading import answer_line, number_text

_Self = TypeVar("_Self", bound="Dynopt")


class Dynopt:
    """An optimizer in a child process, whose points are lists. The arguments are those of `dynopt optimize`.

    `Optimizer` is built on this, and is easier to use.
    """

    def __init__(self, *arguments: str) -> None:
        self._process = Process(["optimize", "--stdio", *arguments])
        self._point: list[float] | None = None
        self._result: dict[str, Any] | None = None
        self._asked = False
        try:
            self._take(self._process.receive())
        except BaseException:
            self._process.kill()
            raise

    @property
    def ended(self) -> bool:
        """Whether no point waits any longer."""
        return self._point is None

    def ask(self) -> list[float] | None:
        """The point to evaluate, or None once the run has ended."""
        self._asked = True
        return self._point

    def tell(self, value: float | None, named: Mapping[str, float | None] | None = None) -> None:
        """Gives that point's value, and what else was measured. None or NaN is a failure."""
        with self._exchange(answer_line(value, named or {})):
            self._take(self._process.receive())

    def visited(
        self, point: Sequence[float], value: float | None, named: Mapping[str, float | None] | None = None
    ) -> None:
        """Gives the value of a point that was not asked for. Another point may then wait."""
        with self._exchange(" ".join(["visited", *map(number_text, point), answer_line(value, named or {})])):
            refusal = self._take(self._process.receive())
        if refusal is not None:
            raise ValueError(refusal)

    def best(self) -> dict[str, Any]:
        """A dict of point, value, age, evaluations and failures."""
        if self._result is not None:
            return self._result
        with self._exchange("best"):
            return dict(json.loads(self._process.receive()))

    def changed(self) -> None:
        """Says that values told from now on come from a changed objective."""
        with self._exchange("changed"):
            pass

    def begin_parking(self) -> None:
        """From now on the points lead to the best one, and the run ends there.

        A point that was asked for still needs its value, since the plant may be there already.
        """
        if self._asked:
            with self._exchange("park"):
                pass
        else:
            with self._exchange("park now"):
                self._take(self._process.receive())

    def park(self, measure: Callable[[list[float]], float | None]) -> None:
        """Evaluates the waiting point and the way to the best one, and ends the run there."""
        if self.ask() is not None:
            self.begin_parking()
        while (point := self.ask()) is not None:
            self.tell(measure(point))

    def close(self) -> None:
        """Ends the run where it stands."""
        self._point = None
        if (last := self._process.close()).startswith("{"):
            self._result = json.loads(last)

    def __enter__(self: _Self) -> _Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    @contextmanager
    def _exchange(self, line: str) -> Iterator[None]:
        """Sends a line, whose answer the block reads. If that is cut short, answers could no longer be matched."""
        if self._point is None:
            raise DynoptError("the run has ended")
        with ctrl_c_deferred():
            try:
                self._process.send(line)
                yield
            except BaseException:
                self._point = None
                raise

    def _take(self, line: str) -> str | None:
        """Takes in the next point or the final result; or returns why the last line was refused."""
        if not line.startswith("{"):
            self._point, self._asked = [float(x) for x in line.split()], False
            return None
        message = json.loads(line)
        if "refused" in message:
            return str(message["refused"])
        self._point, self._result = None, message
        self._process.close()
        if "error" in message:
            raise DynoptError(message["error"])
        return None
