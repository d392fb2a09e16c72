"""The runway question is about any plan, not only the cheapest."""

import json
import random
from dataclasses import replace

import pytest

from alp_core import Instance, Pin, read
from alp_core.problem.rules import Rules
from alp_core.problem.scenario import Scenario
from alp_core.problem.settings import Settings
from alp_core.solve import solve_with
from alp_core.what_if.growth import growth_grid, room_to_grow
from alp_core.what_if.sweep import sweep
from alp_core.what_if.sweep_words import fewest_runways
from alp_core.what_if.threshold import Threshold, keeping
from tests.cases import apart, endless_day
from tests.oracle import brute_force, random_case, seeds

# The cheap first flight waits behind both dear ones, for 21. Landing second, it waits for 10.
QUEUE = apart(10, (0, 0, 99, 1, 1), (0, 1, 99, 1, 5), (11, 11, 99, 1, 5))


def asked(instance, rules=None, **settings):
    return Scenario("", instance, rules or Rules(), Settings(**settings))


def answer(threshold, question):
    return keeping(
        threshold, question, solve_with(question.instance, question.rules, question.settings)
    )


def test_a_dearer_plan_keeps_what_the_cheapest_does_not():
    one, two = rows = list(sweep(asked(QUEUE), [1, 2], Threshold("worst", 10)))
    assert (one.result.cost, one.measures.worst_delay) == (21, 21)
    assert (one.keeping.possible, one.keeping.extra_cost(one.result)) == (True, 35)
    assert (two.keeping.possible, two.keeping.extra_cost(two.result)) == (True, 0)
    assert fewest_runways(rows, False) == (
        "1 runway: the fewest tried that can keep the worst delay within 10. Keeping it on 1 "
        "runway costs 56.00. That is 35.00 (166.7%) more than the cheapest plan, whose worst delay "
        "is 21."
    )


@pytest.mark.parametrize("method", ["auto", "fcfs", "rf"])
def test_no_is_proven_whatever_the_method(method):
    rows = list(sweep(asked(QUEUE, method=method), [1, 2], Threshold("worst", 3)))
    assert [row.to_dict()["meets_delay"] for row in rows] == [False, True]
    assert "It is proven that no plan on 1 runway can." in fewest_runways(rows, False)


def test_a_pin_past_the_threshold_rules_it_out():
    assert (
        answer(Threshold("worst", 5), asked(QUEUE, Rules(3, pins=[Pin("1", time=6)]))).possible
        is False
    )


def test_without_a_plan_or_a_proof_the_answer_is_not_known():
    question = asked(endless_day(), method="fcfs")
    rows = list(sweep(question, [3], Threshold("mean", 100), stop=lambda: True))
    assert rows[0].to_dict()["meets_delay"] is None
    assert "neither a plan nor a proof" in fewest_runways(rows, True)


@pytest.mark.parametrize("seed", seeds(30))
def test_the_worst_delay_against_brute_force(seed):
    instance, rules = random_case(seed, (3, 5))
    rules, limit = replace(rules, pins=()), random.Random(seed).randint(0, 3)
    capped = [replace(f, latest=min(f.latest, f.target + limit)) for f in instance.flights]
    optimum = brute_force(Instance(capped, instance.separation), rules)
    kept = answer(Threshold("worst", limit), asked(instance, rules))
    assert kept.possible is (optimum is not None)
    if kept.possible:
        assert (kept.schedule.cost, kept.is_cheapest) == (pytest.approx(optimum), True)


@pytest.mark.parametrize("seed", seeds(30))
def test_the_mean_delay_against_brute_force(seed):
    instance, rules = random_case(seed, (3, 5))
    lateness = [replace(flight, early_cost=0, late_cost=1) for flight in instance.flights]
    least = brute_force(Instance(lateness, instance.separation), rules)
    for total in (0,) if least is None else (least, least - 1):
        kept = answer(Threshold("mean", total / len(instance)), asked(instance, rules))
        assert kept.possible is (total == least)
        if kept.possible:
            assert (
                kept.bound - 1e-9
                <= brute_force(instance, rules, total)
                <= kept.schedule.cost + 1e-9
            )


def test_the_demand_map_asks_the_same():
    cells = list(growth_grid(asked(QUEUE), [1], [0, 400], Threshold("worst", 10)))
    assert [(cell.meets_delay, cell.extra_cost) for cell in cells] == [(True, 35), (False, None)]
    assert room_to_grow(cells, False).endswith("1 runway can with +0%, but not with +400%.")


def test_two_runways_keep_orlys_evening_within_five_minutes(alp, data):
    path = data / "orly" / "data_19_23.csv"
    done = alp("sweep", path, "--runways", "2-3", "--separation", "classic", "--json")
    two, three = json.loads(done.stdout)
    assert two["measures"]["worst_delay"] > 300 >= two["within_delay"]["measures"]["worst_delay"]
    assert (two["meets_delay"], two["within_delay"]["status"]) == (True, "optimal")
    assert (two["within_delay"]["extra_cost"], three["within_delay"]["extra_cost"]) == (50.05, 0)
    (one,) = sweep(asked(read(path, separation="classic"), method="fcfs"), [1], Threshold())
    assert one.keeping.possible is False
