"""Regret: how far the bound rises if one flight must land at one tick.

It narrows windows. It also steers the beam, which would otherwise put off a cheap flight for ever:
the bound does not see the slot that this flight will take from others in the end.
"""

from typing import NamedTuple

import numpy as np

from alp_core.engine.kernels.flights import (
    NEVER,
    Flights,
    affordable,
    cost_at,
    first_open,
    has_bit,
    lesser,
)
from alp_core.engine.kernels.jit import helper, kernel
from alp_core.engine.kernels.paths import Paths, fold_paths_behind
from alp_core.solver_model.task import Floats, Ints

_GAPS_EACH_WAY = 40  # regret is tabled this far from the target
_HOPELESS = 1e30  # finite, so that sums and differences stay numbers


class Regrets(NamedTuple):
    first: Ints  # the tick at which each flight's row begins
    begin: Ints  # where that is in `by_tick`
    by_tick: Floats  # how much more regret it must expect if it cannot land before this tick
    soonest: Ints  # the window within which a plan can stay under the ceiling
    due: Ints


def empty_regrets(flights: Flights, most_cells: int) -> Regrets:
    reach = min(_GAPS_EACH_WAY * flights.reach, most_cells // (2 * len(flights.target)))
    first = np.maximum(flights.earliest, flights.target - reach)
    begin = np.append(0, (np.minimum(flights.latest, flights.target + reach) - first + 1).cumsum())
    return Regrets(first, begin, np.empty(begin[-1]), *np.empty((2, len(first)), dtype=np.int64))


@kernel
def find_regrets(
    flights: Flights,
    ahead: Paths,
    mirror: Flights,
    behind: Paths,
    prices: Floats,
    gap: float,
    regrets: Regrets,
) -> None:
    """`behind` holds the paths of `mirror`, in which time runs backwards."""
    nobody, longest = np.zeros(flights.predecessors.shape[1], dtype=np.int64), 0
    for flight in range(len(prices)):
        longest = max(longest, regrets.begin[flight + 1] - regrets.begin[flight])
    scratch = np.zeros((2, longest))
    for flight in range(len(prices)):
        row = regrets.by_tick[regrets.begin[flight] : regrets.begin[flight + 1]]
        target, money = flights.target[flight], prices[flight] + max(gap, 0.0)
        early = affordable(money, flights.early_cost[flight], target - flights.earliest[flight])
        late = affordable(money, flights.late_cost[flight], flights.latest[flight] - target)
        first, last = regrets.first[flight], regrets.first[flight] + len(row) - 1
        low, high = max(first, target - early), min(last, target + late)
        for tick in range(len(row)):
            row[tick] = np.inf
        after, before = scratch[0, : high - low + 1], scratch[1, : high - low + 1]
        for kind in range(len(flights.example)):
            runway = flights.example[kind]
            if not flights.allowed[flight, runway]:
                continue
            _best_after(flights, ahead, kind, flight, low, nobody, after)
            _best_after(mirror, behind, kind, flight, -high, nobody, before)
            for time in range(low, high + 1):
                if first_open(flights, runway, time) == time:
                    own = cost_at(flights, flight, time) - prices[flight]
                    through = before[high - time] + own + after[time - low]
                    row[time - first] = lesser(row[time - first], through - ahead.beyond[kind, 0])
        soonest, due, least = NEVER, -NEVER, np.inf
        if target + late > last:  # beyond the table, only the flight's own cost is known
            due, least = target + late, max(0.0, cost_at(flights, flight, last) - prices[flight])
            soonest = last
        for time in range(last, first - 1, -1):
            if row[time - first] <= gap and row[time - first] < np.inf:
                soonest, due = time, max(due, time)
            least = row[time - first] = min(least, max(0.0, row[time - first]))
        if target - early < first:
            soonest, due = target - early, max(due, first)
        regrets.soonest[flight], regrets.due[flight] = soonest, due
        for tick in range(len(row)):
            row[tick] = min(row[tick], _HOPELESS) - min(least, _HOPELESS)


@helper
def _best_after(
    flights: Flights, paths: Paths, kind: int, flight: int, since: int, nobody: Ints, into: Floats
) -> None:
    """The best path behind a landing of `flight` at each tick from `since`."""
    far = since + len(into) + flights.reach
    for tick in range(len(into)):
        into[tick] = 0.0
    for place in range(len(paths.order)):
        other = paths.order[place]
        if paths.first[other] >= far:
            for tick in range(len(into)):
                into[tick] = lesser(into[tick], paths.beyond[kind, place])
            return
        if other != flight and not has_bit(flights.predecessors[flight], other):
            fold_paths_behind(flights, paths, kind, flight, other, since, nobody, into)
