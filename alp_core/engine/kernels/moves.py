"""Moves: the landings that could extend a layer's labels, each with a bound on the whole plan."""

import numpy as np

from alp_core.engine.kernels.flights import (
    EARLY,
    LATE,
    NEVER,
    NOBODY,
    Flights,
    Ticks,
    affordable,
    first_open,
    has_bit,
    slope,
)
from alp_core.engine.kernels.jit import helper
from alp_core.engine.kernels.labels import (
    Layer,
    Move,
    clear_from,
    peer_chains,
    repeats_a_slot,
)
from alp_core.engine.kernels.outlook import (
    Outlook,
    Relaxation,
    Waiting,
    in_reach,
    look_ahead,
    paths_ahead,
)
from alp_core.engine.kernels.shortlist import CUTOFF, Moves
from alp_core.engine.kernels.timings import try_times


@helper
def extend_set(
    relaxation: Relaxation, layer: Layer, group: int, place: int, outlook: Outlook, moves: Moves
) -> None:
    """Record every move that lands a flight in `place` after a label of the set `group`."""
    flights, multipliers = relaxation.flights, relaxation.paths.multipliers
    landed, first = layer.landed[group], layer.first_waiting[group]
    size, beyond, due, last_place = 0, len(multipliers), NEVER, NEVER
    for flight in range(first, len(multipliers)):
        if flights.earliest[flight] > due + flights.reach:
            beyond = flight
            break
        if not has_bit(landed, flight):
            outlook.near[size] = flight
            size += 1
            due = min(due, flights.latest[flight])
            last_place = min(last_place, flights.places[flight, 1])
    if last_place < place:
        return
    waiting = Waiting(landed, outlook.near[:size], beyond)
    least, label = np.inf, layer.head[group]
    while label != NOBODY:
        soon = in_reach(flights, waiting, layer.now[label])
        ahead = paths_ahead(relaxation, layer, label, soon, outlook)
        least = min(least, layer.least[label] + ahead)
        _find_idlers(flights, layer, label, waiting, outlook)
        label = layer.sibling[label]
    slack = moves.limits[CUTOFF] - least - layer.waiting_multiplier[group]
    if slack < 0:
        return
    for flight in waiting.near:
        outlook.due[flight] = affordable(flights, flight, multipliers[flight] + slack, LATE)
        due = min(due, outlook.due[flight])
    for flight in waiting.near:
        soonest = affordable(flights, flight, multipliers[flight] + slack, EARLY)
        within = Ticks(max(soonest, relaxation.reduced_costs.soonest[flight]), due)
        eligible = within.low <= due and flights.places[flight, 0] <= place
        for word in range(first >> 6, len(landed) if eligible else 0):
            eligible &= flights.predecessors[flight, word] & ~landed[word] == 0
        if eligible:
            _extend_by(relaxation, layer, (group, flight), within, waiting, outlook, moves)


@helper
def _extend_by(
    relaxation: Relaxation,
    layer: Layer,
    extension: tuple[int, int],
    within: Ticks,
    waiting: Waiting,
    outlook: Outlook,
    moves: Moves,
) -> None:
    """Once through the set's labels to learn which ticks matter, and once more to try them."""
    flights, (group, flight) = relaxation.flights, extension
    since, until = NEVER, -NEVER
    for trying in (False, True):
        label = layer.head[group]
        while label != NOBODY and not moves.stop[0]:
            for slot in range(len(layer.slots.kind)):
                low, high = _span(flights, layer, (label, slot, flight), within, outlook)
                if low <= high and not trying:
                    since, until = min(since, low), max(until, high)
                elif low <= high and not repeats_a_slot(layer, label, slot):
                    high = _leaving_room(
                        flights, layer, (label, slot, flight), high, waiting, outlook
                    )
                    if low <= high:
                        move = Move(group, label, slot, flight, low, high, 0, 0)
                        try_times(relaxation, layer, move, since, waiting, outlook, moves)
            label = layer.sibling[label]
        if trying or since > until:
            return
        waiting = in_reach(flights, waiting, until)
        look_ahead(relaxation, waiting, flight, Ticks(since, until), outlook)


@helper
def _leaving_room(
    flights: Flights,
    layer: Layer,
    landing: tuple[int, int, int],
    high: int,
    waiting: Waiting,
    outlook: Outlook,
) -> int:
    """The last tick up to `high` after which some runway is ready in time for each other flight."""
    (label, slot, flight), slots = landing, layer.slots
    for other in waiting.near:
        due, follower, latest = outlook.due[other], flights.wake[other], -NEVER
        if due >= high + flights.reach or other == flight:
            continue
        for beside, relation in enumerate(slots.relation[slot]):
            if layer.ready[label, beside, follower] <= due:
                latest = max(latest, due - slots.gaps[relation, flights.wake[flight], follower])
        high = min(high, latest)
    return high


@helper
def _find_idlers(
    flights: Flights, layer: Layer, label: int, waiting: Waiting, outlook: Outlook
) -> None:
    """For each slot, a flight that would pay for any time that the runway stood idle."""
    for slot in range(len(layer.slots.kind)):
        runway, soonest_gone = layer.runway[label, slot], NEVER
        outlook.idler[label, slot] = NOBODY
        for flight in waiting.near:
            if flights.earliest[flight] >= soonest_gone or not layer.slots.finds_idlers:
                break
            if not flights.allowed[flight, runway] or flights.family[flight] < 0:
                continue
            time = max(flights.target[flight], _unhurried(flights, layer, (label, slot, flight)))
            time = first_open(flights, flight, runway, time)
            gone = time + layer.slots.gone_after[flights.wake[flight]]
            if gone < soonest_gone and slope(flights, flight, time) > 0:
                soonest_gone = gone
                outlook.idler[label, slot], outlook.idle_from[label, slot] = flight, time


@helper
def _unhurried(flights: Flights, layer: Layer, landing: tuple[int, int, int]) -> int:
    """When a `landing` (label, slot, flight) is possible with every chain at its foot."""
    label, slot, flight = landing
    time = layer.ready[label, slot, flights.wake[flight]]
    first_chain, end_chain = peer_chains(layer.slots, slot)
    for chain in range(first_chain, end_chain):
        time = max(time, clear_from(layer, label, chain, slot, flights.wake[flight]))
    return time


@helper
def _span(
    flights: Flights, layer: Layer, landing: tuple[int, int, int], within: Ticks, outlook: Outlook
) -> Ticks:
    """The ticks worth trying. Past the target and the staircases' feet, later is only worse."""
    (label, slot, flight), slots = landing, layer.slots
    runway, wake = layer.runway[label, slot], flights.wake[flight]
    low = max(layer.ready[label, slot, wake], within.low)
    if low > within.high or not flights.allowed[flight, runway]:
        return Ticks(0, -1)
    cheapest = flights.target[flight] if slope(flights, flight, low) < 0 else low
    high = first_open(flights, flight, runway, max(cheapest, _unhurried(flights, layer, landing)))
    for other in range(len(slots.kind)):  # no best plan leaves room for an idler to go first
        idler = outlook.idler[label, other]
        if idler != NOBODY:
            hides = other == slot and idler != flight
            leader = flights.wake[idler]
            room = slots.hidden_after[leader, wake] if hides else slots.gone_after[leader]
            high = min(high, outlook.idle_from[label, other] + room - 1)
    return Ticks(low, min(within.high, high))
