"""Whether any plan keeps the delay within a threshold, and what keeping it costs.

The cheapest plan does not answer that: it holds cheap flights for as long as it pays.
"""

import math
import time
from collections.abc import Callable, Iterable
from dataclasses import asdict, dataclass, replace
from functools import partial
from typing import Any

from alp_core.analysis.measures import measure
from alp_core.analysis.wording import duration, money
from alp_core.problem.errors import InputError
from alp_core.problem.instance import Flight
from alp_core.problem.limits import MAX_COST
from alp_core.problem.result import Result
from alp_core.problem.scenario import Scenario
from alp_core.problem.schedule import Schedule
from alp_core.problem.settings import Settings
from alp_core.problem.validator import TOLERANCE
from alp_core.solve import solve_with

DELAYS = ("mean", "worst")
_MOST_MULTIPLIERS = 8
_MULTIPLIER_SHARE = 1 / 3  # of the time left, for each


@dataclass(frozen=True)
class Threshold:
    """The "mean" or the "worst" delay may be at most `limit`."""

    delay: str = "worst"
    limit: float = 300.0

    def __post_init__(self) -> None:
        if math.isnan(self.limit):
            raise InputError("The threshold on delay must be a number.")

    def reached_by(self, schedule: Schedule) -> float:
        return float(getattr(measure(schedule), f"{self.delay}_delay"))

    def kept_by(self, schedule: Schedule) -> bool:
        return not schedule.violations and self.reached_by(schedule) <= self.limit + TOLERANCE

    def words(self, clock: bool) -> str:
        limit = duration(self.limit, clock) if math.isfinite(self.limit) else "any time"
        return f"the {self.delay} delay within {limit}"


@dataclass(frozen=True)
class Keeping:
    threshold: Threshold
    possible: bool | None  # False means proven; None, that there is neither a plan nor a proof
    schedule: Schedule | None = None  # the cheapest found that keeps it
    bound: float = 0.0  # no plan that keeps it costs less
    against_cheapest: bool = True  # False where the plan asked about had another objective

    @property
    def is_cheapest(self) -> bool:
        return self.schedule is not None and round(self.schedule.cost, 9) <= self.bound

    def extra_cost(self, result: Result) -> float | None:
        """Above `result`, which need not keep it."""
        if self.schedule is None or result.cost is None or result.status == "overrun":
            return None
        return round(max(0.0, self.schedule.cost - result.cost), 9)

    def to_dict(self, result: Result) -> dict[str, Any] | None:
        if self.schedule is None:
            return None
        return {
            "status": "optimal" if self.is_cheapest else "feasible",
            "cost": round(self.schedule.cost, 9),
            "bound": self.bound,
            "extra_cost": self.extra_cost(result),
            "measures": asdict(measure(self.schedule)),
            "landings": [asdict(landing) for landing in self.schedule.landings],
        }


def in_brief(possible: bool | None, extra_cost: float | None, costs: str, clock: bool) -> str:
    """For a cell of a table or a map."""
    if not possible:
        return "Not known" if possible is None else "No"
    return f"Yes, for {money(extra_cost, costs, clock)} more" if extra_cost else "Yes"


def keeping(
    threshold: Threshold,
    asked: Scenario,
    result: Result,
    known: Iterable[Schedule] = (),
    stop: Callable[[], bool] = lambda: False,
) -> Keeping:
    """The engine answers, within the time limit, whichever method gave `result`.

    `known` are other plans for the same traffic, which may keep it already.
    """
    if result.status == "infeasible" or threshold.limit < 0:
        return Keeping(threshold, False)
    search = _Search(threshold, asked, stop)
    search.consider(result.schedule)
    # Under another objective, the bound is only for plans that are as good by that objective.
    if search.by_cost:
        search.bound = result.bound or 0.0
        if search.best is not None:  # keeping it costs nothing extra
            return search.answer
    for schedule in known:
        search.consider(schedule)
    if not search.answer.is_cheapest and not stop():
        if threshold.delay == "worst":
            search.cap_every_delay()
        else:
            search.weigh_total_delay(result)
    return search.answer


class _Search:
    def __init__(self, threshold: Threshold, asked: Scenario, stop: Callable[[], bool]) -> None:
        self.threshold, self.stop = threshold, stop
        self.instance, self.rules = asked.instance.priced(asked.rules.costs), asked.rules
        self.by_cost = asked.settings.objective == "cost" or asked.settings.method == "fcfs"
        self.settings = Settings(seed=asked.settings.seed, threads=asked.settings.threads)
        self.deadline = time.monotonic() + asked.settings.time_limit
        self.best: Schedule | None = None
        self.bound = 0.0  # infinite once no plan can keep it

    @property
    def answer(self) -> Keeping:
        if self.best is None:
            return Keeping(self.threshold, False if self.bound == math.inf else None)
        bound = round(min(self.bound, self.best.cost), 9)
        return Keeping(self.threshold, True, self.best, bound, self.by_cost)

    def consider(self, plan: Schedule | None) -> Schedule | None:
        """Return `plan` with the user's own windows, costs and rules."""
        if plan is None:
            return None
        plan = replace(plan, instance=self.instance, rules=self.rules)
        if self.threshold.kept_by(plan) and (self.best is None or plan.cost < self.best.cost):
            self.best = plan
        return plan

    def cap_every_delay(self) -> None:
        limit, flights = self.threshold.limit, self.instance.flights
        pinned = {pin.flight: pin.time for pin in self.rules.pins if pin.time is not None}
        if any(
            pinned.get(each.id, -math.inf) > each.target + limit + TOLERANCE for each in flights
        ):
            self.bound = math.inf
            return
        result = self._solve(
            lambda each: (
                each
                if each.id in pinned
                else replace(each, latest=min(each.latest, each.target + limit))
            )
        )
        self.consider(result.schedule)
        self.bound = (
            math.inf if result.status == "infeasible" else max(self.bound, result.bound or 0)
        )

    def weigh_total_delay(self, cheapest: Result) -> None:
        """The least total delay decides. Then a multiplier on delay looks for a cheap way."""
        allowed = len(self.instance) * self.threshold.limit
        if self.best is None:
            self._least_total_delay(allowed + len(self.instance) * TOLERANCE)
        too_late = cheapest.schedule if self.by_cost and cheapest.status == "optimal" else None
        for _ in range(_MOST_MULTIPLIERS):
            if self.best is None or self.answer.is_cheapest or self._seconds_left() <= 0:
                return
            multiplier = 0.0 if too_late is None else _exchange_rate(too_late, self.best)
            result = self._solve(partial(_dearer_lateness, multiplier), _MULTIPLIER_SHARE)
            before, plan = self.best, self.consider(result.schedule)
            self.bound = max(self.bound, (result.bound or 0.0) - multiplier * allowed)
            if self.best is not before:
                continue
            if plan is None or self.threshold.kept_by(plan):
                return
            if too_late is not None and _total_delay(plan) >= _total_delay(too_late):
                return
            too_late = plan

    def _least_total_delay(self, allowed: float) -> None:
        def decides(best: Result) -> bool:
            return (best.bound or 0.0) > allowed or (best.cost is not None and best.cost <= allowed)

        by_delay = partial(replace, early_cost=0.0, late_cost=1.0, late_steps=())
        result = self._solve(by_delay, until=decides)
        self.consider(result.schedule)
        if result.status == "infeasible" or (result.bound or 0.0) > allowed:
            self.bound = math.inf

    def _solve(
        self,
        changed: Callable[[Flight], Flight],
        share: float = 1.0,
        until: Callable[[Result], bool] | None = None,
    ) -> Result:
        instance = replace(self.instance, flights=tuple(map(changed, self.instance.flights)))
        settings = replace(self.settings, time_limit=max(1e-3, share * self._seconds_left()))
        decided: list[bool] = []
        watch = None if until is None else lambda best: decided.append(until(best))
        as_changed = replace(self.rules, costs="file")
        return solve_with(
            instance, as_changed, settings, lambda: any(decided) or self.stop(), watch
        )

    def _seconds_left(self) -> float:
        return 0.0 if self.stop() else self.deadline - time.monotonic()


def _total_delay(schedule: Schedule) -> float:
    return measure(schedule).mean_delay * len(schedule.instance)


def _exchange_rate(too_late: Schedule, in_time: Schedule) -> float:
    """The price of delay at which the two cost alike; to a few digits, so costs keep a step."""
    saved = max(_total_delay(too_late) - _total_delay(in_time), TOLERANCE)
    rate = max(0.0, in_time.cost - too_late.cost) / saved
    dearest = max(flight.steepest_rate for flight in in_time.instance.flights)
    return min(float(f"{rate:.3g}"), MAX_COST - dearest)


def _dearer_lateness(multiplier: float, flight: Flight) -> Flight:
    steps = tuple((delay, rate + multiplier) for delay, rate in flight.late_steps)
    return replace(flight, late_cost=flight.late_cost + multiplier, late_steps=steps)
