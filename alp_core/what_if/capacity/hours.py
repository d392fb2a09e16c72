"""The traffic's own hours, set against the envelope."""

from typing import NamedTuple

import numpy as np

from alp_core.problem.arrays import Floats
from alp_core.problem.clock import format_time
from alp_core.problem.instance import Instance
from alp_core.what_if.capacity.envelope import HOUR, Envelope

_NOISE = 1e-9


class Hour(NamedTuple):
    """Flights count by their targets. A load is demand over capacity."""

    start: float
    label: str
    arrivals: int
    departures: int
    fcfs_load: float
    best_load: float

    @property
    def beyond_fcfs(self) -> bool:
        return self.fcfs_load > 1 + _NOISE

    @property
    def beyond_best(self) -> bool:
        return self.best_load > 1 + _NOISE


def clock_hours(traffic: Instance, envelope: Envelope) -> list[Hour]:
    """Those with any flights."""
    return _hours(traffic, envelope, np.unique(traffic.column("target") // HOUR) * HOUR)


def busiest_hour(traffic: Instance, envelope: Envelope) -> Hour:
    """From any moment, since a rush that straddles two clock hours shows in neither."""
    hours = _hours(traffic, envelope, np.unique(traffic.column("target")))
    return max(hours, key=lambda hour: hour.fcfs_load)


def _hours(traffic: Instance, envelope: Envelope, starts: Floats) -> list[Hour]:
    targets = traffic.column("target")
    arrivals, departures = (
        np.searchsorted(due, starts + HOUR) - np.searchsorted(due, starts)
        for due in (np.sort(targets[~traffic.departs]), np.sort(targets[traffic.departs]))
    )
    fcfs, best = (envelope.load(order, arrivals, departures) for order in ("fcfs", "best"))
    figures = (each.tolist() for each in (starts, arrivals, departures, fcfs, best))
    return [
        Hour(start, _label(start, traffic.clock), *rest)
        for start, *rest in zip(*figures, strict=True)
    ]


def _label(start: float, clock: bool) -> str:
    if not clock:
        return format_time(start, clock)
    time, space, day = format_time(start // 60 * 60, clock).partition(" ")
    return f"{time.removesuffix(':00')}{space}{day}"
