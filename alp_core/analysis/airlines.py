"""Who pays: delay and cost by airline, beside first come, first served."""

import math
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

from alp_core.analysis.saving import Baseline
from alp_core.analysis.wording import counted, money_in
from alp_core.problem.schedule import Schedule

NO_AIRLINE = "No airline"


class Burden(NamedTuple):
    """What a plan does to some flights."""

    mean_delay: float
    worst_delay: float
    cost: float


@dataclass(frozen=True)
class Airline:
    name: str | None  # None for the flights that have none
    flights: int
    plan: Burden
    fcfs: Burden | None

    @property
    def saving(self) -> float | None:
        return None if self.fcfs is None else round(self.fcfs.cost - self.plan.cost, 9)

    def to_dict(self) -> dict[str, Any]:
        fcfs = None if self.fcfs is None else self.fcfs._asdict()
        own = {"airline": self.name, "flights": self.flights, **self.plan._asdict()}
        return own | {"fcfs": fcfs, "saving": self.saving}


def by_airline(schedule: Schedule, baseline: Baseline | None) -> list[Airline]:
    """The dearest first. Empty if no flight has an airline."""
    members: dict[str | None, list[int]] = defaultdict(list)
    for index, flight in enumerate(schedule.instance.flights):
        members[flight.airline or None].append(index)
    if not any(members):
        return []
    airlines = [
        Airline(
            name,
            len(flights),
            _burden(schedule, flights),
            None if baseline is None else _burden(baseline.schedule, flights),
        )
        for name, flights in members.items()
    ]
    return sorted(airlines, key=lambda each: (-each.plan.cost, -each.flights, each.name or ""))


def who_pays(airlines: Sequence[Airline], baseline: Baseline | None) -> str | None:
    """None unless there are airlines to compare."""
    savings = {each.name: each.saving or 0.0 for each in airlines if each.name is not None}
    if baseline is None or len(savings) < 2:
        return None
    most, least = max(savings, key=savings.__getitem__), min(savings, key=savings.__getitem__)
    losers = sum(saving <= -0.005 for saving in savings.values())
    gain, loss = (money_in(baseline.schedule, abs(savings[name])) for name in (most, least))
    among, name = counted(len(savings), "airline"), baseline.name
    if losers == 0:
        losing = f"None of the {among} pays more than under {name}."
    elif losers == 1:
        losing = f"Of the {among}, only {least} pays more than under {name}, by {loss}."
    else:
        losing = f"{losers:,} of the {among} pay more than under {name}, {least} most, by {loss}."
    return losing + f" {most} saves most, {gain}." * (savings[most] >= 0.005)


def _burden(schedule: Schedule, flights: Sequence[int]) -> Burden:
    timed = [(schedule.instance.flights[index], schedule.times[index]) for index in flights]
    delays = [max(0.0, time - flight.target) for flight, time in timed]
    cost = math.fsum(flight.cost_at(time) for flight, time in timed)
    return Burden(round(sum(delays) / len(delays), 9), round(max(delays), 9), round(cost, 9))
