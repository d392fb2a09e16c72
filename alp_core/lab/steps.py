"""An RF or FO run step by step, from its trace, and where it went wrong."""

from dataclasses import dataclass
from typing import Literal, NamedTuple

import numpy as np

from alp_core.analysis.wording import counted, money
from alp_core.problem.instance import Instance
from alp_core.problem.schedule import Schedule
from alp_core.problem.trace import Placement, Step

State = Literal["fixed", "window", "overlap", "relaxed", "moved"]


@dataclass(frozen=True)
class Frame:
    """Every flight, by index, as one step left it. A relaxed flight has no runway."""

    step: Step
    states: tuple[State, ...]
    placements: tuple[Placement, ...]
    sentence: str


def frame_at(instance: Instance, steps: tuple[Step, ...], number: int) -> Frame:
    """`number` counts from 0."""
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
    return Frame(step, tuple(states), tuple(placed), _sentence(instance, steps, number, states))


def _sentence(instance: Instance, steps: tuple[Step, ...], number: int, states: list[State]) -> str:
    step = steps[number]
    if step.phase == "start":
        return f"FO needs a whole plan to start from. {step.note} It costs {money(step.cost)}."
    places = instance.target_order.argsort()[list(step.window)] + 1
    window = f"aircraft {places.min()} to {places.max()}"
    if step.phase == "fo":
        before = next((each.cost for each in reversed(steps[:number]) if each.cost), None)
        opening = f"Pass {step.sweep} of FO freed {window} and held the others in their order."
        if not step.improved:
            return f"{opening} It found nothing better, so the plan stays."
        saved = (
            f" and saved {money(before - step.cost)}" if before and step.cost is not None else ""
        )
        return f"{opening} It moved {counted(len(step.moved), 'flight')}{saved}."
    if step.cost is None:
        outcome = "no way" if step.status == "infeasible" else "no way in time"
        return f"RF found {outcome} to land {window} beside those already fixed, so it tries again."
    kept = len(step.window) - len(step.overlap)
    return " ".join(
        filter(
            None,
            (
                step.note,
                f"RF chose runways and an order for {window}, with {states.count('fixed'):,} fixed "
                f"behind them and {states.count('relaxed'):,} still relaxed ahead.",
                f"The first {kept} now become fixed; the last {len(step.overlap)} overlap with the "
                "next window and will be decided again."
                if step.overlap
                else "They all become fixed.",
            ),
        )
    )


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
    """A flight that stands in another order to some other flight than it does in the optimum."""

    flight: int
    place: int  # from 1, over all runways
    best_place: int
    extra_cost: float


def slips(plan: Schedule, optimum: Schedule) -> list[Slip]:
    place, best_place = np.argsort(plan.landing_order), np.argsort(optimum.landing_order)
    ranks = best_place[list(plan.landing_order)]
    # A flight is out of order if a later one ranks before it, or an earlier one after it.
    inverted = (np.maximum.accumulate(ranks) > ranks) | (
        np.minimum.accumulate(ranks[::-1])[::-1] < ranks
    )
    flights = plan.instance.flights
    return [
        Slip(
            index,
            int(place[index]) + 1,
            int(best_place[index]) + 1,
            flights[index].cost_at(plan.times[index])
            - flights[index].cost_at(optimum.times[index]),
        )
        for index in np.array(plan.landing_order)[inverted].tolist()
    ]
