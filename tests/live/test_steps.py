"""Every step of small replays under every rule, against brute force."""

from dataclasses import replace

import pytest

from alp_core import InputError, Pin
from tests.airports import airport_case, crossing_steps, one_way_ties
from tests.oracle import brute_force, cost_by_the_tick, random_case, seeds
from tests.replays import appearing, assert_nobody_frozen_moves, displaced, only, replayed, steps

FAMILIES = {
    "like runways": (random_case, 120),
    "airports": (lambda seed: airport_case(seed, (2, 5)), 80),
    "crossing steps": (crossing_steps, 20),
    "one-way ties": (one_way_ties, 8),
}
A_TICK_MOVED = 1e-5  # far less than any difference in cost
ROOM_TO_OVERRUN = 30


def problem_of(step, instance, rules, freeze):
    """The step as a static problem, with the frozen flights pinned and no time before now."""
    now, pins = step.update["time"], {pin.flight: pin for pin in rules.pins}
    slots_kept = {name for name, pin in pins.items() if pin.time is not None}
    flights = []
    for flight in (f for f in instance.flights if f.id in step.after or f.id in slots_kept):
        runway, time = step.before.get(flight.id, (None, float("inf")))
        if time <= now + freeze:
            pins[flight.id] = Pin(flight.id, runway, time)
        flights.append(flight)
    return only(instance, flights), {f.id: pins.get(f.id) for f in flights}


def least(traffic, pins, rules, now, cost_of, room=0):
    """`cost_of` may refuse a time. `room` is for those that pass their latest times."""

    def widened(flight):
        pin = pins[flight.id]
        last = rules.latest(flight) + room if pin is None or pin.time is None else pin.time
        return replace(flight, latest=max(last, flight.target))

    def priced(flight, time):
        own, pin = traffic.flights[traffic.index_of[flight.id]], pins[flight.id]
        if time < now and (pin is None or pin.time is None):
            return float("inf")
        return cost_of(own, time)

    open_rules = replace(rules, pins=tuple(filter(None, pins.values())), max_delay=None)
    return brute_force(
        only(traffic, list(map(widened, traffic.flights))), open_rules, cost_of=priced
    )


def check_step(step, instance, rules, freeze, stability):
    traffic, pins = problem_of(step, instance, rules, freeze)
    now = step.update["time"]

    def worth(flight, time):
        before = step.before.get(flight.id, (None, time))[1]
        moving = stability * displaced(flight, before, time) + A_TICK_MOVED * abs(time - before)
        return cost_by_the_tick(flight, time) + moving

    def overrun(flight, time):
        return max(0, time - rules.latest(flight))

    def taken(cost_of):
        return sum(
            cost_of(each, step.after[each.id][1] if each.id in step.after else pins[each.id].time)
            for each in traffic.flights
        )

    if (best := least(traffic, pins, rules, now, worth)) is None:
        assert taken(overrun) == least(traffic, pins, rules, now, overrun, ROOM_TO_OVERRUN) > 0
    else:
        assert taken(worth) == pytest.approx(best, abs=A_TICK_MOVED / 10, rel=0)


@pytest.mark.parametrize("family", FAMILIES)
def test_each_step_is_the_best_and_of_the_best_moves_least(family):
    make, count = FAMILIES[family]
    moves = 0
    for seed in seeds(count, fewest=count):  # few of them have a move
        instance, rules, options = appearing(make(seed), seed, notice=8)
        try:
            result = replayed(instance, rules, **options)
        except InputError as error:
            assert rules.max_shift is not None and "position shifts" in str(error), seed
            continue
        if result.status == "infeasible":
            assert brute_force(instance, rules) is None, seed
            continue
        document = result.to_dict()
        assert_nobody_frozen_moves(document)
        for step in steps(document):
            try:
                check_step(step, instance, rules, **options)
            except AssertionError as error:
                raise AssertionError(f"Seed {seed}, at {step.update['time']}") from error
        moves += result.moves
    assert moves > count / 10
