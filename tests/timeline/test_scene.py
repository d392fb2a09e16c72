import json
from dataclasses import replace
from itertools import pairwise

import pytest

from alp_core import Airport, Closure, Dependency, Flight, Instance, Pin, Runway, solve
from alp_core.problem.separation import standard_table
from alp_core.timeline.scene import plan_scene
from tests.cases import NINE, mediums, ten_apart
from tests.oracle import random_case


def test_an_airports_plan_has_names_operations_and_the_gaps_in_force():
    runways = [Runway("N"), Runway("S", "departures")]
    airport = Airport(runways, [Dependency(("N", "S"), arrival_departure=25)], buffer=7)
    day = mediums("AAD", 900)
    day = replace(day, flights=[*day.flights[:2], replace(day.flights[2], target=NINE + 1)])
    closed, pin = Closure("N", 0, NINE + 900, "departures"), Pin("A1", "N")
    rules = {"airport": airport, "closures": [closed], "pins": [pin], "max_delay": 600}
    scene = plan_scene("", solve(day, method="fcfs", costs="euro", **rules).schedule)
    assert [(lane["name"], lane["note"]) for lane in scene["lanes"]] == [
        ("N", ""),
        ("S", "departures only"),
    ]
    assert scene["closures"][0]["label"] == "Closed to departures"
    flights, plan = scene["flights"], scene["plan"]
    assert (flights["runways"], flights["latest"][0]) == ([1, 1, 3], NINE + 600)
    assert flights["pin"] == ["Pinned to runway N", "", ""]
    assert plan["end"][0] == NINE + 78 + 7
    assert plan["note"][1] == "Cost €70.83\nJust the 1 min 25 s that it needs behind A1"
    assert plan["note"][2].endswith("25 s that it needs behind A2 on runway N")


def test_a_take_off_between_two_landings_holds_the_runway_until_the_second_may_follow():
    kinds = (("H", "A"), ("M", "D"), ("L", "A"))
    flights = [Flight(w, 0, 0, 999, wake=w, operation=operation) for w, operation in kinds]
    plan = plan_scene("", solve(Instance(flights, standard_table("icao")), method="fcfs").schedule)
    assert (plan["plan"]["time"], plan["plan"]["end"][:2]) == ([0, 60, 180], [60, 180])


def test_colour_grades_the_delay_and_the_moved_are_marked():
    day = mediums("A" * 10, 700)
    plan = solve(day, method="fcfs").schedule
    scene = plan_scene("", plan, before=replace(plan, times=(NINE + 5, *plan.times[1:])))["plan"]
    assert scene["tone"] == ["on-time", "late", "late", *["later"] * 5, "latest", "overrun"]
    assert scene["before"] == [NINE + 5] + [None] * 9


def test_plain_numbers_are_graded_by_their_own_gaps():
    scene = plan_scene("", solve(ten_apart((0, 0, 9))).schedule)
    assert [words for _, words in scene["tones"][1:4]] == ["within 3", "up to 20 late", "up to 70"]


@pytest.mark.parametrize("seed", range(25))
def test_blocks_never_overlap_whatever_the_gaps(seed):
    instance, _ = random_case(seed)
    scene = plan_scene("", solve(instance, 3, "fcfs").schedule)
    plan = json.loads(json.dumps(scene, allow_nan=False))["plan"]
    blocks = sorted(zip(plan["lane"], plan["time"], plan["end"], strict=True))
    assert scene["gap"] > 0
    assert all(time <= end for _, time, end in blocks)
    assert all(a[2] <= b[1] for a, b in pairwise(blocks) if a[0] == b[0])
