import math
from contextlib import closing

import optuna
import pytest
from dynopt.optuna import DynoptSampler
from optuna.distributions import CategoricalDistribution, FloatDistribution, IntDistribution

SPACE = {"heat": FloatDistribution(600, 900), "fans": IntDistribution(1, 8)}

optuna.logging.set_verbosity(optuna.logging.ERROR)


def test_it_infers_the_space_and_follows_an_optimum_that_jumps():
    def objective(trial):
        trial.suggest_categorical("colour", ["red", "blue"])
        # The best value rises as well, so that the study's best trial stays an early one.
        top, floor = (0.2, 0) if trial.number < 300 else (0.7, 1)
        return floor + (
            abs(trial.suggest_float("x", 0, 1) - top)
            + abs(math.log10(trial.suggest_float("rate", 1e-6, 1, log=True)) + 4) / 6
            + abs(trial.suggest_int("size", 10, 100, step=10) - 70) / 100
            + abs(trial.suggest_float("mix", 0.1, 0.7, step=0.1) - 0.7)
        )

    with closing(DynoptSampler(seed=1)) as sampler:
        study = optuna.create_study(sampler=sampler)
        study.optimize(objective, n_trials=900)
        assert study.best_trial.number < 300
        assert sampler.best().point == pytest.approx({"x": 0.7, "rate": 1e-4, "size": 70, "mix": 0.7}, rel=0.2)


def test_it_holds_a_plant_with_a_limit_and_takes_enqueued_and_failed_trials(kiln):
    def objective(trial):
        point = {"heat": trial.suggest_float("heat", 600, 900), "fans": trial.suggest_int("fans", 1, 8)}
        trial.set_user_attr("wall", point["heat"] / 10)
        output = kiln(point)
        if trial.number == 299:
            raise optuna.TrialPruned
        return output

    with closing(DynoptSampler(SPACE, online=True, max_step={"heat": 5}, limits={"wall": (None, 74)})) as sampler:
        study = optuna.create_study(direction="maximize", sampler=sampler)
        study.enqueue_trial({"heat": 720, "fans": 4})
        study.optimize(objective, n_trials=299)
        assert 728 < sampler.best().point["heat"] <= 740
        assert kiln.longest_step() <= 5
        study.enqueue_trial({"heat": 650})
        study.optimize(objective, n_trials=2)
        assert abs(kiln.path[-1]["heat"] - 650) <= 5
        assert (sampler.best().evaluations, sampler.best().failures) == (301, 1)


def test_what_it_cannot_do_is_refused():
    with pytest.raises(ValueError, match="colour"):
        DynoptSampler({"colour": CategoricalDistribution(["red", "blue"])})
    with pytest.raises(ValueError, match="multi-objective"):
        optuna.create_study(directions=["minimize"] * 2, sampler=DynoptSampler(SPACE)).ask(SPACE)
    with closing(DynoptSampler(SPACE)) as sampler, pytest.raises(RuntimeError, match="one trial at a time"):
        study = optuna.create_study(sampler=sampler)
        study.ask(SPACE)
        study.ask(SPACE)
