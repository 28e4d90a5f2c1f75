import math
import os
import signal
import statistics
import subprocess

import pytest
from dynopt import Axis, Dynopt, DynoptError, Optimizer
from dynopt._process import Process

AXES = {"heat": Axis(600, 900, max_step=5), "fans": Axis(1, 8, whole=True)}
START = {"heat": 720, "fans": 4}


def online(axes=AXES, **options):
    return Optimizer(axes, "maximize", **{"online": True, "start": START, **options})


def test_it_climbs_within_the_step_limit_and_parks_at_the_best(kiln):
    with online(measure=kiln) as optimizer:
        status = optimizer.run(300).status
    best = optimizer.best()
    assert status.activity.islower()
    assert (kiln.path[0], kiln.path[-1], best.parked, best.evaluations) == (START, best.point, True, len(kiln.path))
    assert kiln.output(best.point) > 0.95
    assert kiln.longest_step() <= 5
    assert all(type(point["fans"]) is int for point in kiln.path)


def test_a_function_is_minimized_on_a_logarithmic_axis_until_the_evaluations_are_spent():
    with Optimizer({"rate": Axis(1e-9, 1, log=True), "é": (-1, 1)}, "minimize", evaluations=600) as optimizer:
        for point in optimizer:
            optimizer.tell(abs(math.log(point["rate"] / 1e-6)) + abs(point["é"]))
        assert optimizer.best().evaluations == 600
        assert optimizer.best().point["rate"] == pytest.approx(1e-6, rel=0.05)
        with pytest.raises(DynoptError, match="has ended"):
            optimizer.ask()


@pytest.mark.parametrize("asked", [False, True])
def test_an_exception_parks_and_only_a_point_that_was_handed_out_is_still_measured(kiln, asked):
    with pytest.raises(KeyError), online(measure=kiln, algorithm="spsa", online=False, park=True) as optimizer:
        optimizer.run(41)
        waiting = optimizer._axes.point(optimizer._run._point)
        if asked:
            optimizer.ask()
        raise KeyError
    assert optimizer.best().parked
    assert (kiln.path[41] == waiting) == asked


@pytest.mark.skipif(os.name == "nt", reason="A process cannot send itself Ctrl-C on Windows.")
def test_ctrl_c_between_a_line_and_its_answer_loses_nothing_and_parks(kiln, monkeypatch):
    send = Process.send

    def interrupted(process, line):
        send(process, line)
        if len(kiln.path) == 30 and not line.startswith("park"):
            signal.raise_signal(signal.SIGINT)

    monkeypatch.setattr(Process, "send", interrupted)
    with pytest.raises(KeyboardInterrupt), online(measure=kiln) as optimizer:
        optimizer.run()
    best = optimizer.best()
    assert (best.parked, best.evaluations, best.point) == (True, len(kiln.path), kiln.path[-1])


def test_leaving_without_a_way_to_park_warns():
    with pytest.warns(UserWarning, match="not parked"), online() as optimizer:
        optimizer.tell(1)
    assert (optimizer.ended, optimizer.best().evaluations) == (True, 1)


def test_a_limited_output_is_kept_inside(kiln):
    with online(
        measure=lambda point: {"value": kiln(point), "wall": point["heat"] / 10}, limits={"wall": (None, 74)}
    ) as optimizer:
        assert 728 < optimizer.run(300).point["heat"] <= 740


def test_context_read_backs_and_visits_reach_the_journal(kiln, tmp_path):
    with online(context=["load"], out=tmp_path / "a run", park=False) as optimizer:
        optimizer.tell(0.5, load=3.25, heat=719.125)
        optimizer.visited({"fans": 2, "heat": 650.5}, {"value": 0.1, "load": 4.75})
        assert abs(optimizer.ask()["heat"] - 650.5) <= 5
        optimizer.tell(None, load=None, spare=math.inf)
    journal = (tmp_path / "a run" / "journal.log").read_text(encoding="utf-8")
    assert all(text in journal for text in ("3.25", "719.125", "650.5", "4.75"))
    assert (optimizer.best().evaluations, optimizer.best().failures) == (3, 1)


def test_a_faulty_reading_is_refused_by_name_and_may_be_told_again():
    with online(limits={"wall": (0, 1)}, context="load", park=False) as optimizer:
        for reading, message in [
            ({"value": 1, "load": 1}, "lacks wall"),
            ({"wall": 1, "load": 1}, "no 'value'"),
            ({"value": "high", "wall": 1, "load": 1}, "value must be a number"),
            ({"value": 1, "wall": 1, "load": None}, "load must be finite"),
            ({"value": 1, "wall": 1, "load": 1, "heat": math.inf}, "heat must be finite"),
            ({"value": 1, "wall": 1, "load": 1, "a\npark": 1}, "cannot be a name"),
            ({"value": 1, "wall": 1, "load": 1, **{f"n{n}": 0 for n in range(101)}}, "at most 100"),
            ({"value": 1, "wall": 1, "load": 1, "n" * 201: 1}, "longer than"),
            ({"value": 1, "wall": math.nan, "load": 1}, "wall must be finite"),
        ]:
            with pytest.raises(ValueError, match=message):
                optimizer.tell(reading)
        with pytest.raises(ValueError, match="load twice"):
            optimizer.tell({"value": 1, "load": 1}, load=2)
        with pytest.raises(ValueError, match="heat"):
            optimizer.visited({"heat": 0, "fans": 1}, 1, wall=1, load=1)
        assert optimizer.ask() == START
        optimizer.tell(1, wall=0.5, load=1)
        assert optimizer.best().evaluations == 1


def test_rows_of_earlier_data_shorten_the_climb(kiln):
    rows = [{"heat": heat, "fans": fans} for heat in range(690, 840, 10) for fans in range(2, 9)]
    axes = {**AXES, "heat": (600, 900)}

    def mean_output(prior):
        with online(axes, start={"heat": 680, "fans": 2}, measure=kiln, prior=prior, park=False) as optimizer:
            optimizer.run(20)
        return statistics.mean(map(kiln.output, kiln.path[-20:]))

    assert mean_output([{**row, "value": kiln.output(row)} for row in rows]) > mean_output([]) + 0.05


def test_a_run_resumes_from_where_the_operator_has_put_the_plant(kiln, tmp_path):
    with online(measure=kiln, out=tmp_path / "run", park=False) as optimizer:
        optimizer.run(50)
    with online(out=tmp_path / "run", at={"heat": 850, "fans": 4}, park=False) as resumed:
        assert resumed.best().evaluations == 50
        assert abs(resumed.ask()["heat"] - 850) <= 5


def test_a_phase_is_followed_through_its_wrap():
    outputs = []
    with online({"phase": Axis(0, 360, wrap=True)}, start={"phase": 330}, park=False) as optimizer:
        for tick in range(600):
            outputs.append(math.cos(math.radians(optimizer.ask()["phase"] - 330 - tick / 5)))
            optimizer.tell(outputs[-1])
    assert statistics.mean(outputs[-100:]) > 0.95


def test_mistakes_in_the_options_are_named():
    with pytest.raises(DynoptError, match="no_such_setting"):
        online(settings={"no_such_setting": 1})
    with pytest.raises(ValueError, match="must have the axes"):
        online(start={"heat": 700})
    with pytest.raises(ValueError, match="cannot be a name"):
        Optimizer({"a,b": (0, 1)}, "maximize")
    with pytest.raises(ValueError, match="direction"):
        Optimizer(AXES, "up")


def test_a_missing_command_is_explained(monkeypatch, tmp_path):
    monkeypatch.setenv("PATH", str(tmp_path))
    with pytest.raises(DynoptError, match="not on the PATH"):
        online()


def test_a_command_that_dies_is_reported_once(kiln, monkeypatch):
    children = []
    start = subprocess.Popen
    monkeypatch.setattr(subprocess, "Popen", lambda *a, **k: children.append(start(*a, **k)) or children[0])
    with pytest.raises(DynoptError, match="exited with code") as raised, online(measure=kiln) as optimizer:
        children[0].kill()
        optimizer.run()
    assert raised.value.__context__ is None or isinstance(raised.value.__context__, OSError)


def test_flags_and_lists_serve_in_place_of_names():
    with Dynopt("--minimize", "--bounds", "0:10,0:10", "--park") as optimizer:
        for _ in range(300):
            optimizer.tell(math.dist(optimizer.ask(), [3, 4]))
        optimizer.changed()
        optimizer.tell(math.dist(optimizer.ask(), [3, 4]))
        optimizer.tell(None)
        assert optimizer.best()["failures"] == 1
        optimizer.park(lambda point: math.dist(point, [3, 4]))
        assert optimizer.ask() is None
        assert optimizer.best()["parked"]
        with pytest.raises(RuntimeError, match="the run has ended"):
            optimizer.tell(0)
