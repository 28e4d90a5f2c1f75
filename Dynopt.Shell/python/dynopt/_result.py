"""What the optimizer says of itself."""

from collections.abc import Mapping
from dataclasses import dataclass, fields
from typing import Any

from ._axis import Axes, Point


@dataclass(frozen=True)
class Status:
    """What Helm is doing and why, and the delays that it has learned, in ticks."""

    activity: str
    reason: str | None
    dead_time: float | None
    lag: float | None
    sensor_lag: float | None


@dataclass(frozen=True)
class Result:
    """The best point and its value, or None. `age` counts the evaluations since that point was last measured."""

    point: Point | None
    value: float | None
    age: int | None
    evaluations: int
    failures: int
    parked: bool
    status: Status | None


def result_from(message: Mapping[str, Any], axes: Axes) -> Result:
    point, status = message["point"], message.get("status")
    return Result(
        point=None if point is None else axes.point(point),
        value=message["value"],
        age=message["age"],
        evaluations=message["evaluations"],
        failures=message["failures"],
        parked=message.get("parked", False),
        status=None if status is None else Status(*(status.get(field.name) for field in fields(Status))),
    )
