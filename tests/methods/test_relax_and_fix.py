import json
import subprocess
import sys
import time

import pytest

from alp_core import Flight, Instance, SeparationMatrix, read, solve
from alp_core.engine import loading
from alp_core.lab.steps import frame_at, rf_schedule
from alp_core.methods import fix_and_optimize, relax_and_fix
from alp_core.methods.partitions import partitions
from alp_core.sources.generator import Demand, generate
from tests.cases import endless_day, missing, sample

PAPERS_PARTITIONS = [(1, 20), (16, 35), (31, 50), (46, 65), (61, 80), (76, 95), (91, 100)]


def second_opinion(data, name, result):
    tool = data.parent / "tools" / "check_schedule.py"
    if not tool.is_file():
        missing("check_schedule.py is not beside the data.")
    command = [sys.executable, tool, data / "orlib" / name]
    plan = json.dumps(result.to_dict())
    return subprocess.run(
        command, input=plan, capture_output=True, text=True, check=False
    ).stdout.strip()


def test_the_papers_seven_partitions():
    assert [(each.start + 1, each.stop) for each in partitions(100, 20, 5)] == PAPERS_PARTITIONS
    assert len(partitions(500, 25, 15)) == 49
    assert partitions(5, 25, 15) == [range(5)]


@pytest.mark.parametrize("solver", ["builtin", "cp-sat"])
def test_a_run_follows_the_partitions_and_never_unfixes(solver):
    day = generate(Demand(flights=100, seed=1, rate=24))
    result = solve(day, 2, "rf", solver=solver, window=20, overlap=5, time_limit=600)
    assert [(step.window[0] + 1, step.window[-1] + 1) for step in result.steps] == PAPERS_PARTITIONS
    assert [len(step.overlap) for step in result.steps] == [5] * 6 + [0]
    final = result.schedule
    for number, step in enumerate(result.steps):
        placed = frame_at(day, result.steps, number).placements
        fixed = range(step.window[-1] + 1 - len(step.overlap))
        assert [placed[index].runway for index in fixed] == [
            final.runways[index] for index in fixed
        ]
        for runway in (1, 2):
            sequence = [index for index in fixed if final.runways[index] == runway]
            assert sorted(sequence, key=lambda i: placed[i].time) == sorted(
                sequence, key=final.times.__getitem__
            )
    assert rf_schedule(final, result.steps) == final


def test_a_steps_size_does_not_grow_with_the_day():
    steps = solve(generate(Demand(600, 1, 25)), 1, "rf-fo", time_limit=600).steps
    assert {step.phase for step in steps} == {"rf", "fo"}
    assert max(step.flights_in_model for step in steps) < 4 * 25


@pytest.mark.parametrize("solver", ["builtin", "highs"])
def test_an_infeasible_step_backs_up_and_says_so(solver):
    # The first two are cheapest as 1, 2, but then 3 can be neither before nor behind them.
    flights = [Flight("1", 0, 0, 20), Flight("2", 0, 1, 20), Flight("3", 40, 40, 40)]
    matrix = SeparationMatrix([[0, 10, 10], [10, 0, 35], [50, 50, 0]])
    result = solve(Instance(flights, matrix), 1, "rf", solver=solver, window=2, overlap=0)
    assert [landing.id for landing in result.landings] == ["2", "1", "3"]
    if solver == "builtin":
        assert [step.status for step in result.steps] == ["optimal", "infeasible", "optimal"]
        assert "backed up" in result.notes[0]
    else:  # F5 sees the relaxed flight coming
        assert result.steps[0].placements[-1].runway is None
        assert [step.status for step in result.steps] == ["optimal", "optimal"]


def test_out_of_time_rf_says_that_fcfs_landed_the_rest():
    result = solve(endless_day(), 4, "rf", solver="cp-sat", time_limit=0.3)
    assert result.status == "feasible"
    assert "first come, first served" in result.notes[-1]


@pytest.mark.parametrize("method", ["rf", "rf-fo"])
def test_with_no_time_for_proofs_every_window_still_gets_its_turn(data, method, monkeypatch):
    for module in (relax_and_fix, fix_and_optimize):
        monkeypatch.setattr(module, "share_of", lambda *_: 0.0)
    result = solve(read(data / "orlib" / "airland13.txt"), 1, method, time_limit=600)
    assert sum(step.phase == "rf" for step in result.steps) == 49
    assert result.cost <= 1.1 * 37_064.11
    assert "windows ended without a proof" in result.notes[0]


@pytest.mark.parametrize("method", ["auto", "rf"])
def test_loading_the_kernels_is_not_taken_from_the_time_limit(method, monkeypatch):
    clock, now = [0.0], time.monotonic
    monkeypatch.setattr(time, "monotonic", lambda: now() + clock[0])
    monkeypatch.setattr(loading, "load", lambda _: clock.__setitem__(0, 1_000.0))
    result = solve(sample("narrow_window"), 1, method, time_limit=600)
    assert (result.cost, result.notes) == (1_803.91, ())
    assert result.seconds > 1_000


def test_fo_records_which_windows_improved_and_who_moved():
    result = solve(sample("narrow_window"), 1, "rf-fo", window=4, overlap=0)
    passes = [step for step in result.steps if step.phase == "fo"]
    assert all(step.improved == bool(step.moved) for step in passes)
    assert any(step.improved for step in passes)
    assert not any(step.improved for step in passes if step.sweep == passes[-1].sweep)
    assert passes[-1].cost == pytest.approx(result.cost)


@pytest.mark.parametrize("method", ["rf", "rf-fo", "g-fo"])
def test_on_cp_sat_each_beats_fcfs_on_airland9(data, method):
    airland9 = read(data / "orlib" / "airland9.txt")
    result = solve(airland9, 2, method, solver="cp-sat", window=4, overlap=1, time_limit=600)
    assert 444.1 <= result.cost < 617.14
    assert second_opinion(data, "airland9.txt", result) == "valid"


def test_on_cp_sat_rf_lands_airland13_however_short_the_time(data):
    result = solve(read(data / "orlib" / "airland13.txt"), 1, "rf", solver="cp-sat", time_limit=2)
    assert second_opinion(data, "airland13.txt", result) == "valid"
