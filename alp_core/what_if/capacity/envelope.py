"""The capacity envelope: movements an hour, for each share of arrivals."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, Literal, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from alp_core.problem.arrays import Floats
from alp_core.problem.errors import InputError
from alp_core.problem.rules import Rules
from alp_core.what_if.capacity.fleet import Fleet
from alp_core.what_if.capacity.queue import Runways, exact_interval, mean_interval, random_queue
from alp_core.what_if.capacity.reorder import best_order

HOUR = 3_600
USUAL_SHIFT = 3
SHARES = tuple(tenth / 10 for tenth in range(11))
_QUEUE_LENGTH = 2_520  # any number of runways divides it
_FCFS_QUEUES = 8
_WIDEST, _NARROWEST = 32, 4
_SEARCH_EFFORT = 12_000  # beam width × queues × runways × kinds

Order = Literal["fcfs", "best"]


class Capacity(NamedTuple):
    """In movements an hour."""

    arrival_share: float
    fcfs: float
    best: float
    fcfs_exact: bool


@dataclass(frozen=True)
class Envelope:
    """By rising share of arrivals. A fleet of one operation has one point."""

    fleet: Fleet
    max_shift: int
    points: tuple[Capacity, ...]
    segregated: bool  # landings and take-offs never hold each other up

    def outline(self, order: Order) -> Floats:
        """Arrivals and departures an hour along the curve, with the corner of a rectangle."""
        shares = np.array([point.arrival_share for point in self.points])
        totals = np.array([getattr(point, order) for point in self.points])
        if self.segregated:
            return np.array([(0, totals[0]), (totals[-1], totals[0]), (totals[-1], 0)])
        return np.column_stack([shares * totals, (1 - shares) * totals])

    def load(self, order: Order, arrivals: ArrayLike, departures: ArrayLike) -> Floats:
        """Demand over capacity at the same share of arrivals: above 1 is outside the outline."""
        arrivals, departures = np.asarray(arrivals), np.asarray(departures)
        demand, outline = arrivals + departures, self.outline(order)
        totals = outline.sum(axis=1)
        if not totals.all():  # some flights have no runway, so only the ends can have capacity
            ends = np.where(arrivals == 0, totals[0], np.where(departures == 0, totals[-1], 0))
            return np.divide(demand, ends, out=np.full(demand.shape, np.inf), where=ends > 0)
        # Along a straight line of the outline, the time for a movement is linear in the share.
        return np.asarray(demand * np.interp(arrivals / demand, outline[:, 0] / totals, 1 / totals))

    def to_list(self) -> list[dict[str, Any]]:
        return [point._asdict() for point in self.points]


def envelope(fleet: Fleet, rules: Rules) -> Envelope:
    """Closures, pins and the cap on delay are about particular times, and play no part."""
    runways = Runways.under(rules, fleet)
    shift = USUAL_SHIFT if rules.max_shift is None else rules.max_shift
    both = len(set(runways.departs.tolist())) == 2
    shares = SHARES if both else (float(not runways.departs[0]),)
    homeless = ~runways.allowed.any(axis=0)
    # For each share, its separate queues: the part of all movements in each, and its own mix.
    queues = {
        share: [
            (mix[kinds].sum(), tuple((mix * kinds / mix[kinds].sum()).round(14).tolist()))
            for kinds in runways.queues(mix)
        ]
        for share in shares
        if not (mix := runways.mix_at(share))[homeless].any()
    }
    mixes = list(dict.fromkeys(mix for parts in queues.values() for _, mix in parts))
    intervals = dict(zip(mixes, _intervals(runways, mixes, shift), strict=True))
    points = tuple(
        _capacity(share, [(part, intervals[mix]) for part, mix in queues.get(share, ())])
        for share in shares
    )
    segregated = both and not homeless.any()
    for kinds in runways.queues(runways.mix_at(0.5)) if segregated else ():
        segregated &= len(set(runways.departs[kinds].tolist())) == 1
    return Envelope(fleet, shift, points, segregated)


class _Interval(NamedTuple):
    """The mean time that a movement of one queue takes."""

    fcfs: float
    best: float
    exact: bool


def _capacity(share: float, parts: Sequence[tuple[float, _Interval]]) -> Capacity:
    """The slowest queue sets the pace."""
    if not parts:
        return Capacity(share, 0.0, 0.0, True)
    fcfs = max(part * interval.fcfs for part, interval in parts)
    best = max(part * interval.best for part, interval in parts)
    if not best > 0 or not math.isfinite(HOUR / best):
        raise InputError("Some flights need no separation at all, so capacity has no limit.")
    exact = all(interval.exact for _, interval in parts)
    return Capacity(share, float(HOUR / fcfs), float(HOUR / best), exact)


def _intervals(
    runways: Runways, mixes: Sequence[tuple[float, ...]], max_shift: int
) -> list[_Interval]:
    if not mixes:
        return []
    drawn = np.array(
        [
            random_queue(np.array(mix), _QUEUE_LENGTH, seed)
            for mix in mixes
            for seed in range(_FCFS_QUEUES)
        ]
    )
    first_come = mean_interval(runways, drawn).reshape(len(mixes), _FCFS_QUEUES)
    queues = drawn[::_FCFS_QUEUES]
    width = _SEARCH_EFFORT // (len(mixes) * runways.allowed.size)
    places, chosen = best_order(runways, queues, max_shift, min(max(width, _NARROWEST), _WIDEST))
    reordered = mean_interval(runways, np.take_along_axis(queues, places, axis=1), chosen)
    intervals = []
    for mix, sampled, found in zip(mixes, first_come, reordered, strict=True):
        exact = exact_interval(runways, np.array(mix))
        fcfs = float(sampled.mean()) if exact is None else exact
        # What gains nothing on its own queue would only show the luck of the draw.
        gains = found < sampled[0] * (1 - 1e-9)
        intervals.append(_Interval(fcfs, min(fcfs, found) if gains else fcfs, exact is not None))
    return intervals
