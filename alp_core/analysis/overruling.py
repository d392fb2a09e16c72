"""What a controller's decisions about single flights come to, as pins and traffic."""

from dataclasses import replace

import numpy as np

from alp_core.formats.airlines import airline_of
from alp_core.problem.arrays import Ints
from alp_core.problem.clock import format_time, plain_number
from alp_core.problem.errors import InputError
from alp_core.problem.instance import Flight, Instance
from alp_core.problem.rules import Pin, Rules
from alp_core.problem.schedule import Schedule
from alp_core.problem.separation import SeparationMatrix
from alp_core.solver_model.greedy import land_in_order
from alp_core.solver_model.grid import make_task
from alp_core.solver_model.timing import retime

_NEIGHBOURS = 12  # on each side of the two, whose times are weighed with theirs
_RETIMING_SECONDS = 1.0


def repinned(rules: Rules, *pins: Pin, unpinned: str | None = None) -> Rules:
    """These pins replace their flights' earlier ones."""
    flights = {unpinned, *(pin.flight for pin in pins)}
    return replace(rules, pins=(*(pin for pin in rules.pins if pin.flight not in flights), *pins))


def pins_behind(schedule: Schedule, flight: str, leader: str) -> tuple[Pin, Pin]:
    """Pins that put `flight` next behind `leader` on its runway, at the best times for that order.

    Both are pinned, or the next solve would simply put the leader behind again.
    """
    instance, rules = schedule.instance, repinned(schedule.rules, unpinned=flight)
    behind, ahead = instance.index_of[flight], instance.index_of[leader]
    runway, follower = schedule.runways[ahead], instance.flights[behind]
    if runway not in rules.runways_for(follower):
        raise InputError(f"{flight} may not use runway {rules.runway_name(runway)}.")
    gap = float(rules.gaps(instance).on_one_runway(ahead, behind))
    times = _best_times(schedule, rules, behind, ahead)
    if times is None:  # others must make way, which the solve will see to
        pinned = any(pin.flight == leader and pin.time is not None for pin in rules.pins)
        first = schedule.times[ahead] if pinned else instance.flights[ahead].earliest
        at = max(first, min(schedule.times[ahead], rules.latest(follower) - gap))
        times = at, plain_number(max(at + gap, follower.earliest))
    if times[1] > rules.latest(follower):
        soonest, latest = (
            format_time(at, instance.clock) for at in (times[1], rules.latest(follower))
        )
        raise InputError(
            f"Behind {leader}, {flight} could go at {soonest} at the soonest, but its window ends "
            f"at {latest}."
        )
    on = runway if rules.runways > 1 else None
    return Pin(leader, on, times[0]), Pin(flight, on, times[1])


def _best_times(
    schedule: Schedule, rules: Rules, behind: int, ahead: int
) -> tuple[float, float] | None:
    """With everybody near them keeping runway and turn. None if that does not fit."""
    task, grid = make_task(schedule.instance, replace(rules, max_shift=None))
    plan = grid.plan(schedule)
    order = task.sequence(plan).tolist()
    left = order.index(behind)
    order.remove(behind)
    order.insert(place := order.index(ahead) + 1, behind)
    plan.runway[behind] = plan.runway[ahead]
    near = np.array(order[max(0, min(left, place) - _NEIGHBOURS) : max(left, place) + _NEIGHBOURS])
    part = task.subset(near)
    part = replace(part, allowed=plan.runway[near, None] == np.arange(task.runways))
    start = land_in_order(part, np.arange(len(near)), part.earliest)
    best = start and retime(part, start, _RETIMING_SECONDS)
    if best is None or part.overrun(best):
        return None
    first, second = (int(best.time[near == flight][0]) for flight in (ahead, behind))
    # A pin on another flight may have split the two, or turned them round.
    between = (best.runway == plan.runway[ahead]) & (first < best.time) & (best.time < second)
    return None if second < first or between.any() else (grid.time(first), grid.time(second))


def without_flight(instance: Instance, flight: str) -> Instance:
    if len(instance) == 1:
        raise InputError(f"{flight} is the only flight, and the traffic needs at least one.")
    kept = np.delete(np.arange(len(instance)), instance.index_of[flight])
    return _with_flights(instance, [instance.flights[index] for index in kept], kept)


def with_flight_like(instance: Instance, model: str, name: str, target: float) -> Instance:
    """One more flight, with the aircraft, costs, separations and length of window of `model`."""
    if not name or name in instance.index_of:
        raise InputError(
            f"There is a flight {name} already." if name else "Give the flight a name."
        )
    like = instance.flights[index := instance.index_of[model]]

    def shifted(time: float) -> float:
        return plain_number(time + target - like.target)

    added = replace(
        like,
        id=name,
        airline=airline_of(name),
        runways=None,
        earliest=shifted(like.earliest),
        target=target,
        latest=shifted(like.latest),
        appearance=None if like.appearance is None else shifted(like.appearance),
    )
    rows = np.append(np.arange(len(instance)), index)
    return _with_flights(instance, [*instance.flights, added], rows)


def kinds_of_flight(instance: Instance) -> dict[str, str]:
    """One flight of each kind that the traffic has, with the words for that kind."""
    if isinstance(instance.separation, SeparationMatrix):
        return {flight.id: f"Like flight {flight.id}" for flight in instance.flights}
    kinds = {}
    for flight in reversed(instance.flights):
        operation = flight.operation * instance.has_departures
        parts = flight.aircraft_type, f"category {flight.wake}", operation
        kinds[", ".join(filter(None, parts))] = flight.id
    return {flight: kind for kind, flight in sorted(kinds.items())}


def _with_flights(instance: Instance, flights: list[Flight], rows: Ints) -> Instance:
    """`rows` gives each flight's separations, as those of one in `instance`."""
    separation = instance.separation
    if isinstance(separation, SeparationMatrix):
        class_of, table = instance.separation_classes
        separation = SeparationMatrix(table[np.ix_(class_of[rows], class_of[rows])])
    return replace(instance, flights=tuple(flights), separation=separation)
