"""What a plant says at one tick, and how that is written."""

import math
import re
from collections.abc import Collection, Iterable, Mapping
from typing import Any

Reading = float | Mapping[str, float | None] | None
"""A value, or None for a failure, or a mapping with `value` and whatever else was measured."""

VALUE = "value"

# The command's own limits.
MOST_OTHER_NAMES = 100
LONGEST_NAME = 100


def check_names(names: Iterable[str]) -> None:
    for name in names:
        if not isinstance(name, str) or not re.fullmatch(r"[^\s=,]+", name) or not name.isprintable():
            raise ValueError(f"{name!r} cannot be a name: it must be text without white space, '=' or ','.")
        if len(name) > LONGEST_NAME:
            raise ValueError(f"The name {name!r} is longer than {LONGEST_NAME} characters.")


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
    used = {*axes, *limits, *context}
    if len(named.keys() - used) > MOST_OTHER_NAMES:
        raise ValueError(f"A reading may have at most {MOST_OTHER_NAMES} names beside the axes, limits and context.")
    if math.isfinite(value):
        if missing := [name for name in (*limits, *context) if name not in named]:
            raise ValueError(f"The reading lacks {', '.join(missing)}.")
        if faulty := [name for name, number in named.items() if name in used and not math.isfinite(number)]:
            raise ValueError(f"{', '.join(faulty)} must be finite, unless the value has failed too.")
    return value, named
