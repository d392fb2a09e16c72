"""The label search: a beam over layers that is a proof whenever it drops nothing."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from alp_core.engine.kernels import labels
from alp_core.engine.kernels.flights import NOBODY, Flag, Flights, cost_at, first_open
from alp_core.engine.kernels.jit import helper, kernel
from alp_core.engine.kernels.labels import LABELS, SETS, STAIRS, Layer, Move
from alp_core.engine.kernels.moves import (
    CEILING,
    CUTOFF,
    DROPPED,
    FLIGHT,
    GROUP,
    HIGH,
    LOW,
    PARENT,
    SLOT,
    Moves,
    Outlook,
    Relaxation,
    extend_set,
)
from alp_core.problem.arrays import Floats, Ints
from alp_core.solver_model.task import Plan

_BEFORE, _FLIGHT, _RUNWAY, _LOW, _HIGH = range(5)  # a history row; ticks count from `earliest`
HISTORY_COLUMNS = 5


class _Trail(NamedTuple):
    """The history of the layer being made. It has a row for each label that there is room for."""

    rows: NDArray[np.int32]
    old_row: int  # where the layer before it begins in the whole history


class Workspace(NamedTuple):
    one: Layer
    other: Layer
    moves: Moves
    outlook: Outlook
    history: NDArray[np.int32]  # a row for every label kept, to read the plan back from


@kernel
def search(
    relaxation: Relaxation, work: Workspace, ceiling: float, stop: Flag, plan: Plan
) -> tuple[bool, float, int]:
    """Look for the best plan that costs at most `ceiling`, and write it to `plan`.

    Return whether one was found, the least bound of anything dropped for want of room or time
    (infinite after a whole search), and how many labels were kept.
    """
    flights, multipliers = relaxation.flights, relaxation.paths.multipliers
    old, new, moves, count = work.one, work.other, work.moves, len(multipliers)
    labels.start(flights, multipliers, old)
    moves.limits[CEILING], moves.limits[DROPPED] = ceiling, np.inf
    old_row, new_row = NOBODY, 0
    for place in range(count):
        moves.used[0], moves.limits[CUTOFF] = 0, ceiling
        for group in range(old.used[SETS]):
            if stop[0]:
                return False, -np.inf, new_row
            extend_set(relaxation, old, group, place, work.outlook, moves)
        ranking = _ranking(moves.estimate[: moves.used[0]], moves.detail)
        # Early layers may use more than their share of the history, since most need far less.
        spare = len(work.history) - new_row
        width = min(
            len(new.now) - 1, max(1, spare // min(count - place, 16)), spare - count + place + 1
        )
        trail = _Trail(work.history[new_row : new_row + width], old_row)
        tried = _make_layer(relaxation, (old, new), moves, ranking, trail, stop)
        for row in ranking[tried:]:
            moves.limits[DROPPED] = min(moves.limits[DROPPED], moves.bound[row])
        if new.used[LABELS] == 0:
            return False, moves.limits[DROPPED], new_row
        old, new, old_row, new_row = new, old, new_row, new_row + new.used[LABELS]
    best = 0
    for label in range(old.used[LABELS]):
        best = label if old.least[label] < old.least[best] else best
    _read_plan(flights, work.history, old_row + best, plan)
    return True, moves.limits[DROPPED], new_row


@kernel
def _ranking(values: Floats, detail: Ints) -> Ints:
    """Moves by estimate, then by time, so that those that dominate come first. A merge sort."""
    order, spare = np.arange(len(values)), np.arange(len(values))
    run = 1
    while run < len(values):
        for begin in range(0, len(values), 2 * run):
            middle, end = min(begin + run, len(values)), min(begin + 2 * run, len(values))
            left, right = begin, middle
            for place in range(begin, end):
                from_left = right == end
                if left < middle and right < end:
                    one, two = order[left], order[right]
                    tied = values[one] == values[two] and detail[one, LOW] <= detail[two, LOW]
                    from_left = values[one] < values[two] or tied
                if from_left:
                    spare[place], left = order[left], left + 1
                else:
                    spare[place], right = order[right], right + 1
        order, spare, run = spare, order, 2 * run
    return order


@helper
def _make_layer(
    relaxation: Relaxation,
    layers: tuple[Layer, Layer],
    moves: Moves,
    ranking: Ints,
    trail: _Trail,
    stop: Flag,
) -> int:
    """Turn moves into labels, best first. Return how many were dealt with before room ran out."""
    flights, (old, new), width = relaxation.flights, layers, len(trail.rows)
    mask = labels.clear(new, min(len(ranking), width + 1))
    for tried in range(len(ranking)):
        row = moves.detail[ranking[tried]]
        move = Move(row[GROUP], row[PARENT], row[SLOT], row[FLIGHT], row[LOW], row[HIGH])
        _, parent, slot, flight, low, high = move
        steps = high - low + 1
        for other in old.steps[parent]:
            steps += other
        if stop[0] or new.used[STAIRS] + steps > len(new.stairs):
            return tried
        sets = new.used[SETS]
        group = labels.set_with(flights, relaxation.paths.multipliers, old, move, new, mask)
        stairs_end = labels.draft(flights, old, move, new)
        labels.normalise(flights, new, group)
        if labels.is_dominated(flights, new, group):
            continue
        if new.used[LABELS] == width:
            new.used[SETS] = sets
            return tried
        entry = trail.rows[new.used[LABELS]]
        entry[_BEFORE], entry[_FLIGHT] = trail.old_row + parent, flight
        entry[_RUNWAY] = old.runway[parent, slot]
        entry[_LOW], entry[_HIGH] = low - flights.earliest[flight], high - flights.earliest[flight]
        labels.keep(new, group, stairs_end)
    return len(ranking)


@kernel
def _read_plan(flights: Flights, history: NDArray[np.int32], row: int, plan: Plan) -> None:
    """Follow a last label back, rebuild its staircases, and settle the times from the end."""
    runway, time = plan
    count = len(runway)
    order, low, high = np.arange(count), np.arange(count), np.arange(count)
    begin, total = np.arange(count), 0
    for place in range(count - 1, -1, -1):
        entry = history[row]
        flight = order[place] = entry[_FLIGHT]
        runway[flight], row = entry[_RUNWAY], entry[_BEFORE]
        low[flight] = flights.earliest[flight] + entry[_LOW]
        high[flight] = flights.earliest[flight] + entry[_HIGH]
        begin[flight], total = total - low[flight], total + high[flight] - low[flight] + 1
    stairs = np.zeros(total)
    for lane in range(len(flights.kind)):
        leader = NOBODY
        for place in range(count):
            flight = order[place]
            if runway[flight] != lane:
                continue
            cheapest = np.inf
            for tick in range(low[flight], high[flight] + 1):
                cost = cost_at(flights, flight, tick)
                if leader != NOBODY:
                    by = tick - flights.minima[flights.wake[leader], flights.wake[flight]]
                    cost += stairs[begin[leader] + min(by, high[leader])]
                if first_open(flights, flight, lane, tick) == tick:
                    cheapest = min(cheapest, cost)
                stairs[begin[flight] + tick] = cheapest
            leader = flight
        follower = NOBODY
        for place in range(count - 1, -1, -1):
            flight = order[place]
            if runway[flight] != lane:
                continue
            tick = high[flight]
            if follower != NOBODY:
                gap = flights.minima[flights.wake[flight], flights.wake[follower]]
                tick = min(tick, time[follower] - gap)
            at = begin[flight]
            while tick > low[flight] and stairs[at + tick - 1] == stairs[at + tick]:
                tick -= 1
            time[flight], follower = tick, flight
