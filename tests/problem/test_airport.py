"""Airports and departures as the user states them: the gaps that follow, and what is refused."""

from itertools import combinations

import pytest

from alp_core import (
    Airport,
    Closure,
    Dependency,
    Flight,
    InputError,
    Instance,
    Pin,
    Runway,
    SeparationTable,
    read_airport,
    solve,
)
from alp_core.problem.rules import Rules
from alp_core.problem.schedule import Schedule
from alp_core.problem.separation import standard_table
from tests.oracle import random_case, seeds


def traffic(*kinds, scheme="icao", **fields):
    """Flights "1", "2", … that all want time 0. A kind is such as "AH" or "DM"."""
    flights = [
        Flight(str(number), -60, 0, 900, wake=wake, operation=operation, **fields)
        for number, (operation, wake) in enumerate(kinds, start=1)
    ]
    return Instance(flights, standard_table(scheme))


def faults(instance, rules, runways, times):
    return [each.message for each in Schedule(instance, rules, runways, times).violations]


@pytest.mark.parametrize(
    ("scheme", "leader", "follower", "gap"),
    [
        ("classic", "AH", "DL", 75),
        ("classic", "DH", "AL", 60),
        ("classic", "DH", "DH", 90),
        ("classic", "DH", "DM", 120),
        ("classic", "DM", "DL", 60),
        ("icao", "AJ", "DL", 60),
        ("icao", "DJ", "DH", 120),
        ("icao", "DJ", "DM", 180),
        ("icao", "DH", "DH", 60),
        ("icao", "DM", "DL", 120),
        ("recat-eu", "DA", "DE", 160),
        ("recat-eu", "DB", "DC", 60),
        ("recat-eu", "DC", "DD", 80),
        ("recat-eu", "DF", "DF", 80),
    ],
)
def test_the_shipped_tables_extend_to_take_offs(scheme, leader, follower, gap):
    assert traffic(leader, follower, scheme=scheme).gap_needed(0, 1) == gap


def test_with_arrivals_only_a_table_stays_as_it_is():
    assert traffic("AH", "AM").separation == standard_table("icao")


def test_a_departure_never_leaves_before_its_target():
    assert [flight.earliest for flight in traffic("AM", "DM").flights] == [-60, 0]


def test_a_take_off_between_two_landings_does_not_shorten_their_gap():
    assert faults(traffic("AH", "DM", "AL"), Rules(), (1, 1, 1), (0, 60, 120)) == [
        "Flight 3 lands 120 behind 1 on its runway, but needs 180."
    ]


@pytest.mark.parametrize(("take_off", "valid"), [(0, True), (1, False), (59, False), (60, True)])
def test_a_take_off_may_roll_as_another_flight_lands_but_not_just_before(take_off, valid):
    close = Rules(airport=read_airport("close"))
    found = faults(traffic("AM", "DM"), close, (1, 2), (60, take_off))
    assert (found == []) == valid


def test_buffer_and_rate_hold_on_a_runway_and_not_across():
    rules = Rules(airport=read_airport("close"), buffer=10, rate=35)
    gaps = rules.gaps(traffic("AH", "AM", "DM"))
    assert gaps.least(0, 1, 0, 0) == 129 + 10
    assert gaps.least(1, 0, 0, 0) == 103  # 3600 / 35, rounded up
    assert gaps.least(1, 2, 0, 0) == 60 + 10
    assert gaps.least(0, 1, 0, 1) == 129


def test_a_closure_to_one_operation_leaves_the_other():
    rules = Rules(airport=read_airport("single"), closures=[Closure("27", 0, 99, "departures")])
    assert faults(traffic("AM", "DM"), rules, (1, 1), (0, 60)) == [
        "Flight 2 takes off at 60, while runway 27 is closed to departures."
    ]


def test_fcfs_takes_the_earliest_runway_that_takes_the_flight():
    airport = Airport([Runway("S", not_for=["H"]), Runway("L"), Runway("T", "departures")])
    result = solve(traffic("AH", "AH", "AM", "DM"), method="fcfs", airport=airport)
    assert {each.id: (each.runway_name, each.time) for each in result.landings} == {
        "1": ("L", 0),
        "2": ("L", 96),
        "3": ("S", 0),
        "4": ("T", 0),
    }


def test_text_is_a_runways_name_before_it_is_a_number():
    airport = Airport([Runway("2"), Runway("1"), Runway("18")])
    pins = [Pin("1", "1"), Pin("2", 1), Pin("3", "3")]
    assert solve(traffic("AM", "AM", "AM"), airport=airport, pins=pins).schedule.runways == (
        2,
        1,
        3,
    )


def test_a_flights_runways_are_names_first_and_make_an_airport_if_there_is_none():
    assert on(
        Airport([Runway("2"), Runway("20")]), traffic("AM", runways=(2,))
    ).schedule.runways == (1,)
    assert solve(traffic("AM", runways=("27L",))).landings[0].runway_name == "27L"


def test_a_leading_zero_belongs_to_a_name():
    airport = Airport([Runway("09"), Runway("27")])
    assert [airport.number_of(text) for text in ("09", "9", "2", "02")] == [1, 1, 2, None]


@pytest.mark.parametrize("seed", seeds(10))
def test_a_cross_separation_is_a_dependency_for_every_pair(seed):
    instance, _ = random_case(seed, (3, 6), with_rules=False)
    pairs = [Dependency(pair, 2, 2, 2, 2) for pair in combinations("ABC", 2)]
    named = solve(instance, airport=Airport(map(Runway, "ABC"), pairs))
    counted = solve(instance, 3, cross_separation=2)
    assert (named.status, named.cost) == (counted.status, counted.cost)


def on(layout, instance=None, **rules):
    return solve(instance or traffic("AM"), airport=layout, **rules)


@pytest.mark.parametrize(
    ("attempt", "cause"),
    [
        (lambda: Airport([Runway("27L"), Runway("27l ")]), "27L is repeated"),
        (lambda: Airport([Runway("A")], [Dependency(("A", "B"))]), "names runway B"),
        (lambda: Airport(map(Runway, "AB"), map(Dependency, ("AB", "BA"))), "two different"),
        (
            lambda: Airport(map(Runway, "AB"), [Dependency(("A", "B")), Dependency(("B", "A"))]),
            "between runways A and B is repeated",
        ),
        (lambda: Airport(map(Runway, "ABCDEFGHIJK")), "1 to 10 runways, not 11"),
        (lambda: Dependency(("A", "B"), departure_arrival=-1), "departure_arrival between"),
        (lambda: Runway("A", use="landings"), "not 'landings'"),
        (lambda: on("close", closures=[Closure("09", 0, 9)]), "runway 09"),
        (lambda: on("close", pins=[Pin("1", "27C")]), "27C, but the airport has 27L, 27R"),
        (lambda: on("segregated", pins=[Pin("1", "27R")]), "27R, which it may not use"),
        (lambda: on("close", traffic("AM", runways=("27C",))), "Flight 1 names runway 27C"),
        (lambda: on("close", traffic("AM", runways=("28",))), "Flight 1 names runway 28"),
        (lambda: on("close", runways=3), "but 3 were asked for"),
        (lambda: on("close", rate=0), "landing rate"),
        (lambda: on("close", buffer=-1), "buffer"),
        (lambda: on("close", max_delay=5, pins=[Pin("1", time=6)]), "cap on delay ends at 5"),
        (
            lambda: on(
                Airport([Runway("A", not_for="H"), Runway("B", "departures")]), traffic("AH")
            ),
            r"No runway takes flight 1 \(H arrival\): A is not for H, B is for departures only",
        ),
        (
            lambda: on(Airport([Runway("A", not_for="H")]), traffic("AB", scheme="recat-eu")),
            "wake categories are B",
        ),
        (
            lambda: Instance(traffic("DM").flights, SeparationTable("own", "M", [[60]])),
            "'arr M' and 'dep M'",
        ),
        (lambda: traffic("XM"), "arrival or departure, not 'X'"),
    ],
)
def test_bad_input_names_its_cause(attempt, cause):
    with pytest.raises(InputError, match=cause):
        attempt()
