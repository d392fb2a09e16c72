"""What a planner reads off a plan besides its cost."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from alp_core.analysis.fuel import CO2_PER_KG, fuel_at, in_seconds
from alp_core.problem.instance import Instance
from alp_core.problem.rules import Rules
from alp_core.problem.schedule import Schedule
from alp_core.problem.validator import TOLERANCE


@dataclass(frozen=True)
class Measures:
    """Delay is time after the target; landing early is none. Plain times count as seconds."""

    mean_delay: float
    worst_delay: float
    over_5_minutes: int
    over_15_minutes: int
    utilisation: float  # the share of runway time, first landing to last, that separation takes
    fuel_kg: float | None = None  # that the delay burns; None unless times are known to be seconds
    co2_kg: float | None = None


class Gap(NamedTuple):
    """To a flight ahead."""

    leader: int
    kept: float
    needed: float


def measure(schedule: Schedule) -> Measures:
    delays = np.maximum(np.array(schedule.times) - schedule.instance.column("target"), 0)
    span = (max(schedule.times) - min(schedule.times)) * schedule.rules.runways
    needed = sum(min(gap.needed, gap.kept) for gap in gaps_ahead(schedule).values())
    fuel = None
    if in_seconds(schedule.instance):
        fuel = sum(map(fuel_at, schedule.instance.flights, schedule.times))
    return Measures(
        mean_delay=float(delays.mean()),
        worst_delay=float(delays.max()),
        over_5_minutes=int((delays > 300).sum()),
        over_15_minutes=int((delays > 900).sum()),
        utilisation=needed / span if span else 0.0,
        fuel_kg=None if fuel is None else round(fuel, 3),
        co2_kg=None if fuel is None else round(fuel * CO2_PER_KG, 3),
    )


def gaps_ahead(schedule: Schedule) -> dict[int, Gap]:
    """For each flight, to the one just ahead on its runway."""
    gaps, found = schedule.rules.gaps(schedule.instance), dict[int, Gap]()
    order, times = np.array(schedule.landing_order), np.array(schedule.times)
    for runway in set(schedule.runways):
        sequence = order[np.array(schedule.runways)[order] == runway]
        leaders, followers = sequence[:-1], sequence[1:]
        kept, needed = times[followers] - times[leaders], gaps.on_one_runway(leaders, followers)
        ahead = map(Gap, leaders.tolist(), kept.tolist(), needed.tolist())
        found.update(zip(followers.tolist(), ahead, strict=True))
    return found


def gaps_at_minimum(schedule: Schedule) -> dict[int, Gap]:
    """For each flight that could be no sooner, to the nearest one that holds it up, on any runway.

    That need not be its neighbour: a take-off between two landings does not shorten their gap.
    """
    gaps, found = schedule.rules.gaps(schedule.instance), dict[int, Gap]()
    order, times = np.array(schedule.landing_order), np.array(schedule.times)
    runways = np.array(schedule.runways) - 1
    for distance in range(1, len(order)):
        leaders, followers = order[:-distance], order[distance:]
        kept = times[followers] - times[leaders]
        if kept.min() > gaps.reach + TOLERANCE or not gaps.reach:
            break
        needed = gaps.least(leaders, followers, runways[leaders], runways[followers])
        for pair in np.flatnonzero((needed > 0) & (np.abs(kept - needed) <= TOLERANCE)):
            gap = Gap(int(leaders[pair]), float(kept[pair]), float(needed[pair]))
            found.setdefault(int(followers[pair]), gap)
    return found


def typical_gap(instance: Instance) -> float:
    """The mean separation if flights came in random order."""
    return Rules().gaps(instance).typical


def position_shifts(schedule: Schedule, against: Schedule) -> list[int]:
    """For each flight, how many places later it lands than in `against`."""
    shifts: list[int] = (
        np.argsort(schedule.landing_order) - np.argsort(against.landing_order)
    ).tolist()
    return shifts


class Move(NamedTuple):
    flight: int
    runway_before: int
    runway_after: int
    time_change: float
    cost_change: float


def who_moved(before: Schedule, after: Schedule) -> list[Move]:
    """The flights of both that land elsewhere or at another time, the dearest change first."""
    was, moves = {each.id: (each.runway, each.time) for each in before.landings}, []
    for index, flight in enumerate(after.instance.flights):
        runway, time = now = after.runways[index], after.times[index]
        if (then := was.get(flight.id, now)) != now:
            extra = flight.cost_at(time) - flight.cost_at(then[1])
            moves.append(Move(index, then[0], runway, time - then[1], extra))
    return sorted(moves, key=lambda move: -abs(move.cost_change))
