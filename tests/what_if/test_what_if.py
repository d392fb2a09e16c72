import numpy as np
import pytest

from alp_core import Closure, Pin, solve
from alp_core.analysis.diagnosis import diagnose
from alp_core.analysis.measures import Measures, measure, who_moved
from alp_core.analysis.saving import fcfs_baseline
from alp_core.analysis.wording import saving_sentence
from alp_core.problem.rules import Rules
from alp_core.problem.settings import Settings
from alp_core.what_if.growth import grown, growth_grid
from alp_core.what_if.sweep import fewest_runways, sweep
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
    rows = list(sweep(ten_apart(*[(0, 0, 15)] * 4), Rules(), Settings(), range(1, 5)))
    assert [row.result.cost for row in rows] == [None, 20, 10, 0]
    assert [row.extra_runway_saves for row in rows] == [None, None, 10, 10]
    assert rows[0].baseline.schedule.overrun == 5 + 15
    assert fewest_runways(rows, "mean", 3, False).startswith("3 runways")
    assert fewest_runways(rows, "worst", 3, False).startswith("4 runways")
    assert fewest_runways(rows[:3], "worst", 3, False).startswith("None")


def test_a_sweep_keeps_pins_and_closures_or_says_why_not():
    rules = Rules(2, closures=[Closure(2, 0, 4)], pins=[Pin("1", 2)])
    one, two = sweep(ten_apart((0, 0, 50)), rules, Settings(), [1, 2])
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
    cells = list(growth_grid(sample("narrow_window"), Rules(), Settings(), [2], [0, 20, 40]))
    assert [cell.flights for cell in cells] == [18, 22, 25]
    assert cells[0].cost <= cells[1].cost < cells[2].cost


def test_too_much_traffic_is_explained_by_counting():
    found = diagnose(ten_apart((-99, -90, -80), *[(0, 0, 15)] * 3), Rules())
    assert (found.flights, found.start, found.end, found.runways_needed) == (
        ("2", "3", "4"),
        0,
        15,
        2,
    )
    assert (
        "need at least 20 of separation between them, and the open runway time is 15"
        in found.reason
    )


def test_a_conflict_that_counting_misses_is_narrowed_to_its_flights():
    day = ten_apart((0, 0, 99), (100, 100, 104), (200, 200, 299))
    found = diagnose(day, Rules(closures=[Closure(1, 100, 110)]), time_limit=600)
    assert (found.flights, found.runways_needed) == (("2",), 2)
    assert "the closures" in found.reason


def test_who_moved():
    day = ten_apart((0, 0, 99), (0, 1, 99), (50, 50, 99))
    before, after = solve(day).schedule, solve(day, pins=[Pin("2", time=1)]).schedule
    assert [(move.flight, move.cost_change) for move in who_moved(before, after)] == [
        (0, 11),
        (1, -9),
    ]
