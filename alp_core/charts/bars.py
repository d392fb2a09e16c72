"""One figure of several plans, as lying bars that say their values in words."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import plotly.graph_objects as go

from alp_core.analysis.measures import measure
from alp_core.analysis.wording import cost_unit, duration, money
from alp_core.charts import style
from alp_core.problem.schedule import Schedule

_ROOM_FOR_WORDS = 1.5  # times the longest bar


@dataclass(frozen=True)
class Yardstick:
    """`name` is "cost", "mean" or "worst"."""

    name: str
    clock: bool
    costs: str

    def value(self, plan: Schedule) -> float:
        """In the unit of the axis."""
        return plan.cost if self.name == "cost" else in_minutes(self._delay(plan), self.clock)

    def words(self, plan: Schedule) -> str:
        if self.name == "cost":
            return money(plan.cost, self.costs, self.clock)
        return duration(self._delay(plan), self.clock)

    def bars(self, plans: Sequence[Schedule | None], **options: Any) -> go.Bar:
        return go.Bar(
            x=[0.0 if plan is None else self.value(plan) for plan in plans],
            y=list(range(len(plans))),
            orientation="h",
            text=["–" if plan is None else self.words(plan) for plan in plans],
            textposition="outside",
            constraintext="none",
            cliponaxis=False,
            hoverinfo="skip",
            **options,
        )

    def chart(self, traces: Sequence[Any], names: Sequence[str], row_pixels: int) -> go.Figure:
        title = f"{self.name.capitalize()} delay ({delay_unit(self.clock)})"
        if self.name == "cost":
            title = f"Cost{cost_unit(self.costs, self.clock)}"
        longest = max(max(trace.x) for trace in traces) or 1.0
        return style.figure(
            traces,
            105 + row_pixels * len(names),
            xaxis={"title": title, "range": [0, _ROOM_FOR_WORDS * longest], "fixedrange": True},
            yaxis={
                "tickvals": list(range(len(names))),
                "ticktext": list(names),
                "ticklabelstandoff": 4,
                "range": [len(names) - 0.4, -0.5],
                "fixedrange": True,
            },
        )

    def _delay(self, plan: Schedule) -> float:
        return float(getattr(measure(plan), f"{self.name}_delay"))


def in_minutes(delay: float, clock: bool) -> float:
    """Plain times stay as they are."""
    return round(delay / 60, 3) if clock else delay


def delay_unit(clock: bool) -> str:
    return "min" if clock else "the file's unit"
