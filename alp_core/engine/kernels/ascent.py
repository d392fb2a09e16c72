"""Choose the multipliers: raise those of flights that the paths leave out, and lower the rest."""

import math
from typing import NamedTuple

import numpy as np

from alp_core.engine import tuning
from alp_core.engine.kernels.flights import NEVER, NOBODY, Flag, Flights, claimed_from, has_bit
from alp_core.engine.kernels.jit import helper, kernel
from alp_core.engine.kernels.paths import FADES_AFTER, FADES_INTO, Paths, path_value
from alp_core.engine.kernels.sweep import evaluate
from alp_core.problem.arrays import Floats


class Ascent(NamedTuple):
    steps: Floats  # as shares of `scale`
    scale: float  # a typical multiplier
    enough: float  # a bound that ends it


class _Landing(NamedTuple):
    flight: int
    row: int
    time: int


@kernel
def ascend(flights: Flights, paths: Paths, ascent: Ascent, stop: Flag) -> float:
    """Raise the bound by subgradient steps, and leave the best multipliers and their paths.

    Return that bound, or minus infinity if not even the first multipliers fit into the cells.
    """
    multipliers, (steps, scale, enough) = paths.multipliers, ascent
    count, best = len(multipliers), -np.inf
    work = np.zeros((6, count))
    trial, mean, direction, surplus, spread = work[0], work[1], work[2], work[3], work[4]
    for flight in range(count):
        trial[flight] = mean[flight] = multipliers[flight]
    for turn in range(len(steps) + 1):
        # The steps zigzag round the top, so the mean of the last ones is often higher than any.
        tried = trial if turn < len(steps) else mean
        bound = probe(flights, paths, tried, surplus)
        if bound > best:
            best = bound
            for flight in range(count):
                multipliers[flight] = tried[flight]
            if best > enough or turn == len(steps):
                return best
        if stop[0] or bound == -np.inf or turn == len(steps):
            break
        for flight in range(count):
            wanted = -surplus[flight] if flights.priced[flight] else 0.0
            direction[flight] += (1 - tuning.MOMENTUM) * (wanted - direction[flight])
        _spread(trial, direction, scale, work[5], spread)
        for flight in range(count):
            if flights.priced[flight]:
                size = scale + trial[flight]
                stride = (
                    tuning.OWN_WEIGHT
                    * math.sqrt(scale * size)
                    * _smoothed(flights, direction, flight)
                )
                stride += min(size, max(-size, tuning.SPREAD_WEIGHT * scale * spread[flight]))
                trial[flight] = max(0.0, trial[flight] + steps[turn] * stride)
                mean[flight] += (trial[flight] - mean[flight]) / (1 + tuning.MEAN_SHARE * turn)
    return probe(flights, paths, multipliers, surplus)


@helper
def _spread(
    multipliers: Floats, direction: Floats, scale: float, pivot: Floats, spread: Floats
) -> None:
    """A flight too many anywhere in a queue should raise all of that queue's multipliers.

    So the direction spreads along the day as heat does along a rod that is cooled at its lulls.
    This solves that tridiagonal system.
    """
    level, count = multipliers[0], len(multipliers)
    for flight in range(count):
        level += (multipliers[flight] - level) / 4
        pivot[flight] = 2 + tuning.LULL_COOLING * (scale / (scale + level)) ** 2
        spread[flight] = direction[flight]
        if flight:
            pivot[flight] -= 1 / pivot[flight - 1]
            spread[flight] += spread[flight - 1] / pivot[flight - 1]
    after = 0.0
    for flight in range(count - 1, -1, -1):
        after = spread[flight] = (spread[flight] + after) / pivot[flight]


@kernel
def probe(flights: Flights, paths: Paths, multipliers: Floats, surplus: Floats) -> float:
    """The bound. `surplus` gets how often each flight lands on the best paths, less one."""
    bound, count = evaluate(flights, paths, multipliers), 0
    for flight in range(len(surplus)):
        surplus[flight] = -1.0
        count += paths.first[flight] != NEVER
    for kind in range(len(paths.lanes.example) if bound > -np.inf else 0):
        lanes = 0
        for other in paths.lanes.kind:
            lanes += other == kind
        begin, previous, landing = 0, NOBODY, _Landing(NOBODY, kind, -NEVER)
        while True:
            while begin < count and paths.latest_so_far[begin] < landing.time:
                begin += 1
            follower = _follower(flights, paths, kind, previous, landing, (begin, count))
            if follower.flight == NOBODY:
                break
            surplus[follower.flight] += lanes
            previous, landing = (
                landing.flight,
                _after_waiting(flights, paths, kind, follower, landing.flight),
            )
    return bound


@helper
def _smoothed(flights: Flights, direction: Floats, flight: int) -> float:
    """Neighbours, and those of one class most, compete for the same slots."""
    total, reach = direction[flight], tuning.SMOOTHED_NEIGHBOURS
    for other in range(max(0, flight - reach), min(len(direction), flight + reach)):
        alike = flights.wake[other] == flights.wake[flight]
        weight = tuning.SAME_CLASS_WEIGHT if alike else tuning.OTHER_CLASS_WEIGHT
        total += weight * (1 - abs(other - flight) / reach) * direction[other]
    return total


@helper
def _follower(
    flights: Flights,
    paths: Paths,
    kind: int,
    previous: int,
    landing: _Landing,
    places: tuple[int, int],
) -> _Landing:
    """Who is next on the best path, and from when."""
    (flight, row, time), lanes = landing, paths.lanes
    value, chosen = 0.0, _Landing(NOBODY, kind, 0)
    for place in range(places[0], places[1]):
        if paths.beyond[kind, place] >= value:
            break
        other = paths.order[place]
        if flight != NOBODY and (
            other in (flight, previous) or has_bit(flights.predecessors[flight], other)
        ):
            continue
        for way in range(lanes.gap.shape[3]):
            ready, then = time, kind
            if flight != NOBODY:
                pair = (row, flights.wake[flight], flights.wake[other], way)
                if lanes.gap[pair] == NOBODY:
                    continue
                ready, then = time + lanes.gap[pair], paths.row_of[other, lanes.then[pair]]
                excused = flights.excused_from[flight]
                if time >= claimed_from(flights, flight, other) and excused > ready:
                    ready, then = excused, kind
            offer = path_value(paths, then, other, ready, flight)
            if offer < value:
                value, chosen = offer, _Landing(other, then, max(ready, paths.first[other]))
    return chosen


@helper
def _after_waiting(
    flights: Flights, paths: Paths, kind: int, ready: _Landing, leader: int
) -> _Landing:
    """Values only rise with waiting, so a flight lands at the last tick that keeps its own."""
    flight, row, time = ready
    value = path_value(paths, row, flight, time, leader)
    while row != kind and path_value(paths, kind, flight, time, leader) != value:
        memory = paths.lanes.memory[row, flights.wake[flight]]
        fainter, later = paths.row_of[flight, memory[FADES_INTO]], time + memory[FADES_AFTER]
        if path_value(paths, fainter, flight, later, leader) != value:
            return _Landing(flight, row, time)
        row, time = fainter, later
    too_late = paths.last[flight] + 1
    while time + 1 < too_late:
        middle = (time + too_late) // 2
        if path_value(paths, kind, flight, middle, leader) == value:
            time = middle
        else:
            too_late = middle
    return _Landing(flight, kind, time)
