"""The Lagrangian bound: each flight has a multiplier, and each runway takes its best path.

A path is a run of landings, each worth cost − multiplier, with neighbours separated. It may repeat
a flight, but not as a → a or a → b → a, and never steps against a known precedence.
"""

import math
from typing import NamedTuple

import numpy as np

from alp_core.engine import tuning
from alp_core.engine.kernels.flights import (
    EARLY,
    LATE,
    NEVER,
    NOBODY,
    Flag,
    Flights,
    Ticks,
    affordable,
    claimed_from,
    first_open,
    greater,
    has_bit,
    lesser,
)
from alp_core.engine.kernels.jit import helper, kernel
from alp_core.problem.arrays import Floats, Ints

CHUNK = 64  # ticks swept at once, and the padding before each flight's cells


class Ascent(NamedTuple):
    steps: Floats  # as shares of `scale`
    scale: float  # a typical multiplier
    enough: float  # a bound that ends it


class Origin(NamedTuple):
    """Where a path sets out from. Its second flight is neither landed nor the leader."""

    landed: Ints
    leader: int
    now: int  # nobody lands before this


class Paths(NamedTuple):
    """Only ticks at which a flight costs less than its multiplier have a cell."""

    multipliers: Floats
    first: Ints  # tick of each flight's first cell
    last: Ints
    cell: Ints  # where that first cell is
    # By runway kind and cell: the best path that begins with this flight at this tick or later,
    # its second flight, and the best such path with any other second flight.
    best: Floats
    successor: Ints
    second: Floats
    order: Ints  # flights by `first`, those without cells at the end
    latest_so_far: Ints  # the greatest `last` up to each place in `order`
    beyond: Floats  # by kind: the best path that begins at this place in `order` or a later one
    next_best: Floats  # scratch for one chunk
    next_flight: Ints
    next_second: Floats


def empty_paths(count: int, kinds: int, cells: int) -> Paths:
    cell, latest_so_far = np.zeros((2, count), dtype=np.int64)
    return Paths(
        multipliers=np.zeros(count),
        first=np.full(count, NEVER),
        last=np.full(count, -NEVER),
        cell=cell,
        best=np.empty((kinds, cells)),
        successor=np.empty((kinds, cells), dtype=np.int64),
        second=np.empty((kinds, cells)),
        order=np.arange(count),
        latest_so_far=latest_so_far,
        beyond=np.zeros((kinds, count + 1)),
        next_best=np.empty(CHUNK),
        next_flight=np.empty(CHUNK, dtype=np.int64),
        next_second=np.empty(CHUNK),
    )


@kernel
def ascend(flights: Flights, paths: Paths, ascent: Ascent, stop: Flag) -> float:
    """Raise the bound by subgradient steps, and leave the best multipliers and their paths.

    Return that bound, or minus infinity if not even the first multipliers fit into the cells.
    """
    multipliers, (steps, scale, enough) = paths.multipliers, ascent
    trial = multipliers.copy()
    direction = np.zeros(len(multipliers))
    surplus = np.zeros(len(multipliers))
    best = -np.inf
    for step in steps:
        bound = _evaluate(flights, paths, trial)
        if bound > best:
            best = bound
            for flight in range(len(multipliers)):
                multipliers[flight] = trial[flight]
        if best > enough:
            return best
        if stop[0] or bound == -np.inf:
            break
        _count_landings(flights, paths, surplus)
        for flight in range(len(multipliers)):
            wanted = -surplus[flight] if flights.priced[flight] else 0.0
            direction[flight] = tuning.MOMENTUM * direction[flight] + (1 - tuning.MOMENTUM) * wanted
        for flight in range(len(multipliers)):
            if flights.priced[flight]:
                stride = step * math.sqrt(scale * (scale + trial[flight]))
                trial[flight] = max(
                    0.0, trial[flight] + stride * _smoothed(flights, direction, flight)
                )
    return _evaluate(flights, paths, multipliers)


@helper
def _smoothed(flights: Flights, direction: Floats, flight: int) -> float:
    """In a queue all multipliers must rise together, which takes plain steps far too long."""
    total, reach = direction[flight], tuning.SMOOTHED_NEIGHBOURS
    for other in range(max(0, flight - reach), min(len(direction), flight + reach)):
        alike = flights.wake[other] == flights.wake[flight]
        weight = tuning.SAME_CLASS_WEIGHT if alike else tuning.OTHER_CLASS_WEIGHT
        total += weight * (1 - abs(other - flight) / reach) * direction[other]
    return total


@helper
def _evaluate(flights: Flights, paths: Paths, multipliers: Floats) -> float:
    count = _lay_out(flights, paths, multipliers)
    if count < 0:
        return -np.inf
    bound = 0.0
    for multiplier in multipliers:
        bound += multiplier
    for kind in range(len(flights.example)):
        _sweep(flights, paths, multipliers, kind, count)
    for kind in flights.kind:
        bound += paths.beyond[kind, 0]
    return bound


@helper
def _lay_out(flights: Flights, paths: Paths, multipliers: Floats) -> int:
    """Give each flight its cells. Return how many flights have any, or -1 if they do not fit."""
    used = count = 0
    for flight in range(len(multipliers)):
        multiplier = multipliers[flight]
        paths.first[flight], paths.last[flight] = NEVER, -NEVER
        if multiplier > 0:
            first = paths.first[flight] = affordable(flights, flight, multiplier, EARLY)
            last = paths.last[flight] = affordable(flights, flight, multiplier, LATE)
            paths.cell[flight] = used + CHUNK
            used += CHUNK + last - first + 1
            count += 1
    order, latest = paths.order, -NEVER
    for place in range(1, len(order)):  # insertion sort: the last pass left it nearly in order
        flight = order[place]
        while place > 0 and paths.first[order[place - 1]] > paths.first[flight]:
            order[place] = order[place - 1]
            place -= 1
        order[place] = flight
    for place in range(count):
        latest = paths.latest_so_far[place] = max(latest, paths.last[order[place]])
    return count if used <= paths.best.shape[1] else -1


@helper
def _sweep(flights: Flights, paths: Paths, multipliers: Floats, kind: int, count: int) -> None:
    """Fill the cells backwards in time, in chunks so short that no path lands twice in one."""
    chunk = min(flights.shortest_gap, CHUNK)
    chunk -= chunk % 16 if chunk > 16 else 0  # whole vector registers
    begin = end = count
    paths.beyond[kind, count] = 0.0
    until = NEVER
    while end > 0:
        until = min(until, paths.latest_so_far[end - 1])
        since = until - chunk + 1
        while begin > 0 and paths.latest_so_far[begin - 1] >= since:
            begin -= 1
        for place in range(begin, end):
            flight = paths.order[place]
            low, high = max(since, paths.first[flight]), min(until, paths.last[flight])
            if low <= high:
                _best_successors(flights, paths, kind, flight, Ticks(low, high), (begin, count))
                _fill(flights, paths, kind, flight, multipliers[flight], Ticks(low, high))
        while end > 0 and paths.first[paths.order[end - 1]] >= since:
            end -= 1
            cell = paths.cell[paths.order[end]]
            for padding in range(cell - chunk, cell):
                paths.best[kind, padding] = paths.best[kind, cell]
                paths.successor[kind, padding] = paths.successor[kind, cell]
                paths.second[kind, padding] = paths.second[kind, cell]
            paths.beyond[kind, end] = min(paths.beyond[kind, end + 1], paths.best[kind, cell])
        until = since - 1


@helper
def _best_successors(
    flights: Flights, paths: Paths, kind: int, flight: int, ticks: Ticks, places: tuple[int, int]
) -> None:
    """For each of `ticks`: the two best ways on from `flight`, among `places` of `paths.order`."""
    (low, high), (begin, count) = ticks, places
    size, runway = high - low + 1, flights.example[kind]
    next_best, next_flight, next_second = paths.next_best, paths.next_flight, paths.next_second
    for tick in range(size):
        next_best[tick], next_flight[tick], next_second[tick] = 0.0, NOBODY, 0.0
    if not flights.allowed[flight, runway]:
        return
    gaps, predecessors = flights.minima[flights.wake[flight]], flights.predecessors[flight]
    # Flights whose cells all lie ahead are worth the same at every tick, so they are ranked once.
    far_best, far_flight, far_second = 0.0, NOBODY, 0.0
    for place in range(begin, count):
        other = paths.order[place]
        if paths.first[other] >= paths.last[flight] + flights.reach:
            value = paths.beyond[kind, place]
            far_second = min(far_second, value)
            if value < far_best:
                far_best, far_flight = value, NOBODY
            break
        ready = low + gaps[flights.wake[other]]
        if ready > paths.last[other] or other == flight or has_bit(predecessors, other):
            continue
        claim, excused = claimed_from(flights, flight, other) - low, flights.excused_from[flight]
        opens = max(paths.first[other], excused) if claim <= 0 else paths.first[other]
        if ready + size - 1 <= opens:
            value = path_value(paths, kind, other, opens, flight)
            far_second = min(far_second, max(far_best, value))
            if value < far_best:
                far_best, far_flight = value, other
        elif flights.allowed[other, runway]:
            cell = paths.cell[other] + ready - paths.first[other]
            best, second = paths.best[kind, cell:], paths.second[kind, cell:]
            successor = paths.successor[kind, cell:]
            if_excused = path_value(paths, kind, other, max(excused, ready), flight)
            for tick in range(min(size, paths.last[other] - ready + 1)):
                direct, detour, leading = best[tick], second[tick], next_best[tick]
                value = detour if successor[tick] == flight else direct
                value = greater(value, if_excused) if tick >= claim else value
                next_second[tick] = lesser(next_second[tick], greater(leading, value))
                next_flight[tick] = other if value < leading else next_flight[tick]
                next_best[tick] = lesser(value, leading)
    for tick in range(size):
        leading = next_best[tick]
        next_second[tick] = lesser(
            lesser(next_second[tick], far_second), greater(leading, far_best)
        )
        next_flight[tick] = far_flight if far_best < leading else next_flight[tick]
        next_best[tick] = lesser(far_best, leading)


@helper
def _fill(
    flights: Flights, paths: Paths, kind: int, flight: int, multiplier: float, ticks: Ticks
) -> None:
    """Add the flight's own landing, and carry the best backwards: waiting is free."""
    low, high = ticks
    cell, size = paths.cell[flight] + low - paths.first[flight], high - low + 1
    bests, seconds = paths.best[kind, cell:], paths.second[kind, cell:]
    successors, runway = paths.successor[kind, cell:], flights.example[kind]
    best, successor, second = 0.0, NOBODY, 0.0
    if high < paths.last[flight]:
        best, successor, second = bests[size], successors[size], seconds[size]
    allowed, never_closed = flights.allowed[flight, runway], len(flights.closures) == 0
    target = flights.target[flight]
    early_cost, late_cost = flights.early_cost[flight], flights.late_cost[flight]
    for bend in range(flights.bend_at.shape[1]):  # apart, so that straight costs pay nothing for it
        beyond, by = low - flights.bend_at[flight, bend], flights.bend_by[flight, bend]
        for ahead in range(size if max(by * beyond, by * (beyond + size)) > 0 else 0):
            steeper = greater(0.0, by * (beyond + ahead))
            paths.next_best[ahead] += steeper
            paths.next_second[ahead] += steeper
    for backwards in range(size):
        tick = np.uint64(size - 1 - backwards)  # unsigned, so no check for a negative index
        time = high - backwards
        if allowed and (never_closed or first_open(flights, flight, runway, time) == time):
            own = greater((time - target) * late_cost, (target - time) * early_cost) - multiplier
            value, then = own + paths.next_best[tick], paths.next_flight[tick]
            second = lesser(second, own + paths.next_second[tick])
            if then != successor:
                second = lesser(second, greater(best, value))
                successor = then if value < best else successor
            best = lesser(value, best)
        bests[tick], successors[tick], seconds[tick] = best, successor, second


@helper
def path_value(paths: Paths, kind: int, flight: int, ready: int, leader: int) -> float:
    """The best path that begins with `flight` at `ready` or later, and not back to `leader`."""
    if ready > paths.last[flight]:
        return 0.0
    cell = paths.cell[flight] + max(0, ready - paths.first[flight])
    returns = leader != NOBODY and paths.successor[kind, cell] == leader
    return paths.second[kind, cell] if returns else paths.best[kind, cell]


@helper
def fold_paths(
    paths: Paths, kind: int, flight: int, ready: int, origin: Origin, into: Floats
) -> None:
    """Lower `into[i]` to the best path from `origin` that begins with `flight` from ready + i."""
    landed, leader, now = origin
    opens, last = max(now, paths.first[flight]), paths.last[flight]
    if max(opens, ready) > last:
        return
    flat = min(len(into), max(0, opens - ready))
    cell = paths.cell[flight] + max(opens, ready) - paths.first[flight]
    best, second = paths.best[kind, cell:], paths.second[kind, cell:]
    successor = paths.successor[kind, cell:]
    known = successor[0]
    barred = known != NOBODY and (known == leader or has_bit(landed, known))
    value = second[0] if barred else best[0]
    for tick in range(flat):
        into[tick] = lesser(into[tick], value)
    rest = into[flat:]
    # Successors change seldom along the ticks, so only the first is looked up.
    bar = known if barred else leader
    for tick in range(min(len(rest), last - max(opens, ready) + 1)):
        direct, detour = best[tick], second[tick]
        then = successor[tick]
        rest[tick] = lesser(rest[tick], detour if (then == bar) & (then != NOBODY) else direct)


@helper
def fold_paths_behind(
    flights: Flights, paths: Paths, kind: int, flight: int, origin: Origin, into: Floats
) -> None:
    """`fold_paths` for `flight` as the follower of a leader that lands at `origin.now` + i."""
    landed, leader, since = origin
    ready = since + flights.minima[flights.wake[leader], flights.wake[flight]]
    free = min(len(into), max(0, claimed_from(flights, leader, flight) - since))
    if free > 0:
        fold_paths(paths, kind, flight, ready, origin, into[:free])
    if free < len(into):
        excused = Origin(landed, leader, flights.excused_from[leader])
        fold_paths(paths, kind, flight, ready + free, excused, into[free:])


@helper
def _count_landings(flights: Flights, paths: Paths, surplus: Floats) -> None:
    """How often each flight lands on the runways' best paths, less one."""
    count = 0
    for flight in range(len(surplus)):
        surplus[flight] = -1.0
        count += paths.first[flight] != NEVER
    for kind in range(len(flights.example)):
        runways = 0
        for other in flights.kind:
            runways += other == kind
        begin, time, previous, flight = 0, -NEVER, NOBODY, NOBODY
        while True:
            while begin < count and paths.latest_so_far[begin] < time:
                begin += 1
            value, chosen, chosen_time = 0.0, NOBODY, 0
            for place in range(begin, count):
                if paths.beyond[kind, place] >= value:
                    break
                other, ready = paths.order[place], time
                if flight != NOBODY:
                    if other in (flight, previous) or has_bit(flights.predecessors[flight], other):
                        continue
                    ready += flights.minima[flights.wake[flight], flights.wake[other]]
                    if time >= claimed_from(flights, flight, other):
                        ready = max(ready, flights.excused_from[flight])
                offer = path_value(paths, kind, other, ready, flight)
                if offer < value:
                    value, chosen, chosen_time = offer, other, max(ready, paths.first[other])
            if chosen == NOBODY:
                break
            # Values only rise with time, so the landing is at the last tick that keeps this one.
            time, too_late = chosen_time, paths.last[chosen] + 1
            while time + 1 < too_late:
                middle = (time + too_late) // 2
                if path_value(paths, kind, chosen, middle, flight) == value:
                    time = middle
                else:
                    too_late = middle
            surplus[chosen] += runways
            previous, flight = flight, chosen
