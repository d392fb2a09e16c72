"""The one check that every schedule passes. It works on the user's numbers, not the solvers'."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import chain, islice
from typing import Literal

import numpy as np
from numpy.typing import NDArray

from alp_core.problem.clock import exact_duration, format_time
from alp_core.problem.gaps import gaps_at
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

    names = {runway: rules.runway_name(runway) for runway in set(runways)}
    landed = zip(instance.flights, runways, times, rules.permitted(instance).tolist(), strict=True)
    for flight, runway, time, permitted in landed:
        faults: list[tuple[Kind, str]] = []
        tolerance, name = _tolerance(time), names[runway]
        if time < flight.earliest - tolerance:
            faults.append(("early", f"before its earliest time {shown(flight.earliest)}"))
        if time > flight.latest + tolerance:
            faults.append(("overrun", f"after its latest time {shown(flight.latest)}"))
        elif time > (capped := rules.latest(flight)) + tolerance:
            faults.append(("overrun", f"after {shown(capped)}, when the cap on delay ends"))
        if not 1 <= runway <= rules.runways:
            faults.append(("runway", f"on runway {runway}, which does not exist"))
        elif not permitted[runway - 1]:
            faults.append(("runway", f"on runway {name}, which it may not use"))
        for shut in (shut for shut in rules.closures if shut.runway == runway):
            if shut.bars(flight.operation) and shut.start <= time < shut.end - tolerance:
                to = f" to {shut.operation}s" if shut.operation else ""
                faults.append(("closure", f"while runway {name} is closed{to}"))
                break
        for kind, fault in faults:
            message = f"Flight {flight.id} {flight.verb} at {shown(time)}, {fault}."
            yield Violation(kind, (flight.id,), message)


def _pins(
    instance: Instance, rules: Rules, runways: Sequence[int], times: Sequence[float]
) -> Iterator[Violation]:
    for pin in rules.pins:
        index = instance.index_of[pin.flight]
        verb = instance.flights[index].verb
        if pin.runway is not None and runways[index] != pin.runway:
            name = rules.runway_name(pin.runway)
            message = f"Flight {pin.flight} is pinned to runway {name} but {verb} on another."
            yield Violation("pin", (pin.flight,), message)
        if pin.time is not None and abs(times[index] - pin.time) > _tolerance(pin.time):
            pinned = format_time(pin.time, instance.clock)
            message = f"Flight {pin.flight} is pinned at {pinned} but {verb} at another time."
            yield Violation("pin", (pin.flight,), message)


def _pairs(
    instance: Instance,
    rules: Rules,
    runways: NDArray[np.int64],
    times: NDArray[np.float64],
    order: NDArray[np.int64],
) -> Iterator[Violation]:
    """Every pair within reach of each other, not only neighbours."""
    if isinstance(instance.separation, SeparationMatrix):  # trust no classes recovered from it
        classes = (np.arange(len(instance)), instance.separation.minima)
    else:
        classes = instance.separation_classes
    gaps = gaps_at(rules.layout, rules.cross_separation, classes, instance.departs)
    exists = (runways >= 1) & (runways <= rules.runways)  # the others are at fault already
    order = order[exists[order]]
    tolerance = _tolerance(np.abs(times).max())
    for distance in range(1, len(order)):
        leaders, followers = order[:-distance], order[distance:]
        kept = times[followers] - times[leaders]
        if kept.min() >= gaps.reach:
            return
        ahead, behind = runways[leaders] - 1, runways[followers] - 1
        needed = gaps.least(leaders, followers, ahead, behind)
        # Of two flights that land at the same instant, either may count as the leader.
        reverse = gaps.least(followers, leaders, behind, ahead)
        needed = np.where(kept == 0, np.minimum(needed, reverse), needed)
        for pair in np.flatnonzero(kept < needed - tolerance):
            leader, follower = (instance.flights[side[pair]].id for side in (leaders, followers))
            verb = instance.flights[followers[pair]].verb
            where = "on its runway" if ahead[pair] == behind[pair] else "on another runway"
            has, needs = (exact_duration(gap[pair], instance.clock) for gap in (kept, needed))
            yield Violation(
                "separation",
                (leader, follower),
                f"Flight {follower} {verb} {has} behind {leader} {where}, but needs {needs}.",
            )


def _shifts(instance: Instance, rules: Rules, order: NDArray[np.int64]) -> Iterator[Violation]:
    if rules.max_shift is None:
        return
    shifts = np.abs(np.argsort(order) - np.argsort(instance.target_order))
    for index in np.flatnonzero(shifts > rules.max_shift):
        name, verb = instance.flights[index].id, instance.flights[index].verb
        yield Violation(
            "shift",
            (name,),
            f"Flight {name} {verb} {shifts[index]} places from target order; "
            f"the limit is {rules.max_shift}.",
        )
