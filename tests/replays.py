"""Days to replay, and the published rules applied to a replay's updates. No live code is used."""

import random
from dataclasses import replace
from typing import NamedTuple

from alp_core import Instance, SeparationMatrix, replay

PATIENT = {"time_limit": 600, "foresight_limit": 0}  # so that a busy computer changes nothing


def replayed(instance, rules, **options):
    keywords = {name: value for name, value in vars(rules).items() if name != "layout"}
    return replay(instance, **keywords, **(PATIENT | options))


def appearing(case, seed, notice):
    """The case with appearance times, a freeze and a stability. No pin is before its flight."""
    (instance, rules), rng = case, random.Random(seed)
    pinned = {pin.flight: pin.time for pin in rules.pins if pin.time is not None}
    flights = []
    for flight in instance.flights:
        appears = flight.target - rng.randint(-1, notice)
        flights.append(replace(flight, appearance=min(appears, pinned.get(flight.id, appears))))
    options = {"freeze": rng.randint(0, notice // 2), "stability": rng.choice([0, 0.5, 1, 1, 3])}
    return replace(instance, flights=flights), rules, options


def only(instance, flights):
    """The traffic cut down to these flights, which may be changed ones."""
    rows, separation = [instance.index_of[each.id] for each in flights], instance.separation
    if isinstance(separation, SeparationMatrix):
        separation = SeparationMatrix(separation.minima[rows][:, rows])
    return Instance(flights, separation, instance.clock)


def displaced(flight, before, time):
    later = flight.late_cost * max(0, time - before) * (before >= flight.target)
    return later + flight.early_cost * max(0, before - time) * (before <= flight.target)


class Step(NamedTuple):
    """`before` and `after` give each planned flight's runway and time, by its id."""

    update: dict
    before: dict
    after: dict


def steps(document):
    plan = {}
    for update in document["updates"]:
        told = {each["id"]: (each["runway"], each["time"]) for each in update["landings"]}
        yield Step(update, plan, plan := plan | told)


def assert_nobody_frozen_moves(document):
    for update, before, after in steps(document):
        for name in (each["id"] for each in update["landings"]):
            assert after[name][1] >= update["time"]
            if name in before:
                assert before[name][1] > update["time"] + document["freeze"]
                assert before[name] != after[name]
    assert after == {each["id"]: (each["runway"], each["time"]) for each in document["landings"]}


def recomputed(instance, document):
    """Cost, displacement and moves, from the updates alone."""
    flights, displacement, moves = {each.id: each for each in instance.flights}, 0, 0
    for _, before, after in steps(document):
        displacement += sum(displaced(flights[n], before[n][1], after[n][1]) for n in before)
        moves += sum(before[name][1] != after[name][1] for name in before)
    return sum(each.cost_at(after[name][1]) for name, each in flights.items()), displacement, moves
