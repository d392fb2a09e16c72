"""The label search: a beam over layers that is a proof whenever it drops nothing."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from alp_core.engine import tuning
from alp_core.engine.kernels import labels
from alp_core.engine.kernels.dominance import is_dominated
from alp_core.engine.kernels.drafts import draft, normalise, sort_slots
from alp_core.engine.kernels.flights import NOBODY
from alp_core.engine.kernels.jit import helper, kernel
from alp_core.engine.kernels.labels import LABELS, SETS, STAIRS, Layer, Move
from alp_core.engine.kernels.moves import extend_set
from alp_core.engine.kernels.outlook import Outlook, Relaxation
from alp_core.engine.kernels.shortlist import CEILING, CUTOFF, DROPPED, Moves, move_in, rank
from alp_core.problem.arrays import Ints

# A history row: the row before it, and then its move from `slot` on, in which these are the
# columns. Ticks count from the flight's earliest.
HISTORY_COLUMNS = len(Move._fields) - 1
FLIGHT, LOW, HIGH = (Move._fields.index(name) - 2 for name in ("flight", "low", "high"))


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
def search(relaxation: Relaxation, work: Workspace, ceiling: float) -> tuple[int, float, int]:
    """Look for the best plan that costs at most `ceiling`.

    Return its last row in the history, or NOBODY; the least bound of anything dropped for want of
    room or time, which is infinite after a whole search; and the number of labels.
    """
    flights, multipliers = relaxation.flights, relaxation.paths.multipliers
    old, new, moves, count = work.one, work.other, work.moves, len(multipliers)
    labels.start(flights, multipliers, old)
    moves.limits[CEILING], moves.limits[DROPPED] = ceiling, np.inf
    old_row, new_row = NOBODY, 0
    for place in range(count):
        moves.used[0], moves.limits[CUTOFF] = 0, ceiling
        for group in range(old.used[SETS]):
            extend_set(relaxation, old, group, place, work.outlook, moves)
            if moves.stop[0]:
                return NOBODY, -np.inf, new_row
        rank(moves)
        ranked = moves.ranked[: moves.used[0]]
        # Early layers may use more than their share of the history, since most need far less.
        spare = len(work.history) - new_row
        width = min(
            len(new.least) - 1,
            max(1, spare // min(count - place, tuning.FULLEST_LAYERS)),
            spare - count + place + 1,
        )
        trail = _Trail(work.history[new_row : new_row + width], old_row)
        tried = _make_layer(relaxation, (old, new), moves, ranked, trail)
        for row in ranked[tried:]:
            moves.limits[DROPPED] = min(moves.limits[DROPPED], moves.bound[row])
        if new.used[LABELS] == 0:
            return NOBODY, moves.limits[DROPPED], new_row
        old, new, old_row, new_row = new, old, new_row, new_row + new.used[LABELS]
    best = 0
    for label in range(old.used[LABELS]):
        best = label if old.least[label] < old.least[best] else best
    return old_row + best, moves.limits[DROPPED], new_row


@helper
def _make_layer(
    relaxation: Relaxation, layers: tuple[Layer, Layer], moves: Moves, ranked: Ints, trail: _Trail
) -> int:
    """Turn moves into labels, best first. Return how many were dealt with before room ran out."""
    flights, (old, new), width = relaxation.flights, layers, len(trail.rows)
    mask = labels.clear(new, min(len(ranked), width + 1))
    for tried in range(len(ranked)):
        move = move_in(moves, ranked[tried])
        _, parent, slot, flight, low, high, spared, tied = move
        steps = high - low + 2
        for other in old.steps[parent]:
            steps += other
        if moves.stop[0] or new.used[STAIRS] + steps > len(new.stairs):
            return tried
        sets = new.used[SETS]
        group = labels.set_with(flights, relaxation.paths.multipliers, old, move, new, mask)
        stairs_end = draft(flights, old, move, new)
        normalise(new, group)
        sort_slots(new)
        if is_dominated(new, group, old.runway[parent, slot]):
            continue
        if new.used[LABELS] == width:
            new.used[SETS] = sets
            return tried
        earliest, row = flights.earliest[flight], trail.rows[new.used[LABELS]]
        entry = (
            trail.old_row + parent,
            slot,
            flight,
            low - earliest,
            high - earliest,
            spared,
            tied,
        )
        for column in range(HISTORY_COLUMNS):
            row[column] = entry[column]
        labels.keep(new, group, stairs_end)
    return len(ranked)
