from dataclasses import replace

import pytest

from alp_core import InputError, Pin, read, solve
from alp_core.analysis.measures import who_moved
from alp_core.analysis.overruling import pins_behind, repinned, with_flight_like, without_flight
from alp_core.problem.settings import Settings
from alp_core.solve import solve_with
from alp_core.sources.generator import Demand, generate
from tests.airports import airport_case
from tests.cases import SAMPLES, ten_apart
from tests.oracle import assert_matches, brute_force, seeds


def test_putting_a_flight_behind_its_follower_lets_that_one_take_its_slot():
    plan = solve(ten_apart((0, 0, 99, 1, 2), (0, 0, 99), (50, 50, 99))).schedule
    assert pins_behind(plan, "1", "2") == (Pin("2", None, 0), Pin("1", None, 10))
    assert pins_behind(plan, "1", "3") == (Pin("3", None, 50), Pin("1", None, 60))


def test_a_window_that_ends_too_soon_is_named():
    plan = solve(ten_apart((0, 0, 55), (50, 50, 99))).schedule
    with pytest.raises(
        InputError, match="could go at 60 at the soonest, but its window ends at 55"
    ):
        pins_behind(plan, "1", "2")


@pytest.mark.parametrize("seed", seeds(40))
def test_starting_from_an_earlier_plan_changes_no_optimum(seed):
    instance, rules = airport_case(seed, (3, 6))
    loose = replace(rules, pins=(), closures=(), max_shift=None, max_delay=None)
    earlier = solve_with(without_flight(instance, "1"), loose, Settings("fcfs")).schedule
    assert_matches(
        solve_with(instance, rules, Settings(), earlier=earlier), brute_force(instance, rules)
    )


@pytest.mark.parametrize("runways", [2, 3])
def test_a_pin_that_changes_nothing_moves_nobody_and_one_that_does_stays_local(runways):
    day = generate(Demand(150, seed=4, rate=26 * runways))
    best = solve(day, runways).schedule
    landing = best.landings[70]
    for later_by, near in ((0, 0), (120, 900)):
        rules = repinned(best.rules, Pin(landing.id, landing.runway, landing.time + later_by))
        again = solve_with(day, rules, Settings(), earlier=best)
        assert again.cost == pytest.approx(solve_with(day, rules, Settings()).cost)
        times = [best.times[move.flight] for move in who_moved(best, again.schedule)]
        assert all(abs(time - landing.time) < near for time in times)


def test_a_matrix_follows_flights_that_come_and_go():
    day = read(SAMPLES / "paper_example.txt")
    more = with_flight_like(without_flight(day, "1"), "2", "NEW", 500)
    added, like = more.flights[-1], day.flights[1]
    assert (added.target, added.latest - added.earliest) == (500, like.latest - like.earliest)
    assert more.gap_needed(0, 1) == more.gap_needed(len(more) - 1, 1) == day.gap_needed(1, 2)
