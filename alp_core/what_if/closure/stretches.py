"""A day's plan in stretches, so that a closure is solved only where it disturbs the day.

Solving stretches apart drops the separations between them. So their bounds add up to a bound for
the day, and one that does not fit rules out the day. Stretches whose plans clash are joined and
solved again, until together they pass the validator.
"""

import math
import time
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from itertools import chain

import numpy as np

from alp_core.analysis.measures import gaps_at_minimum
from alp_core.problem.instance import Instance
from alp_core.problem.result import Result, Status
from alp_core.problem.rules import Closure, Rules
from alp_core.problem.scenario import Scenario
from alp_core.problem.schedule import Schedule
from alp_core.problem.separation import SeparationMatrix
from alp_core.solve import solve_with

Stop = Callable[[], bool]

COST_NOISE = 1e-6
_FEWEST_FLIGHTS = 10  # in a stretch: smaller ones take longer to set up than to solve
_MOST_STRETCHES = 200
_GLANCE_SECONDS = 0.2  # enough to see how far a queue reaches, before time goes into a proof


@dataclass(frozen=True)
class Stretch:
    flights: tuple[int, ...]
    result: Result | None = None  # None until it is solved
    is_open: bool = True  # to more solving
    floor: float = 0.0  # a bound from before: its own, or the sum of its parts'

    @property
    def bound(self) -> float:
        return max(self.floor, least_cost(self.result) if self.result else 0.0)


@dataclass(frozen=True)
class Day:
    """`result` is for `asked`. It has stretches only if it has a plan."""

    asked: Scenario
    result: Result
    stretches: tuple[Stretch, ...] = ()

    def closed(self, closure: Closure, seconds: float, stop: Stop) -> Result:
        """The cheapest plan with this closure too, which moves no flight without a reason."""
        rules = replace(self.asked.rules, closures=(*self.asked.rules.closures, closure))
        rules.check_against(self.asked.instance)
        if (plan := self.result.schedule) is None:
            return self.result
        stretches = [replace(each, is_open=False) for each in self.stretches]
        if barred := _at_fault(replace(plan, rules=rules), stretches):
            stretches = _joined(stretches, [(min(barred)[0], max(barred)[1])])
        asked = replace(self.asked, rules=rules)
        return _Joining(asked, self.result, stop).solve(stretches, seconds).result


def plan_day(asked: Scenario, stop: Stop) -> Day:
    whole = solve_with(asked.instance, asked.rules, asked.settings, stop)
    if whole.schedule is None:
        return Day(asked, whole)
    stretches = _cut(whole.schedule)
    if len(stretches) > 1 and not stop():
        day = _Joining(asked, whole, stop).solve(stretches, asked.settings.time_limit)
        if day.result.cost is not None and day.result.cost <= whole.schedule.cost + COST_NOISE:
            return day
    return Day(asked, whole, (Stretch(tuple(range(len(asked.instance))), whole),))


def least_cost(result: Result) -> float:
    """What no plan can cost less than."""
    if result.status == "infeasible":
        return math.inf
    return (result.cost if result.status == "optimal" else result.bound) or 0.0


@dataclass(frozen=True)
class _Joining:
    """`known` has a plan, under the rules that are asked or under fewer."""

    asked: Scenario
    known: Result
    stop: Stop

    def solve(self, stretches: list[Stretch], seconds: float) -> Day:
        started = time.monotonic()
        glance = self._settle(stretches, started, started)
        day = glance
        undecided = glance.result.status != "infeasible" and any(map(_needs_work, glance.stretches))
        if undecided and not self.stop():
            day = self._settle(list(glance.stretches), started, started + seconds)
            if glance.result.cost is not None and not (
                day.result.cost is not None and day.result.cost <= glance.result.cost
            ):
                day = glance
        return day if day.result.schedule else Day(self.asked, day.result)

    def _settle(self, stretches: list[Stretch], started: float, deadline: float) -> Day:
        plan = self._spliced(stretches)
        while True:
            waiting = [place for place, each in enumerate(stretches) if _needs_work(each)]
            for done, place in enumerate(waiting):
                share = (deadline - time.monotonic()) / (len(waiting) - done)
                stretches[place] = self._solved(stretches[place], max(_GLANCE_SECONDS, share), plan)
            plan = self._spliced(stretches)
            if plan is None or not plan.violations:
                return Day(self.asked, self._result(stretches, plan, started), tuple(stretches))
            clashes = [span for span in _at_fault(plan, stretches) if span[0] < span[1]]
            stretches = _joined(stretches, clashes or [(0, len(stretches) - 1)])

    def _solved(self, stretch: Stretch, seconds: float, draft: Schedule | None) -> Stretch:
        instance, rules = _only(self.asked.instance, self.asked.rules, stretch.flights)
        settings, earlier = replace(self.asked.settings, time_limit=seconds), self.known.schedule
        result = solve_with(instance, rules, settings, self.stop, None, earlier, draft or earlier)
        return replace(stretch, result=result, floor=stretch.bound)

    def _spliced(self, stretches: Sequence[Stretch]) -> Schedule | None:
        placed: dict[int, tuple[int, float]] = {}
        for stretch in stretches:
            if stretch.result is None or (part := stretch.result.schedule) is None:
                return None
            places = zip(part.runways, part.times, strict=True)
            placed.update(zip(stretch.flights, places, strict=True))
        runways, times = zip(*(placed[flight] for flight in range(len(placed))), strict=True)
        return Schedule(self.asked.instance, self.asked.rules, runways, times)

    def _result(
        self, stretches: Sequence[Stretch], plan: Schedule | None, started: float
    ) -> Result:
        parts = [each.result for each in stretches if each.result is not None]
        bound = max(math.fsum(each.bound for each in stretches), least_cost(self.known))
        status: Status = "infeasible" if bound == math.inf else "unknown"
        if plan is not None:
            status = "optimal" if plan.cost <= bound + COST_NOISE else "feasible"
            bound = plan.cost if status == "optimal" else bound
        return replace(
            self.known,
            status=status,
            schedule=plan,
            bound=None if status == "infeasible" else round(bound, 9),
            seconds=time.monotonic() - started,
            notes=tuple(dict.fromkeys(chain(self.known.notes, *(part.notes for part in parts)))),
            stopped=self.stop(),
            progress=(),
        )


def _needs_work(stretch: Stretch) -> bool:
    result = stretch.result
    return result is None or (stretch.is_open and result.status in ("feasible", "unknown"))


def _cut(plan: Schedule) -> list[Stretch]:
    """Wherever no flight is held up by one before the cut."""
    order = plan.landing_order
    if plan.rules.max_shift is not None:  # places count over the whole day
        return [Stretch(tuple(sorted(order)))]
    place_of, held = np.argsort(order), np.zeros(len(order), dtype=bool)
    for follower, gap in gaps_at_minimum(plan).items():
        held[place_of[gap.leader] + 1 : place_of[follower] + 1] = True
    fewest, parts = max(_FEWEST_FLIGHTS, len(order) // _MOST_STRETCHES), [list[int]()]
    for place, flight in enumerate(order):
        if len(parts[-1]) >= fewest and not held[place]:
            parts.append([])
        parts[-1].append(flight)
    return [Stretch(tuple(sorted(part))) for part in parts]


def _at_fault(plan: Schedule, stretches: Sequence[Stretch]) -> list[tuple[int, int]]:
    """For each violation, the first and the last stretch that it is in."""
    ids = [flight.id for flight in plan.instance.flights]
    home = {ids[flight]: place for place, each in enumerate(stretches) for flight in each.flights}
    places = ([home[name] for name in violation.flights] for violation in plan.violations)
    return [(min(each), max(each)) for each in places]


def _joined(stretches: Sequence[Stretch], spans: Sequence[tuple[int, int]]) -> list[Stretch]:
    """Each span of them becomes one, which is yet to be solved."""
    starts = {first for first, _ in spans}
    follows = {place for first, last in spans for place in range(first + 1, last + 1)}
    joined: list[Stretch] = []
    for place, stretch in enumerate(stretches):
        if place in follows:
            flights = tuple(sorted(joined[-1].flights + stretch.flights))
            joined[-1] = Stretch(flights, floor=joined[-1].floor + stretch.bound)
        elif place in starts:
            joined.append(Stretch(stretch.flights, floor=stretch.bound))
        else:
            joined.append(stretch)
    return joined


def _only(instance: Instance, rules: Rules, rows: Sequence[int]) -> tuple[Instance, Rules]:
    """These flights alone, under the rules that bear on them."""
    if len(rows) == len(instance):
        return instance, rules
    flights, separation = tuple(instance.flights[row] for row in rows), instance.separation
    if isinstance(separation, SeparationMatrix):
        separation = SeparationMatrix(np.asarray(separation.minima)[np.ix_(rows, rows)])
    part, airport = replace(instance, flights=flights, separation=separation), rules.airport
    if airport is not None:  # a bar on categories that are not there would be taken for a slip
        present = {flight.wake for flight in flights}
        runways = (
            replace(runway, not_for=tuple(each for each in runway.not_for if each in present))
            for runway in airport.runways
        )
        airport = replace(airport, runways=tuple(runways))
    pins = tuple(pin for pin in rules.pins if pin.flight in part.index_of)
    return part, replace(rules, pins=pins, airport=airport)
