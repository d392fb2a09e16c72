"""When is the cheapest time to close this runway for so long?"""

import math
import time
from collections.abc import Iterator
from dataclasses import asdict, dataclass, field, replace
from typing import Any

from alp_core.analysis.wording import duration
from alp_core.problem.clock import plain_number
from alp_core.problem.errors import InputError
from alp_core.problem.instance import Instance
from alp_core.problem.limits import MAX_TIME
from alp_core.problem.result import Status
from alp_core.problem.rules import Closure
from alp_core.problem.scenario import Scenario
from alp_core.what_if.closure.impact import Impact, closure_question, round_length
from alp_core.what_if.closure.stretches import COST_NOISE, Day, Stop, least_cost, plan_day

MOST_STARTS = 2_000
_USUAL_STARTS = 100  # at most, unless the step is given
_STEPS_IN_MINUTES = (1, 5, 10, 15, 30, 60, 120, 180, 360, 720)
_SECONDS_FOR_A_START = 0.6
_MOST_SHARES = 5  # of the time limit, for the starts that might still be cheapest


@dataclass(frozen=True)
class Works:
    """A closure of a known length, and the starts to try for it."""

    runway: int | str
    length: float
    starts: tuple[float, ...]
    step: float
    operation: str | None = None

    def at(self, start: float) -> Closure:
        return Closure(self.runway, start, plain_number(start + self.length), self.operation)


@dataclass(frozen=True)
class Slot:
    """One start. The figures are None without a plan."""

    start: float
    end: float
    status: Status
    cost: float | None
    bound: float | None
    extra_cost: float | None
    extra_delay: float | None
    flights_hit: int | None


@dataclass(frozen=True)
class Timing:
    works: Works
    status: Status  # of the plan without the closure
    cost: float | None
    slots: tuple[Slot, ...] = ()  # by start
    best: Impact | None = field(default=None, compare=False)  # once the search has ended

    @property
    def complete(self) -> bool:
        return len(self.slots) == len(self.works.starts)

    @property
    def cheapest(self) -> list[Slot]:
        least = min((each.cost for each in self.slots if each.cost is not None), default=0.0)
        return [
            each for each in self.slots if each.cost is not None and each.cost <= least + COST_NOISE
        ]

    @property
    def contenders(self) -> list[Slot]:
        """The unproven starts that might yet cost less than the cheapest plan found."""
        least = min((each.cost or 0.0 for each in self.cheapest), default=math.inf)
        return [
            each
            for each in self.slots
            if each.bound is not None and each.bound < least - COST_NOISE
        ]

    @property
    def proven(self) -> bool:
        """Whether no start among the works' can cost less than the cheapest, or none fits."""
        return self.status == "infeasible" or (self.complete and not self.contenders)

    def to_dict(self) -> dict[str, Any]:
        works = {name: getattr(self.works, name) for name in ("length", "step", "operation")}
        return works | {
            "without": {"status": self.status, "cost": self.cost},
            "cheapest": [each.start for each in self.cheapest],
            "proven": self.proven,
            "complete": self.complete,
            "starts": list(map(asdict, self.slots)),
        }


def works_within(
    instance: Instance,
    runway: int | str,
    length: float,
    span: tuple[float | None, float | None] = (None, None),
    step: float | None = None,
    operation: str | None = None,
) -> Works:
    """The closure lies wholly in `span`, whose ends default to the first and the last target."""
    if not 0 < length <= MAX_TIME or not (step is None or 0 < step <= MAX_TIME):
        raise InputError("The closure's length, and the step between starts, must be above 0.")
    targets, clock = instance.column("target"), instance.clock
    first = float(targets.min()) if span[0] is None else span[0]
    last = (float(targets.max()) if span[1] is None else span[1]) - length
    if last < first:
        hours = "The traffic lasts" if span == (None, None) else "The span allowed lasts"
        raise InputError(
            f"{hours} {duration(max(0, last + length - first), clock)}, which is too short for a "
            f"closure of {duration(length, clock)}. Shorten the closure, or allow a longer span."
        )
    step = step or _round_step(instance, last - first)
    if (last - first) / step > MOST_STARTS:
        raise InputError(f"That is more than {MOST_STARTS:,} starts to try. Take a longer step.")
    starts = {step * each for each in range(math.ceil(first / step), math.floor(last / step) + 1)}
    starts |= {end for end, given in zip((first, last), span, strict=True) if given is not None}
    rounded = sorted(set(map(plain_number, starts or [first])))
    return Works(runway, length, tuple(rounded), step, operation)


def closure_timing(asked: Scenario, works: Works, stop: Stop = lambda: False) -> Iterator[Timing]:
    """The curve so far, after each start. It is drawn coarsely first, and then filled in."""
    replace(asked.rules, closures=(works.at(works.starts[0]),)).check_against(asked.instance)
    day = plan_day(closure_question(asked), stop)
    timing, limit = Timing(works, day.result.status, day.result.cost), asked.settings.time_limit
    if day.result.schedule is None:
        yield timing
        return
    search = _Search(day, timing, stop)
    for place in sorted(range(len(works.starts)), key=lambda each: -(each & -each or math.inf)):
        search.price(works.starts[place], min(limit, _SECONDS_FOR_A_START))
        if search.timing.complete or stop():
            break
        yield search.timing
    contenders = sorted(search.timing.contenders, key=lambda each: each.cost or math.inf)
    deadline = time.monotonic() + limit
    for slot in contenders:
        left = deadline - time.monotonic()
        if slot in search.timing.contenders and left > 0 and not stop():
            search.price(slot.start, min(left, limit / min(len(contenders), _MOST_SHARES)))
    yield replace(search.timing, best=search.best)


@dataclass
class _Search:
    day: Day
    timing: Timing
    stop: Stop
    best: Impact | None = None

    def price(self, start: float, seconds: float) -> None:
        """A second try at a start never makes it dearer."""
        closure, day = self.timing.works.at(start), self.day
        after = day.closed(closure, seconds, self.stop)
        slots = {each.start: each for each in self.timing.slots}
        known = slots[start].cost if start in slots else None
        if known is not None and (after.cost is None or after.cost > known + COST_NOISE):
            return
        (numbered,) = replace(day.asked.rules, closures=(closure,)).closures
        impact = Impact(day.asked, numbered, day.result, after)
        bound = None if after.status == "infeasible" else least_cost(after)
        extra = impact.extra_cost, impact.extra_delay, len(impact.hits) if impact.possible else None
        slots[start] = Slot(start, closure.end, after.status, after.cost, bound, *extra)
        self.timing = replace(self.timing, slots=tuple(slots[each] for each in sorted(slots)))
        if self.timing.cheapest[:1] == [slots[start]]:
            self.best = impact


def _round_step(instance: Instance, span: float) -> float:
    unit = round_length(instance)
    tens = (digit * 10**power for power in range(20) for digit in (1, 2, 5))
    days = (1_440 * each for each in tens)
    steps = (*_STEPS_IN_MINUTES, *days) if instance.clock else tuple(tens)
    return next(unit * each for each in steps if span / (unit * each) <= _USUAL_STARTS)
