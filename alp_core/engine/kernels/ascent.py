"""Choose the multipliers: raise those of flights that the paths leave out, and lower the rest."""

import math
from typing import NamedTuple

import numpy as np

from alp_core.engine import tuning
from alp_core.engine.kernels.flights import NOBODY, Flag, Flights
from alp_core.engine.kernels.jit import helper, kernel
from alp_core.engine.kernels.paths import Paths
from alp_core.engine.kernels.sweep import evaluate
from alp_core.engine.kernels.walks import count_surplus
from alp_core.problem.arrays import Floats, Ints

# A stride has three parts: what a flight and its neighbours lack, its queue, and its class's queue.
_PARTS = _NEAR, _QUEUE, _CLASS = range(3)


class Ascent(NamedTuple):
    steps: Floats  # as shares of `scale`
    scale: float  # a typical multiplier
    enough: float  # a bound that ends it


class Climb(NamedTuple):
    """What an ascent keeps from step to step, by flight."""

    trial: Floats
    mean: Floats
    surplus: Floats
    direction: Floats  # the recent lack of landings
    stride: Floats  # by part, like the next two
    last_stride: Floats
    gain: Floats
    before: Ints  # the flight before it in the queue
    before_in_class: Ints
    pivot: Floats  # scratch, like the next
    share: Floats  # its multiplier over its neighbours': about its share of runway time


def start_climb(flights: Flights, multipliers: Floats) -> Climb:
    count, by_class = len(multipliers), np.argsort(flights.wake, kind="stable")
    before, in_class = np.arange(count) - 1, np.empty(count, dtype=np.int64)
    same = np.diff(flights.wake[by_class], prepend=-1) == 0
    in_class[by_class] = np.where(same, np.roll(by_class, 1), NOBODY)
    surplus, direction, pivot, share = np.zeros((4, count))
    stride, last_stride = np.zeros((2, len(_PARTS), count))
    trial, mean, gain = multipliers.copy(), multipliers.copy(), np.ones_like(stride)
    return Climb(
        trial, mean, surplus, direction, stride, last_stride, gain, before, in_class, pivot, share
    )


@kernel
def ascend(flights: Flights, paths: Paths, ascent: Ascent, climb: Climb, stop: Flag) -> float:
    """Raise the bound by subgradient steps, and leave the best multipliers and their paths.

    Return that bound, or minus infinity if not even the first multipliers fit into the cells.
    """
    multipliers, (steps, scale, enough), best = paths.multipliers, ascent, -np.inf
    for turn in range(len(steps) + 1):
        # The steps zigzag round the top, so the mean of the last ones is often higher than any.
        tried, step = (climb.trial, steps[turn]) if turn < len(steps) else (climb.mean, 0.0)
        bound = evaluate(flights, paths, tried)
        if bound > best:
            best = bound
            for flight in range(len(multipliers)):
                multipliers[flight] = tried[flight]
            if best > enough or turn == len(steps):
                return best
        if stop[0] or bound == -np.inf or turn == len(steps):
            break
        count_surplus(flights, paths, tuning.JITTER * step * scale, climb.surplus)
        _find_strides(flights, climb, scale)
        for flight in range(len(multipliers)):
            if flights.priced[flight]:
                trial, size = climb.trial[flight], scale + climb.trial[flight]
                stride = min(size, max(-size / 2, step * scale * _gained(climb, flight)))
                trial = climb.trial[flight] = max(0.0, trial + stride)
                climb.mean[flight] += (trial - climb.mean[flight]) / (1 + tuning.MEAN_SHARE * turn)
    return evaluate(flights, paths, multipliers)


@helper
def _gained(climb: Climb, flight: int) -> float:
    """The sum of the parts. One that keeps its sign grows, and one that changes it shrinks."""
    total = 0.0
    for part, stride in enumerate(climb.stride[:, flight]):
        agreement, gain = stride * climb.last_stride[part, flight], climb.gain[part, flight]
        gain *= tuning.GAIN_GROWTH if agreement > 0 else tuning.GAIN_CUT if agreement < 0 else 1.0
        gain = climb.gain[part, flight] = min(tuning.MOST_GAIN, max(tuning.LEAST_GAIN, gain))
        climb.last_stride[part, flight] = stride
        total += gain * stride
    return total


@helper
def _find_strides(flights: Flights, climb: Climb, scale: float) -> None:
    trial, direction, stride, count = climb.trial, climb.direction, climb.stride, len(climb.trial)
    for flight in range(count):
        lack = -climb.surplus[flight] if flights.priced[flight] else 0.0
        direction[flight] += (1 - tuning.MOMENTUM) * (lack - direction[flight])
    for flight in range(count):
        lack, level = _neighbourhood(flights, climb, flight)
        size, level = 1 + trial[flight] / scale, 1 + level / scale
        climb.share[flight], climb.pivot[flight] = size / level, 2 + tuning.LULL_COOLING / level**2
        stride[_NEAR, flight] = math.sqrt(size) * lack
        stride[_QUEUE, flight] = tuning.QUEUE_WEIGHT * climb.share[flight] * direction[flight]
    _spread(stride[_QUEUE], climb.pivot, climb.before)
    for flight in range(count):
        stride[_QUEUE, flight] *= climb.share[flight]
        climb.pivot[flight] = 2 + tuning.CLASS_LULL_COOLING / (1 + trial[flight] / scale)
        stride[_CLASS, flight] = tuning.CLASS_QUEUE_WEIGHT * direction[flight]
    _spread(stride[_CLASS], climb.pivot, climb.before_in_class)


@helper
def _neighbourhood(flights: Flights, climb: Climb, flight: int) -> tuple[float, float]:
    """Its lack and mean multiplier. Neighbours, those of one class most, compete for slots."""
    lack, reach = tuning.OWN_WEIGHT * climb.direction[flight], tuning.NEIGHBOURHOOD
    level = weights = 0.0
    for other in range(max(0, flight - reach), min(len(climb.trial), flight + reach)):
        alike, near = flights.wake[other] == flights.wake[flight], 1 - abs(other - flight) / reach
        weight = tuning.SAME_CLASS_WEIGHT if alike else tuning.OTHER_CLASS_WEIGHT
        lack += weight * near * climb.direction[other]
        level, weights = level + near * climb.trial[other], weights + near
    return lack, level / weights


@helper
def _spread(stride: Floats, pivot: Floats, queue: Ints) -> None:
    """A flight too many anywhere in a queue should raise all of that queue's multipliers.

    So the stride spreads along it as heat does along a rod that is cooled at its lulls.
    This solves that tridiagonal system: `pivot` is its diagonal, and `queue` each flight's leader.
    """
    for flight, before in enumerate(queue):
        if before != NOBODY:
            pivot[flight] -= 1 / pivot[before]
            stride[flight] += stride[before] / pivot[before]
    for flight in range(len(stride) - 1, -1, -1):
        stride[flight] /= pivot[flight]
        if queue[flight] != NOBODY:
            stride[queue[flight]] += stride[flight]
