"""Closures, against brute force and against solving the whole day."""

import json
import random
from dataclasses import replace

import pytest

from alp_core.problem.errors import InputError
from alp_core.problem.rules import Closure, Rules
from alp_core.problem.scenario import Scenario
from alp_core.problem.settings import Settings
from alp_core.solve import solve_with
from alp_core.what_if.closure import stretches, words
from alp_core.what_if.closure.impact import closure_impact
from alp_core.what_if.closure.timing import closure_timing, works_within
from tests.airports import airport_case
from tests.cases import SAMPLES, sample, ten_apart
from tests.oracle import assert_matches, brute_force, random_case, seeds

THREE = ten_apart((0, 0, 30), (10, 10, 40), (100, 100, 130))


def question(instance, rules=None):
    return Scenario("test", instance, rules or Rules(), Settings())


def closed(rules, closure):
    return replace(rules, closures=(*rules.closures, closure))


@pytest.mark.parametrize("family", [random_case, airport_case])
def test_every_start_matches_brute_force(family, monkeypatch):
    monkeypatch.setattr(stretches, "_FEWEST_FLIGHTS", 1)
    for seed in seeds(25):
        instance, rules = family(seed, (3, 5))
        rng, targets = random.Random(seed), instance.column("target")
        span = (targets.min() - 2, targets.max() + 3)
        works = works_within(instance, rng.randint(1, rules.runways), rng.randint(1, 4), span, 3)
        *_, timing = closure_timing(question(instance, rules), works)
        base = brute_force(instance, rules)
        assert timing.proven
        assert timing.cost == pytest.approx(base)
        if base is None:
            continue
        costs = [brute_force(instance, closed(rules, works.at(each))) for each in works.starts]
        assert [slot.cost for slot in timing.slots] == pytest.approx(costs), seed
        assert {slot.status for slot in timing.slots} <= {"optimal", "infeasible"}
        *_, impact = closure_impact(question(instance, rules), works.at(works.starts[1]))
        assert_matches(impact.after, costs[1])
        assert not impact.after.faults()


def test_the_answer_names_the_cost_who_is_hit_and_when_the_queue_clears():
    (impact,) = closure_impact(question(THREE), Closure(1, 0, 15))
    assert [(hit.id, hit.time, hit.extra_delay) for hit in impact.hits] in (
        [("1", 15, 15), ("2", 25, 15)],
        [("1", 25, 25), ("2", 15, 5)],
    )
    assert (impact.extra_cost, impact.extra_cost_range, impact.cleared_at) == (30, (30, 30), 25)
    assert "Yes, you can close runway 1 from 0 to 15. It costs 30.00" in words.impact_answer(impact)
    assert (
        "cleared at 25, 10 time units after reopening"
        in dict(words.impact_details(impact))["Queue"]
    )


def test_a_closure_outside_the_traffic_says_so():
    (impact,) = closure_impact(question(THREE), Closure(1, 500, 540))
    assert words.impact_answer(impact).endswith("nothing. The targets only run from 0 to 100.")


def test_a_closure_in_force_is_compared_with_its_absence():
    closure = Closure(1, 0, 15)
    (impact,) = closure_impact(question(THREE, Rules(closures=(closure,))), Closure("1", 0, 15))
    assert impact.extra_cost == 30


def test_no_comes_with_the_longest_closure_that_fits():
    *_, impact = closure_impact(question(THREE), Closure(1, 0, 60))
    assert (impact.possible, impact.proven, impact.longest) == (False, True, Closure(1, 0, 30))
    assert dict(words.impact_details(impact))["Way out"].startswith(
        "Reopen at 30, after 30 time units."
    )


def test_an_unproven_plan_gives_a_range():
    (impact,) = closure_impact(question(THREE), Closure(1, 0, 15))
    unsure = replace(impact, after=replace(impact.after, status="feasible", bound=20))
    assert not unsure.proven
    assert words.impact_answer(unsure).endswith("is between 20.00 and 30.00.")


def test_a_long_day_gives_the_whole_days_optimum_and_moves_only_its_own_stretch():
    day, closure = sample("busy_day"), Closure(2, 36_000, 37_200)
    (impact,) = closure_impact(question(day, Rules(2)), closure)
    assert_matches(impact.after, solve_with(day, closed(Rules(2), closure), Settings()).cost)
    assert impact.hits
    assert all(abs(hit.time - closure.start) < 3_600 for hit in impact.hits)


@pytest.mark.parametrize(("runways", "minutes"), [(1, 4), (2, 20)])
def test_the_curve_matches_solving_the_whole_day_at_each_start(runways, minutes):
    day, rules = sample("morning_peak"), Rules(runways, costs="euro")
    works = works_within(day, 1, 60 * minutes, step=900)
    *_, timing = closure_timing(question(day, rules), works)
    wholes = [solve_with(day, closed(rules, works.at(each)), Settings()) for each in works.starts]
    assert len(wholes) > 2
    for slot, whole in zip(timing.slots, wholes, strict=True):
        # A start's time is short, so a busy machine may leave it unproven, but never wrong.
        assert slot.bound - 1e-6 <= whole.cost and whole.bound - 1e-6 <= slot.cost
    assert timing.proven
    assert timing.best.after.cost == pytest.approx(min(whole.cost for whole in wholes))


def test_with_no_time_at_all_a_draft_still_gives_a_fair_plan():
    day, rules = sample("morning_peak"), Rules(closures=(Closure(1, 25_500, 25_800),))
    best, draft = (solve_with(day, each, Settings()).schedule for each in (rules, Rules()))
    no_time = Settings(time_limit=1e-6)
    plain, drafted = solve_with(day, rules, no_time), solve_with(day, rules, no_time, draft=draft)
    assert drafted.cost < 1.1 * best.cost < plain.cost


def test_the_cheapest_times_lie_within_the_traffic_and_stop_keeps_the_curve_so_far():
    works = works_within(THREE, 1, 40, step=10)
    *_, timing = closure_timing(question(THREE), works)
    assert works.starts == (0, 10, 20, 30, 40, 50, 60)
    answer = words.timing_answer(timing, question(THREE))
    assert "is a start from 20 to 60. It costs nothing more." in answer
    assert "Nothing fits with a start from 0 to 10." in answer
    curves = []
    for curve in closure_timing(question(THREE), works, lambda: len(curves) >= 2):
        curves.append(curve)
    assert (len(curve.slots), curve.proven) == (3, False)
    assert "so far" in words.timing_answer(curve, question(THREE))


@pytest.mark.parametrize(
    ("length", "step", "cause"), [(101, None, "too short"), (0, 1, "above 0"), (1, 1e-9, "2,000")]
)
def test_works_that_cannot_be_tried_are_refused(length, step, cause):
    with pytest.raises(InputError, match=cause):
        works_within(THREE, 1, length, step=step)


def test_the_command_asks_both_questions(alp):
    file = SAMPLES / "morning_peak.csv"
    timing = json.loads(
        alp("closure", file, "--runways", "2", "--minutes", "20", "--step", "15", "--json").stdout
    )
    slot = timing["starts"][1]
    times = [words.short_time(slot[end], clock=True) for end in ("start", "end")]
    one = alp("closure", file, "--runways", "2", "--start", times[0], "--end", times[1], "--json")
    assert json.loads(one.stdout)["extra_cost"] == pytest.approx(slot["extra_cost"])
