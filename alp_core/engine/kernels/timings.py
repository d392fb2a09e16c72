"""The ticks of one landing after one label: how they meet its chains, and their bounds."""

from typing import NamedTuple

import numpy as np

from alp_core.engine import tuning
from alp_core.engine.kernels.drafts import is_crowded
from alp_core.engine.kernels.flights import (
    NEVER,
    Flights,
    cost_at,
    first_open,
    greater,
    slope,
)
from alp_core.engine.kernels.jit import helper
from alp_core.engine.kernels.labels import (
    Layer,
    Move,
    clear_from,
    held_until,
)
from alp_core.engine.kernels.outlook import (
    Outlook,
    Relaxation,
    Waiting,
    path_held_up,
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
def try_times(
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
