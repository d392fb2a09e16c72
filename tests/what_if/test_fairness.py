import json
from dataclasses import replace
from itertools import pairwise

import pytest

from alp_core.analysis.measures import measure
from alp_core.charts.fairness import cost_against_cap
from alp_core.problem.rules import Rules
from alp_core.problem.scenario import Scenario
from alp_core.problem.settings import Settings
from alp_core.what_if.fairness import fairness_curve
from alp_core.what_if.fairness_words import price_of_fairness
from tests.airports import airport_case
from tests.cases import SAMPLES, apart, endless_day, ten_apart
from tests.oracle import brute_force, seeds

# The cheap first flight waits behind both dear ones, for 21. Landing first, nobody waits over 9.
QUEUE = apart(10, (0, 0, 99, 1, 1), (0, 1, 99, 1, 5), (11, 11, 99, 1, 5))


def curve_of(instance, rules=None, **settings):
    *_, curve = fairness_curve(Scenario("", instance, rules or Rules(), Settings(**settings)))
    return curve


def test_the_curve_by_hand():
    curve = curve_of(QUEUE, Rules(max_delay=10), method="fcfs", objective="throughput")
    costs = {point.cap: point.cost for point in curve.points}
    assert (min(costs), max(costs)) == (9, 21)
    assert (costs[9], costs[10], costs[21]) == (90, 56, 21)
    assert price_of_fairness(curve) == (
        "The cheapest plan (21.00) holds one flight for 21. Cutting that to 9, the least possible, "
        "costs 69.00 (328.6%) more. Keeping your cap of 10 costs 35.00 (166.7%) more."
    )
    assert "No plan can keep your cap of 8." in price_of_fairness(replace(curve, own_cap=8))


@pytest.mark.parametrize("seed", seeds(25))
def test_every_point_against_brute_force(seed):
    instance, rules = airport_case(seed, (3, 5))
    rules = replace(rules, pins=(), max_delay=None)
    curve, cheapest = curve_of(instance, rules), brute_force(instance, rules)
    assert (curve.finished, bool(curve.points)) == (True, cheapest is not None)
    for point in curve.points:
        optimum = brute_force(instance, replace(rules, max_delay=point.cap))
        assert (point.cost, point.proven) == (pytest.approx(optimum), True)
        assert measure(point.schedule).worst_delay <= point.cap
    if curve.points:
        least = curve.points[0].cap
        assert (curve.least_proven, curve.points[-1].cost) == (True, pytest.approx(cheapest))
        assert least == 0 or brute_force(instance, replace(rules, max_delay=least - 1)) is None


def test_unproven_points_are_told_apart_and_never_rise():
    curve = curve_of(endless_day(), Rules(3), time_limit=0.1)
    assert not curve.points[-1].proven
    assert all(a.cost >= b.cost and a.cap < b.cap for a, b in pairwise(curve.points))
    assert measure(curve.points[-1].schedule).worst_delay == curve.points[-1].cap
    assert "The cheapest plan found" in price_of_fairness(curve)
    assert "Not proven" in [trace.name for trace in cost_against_cap(curve).data]


def test_with_no_choice_or_no_plan():
    assert price_of_fairness(curve_of(ten_apart((0, 0, 5)))).startswith("Fairness is free here")
    assert "Proven infeasible" in price_of_fairness(curve_of(ten_apart((0, 0, 5), (0, 0, 5))))


def test_the_command_agrees_with_solve(alp):
    day = (SAMPLES / "narrow_window.csv", "--costs", "euro", "--json")
    curve = json.loads(alp("fairness", *day).stdout)
    fairest = json.loads(alp("solve", *day, "--objective", "worst-delay").stdout)
    assert curve["points"][0]["cost"] == pytest.approx(fairest["cost"])
    assert curve["points"][-1]["extra_cost"] == 0 < curve["points"][0]["extra_cost"]
    assert curve["fcfs"]["cost"] > fairest["cost"]
    alp("fairness", SAMPLES / "too_busy.csv", expect=1)
