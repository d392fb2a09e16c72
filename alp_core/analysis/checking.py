"""Hold a plan made anywhere against the traffic and the rules."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from alp_core.analysis.wording import to_land
from alp_core.problem.instance import Instance
from alp_core.problem.rules import Rules
from alp_core.problem.schedule import Landing, Schedule
from alp_core.problem.separation import SeparationMatrix


@dataclass(frozen=True)
class Check:
    cost: float | None  # of the flights that the plan lands
    violations: tuple[str, ...]


def check_plan(instance: Instance, rules: Rules, landings: Sequence[Landing]) -> Check:
    """A missing, unknown or repeated flight is a violation, and the rest are still checked."""
    rules.check_against(instance)
    listed = Counter(landing.id for landing in landings)
    flights = {flight.id: flight for flight in instance.flights}
    faults = [f"Flight {name} is not in the traffic." for name in listed if name not in flights]
    faults += [
        f"Flight {name} {flights[name].verb if name in flights else 'lands'} {times} times."
        for name, times in listed.items()
        if times > 1
    ]
    faults += [
        f"Flight {name} does not {to_land([flight])}."
        for name, flight in flights.items()
        if name not in listed
    ]
    landed = [index for name, index in instance.index_of.items() if name in listed]
    if not landed:
        return Check(None, tuple(faults))
    separation = instance.separation
    if isinstance(separation, SeparationMatrix):
        separation = SeparationMatrix(separation.minima[np.ix_(landed, landed)])
    part = Instance(tuple(instance.flights[index] for index in landed), separation, instance.clock)
    first = {landing.id: landing for landing in reversed(landings)}
    schedule = Schedule(
        part,
        replace(rules, pins=tuple(pin for pin in rules.pins if pin.flight in listed)),
        tuple(first[flight.id].runway for flight in part.flights),
        tuple(first[flight.id].time for flight in part.flights),
    )
    faults += [violation.message for violation in schedule.violations]
    return Check(round(schedule.cost, 9), tuple(faults))
