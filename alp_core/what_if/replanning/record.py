"""What each way of planning gave on each day, and its spread over the days."""

from dataclasses import dataclass, replace
from typing import Literal

from alp_core.analysis.wording import counted
from alp_core.live.spread import Spread, spread_of
from alp_core.live.uncertainty import Uncertainty

Way = Literal["fcfs", "live", "foresight"]
Subject = Literal["runways", "layouts", "horizon"]

WAYS: dict[Way, str] = {"fcfs": "FCFS", "live": "Live replanning", "foresight": "Perfect foresight"}


@dataclass(frozen=True)
class Figures:
    """Of one plan. The cost is that of the final times, without displacement."""

    cost: float
    mean_delay: float
    worst_delay: float
    overran: bool


@dataclass(frozen=True)
class DayOutcome:
    """A way with no plan is not in `plans`. `obstacle` is why replanning has none."""

    plans: dict[Way, Figures]
    foresight_proven: bool = False
    moves: int = 0
    displacement: float = 0.0
    unproven_steps: int = 0
    obstacle: str | None = None


@dataclass(frozen=True)
class Row:
    """One count, layout, or horizon and freeze, over the days.

    `horizon` is the median time by which flights appear before their targets. `own` marks the
    user's own runways, or their own horizon and freeze.
    """

    runways: int
    layout: str | None
    horizon: float
    freeze: float
    own: bool = False
    days: tuple[DayOutcome, ...] = ()

    @property
    def label(self) -> str:
        return self.layout or counted(self.runways, "runway")

    def values(self, way: Way, figure: str = "cost") -> list[float] | None:
        """None if some day has no plan that way, since a mean of the rest would flatter it."""
        if not self.days or any(way not in day.plans for day in self.days):
            return None
        return [getattr(day.plans[way], figure) for day in self.days]

    def spread(self, way: Way, figure: str = "cost") -> Spread | None:
        values = self.values(way, figure)
        return spread_of(values) if values else None

    def saving(self, way: Way) -> Spread | None:
        """Against FCFS on this row."""
        return difference(self.values("fcfs"), self.values(way))

    def overruns(self, way: Way) -> int:
        return sum(way in day.plans and day.plans[way].overran for day in self.days)

    @property
    def unproven_days(self) -> int:
        return sum("foresight" in day.plans and not day.foresight_proven for day in self.days)


def difference(dearer: list[float] | None, cheaper: list[float] | None) -> Spread | None:
    """Day by day, so that a day which is hard for both does not widen the interval."""
    if dearer is None or cheaper is None:
        return None
    return spread_of([high - low for high, low in zip(dearer, cheaper, strict=True)])


@dataclass(frozen=True)
class Comparison:
    """Every row goes through a day before any starts the next. `share` of the work is done."""

    subject: Subject
    uncertainty: Uncertainty
    tried: tuple[Row, ...]
    share: float = 0.0

    @property
    def days(self) -> int:
        """How many all of `rows` have."""
        return max(1, min(len(row.days) for row in self.tried))

    @property
    def rows(self) -> list[Row]:
        """On the very same days. During the first, only the rows that are through it."""
        return [replace(row, days=row.days[: self.days]) for row in self.tried if row.days]

    @property
    def replays(self) -> int:
        """How many have counted so far."""
        return self.days * sum(bool(row.days) for row in self.tried)

    @property
    def complete(self) -> bool:
        return self.replays == self.uncertainty.runs * len(self.tried)
