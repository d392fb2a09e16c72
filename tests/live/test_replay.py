"""Whole days through the library: the published rules, and what happens when they cannot hold."""

import json
from dataclasses import replace

import pytest

from alp_core import Closure, Flight, InputError, Instance, Pin, read, read_airport, replay, solve
from alp_core.formats.stored.scenario_file import parse_scenario, to_scenario_json
from alp_core.live import step
from alp_core.problem.rules import Rules
from alp_core.problem.scenario import Scenario
from alp_core.problem.schedule import Schedule
from alp_core.problem.separation import standard_table
from alp_core.problem.settings import Settings
from alp_core.solve import solve_with
from alp_core.sources.generator import Demand, generate
from tests.airports import airport_case, rush
from tests.cases import apart, reference
from tests.oracle import seeds
from tests.replays import (
    PATIENT,
    appearing,
    assert_nobody_frozen_moves,
    only,
    recomputed,
    replayed,
)


def announced(instance, *times):
    flights = [replace(f, appearance=time) for f, time in zip(instance.flights, times, strict=True)]
    return replace(instance, flights=flights)


def times_told(result):
    return [(each.time, {x.id: x.time for x in each.landings}) for each in result.updates]


CHEAP_THEN_DEAR = announced(apart(10, (100, 100, 200, 1, 1), (100, 100, 200, 1, 3)), 0, 50)


@pytest.mark.parametrize(
    ("options", "second_update", "cost", "displacement"),
    [
        ({"freeze": 49}, {"2": 100, "1": 110}, 10, 10),
        ({"freeze": 50}, {"2": 110}, 30, 0),
        ({"freeze": 49, "stability": 2}, {"2": 110}, 30, 0),  # a tie, so nobody moves
        ({"freeze": 49, "stability": 1.9}, {"2": 100, "1": 110}, 10, 10),
    ],
)
def test_two_flights_worked_out_on_paper(options, second_update, cost, displacement):
    result = replay(CHEAP_THEN_DEAR, **options)
    assert times_told(result) == [(0, {"1": 100}), (50, second_update)]
    assert (result.cost, result.displacement) == (cost, displacement)
    assert (result.status, result.fcfs_cost, result.foresight_cost) == ("feasible", 30, 10)
    assert (result.notes, result.warnings) == ((), ())


def test_without_an_appearance_time_a_flight_is_known_a_horizon_ahead():
    traffic = apart(10, (5000, 5000, 6000), (5500, 5500, 6000))
    assert [each.time for each in replay(traffic).updates] == [2600, 3100]
    assert [each.time for each in replay(traffic, horizon=60).updates] == [4940, 5440]
    assert replay(traffic).freeze == 600
    assert "horizon was not used" in replay(CHEAP_THEN_DEAR, horizon=60).notes[0]


def test_an_or_library_file_brings_its_freeze_even_through_a_scenario(tmp_path):
    (path := tmp_path / "two.txt").write_text("2 50 0 100 100 200 1 1 0 10 50 100 100 200 1 3 10 0")
    saved = to_scenario_json(Scenario("two", read(path), Rules(), Settings()))
    for traffic in (read(path), parse_scenario(saved.decode()).instance):
        assert (replay(traffic).cost, replay(traffic, freeze=0).cost) == (30, 10)


def test_the_published_totals(data):
    for case in reference(data / "dynamic"):
        if case["file"] in ("airland1.txt", "airland4.txt", "airland8.txt", "airland9.txt"):
            result = replay(read(data / "orlib" / case["file"]), int(case["runways"]), **PATIENT)
            published = float(case["cost"]) + float(case["displacement"])
            assert result.cost + result.displacement == pytest.approx(published), case


def mixed_day():
    day = generate(Demand(flights=50, seed=2, rate=55, departures=0.4))
    arrivals = [flight for flight in day.flights if not flight.departs]
    start = day.flights[20].target
    return day, Rules(
        airport=read_airport("staggered"),
        closures=[Closure(1, start, start + 400), Closure(2, start + 200, start + 700, "arrivals")],
        pins=[Pin(arrivals[9].id, time=arrivals[9].target + 200), Pin(arrivals[15].id, runway=2)],
        costs="euro",
        buffer=10,
    )


def days():
    yield *mixed_day(), {}
    yield generate(Demand(flights=40, seed=5, rate=42)), Rules(max_shift=2), {"freeze": 300}
    yield generate(Demand(flights=40, seed=1, rate=42)), Rules(max_delay=120, costs="delay"), {}
    for seed in seeds(12):
        yield appearing(rush(seed), seed, notice=600)


def test_the_updates_tell_the_whole_story_and_end_in_a_valid_plan():
    moves = 0
    for instance, rules, options in days():
        document = json.loads(json.dumps(replayed(instance, rules, **options).to_dict()))
        assert_nobody_frozen_moves(document)
        assert recomputed(instance.priced(rules.costs), document) == pytest.approx(
            (document["cost"], document["displacement"], document["moves"])
        )
        assert [each["time"] for each in document["updates"]] == sorted(
            {flight.appearance for flight in instance.flights}
        )
        final = {each["id"]: (each["runway"], each["time"]) for each in document["landings"]}
        plan = Schedule(
            instance, rules, *zip(*(final[f.id] for f in instance.flights), strict=True)
        )
        faults = {violation.kind for violation in plan.violations}
        assert faults == ({"overrun"} if document["status"] == "overrun" else set())
        assert bool(document["warnings"]) == bool(faults)
        moves += document["moves"]
    assert moves > 50


def test_no_step_sees_the_future():
    for instance, rules, options in days():
        whole = replayed(instance, rules, **options).updates
        cut = whole[len(whole) * 2 // 3].time
        early = only(instance, [each for each in instance.flights if each.appearance < cut])
        part = replayed(early, rules, **options).updates
        assert part == tuple(update for update in whole if update.time < cut)


def test_when_everything_appears_at_once_it_is_solve():
    for instance, rules in [*map(airport_case, seeds(40)), *map(rush, seeds(4)), mixed_day()]:
        best = solve_with(instance, rules, Settings(time_limit=600))
        if best.status == "optimal":
            result = replayed(announced(instance, *[-1000] * len(instance)), rules)
            assert result.cost == pytest.approx(best.cost)
            assert [(each.moves, each.proven) for each in result.updates] == [(0, True)]


def test_fcfs_and_foresight_are_those_of_solve():
    day = generate(Demand(flights=30, seed=4, rate=40))
    result = replay(day, time_limit=600, foresight_limit=600)
    assert result.fcfs_cost == solve(day, method="fcfs").cost
    assert (result.foresight_status, result.foresight_cost) == ("optimal", solve(day).cost)
    assert result.foresight_cost < result.cost < result.fcfs_cost


def test_a_step_with_no_room_overruns_least_and_the_day_goes_on():
    traffic = announced(apart(10, (100, 100, 150), (100, 100, 104), (300, 300, 310)), 0, 50, 60)
    result = replay(traffic, freeze=50)
    assert times_told(result) == [(0, {"1": 100}), (50, {"2": 110}), (60, {"3": 300})]
    assert (result.status, [each.overrun for each in result.updates]) == ("overrun", [0, 6, 0])
    assert "At 50 " in result.warnings[0] and "1 flight (2) overran, by 6 " in result.warnings[0]
    assert result.foresight_status == "optimal"


def test_a_flight_that_appears_after_its_latest_time_lands_at_once():
    result = replay(announced(apart(10, (0, 5, 20)), 32.5))
    assert (result.status, result.landings[0].time) == ("overrun", 32.5)


def test_a_step_with_no_time_still_has_a_plan_and_says_that_it_is_unproven():
    day, rules = mixed_day()
    for limits in (rules, Rules(max_shift=1)):
        result = replayed(day, limits, time_limit=1e-9)
        assert_nobody_frozen_moves(result.to_dict())
        assert len(result.landings) == len(day) and "not proven" in result.notes[0]


def test_pins_that_defeat_the_quick_start_get_more_time():
    """Dealt out in turn, flight 1 takes runway 2, which 3 or 4 needs."""
    flights = [Flight(str(n), 0, n, 99, wake="M", appearance=0) for n in range(1, 5)]
    flights[2:] = [replace(each, runways=(2, 3)) for each in flights[2:]]
    flights[:2] = [replace(flights[0], runways=(2, 4)), replace(flights[1], runways=(1, 2))]
    traffic = Instance(flights, standard_table("icao"))
    pins = [Pin(each.id, time=each.target) for each in flights]
    assert solve(traffic, 4, "fcfs", pins=pins).cost is None
    assert replay(traffic, 4, pins=pins, time_limit=1e-9).cost == 0


def test_far_flights_are_held_in_a_long_queue(monkeypatch):
    monkeypatch.setattr(step, "NEIGHBOURS", 3)
    day = generate(Demand(flights=40, seed=5, rate=44))
    day = announced(day, *(flight.target - 3000 for flight in day.flights))
    for rules in (Rules(), Rules(max_shift=2), Rules(max_delay=300)):
        result = replayed(day, rules)
        assert_nobody_frozen_moves(result.to_dict())
        assert result.moves and not all(update.proven for update in result.updates)


def test_a_pinned_time_is_kept_free_before_its_flight_appears():
    result = replay(CHEAP_THEN_DEAR, freeze=50, pins=[Pin("2", time=102)])
    assert times_told(result) == [(0, {"1": 112}), (50, {"2": 102})]


def test_what_no_plan_can_keep_is_infeasible():
    clash = replay(CHEAP_THEN_DEAR, pins=[Pin("1", time=100), Pin("2", time=105)])
    stranded = replay(
        Instance([Flight("A", 0, 0, 9, wake="M", runways=(2,))], standard_table("icao"))
    )
    for result, cause in ((clash, "pins conflict"), (stranded, "permitted for A")):
        assert (result.status, result.cost, result.landings) == ("infeasible", None, ())
        assert cause in result.notes[0]


def test_a_shift_limit_that_landed_flights_have_broken_is_refused_by_name():
    traffic = announced(apart(10, (0, 0, 999), (20, 20, 999), (40, 40, 999)), 500, 0, 0)
    with pytest.raises(InputError, match="limit of 1 on position shifts: at 500"):
        replay(traffic, max_shift=1)
    assert replay(traffic, max_shift=2).status == "feasible"


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"objective": "throughput"}, "objective throughput"),
        ({"freeze": -1}, "freeze"),
        ({"horizon": float("nan")}, "horizon"),
        ({"stability": float("inf")}, "stability"),
        ({"time_limit": 0}, "time limit"),
        ({"foresight_limit": -1}, "time limit"),
        ({"pins": [Pin("9", 1)]}, "flight 9"),
        ({"punctuality": -1}, "punctuality"),
        ({"runs": 10_001}, "runs"),
        ({"seed": -1}, "seed"),
        ({"eta_error": 5, "max_shift": 1}, "position shifts under ETA errors"),
    ],
)
def test_bad_input_is_named(options, cause):
    with pytest.raises(InputError, match=cause):
        replay(CHEAP_THEN_DEAR, **options)


def test_a_pin_before_its_flight_appears_is_refused():
    with pytest.raises(InputError, match="flight 1 at 5: the flight only appears at 10"):
        replay(announced(apart(10, (0, 5, 20)), 10), pins=[Pin("1", time=5)])


def test_stop_keeps_the_updates_so_far():
    day, shares = generate(Demand(flights=20, seed=1)), []
    result = replay(day, stop=lambda: len(shares) >= 5, progress=shares.append, **PATIENT)
    assert (result.status, result.stopped, result.cost) == ("unknown", True, None)
    assert result.updates == replay(day, **PATIENT).updates[:5]
    assert shares == [0.05, 0.1, 0.15, 0.2, 0.25]
