"""Disturbed days: their draws, their figures, and the ways to run them."""

from concurrent.futures import ThreadPoolExecutor
from dataclasses import astuple

import numpy as np
import pytest

from alp_core import InputError, Pin, replay, solve
from alp_core.live.spread import spread_of, student_t
from alp_core.sources.generator import Demand, generate
from tests.airports import rush
from tests.cases import apart
from tests.oracle import seeds
from tests.replays import PATIENT, appearing, assert_nobody_frozen_moves, only, replayed, steps

DAY = generate(Demand(flights=15, seed=1, rate=40))
SPARSE = apart(10, *((t - 500, t, t + 500) for t in range(10_000, 2_010_000, 10_000)))
DISTURBED = {"punctuality": 120, "eta_error": 60, **PATIENT}


def test_flights_miss_their_timetable_and_their_windows_move_with_them():
    drawn = replay(SPARSE, punctuality=100, **PATIENT).schedule.instance
    misses = drawn.column("target") - SPARSE.column("target")
    assert abs(misses.mean()) < 20 and 85 < misses.std() < 115
    for bound in ("earliest", "latest"):
        assert (drawn.column(bound) - SPARSE.column(bound) == misses).all()


def test_a_first_estimate_is_off_and_settles_before_the_freeze():
    result = replay(SPARSE, eta_error=60, **PATIENT)
    first = {x.id: x.time for update in reversed(result.updates) for x in update.landings}
    errors = [first[flight.id] - flight.target for flight in SPARSE.flights]
    assert 50 < np.std(errors) < 70
    assert result.cost == 0 and result.moves == np.count_nonzero(errors)
    assert_nobody_frozen_moves(result.to_dict())


def test_under_any_rules_no_frozen_flight_moves_and_the_true_windows_are_kept():
    for seed in seeds(12):
        instance, rules, options = appearing(rush(seed), seed, notice=600)
        result = replayed(instance, rules, eta_error=80, seed=seed, **options)
        assert_nobody_frozen_moves(result.to_dict())
        assert result.schedule.instance == instance.priced(rules.costs)
        assert {each.kind for each in result.schedule.violations} <= {"overrun"}
        times = [step.update["time"] for step in steps(result.to_dict())]
        assert times == sorted(set(times))


def test_no_step_of_a_disturbed_day_sees_the_future():
    whole = replay(DAY, **DISTURBED)
    cut = min(flight.appearance for flight in whole.schedule.instance.flights[10:])
    part = replay(only(DAY, DAY.flights[:10]), **DISTURBED)
    before = [[each for each in result.updates if each.time < cut] for result in (whole, part)]
    assert before[0] == before[1] and len(before[0]) > 8


def test_a_flight_that_is_pinned_to_a_time_is_not_disturbed():
    flight = DAY.flights[7]
    result = replay(DAY, pins=[Pin(flight.id, time=flight.earliest)], **DISTURBED)
    assert result.schedule.instance.flights[7] == flight
    assert result.schedule.times[7] == flight.earliest


def test_a_seed_gives_the_same_days_wherever_they_run_and_fcfs_gets_the_same_draws():
    result, shares = replay(DAY, runs=4, seed=3, **DISTURBED), []
    with ThreadPoolExecutor(2) as pool:
        fewer = replay(DAY, runs=3, seed=3, executor=pool, progress=shares.append, **DISTURBED)
    assert fewer.days == result.days[:3] and len({day.cost for day in result.days}) == 4
    assert shares == sorted(shares) and shares[-1] == 1
    assert replay(DAY, seed=4, **DISTURBED).cost != result.cost == result.days[0].cost
    assert result.fcfs_cost == solve(result.schedule.instance, method="fcfs").cost
    savings = [day.fcfs_cost - day.cost for day in result.days]
    assert result.over_days["saving"].mean == pytest.approx(np.mean(savings))
    assert result.over_days["foresight_cost"] is None


def test_foresight_on_every_day_when_it_is_asked_for():
    result = replay(DAY, runs=3, **(DISTURBED | {"foresight_limit": 600}))
    assert all(day.foresight_cost <= day.cost for day in result.days)
    assert result.over_days["foresight_cost"].mean < result.over_days["cost"].mean


@pytest.mark.parametrize("workers", [0, 2])
def test_stop_keeps_the_first_days(workers):
    shares = [0]
    with ThreadPoolExecutor(2) as pool:
        result = replay(
            DAY,
            runs=50,
            executor=pool if workers else None,
            stop=lambda: shares[-1] >= 2 / 50,
            progress=shares.append,
            **DISTURBED,
        )
    assert result.stopped and result.days == replay(DAY, runs=2, **DISTURBED).days


def test_days_with_overrun_are_counted_in_a_warning():
    result = replay(apart(10, (0, 0, 5), (0, 0, 5)), punctuality=5, runs=12, **PATIENT)
    overran = sum(day.status == "overrun" for day in result.days)
    assert 0 < overran < 12 and f"overran on {overran} under replanning" in result.warnings[-1]


def test_a_refusal_names_its_day():
    traffic = apart(10, (0, 0, 999), (5, 5, 999))
    with pytest.raises(InputError, match=r"Day \d+ of 30: .* position shifts"):
        replay(traffic, punctuality=5, runs=30, max_shift=0, pins=[Pin("1", time=0)], horizon=0)


def test_intervals_against_the_tables():
    table = {1: 12.706, 4: 2.776, 9: 2.262, 99: 1.984, 9_999: 1.960}
    assert {freedom: round(student_t(freedom), 3) for freedom in table} == table
    assert astuple(spread_of(range(1, 11))) == pytest.approx((5.5, 3.334, 7.666, 9), abs=1e-3)
    assert astuple(spread_of([7])) == (7, None, None, 7)
