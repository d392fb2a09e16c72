from dataclasses import replace

import pytest

from alp_core.problem.instance import Flight, Instance
from alp_core.problem.separation import standard_table
from alp_ui.traffic.flight_table import IN_FORCE, from_frame, to_frame
from tests.cases import sample

MIXED = Instance(
    (
        Flight("A", 0, 60, 900, 0.5, 1, "M", "A320", airline="=Air", late_steps=((300, 1.25),)),
        Flight("B", 0, 90, 900, 0, 1 / 3, "H", operation="D", runways=("09", "North side")),
    ),
    standard_table("icao"),
    clock=True,
)


@pytest.mark.parametrize("costs", ["file", "euro", "delay"])
def test_an_edit_changes_its_own_cell_alone_whatever_costs_are_in_force(costs):
    frame = to_frame(MIXED, costs)
    frame.loc[0, "latest"] = "00:20:00"
    first, second = from_frame(frame, MIXED)[0].flights
    assert (first, second) == (replace(MIXED.flights[0], latest=1_200), MIXED.flights[1])


def test_the_costs_in_force_are_those_shown():
    frame = to_frame(MIXED, "euro")
    rates = [frame.loc[0, f"{IN_FORCE}late_cost{step}"] for step in ("", "@300", "@900")]
    assert rates == pytest.approx([250 / 300, 750 / 600, 1_820 / 900])


def test_a_departure_and_a_step_can_be_added_beside_an_edited_table():
    day = sample("by_hand")
    day = replace(day, separation=replace(day.separation, name="custom"))
    frame = to_frame(day, "file", also=["operation"], step=120)
    frame.loc[1, ["operation", "late_cost@120"]] = ["departure", "3"]
    edited, note = from_frame(frame, day)
    assert [flight.late_steps for flight in edited.flights] == [(), ((120, 3),), ()]
    assert (edited.gap_needed(0, 1), edited.gap_needed(0, 2)) == (60, day.gap_needed(0, 2))
    assert "gaps for take-offs" in note
