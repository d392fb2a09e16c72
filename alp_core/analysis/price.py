"""The price of a saving: who waits longer than under first come, first served."""

from typing import NamedTuple

from alp_core.analysis.saving import Baseline
from alp_core.problem.clock import duration
from alp_core.problem.schedule import Schedule
from alp_core.problem.validator import TOLERANCE


class Wait(NamedTuple):
    flight: str
    extra: float  # delay, beyond what FCFS gives it


def longer_waits(schedule: Schedule, baseline: Baseline) -> list[Wait]:
    """The hardest hit first."""
    timed = zip(schedule.instance.flights, schedule.times, baseline.schedule.times, strict=True)
    waits = (Wait(flight.id, own - max(fcfs, flight.target)) for flight, own, fcfs in timed)
    return sorted((each for each in waits if each.extra > TOLERANCE), key=lambda each: -each.extra)


def price_sentence(schedule: Schedule, baseline: Baseline) -> str:
    if not (waits := longer_waits(schedule, baseline)):
        return "No flight waits longer than under FCFS."
    name, extra = waits[0].flight, duration(waits[0].extra, schedule.instance.clock)
    if len(waits) == 1:
        return f"Only flight {name} waits longer than under FCFS, by {extra}."
    among = f"{len(waits):,} of the {len(schedule.instance):,} flights"
    return f"{among} wait longer than under FCFS; flight {name} most, by {extra}."
