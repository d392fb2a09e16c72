"""Moves: the landings that could extend a layer's labels, each with a bound on the whole plan."""

from typing import NamedTuple

import numpy as np

from alp_core.engine import tuning
from alp_core.engine.kernels.drafts import is_crowded
from alp_core.engine.kernels.flights import (
    EARLY,
    LATE,
    NEVER,
    NOBODY,
    Flights,
    Ticks,
    affordable,
    cost_at,
    first_open,
    greater,
    has_bit,
    slope,
)
from alp_core.engine.kernels.jit import helper
from alp_core.engine.kernels.labels import (
    Layer,
    Move,
    clear_from,
    held_until,
    peer_chains,
    repeats_a_slot,
)
from alp_core.engine.kernels.outlook import (
    Outlook,
    Relaxation,
    Waiting,
    in_reach,
    look_ahead,
    path_held_up,
    paths_ahead,
)
from alp_core.engine.kernels.paths import Lanes
from alp_core.engine.kernels.shortlist import CEILING, CUTOFF, DROPPED, Moves, record


class _Ahead(NamedTuple):
    """The chains that a landing meets, as bits."""

    holding: int  # they hold it up unless they land before their foot
    lasting: int  # they hold it up or are in its slot, and may hold up later flights beyond it


class _Prospect(NamedTuple):
    """What a move's bound adds to the cost of its tick."""

    since: int  # the tick at which the outlook begins
    paid: float
    onward: float  # at least
    rest: float  # at least; `paid` is part of it


class _Stretch(NamedTuple):
    """Ticks that will make one move."""

    first: int
    last: int
    bound: float
    estimate: float


_NO_STRETCH = _Stretch(NEVER, NEVER, np.inf, np.inf)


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
        due = min(due, affordable(flights, flight, multipliers[flight] + slack, LATE))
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
        while label != NOBODY:
            for slot in range(len(layer.slots.kind)):
                low, high = _span(flights, layer, (label, slot, flight), within, outlook)
                if low <= high and not trying:
                    since, until = min(since, low), max(until, high)
                elif low <= high and not repeats_a_slot(layer, label, slot):
                    move = Move(group, label, slot, flight, low, high, 0, 0)
                    _try_times(relaxation, layer, move, since, waiting, outlook, moves)
            label = layer.sibling[label]
        if trying or since > until:
            return
        waiting = in_reach(flights, waiting, until)
        look_ahead(relaxation, waiting, flight, Ticks(since, until), outlook)


@helper
def _find_idlers(
    flights: Flights, layer: Layer, label: int, waiting: Waiting, outlook: Outlook
) -> None:
    """For each slot, a flight that would pay for any time that the runway stood idle."""
    for slot in range(len(layer.slots.kind)):
        runway, soonest_gone = layer.runway[label, slot], NEVER
        outlook.idler[label, slot] = NOBODY
        for flight in waiting.near:
            if flights.earliest[flight] >= soonest_gone or layer.slots.gone_after[0] == NEVER:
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


@helper
def _chains_ahead(flights: Flights, layer: Layer, move: Move, waiting: Waiting) -> _Ahead:
    (_, label, slot, flight, low, _, _, _), slots = move, layer.slots
    wake, (first_peer, end_peer) = flights.wake[flight], slots.peers[slot]
    holding = lasting = 0
    for chain in range(first_peer * slots.chains, end_peer * slots.chains):
        clear, foot = clear_from(layer, label, chain, slot, wake), layer.steps[label, chain] - 1
        holding |= (clear > low) << chain
        if foot == 0 or (clear <= low and chain // slots.chains != slot):
            continue
        lasts = False
        for peer in range(first_peer, first_peer if flights.neighbours_suffice else end_peer):
            for follower, gap in enumerate(slots.gaps[slots.relation[slot, peer], wake]):
                until = held_until(layer, label, chain, peer, follower) + foot
                if until > max(layer.ready[label, peer, follower], max(low, clear) + gap, low):
                    lasts |= follower != wake or until > _next_of_class(flights, flight, waiting)
        lasting |= lasts << chain
    return _Ahead(holding, lasting)


@helper
def _next_of_class(flights: Flights, flight: int, waiting: Waiting) -> int:
    """No other waiting flight of this one's class can land before this."""
    for other in waiting.near:
        if other != flight and flights.wake[other] == flights.wake[flight]:
            return flights.earliest[other]
    return flights.earliest[waiting.beyond] if waiting.beyond < len(flights.wake) else NEVER


@helper
def _try_times(
    relaxation: Relaxation,
    layer: Layer,
    move: Move,
    since: int,
    waiting: Waiting,
    outlook: Outlook,
    moves: Moves,
) -> None:
    """Record the ticks that stay within the limit, with each lasting chain spared or tied."""
    flights, (group, label, slot, flight, low, high, _, _) = relaxation.flights, move
    multiplier, lane = relaxation.paths.multipliers[flight], outlook.lane[slot]
    paid = layer.least[label] + layer.waiting_multiplier[group] - multiplier
    onward = outlook.onward[relaxation.paths.lanes.kind[lane]]
    holding, lasting = ahead = _chains_ahead(flights, layer, move, waiting)
    rest = paid + _other_lanes(relaxation.paths.lanes, layer, move, holding, low - since, outlook)
    rest += outlook.excess[low - since]
    at_best = rest + cost_at(flights, flight, min(max(flights.target[flight], low), high))
    held_up = onward[low - since]
    if not flights.neighbours_suffice and at_best + held_up <= moves.limits[CUTOFF]:
        behind = path_held_up(relaxation, layer, label, (slot, flight, low), waiting, outlook)
        held_up = greater(held_up, behind)
    soonest = at_best + held_up
    if soonest > moves.limits[CEILING]:
        return
    estimate = soonest + outlook.reduced_cost[low - since]
    if moves.limits[CUTOFF] < min(moves.limits[CEILING], estimate):
        moves.limits[DROPPED] = min(moves.limits[DROPPED], soonest)
        return
    prospect, tied = _Prospect(since, paid, held_up, rest), holding & lasting
    while True:  # through the subsets
        choice = Move(group, label, slot, flight, low, high, lasting & ~tied, tied)
        _try_stretches(relaxation, layer, choice, ahead, prospect, outlook, moves)
        if tied == 0:
            return
        tied = (tied - 1) & holding & lasting


@helper
def _try_stretches(
    relaxation: Relaxation,
    layer: Layer,
    move: Move,
    ahead: _Ahead,
    prospect: _Prospect,
    outlook: Outlook,
    moves: Moves,
) -> None:
    """A tick is worth a move if it is cheaper than the one before, and only so with all the ties.

    A spared chain counts on the flight landing as late as it may, so each fall is its own move.
    """
    flights, lanes = relaxation.flights, relaxation.paths.lanes
    (_, label, slot, flight, low, high, spared, tied), (since, paid, held_up, rest) = move, prospect
    onward, crowded = (
        outlook.onward[lanes.kind[outlook.lane[slot]]],
        is_crowded(layer.slots, slot, spared),
    )
    runway, never_closed = layer.runway[label, slot], len(flights.closures) == 0
    stretch, before, cheapest = _NO_STRETCH, np.inf, np.inf
    opening = _opening_ties(flights, layer, move, ahead)
    for time in range(low, high + 1):
        if not (never_closed or first_open(flights, flight, runway, time) == time):
            before = np.inf
            continue
        own = cost_at(flights, flight, time)
        own += _hurrying(flights, layer, move, ahead.holding & ~spared, time)
        gain, before = before - own, own
        if time == low:
            worth = tied == opening
        else:
            worth = 0 < gain <= _least_gain(flights, layer, move, time) * (1 + 1e-9) + 1e-12 * own
        if spared and (crowded or gain == np.inf or not worth):
            _record_stretch(moves, move, stretch)
            stretch = _NO_STRETCH
        worth, cheapest = worth and (spared != 0 or own < cheapest), min(cheapest, own)
        tick = time - since
        cost = own + _hurrying(flights, layer, move, ahead.holding & spared, time)
        cost += greater(held_up, onward[tick])
        if not worth or cost + rest > moves.limits[CUTOFF]:
            continue
        rest = paid + _other_lanes(lanes, layer, move, ahead.holding, tick, outlook)
        rest += outlook.excess[tick]  # never falls as time goes on
        bound = cost + rest
        if bound <= moves.limits[CUTOFF]:
            estimate = bound + outlook.reduced_cost[tick]
            if crowded and time < min(high, flights.target[flight]):  # seldom needed, and many
                estimate += tuning.DOUBLE_HURRY * relaxation.paths.multipliers[flight]
            stretch = _stretched(stretch, time, bound, estimate)
    _record_stretch(moves, move, stretch)


@helper
def _opening_ties(flights: Flights, layer: Layer, move: Move, ahead: _Ahead) -> int:
    """Which choice of ties has the first tick: none, unless sparing would only repeat a tie."""
    if ahead.holding & ~ahead.lasting or slope(flights, move.flight, move.low) < 0:
        return 0
    for chain in range(layer.steps.shape[1]):
        if ahead.holding == 1 << chain:
            wake = flights.wake[move.flight]
            return ahead.holding * (
                held_until(layer, move.parent, chain, move.slot, wake) == move.low
            )
    return 0


@helper
def _least_gain(flights: Flights, layer: Layer, move: Move, time: int) -> float:
    """The least that any tied chain saves by this last tick."""
    least, chain = np.inf, 0
    while move.tied >> chain:
        bit = move.tied & 1 << chain
        if bit:
            before = _hurrying(flights, layer, move, bit, time - 1)
            least = min(least, before - _hurrying(flights, layer, move, bit, time))
        chain += 1
    return least


@helper
def _record_stretch(moves: Moves, move: Move, stretch: _Stretch) -> None:
    (group, label, slot, flight, _, _, spared, tied), (first, last, bound, estimate) = move, stretch
    if first != NEVER:
        record(moves, bound, estimate, Move(group, label, slot, flight, first, last, spared, tied))


@helper
def _stretched(stretch: _Stretch, time: int, bound: float, estimate: float) -> _Stretch:
    first = min(stretch.first, time)
    return _Stretch(first, time, min(stretch.bound, bound), min(stretch.estimate, estimate))


@helper
def _hurrying(flights: Flights, layer: Layer, move: Move, chains: int, time: int) -> float:
    """What it costs `chains` above their feet to let the flight land at `time`."""
    label, extra, chain = move.parent, 0.0, 0
    while chains >> chain:
        if chains >> chain & 1:
            foot = layer.stair[label, chain] + layer.steps[label, chain] - 1
            clear = clear_from(layer, label, chain, move.slot, flights.wake[move.flight])
            extra += layer.stairs[foot - max(0, clear - time)] - layer.stairs[foot]
        chain += 1
    return extra


@helper
def _other_lanes(
    lanes: Lanes, layer: Layer, move: Move, holding: int, tick: int, outlook: Outlook
) -> float:
    """Their best paths. A chain's hurry counts once, so not here if it holds up the flight."""
    total = 0.0
    for lane, kind in enumerate(lanes.kind):
        if lane != outlook.lane[move.slot]:
            first, end = lanes.first_slot[lane], lanes.first_slot[lane + 1]
            hurried = holding & (1 << end * layer.slots.chains) - (1 << first * layer.slots.chains)
            ahead = (outlook.at_once if hurried else outlook.ahead)[move.parent, lane]
            relation = layer.slots.relation[move.slot, first]
            total += greater(ahead, outlook.elsewhere[relation, kind, tick])
    return total
