from dataclasses import replace

import pytest

from alp_core import Airport, Closure, Dependency, Pin, Runway, read_airport
from alp_core.analysis.decisions import Bar, Buffer, DelayCap, LandingRate, RunwayUse, without
from alp_core.analysis.ways_out import Undo
from alp_core.problem.rules import Rules
from tests.analysis.test_diagnosis import LIGHT, MEDIUM, explain
from tests.cases import NINE, mediums, sample, ten_apart


@pytest.mark.parametrize(
    ("rules", "needs"),
    [
        ({"buffer": 10}, "1 min 28 s behind LIGHT, with the buffer."),
        ({"rate": 30}, "2 min behind LIGHT, with the landing rate."),
        (
            {"airport": read_airport("staggered"), "buffer": 10},
            "1 min 28 s behind LIGHT on the same runway (40 s on different ones), with the buffer.",
        ),
    ],
)
def test_the_gap_quoted_is_the_one_in_force_though_the_pins_alone_clash(rules, needs):
    found = explain(sample("by_hand"), Rules(pins=[LIGHT, MEDIUM], **rules))
    assert Buffer(10) not in found.decisions
    assert found.reason.endswith(f"The pins are 30 s apart, but MEDIUM needs {needs}")


def test_pins_to_dependent_runways_are_named_with_the_dependency():
    pins = [Pin("D1", "27L", NINE), Pin("A2", "27R", NINE + 30)]
    found = explain(mediums("DA", 900), Rules(airport=read_airport("close"), pins=pins))
    assert found.reason == (
        "The dependency between runways 27L and 27R, the pin of D1 to runway 27L at 09:00:00 and "
        "the pin of A2 to runway 27R at 09:00:30 cannot all be kept. The pins are 30 s apart, but "
        "A2 needs 1 min behind D1 across runways 27L and 27R."
    )


@pytest.mark.parametrize(
    ("day", "rules", "cause", "remedy"),
    [
        (mediums("AA", 80), Rules(buffer=5), Buffer(5), "Drop the buffer. Or use 2 runways"),
        (
            mediums("AA", 80),
            Rules(airport=Airport([Runway("09")], rate=30)),
            LandingRate(30),
            "Lift the landing rate. Or add 1 independent runway, the fewest",
        ),
        (
            mediums("AA", 0),
            Rules(airport=read_airport("segregated")),
            RunwayUse("27R", "departures"),
            "Open runway 27R to arrivals.",
        ),
        (
            mediums("AA", 0),
            Rules(airport=Airport([Runway("N", not_for=["M"]), Runway("S", not_for=["H"])])),
            Bar("N", ("M",)),
            "Open runway N to category M.",
        ),
        (
            mediums("AD", 60),
            Rules(airport=read_airport("single"), closures=[Closure("27", 0, NINE + 600, "D")]),
            Closure(1, 0, NINE + 600, "departure"),
            "Reopen runway 27 to departures from 00:00:00 to 09:10:00.",
        ),
    ],
)
def test_each_new_rule_is_named_and_undone(day, rules, cause, remedy):
    found = explain(day, rules)
    assert (found.decisions, found.undo) == ((cause,), (Undo((cause,)),))
    assert found.remedy.startswith(remedy)


def test_under_a_cap_holding_is_no_way_out_but_a_higher_cap_is():
    found = explain(mediums("AAA", 900), Rules(max_delay=100))
    assert (found.cap_needed, found.holding_needed, found.can_overrun) == (180, None, True)
    assert found.reason.startswith("The cap on delay of 1 min 40 s is the cause.")
    assert found.remedy.startswith("Raise the cap on delay to 3 min, the least in whole minutes")


def test_holding_is_offered_as_far_as_the_cap_lets_it_go():
    day = ten_apart(*[(0, 0, 12)] * 3)
    assert explain(day, Rules(max_delay=20)).holding_needed == 8
    found = explain(day, Rules(max_delay=19))
    assert (found.cap_needed, found.holding_needed, found.can_overrun) == (None, None, True)
    assert found.undo == (Undo((DelayCap(19),), holding=8),)
    assert found.remedy.startswith("Lift the cap on delay, and allow 8 more holding.")


@pytest.mark.parametrize(
    ("layout", "words"),
    [
        ("segregated", "They can use only runway 27L. In any order their"),
        ("close", "In any order, on runways 27L and 27R alike, their"),
    ],
)
def test_a_crowd_is_counted_on_the_runways_that_it_has(layout, words):
    found = explain(mediums("A" * 11 + "DD", 750), Rules(airport=read_airport(layout)))
    assert found.flights == tuple(f"A{number}" for number in range(1, 12))
    assert found.reason.endswith(
        f"11 flights must land from 09:00:00 to 09:12:30. {words} separations add up to at least "
        "13 min, but that span is only 12 min 30 s."
    )


def test_a_crowds_sum_has_the_buffer_in_it_though_the_buffer_is_not_at_fault():
    found = explain(ten_apart(*[(0, 0, 50)] * 8), Rules(buffer=2))
    assert "add up to at least 84, but that span is only 50." in found.reason


def test_an_airport_that_loses_a_dependency_loses_its_name_and_keeps_the_rest():
    airport = replace(read_airport("staggered"), buffer=5)
    loosened = without(Rules(airport=airport), [Dependency(("27L", "27R"), 40)]).airport
    assert loosened == replace(airport, dependencies=(), name="Staggered parallels (edited)")
