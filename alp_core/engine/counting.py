"""A proof that nothing fits which a person can check: more separation than there is time."""

from typing import NamedTuple

import numpy as np

from alp_core.engine import tuning
from alp_core.problem.arrays import Ints
from alp_core.solver_model.task import Task


class Overload(NamedTuple):
    """`flights` must all land from `start` to `end`, and need more runway time than that has."""

    flights: Ints
    start: int
    end: int
    needed: int
    available: int


def find_overload(task: Task) -> Overload | None:
    """The most overloaded interval found, if any.

    Split each gap into a leader's share and a follower's share that never sum to more than it.
    On an open stretch of one runway every flight pays both, but for the first and the last.
    """
    minima = task.gaps.minima
    as_leader, as_follower = minima.min(axis=1), minima.min(axis=0)
    splits = (
        (as_leader, (minima - as_leader[:, None]).min(axis=0)),
        ((minima - as_follower).min(axis=1), as_follower),
    )
    by_latest = np.argsort(task.latest, kind="stable")
    ends, earliest = task.latest[by_latest], task.earliest[by_latest]
    starts = np.unique(task.earliest)
    worst, closures = None, _closed_to_all(task)
    for leader, follower in splits:
        shares, unpaid = (
            (leader + follower)[task.gaps.wake[by_latest]],
            leader.max() + follower.max(),
        )
        for start in starts[:: -(-len(starts) // tuning.MOST_COUNTING_STARTS)].tolist():
            inside = earliest >= start
            stretches, available = task.runways, task.runways * (ends - start)
            for last_open, reopens in closures:
                shut = np.maximum(0, np.minimum(ends, reopens) - max(start, last_open))
                stretches, available = stretches + (shut > 0), available - shut
            needed = (shares * inside).cumsum() - stretches * unpaid
            last = int(np.where(inside, needed - available, 0).argmax())
            excess = needed[last] - available[last] if inside[last] else 0
            if excess > (worst.needed - worst.available if worst else 0):
                flights = by_latest[: last + 1][inside[: last + 1]]
                worst = Overload(
                    flights, start, int(ends[last]), int(needed[last]), int(available[last])
                )
    return worst


def _closed_to_all(task: Task) -> list[tuple[int, int]]:
    """The last open and the reopening tick of each spell in which a runway takes nobody."""
    first, *others = (
        task.closures[task.closures[:, 3] == operation, :3].tolist()
        for operation in np.unique(task.operation)
    )
    for closures in others:
        first = [
            (runway, max(since, other_since), min(until, other_until))
            for runway, since, until in first
            for other, other_since, other_until in closures
            if runway == other and max(since, other_since) < min(until, other_until)
        ]
    return [(since, until) for _, since, until in first]
