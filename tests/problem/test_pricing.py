"""Stepped costs, and costs in euros."""

import pytest

from alp_core import Flight, InputError, Instance, Pin, solve
from alp_core.problem.fleet import DELAYS, LISTED_TYPES, listed_type
from alp_core.problem.separation import standard_table
from tests.cases import reference


def held(seconds, costs="euro", wake="M", **fields):
    instance = Instance([Flight("X", -60, 0, 9000, wake=wake, **fields)], standard_table("icao"))
    return solve(instance, pins=[Pin("X", time=seconds)], costs=costs).cost


@pytest.mark.parametrize(
    ("minutes", "euros"),
    [(5, 250), (15, 1_000), (30, 2_820), (60, 10_370), (10, 625), (90, 17_920), (-1, 25)],
)
def test_an_a320(minutes, euros):
    assert held(60 * minutes, aircraft_type="A320") == pytest.approx(euros)


def test_a_departures_delay_is_cheaper():
    assert held(900, aircraft_type="A320", operation="D") == pytest.approx(1_000 * 62 / 84)


def test_every_published_point(data):
    rows = reference(data / "costs", "delay_euros.csv")
    assert len(rows) == len(LISTED_TYPES)
    for name, *euros in (row.values() for row in rows):
        paid = [held(delay, aircraft_type=name) for delay in DELAYS]
        assert paid == pytest.approx(list(map(float, euros))), name


@pytest.mark.parametrize(
    ("aircraft_type", "wake", "listed"),
    [("a20n", "M", "A320"), ("B77W", "H", "B744"), (None, "H", "A332"), ("ZZZZ", "F", "AT43")],
)
def test_other_flights_take_the_curve_of_a_like_type(aircraft_type, wake, listed):
    assert listed_type(aircraft_type, wake) == listed


def test_a_files_steps_and_plain_delay():
    steps = {"late_cost": 1, "late_steps": ((900, 3), (300, 2))}
    assert [held(late, "file", **steps) for late in (300, 301, 1_000)] == [300, 302, 1_800]
    assert [held(late, "delay", **steps) for late in (-60, 1_000)] == [0, 1_000]


@pytest.mark.parametrize(
    ("steps", "cause"),
    [
        (((300, 0.5),), "Flight X: the late cost falls from 1 to 0.5 at 300 late"),
        (((300, 3), (900, 2)), "falls from 3 to 2 at 900"),
        (((300, 2), (300, 3)), "two steps at 300"),
        (((0, 2),), "not at a finite delay above 0"),
        (((300, float("nan")),), "not a finite number"),
        ((300, 2), "pairs of a delay and a rate"),
    ],
)
def test_bad_steps_are_refused_by_name(steps, cause):
    with pytest.raises(InputError, match=cause):
        held(0, "file", late_steps=steps)
