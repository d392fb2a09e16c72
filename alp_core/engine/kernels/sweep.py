"""Fill the paths' cells for given multipliers, backwards in time."""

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
    first_open,
    greater,
    has_bit,
    lesser,
)
from alp_core.engine.kernels.jit import helper, kernel
from alp_core.engine.kernels.paths import (
    CHUNK,
    FADES_AFTER,
    FADES_INTO,
    HELD_UP,
    LASTS,
    REMEMBERED,
    Onward,
    Paths,
    path_value,
)
from alp_core.problem.arrays import Floats


@kernel
def evaluate(flights: Flights, paths: Paths, multipliers: Floats) -> float:
    """Fill the cells, and return the bound: minus infinity if there are too few of them."""
    count = _lay_out(flights, paths, multipliers)
    if count < 0:
        return -np.inf
    bound = 0.0
    for multiplier in multipliers:
        bound += multiplier
    for kind in range(len(paths.lanes.example)):
        _choose_rows(flights, paths, kind, count)
        _sweep(flights, paths, multipliers, kind, count)
    for kind in paths.lanes.kind:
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
            opens = paths.opens[flight] = affordable(flights, flight, multiplier, EARLY)
            first = paths.first[flight] = opens - paths.lanes.lead_in[flights.wake[flight]]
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
def _choose_rows(flights: Flights, paths: Paths, kind: int, count: int) -> None:
    """A memory matters only if its class can land just before, and one that it holds up after."""
    lanes, begin = paths.lanes, 0
    for flight in paths.order[:count]:
        wake = flights.wake[flight]
        first_row, end_row = lanes.memories[kind, wake]
        if first_row == end_row:
            continue
        while paths.latest_so_far[begin] < paths.first[flight]:
            begin += 1
        before = after = 0
        for other in paths.order[begin:count]:
            if paths.first[other] >= paths.last[flight] + flights.reach:
                break
            if other != flight and lanes.allowed[kind, other]:
                bit = 1 << flights.wake[other]
                if paths.last[other] + flights.reach > paths.opens[flight]:
                    before |= bit * (paths.opens[other] <= paths.last[flight])
                    after |= bit * (paths.last[other] >= paths.opens[flight])
        for row in range(first_row, end_row):
            memory = lanes.memory[row, wake]
            matters = memory[REMEMBERED] & before and memory[HELD_UP] & after
            paths.row_of[flight, row] = row if matters and lanes.allowed[kind, flight] else kind


@helper
def _sweep(flights: Flights, paths: Paths, multipliers: Floats, kind: int, count: int) -> None:
    """Fill the cells backwards in time, in chunks too short for a path to land twice in one.

    The exception is a gap of zero, so its follower is filled first.
    """
    chunk, deepest = min(paths.lanes.shortest_gap[kind], CHUNK), 0
    chunk -= chunk % 8 if chunk > 16 else 0  # whole vector registers
    for depth in paths.lanes.depth[kind]:
        deepest = max(deepest, depth)
    begin = end = count
    paths.beyond[kind, count] = 0.0
    until = NEVER
    while end > 0:
        until = min(until, paths.latest_so_far[end - 1])
        since = until - chunk + 1
        while begin > 0 and paths.latest_so_far[begin - 1] >= since:
            begin -= 1
        for depth in range(deepest + 1):
            for flight in paths.order[begin:end]:
                ticks = Ticks(max(since, paths.first[flight]), min(until, paths.last[flight]))
                if (
                    ticks.low <= ticks.high
                    and paths.lanes.depth[kind, flights.wake[flight]] == depth
                ):
                    _fill(flights, paths, multipliers[flight], kind, flight, ticks, (begin, count))
        while end > 0 and paths.first[paths.order[end - 1]] >= since:
            end -= 1
            opening = paths.best[kind, paths.cell[paths.order[end]]]
            paths.beyond[kind, end] = min(paths.beyond[kind, end + 1], opening)
        until = since - 1


@helper
def _fill(
    flights: Flights,
    paths: Paths,
    multiplier: float,
    kind: int,
    flight: int,
    ticks: Ticks,
    places: tuple[int, int],
) -> None:
    """All of a flight's rows, at `ticks`."""
    wake, allowed = flights.wake[flight], paths.lanes.allowed[kind, flight]
    first_row, end_row = paths.lanes.memories[kind, wake]
    successors = 0  # their classes, as bits
    for turn in range(first_row - 1, end_row):
        row = kind if turn < first_row else turn
        if paths.row_of[flight, row] != row:
            continue
        # A memory changes nothing unless it holds up a flight that would be best to go next.
        differs = row != kind and paths.lanes.memory[row, wake, HELD_UP] & successors != 0
        onward = paths.remembering if differs else paths.plain
        if allowed and (row == kind or differs):
            _best_successors(flights, paths, (kind, row), flight, ticks, places, onward)
        if row != kind:
            _land_or_forget(flights, paths, (kind, row), flight, multiplier, ticks, onward)
        else:
            _land_or_wait(flights, paths, kind, flight, multiplier, ticks)
            for then in onward.flight[: (ticks.high - ticks.low + 1) * (first_row < end_row)]:
                successors |= 1 << flights.wake[then] if allowed and then != NOBODY else 0
        if ticks.low == paths.first[flight]:
            cell = paths.cell[flight]
            for padding in range(cell - min(CHUNK, paths.lanes.shortest_gap[kind]), cell):
                paths.best[row, padding] = paths.best[row, cell]
                paths.successor[row, padding] = paths.successor[row, cell]
                paths.second[row, padding] = paths.second[row, cell]


@helper
def _best_successors(
    flights: Flights,
    paths: Paths,
    rows: tuple[int, int],
    flight: int,
    ticks: Ticks,
    places: tuple[int, int],
    onward: Onward,
) -> None:
    """For each of `ticks`: the two best ways on from `flight`, among `places` of `paths.order`."""
    (kind, row), (low, high), (begin, count), lanes = rows, ticks, places, paths.lanes
    size, leader = high - low + 1, flights.wake[flight]
    next_best, next_flight, next_second = onward
    for tick in range(size):
        next_best[tick], next_flight[tick], next_second[tick] = 0.0, NOBODY, 0.0
    predecessors, excused = flights.predecessors[flight], flights.excused_from[flight]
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
        follower = flights.wake[other]
        if low > paths.last[other] or other == flight or has_bit(predecessors, other):
            continue
        claim = claimed_from(flights, flight, other) - low
        for way in range(lanes.gap.shape[3] if lanes.allowed[kind, other] else 0):
            gap = lanes.gap[row, leader, follower, way]
            ready = low + gap
            if gap == NOBODY or ready > paths.last[other]:
                continue
            then = paths.row_of[other, lanes.then[row, leader, follower, way]]
            opens = paths.opens[other] - lanes.memory[then, follower, LASTS]
            opens = max(opens, excused) if claim <= 0 else opens
            if ready + size - 1 <= opens:
                value = path_value(paths, kind, other, opens, flight)
                if other != far_flight:
                    far_second = min(far_second, max(far_best, value))
                if value < far_best:
                    far_best, far_flight = value, other
                continue
            cell = paths.cell[other] + ready - paths.first[other]
            best, second = paths.best[then, cell:], paths.second[then, cell:]
            successor = paths.successor[then, cell:]
            if_excused = path_value(paths, kind, other, max(excused, ready), flight)
            for tick in range(min(size, paths.last[other] - ready + 1)):
                direct, detour, leading = best[tick], second[tick], next_best[tick]
                value = detour if successor[tick] == flight else direct
                value = greater(value, if_excused) if tick >= claim else value
                loser = 0.0 if next_flight[tick] == other else greater(leading, value)
                next_second[tick] = lesser(next_second[tick], loser)
                next_flight[tick] = other if value < leading else next_flight[tick]
                next_best[tick] = lesser(value, leading)
    for tick in range(size):
        leading = next_best[tick]
        loser = 0.0 if next_flight[tick] == far_flight != NOBODY else greater(leading, far_best)
        next_second[tick] = lesser(lesser(next_second[tick], far_second), loser)
        next_flight[tick] = far_flight if far_best < leading else next_flight[tick]
        next_best[tick] = lesser(far_best, leading)


@helper
def _land_or_wait(
    flights: Flights, paths: Paths, kind: int, flight: int, multiplier: float, ticks: Ticks
) -> None:
    """Add the flight's own landing, and carry the best backwards: waiting is free."""
    (low, high), onward, own = ticks, paths.plain, paths.own
    cell, size = paths.cell[flight] + low - paths.first[flight], high - low + 1
    bests, seconds = paths.best[kind, cell:], paths.second[kind, cell:]
    successors, runway = paths.successor[kind, cell:], paths.lanes.example[kind]
    best, successor, second = 0.0, NOBODY, 0.0
    if high < paths.last[flight]:
        best, successor, second = bests[size], successors[size], seconds[size]
    _own_costs(flights, flight, multiplier, Ticks(low, low), own[:size])
    lands_from = paths.opens[flight] if paths.lanes.allowed[kind, flight] else NEVER
    never_closed = len(flights.closures) == 0
    for backwards in range(size):
        tick = np.uint64(size - 1 - backwards)  # unsigned, so no check for a negative index
        time = high - backwards
        if time >= lands_from and (
            never_closed or first_open(flights, flight, runway, time) == time
        ):
            value, then = own[tick] + onward.best[tick], onward.flight[tick]
            second = lesser(second, own[tick] + onward.second[tick])
            if then != successor:
                second = lesser(second, greater(best, value))
                successor = then if value < best else successor
            best = lesser(value, best)
        bests[tick], successors[tick], seconds[tick] = best, successor, second


@helper
def _own_costs(
    flights: Flights, flight: int, multiplier: float, first: Ticks, into: Floats
) -> None:
    """The least `cost_at` less the multiplier: in the `first` ticks, one tick later, and so on."""
    early_cost, late_cost = flights.early_cost[flight], flights.late_cost[flight]
    late, early = first.low - flights.target[flight], flights.target[flight] - first.high
    for tick in range(len(into)):
        cost = greater((late + tick) * late_cost, (early - tick) * early_cost)
        into[tick] = greater(0.0, cost) - multiplier
    for bend in range(flights.bend_at.shape[1]):
        by = flights.bend_by[flight, bend]
        beyond = (first.low if by > 0 else first.high) - flights.bend_at[flight, bend]
        for tick in range(len(into) if max(by * beyond, by * (beyond + len(into))) > 0 else 0):
            into[tick] += greater(0.0, by * (beyond + tick))


@helper
def _land_or_forget(
    flights: Flights,
    paths: Paths,
    rows: tuple[int, int],
    flight: int,
    multiplier: float,
    ticks: Ticks,
    onward: Onward,
) -> None:
    """Two bounds hold, and a cell takes the higher. One is to forget the memory.

    The other: until the memory fades, a flight holds others up no less than if it landed at once.
    """
    (kind, row), (low, high) = rows, ticks
    cell, size = paths.cell[flight] + low - paths.first[flight], high - low + 1
    memory, own = paths.lanes.memory[row, flights.wake[flight]], paths.own
    lasts, fainter = memory[FADES_AFTER], paths.row_of[flight, memory[FADES_INTO]]
    _own_costs(flights, flight, multiplier, Ticks(low, low + lasts - 1), own[:size])
    too_soon, outlives = paths.opens[flight] - lasts - low, paths.last[flight] - lasts - low
    bests, seconds = paths.best[row, cell:], paths.second[row, cell:]
    plain_best, plain_second = paths.best[kind, cell:], paths.second[kind, cell:]
    successors, plain_successor = paths.successor[row, cell:], paths.successor[kind, cell:]
    faint_best, faint_second = paths.best[fainter, cell:], paths.second[fainter, cell:]
    faint_successor = paths.successor[fainter, cell:]
    for tick in range(size):
        best, successor, second, later = 0.0, NOBODY, 0.0, np.uint64(tick + lasts)
        if tick <= outlives:
            best, successor, second = faint_best[later], faint_successor[later], faint_second[later]
        if tick > too_soon:
            value, then = own[tick] + onward.best[tick], onward.flight[tick]
            second = lesser(second, own[tick] + onward.second[tick])
            second = second if then == successor else lesser(second, greater(best, value))
            best, successor = lesser(value, best), then if value < best else successor
        if best <= plain_best[tick]:
            best, successor, second = plain_best[tick], plain_successor[tick], plain_second[tick]
        forgetting = plain_second[tick] if plain_successor[tick] == successor else plain_best[tick]
        bests[tick], successors[tick], seconds[tick] = best, successor, greater(second, forgetting)
