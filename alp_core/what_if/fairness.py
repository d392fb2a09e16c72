"""The price of fairness: the least cost under each cap on delay."""

import math
from collections.abc import Callable, Iterable, Iterator
from dataclasses import asdict, dataclass, replace
from typing import Any

from alp_core.analysis.measures import measure
from alp_core.analysis.saving import Baseline, fcfs_baseline
from alp_core.problem.clock import plain_number
from alp_core.problem.result import Result
from alp_core.problem.scenario import Scenario
from alp_core.problem.schedule import Schedule
from alp_core.problem.settings import Settings
from alp_core.problem.validator import TOLERANCE
from alp_core.solve import solve_with
from alp_core.what_if.threshold import Threshold, keeping

# Of the way from the least worst delay to the cheapest plan's. The curve is steepest at the start,
# and in this order it has its shape soonest.
_STATIONS = (0.25, 0.08, 0.55, 0.15, 0.4, 0.03, 0.75)
_ROUND_SECONDS = (300, 60, 30, 10, 5, 1)
_COST_DECIMALS = 6


@dataclass(frozen=True)
class Point:
    """The cheapest plan found with no delay above `cap`."""

    cap: float
    schedule: Schedule
    bound: float  # no plan under this cap costs less

    @property
    def cost(self) -> float:
        return round(self.schedule.cost, 9)

    @property
    def proven(self) -> bool:
        return round(self.cost - self.bound, _COST_DECIMALS) <= 0


@dataclass(frozen=True)
class Curve:
    """`points` run from the tightest cap to the cheapest plan, and never rise in cost."""

    uncapped: Result
    baseline: Baseline | None
    own_cap: float | None
    points: tuple[Point, ...] = ()
    least_proven: bool = False  # no plan has a worst delay below the first point's
    finished: bool = False

    def at(self, cap: float) -> Point | None:
        """The cheapest that keeps this cap."""
        return next((each for each in reversed(self.points) if each.cap <= cap + TOLERANCE), None)

    def extra_cost(self, point: Point) -> float:
        return round(point.cost - self.points[-1].cost, 9)

    def to_dict(self) -> dict[str, Any]:
        points = [
            {
                "max_delay": point.cap,
                "status": "optimal" if point.proven else "feasible",
                "cost": point.cost,
                "bound": point.bound,
                "extra_cost": self.extra_cost(point),
                "measures": asdict(measure(point.schedule)),
            }
            for point in self.points
        ]
        return {
            "status": self.uncapped.status,
            "points": points,
            "least_delay_proven": self.least_proven,
            "fcfs": self.baseline and self.baseline.to_dict(),
            "stopped": not self.finished,
        }


def fairness_question(asked: Scenario) -> Scenario:
    """All that the curve depends on: the engine draws it, whatever the method and objective."""
    given = asked.settings
    settings = Settings(
        time_limit=given.time_limit,
        seed=given.seed,
        threads=given.threads,
        fcfs_order=given.fcfs_order,
    )
    return replace(asked, settings=settings, result=None)


def fairness_curve(asked: Scenario, stop: Callable[[], bool] = lambda: False) -> Iterator[Curve]:
    """The curve so far, after each solve. Each has the time limit.

    The user's own cap on delay is lifted, and becomes a point.
    """
    own_cap, asked = asked.rules.max_delay, fairness_question(asked)
    instance, settings, rules = asked.instance, asked.settings, replace(asked.rules, max_delay=None)
    asked = replace(asked, rules=rules)
    cheapest = solve_with(instance, rules, settings, stop)
    curve = Curve(cheapest, fcfs_baseline(instance, rules, settings.fcfs_order, False), own_cap)
    if cheapest.schedule is None:
        yield replace(curve, finished=not stop())
        return
    found = [_point(cheapest.schedule, cheapest.bound)]
    first_come = [] if curve.baseline is None else [curve.baseline.schedule]
    first_come = [plan for plan in first_come if not plan.violations]
    yield (curve := replace(curve, points=tuple(found)))
    if stop():
        return

    fairest = solve_with(instance, rules, replace(settings, objective="worst-delay"), stop)
    found += [_point(plan, None) for plan in first_come]
    if fairest.schedule is not None:
        found.append(_point(fairest.schedule, fairest.bound))
    # Such a solve gives a bound on cost only once the least worst delay is proven.
    proven = fairest.schedule is not None and fairest.bound is not None
    curve = replace(curve, points=_reconciled(found), least_proven=proven)
    wanted = [*([] if own_cap is None else [own_cap]), *map(_worst, first_come)]
    for cap in _caps(curve, wanted, instance.clock):
        yield curve
        if stop():
            return
        if cap >= curve.points[-1].cap:
            continue
        known = [point.schedule for point in curve.points]
        answer = keeping(Threshold("worst", cap), asked, cheapest, known, stop)
        if answer.schedule is not None:
            found.append(Point(cap, answer.schedule, answer.bound))
        curve = replace(curve, points=_reconciled(found))
    yield replace(curve, finished=not stop())


def _worst(schedule: Schedule) -> float:
    return plain_number(measure(schedule).worst_delay)


def _point(schedule: Schedule, bound: float | None) -> Point:
    return Point(_worst(schedule), schedule, bound or 0.0)


def _caps(curve: Curve, wanted: Iterable[float], clock: bool) -> list[float]:
    """Round figures between the ends, after those that are `wanted`."""
    least, most = curve.points[0].cap, curve.points[-1].cap
    caps = [cap for cap in wanted if cap > least or not curve.least_proven]
    for station in _STATIONS if least < most else ():
        above = station * (most - least)
        if clock:
            step: float = next((each for each in _ROUND_SECONDS if each <= above / 3), 1)
        else:
            step = 10.0 ** math.floor(math.log10(above / 3))
            step = max(step, 1) if float(least).is_integer() and float(most).is_integer() else step
        if least < (cap := plain_number(round((least + above) / step) * step)) < most:
            caps.append(cap)
    return list(dict.fromkeys(caps))


def _reconciled(found: list[Point]) -> tuple[Point, ...]:
    """A plan holds for every looser cap, and a bound for every tighter one.

    The ends are the fairest and the cheapest of all plans, whichever solve found them. The last
    point stands for no cap at all, so it has the bound of the first solve.
    """
    plans = [_point(point.schedule, None) for point in found]
    plans.sort(key=lambda plan: (round(plan.cost, _COST_DECIMALS), plan.cap))
    least, most = min(plan.cap for plan in plans), plans[0].cap
    points = []
    for cap in sorted({least, most, *(point.cap for point in found if point.cap < most)}):
        plan = next(plan for plan in plans if plan.cap <= cap + TOLERANCE)
        bounds = (point.bound for point in found if point.cap >= cap)
        bound = found[0].bound if cap == most else max(bounds)
        points.append(Point(cap, plan.schedule, min(bound, plan.cost)))
    return tuple(points)
