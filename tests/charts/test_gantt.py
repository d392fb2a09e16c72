from collections import defaultdict
from dataclasses import replace
from itertools import pairwise

import pytest

from alp_core import Airport, Closure, Dependency, Instance, Runway, read_airport, solve
from alp_core.charts.capacity import demand
from alp_core.charts.gantt import plan_gantt
from alp_core.charts.ladder import ladder
from alp_core.charts.lanes import lay_out
from alp_core.charts.marks import schedule_marks
from alp_core.charts.stretch import QUICK_FLIGHTS
from alp_core.problem.rules import Rules
from tests.cases import AWKWARD_NAMES, NINE, mediums, sample, ten_apart
from tests.oracle import random_case


@pytest.fixture(scope="module")
def busy_plan():
    return solve(sample("busy_day"), 2, time_limit=600).schedule


@pytest.mark.parametrize("lines", [28, 200])
def test_no_two_windows_or_labels_share_a_stretch_of_line(busy_plan, lines):
    by_line = defaultdict(list)
    for lane in lay_out(
        busy_plan.instance, busy_plan.rules, schedule_marks(busy_plan), [], lines, label_room=150
    ):
        for item in lane.items:
            by_line[item.y].append(item)
    assert sum(map(len, by_line.values())) == 500
    for items in by_line.values():
        for one, other in pairwise(items):
            assert max(one.window[1], one.mark.time + one.gap + 150) <= other.window[0]


def test_given_room_every_window_is_whole(busy_plan):
    for lane in lay_out(
        busy_plan.instance, busy_plan.rules, schedule_marks(busy_plan), [], 200, label_room=150
    ):
        flights = [busy_plan.instance.flights[item.mark.flight] for item in lane.items]
        assert [item.window for item in lane.items] == [(f.earliest, f.latest) for f in flights]


def test_early_on_time_and_late_differ_in_shape_and_hover_gives_the_gaps():
    plan = solve(
        ten_apart((-9, 0, 99), (0, 1, 99), (0, 2, 99)), closures=[Closure(1, 40, 50)]
    ).schedule
    figure = plan_gantt(plan)
    landings = {trace.name: trace for trace in figure.data if trace.hovertext}
    assert len({trace.marker.symbol for trace in landings.values()}) == 3
    assert "10 behind 2; needs 10" in landings["Late"].hovertext[0]
    assert [(shape.x0, shape.x1) for shape in figure.layout.shapes if shape.label.text] == [
        (40, 50)
    ]


@pytest.mark.parametrize("draw", [plan_gantt, ladder])
def test_callsigns_stay_text(draw):
    day = sample("by_hand")
    flights = [
        replace(flight, id=name) for flight, name in zip(day.flights, AWKWARD_NAMES, strict=True)
    ]
    drawn = str(draw(solve(Instance(flights, day.separation, True)).schedule).to_dict())
    assert "&lt;b&gt;x&lt;/b&gt;" in drawn
    assert "<b>x</b>" not in drawn


def test_odd_plans_draw_every_flight():
    for seed in range(25):
        instance, rules = random_case(seed, with_rules=False)
        plan = solve(instance, rules.runways, "fcfs").schedule
        for figure in (plan_gantt(plan), ladder(plan)):
            assert sum(len(trace.customdata or ()) for trace in figure.data) == len(instance)


def test_the_overview_of_a_long_day_leads_to_every_flight(busy_plan):
    def drawn(place):
        traces = plan_gantt(busy_plan, place=place, size=QUICK_FLIGHTS).data
        return {data[0] for trace in traces[:-1] for data in trace.customdata or ()}

    bars = plan_gantt(busy_plan, size=QUICK_FLIGHTS).data[-1]
    assert set().union(*(drawn(place) for _, place in bars.customdata[::5])) == set(range(500))


@pytest.fixture(scope="module")
def mixed_plan():
    runways = [Runway("<i>N"), Runway("S", "departures")]
    airport = Airport(runways, [Dependency(("<i>N", "S"), arrival_departure=25)], buffer=7)
    closed = Closure("<i>N", 0, NINE + 900, "departures")
    rules = {"airport": airport, "closures": [closed], "costs": "euro", "max_delay": 600}
    day = mediums("AAD", 900)
    later = replace(day.flights[2], target=NINE + 1)
    return solve(replace(day, flights=[*day.flights[:2], later]), method="fcfs", **rules).schedule


@pytest.mark.parametrize("draw", [plan_gantt, ladder])
def test_an_airports_plan_has_names_operations_and_the_gaps_in_force(draw, mixed_plan):
    figure = draw(mixed_plan)
    names = figure.layout.yaxis.ticktext or figure.layout.xaxis.ticktext
    assert names == ("Runway &lt;i&gt;N", "Runway S<br>departures only")
    assert "<i>" not in str(figure.to_dict())
    assert [s.label.text for s in figure.layout.shapes if s.label.text] == ["Closed to departures"]
    marks = {trace.name: trace for trace in figure.data if trace.hovertext}
    assert len({trace.marker.symbol for trace in marks.values()}) == 3
    assert marks["Late"].hovertext[0].split("<br>")[2:] == [
        "Target 09:00:00, window 09:00:00 to 09:10:00 (the cap on delay)",
        "Cost €70.83",
        "1 min 25 s behind A1; needs 1 min 25 s",
    ]
    take_off = marks["Departure, late"].hovertext[0]
    assert "Takes off 09:01:50 on runway S" in take_off
    assert take_off.endswith("25 s behind A2 on runway &lt;i&gt;N; needs 25 s")


def test_a_long_days_overview_is_in_euros():
    plan = solve(sample("mixed_day"), method="fcfs", costs="euro").schedule
    assert "cost €" in plan_gantt(plan, size=QUICK_FLIGHTS).data[-1].hovertext[0]


def test_bars_are_as_long_as_the_gap_and_the_window_in_force(mixed_plan):
    marks = schedule_marks(mixed_plan)
    first = lay_out(mixed_plan.instance, mixed_plan.rules, marks, [], 28, 10)[0].items[0]
    assert (first.gap, first.window) == (78 + 7, (NINE, NINE + 600))


def test_demand_is_above_capacity_where_only_one_of_two_runways_takes_it():
    def above(layout):
        return demand(mediums("A" * 10, 900), Rules(airport=read_airport(layout))).data[1].y

    assert (list(above("independent")), list(above("segregated"))) == ([], [10])
