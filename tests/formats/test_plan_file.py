import json

import pytest

from alp_core import Airport, InputError, Runway
from alp_core.formats.plan_file import parse_plan
from tests.cases import sample

DAY = sample("by_hand")


def airport(names):
    return names and Airport(tuple(map(Runway, names.split())))


def table(header, *cells):
    rows = "".join(f"{number},09:00,{cell}\n" for number, cell in enumerate(cells))
    return parse_plan(f"id,time,{header}\n{rows}".encode(), DAY)


def numbers(plan, names):
    return [landing.runway for landing in plan.landings(airport(names))]


@pytest.mark.parametrize(
    ("names", "cells", "expected"),
    [
        (None, "2 01 1.0 18", [2, 1, 1, 18]),
        ("27L 27R", "27r 27L", [2, 1]),
        ("27L 27R", "2 1 3", [2, 1, 3]),
        ("27L 27R", "27R 1", [2, 1]),
        ("2 1", "1 2", [2, 1]),
        ("2 3", "1 2", [1, 2]),
        ("2 3", "2 3", [1, 2]),
        ("18 09", "09 18", [2, 1]),
        ("19 01", "1 19", [2, 1]),  # a spreadsheet has dropped the zero
    ],
)
def test_a_runway_is_its_name_first(names, cells, expected):
    assert numbers(table("runway", *cells.split()), names) == expected


def test_beside_its_name_and_in_json_a_runway_is_its_number():
    exported = table("runway,runway_name", "1,2", "2,1")
    assert (numbers(exported, "2 1"), list(exported.warnings(airport("2 1")))) == ([1, 2], [])
    assert numbers(table("runway_name", "1", "2"), "2 1") == [2, 1]
    for runway, number in (({"runway": 1}, 1), ({"runway": "1"}, 2), ({"runway_name": "1"}, 2)):
        plan = parse_plan(json.dumps([{"id": 1, "time": 0, **runway}]).encode(), DAY)
        assert numbers(plan, "2 1") == [number]


def test_a_number_that_disagrees_with_its_name_is_warned_of():
    edited = table("runway,runway_name", "1,27L", "1,27R")
    assert numbers(edited, "27L 27R") == [1, 1]
    (warning,) = edited.warnings(airport("27L 27R"))
    assert warning.startswith("For flight 1, runway and runway_name disagree")
    assert "without --airport" in next(edited.warnings(None))
    assert list(table("runway,runway_name", "1,1").warnings(None)) == []


@pytest.mark.parametrize(
    ("names", "cause"), [("27L 27R", "'27C', but the airport has 27L, 27R"), (None, "--airport")]
)
def test_an_unknown_name_is_refused(names, cause):
    with pytest.raises(InputError, match=cause):
        numbers(table("runway", "27C"), names)
