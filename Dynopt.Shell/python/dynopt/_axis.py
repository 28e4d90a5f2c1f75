"""Axes, and points whose coordinates are named after them."""

from collections.abc import Mapping, Sequence
from dataclasses import KW_ONLY, dataclass

from ._reading import VALUE, check_names, number_text, to_number

Point = dict[str, float]
"""A coordinate for each axis, by name. That of a whole-number axis is an `int`."""


@dataclass(frozen=True)
class Axis:
    """A setting and its range. `max_step` is in the axis's units, or a percentage of its range such as "2%"."""

    lower: float
    upper: float
    _: KW_ONLY
    log: bool = False
    whole: bool = False
    wrap: bool = False
    max_step: float | str | None = None


class Axes:
    """Turns named points into the command's lists, and back."""

    def __init__(self, axes: Mapping[str, Axis | tuple[float, float]]) -> None:
        check_names(axes)
        if not axes or VALUE in axes:
            raise ValueError(f"Give at least one axis, and call none of them {VALUE!r}.")
        self._axes = {name: axis if isinstance(axis, Axis) else Axis(*axis) for name, axis in axes.items()}
        self.names = list(axes)

    def bounds_text(self) -> str:
        return ",".join(
            f"{name}={number_text(axis.lower, name)}:{number_text(axis.upper, name)}"
            + "".join(kind for kind, on in ((":log", axis.log), (":int", axis.whole), (":wrap", axis.wrap)) if on)
            for name, axis in self._axes.items()
        )

    def steps_text(self) -> str | None:
        steps = [axis.max_step for axis in self._axes.values()]
        if all(step is None for step in steps):
            return None
        return ",".join("100%" if step is None else str(step) for step in steps)

    def coordinates(self, point: Mapping[str, float]) -> list[float]:
        if set(point) != set(self.names):
            raise ValueError(f"A point must have the axes {self.names}, not {list(point)}.")
        return [to_number(point[name], name) for name in self.names]

    def point_text(self, point: Mapping[str, float] | None) -> str | None:
        return None if point is None else ",".join(map(repr, self.coordinates(point)))

    def point(self, coordinates: Sequence[float]) -> Point:
        pairs = zip(self._axes.items(), coordinates, strict=True)
        return {name: round(x) if axis.whole else float(x) for (name, axis), x in pairs}
