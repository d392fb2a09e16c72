"""An RF or FO run step by step, from its trace, and how its plan differs from another."""

from dataclasses import dataclass
from typing import Literal, NamedTuple

import numpy as np

from alp_core.analysis.decisions import listed
from alp_core.analysis.wording import counted, money
from alp_core.problem.clock import format_time
from alp_core.problem.instance import Instance
from alp_core.problem.rules import Rules
from alp_core.problem.schedule import Schedule
from alp_core.problem.trace import Placement, Step

State = Literal["fixed", "window", "overlap", "relaxed", "moved"]

_MOST_NAMED = 5


@dataclass(frozen=True)
class Frame:
    """Every flight, by index, as one step left it. A relaxed flight has no runway."""

    step: Step
    states: tuple[State, ...]
    placements: tuple[Placement, ...]
    sentence: str


def frame_at(
    instance: Instance, steps: tuple[Step, ...], number: int, costs: str = Rules.costs
) -> Frame:
    """`number` counts from 0. `costs` are those that the steps were solved under."""
    placed = [
        Placement(index, None, flight.target) for index, flight in enumerate(instance.flights)
    ]
    for earlier in steps[: number + 1]:
        for placement in earlier.placements:
            placed[placement.flight] = placement
    step = steps[number]
    states: list[State] = ["relaxed" if each.runway is None else "fixed" for each in placed]
    marked: tuple[tuple[State, tuple[int, ...]], ...] = (
        ("window", step.window),
        ("overlap", step.overlap if step.phase == "rf" else ()),
        ("moved", step.moved),
    )
    for state, flights in marked:
        for flight in flights:
            states[flight] = state
    return Frame(
        step, tuple(states), tuple(placed), _sentence(instance, steps, number, states, costs)
    )


def _sentence(
    instance: Instance, steps: tuple[Step, ...], number: int, states: list[State], costs: str
) -> str:
    step = steps[number]
    if step.phase == "start":
        cost = money(step.cost, costs, instance.clock)
        return f"FO needs a whole plan to start from. {step.note} It costs {cost}."
    window = _named(instance, step.window)
    if step.phase == "fo":
        before = next((each.cost for each in reversed(steps[:number]) if each.cost), None)
        opening = f"Pass {step.sweep} of FO freed {window} and held the others in their order."
        if not step.improved:
            return f"{opening} It found nothing better, so the plan stays."
        saved = (
            f" and saved {money(before - step.cost, costs, instance.clock)}"
            if before and step.cost is not None
            else ""
        )
        return f"{opening} It moved {counted(len(step.moved), 'flight')}{saved}."
    if step.cost is None:
        outcome = "no way" if step.status == "infeasible" else "no way in time"
        verb = "fit" if instance.has_departures else "land"
        return (
            f"RF found {outcome} to {verb} {window} beside those already fixed, so it tries again."
        )
    others = [
        f"{counted(count, 'flight')} {'is' if count == 1 else 'are'} {how}"
        for count, how in (
            (states.count("fixed"), "already fixed"),
            (states.count("relaxed"), "still relaxed"),
        )
        if count
    ]
    again = "The whole window now becomes fixed."
    if step.overlap:
        again = (
            f"The next step decides {_named(instance, step.overlap)} again; the rest become fixed."
        )
    sentences = (
        step.note,
        f"RF chose runways and an order for {window}.",
        f"{', and '.join(others)}." * bool(others),
        again,
    )
    return " ".join(filter(None, sentences))


def _named(instance: Instance, indices: tuple[int, ...]) -> str:
    """By the ids and times that the chart shows. Ids may be numbers, but they form no range."""
    flights = sorted((instance.flights[index] for index in indices), key=lambda each: each.target)
    if len(flights) <= _MOST_NAMED:
        return f"flight{'s' * (len(flights) > 1)} {listed([flight.id for flight in flights])}"
    first, last = (
        f"{format_time(flight.target, instance.clock)} (flight {flight.id})"
        for flight in (flights[0], flights[-1])
    )
    return f"the {len(flights):,} flights with targets from {first} to {last}"


def rf_schedule(final: Schedule, steps: tuple[Step, ...]) -> Schedule | None:
    """The plan as RF left it, before any FO. None unless RF landed every flight."""
    last = max((number for number, step in enumerate(steps) if step.phase == "rf"), default=None)
    if last is None:
        return None
    placed = frame_at(final.instance, steps, last).placements
    runways = tuple(each.runway for each in placed if each.runway is not None)
    if len(runways) < len(placed):
        return None
    return Schedule(final.instance, final.rules, runways, tuple(each.time for each in placed))


class Slip(NamedTuple):
    """A flight that has another place in the landing order than it has in the optimum."""

    flight: int
    place: int  # from 1, over all runways
    best_place: int
    extra_cost: float  # negative if it is better off than in the optimum


def slips(plan: Schedule, optimum: Schedule) -> list[Slip]:
    best_place, extra = np.argsort(optimum.landing_order), extra_costs(plan, optimum)
    return [
        Slip(index, place + 1, int(best_place[index]) + 1, extra[index])
        for place, index in enumerate(plan.landing_order)
        if place != best_place[index]
    ]


def extra_costs(plan: Schedule, optimum: Schedule) -> list[float]:
    """By flight index."""
    return [
        flight.cost_at(time) - flight.cost_at(best)
        for flight, time, best in zip(plan.instance.flights, plan.times, optimum.times, strict=True)
    ]
