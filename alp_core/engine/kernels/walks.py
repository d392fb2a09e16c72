"""Follow the best paths, to learn how often each flight lands on them."""

from typing import NamedTuple

from alp_core.engine import tuning
from alp_core.engine.kernels.flights import NEVER, NOBODY, Flights, claimed_from, has_bit, hashed
from alp_core.engine.kernels.jit import helper
from alp_core.engine.kernels.paths import FADES_AFTER, FADES_INTO, Paths, path_value
from alp_core.problem.arrays import Floats


class _Landing(NamedTuple):
    flight: int
    row: int
    time: int


class _Jitter(NamedTuple):
    most: float
    seed: int


@helper
def count_surplus(flights: Flights, paths: Paths, jitter: float, surplus: Floats) -> None:
    """`surplus` gets each flight's landings on the best paths, less one.

    Like runways have one best path, which lands a flight on all of them or on none. The mean of
    several that are within `jitter` of the best at each step shows far better what is lacking.
    """
    count = 0
    for flight in range(len(surplus)):
        surplus[flight] = -1.0
        count += paths.first[flight] != NEVER
    for kind in range(len(paths.lanes.example)):
        lanes = 0
        for other in paths.lanes.kind:
            lanes += other == kind
        walks = min(tuning.MOST_WALKS, 1 + tuning.WALKS_A_LIKE_LANE * (lanes - 1))
        for walk in range(walks):
            begin, previous, landing = 0, NOBODY, _Landing(NOBODY, kind, -NEVER)
            while True:
                while begin < count and paths.latest_so_far[begin] < landing.time:
                    begin += 1
                noise = _Jitter(jitter * (walk > 0), landing.time * tuning.MOST_WALKS + walk)
                follower = _follower(flights, paths, kind, previous, landing, (begin, count), noise)
                if follower.flight == NOBODY:
                    break
                surplus[follower.flight] += lanes / walks
                previous = landing.flight
                landing = _after_waiting(flights, paths, kind, follower, previous)


@helper
def _jittered(value: float, jitter: _Jitter, flight: int) -> float:
    """Lowered by up to `jitter.most`, by a hash, so that one input gives one result."""
    share = (hashed(jitter.seed + (flight << 32)) >> 40 & 1023) / 1024
    return value - jitter.most * share if value < 0 else value


@helper
def _follower(
    flights: Flights,
    paths: Paths,
    kind: int,
    previous: int,
    landing: _Landing,
    places: tuple[int, int],
    jitter: _Jitter,
) -> _Landing:
    """Who is next on the best path, and from when."""
    (flight, row, time), lanes = landing, paths.lanes
    value, chosen = 0.0, _Landing(NOBODY, kind, 0)
    for place in range(places[0], places[1]):
        if paths.beyond[kind, place] - jitter.most >= value:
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
            offer = _jittered(path_value(paths, then, other, ready, flight), jitter, other)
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
