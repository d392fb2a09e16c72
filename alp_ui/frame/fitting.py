"""Carry closures and pins to other runways or traffic, and set aside those that do not fit."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace

from alp_core.problem.instance import Instance
from alp_core.problem.limits import TIME_NOISE
from alp_core.problem.rules import Closure, Pin, Rules

Placed = Closure | Pin


@dataclass(frozen=True)
class SetAside:
    """A closure or a pin, with its runway by name, that is not in force until it fits again."""

    rule: Placed
    reason: str


def by_name(rules: Rules) -> list[Placed]:
    """A number means another runway as soon as the layout changes, and a name does not."""
    placed: list[Placed] = [*rules.closures, *rules.pins]
    return [
        rule if rule.runway is None else replace(rule, runway=rules.runway_name(rule.runway))
        for rule in placed
    ]


def pins_by_name(rules: Rules) -> tuple[Pin, ...]:
    return tuple(rule for rule in by_name(rules) if isinstance(rule, Pin))


def renamed(rule: Placed, new_names: Mapping[str, str]) -> Placed:
    name = new_names.get(str(rule.runway))
    return rule if name is None or rule.runway is None else replace(rule, runway=name)


def fitted(
    rules: Rules, wanted: Iterable[Placed], instance: Instance
) -> tuple[Rules, tuple[SetAside, ...]]:
    """`rules` with those of `wanted` that fit, and the others. A flight's first pin counts."""
    unique: dict[object, Placed] = {}
    for rule in wanted:
        unique.setdefault(rule.flight if isinstance(rule, Pin) else rule, rule)
    reasons = {rule: misfit(rule, rules, instance) for rule in unique.values()}
    kept = [rule for rule, reason in reasons.items() if reason is None]
    rules = replace(
        rules,
        closures=tuple(rule for rule in kept if isinstance(rule, Closure)),
        pins=tuple(rule for rule in kept if isinstance(rule, Pin)),
    )
    return rules, tuple(SetAside(rule, reason) for rule, reason in reasons.items() if reason)


def misfit(rule: Placed, rules: Rules, instance: Instance) -> str | None:
    """Why a closure or pin that names its runway cannot hold, as a clause."""
    names = rules.layout.names
    if rule.runway is not None and rule.runway not in names:
        return f"there is no runway {rule.runway} now"
    if isinstance(rule, Closure):
        return None
    if rule.flight not in instance.index_of:
        return "that flight is no longer in the traffic"
    flight = instance.flights[instance.index_of[rule.flight]]
    if rule.runway is not None and names.index(rule.runway) + 1 not in rules.runways_for(flight):
        return f"it may not use runway {rule.runway}"
    if rule.time is not None and not flight.earliest <= rule.time <= flight.latest:
        return "that time is outside its window"
    if rule.time is not None and rule.time > rules.latest(flight) + TIME_NOISE:
        return "that time is past the cap on delay"
    return None
