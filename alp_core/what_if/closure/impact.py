"""Can we close this runway then? The cheapest plan with the closure, against that without."""

import math
import time
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import asdict, dataclass, replace
from functools import cached_property
from typing import Any

from alp_core.analysis.decisions import as_dict, without
from alp_core.analysis.diagnosis import Diagnosis, diagnose
from alp_core.analysis.measures import measure, typical_gap, who_moved
from alp_core.problem.clock import plain_number
from alp_core.problem.instance import Instance
from alp_core.problem.result import Result
from alp_core.problem.rules import Closure, Rules
from alp_core.problem.scenario import Scenario
from alp_core.what_if.closure.stretches import Day, Stop, least_cost, plan_day
from alp_core.what_if.fairness import fairness_question

_EXPLAINING_SECONDS = 5.0
_SECONDS_FOR_A_LENGTH = 0.5


@dataclass(frozen=True)
class Hit:
    """A flight that the closure moves."""

    id: str
    airline: str | None
    runway_before: str
    runway: str
    time_before: float
    time: float
    extra_delay: float
    extra_cost: float


@dataclass(frozen=True)
class AirlineHit:
    airline: str | None
    flights: int
    extra_delay: float
    extra_cost: float


@dataclass(frozen=True)
class Impact:
    asked: Scenario  # without the closure
    closure: Closure
    before: Result
    after: Result
    diagnosis: Diagnosis | None = None
    longest: Closure | None = None  # from the same start, the longest that was found to fit

    @property
    def rules(self) -> Rules:
        return replace(self.asked.rules, closures=(*self.asked.rules.closures, self.closure))

    @property
    def possible(self) -> bool | None:
        """None with neither a plan nor a proof."""
        return None if self.after.status == "unknown" else self.after.schedule is not None

    @property
    def proven(self) -> bool:
        return self.after.status == "infeasible" or (
            self.before.status == self.after.status == "optimal"
        )

    @property
    def extra_cost(self) -> float | None:
        if self.before.cost is None or self.after.cost is None:
            return None
        return round(self.after.cost - self.before.cost, 6)

    @property
    def extra_cost_range(self) -> tuple[float, float] | None:
        """Where the difference between the two cheapest plans is proven to lie."""
        if self.before.cost is None or self.after.cost is None:
            return None
        least = max(0.0, least_cost(self.after) - self.before.cost)
        return round(least, 6), round(self.after.cost - least_cost(self.before), 6)

    @property
    def extra_delay(self) -> float | None:
        """Over all flights."""
        return plain_number(sum(hit.extra_delay for hit in self.hits)) if self.possible else None

    @cached_property
    def hits(self) -> tuple[Hit, ...]:
        """The dearest first."""
        before, after = self.before.schedule, self.after.schedule
        if before is None or after is None:
            return ()
        hits, name = [], after.rules.runway_name
        for move in who_moved(before, after):
            flight = after.instance.flights[move.flight]
            then, now = before.times[move.flight], after.times[move.flight]
            delay = plain_number(max(now, flight.target) - max(then, flight.target))
            runways = name(move.runway_before), name(move.runway_after)
            cost = round(float(move.cost_change), 6)
            hits.append(Hit(flight.id, flight.airline or None, *runways, then, now, delay, cost))
        return tuple(sorted(hits, key=lambda hit: (-hit.extra_cost, hit.time)))

    @property
    def airlines(self) -> list[AirlineHit]:
        """The dearest first. Empty if no flight that is hit has an airline."""
        own: dict[str | None, list[Hit]] = defaultdict(list)
        for hit in self.hits:
            own[hit.airline].append(hit)
        airlines = [
            AirlineHit(
                name,
                len(hits),
                plain_number(sum(hit.extra_delay for hit in hits)),
                round(sum(hit.extra_cost for hit in hits), 6),
            )
            for name, hits in own.items()
        ]
        return sorted(airlines, key=lambda each: -each.extra_cost) if any(own) else []

    @property
    def cleared_at(self) -> float | None:
        """When the last flight that the closure delays has gone. None if it delays none."""
        return max((hit.time for hit in self.hits if hit.extra_delay > 0), default=None)

    def to_dict(self) -> dict[str, Any]:
        return {
            "closure": as_dict(self.closure),
            "possible": self.possible,
            "proven": self.proven,
            "extra_cost": self.extra_cost,
            "extra_cost_range": self.extra_cost_range,
            "extra_delay": self.extra_delay,
            "cleared_at": self.cleared_at,
            "flights": list(map(asdict, self.hits)),
            "airlines": list(map(asdict, self.airlines)),
            "without": _with_measures(self.before),
            "with": _with_measures(self.after),
            "diagnosis": self.diagnosis and self.diagnosis.to_dict(),
            "longest_closure": self.longest and as_dict(self.longest),
        }


def closure_question(asked: Scenario, closure: Closure | None = None) -> Scenario:
    """For the engine and the least cost, and without that closure if it is in force already."""
    rules = without(asked.rules, [closure] if closure else [])
    return fairness_question(replace(asked, rules=rules))


def closure_impact(
    asked: Scenario, closure: Closure, stop: Stop = lambda: False
) -> Iterator[Impact]:
    """The answer; and if that is no, the answer again with why and what would do."""
    alone = replace(asked.rules, closures=(closure,))
    alone.check_against(asked.instance)
    (closure,) = alone.closures  # with its runway by number
    asked = closure_question(asked, closure)
    day = plan_day(asked, stop)
    impact = Impact(
        asked, closure, day.result, day.closed(closure, asked.settings.time_limit, stop)
    )
    yield impact
    if impact.possible is False and not stop():
        diagnosis = diagnose(asked.instance, impact.rules, _EXPLAINING_SECONDS, stop)
        yield replace(impact, diagnosis=diagnosis, longest=_longest(day, closure, stop))


def round_length(instance: Instance) -> float:
    """A minute, or for plain times the power of ten next below a typical gap."""
    return 60.0 if instance.clock else 10.0 ** math.floor(math.log10(typical_gap(instance) or 1))


def _longest(day: Day, closure: Closure, stop: Stop) -> Closure | None:
    unit, deadline = round_length(day.asked.instance), time.monotonic() + _EXPLAINING_SECONDS
    fits, fails, longest = 0, math.ceil((closure.end - closure.start) / unit), None
    while fails - fits > 1 and time.monotonic() < deadline and not stop():
        middle = (fits + fails) // 2
        shorter = replace(closure, end=plain_number(closure.start + middle * unit))
        if day.closed(shorter, _SECONDS_FOR_A_LENGTH, stop).schedule is None:
            fails = middle
        else:
            fits, longest = middle, shorter
    return longest


def _with_measures(result: Result) -> dict[str, Any]:
    return result.to_dict() | {"measures": result.schedule and asdict(measure(result.schedule))}
