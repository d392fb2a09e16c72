"""The most promising moves of a layer. When they overflow, the worse half goes."""

from typing import NamedTuple

import numpy as np

from alp_core.engine.kernels.flights import Flag
from alp_core.engine.kernels.jit import helper
from alp_core.engine.kernels.labels import Move
from alp_core.problem.arrays import Floats, Ints

_LOW = Move._fields.index("low")
# `Moves.limits`: the highest bound and estimate worth recording, and the least bound of any
# move that was under that ceiling and is lost all the same.
CEILING, CUTOFF, DROPPED = range(3)


class Moves(NamedTuple):
    """Only a move's bound prunes. Its estimate adds what is likely, and ranks it."""

    stop: Flag  # once it is set, moves may be missing
    used: Ints
    limits: Floats
    estimate: Floats
    bound: Floats
    detail: Ints  # a Move in each row
    ranked: Ints  # the rows, best first, once `rank` has run
    merging: Ints  # scratch, like the next
    scratch: Floats


def empty_moves(room: int, stop: Flag) -> Moves:
    return Moves(
        stop=stop,
        used=np.zeros(1, dtype=np.int64),
        limits=np.zeros(3),
        estimate=np.empty(room),
        bound=np.empty(room),
        detail=np.empty((room, len(Move._fields)), dtype=np.int64),
        ranked=np.empty(room, dtype=np.int64),
        merging=np.empty(room, dtype=np.int64),
        scratch=np.empty(room),
    )


@helper
def move_in(moves: Moves, row: int) -> Move:
    group, parent, slot, flight, low, high, spared, tied = moves.detail[row]
    return Move(group, parent, slot, flight, low, high, spared, tied)


@helper
def record(moves: Moves, bound: float, estimate: float, move: Move) -> None:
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


@helper
def rank(moves: Moves) -> None:
    """Moves by estimate, then by time, so that those that dominate come first. A merge sort."""
    values, detail = moves.estimate[: moves.used[0]], moves.detail
    order, spare, run = moves.ranked, moves.merging, 1
    for row in range(len(values)):
        order[row] = row
    while run < len(values):
        for begin in range(0, len(values), 2 * run):
            middle, end = min(begin + run, len(values)), min(begin + 2 * run, len(values))
            left, right = begin, middle
            for place in range(begin, end):
                from_left = right == end
                if left < middle and right < end:
                    one, two = order[left], order[right]
                    tied = values[one] == values[two] and detail[one, _LOW] <= detail[two, _LOW]
                    from_left = values[one] < values[two] or tied
                if from_left:
                    spare[place], left = order[left], left + 1
                else:
                    spare[place], right = order[right], right + 1
        order, spare, run = spare, order, 2 * run
    for place in range(len(values)):
        moves.ranked[place] = order[place]
