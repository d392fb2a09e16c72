"""The order and runways that clear a queue soonest, within a limit on position shifts.

A beam search, a movement at a time. Flights of one kind keep their order, which loses nothing, so
a partial sequence is told by how many of each kind it has served and when each may next move.
"""

import numpy as np

from alp_core.problem.arrays import Floats, Ints
from alp_core.what_if.capacity.queue import Runways

_RUNWAYS_TRIED = 2  # for each flight, those that give it the earliest times
_KINDS_TRIED = 12  # at each turn, those that have waited longest
_EVENNESS = 3.0  # in mean gaps: how far a runway may run ahead before it alone counts
_RANK_PENALTY = 0.1  # in mean gaps, for each better sequence of the very same flights
_NEVER = 2**40


def best_order(runways: Runways, queues: Ints, max_shift: int, width: int) -> tuple[Ints, Ints]:
    """For each row of `queues`, the places of its flights in the order found, and their runways."""
    count, length = queues.shape
    kinds, max_shift = runways.allowed.shape[1], min(max_shift, length)
    place_of, scorer = _places_by_kind(queues, kinds), _Scorer(runways, queues)
    row: Ints = np.arange(count)
    served = np.zeros((count, kinds), dtype=np.int64)
    ready, end = np.tile(runways.empty, (count, 1, 1)), np.zeros(count)
    credit, same_flights = np.zeros(count), row.copy()
    salt = np.random.RandomState(0).randint(1, 2**40, kinds, dtype=np.int64) * count
    trail = []
    for turn in range(length):
        waiting = place_of[row[:, None], np.arange(kinds), served]
        in_turn = np.sort(waiting, axis=1)[:, :_KINDS_TRIED]
        oldest, furthest = in_turn[:, :1], np.minimum(in_turn[:, -1:], turn + max_shift)
        parent, kind = np.nonzero(waiting <= np.where(oldest == turn - max_shift, oldest, furthest))
        slots = ready[parent, :, kind]
        lanes = np.argsort(slots, axis=1, kind="stable")[:, :_RUNWAYS_TRIED]
        move, tried = np.nonzero(np.isfinite(np.take_along_axis(slots, lanes, axis=1)))
        parent, kind, lane = parent[move], kind[move], lanes[move, tried]
        time, row = slots[move, lane], row[parent]
        ready = np.maximum(ready[parent], time[:, None, None] + runways.behind[lane, kind])
        end, credit = np.maximum(end[parent], time), credit[parent] + scorer.work[row, kind]
        same_flights = same_flights[parent] + salt[kind]
        score = scorer.busy_until(row, ready) - credit if turn < length - 1 else end
        kept = _best_few(row, same_flights, score / scorer.gap[row], width)
        parent, kind = parent[kept], kind[kept]
        trail.append((parent, waiting[parent, kind], lane[kept]))
        served = served[parent]
        served[np.arange(len(kept)), kind] += 1
        row, same_flights = row[kept], same_flights[kept]
        ready, end, credit = ready[kept], end[kept], credit[kept]
    places, chosen = np.zeros_like(queues), np.zeros_like(queues)
    label = np.searchsorted(row, np.arange(count))
    for turn, (parent, place, lane) in reversed(list(enumerate(trail))):
        places[:, turn], chosen[:, turn], label = place[label], lane[label], parent[label]
    return places, chosen


def _places_by_kind(queues: Ints, kinds: int) -> Ints:
    """Row × kind × n: where the n-th flight of that kind stands."""
    places = np.full((len(queues), kinds, queues.shape[1] + 1), _NEVER)
    for row, kind in np.ndindex(len(queues), kinds):
        found = np.flatnonzero(queues[row] == kind)
        places[row, kind, : len(found)] = found
    return places


class _Scorer:
    """Makes sequences comparable that have served different flights, on different runways."""

    def __init__(self, runways: Runways, queues: Ints) -> None:
        lanes, kinds = runways.allowed.shape
        mix = np.array([np.bincount(queue, minlength=kinds) for queue in queues]) / queues.shape[1]
        gaps = runways.behind[0, :, 0]
        self.gap = np.maximum(((mix @ gaps) * mix).sum(axis=1), 1e-9)
        # Slightly uneven, so that two sequences score alike only if they are alike.
        weights = runways.allowed * (mix * (1 + 1e-3 * np.sqrt(np.arange(kinds))))[:, None, :]
        totals = weights.sum(axis=2, keepdims=True)
        self.weights = weights / np.where(totals > 0, totals, 1)
        self.unused = np.where(totals[:, :, 0] > 0, 0.0, -np.inf)
        self.allowed, self.alone = runways.allowed, lanes == 1
        self.work = (mix @ (gaps + gaps.T)) / (totals > 0).sum(axis=1)

    def busy_until(self, row: Ints, ready: Floats) -> Floats:
        """When a random flight could move: a soft maximum over the runways."""
        free = np.einsum("lrk,lrk->lr", np.where(self.allowed, ready, 0.0), self.weights[row])
        if self.alone:
            return np.asarray(free[:, 0])
        free += self.unused[row]
        latest, scale = free.max(axis=1), _EVENNESS * self.gap[row]
        spread = np.exp((free - latest[:, None]) / scale[:, None]).sum(axis=1)
        return np.asarray(latest + scale * np.log(spread))


def _best_few(row: Ints, same_flights: Ints, score: Floats, width: int) -> Ints:
    """Up to `width` for each row, without twins: by row, and the best first."""
    score = score.round(7)
    order = np.lexsort((score, same_flights))
    new = (np.diff(same_flights[order], prepend=-1) != 0) | (np.diff(score[order], prepend=0) != 0)
    order = order[new]
    merit = score[order] + _RANK_PENALTY * _ranks(same_flights[order])
    order = order[np.lexsort((merit, row[order]))]
    return np.asarray(order[_ranks(row[order]) < width])


def _ranks(ascending: Ints) -> Ints:
    """Each value's place among its equals."""
    return np.arange(len(ascending)) - np.searchsorted(ascending, ascending)
