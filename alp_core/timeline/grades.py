"""How late a flight is, as one of the tones of timeline.css."""

import numpy as np

from alp_core.analysis.measures import typical_gap
from alp_core.analysis.wording import duration
from alp_core.problem.arrays import Floats
from alp_core.problem.instance import Instance
from alp_core.problem.limits import TIME_NOISE
from alp_core.problem.rules import Rules

_ENDS = (30, 180, 600)  # seconds: on time, late and later end here
_USUAL_GAP = 90  # seconds. Plain numbers are graded alike, in proportion to their own gaps.


class Grades:
    def __init__(self, instance: Instance, rules: Rules) -> None:
        scale = 1.0 if instance.clock else (typical_gap(instance) or 1.0) / _USUAL_GAP
        self.ends = [float(f"{scale * end:.{2 if instance.clock else 1}g}") for end in _ENDS]
        on_time, late, later = (duration(end, instance.clock) for end in self.ends)
        self.legend = [
            ("early", "early"),
            ("on-time", f"within {on_time}"),
            ("late", f"up to {late} late"),
            ("later", f"up to {later}"),
            ("latest", "more"),
            ("overrun", f"past {'the cap or ' * (rules.max_delay is not None)}its latest time"),
        ]

    def tones(self, times: Floats, targets: Floats, latest: Floats) -> list[str]:
        delay = times - targets
        cases = [times > latest + TIME_NOISE, delay < -self.ends[0]]
        cases += [delay <= end for end in self.ends]
        tones = np.select(cases, ["overrun", "early", "on-time", "late", "later"], "latest")
        return list(map(str, tones))
