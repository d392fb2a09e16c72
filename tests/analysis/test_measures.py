from dataclasses import replace

import numpy as np
import pytest

from alp_core import Closure, Flight, Instance, read_airport, solve
from alp_core.analysis import wording
from alp_core.analysis.airlines import by_airline, who_pays
from alp_core.analysis.assumptions import assumptions
from alp_core.analysis.measures import gaps_at_minimum, measure
from alp_core.analysis.saving import fcfs_baseline
from alp_core.analysis.throughput import Throughput
from alp_core.problem.rules import Rules
from alp_core.problem.schedule import Schedule
from alp_core.problem.separation import standard_table
from tests.cases import NINE, mediums, sample


def with_airlines(*names):
    day = sample("by_hand")
    flights = [replace(each, airline=name) for each, name in zip(day.flights, names, strict=True)]
    return replace(day, flights=flights)


@pytest.mark.parametrize(
    ("operation", "aircraft_type", "wake", "late", "kg"),
    [
        ("A", "A320", "M", 600, 352),
        ("A", "AT72", "M", 600, 199),
        ("A", None, "H", 600, 852),
        ("D", "A320", "M", 600, 117),
        ("D", "AT72", "M", 600, 82),
        ("D", "B77W", "H", 600, 258),
        ("A", "A320", "M", -60, 0),
    ],
)
def test_fuel_goes_by_size_and_operation(operation, aircraft_type, wake, late, kg):
    flight = Flight("X", -60, 0, 900, 1, 1, wake, aircraft_type, operation=operation)
    plan = Schedule(Instance([flight], standard_table("icao")), Rules(), (1,), (late,))
    assert (measure(plan).fuel_kg, measure(plan).co2_kg) == pytest.approx((kg, 3.15 * kg))
    assert plan.cost == abs(late)


def test_times_of_no_known_unit_burn_no_fuel():
    day = sample("paper_example")
    assert measure(solve(day, 1, "fcfs").schedule).fuel_kg is None
    assert "fuel" not in " ".join(assumptions(day, "euro")).lower()
    assert "priced as seconds" in assumptions(day, "euro")[-1]


def test_costs_carry_their_unit():
    shown = [wording.money(np.float64(-1234.5), costs) for costs in ("file", "euro", "delay")]
    assert shown == ["-1,234.50", "-€1,234.50", "-1,234.5 s"]
    assert wording.money(20.0, "delay", clock=False) == "20"


def test_the_share_for_departures_is_stated_only_with_departures():
    assert "62/84" in " ".join(assumptions(mediums("AD", 60), "euro"))
    assert "depart" not in " ".join(assumptions(mediums("AA", 60), "euro"))


def test_airlines_by_hand():
    """FCFS delays LIGHT by 170 s and MEDIUM by 238; the best plan HEAVY by 160 and MEDIUM by 68."""
    day = with_airlines("BIG", "SMALL", "SMALL")
    baseline = fcfs_baseline(day, Rules(), "target")
    airlines = by_airline(solve(day).schedule, baseline)
    assert [(each.name, each.flights, each.plan, each.fcfs) for each in airlines] == [
        ("BIG", 1, (160, 160, 160), (0, 0, 0)),
        ("SMALL", 2, (34, 68, 68), (204, 238, 408)),
    ]
    assert who_pays(airlines, baseline) == (
        "Of the 2 airlines, only BIG pays more than under FCFS in target order, by 160.00. "
        "SMALL saves most, 340.00."
    )


def test_flights_with_no_airline_are_counted_only_beside_others():
    def names(day):
        return [each.name for each in by_airline(solve(day).schedule, None)]

    assert names(with_airlines(None, None, None)) == []
    assert names(with_airlines(None, "A", "A")) == [None, "A"]


def test_an_objective_is_named_with_its_proof_and_may_cost_more_than_fcfs():
    dear = Flight("DEAR", 0, 0, 900, late_cost=50, wake="H")
    day = Instance([dear, Flight("SMALL", 0, 0, 900, wake="L")], standard_table("icao"), True)
    result, baseline = solve(day, objective="worst-delay"), fcfs_baseline(day, Rules(), "target")
    assert wording.status_sentence(result, "worst-delay") == (
        "Proven optimal: no valid plan has a smaller worst delay, and none that matches it costs "
        "less."
    )
    assert wording.saving_sentence(result, baseline).startswith("Costs 3,420.00 (1900.0%) more")
    assert wording.objective_sentence(result.schedule, baseline, "throughput") == (
        "The earliest last landing comes before the cost. This plan's is 00:01:12, against "
        "00:03:00 under FCFS in target order."
    )


def test_fcfs_that_breaks_the_cap_is_not_said_to_pass_latest_times():
    day = sample("by_hand")
    baseline = fcfs_baseline(day, Rules(max_delay=200), "target")
    sentence = wording.saving_sentence(solve(day, max_delay=200), baseline)
    assert sentence.endswith("(408.00), which itself breaks the cap on delay.")
    fcfs = solve(day, 1, "fcfs", max_delay=200)
    assert (wording.verdict(fcfs), wording.status_sentence(fcfs)) == (
        "Past the cap",
        "Separated, but past the cap on delay for 1 flight, by 38 s in all.",
    )


def test_a_flight_can_be_held_up_from_beyond_its_neighbour():
    plan = solve(mediums("ADA", 900), 1, "fcfs", rate=20).schedule
    assert gaps_at_minimum(plan) == {1: (0, 60, 60), 2: (0, 180, 180)}


@pytest.mark.parametrize(
    ("rules", "departing", "an_hour"),
    [
        (Rules(2), 0, 2 * 3_600 / 78),
        (Rules(buffer=12), 0, 40),
        (Rules(rate=30), 0, 30),
        (Rules(airport=read_airport("close")), 0, 3_600 / 78),
        (Rules(airport=read_airport("staggered")), 0, 3_600 / 40),
        (Rules(airport=read_airport("segregated")), 0, 3_600 / 78),
        (Rules(airport=read_airport("segregated")), 0.5, 2 * 3_600 / 78),
        (Rules(airport=read_airport("segregated")), 1, 60),
        (Rules(2, closures=[Closure(2, NINE, NINE + 1_800, "arrivals")]), 0, 1.5 * 3_600 / 78),
        (Rules(2, closures=[Closure(2, NINE, NINE + 1_800, "departures")]), 0, 2 * 3_600 / 78),
    ],
)
def test_throughput_by_hand(rules, departing, an_hour):
    for day in [mediums("AD", 60)] + [mediums("A", 60)] * (departing == 0):
        found = Throughput(day, rules).between(NINE, NINE + 3_600, departing)
        assert found == pytest.approx(an_hour, rel=0.01)
