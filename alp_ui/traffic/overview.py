"""The traffic in a sentence."""

import numpy as np

from alp_core.analysis.wording import operations
from alp_core.problem.clock import format_time
from alp_core.problem.instance import Instance

_HOUR = 3_600


def traffic_sentence(instance: Instance) -> str:
    targets, clock = np.sort(instance.column("target")), instance.clock
    departures = int(instance.departs.sum())
    first, last = (format_time(float(targets[end]), clock) for end in (0, -1))
    when = f"from {first} to {last}" if first != last else f"at {first}"
    said = f"{operations(len(instance) - departures, departures)}, due {when}."
    if not clock or targets[-1] - targets[0] < _HOUR:
        return said
    within_the_hour = np.searchsorted(targets, targets + _HOUR) - np.arange(len(targets))
    start = format_time(float(targets[within_the_hour.argmax()]), clock)
    return f"{said} The busiest hour has {within_the_hour.max():,}, from {start}."
