import numpy as np
import pytest

from alp_core import Closure, Pin, solve
from alp_core.analysis.measures import Measures, measure, who_moved
from alp_core.analysis.saving import fcfs_baseline
from alp_core.analysis.wording import saving_sentence
from alp_core.problem.rules import Rules
from alp_core.problem.scenario import Scenario
from alp_core.problem.settings import Settings
from alp_core.what_if.growth import grown, growth_grid
from alp_core.what_if.sweep import sweep
from alp_core.what_if.sweep_words import fewest_runways
from alp_core.what_if.threshold import Threshold
from tests.cases import sample, ten_apart
from tests.oracle import random_case


def test_measures_by_hand():
    plan = solve(ten_apart((0, 0, 2_000), (0, 0, 2_000)), closures=[Closure(1, 1, 1_000)]).schedule
    assert measure(plan) == Measures(500, 1_000, 1, 1, 10 / 1_000)


def test_the_saving_splits_into_retiming_and_resequencing():
    day = sample("by_hand")
    early_allowed = ten_apart((-9, 0, 99), (0, 1, 99), (0, 2, 99))
    assert fcfs_baseline(day, Rules(), "target").split(solve(day)) == (0, 408 - 228)
    assert fcfs_baseline(early_allowed, Rules(), "target").split(solve(early_allowed)) == (
        27 - 18,
        0,
    )
    sentence = saving_sentence(solve(day), fcfs_baseline(day, Rules(), "target"))
    assert sentence == "Saves 180.00 (44.1%) against FCFS in target order (408.00)."


def test_a_sweep_says_what_each_runway_saves_and_how_many_are_needed():
    asked = Scenario("", ten_apart(*[(0, 0, 15)] * 4), Rules(), Settings())
    rows = list(sweep(asked, range(1, 5), Threshold("mean", 3)))
    assert [row.result.cost for row in rows] == [None, 20, 10, 0]
    assert [row.extra_runway_saves for row in rows] == [None, None, 10, 10]
    assert rows[0].baseline.schedule.overrun == 5 + 15
    assert fewest_runways(rows, False).startswith("3 runways")
    solved = [row.result for row in rows]
    rows = list(sweep(asked, range(1, 5), Threshold("worst", 3), solved=solved))
    assert all(row.result is result for row, result in zip(rows, solved, strict=True))
    assert fewest_runways(rows, False).startswith("4 runways")
    assert fewest_runways(rows[:3], False).startswith("None")


def test_a_sweep_keeps_pins_and_closures_or_says_why_not():
    rules = Rules(2, closures=[Closure(2, 0, 4)], pins=[Pin("1", 2)])
    one, two = sweep(Scenario("", ten_apart((0, 0, 50)), rules, Settings()), [1, 2], Threshold())
    assert (one.result.status, one.result.notes) == (
        "infeasible",
        ("Flight 1 is pinned to runway 2.",),
    )
    assert two.result.cost == 4


@pytest.mark.parametrize("day", [sample("morning_peak"), random_case(3, (9, 9), False)[0]])
def test_growth_is_seeded_and_nested(day):
    some, more = grown(day, 25, seed=1), grown(day, 100, seed=1)
    assert len(more) == 2 * len(day)
    assert more.flights[: len(some)] == some.flights != grown(day, 25, seed=2).flights
    assert np.isclose(more.gap_needed(0, 1), day.gap_needed(0, 1))


def test_more_traffic_never_costs_less():
    asked = Scenario("", sample("narrow_window"), Rules(), Settings())
    cells = list(growth_grid(asked, [2], [0, 20, 40], Threshold()))
    assert [cell.flights for cell in cells] == [18, 22, 25]
    assert cells[0].cost <= cells[1].cost < cells[2].cost


def test_who_moved():
    day = ten_apart((0, 0, 99), (0, 1, 99), (50, 50, 99))
    before, after = solve(day).schedule, solve(day, pins=[Pin("2", time=1)]).schedule
    assert [(move.flight, move.cost_change) for move in who_moved(before, after)] == [
        (0, 11),
        (1, -9),
    ]
