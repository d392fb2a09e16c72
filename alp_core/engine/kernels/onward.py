"""The best paths onward from part of a plan, read from the cells for a run of ticks at once."""

from typing import NamedTuple

from alp_core.engine.kernels.flights import NOBODY, Flights, claimed_from, has_bit, lesser
from alp_core.engine.kernels.jit import helper
from alp_core.engine.kernels.paths import Paths
from alp_core.problem.arrays import Floats, Ints


class Origin(NamedTuple):
    """Where a path sets out from. Its second flight is neither landed nor the leader."""

    landed: Ints
    leader: int
    now: int  # nobody lands before this


@helper
def fold_paths(
    paths: Paths, row: int, flight: int, ready: int, origin: Origin, into: Floats
) -> None:
    """Lower `into[i]` to the best path from `origin` that begins with `flight` from ready + i."""
    landed, leader, now = origin
    opens, last = max(now, paths.first[flight]), paths.last[flight]
    if max(opens, ready) > last:
        return
    flat = min(len(into), max(0, opens - ready))
    cell = paths.cell[flight] + max(opens, ready) - paths.first[flight]
    best, second = paths.best[row, cell:], paths.second[row, cell:]
    successor = paths.successor[row, cell:]
    known = successor[0]
    barred = known != NOBODY and (known == leader or has_bit(landed, known))
    value = second[0] if barred else best[0]
    for tick in range(flat):
        into[tick] = lesser(into[tick], value)
    rest = into[flat:]
    # Successors change seldom along the ticks, so only the first is looked up.
    bar = known if barred else leader
    for tick in range(min(len(rest), last - max(opens, ready) + 1)):
        direct, detour = best[tick], second[tick]
        then = successor[tick]
        rest[tick] = lesser(rest[tick], detour if (then == bar) & (then != NOBODY) else direct)


@helper
def fold_paths_behind(
    flights: Flights, paths: Paths, kind: int, flight: int, origin: Origin, into: Floats
) -> None:
    """`fold_paths` for `flight` as the follower of a leader that lands at `origin.now` + i."""
    (landed, leader, since), lanes = origin, paths.lanes
    free = min(len(into), max(0, claimed_from(flights, leader, flight) - since))
    pair = (kind, flights.wake[leader], flights.wake[flight])
    for way in range(lanes.gap.shape[3] if lanes.allowed[kind, flight] else 0):
        gap, row = lanes.gap[pair][way], paths.row_of[flight, lanes.then[pair][way]]
        if gap != NOBODY and free > 0:
            fold_paths(paths, row, flight, since + gap, origin, into[:free])
        if gap != NOBODY and free < len(into):
            excused = Origin(landed, leader, flights.excused_from[leader])
            fold_paths(paths, kind, flight, since + gap + free, excused, into[free:])
