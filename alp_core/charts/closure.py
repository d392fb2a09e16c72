"""What a closure costs, by when it starts."""

from collections.abc import Sequence
from typing import Any

import plotly.graph_objects as go

from alp_core.analysis.wording import cost_unit, counted, money
from alp_core.charts import style
from alp_core.what_if.closure.timing import Slot, Timing
from alp_core.what_if.closure.words import short_time


def cost_by_start(timing: Timing, clock: bool, costs: str) -> go.Figure:
    """Each mark's `customdata` is its start. Starts with no plan stand above the curve.

    An open dot is not proven, and its whisker reaches down to the bound.
    """
    slots, works, cheapest = timing.slots, timing.works, timing.cheapest
    top = 1.1 * max((each.extra_cost or 0.0 for each in slots), default=0.0) or 1.0

    def hover(slot: Slot) -> str:
        when = f"{short_time(slot.start, clock)} to {short_time(slot.end, clock)}"
        if slot.extra_cost is None:
            return f"{when}: {'nothing fits' if slot.status == 'infeasible' else 'no plan found'}"
        moved = counted(slot.flights_hit or 0, "flight")
        at_most = "up to " * (slot.status != "optimal")
        return f"{when}: {at_most}{money(slot.extra_cost, costs, clock)} more, {moved} moved"

    def doubt(slot: Slot) -> float:
        return max(0.0, min((slot.cost or 0.0) - (slot.bound or 0.0), slot.extra_cost or 0.0))

    def marks(name: str, chosen: Sequence[Slot], colour: str, **marker: Any) -> go.Scatter:
        return go.Scatter(
            x=[style.at(each.start, clock) for each in chosen],
            y=[top if each.extra_cost is None else each.extra_cost for each in chosen],
            customdata=[[each.start] for each in chosen],
            name=name,
            mode="markers",
            marker={"color": colour, "size": 8, **marker},
            error_y={
                "array": [0] * len(chosen),
                "arrayminus": list(map(doubt, chosen)),
                "color": style.MIST,
                "width": 0,
                "visible": any(map(doubt, chosen)),
            },
            unselected={"marker": {"opacity": 1}},
            hovertext=list(map(hover, chosen)),
            hoverinfo="text",
        )

    def having(status: str) -> list[Slot]:
        return [each for each in slots if each.status == status and each not in cheapest]

    line = go.Scatter(
        x=[style.at(each.start, clock) for each in slots],
        y=[each.extra_cost for each in slots],
        name="Extra cost",
        mode="lines",
        line={"color": style.BLUE, "width": 1.5},
        showlegend=False,
        hoverinfo="skip",
    )
    best = "Cheapest" if timing.proven else "Cheapest found"
    kinds = (
        marks("Proven", having("optimal"), style.BLUE),
        marks("Not proven", having("feasible"), style.BLUE, symbol="circle-open"),
        marks(best, cheapest, style.GREEN, symbol="diamond", size=12),
        marks("Nothing fits", having("infeasible"), style.RED, symbol="x"),
        marks("No plan found", having("unknown"), style.GREY, symbol="x-open"),
    )
    ends = works.starts[0] - works.step, works.starts[-1] + works.step
    unit = "hh:mm" if clock else "the file's unit"
    xaxis = {"title": f"Start of the closure ({unit})", "range": [style.at(e, clock) for e in ends]}
    return style.figure(
        [line, *(each for each in kinds if each.x)],
        320,
        xaxis=style.time_axis(clock) | xaxis,
        yaxis={"title": f"Extra cost{cost_unit(costs, clock)}", "range": [-top / 20, top * 1.05]},
        showlegend=True,
    )
