"""RF's plan beside a better one: who pays for the difference, and which step caused it."""

from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np

from alp_core.analysis.wording import counted, money_in
from alp_core.lab.steps import extra_costs, slips
from alp_core.problem.airport import across_pairs
from alp_core.problem.clock import format_time
from alp_core.problem.schedule import Schedule
from alp_core.problem.trace import Step

_HALF_A_CENT = 0.005


class Mistake(NamedTuple):
    step: int | None  # from 1; None if no order on a runway is at fault
    sentences: str


def who_pays(plan: Schedule, best: Schedule, best_name: str) -> str:
    """Gains and losses apart, as the flights that are out of place may well be the gainers."""
    extra = extra_costs(plan, best)
    losers = [cost for cost in extra if cost >= _HALF_A_CENT]
    gainers = [-cost for cost in extra if cost <= -_HALF_A_CENT]
    sides = [
        f"{counted(len(costs), 'flight')} {'pays' if len(costs) == 1 else 'pay'} "
        f"{money_in(plan, sum(costs))} {way}"
        for costs, way in ((losers, "more"), (gainers, "less"))
        if costs
    ]
    loss = f"RF costs {money_in(plan, plan.cost - best.cost)} more than {best_name}"
    if not losers:
        return f"{loss}."
    worst = plan.instance.flights[int(np.argmax(extra))].id
    return (
        f"{loss}: {', and '.join(sides)}. Flight {worst} loses most, {money_in(plan, max(extra))}."
    )


def costliest_mistake(plan: Schedule, best: Schedule, steps: tuple[Step, ...]) -> Mistake:
    """In the stretch of landings that loses most, the first order that RF settled wrongly."""
    extra, instance = extra_costs(plan, best), plan.instance
    stretches = list(_differing_stretches(plan, best))
    stretch = max(stretches, key=lambda flights: sum(extra[index] for index in flights))
    since, until = (format_time(plan.times[stretch[end]], instance.clock) for end in (0, -1))
    where = f"The plans differ from {since} to {until}."
    if len(stretches) > 1:
        lost = money_in(plan, sum(extra[index] for index in stretch))
        where = (
            f"The plans differ in {len(stretches):,} stretches. "
            f"RF loses most, {lost}, from {since} to {until}."
        )
    landed = [
        (number, step)
        for number, step in enumerate(steps, 1)
        if step.phase == "rf" and step.placements
    ]
    last_free = {index: number for number, step in landed for index in step.window}
    pairs = _reversed_pairs(plan, best, stretch)
    pair = min(pairs, key=lambda each: max(last_free[index] for index in each), default=None)
    if pair is None:
        return Mistake(None, f"{where} There its order is right, but not its runways or times.")
    number = max(last_free[index] for index in pair)
    leader, follower = (instance.flights[index].id for index in pair)
    verb = instance.flights[pair[0]].verb
    order = (
        f"Step {number} settled that flight {leader} {verb} before flight {follower}; "
        "the best plan has them the other way round."
    )
    seen = {index for earlier, step in landed if earlier <= number for index in step.window}
    fixed = [index for index in stretch if last_free[index] < number]
    why = _why(steps[number - 1], len(set(stretch) - seen), len(fixed))
    return Mistake(number, " ".join(filter(None, (where, order, why))))


def slip_table(plan: Schedule, best: Schedule) -> list[dict[str, Any]]:
    rows = []
    for index, place, best_place, _ in slips(plan, best):
        flight = plan.instance.flights[index]
        rows.append(
            {
                "Flight": flight.id,
                **({} if flight.wake is None else {"Wake": flight.wake}),
                "Place under RF": place,
                "Place in the best plan": best_place,
                "Cost under RF": flight.cost_at(plan.times[index]),
                "Cost in the best plan": flight.cost_at(best.times[index]),
            }
        )
    return rows


def _why(step: Step, relaxed: int, fixed: int) -> str:
    if step.status != "optimal":
        return "That step's time ran out before it had a proof."
    if relaxed:
        return (
            f"That step could not weigh {counted(relaxed, 'later flight')} of this stretch, "
            "still relaxed."
        )
    if fixed:
        return f"That step was bound by {counted(fixed, 'flight')} of this stretch, already fixed."
    return ""


def _differing_stretches(plan: Schedule, best: Schedule) -> Iterator[list[int]]:
    """The runs of RF's landing order between flights that land just as in the best plan."""
    best_place, stretch, furthest = np.argsort(best.landing_order), list[int](), -1
    for place, index in enumerate(plan.landing_order):
        same = best_place[index] == place > furthest and plan.times[index] == best.times[index]
        furthest = max(furthest, int(best_place[index]))
        if not same:
            stretch.append(index)
        elif stretch:
            yield stretch
            stretch = []
    if stretch:
        yield stretch


def _reversed_pairs(
    plan: Schedule, best: Schedule, stretch: list[int]
) -> Iterator[tuple[int, int]]:
    """Leader and follower, whom the best plan has the other way round.

    They are on one of RF's runways, or on two that the airport makes depend on each other.
    """
    linked = np.eye(plan.rules.runways + 1, dtype=bool)
    for one, other, gaps in across_pairs(plan.rules.layout):
        linked[one + 1, other + 1] = linked[other + 1, one + 1] = any(gaps)
    flights = np.array(stretch)
    runways, best_times = np.array(plan.runways)[flights], np.array(best.times)[flights]
    for place, leader in enumerate(stretch):
        reversed_ = linked[runways[place], runways[place:]] & (
            best_times[place:] < best_times[place]
        )
        yield from ((leader, follower) for follower in flights[place:][reversed_].tolist())
