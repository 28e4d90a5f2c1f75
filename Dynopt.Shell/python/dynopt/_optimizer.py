"""Ask and tell with named points."""

import itertools
import os
import warnings
from collections.abc import Callable, Iterator, Mapping, Sequence
from typing import Literal, TypeVar

from ._axis import Axes, Axis, Point
from ._prior import Prior, prior_path
from ._process import DynoptError
from ._protocol import Dynopt
from ._reading import Reading, check_names, number_text, split
from ._result import Result, result_from

_Self = TypeVar("_Self", bound="Optimizer")


class Optimizer:
    """Tracks the best settings of a plant or a function. The keywords are the flags of `dynopt optimize`.

    >>> axes = {"heat": Axis(600, 900, max_step=5), "air": (0.1, 10)}
    >>> with Optimizer(axes, "maximize", online=True, start={"heat": 740, "air": 1.2}, measure=read_kiln) as kiln:
    ...     kiln.run(2000)

    `measure` moves the plant to a point and returns its reading. With it, leaving the `with` block parks an online
    run at its best point, also after an exception or Ctrl-C. `limits` gives the range of each limited output, with
    None for an open end. `prior` is a CSV file, an earlier journal's folder, or rows such as
    `{"heat": 700, "air": 1, "value": 0.4}`. A run with `out` resumes from that folder, and `at` then says where the
    plant stands now. `settings` holds the algorithm's parameters, and `flags` any further arguments.
    """

    def __init__(
        self,
        axes: Mapping[str, Axis | tuple[float, float]],
        direction: Literal["maximize", "minimize"],
        *,
        measure: Callable[[Point], Reading] | None = None,
        online: bool = False,
        park: bool | None = None,
        start: Mapping[str, float] | None = None,
        limits: Mapping[str, tuple[float | None, float | None]] | None = None,
        context: Sequence[str] = (),
        prior: Prior | None = None,
        out: str | os.PathLike[str] | None = None,
        at: Mapping[str, float] | None = None,
        evaluations: int | None = None,
        algorithm: str | None = None,
        settings: Mapping[str, float | str | bool] | None = None,
        seed: int | None = None,
        progress: bool = False,
        flags: Sequence[str] = (),
    ) -> None:
        if direction not in ("maximize", "minimize"):
            raise ValueError(f"The direction must be 'maximize' or 'minimize', not {direction!r}.")
        self._axes, self._measure, self._parks = Axes(axes), measure, online if park is None else park
        self._limits = dict(limits or {})
        self._context = [context] if isinstance(context, str) else list(context)
        check_names([*self._limits, *self._context])
        switches = {
            direction: True,
            "online": online,
            "park": self._parks and not online,
            "no-park": online and not self._parks,
            "quiet": not progress,
        }
        with prior_path(prior) as path:
            options = {
                "bounds": self._axes.bounds_text(),
                "max-step": self._axes.steps_text(),
                "start": self._axes.point_text(start),
                "at": self._axes.point_text(at),
                "limits": _limits_text(self._limits) or None,
                "context": ",".join(self._context) or None,
                "prior": path,
                "out": None if out is None else os.fspath(out),
                "evaluations": evaluations,
                "algorithm": algorithm,
                "seed": seed,
            }
            self._run = Dynopt(
                *(f"--{name}" for name, on in switches.items() if on),
                *(f"--{name}={value}" for name, value in options.items() if value is not None),
                *(f"--set={name}={value}" for name, value in (settings or {}).items()),
                *flags,
            )

    @property
    def ended(self) -> bool:
        """Whether the run is over: parked, closed, or at the end of its evaluations."""
        return self._run.ended

    def ask(self) -> Point:
        """The point to evaluate. It stays the same until a reading is told."""
        coordinates = self._run.ask()
        if coordinates is None:
            raise DynoptError("the run has ended")
        return self._axes.point(coordinates)

    def tell(self, reading: Reading, /, **named: float | None) -> None:
        """Gives that point's value, with its limited outputs and its context. None or NaN is a failure.

        An axis's name says where the plant really was. A faulty reading raises ValueError, and may be told again.
        """
        self._run.tell(*self._split(reading, named))

    def visited(self, point: Mapping[str, float], reading: Reading, /, **named: float | None) -> None:
        """Gives the reading at a point that was not asked for, where the plant now stands."""
        self._run.visited(self._axes.coordinates(point), *self._split(reading, named))

    def changed(self) -> None:
        """Says that readings from now on come from a changed objective."""
        self._run.changed()

    def best(self) -> Result:
        """The best point so far, the counts, and Helm's status. It stays available after the run has ended."""
        return result_from(self._run.best(), self._axes)

    def run(self, ticks: int | None = None) -> Result:
        """Measures so many points, or else all until the run ends."""
        self._follow(_required(self._measure), ticks)
        return self.best()

    def park(self, measure: Callable[[Point], Reading] | None = None) -> Result:
        """Leads the plant to the best point within its step limits, and ends the run there."""
        if not self.ended:
            measure = _required(measure or self._measure)
            self._run.begin_parking()
            self._follow(measure, None)
        return self.best()

    def close(self) -> None:
        """Ends the run where it stands."""
        self._run.close()

    def __iter__(self) -> Iterator[Point]:
        """The points to evaluate, until the run ends. Tell each one's reading before taking the next."""
        while not self.ended:
            yield self.ask()

    def __enter__(self: _Self) -> _Self:
        return self

    def __exit__(self, *_: object) -> None:
        try:
            if self._parks and not self.ended:
                if self._measure is None:
                    warnings.warn("The plant was not parked. Give Optimizer a `measure`, or park=False.", stacklevel=2)
                else:
                    self.park()
        finally:
            self.close()

    def _follow(self, measure: Callable[[Point], Reading], ticks: int | None) -> None:
        for point in itertools.islice(self, ticks):
            self.tell(measure(point))

    def _split(self, reading: Reading, named: Mapping[str, float | None]) -> tuple[float, dict[str, float]]:
        return split(reading, named, self._axes.names, self._limits, self._context)


def _required(measure: Callable[[Point], Reading] | None) -> Callable[[Point], Reading]:
    if measure is None:
        raise ValueError("This needs `measure`, the function that moves the plant to a point and reads it.")
    return measure


def _limits_text(limits: Mapping[str, tuple[float | None, float | None]]) -> str:
    return ",".join(
        f"{name}=" + ":".join("" if end is None else number_text(end, name) for end in ends)
        for name, ends in limits.items()
    )
