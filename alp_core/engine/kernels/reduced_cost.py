"""Reduced cost: how far the bound rises if one flight must land at one tick.

It narrows windows. It also steers the beam, which would otherwise put off a cheap flight for ever:
the bound does not see the slot that this flight will take from others in the end.
"""

from typing import NamedTuple

import numpy as np

from alp_core.engine import tuning
from alp_core.engine.kernels.flights import (
    EARLY,
    LATE,
    NEVER,
    Flights,
    affordable,
    cost_at,
    first_open,
    has_bit,
    lesser,
)
from alp_core.engine.kernels.jit import helper, kernel
from alp_core.engine.kernels.onward import Origin, fold_paths_behind
from alp_core.engine.kernels.paths import Paths
from alp_core.problem.arrays import Floats, Ints

_HOPELESS = 1e30  # finite, so that sums and differences stay numbers


class ReducedCosts(NamedTuple):
    first: Ints  # the tick at which each flight's row begins
    begin: Ints  # where that is in `by_tick`
    by_tick: Floats  # how much more it must expect to pay if it cannot land before this tick
    soonest: Ints  # the window within which a plan can stay under the ceiling
    due: Ints
    nobody: Ints  # an empty set of flights
    scratch: Floats  # two of the longest row


def empty_reduced_costs(flights: Flights, most_cells: int) -> ReducedCosts:
    reach = min(tuning.REDUCED_COST_GAPS * flights.reach, most_cells // (2 * len(flights.target)))
    first = np.maximum(flights.earliest, flights.target - reach)
    begin = np.append(0, (np.minimum(flights.latest, flights.target + reach) - first + 1).cumsum())
    return ReducedCosts(
        first,
        begin,
        by_tick=np.empty(begin[-1]),
        soonest=np.empty_like(first),
        due=np.empty_like(first),
        nobody=np.zeros_like(flights.predecessors[0]),
        scratch=np.empty((2, np.diff(begin).max())),
    )


@kernel
def find_reduced_costs(
    flights: Flights,
    ahead: Paths,
    backwards: tuple[Flights, Paths],
    gap: float,
    reduced_costs: ReducedCosts,
) -> None:
    """`backwards` is the same task with time reversed, and its paths."""
    (mirror, behind), multipliers = backwards, ahead.multipliers
    nobody, scratch = reduced_costs.nobody, reduced_costs.scratch
    for flight in range(len(multipliers)):
        row = reduced_costs.by_tick[reduced_costs.begin[flight] : reduced_costs.begin[flight + 1]]
        money = multipliers[flight] + max(gap, 0.0)
        early = affordable(flights, flight, money, EARLY)
        late = affordable(flights, flight, money, LATE)
        first, last = reduced_costs.first[flight], reduced_costs.first[flight] + len(row) - 1
        low, high = max(first, early), min(last, late)
        for tick in range(len(row)):
            row[tick] = np.inf
        after, before = scratch[0, : high - low + 1], scratch[1, : high - low + 1]
        for kind in range(len(ahead.lanes.example)):
            runway = ahead.lanes.example[kind]
            if not ahead.lanes.allowed[kind, flight]:
                continue
            _best_after(flights, ahead, kind, Origin(nobody, flight, low), after)
            _best_after(mirror, behind, kind, Origin(nobody, flight, -high), before)
            for time in range(low, high + 1):
                if first_open(flights, flight, runway, time) == time:
                    own = cost_at(flights, flight, time) - multipliers[flight]
                    through = before[high - time] + own + after[time - low]
                    row[time - first] = lesser(row[time - first], through - ahead.beyond[kind, 0])
        soonest, due, least = NEVER, -NEVER, np.inf
        if late > last:  # beyond the table, only the flight's own cost is known
            soonest, due = last, late
            least = max(0.0, cost_at(flights, flight, last) - multipliers[flight])
        for time in range(last, first - 1, -1):
            if row[time - first] <= gap and row[time - first] < np.inf:
                soonest, due = time, max(due, time)
            least = row[time - first] = min(least, row[time - first])
        if early < first:
            soonest, due = early, max(due, first)
        reduced_costs.soonest[flight], reduced_costs.due[flight] = soonest, due
        for tick in range(len(row)):
            row[tick] = min(row[tick], _HOPELESS) - min(least, _HOPELESS)


@helper
def _best_after(flights: Flights, paths: Paths, kind: int, origin: Origin, into: Floats) -> None:
    """The best path behind a landing of `origin.leader` at each tick from `origin.now`."""
    flight, far = origin.leader, origin.now + len(into) + flights.reach
    for tick in range(len(into)):
        into[tick] = 0.0
    for place in range(len(paths.order)):
        other = paths.order[place]
        if paths.first[other] >= far:
            for tick in range(len(into)):
                into[tick] = lesser(into[tick], paths.beyond[kind, place])
            return
        if other != flight and not has_bit(flights.predecessors[flight], other):
            fold_paths_behind(flights, paths, kind, other, origin, into)
