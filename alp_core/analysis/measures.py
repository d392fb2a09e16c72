"""What a planner reads off a plan besides its cost."""

from dataclasses import dataclass
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from alp_core.problem.instance import Instance
from alp_core.problem.rules import Rules
from alp_core.problem.schedule import Schedule


@dataclass(frozen=True)
class Measures:
    """Delay is time after the target; landing early is none. Plain times count as seconds."""

    mean_delay: float
    worst_delay: float
    over_5_minutes: int
    over_15_minutes: int
    utilisation: float  # the share of runway time, first landing to last, that separation takes


class Gap(NamedTuple):
    """To the flight just ahead on the same runway."""

    leader: int
    kept: float
    needed: float


def measure(schedule: Schedule) -> Measures:
    delays = np.maximum(np.array(schedule.times) - schedule.instance.column("target"), 0)
    span = (max(schedule.times) - min(schedule.times)) * schedule.rules.runways
    needed = sum(min(gap.needed, gap.kept) for gap in gaps_ahead(schedule).values())
    return Measures(
        mean_delay=float(delays.mean()),
        worst_delay=float(delays.max()),
        over_5_minutes=int((delays > 300).sum()),
        over_15_minutes=int((delays > 900).sum()),
        utilisation=needed / span if span else 0.0,
    )


def gaps_ahead(schedule: Schedule) -> dict[int, Gap]:
    gaps = {}
    for runway in set(schedule.runways):
        sequence = (each for each in schedule.landing_order if schedule.runways[each] == runway)
        for leader, follower in pairwise(sequence):
            kept = schedule.times[follower] - schedule.times[leader]
            gaps[follower] = Gap(leader, kept, schedule.instance.gap_needed(leader, follower))
    return gaps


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
    """The flights that land elsewhere or at another time, the dearest change first."""
    moves = [
        Move(
            index,
            runway,
            new_runway,
            new_time - time,
            flight.cost_at(new_time) - flight.cost_at(time),
        )
        for index, (flight, runway, new_runway, time, new_time) in enumerate(
            zip(
                after.instance.flights,
                before.runways,
                after.runways,
                before.times,
                after.times,
                strict=True,
            )
        )
        if (runway, time) != (new_runway, new_time)
    ]
    return sorted(moves, key=lambda move: -abs(move.cost_change))
