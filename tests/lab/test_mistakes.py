import re
from dataclasses import replace

import pytest

from alp_core import solve
from alp_core.lab.mistakes import costliest_mistake, slip_table, who_pays
from alp_core.lab.steps import frame_at
from tests.cases import sample, ten_apart

NARROW = sample("narrow_window")


def rf_and_best(overlap):
    return solve(NARROW, 1, "rf", window=4, overlap=overlap, time_limit=600), solve(NARROW).schedule


def test_gains_and_losses_are_told_apart_and_add_up():
    rf, best = rf_and_best(overlap=2)
    assert who_pays(rf.schedule, best, "the optimum") == (
        "RF costs 136.72 more than the optimum: 12 flights pay 356.47 more, and 2 flights pay "
        "219.75 less. Flight ALP851 loses most, 63.27."
    )


def test_a_flight_that_keeps_its_place_is_not_listed():
    rf, best = rf_and_best(overlap=0)
    places = [row["Place under RF"] for row in slip_table(rf.schedule, best)]
    assert places == [5, 6, 7, 8, 11, 12, 13, 14, 15, 16]


@pytest.mark.parametrize(("overlap", "step"), [(0, 2), (2, 4)])
def test_the_step_that_settled_a_wrong_order_is_named(overlap, step):
    rf, best = rf_and_best(overlap)
    mistake = costliest_mistake(rf.schedule, best, rf.steps)
    assert mistake.step == step
    assert "flight HZN986 lands before flight ALP851" in mistake.sentences
    assert "later flights of this stretch, still relaxed" in mistake.sentences


def test_a_loss_with_the_right_order_blames_no_step():
    day = ten_apart((0, 0, 99), (50, 50, 99))
    rf = solve(day, 1, "rf", window=1, overlap=0)
    late = replace(rf.schedule, times=(0, 55))
    assert costliest_mistake(late, rf.schedule, rf.steps).step is None


@pytest.mark.parametrize(
    ("window", "named"),
    [
        (3, "flights 12, 11 and 10."),
        (6, "the 6 flights with targets from 100 (flight 12) to 600 (flight 7)."),
    ],
)
def test_a_step_names_flights_by_the_ids_on_its_chart(window, named):
    backwards = ten_apart(*[(0, target, 9_999) for target in range(1_200, 0, -100)])
    steps = solve(backwards, 1, "rf", window=window, overlap=0).steps
    assert re.match(f"RF chose .* for {re.escape(named)}", frame_at(backwards, steps, 0).sentence)
