"""What a plant says at one tick, and how that is written."""

import math
import re
from collections.abc import Collection, Iterable, Mapping
from typing import Any

Reading = float | Mapping[str, float | None] | None
"""A value, or None for a failure, or a mapping with `value` and whatever else was measured."""

VALUE = "value"
MOST_NAMES = 64


def check_names(names: Iterable[str]) -> None:
    for name in names:
        if not isinstance(name, str) or not re.fullmatch(r"[^\s=,]+", name) or not name.isprintable():
            raise ValueError(f"{name!r} cannot be a name: it must be text without white space, '=' or ','.")


def to_number(number: Any, name: str = VALUE) -> float:
    """A Python float, also from NumPy's numbers. None is NaN."""
    try:
        return math.nan if number is None else float(number)
    except (TypeError, ValueError):
        raise ValueError(f"{name} must be a number, not {number!r}.") from None


def number_text(number: Any, name: str = VALUE) -> str:
    return repr(to_number(number, name))


def answer_line(value: float | None, named: Mapping[str, float | None]) -> str:
    check_names(named)
    return " ".join([number_text(value), *(f"{name}={number_text(number, name)}" for name, number in named.items())])


def split(
    reading: Reading,
    more: Mapping[str, float | None],
    axes: Collection[str],
    limits: Collection[str],
    context: Collection[str],
) -> tuple[float, dict[str, float]]:
    """The value and the named numbers. What would end the run is refused here, while it can be mended."""
    given = dict(reading) if isinstance(reading, Mapping) else {VALUE: reading}
    if VALUE not in given:
        raise ValueError(f"The reading has no {VALUE!r}, only {list(given)}.")
    if twice := sorted(given.keys() & more.keys()):
        raise ValueError(f"The reading gives {', '.join(twice)} twice.")
    named = {name: to_number(number, name) for name, number in {**given, **more}.items()}
    value = named.pop(VALUE)
    if len(named.keys() - set(axes)) > MOST_NAMES:
        raise ValueError(f"A reading may have at most {MOST_NAMES} names beside the axes.")
    if not math.isfinite(value):
        return value, {name: number for name, number in named.items() if math.isfinite(number)}
    if missing := [name for name in (*limits, *context) if name not in named]:
        raise ValueError(f"The reading lacks {', '.join(missing)}.")
    for name, number in named.items():
        if math.isinf(number) or (math.isnan(number) and (name in axes or name in context)):
            raise ValueError(f"{name} must be finite, not {number}.")
    return value, named
