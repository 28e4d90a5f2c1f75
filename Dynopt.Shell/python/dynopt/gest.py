"""A generator for the gest-api standard, which Xopt takes. It needs the package gest-api."""

import math
from collections.abc import Callable, Mapping, Sequence
from typing import Any

from gest_api.generator import Generator
from gest_api.vocs import (
    VOCS,
    BoundsConstraint,
    ContinuousVariable,
    DiscreteVariable,
    GreaterThanConstraint,
    LessThanConstraint,
    MaximizeObjective,
    MinimizeObjective,
)

from ._axis import Axis, Point
from ._optimizer import Optimizer
from ._process import DynoptError
from ._reading import VALUE, to_number
from ._result import Result


class DynoptGenerator(Generator):
    """Suggests one point at a time, from Helm unless `online=False`.

    Constraints become limits, and `context` names the observables that are conditions. `max_step` gives the step
    limits by variable. Other keywords are those of `Optimizer`.

    The command starts at the first `suggest`, so until then the generator can be copied and pickled. What is ingested
    before that is earlier data, and its last point is the start unless `start` is given.
    """

    def __init__(
        self,
        vocs: VOCS,
        *,
        online: bool = True,
        max_step: Mapping[str, float | str] | None = None,
        context: Sequence[str] = (),
        **options: Any,
    ) -> None:
        self._max_step, self._context = dict(max_step or {}), list(context)
        super().__init__(vocs)
        self.vocs = vocs
        self._options = {"online": online, "context": self._context, **options}
        self._earlier: list[tuple[Point, dict[str, float]]] = []
        self._optimizer: Optimizer | None = None
        self._suggested: Point | None = None

    def _validate_vocs(self, vocs: VOCS) -> None:
        objectives = list(vocs.objectives.values())
        if len(objectives) != 1 or not isinstance(objectives[0], MaximizeObjective | MinimizeObjective):
            raise ValueError("Dynopt needs exactly one objective, to maximize or to minimize.")
        if unknown := [name for name in self._max_step if name not in vocs.variables]:
            raise ValueError(f"max_step names {unknown}, which are not variables.")
        if unknown := [name for name in self._context if name not in vocs.observables]:
            raise ValueError(f"context names {unknown}, which are not observables.")
        if VALUE in (*vocs.variables, *vocs.constraints, *self._context):
            raise ValueError(f"Only the objective may be called {VALUE!r}.")
        self._axes(vocs)
        _limits(vocs)

    def suggest(self, num_points: int | None = None) -> list[dict[str, Any]]:
        """The next point, with the constants. It stays the same until a result is ingested."""
        if num_points == 0:
            return []
        if num_points not in (None, 1):
            raise ValueError(f"Dynopt suggests one point at a time, not {num_points}.")
        self._suggested = self._started().ask()
        return [self._inputs(self._suggested)]

    def ingest(self, results: list[dict[str, Any]]) -> None:
        """Takes results in order, also of points that were never suggested.

        A result has failed if it lacks the objective, or if that, a constraint or a condition is NaN.
        """
        for point, reading in [self._read(result) for result in results]:
            if self._optimizer is None:
                self._earlier.append((point, reading))
            elif point == self._suggested:
                self._optimizer.tell(reading)
            else:
                self._optimizer.visited(point, reading)
            self._suggested = None

    def finalize(self) -> None:
        """Ends the run where it stands. `park` leaves the plant at its best point instead."""
        if self._optimizer is not None:
            self._optimizer.close()

    def best(self) -> Result:
        """The best point so far, the counts, and Helm's status."""
        return self._started().best()

    def park(self, evaluate: Callable[[dict[str, Any]], Mapping[str, Any]]) -> Result:
        """Leads the plant to the best point and ends the run. `evaluate` turns inputs into outputs, as in Xopt."""
        return self._started().park(lambda point: self._read({**point, **evaluate(self._inputs(point))})[1])

    def __getstate__(self) -> dict[str, Any]:
        if self._optimizer is not None:
            raise DynoptError("A generator that has begun cannot be copied. Give it `out`, and resume from there.")
        return self.__dict__

    def _axes(self, vocs: VOCS) -> dict[str, Axis]:
        return {name: _axis(name, variable, self._max_step.get(name)) for name, variable in vocs.variables.items()}

    def _inputs(self, point: Point) -> dict[str, Any]:
        return {**point, **{name: constant.value for name, constant in self.vocs.constants.items()}}

    def _read(self, result: Mapping[str, Any]) -> tuple[Point, dict[str, float]]:
        if "_id" in result:
            raise ValueError(f"The _id {result['_id']!r} is unknown: this generator gives none.")
        if missing := [name for name in self.vocs.variables if name not in result]:
            raise ValueError(f"A result lacks the variables {missing}.")
        named = {name: result[name] for name in (*self.vocs.constraints, *self._context) if name in result}
        reading = {name: to_number(x, name) for name, x in named.items()}
        measured = all(map(math.isfinite, reading.values()))
        reading[VALUE] = to_number(result.get(self.vocs.objective_names[0])) if measured else math.nan
        return {name: to_number(result[name], name) for name in self.vocs.variables}, reading

    def _started(self) -> Optimizer:
        if self._optimizer is None:
            defaults = {name: variable.default_value for name, variable in self.vocs.variables.items()}
            implied: dict[str, Any] = {} if None in defaults.values() else {"start": defaults}
            if self._earlier:
                if "prior" in self._options:
                    raise ValueError("Give earlier data either as `prior` or by `ingest`, not both.")
                rows = [{**point, **reading} for point, reading in self._earlier if math.isfinite(reading[VALUE])]
                implied = {"prior": rows, "start": self._earlier[-1][0]}
            maximizes = isinstance(self.vocs.objectives[self.vocs.objective_names[0]], MaximizeObjective)
            self._optimizer = Optimizer(
                self._axes(self.vocs),
                "maximize" if maximizes else "minimize",
                limits=_limits(self.vocs),
                **{**implied, **self._options},
            )
        return self._optimizer


def _axis(name: str, variable: object, max_step: float | str | None) -> Axis:
    if isinstance(variable, ContinuousVariable):
        return Axis(variable.domain[0], variable.domain[1], whole=variable.dtype in (int, "int"), max_step=max_step)
    if isinstance(variable, DiscreteVariable) and all(isinstance(value, int) for value in variable.values):
        lower, upper = min(variable.values), max(variable.values)
        if upper - lower + 1 == len(variable.values):
            return Axis(lower, upper, whole=True, max_step=max_step)
    raise ValueError(f"The variable {name} must be continuous, or a set of consecutive whole numbers.")


def _limits(vocs: VOCS) -> dict[str, tuple[float | None, float | None]]:
    return {name: _range(name, constraint) for name, constraint in vocs.constraints.items()}


def _range(name: str, constraint: object) -> tuple[float | None, float | None]:
    if isinstance(constraint, LessThanConstraint):
        return None, constraint.value
    if isinstance(constraint, GreaterThanConstraint):
        return constraint.value, None
    if isinstance(constraint, BoundsConstraint):
        return constraint.range[0], constraint.range[1]
    raise ValueError(f"The constraint {name} must be LESS_THAN, GREATER_THAN or BOUNDS.")
