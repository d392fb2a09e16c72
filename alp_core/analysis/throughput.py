"""How many movements the runways can take in a stretch of the day, if they come in random order."""

from dataclasses import replace
from itertools import pairwise

import numpy as np

from alp_core.problem.arrays import Bools, Ints
from alp_core.problem.instance import Instance
from alp_core.problem.operation import OPERATIONS
from alp_core.problem.rules import Rules
from alp_core.solver_model.greedy import land_in_order
from alp_core.solver_model.grid import make_task

_QUEUE = 400  # flights
_SHARES = 10  # the share of departures is rounded to one in so many


class Throughput:
    """For this traffic's fleet mix.

    Raises:
        InputError: If the traffic cannot use these runways.
    """

    def __init__(self, instance: Instance, rules: Rules) -> None:
        self._instance, self._closures = instance, rules.closures
        endless = replace(rules, closures=(), pins=(), max_shift=None, max_delay=None, costs="file")
        self._task, self._grid = make_task(instance, endless)
        self._known: dict[tuple[int, bytes], float] = {}

    def between(self, start: float, end: float, departing: float = 0.0) -> float:
        """`departing` is the share of the movements that are departures."""
        closures = [each for each in self._closures if each.start < end and start < each.end]
        edges = {time for each in closures for time in (each.start, each.end) if start < time < end}
        total = 0.0
        for since, until in pairwise([start, *sorted(edges), end]):
            is_open = np.full((len(OPERATIONS), self._task.runways), True)
            for closure in (each for each in closures if each.start <= since < each.end):
                is_open[list(map(closure.bars, OPERATIONS)), int(closure.runway) - 1] = False
            key = (round(departing * _SHARES), is_open.tobytes())
            if key not in self._known:
                self._known[key] = self._per_tick(key[0] / _SHARES, is_open) / self._grid.tick
            total += (until - since) * self._known[key]
        return total

    def _per_tick(self, departing: float, is_open: Bools) -> float:
        task = self._task
        allowed = task.allowed & is_open[task.operation]
        if not (self._instance.has_departures or task.gaps.dependent) and np.all(
            allowed == allowed[0]
        ):
            runways, gap = int(allowed[0].sum()), task.gaps.typical
            return runways / gap if gap else np.inf if runways else 0.0
        # Unlike or dependent runways have no formula, so FCFS works off an endless queue.
        queue = self._queue(departing)
        part = replace(task.subset(queue), allowed=allowed[queue])
        plan = land_in_order(part, np.arange(_QUEUE), np.zeros(_QUEUE, dtype=np.int64))
        if plan is None:
            return 0.0
        return (_QUEUE - 1) / float(plan.time.max()) if plan.time.max() else np.inf

    def _queue(self, departing: float) -> Ints:
        """Flight indices in a random order, with each class in its proportion."""
        by_class = np.argsort(self._task.gaps.wake, kind="stable")
        departures = round(departing * _QUEUE)
        queue = []
        for departs, count in ((False, _QUEUE - departures), (True, departures)):
            flights = by_class[self._instance.departs[by_class] == departs]
            queue.append(
                flights[((np.arange(count) + 0.5) * len(flights) / max(1, count)).astype(int)]
            )
        return np.random.default_rng(0).permutation(np.concatenate(queue))
