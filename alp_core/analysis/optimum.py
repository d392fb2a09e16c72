"""How far a plan is from the optimum, by what other solves of the same problem have proven."""

import weakref
from collections import deque
from typing import NamedTuple

from alp_core.analysis.wording import money_in
from alp_core.problem.instance import Instance
from alp_core.problem.result import Result
from alp_core.problem.rules import Rules
from alp_core.problem.scenario import Scenario
from alp_core.problem.schedule import Schedule

_MOST_PROOFS = 100
_HALF_A_CENT = 0.005


class Optimum(NamedTuple):
    """No valid plan costs less than `cost`. If it is `reached`, one costs just that."""

    cost: float
    reached: bool


class Distance(NamedTuple):
    verdict: str  # a few words
    basis: str  # and what they rest on
    sentence: str


class Proofs:
    """The bounds that solves have given. Traffic goes by identity, and is not kept alive here."""

    def __init__(self) -> None:
        self._known = deque[tuple[weakref.ref[Instance], Rules, Optimum]](maxlen=_MOST_PROOFS)

    def learn(self, asked: Scenario, result: Result) -> None:
        """Under another objective, a bound holds only among the plans that meet it."""
        if asked.settings.objective != "cost" or not (result.bound or result.status == "optimal"):
            return
        found, known = Optimum(result.bound or 0.0, result.status == "optimal"), self.of(asked)
        if known is None or _strength(found) > _strength(known):
            self._known.append((weakref.ref(asked.instance), asked.rules, found))

    def of(self, asked: Scenario) -> Optimum | None:
        found = (
            optimum
            for instance, rules, optimum in tuple(self._known)
            if instance() is asked.instance and rules == asked.rules
        )
        return (
            max(found, key=_strength, default=None) if asked.settings.objective == "cost" else None
        )


def distance(result: Result, optimum: Optimum | None) -> Distance | None:
    """None unless `optimum` tells more than the result does itself."""
    schedule = result.schedule
    if optimum is None or schedule is None or result.status != "feasible":
        return None
    if optimum.reached:
        return _from_optimum(schedule, optimum.cost)
    if optimum.cost <= (result.bound or 0.0):
        return None
    least, share = money_in(schedule, optimum.cost), _percent(1 - optimum.cost / schedule.cost)
    sentence = (
        f"Another solve proved that no plan costs less than {least}, so this is within {share}."
    )
    return Distance(f"Within {share}", f"no plan below {least}", sentence)


def _from_optimum(schedule: Schedule, least: float) -> Distance:
    excess, optimum = schedule.cost - least, money_in(schedule, least)
    proven = f"the optimum of {optimum}, which another solve proved"
    if excess < _HALF_A_CENT:
        return Distance("At the optimum", "proven by another solve", f"This plan reaches {proven}.")
    amount = money_in(schedule, excess)
    share = _percent(excess / least) if least else None
    more = f"{amount} ({share})" if share else amount
    sentence = f"This plan costs {more} more than {proven}."
    return Distance(f"{share or amount} above", f"the optimum of {optimum}", sentence)


def _strength(optimum: Optimum) -> tuple[bool, float]:
    return optimum.reached, optimum.cost


def _percent(share: float) -> str:
    return f"{max(share, 0.0001):.2%}" if share < 1 else f"{share:,.0%}"
