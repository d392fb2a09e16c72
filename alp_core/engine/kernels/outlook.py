"""What the flights that a set has not landed must still cost, and what they are likely to."""

from typing import NamedTuple

import numpy as np

from alp_core.engine.kernels.flights import (
    NEVER,
    NOBODY,
    Flights,
    Ticks,
    claimed_from,
    cost_at,
    greater,
    lesser,
    slope,
)
from alp_core.engine.kernels.jit import helper
from alp_core.engine.kernels.labels import Layer, Slots, held_until
from alp_core.engine.kernels.onward import Origin, fold_paths, fold_paths_behind
from alp_core.engine.kernels.paths import Paths, path_value
from alp_core.engine.kernels.reduced_cost import ReducedCosts
from alp_core.problem.arrays import Bools, Floats, Ints


class Relaxation(NamedTuple):
    """A task, and all that bounds what its waiting flights will cost."""

    flights: Flights
    paths: Paths
    reduced_costs: ReducedCosts


class Waiting(NamedTuple):
    """The flights that one set has not landed."""

    landed: Ints
    near: Ints  # those that can matter soon
    beyond: int  # the first of all the others


class Outlook(NamedTuple):
    """Scratch for the set that is being extended. Kinds are those of lanes."""

    near: Ints
    due: Ints  # by flight: the last tick at which it can afford to land
    lane: Ints  # of each slot
    later: Floats  # kind × flight: the best path that begins with this flight or one after it
    at_once: Floats  # label × lane: the best path ahead, with every chain at its first step
    ahead: Floats  # label × lane: the same at any step, plus what that costs above the foot
    idler: Ints  # label × slot: the waiting flight that could be over and done with there soonest
    idle_from: Ints  # label × slot: when it would land
    onward: Floats  # kind × tick: the best path behind the flight being landed
    elsewhere: Floats  # relation × kind × tick: the best path on another lane
    related: Bools  # relation × kind: whether such a lane has that relation to another
    excess: Floats  # by tick: what waiting flights must then pay above their multipliers
    reduced_cost: Floats  # by tick: what they are likely to cost on top of that


def empty_outlook(flights: Flights, paths: Paths, slots: Slots, width: int) -> Outlook:
    lanes, ticks = paths.lanes, int((flights.latest - flights.earliest).max()) + 1
    kinds, count = lanes.allowed.shape
    later = np.zeros((kinds, count + 1))
    later[:, :-1] = np.where(paths.first == NEVER, 0.0, paths.best[:kinds, paths.cell])
    lane = np.repeat(np.arange(len(lanes.kind)), np.diff(lanes.first_slot))
    related, apart = np.zeros((len(slots.gaps), kinds), dtype=np.bool_), lane[:, None] != lane
    related[slots.relation[apart], lanes.kind[lane[apart.nonzero()[1]]]] = True
    return Outlook(
        near=np.empty(count, dtype=np.int64),
        due=np.empty(count, dtype=np.int64),
        lane=lane,
        later=np.minimum.accumulate(later[:, ::-1], axis=1)[:, ::-1].copy(),
        at_once=np.empty((width + 1, len(lanes.kind))),
        ahead=np.empty((width + 1, len(lanes.kind))),
        idler=np.empty((width + 1, len(lane)), dtype=np.int64),
        idle_from=np.empty((width + 1, len(lane)), dtype=np.int64),
        onward=np.empty((kinds, ticks)),
        elsewhere=np.empty((*related.shape, ticks)),
        related=related,
        excess=np.empty(ticks),
        reduced_cost=np.empty(ticks),
    )


@helper
def in_reach(flights: Flights, waiting: Waiting, time: int) -> Waiting:
    """With only those as near that a landing by `time` could hold up."""
    for place, flight in enumerate(waiting.near):
        if flights.earliest[flight] > time + flights.reach:
            return Waiting(waiting.landed, waiting.near[:place], flight)
    return waiting


@helper
def paths_ahead(
    relaxation: Relaxation, layer: Layer, label: int, waiting: Waiting, outlook: Outlook
) -> float:
    """Fill the label's `at_once` and `ahead`, and return the sum of the latter."""
    (flights, paths, _), (landed, near, beyond), total = relaxation, waiting, 0.0
    for lane, kind in enumerate(paths.lanes.kind):
        first_slot, end_slot = paths.lanes.first_slot[lane], paths.lanes.first_slot[lane + 1]
        chain = first_slot * layer.slots.chains  # the others count as both cheapest and soonest
        for other in range(chain + 1, end_slot * layer.slots.chains):
            chain = other if layer.steps[label, other] > layer.steps[label, chain] else chain
        steps = layer.steps[label, chain]
        by_step, stairs = outlook.excess[:steps], layer.stairs[layer.stair[label, chain] :]
        for step in range(steps):
            by_step[step] = outlook.later[kind, beyond]
        for other in near:
            for slot in range(first_slot, end_slot):
                ready = held = layer.ready[label, slot, flights.wake[other]]
                if steps > 1:
                    held = held_until(layer, label, chain, slot, flights.wake[other])
                fold_paths(paths, kind, other, held, Origin(landed, NOBODY, ready), by_step)
        ahead = np.inf
        for step in range(steps):
            ahead = lesser(ahead, stairs[step] - stairs[steps - 1] + by_step[step])
        outlook.at_once[label, lane], outlook.ahead[label, lane] = by_step[0], ahead
        total += ahead
    return total


@helper
def path_held_up(
    relaxation: Relaxation,
    layer: Layer,
    label: int,
    landing: tuple[int, int, int],
    waiting: Waiting,
    outlook: Outlook,
) -> float:
    """The best path behind a `landing` (slot, flight, tick), if older ones hold it up longer."""
    (flights, paths, _), (slot, flight, time), slots = relaxation, landing, layer.slots
    lane, leader, held_up = outlook.lane[slot], flights.wake[flight], False
    first_slot, end_slot = paths.lanes.first_slot[lane], paths.lanes.first_slot[lane + 1]
    kind = paths.lanes.kind[lane]
    best = outlook.later[kind, waiting.beyond]
    for other in waiting.near:
        for peer in range(first_slot, end_slot if other != flight else first_slot):
            own = time + slots.gaps[slots.relation[slot, peer], leader, flights.wake[other]]
            older = layer.ready[label, peer, flights.wake[other]]
            held_up |= own < older
            best = lesser(best, path_value(paths, kind, other, max(own, older), flight))
    return best if held_up else -np.inf


@helper
def look_ahead(
    relaxation: Relaxation, waiting: Waiting, flight: int, ticks: Ticks, outlook: Outlook
) -> None:
    """What lies ahead of a landing of `flight` at each tick, whichever label it extends."""
    (flights, paths, _), (landed, near, beyond), (since, until) = relaxation, waiting, ticks
    origin = Origin(landed, flight, since)
    size, leader = until - since + 1, flights.wake[flight]
    for kind in range(len(paths.lanes.example)):
        onward = outlook.onward[kind, :size]
        for tick in range(size):
            onward[tick] = outlook.later[kind, beyond]
        for other in near:
            if other != flight and paths.lanes.allowed[kind, flight]:
                fold_paths_behind(flights, paths, kind, other, origin, onward)
        for relation in range(len(flights.tables)):
            if not outlook.related[relation, kind]:
                continue
            elsewhere = outlook.elsewhere[relation, kind, :size]
            for tick in range(size):
                elsewhere[tick] = outlook.later[kind, beyond]
            for other in near:
                if other != flight and paths.lanes.allowed[kind, other]:
                    ready = since + flights.tables[relation, leader, flights.wake[other]]
                    fold_paths(paths, kind, other, ready, origin, elsewhere)
    _add_excess(relaxation, near, flight, ticks, outlook)
    _add_reduced_costs(relaxation, near, flight, ticks, outlook)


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
