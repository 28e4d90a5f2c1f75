"""A sampler for Optuna, for an objective that changes while the study runs. It needs the package optuna."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

from optuna import Study
from optuna.distributions import BaseDistribution, FloatDistribution, IntDistribution
from optuna.samplers import BaseSampler, RandomSampler
from optuna.study import StudyDirection
from optuna.trial import FrozenTrial, TrialState

from ._axis import Axis, Point
from ._optimizer import Optimizer
from ._result import Result

_Numeric = FloatDistribution | IntDistribution


class DynoptSampler(BaseSampler):
    """Samples the parameters of `search_space` with Dynopt, one trial at a time, and any others at random.

    Without `search_space`, it takes the numeric parameters of the latest completed trial, and starts there. In a new
    study, enqueue that trial, or it is random. `max_step` gives step limits by parameter. Limited outputs and context
    are read from a trial's user attributes. Other keywords are those of `Optimizer`.

    A study's `best_trial` may be long out of date. `best()` gives the point that is best now.
    """

    def __init__(
        self,
        search_space: Mapping[str, BaseDistribution] | None = None,
        *,
        max_step: Mapping[str, float] | None = None,
        seed: int | None = None,
        **options: Any,
    ) -> None:
        self._space = _numeric(search_space or {})
        if others := [name for name in search_space or {} if name not in self._space]:
            raise ValueError(f"Dynopt searches ranges of numbers, which {others} are not.")
        if "start" in options and not self._space:
            raise ValueError("`start` needs `search_space`. Without it, enqueue the first trial.")
        self._max_step, self._options = dict(max_step or {}), {"seed": seed, **options}
        if "start" in options:
            self._options["start"] = self._point(options["start"])
        self._random = RandomSampler(seed)
        self._optimizer: Optimizer | None = None
        self._waiting: tuple[int, dict[str, Any]] | None = None

    def infer_relative_search_space(self, study: Study, trial: FrozenTrial) -> dict[str, BaseDistribution]:
        self._raise_error_if_multi_objective(study)
        if not self._space and (done := study.get_trials(deepcopy=False, states=[TrialState.COMPLETE])):
            self._space = _numeric(done[-1].distributions)
            self._options.setdefault("start", self._point(done[-1].params))
        return dict(self._space)

    def sample_relative(
        self, study: Study, trial: FrozenTrial, search_space: dict[str, BaseDistribution]
    ) -> dict[str, Any]:
        if not search_space:
            return {}
        if self._waiting is not None:
            raise RuntimeError(f"Dynopt runs one trial at a time, and trial {self._waiting[0]} has not ended.")
        point = self._started(study).ask()
        self._waiting = trial.number, {name: _parameter(self._space[name], x) for name, x in point.items()}
        return dict(self._waiting[1])

    def sample_independent(
        self, study: Study, trial: FrozenTrial, param_name: str, param_distribution: BaseDistribution
    ) -> Any:
        return self._random.sample_independent(study, trial, param_name, param_distribution)

    def after_trial(self, study: Study, trial: FrozenTrial, state: TrialState, values: Sequence[float] | None) -> None:
        """A trial that failed or was pruned is a failed evaluation. One that was enqueued is a visit."""
        asked = None
        if self._waiting is not None and self._waiting[0] == trial.number:
            asked, self._waiting = self._waiting[1], None
        value = values[0] if values and state == TrialState.COMPLETE else None
        names = [*self._options.get("limits", ()), *self._options.get("context", ())]
        named = {name: trial.user_attrs[name] for name in names if name in trial.user_attrs}
        params = {**(asked or {}), **{name: trial.params[name] for name in self._space if name in trial.params}}
        if params == asked:
            self._started(study).tell(value, **named)
        elif params and len(params) == len(self._space):
            if self._optimizer is None:
                self._options.setdefault("start", self._point(params))
            self._started(study).visited(self._point(params), value, **named)

    def best(self) -> Result:
        """The parameters that are best now, the counts, and Helm's status."""
        if self._optimizer is None:
            raise RuntimeError("The sampler has not sampled a trial yet.")
        best = self._optimizer.best()
        point = best.point and {name: _parameter(self._space[name], x) for name, x in best.point.items()}
        return replace(best, point=point)

    def close(self) -> None:
        """Ends the `dynopt` process."""
        if self._optimizer is not None:
            self._optimizer.close()

    def _point(self, params: Mapping[str, Any]) -> Point:
        return {name: _coordinate(distribution, params[name]) for name, distribution in self._space.items()}

    def _started(self, study: Study) -> Optimizer:
        if self._optimizer is None:
            if unknown := [name for name in self._max_step if name not in self._space]:
                raise ValueError(f"max_step names {unknown}, which are not in the search space.")
            self._optimizer = Optimizer(
                {name: _axis(distribution, self._max_step.get(name)) for name, distribution in self._space.items()},
                "maximize" if study.direction == StudyDirection.MAXIMIZE else "minimize",
                **self._options,
            )
        return self._optimizer


def _numeric(space: Mapping[str, BaseDistribution]) -> dict[str, _Numeric]:
    return {name: one for name, one in space.items() if isinstance(one, _Numeric) and not one.single()}


def _grid(distribution: _Numeric) -> float | None:
    """The spacing of a parameter whose axis counts steps from its lowest value. Other axes are the parameter itself."""
    return None if isinstance(distribution, IntDistribution) and distribution.step == 1 else distribution.step


def _axis(distribution: _Numeric, max_step: float | None) -> Axis:
    if step := _grid(distribution):
        steps = _coordinate(distribution, distribution.high)
        return Axis(0, steps, whole=True, max_step=None if max_step is None else round(max_step / step, 9))
    whole = isinstance(distribution, IntDistribution)
    return Axis(distribution.low, distribution.high, log=distribution.log, whole=whole, max_step=max_step)


def _coordinate(distribution: _Numeric, parameter: float) -> float:
    return round((parameter - distribution.low) / step) if (step := _grid(distribution)) else parameter


def _parameter(distribution: _Numeric, coordinate: float) -> float:
    return min(distribution.low + coordinate * step, distribution.high) if (step := _grid(distribution)) else coordinate
