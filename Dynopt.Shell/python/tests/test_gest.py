import copy
import math
import pickle

import pytest
from dynopt import DynoptError
from dynopt.gest import DynoptGenerator
from gest_api.generator import Generator
from gest_api.vocs import VOCS

VARIABLES = {"heat": [600, 900], "fans": set(range(1, 9))}
START = {"heat": 720, "fans": 4}


def vocs(**fields):
    return VOCS(**{"variables": VARIABLES, "objectives": {"loss": "MINIMIZE"}, **fields})


def test_a_copy_holds_a_plant_under_its_constraint_and_parks(kiln):
    def evaluate(inputs):
        assert inputs["fuel"] == "gas"
        return {"loss": -kiln(inputs), "wall": inputs["heat"] / 10, "note": "ignored"}

    problem = vocs(constraints={"wall": ["LESS_THAN", 74]}, constants={"fuel": "gas"})
    generator = copy.deepcopy(pickle.loads(pickle.dumps(DynoptGenerator(problem, start=START, max_step={"heat": 5}))))
    assert isinstance(generator, Generator)
    for _ in range(300):
        generator.ingest([{**inputs, **evaluate(inputs)} for inputs in generator.suggest(1)])
    with pytest.raises(DynoptError, match="cannot be copied"):
        copy.deepcopy(generator)
    best = generator.park(evaluate)
    generator.finalize()
    assert (best.parked, best.point, best.evaluations) == (True, kiln.path[-1], len(kiln.path))
    assert 728 < best.point["heat"] <= 740
    assert kiln.longest_step() <= 5


def test_nothing_starts_before_the_first_suggestion(monkeypatch, tmp_path):
    monkeypatch.setenv("PATH", str(tmp_path))
    generator = DynoptGenerator(vocs())
    generator.ingest([{**START, "loss": 1}])
    copy.deepcopy(generator).finalize()
    with pytest.raises(DynoptError, match="not on the PATH"):
        generator.suggest(None)


def test_points_that_were_never_suggested_say_where_the_plant_stands():
    generator = DynoptGenerator(vocs(observables={"load"}), max_step={"heat": 5}, context=["load"])
    generator.ingest([{"heat": 610, "fans": 1, "loss": math.nan}, {**START, "loss": 1, "load": 2}])
    assert generator.suggest() == generator.suggest() == [START]
    generator.ingest([{"heat": 850, "fans": 2.0, "loss": 2, "load": 2}])
    (near,) = generator.suggest()
    assert abs(near["heat"] - 850) <= 5
    generator.ingest([{**near, "xopt_error": True}])
    generator.ingest([{**generator.suggest()[0], "loss": 1, "load": math.nan}])
    generator.finalize()
    assert (generator.best().evaluations, generator.best().failures) == (3, 2)


@pytest.mark.parametrize(
    ("fields", "options", "message"),
    [
        ({"objectives": {"a": "MINIMIZE", "b": "MAXIMIZE"}}, {}, "one objective"),
        ({"objectives": {"a": "EXPLORE"}}, {}, "one objective"),
        ({"variables": {"fuel": {"gas", "oil"}}}, {}, "fuel must be continuous"),
        ({"variables": {"fans": {1, 2, 4}}}, {}, "consecutive"),
        ({"constraints": {"value": ["GREATER_THAN", 0]}}, {}, "Only the objective"),
        ({}, {"max_step": {"air": 1}}, "not variables"),
        ({}, {"context": ["load"]}, "not observables"),
    ],
)
def test_a_problem_that_dynopt_cannot_take_is_refused(fields, options, message):
    with pytest.raises(ValueError, match=message):
        DynoptGenerator(vocs(**fields), **options)


def test_calls_that_break_the_standard_are_refused():
    generator = DynoptGenerator(vocs())
    with pytest.raises(ValueError, match="one point at a time"):
        generator.suggest(2)
    with pytest.raises(ValueError, match="_id"):
        generator.ingest([{**START, "loss": 1, "_id": 7}])
    with pytest.raises(ValueError, match="fans"):
        generator.ingest([{"heat": 700, "loss": 1}])
