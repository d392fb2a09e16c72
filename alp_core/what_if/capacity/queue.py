"""Runways with a queue that never ends, served first come, first served."""

from dataclasses import dataclass

import numpy as np

from alp_core.problem.arrays import Bools, Floats, Ints
from alp_core.problem.errors import InputError
from alp_core.problem.rules import Rules
from alp_core.what_if.capacity.fleet import Fleet

MOST_KINDS = 100
_MOST_STATES = 1_500
_DECIMALS = 6


@dataclass(frozen=True, eq=False)
class Runways:
    """The rules between kinds of flight. Flights of one kind have the same gaps and runways."""

    flights: Ints  # by kind: one such flight of the fleet
    weights: Floats  # by kind
    departs: Bools  # by kind
    allowed: Bools  # runway × kind
    # Leader's runway and kind, follower's runway and kind; -inf where the two keep no order.
    behind: Floats

    @classmethod
    def under(cls, rules: Rules, fleet: Fleet) -> "Runways":
        gaps, permitted = rules.gaps(fleet.instance), rules.permitted(fleet.instance)
        _, flights, kind = np.unique(
            np.column_stack([gaps.wake, permitted]), axis=0, return_index=True, return_inverse=True
        )
        if len(flights) > MOST_KINDS:
            raise InputError(
                f"Capacity is worked out for up to {MOST_KINDS} kinds of flight, and this traffic "
                f"has {len(flights):,}. Give wake categories in place of a full matrix."
            )
        classes = gaps.wake[flights]
        tables = np.where(gaps.ordered, gaps.tables, -np.inf)[:, classes[:, None], classes]
        return cls(
            flights,
            np.bincount(kind.ravel(), fleet.weights).astype(np.float64),
            fleet.instance.departs[flights],
            permitted[flights].T,
            np.ascontiguousarray(tables[gaps.relation].transpose(0, 2, 1, 3)),
        )

    @property
    def empty(self) -> Floats:
        """Runway × kind: when each may first move. Never, where it is not allowed."""
        return np.where(self.allowed, 0.0, np.inf)

    def mix_at(self, arrival_share: float) -> Floats:
        """Each kind's share of all movements."""
        totals = np.bincount(self.departs, self.weights, minlength=2)[self.departs.astype(int)]
        share = np.where(self.departs, 1 - arrival_share, arrival_share)
        return np.asarray(share * (self.weights / totals))

    def queues(self, mix: Floats) -> list[Bools]:
        """The kinds in `mix`, in groups that never hold each other up. Each has its own queue."""
        used = self.allowed & (mix > 0)
        ordered = np.isfinite(self.behind) & used[:, :, None, None] & used
        linked = np.asarray(ordered.any(axis=(0, 2)))
        while ((wider := linked @ linked) != linked).any():
            linked = wider
        return list(np.unique(linked[mix > 0], axis=0))


def serve(
    runways: Runways, kinds: Ints, ready: Floats | None = None, chosen: Ints | None = None
) -> tuple[Floats, Ints]:
    """Each row of `kinds` in turn at the first separated time: the times and the runways.

    A flight takes the runway that gives the earliest, unless one is `chosen`. `ready` is row ×
    runway × kind, and is moved on.
    """
    rows = np.arange(len(kinds))
    ready = np.tile(runways.empty, (len(kinds), 1, 1)) if ready is None else ready
    times, lanes = np.zeros(kinds.shape), np.zeros_like(kinds)
    for place, kind in enumerate(kinds.T):
        slots = ready[rows, :, kind]
        lane = lanes[:, place] = slots.argmin(axis=1) if chosen is None else chosen[:, place]
        time = times[:, place] = slots[rows, lane]
        np.maximum(ready, time[:, None, None] + runways.behind[lane, kind], out=ready)
    return times, lanes


def mean_interval(runways: Runways, kinds: Ints, chosen: Ints | None = None) -> Floats:
    """For each row, the time that a movement takes when the row is served over and over."""
    ready = np.tile(runways.empty, (len(kinds), 1, 1))
    first, second = (serve(runways, kinds, ready, chosen)[0].max(axis=1) for _ in range(2))
    return np.asarray((second - first) / kinds.shape[1])


def exact_interval(runways: Runways, mix: Floats) -> float | None:
    """The mean time between movements in random order, where they all share one runway.

    How long each kind must still wait after a movement is the state of a Markov chain, so a gap
    counts however many movements lie between the two. None for more runways, or too many states.
    """
    kinds = np.flatnonzero(mix)
    lanes = np.flatnonzero(runways.allowed[:, kinds].any(axis=1))
    if len(lanes) != 1:
        return None
    gaps, shares = runways.behind[lanes[0], :, lanes[0]][np.ix_(kinds, kinds)], mix[kinds]
    if (gaps[:, None, :] <= gaps[:, :, None] + gaps).all():  # only neighbours count
        return float(shares @ gaps @ shares)
    # A long run of the kind with the longest gap behind itself ends in a state that recurs.
    waits, moves = [gaps[gaps.diagonal().argmax()]], []
    number = {waits[0].round(_DECIMALS).tobytes(): 0}
    for wait in waits:  # which grows
        if len(waits) > _MOST_STATES:
            return None
        following = np.maximum(wait - wait[:, None], gaps)
        keys = [each.tobytes() for each in following.round(_DECIMALS)]
        for key, state in zip(keys, following, strict=True):
            if number.setdefault(key, len(waits)) == len(waits):
                waits.append(state)
        moves.append([number[key] for key in keys])
    chances = np.zeros((len(waits),) * 2)
    np.add.at(chances, (np.arange(len(waits))[:, None], np.array(moves)), shares)
    balance = chances.T - np.eye(len(waits))
    balance[0] = 1
    try:
        steady = np.linalg.solve(balance, np.eye(len(waits))[0])
    except np.linalg.LinAlgError:  # the long run depends on how it began
        return None
    return float(steady @ np.array(waits) @ shares)


def random_queue(mix: Floats, length: int, seed: int) -> Ints:
    """Kinds in random order, each as often as its share says, to the nearest flight."""
    counts = np.diff(np.rint(np.cumsum(mix) * length), prepend=0).astype(np.int64)
    # The legacy generator's stream is frozen, so later releases of NumPy give the same figures.
    return np.random.RandomState(seed).permutation(np.repeat(np.arange(len(mix)), counts))
