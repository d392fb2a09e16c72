"""Moves: the landings that could extend a layer's labels, each with a bound on the whole plan."""

from typing import NamedTuple

import numpy as np

from alp_core.engine.kernels.flights import (
    EARLY,
    LATE,
    NEVER,
    NOBODY,
    Flights,
    Ticks,
    affordable,
    claimed_from,
    cost_at,
    first_open,
    greater,
    has_bit,
    lesser,
    slope,
)
from alp_core.engine.kernels.jit import helper
from alp_core.engine.kernels.labels import Layer, Move, repeats_a_slot
from alp_core.engine.kernels.paths import Origin, Paths, fold_paths, fold_paths_behind
from alp_core.engine.kernels.reduced_cost import ReducedCosts
from alp_core.problem.arrays import Bools, Floats, Ints
from alp_core.problem.gaps import ONE_RUNWAY

GROUP, PARENT, SLOT, FLIGHT, LOW, HIGH = range(6)  # a Move, as a row of `Moves.detail`
# `Moves.limits`: the highest bound and estimate worth recording, and the least bound of any
# move that was under that ceiling and is lost all the same.
CEILING, CUTOFF, DROPPED = range(3)


class Moves(NamedTuple):
    """The most promising moves so far. When they overflow, the worse half goes.

    Only a move's bound prunes. Its estimate adds the waiting flights' reduced costs, and ranks it.
    """

    used: Ints
    limits: Floats
    estimate: Floats
    bound: Floats
    detail: Ints
    scratch: Floats


class Outlook(NamedTuple):
    """Scratch for the set that is being extended."""

    near: Ints  # its waiting flights that can matter soon
    later: Floats  # kind × flight: the best path that begins with this flight or one after it
    value: Floats  # label × slot: the least of cost so far plus the path ahead
    onward: Floats  # kind × tick: the best path behind the flight being landed
    elsewhere: Floats  # relation × kind × tick: the best path on another runway
    related: Bools  # relation × kind: whether such a runway has that relation to another
    excess: Floats  # by tick: what waiting flights must then pay above their multipliers
    reduced_cost: Floats  # by tick: what they are likely to cost on top of that


class Relaxation(NamedTuple):
    """A task, and all that bounds what its waiting flights will cost."""

    flights: Flights
    paths: Paths
    reduced_costs: ReducedCosts


class _Waiting(NamedTuple):
    """The flights that one set has not landed."""

    landed: Ints
    near: Ints  # those that can matter soon
    beyond: int  # the first of all the others


def empty_moves(room: int) -> Moves:
    return Moves(
        used=np.zeros(1, dtype=np.int64),
        limits=np.zeros(3),
        estimate=np.empty(room),
        bound=np.empty(room),
        detail=np.empty((room, 6), dtype=np.int64),
        scratch=np.empty(room),
    )


def empty_outlook(flights: Flights, paths: Paths, width: int) -> Outlook:
    count, kinds = len(flights.target), len(flights.example)
    ticks = int((flights.latest - flights.earliest).max()) + 1
    opening = np.where(paths.first == NEVER, 0.0, paths.best[:, paths.cell])
    later = np.minimum.accumulate(np.pad(opening, ((0, 0), (0, 1)))[:, ::-1], axis=1)[:, ::-1]
    related = np.zeros((len(flights.tables), kinds), dtype=np.bool_)
    related[flights.relation, flights.kind] = flights.relation != ONE_RUNWAY
    return Outlook(
        near=np.empty(count, dtype=np.int64),
        later=later.copy(),
        value=np.empty((width + 1, len(flights.kind))),
        onward=np.empty((kinds, ticks)),
        elsewhere=np.empty((*related.shape, ticks)),
        related=related,
        excess=np.empty(ticks),
        reduced_cost=np.empty(ticks),
    )


@helper
def extend_set(
    relaxation: Relaxation, layer: Layer, group: int, place: int, outlook: Outlook, moves: Moves
) -> None:
    """Record every move that lands a flight in `place` after a label of the set `group`."""
    flights, multipliers = relaxation.flights, relaxation.paths.multipliers
    reduced_costs = relaxation.reduced_costs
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
    near = outlook.near[:size]
    waiting = _Waiting(landed, near, beyond)
    slack = moves.limits[CUTOFF] - _value_labels(relaxation, layer, group, waiting, outlook)
    if slack < 0:
        return
    for flight in near:
        due = min(due, affordable(flights, flight, multipliers[flight] + slack, LATE))
    for flight in near:
        soonest = affordable(flights, flight, multipliers[flight] + slack, EARLY)
        soonest = max(soonest, reduced_costs.soonest[flight])
        eligible = soonest <= due and flights.places[flight, 0] <= place
        for word in range(first >> 6, len(landed) if eligible else 0):
            eligible &= flights.predecessors[flight, word] & ~landed[word] == 0
        if not eligible:
            continue
        since, until, label = NEVER, -NEVER, layer.head[group]
        while label != NOBODY:
            for slot in range(len(flights.kind)):
                low, high = _span(flights, layer, label, slot, flight, Ticks(soonest, due))
                if low <= high:
                    since, until = min(since, low), max(until, high)
            label = layer.sibling[label]
        if since > until:
            continue
        _look_ahead(relaxation, waiting, flight, Ticks(since, until), outlook)
        _add_reduced_costs(relaxation, near, flight, Ticks(since, until), outlook)
        label = layer.head[group]
        while label != NOBODY:
            for slot in range(len(flights.kind)):
                low, high = _span(flights, layer, label, slot, flight, Ticks(soonest, due))
                if low <= high and not repeats_a_slot(flights, layer, label, slot):
                    move = Move(group, label, slot, flight, low, high)
                    _try_times(relaxation, layer, move, since, outlook, moves)
            label = layer.sibling[label]


@helper
def _value_labels(
    relaxation: Relaxation, layer: Layer, group: int, waiting: _Waiting, outlook: Outlook
) -> float:
    """Fill `outlook.value` for the set's labels, and return the best bound among them."""
    (flights, paths, _), (landed, near, beyond) = relaxation, waiting
    best, label = np.inf, layer.head[group]
    while label != NOBODY:
        bound = layer.waiting_multiplier[group]
        for slot in range(len(flights.kind)):
            kind, steps = flights.kind[slot], layer.steps[label, slot]
            ahead, stairs = outlook.excess[:steps], layer.stairs[layer.stair[label, slot] :]
            for step in range(steps):
                ahead[step] = outlook.later[kind, beyond]
            origin = Origin(landed, NOBODY, layer.now[label])
            for other in near:
                ready = layer.ready[label, slot, flights.wake[other]]
                fold_paths(paths, kind, other, ready, origin, ahead)
            value = np.inf
            for step in range(steps):
                value = lesser(value, stairs[step] + ahead[step])
            outlook.value[label, slot] = value
            bound += value
        best, label = min(best, bound), layer.sibling[label]
    return best


@helper
def _span(
    flights: Flights, layer: Layer, label: int, slot: int, flight: int, within: Ticks
) -> Ticks:
    """The ticks worth trying. Past the target and the staircase's foot, later is only worse."""
    runway = layer.runway[label, slot]
    if not flights.allowed[flight, runway]:
        return Ticks(0, -1)
    ready = layer.ready[label, slot, flights.wake[flight]]
    low = max(ready, layer.now[label], within.low)
    cheapest = flights.target[flight] if slope(flights, flight, low) < 0 else low
    high = max(low, cheapest, ready + layer.steps[label, slot] - 1)
    return Ticks(low, min(within.high, first_open(flights, flight, runway, high)))


@helper
def _look_ahead(
    relaxation: Relaxation, waiting: _Waiting, flight: int, ticks: Ticks, outlook: Outlook
) -> None:
    """What lies ahead of a landing of `flight` at each tick, whichever label it extends."""
    (flights, paths, _), (landed, near, beyond), (since, until) = relaxation, waiting, ticks
    origin = Origin(landed, flight, since)
    size, leader = until - since + 1, flights.wake[flight]
    for kind in range(len(flights.example)):
        onward = outlook.onward[kind, :size]
        for tick in range(size):
            onward[tick] = outlook.later[kind, beyond]
        for other in near:
            if other != flight:
                fold_paths_behind(flights, paths, kind, other, origin, onward)
        for relation in range(len(flights.tables)):
            if not outlook.related[relation, kind]:
                continue
            elsewhere = outlook.elsewhere[relation, kind, :size]
            for tick in range(size):
                elsewhere[tick] = outlook.later[kind, beyond]
            for other in near:
                if other != flight:
                    ready = since + flights.tables[relation, leader, flights.wake[other]]
                    fold_paths(paths, kind, other, ready, origin, elsewhere)
    _add_excess(relaxation, near, flight, ticks, outlook)


@helper
def _add_excess(
    relaxation: Relaxation, near: Ints, flight: int, ticks: Ticks, outlook: Outlook
) -> None:
    flights, multipliers, (since, until) = relaxation.flights, relaxation.paths.multipliers, ticks
    size, gaps = until - since + 1, flights.sure_gap[flights.wake[flight]]
    excess = outlook.excess[:size]
    for tick in range(size):
        excess[tick] = 0.0
    for other in near:
        if other == flight:
            continue
        # A convex cost lies above its tangent, which is taken where lateness can begin.
        ready = since + gaps[flights.wake[other]]
        touches = max(ready, flights.target[other])
        late, rate = ready - touches, slope(flights, other, touches)
        paid_for = multipliers[other] - cost_at(flights, other, touches)
        free, excused = (
            min(size, max(0, claimed_from(flights, flight, other) - since)),
            flights.excused_from[flight],
        )
        if (late + free) * rate > paid_for:
            for tick in range(free):
                excess[tick] += greater(0.0, (late + tick) * rate - paid_for)
        if free < size:
            when_excused = np.inf
            if excused <= flights.latest[other]:
                when_excused = max(0.0, cost_at(flights, other, excused) - multipliers[other])
            for tick in range(free, size):
                excess[tick] += greater(when_excused, (late + tick) * rate - paid_for)
        for tick in range(max(0, flights.latest[other] - ready + 1), size):
            excess[tick] = np.inf


@helper
def _add_reduced_costs(
    relaxation: Relaxation, near: Ints, flight: int, ticks: Ticks, outlook: Outlook
) -> None:
    (flights, _, reduced_costs), (since, until) = relaxation, ticks
    size = until - since + 1
    total, gaps = outlook.reduced_cost[:size], flights.sure_gap[flights.wake[flight]]
    for tick in range(size):
        total[tick] = 0.0
    for other in near:
        if other != flight:
            ready = since + gaps[flights.wake[other]]
            row = reduced_costs.by_tick[reduced_costs.begin[other] : reduced_costs.begin[other + 1]]
            offset = ready - reduced_costs.first[other]
            if since >= claimed_from(flights, flight, other):
                offset = max(offset, flights.excused_from[flight] - reduced_costs.first[other])
            if row[max(0, min(offset + size - 1, len(row) - 1))] == 0:
                continue
            for tick in range(size):
                total[tick] += row[np.uint64(max(0, min(offset + tick, len(row) - 1)))]
    for tick in range(size):
        total[tick] = greater(0.0, total[tick] - outlook.excess[tick])


@helper
def _try_times(
    relaxation: Relaxation, layer: Layer, move: Move, since: int, outlook: Outlook, moves: Moves
) -> None:
    """Record the ticks that stay within the limit: as one move, or each alone if it must be."""
    flights, (group, label, slot, flight, low, high) = relaxation.flights, move
    unpaid = layer.waiting_multiplier[group] - relaxation.paths.multipliers[flight]
    stairs, foot = layer.stairs[layer.stair[label, slot] :], layer.steps[label, slot] - 1
    ready, runway = layer.ready[label, slot, flights.wake[flight]], layer.runway[label, slot]
    onward, never_closed = outlook.onward[flights.kind[slot]], len(flights.closures) == 0
    others = _other_runways(flights, layer, label, slot, low - since, outlook)
    rest = unpaid + others + outlook.excess[low - since]
    at_best = stairs[foot] + cost_at(flights, flight, min(max(flights.target[flight], low), high))
    soonest = at_best + onward[low - since] + rest
    if soonest > moves.limits[CEILING]:
        return
    estimate = soonest + outlook.reduced_cost[low - since]
    if moves.limits[CUTOFF] < min(moves.limits[CEILING], estimate):
        moves.limits[DROPPED] = min(moves.limits[DROPPED], soonest)
        return
    cheapest, least, likely, first, last = np.inf, np.inf, np.inf, NEVER, NEVER
    for time in range(low, high + 1):
        cost = stairs[min(time - ready, foot)] + cost_at(flights, flight, time)
        if cost >= cheapest or not (
            never_closed or first_open(flights, flight, runway, time) == time
        ):
            continue
        cheapest, tick = cost, time - since
        if cost + onward[tick] + rest > moves.limits[CUTOFF]:
            continue
        others = _other_runways(flights, layer, label, slot, tick, outlook)
        rest = unpaid + others + outlook.excess[tick]  # never falls as time goes on
        bound = cost + onward[tick] + rest
        if bound > moves.limits[CUTOFF]:
            continue
        estimate = bound + outlook.reduced_cost[tick]
        if flights.neighbours_suffice:
            least, likely = min(least, bound), min(likely, estimate)
            first, last = min(first, time), time
        else:
            _record(moves, bound, estimate, Move(group, label, slot, flight, time, time))
    if first != NEVER:
        _record(moves, least, likely, Move(group, label, slot, flight, first, last))


@helper
def _other_runways(
    flights: Flights, layer: Layer, label: int, slot: int, tick: int, outlook: Outlook
) -> float:
    total = 0.0
    for other in range(len(flights.kind)):
        if other != slot:
            foot = layer.stairs[layer.stair[label, other] + layer.steps[label, other] - 1]
            ahead = outlook.elsewhere[flights.relation[slot, other], flights.kind[other], tick]
            total += greater(outlook.value[label, other], foot + ahead)
    return total


@helper
def _record(moves: Moves, bound: float, estimate: float, move: Move) -> None:
    if estimate > moves.limits[CUTOFF] and moves.limits[CUTOFF] < moves.limits[CEILING]:
        moves.limits[DROPPED] = min(moves.limits[DROPPED], bound)
        return
    if moves.used[0] == len(moves.bound):
        _drop_worse_half(moves)
    row = moves.used[0]
    moves.used[0] += 1
    moves.bound[row], moves.estimate[row] = bound, estimate
    for column in range(len(move)):
        moves.detail[row, column] = move[column]


@helper
def _drop_worse_half(moves: Moves) -> None:
    count, values = moves.used[0], moves.scratch
    for row in range(count):
        values[row] = moves.estimate[row]
    left, right, middle = 0, count - 1, count // 2
    while left < right:  # quickselect
        pivot, low, high = values[middle], left, right
        while low <= high:
            while values[low] < pivot:
                low += 1
            while values[high] > pivot:
                high -= 1
            if low <= high:
                values[low], values[high] = values[high], values[low]
                low, high = low + 1, high - 1
        left, right = (low if high < middle else left), (high if middle < low else right)
    median, kept, ties = values[middle], 0, middle
    for row in range(count):
        ties -= moves.estimate[row] < median
    for row in range(count):
        estimate = moves.estimate[row]
        if estimate < median or (estimate == median and ties > 0):
            ties -= estimate == median
            moves.estimate[kept], moves.bound[kept] = estimate, moves.bound[row]
            for column in range(moves.detail.shape[1]):
                moves.detail[kept, column] = moves.detail[row, column]
            kept += 1
        else:
            moves.limits[DROPPED] = min(moves.limits[DROPPED], moves.bound[row])
    moves.used[0] = kept
    if median < moves.limits[CUTOFF]:  # from here on, moves are passed over unseen
        moves.limits[CUTOFF] = median
        moves.limits[DROPPED] = min(moves.limits[DROPPED], median)
