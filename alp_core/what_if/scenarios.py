"""Kept scenarios side by side: how they differ, and which flights do."""

from collections.abc import Sequence
from typing import Any

from alp_core.analysis.decisions import listed
from alp_core.analysis.measures import measure
from alp_core.analysis.wording import cost_unit, counted, duration, money_in
from alp_core.problem.clock import format_time
from alp_core.problem.scenario import Scenario
from alp_core.problem.schedule import Schedule
from alp_core.what_if.cells import Lasting


def plans_of(scenarios: Sequence[Scenario]) -> dict[str, Schedule]:
    """By name, of those that have one."""
    return {
        each.name: each.result.schedule
        for each in scenarios
        if each.result and each.result.schedule
    }


def priced_alike(*plans: Schedule) -> bool:
    """Costs of different kinds are never subtracted, nor drawn on one axis."""
    return len({plan.rules.costs for plan in plans}) == 1 and timed_alike(*plans)


def timed_alike(*plans: Schedule) -> bool:
    return len({plan.instance.clock for plan in plans}) == 1


def scenarios_answer(scenarios: Sequence[Scenario]) -> str:
    """A plan that overruns wins nothing."""
    plans = {name: plan for name, plan in plans_of(scenarios).items() if not plan.overrun}
    if len(plans) < 2:
        return "Fewer than two scenarios have a valid plan, so there is nothing to compare yet."
    first, sentences = next(iter(plans.values())), []
    if priced_alike(*plans.values()):
        costs = {name: round(plan.cost, 2) for name, plan in plans.items()}
        least, most = (money_in(first, end(costs.values())) for end in (min, max))
        sentences.append(_ranking("cost", costs, least, most))
    else:
        sentences.append("They are priced in different ways, so their costs are not compared.")
    if timed_alike(*plans.values()):
        worst = {name: round(measure(plan).worst_delay, 1) for name, plan in plans.items()}
        least, most = (duration(end(worst.values()), first.instance.clock) for end in (min, max))
        sentences.append(_ranking("worst delay", worst, least, most))
    if len({frozenset(plan.instance.index_of) for plan in plans.values()}) > 1:
        sentences.append("They do not all have the same flights.")
    return " ".join(sentences)


def _ranking(figure: str, values: dict[str, float], least: str, most: str) -> str:
    if least == most:
        return f"All have the same {figure}, {least}."
    best, worst = (
        listed([f"“{name}”" for name, value in values.items() if value == end(values.values())])
        for end in (min, max)
    )
    return f"The least {figure} is {least}, in {best}, against {most} in {worst}."


def flights_that_differ(one: Schedule, other: Schedule) -> list[dict[str, Any]]:
    """From `one` to `other`, the greatest change first. Flights match by id, runways by name."""
    was, now = ({each.id: each for each in plan.landings} for plan in (one, other))
    unit, several = cost_unit(one.rules.costs, one.instance.clock), one.rules.runways > 1
    several |= one.rules.layout.names != other.rules.layout.names

    def place(plan: Schedule, name: str) -> str | None:
        if (landing := (was if plan is one else now).get(name)) is None:
            return None
        time = format_time(landing.time, plan.instance.clock)
        return time + f" on {landing.runway_name}" * several

    def cost(plan: Schedule, name: str) -> float:
        index = plan.instance.index_of.get(name)
        return 0.0 if index is None else plan.instance.flights[index].cost_at(plan.times[index])

    rows = []
    for name in was | now:
        if place(one, name) == place(other, name):
            continue
        row: dict[str, Any] = {"Flight": name, "From": place(one, name), "To": place(other, name)}
        both = name in was and name in now and timed_alike(one, other)
        later = now[name].time - was[name].time if both else 0.0
        row["Later by"] = Lasting.of(later, one.instance.clock) if both else None
        extra = 0.0
        if priced_alike(one, other):
            row[f"Extra cost{unit}"] = extra = float(cost(other, name) - cost(one, name))
        rows.append(((abs(extra), abs(later)), row))
    return [row for _, row in sorted(rows, key=lambda pair: pair[0], reverse=True)]


def difference_sentence(one: Schedule, other: Schedule, differing: int) -> str:
    ids = one.instance.index_of.keys(), other.instance.index_of.keys()
    if not differing:
        return "Every flight has the same runway and time in both."
    times = [{each.id: each.time for each in plan.landings} for plan in (one, other)]
    unshared = len(ids[0] ^ ids[1])
    retimed = sum(times[0][name] != times[1][name] for name in ids[0] & ids[1])
    counts = {
        "in time": retimed,
        "only in runway": differing - retimed - unshared,
        "that only one scenario has": unshared,
    }
    how = listed([f"{count:,} {way}" for way, count in counts.items() if count > 0])
    flights = counted(len(ids[0] | ids[1]), "flight")
    return f"{differing:,} of {flights} differ{'s' * (differing == 1)}: {how}."
