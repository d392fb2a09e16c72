import random
from dataclasses import replace

import pytest

from alp_core import Closure, Flight, Pin
from alp_core.analysis.decisions import CrossSeparation, ShiftLimit, decisions_in, without
from alp_core.analysis.diagnosis import diagnose
from alp_core.analysis.probing import pared_down
from alp_core.analysis.ways_out import Undo, with_holding
from alp_core.problem.rules import Rules
from alp_core.problem.settings import Settings
from alp_core.solve import solve_with
from tests.airports import airport_case
from tests.cases import NINE, sample, ten_apart
from tests.oracle import random_case, seeds

LIGHT, MEDIUM = Pin("LIGHT", time=NINE + 10), Pin("MEDIUM", time=NINE + 40)


def explain(day, rules):
    assert not fits(day, rules)
    return diagnose(day, rules, time_limit=600)


def fits(day, rules):
    status = solve_with(day, rules, Settings(time_limit=600)).status
    return {"optimal": True, "infeasible": False}[status]


def test_two_pins_that_clash_are_named_with_the_tables_figure():
    found = explain(sample("by_hand"), Rules(pins=[Pin("HEAVY", 1), LIGHT, MEDIUM]))
    assert found.reason == (
        "The pin of LIGHT at 09:00:10 and the pin of MEDIUM at 09:00:40 cannot both be kept. "
        "The pins are 30 s apart, but MEDIUM needs 1 min 18 s behind LIGHT."
    )
    assert found.remedy.startswith("Unpin MEDIUM, or unpin LIGHT. Or use 2 runways")
    assert (found.holding_needed, found.can_overrun) == (None, False)


def test_more_runways_are_not_offered_to_flights_pinned_to_one():
    pins = [replace(pin, runway=1) for pin in (LIGHT, MEDIUM)]
    found = explain(sample("by_hand"), Rules(2, pins=pins))
    assert (found.runways_needed, found.remedy) == (None, "Unpin MEDIUM, or unpin LIGHT.")


def test_only_the_closure_at_fault_is_named():
    day = ten_apart((0, 0, 99), (100, 100, 104), (200, 200, 299))
    shut = Closure(1, 100, 110)
    found = explain(day, Rules(closures=[Closure(1, 0, 9), shut, Closure(1, 200, 209)]))
    assert (found.flights, found.decisions, found.undo) == (("2",), (shut,), (Undo((shut,)),))
    assert (found.runways_needed, found.holding_needed) == (2, 6)
    assert found.reason == (
        "The closure of runway 1 from 100 to 110 is the cause. "
        "Flight 2 must land from 100 to 104, when no runway that it may use is open."
    )


@pytest.mark.parametrize(
    ("day", "rules", "cause"),
    [
        (ten_apart((0, 0, 3), (0, 0, 3)), Rules(2, 5, 1), CrossSeparation(5)),
        (ten_apart((0, 0, 99), (1, 1, 5)), Rules(max_shift=0), ShiftLimit(0)),
    ],
)
def test_a_limit_can_be_the_cause(day, rules, cause):
    found = explain(day, rules)
    assert (found.decisions, found.undo) == ((cause,), (Undo((cause,)),))


def test_two_clashes_are_undone_together():
    day = ten_apart(*[(0, 0, 999)] * 5)
    pins = [Pin(name, time=at) for name, at in zip("12345", (0, 1, 50, 100, 101), strict=True)]
    found = explain(day, Rules(pins=pins))
    (undo,) = found.undo
    assert (len(found.decisions), len(undo.decisions)) == (2, 2)
    assert fits(day, without(Rules(pins=pins), undo.decisions))


def test_too_much_traffic_is_counted_and_no_rule_is_blamed():
    day = ten_apart((-99, -90, -80), *[(0, 0, 15)] * 3)
    found = explain(day, Rules(pins=[Pin("1", 1)]))
    assert (found.flights, found.start, found.end) == (("2", "3", "4"), 0, 15)
    assert (found.decisions, found.undo) == ((), ())
    assert (found.runways_needed, found.holding_needed) == (2, 5)
    assert "add up to at least 20, but that span is only 15." in found.reason


def test_too_much_traffic_and_a_clash_need_both_remedies():
    day = ten_apart(*[(0, 0, 15)] * 3)
    found = explain(day, Rules(pins=[Pin("1", 1, 0), Pin("2", 1, 1)]))
    assert found.remedy == "Unpin flight 2, and use 2 runways."


def test_a_few_flights_get_the_sum_that_the_table_gives():
    flights = [Flight(wake, NINE, NINE, NINE + 60, wake=wake) for wake in "HML"]
    found = explain(replace(sample("by_hand"), flights=flights), Rules())
    assert "at least 2 min 30 s, but that span is only 1 min." in found.reason  # 78 + 72


def test_open_runway_time_counts_overlapping_closures_once():
    rules = Rules(2, closures=[Closure(2, 0, 110), Closure(2, 90, 210)])
    found = explain(ten_apart(*[(0, 0, 200)] * 26), rules)
    assert "the 2 runways together are open for only 200 of that" in found.reason


def test_the_holding_offered_is_the_least_that_works():
    day = sample("too_busy")
    found = explain(day, Rules())
    assert "16 min more holding, the least in whole minutes" in found.remedy
    assert not fits(with_holding(day, 15 * 60), Rules())
    free = [
        replace(flight, early_cost=0, late_cost=0) for flight in day.flights
    ]  # any plan will do
    assert fits(with_holding(replace(day, flights=free), found.holding_needed), Rules())


def test_with_no_time_nothing_is_claimed():
    found = diagnose(sample("by_hand"), Rules(pins=[LIGHT, MEDIUM]), stop=lambda: True)
    assert (found.decisions, found.undo, found.runways_needed) == ((), (), None)
    assert found.remedy == "No way out was found in the time allowed."


def test_a_few_among_hundreds_take_few_questions():
    asked = []

    def suffices(some):
        asked.append(some)
        return {7, 333} <= set(some)

    assert pared_down(range(500), suffices) == [7, 333]
    assert len(asked) < 40


def tight_airport_case(seed):
    """With short windows and more rules, so that dead ends of every kind are common."""
    (day, rules), rng = airport_case(seed, flights=(4, 7)), random.Random(seed)
    room = rng.choice([1, 3, 3, 11])
    flights = [replace(each, latest=min(each.latest, each.target + room)) for each in day.flights]
    return replace(day, flights=flights), replace(
        rules,
        pins=[pin for pin in rules.pins if pin.time is None],
        buffer=rng.choice([None, 1]),
        max_delay=rng.choice([None, None, 0, 2]),
        costs=rng.choice(["file", "euro", "delay"]),
    )


@pytest.mark.parametrize(
    ("make", "count", "kinds"),
    [
        (random_case, 150, {"closure"}),
        (tight_airport_case, 140, {"buffer", "rate", "max_delay", "dependency", "use", "closure"}),
    ],
)
def test_on_random_dead_ends_every_claim_holds(make, count, kinds):
    cases = [case for case in map(make, seeds(count, fewest=count)) if not fits(*case)]
    blamed, seen = 0, set()
    for day, rules in cases:
        found, everything = diagnose(day, rules, time_limit=600), set(decisions_in(rules, day))
        assert bool(found.decisions) == fits(day, without(rules, everything))
        blamed += bool(found.decisions)
        seen |= {each["kind"] for each in found.to_dict()["decisions"]}
        guilty = without(rules, everything - set(found.decisions))
        assert not fits(day, guilty)
        assert all(fits(day, without(guilty, [one])) for one in found.decisions)
        for undo in found.undo:
            runways = undo.runways or rules.runways
            held = with_holding(day, undo.holding or 0)
            assert fits(held, without(rules, undo.decisions).with_runways(runways))
        if found.runways_needed:
            assert fits(day, rules.with_runways(found.runways_needed))
            assert not fits(day, rules.with_runways(found.runways_needed - 1))
        if found.holding_needed:
            assert fits(with_holding(day, found.holding_needed), rules)
        else:
            assert not fits(with_holding(day, 1_000), rules)
        if found.cap_needed:
            assert fits(day, replace(rules, max_delay=found.cap_needed))
            assert not fits(day, replace(rules, max_delay=found.cap_needed - 1))
        else:
            assert not fits(day, replace(rules, max_delay=None))
        overrun = solve_with(day, rules, Settings(allow_overrun=True, time_limit=600))
        assert found.can_overrun == (overrun.status == "overrun")
    assert 5 <= blamed < len(cases)
    assert kinds <= seen
