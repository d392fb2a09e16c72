"""Kept scenarios side by side."""

from dataclasses import replace

from alp_core.charts.scenarios import scenario_charts
from alp_core.problem.rules import Closure, Rules
from alp_core.problem.scenario import Scenario
from alp_core.problem.settings import Settings
from alp_core.solve import solve_with
from alp_core.what_if.scenarios import (
    difference_sentence,
    flights_that_differ,
    plans_of,
    scenarios_answer,
)
from tests.cases import ten_apart

DAY = ten_apart((0, 0, 30), (50, 50, 80), (100, 100, 130))


def kept(name, rules=None, instance=DAY):
    rules = rules or Rules()
    return Scenario(name, instance, rules, Settings(), solve_with(instance, rules, Settings()))


def test_two_scenarios_are_ranked_charted_and_told_apart():
    scenarios = [kept("Open"), kept("<b>Works", Rules(closures=(Closure(1, 45, 57),)))]
    plans = plans_of(scenarios)
    assert "in “Open”, against 7.00" in scenarios_answer(scenarios)
    charts = scenario_charts(plans)
    assert (charts["cost"].data[0].x, charts["worst"].data[0].x) == ((0, 7), (0, 7))
    assert charts["cost"].layout.yaxis.ticktext == ("Open", "&lt;b&gt;Works")
    assert charts["day"].data[1].y == (0, 7, 7)
    (row,) = flights_that_differ(*plans.values())
    assert list(row.values()) == ["2", "50", "57", "7", 7]
    assert difference_sentence(*plans.values(), 1) == "1 of 3 flights differs: 1 in time."


def test_costs_of_different_kinds_are_not_compared():
    scenarios = [kept("File"), kept("Delay", Rules(costs="delay"))]
    assert "their costs are not compared" in scenarios_answer(scenarios)
    assert "cost" not in scenario_charts(plans_of(scenarios))


def test_a_flight_that_only_one_scenario_has_differs():
    fewer = ten_apart((0, 0, 30), (50, 50, 80))
    plans = plans_of([kept("All"), kept("Fewer", instance=fewer)]).values()
    assert [(row["Flight"], row["To"]) for row in flights_that_differ(*plans)] == [("3", None)]
    assert difference_sentence(*plans, 1).endswith("differs: 1 that only one scenario has.")


def test_a_scenario_without_a_plan_is_left_out():
    scenarios = [kept("Solved"), replace(kept("Not yet"), result=None)]
    assert "nothing to compare" in scenarios_answer(scenarios)
