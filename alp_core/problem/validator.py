"""The one check that every schedule passes. It works on the user's numbers, not the solvers'."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import chain, islice
from typing import Literal

import numpy as np
from numpy.typing import NDArray

from alp_core.problem.clock import format_time, plain_number
from alp_core.problem.instance import Instance
from alp_core.problem.rules import Rules
from alp_core.problem.separation import SeparationMatrix

TOLERANCE = 1e-6
# A plan that lands a whole day at one instant has millions of faulty pairs.
MOST_PAIRS_LISTED = 1_000

Kind = Literal["early", "overrun", "runway", "closure", "pin", "separation", "shift"]


@dataclass(frozen=True)
class Violation:
    kind: Kind
    flights: tuple[str, ...]
    message: str


def find_violations(
    instance: Instance, rules: Rules, runways: Sequence[int], times: Sequence[float]
) -> tuple[Violation, ...]:
    at = np.array(times, dtype=np.float64)
    order = instance.target_order[np.argsort(at[instance.target_order], kind="stable")]
    return tuple(
        chain(
            _single_flights(instance, rules, runways, times),
            _pins(instance, rules, runways, times),
            islice(_pairs(instance, rules, np.array(runways), at, order), MOST_PAIRS_LISTED),
            _shifts(instance, rules, order),
        )
    )


def _tolerance(time: float) -> float:
    """The last decimal place that plans carry, and what floating point loses at this size."""
    return TOLERANCE + 4 * math.ulp(time)


def _single_flights(
    instance: Instance, rules: Rules, runways: Sequence[int], times: Sequence[float]
) -> Iterator[Violation]:
    def shown(time: float) -> str:
        return format_time(time, instance.clock)

    for flight, runway, time in zip(instance.flights, runways, times, strict=True):
        faults: list[tuple[Kind, str]] = []
        tolerance = _tolerance(time)
        if time < flight.earliest - tolerance:
            faults.append(("early", f"before its earliest time {shown(flight.earliest)}"))
        if time > flight.latest + tolerance:
            faults.append(("overrun", f"after its latest time {shown(flight.latest)}"))
        if not 1 <= runway <= rules.runways:
            faults.append(("runway", f"on runway {runway}, which does not exist"))
        elif flight.runways is not None and runway not in flight.runways:
            faults.append(("runway", f"on runway {runway}, which it may not use"))
        closures = (shut for shut in rules.closures if shut.runway == runway)
        if any(shut.start <= time < shut.end - tolerance for shut in closures):
            faults.append(("closure", f"while runway {runway} is closed"))
        for kind, fault in faults:
            message = f"Flight {flight.id} lands at {shown(time)}, {fault}."
            yield Violation(kind, (flight.id,), message)


def _pins(
    instance: Instance, rules: Rules, runways: Sequence[int], times: Sequence[float]
) -> Iterator[Violation]:
    for pin in rules.pins:
        index = instance.index_of[pin.flight]
        if pin.runway is not None and runways[index] != pin.runway:
            message = f"Flight {pin.flight} is pinned to runway {pin.runway} but lands on another."
            yield Violation("pin", (pin.flight,), message)
        if pin.time is not None and abs(times[index] - pin.time) > _tolerance(pin.time):
            pinned = format_time(pin.time, instance.clock)
            message = f"Flight {pin.flight} is pinned at {pinned} but lands at another time."
            yield Violation("pin", (pin.flight,), message)


def _pairs(
    instance: Instance,
    rules: Rules,
    runways: NDArray[np.int64],
    times: NDArray[np.float64],
    order: NDArray[np.int64],
) -> Iterator[Violation]:
    """Every pair within reach of each other, not only neighbours."""
    gaps = rules.gaps(instance)
    if isinstance(instance.separation, SeparationMatrix):  # trust no classes recovered from it
        gaps = replace(gaps, wake=np.arange(len(instance)), minima=instance.separation.minima)
    tolerance = _tolerance(np.abs(times).max())
    for distance in range(1, len(order)):
        leaders, followers = order[:-distance], order[distance:]
        kept = times[followers] - times[leaders]
        if kept.min() >= gaps.reach:
            return
        ahead, behind = runways[leaders], runways[followers]
        needed = gaps.least(leaders, followers, ahead, behind)
        # Of two flights that land at the same instant, either may count as the leader.
        reverse = gaps.least(followers, leaders, behind, ahead)
        needed = np.where(kept == 0, np.minimum(needed, reverse), needed)
        for pair in np.flatnonzero(kept < needed - tolerance):
            leader, follower = (instance.flights[side[pair]].id for side in (leaders, followers))
            where = "on its runway" if ahead[pair] == behind[pair] else "on another runway"
            yield Violation(
                "separation",
                (leader, follower),
                f"Flight {follower} lands {plain_number(kept[pair])} behind {leader} {where}, "
                f"but needs {plain_number(needed[pair])}.",
            )


def _shifts(instance: Instance, rules: Rules, order: NDArray[np.int64]) -> Iterator[Violation]:
    if rules.max_shift is None:
        return
    shifts = np.abs(np.argsort(order) - np.argsort(instance.target_order))
    for index in np.flatnonzero(shifts > rules.max_shift):
        name = instance.flights[index].id
        yield Violation(
            "shift",
            (name,),
            f"Flight {name} lands {shifts[index]} places from target order; "
            f"the limit is {rules.max_shift}.",
        )
