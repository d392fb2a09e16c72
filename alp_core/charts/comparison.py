"""A plan beside first come, first served."""

import numpy as np
import plotly.graph_objects as go

from alp_core.analysis.measures import position_shifts
from alp_core.analysis.saving import Baseline
from alp_core.analysis.wording import cost_unit, money_in
from alp_core.charts import style
from alp_core.problem.result import Result
from alp_core.problem.schedule import Schedule

_MARGIN = style.fixed_margin(left=65, bottom=50)


def cost_bars(result: Result, baseline: Baseline) -> go.Figure:
    costs = {"FCFS": (baseline.schedule.cost, style.GREY)}
    if baseline.retimed_cost is not None:
        costs["FCFS order,<br>best times"] = (baseline.retimed_cost, style.SKY)
    costs["This plan"] = (result.cost or 0.0, style.BLUE)
    values, colours = zip(*costs.values(), strict=True)
    bars = go.Bar(
        x=list(costs),
        y=values,
        marker_color=colours,
        text=[money_in(baseline.schedule, value) for value in values],
        textposition="outside",
        cliponaxis=False,
        hoverinfo="skip",
    )
    yaxis = {"title": f"Cost{_unit(baseline.schedule)}", "rangemode": "tozero"}
    return style.figure([bars], 300, margin=_MARGIN, yaxis=yaxis)


def cumulative_cost(schedule: Schedule, baseline: Baseline) -> go.Figure:
    clock, flights = schedule.instance.clock, schedule.instance.flights
    lines = []
    for name, plan, colour, dash in (
        (baseline.name, baseline.schedule, style.GREY, "dash"),
        ("This plan", schedule, style.BLUE, "solid"),
    ):
        order = plan.landing_order
        lines.append(
            go.Scatter(
                x=[style.at(plan.times[index], clock) for index in order],
                y=np.cumsum([flights[index].cost_at(plan.times[index]) for index in order]),
                name=name,
                mode="lines",
                line={"color": colour, "dash": dash, "shape": "hv"},
                hovertemplate="%{x}: %{y:,.2f}",
            )
        )
    yaxis = {"title": f"Cost so far{_unit(schedule)}", "rangemode": "tozero"}
    return style.figure(lines, 300, margin=_MARGIN, xaxis=style.time_axis(clock), yaxis=yaxis)


def shifts(schedule: Schedule, baseline: Baseline) -> go.Figure:
    """How many places each flight has moved, in FCFS order."""
    moved, order = position_shifts(schedule, baseline.schedule), baseline.schedule.landing_order
    flights, bars = schedule.instance.flights, []
    for name, colour, sign in (("Moved forward", style.BLUE, -1), ("Moved back", style.RED, 1)):
        chosen = [(place, index) for place, index in enumerate(order, 1) if moved[index] * sign > 0]
        bars.append(
            go.Bar(
                x=[place for place, _ in chosen],
                y=[moved[index] for _, index in chosen],
                name=name,
                width=0.8,
                marker={"color": colour, "line": {"color": colour, "width": 0.6}},
                hovertext=[f"{style.text(flights[i].id)}: {moved[i]:+} places" for _, i in chosen],
                hoverinfo="text",
            )
        )
    reach = max(1, *map(abs, moved))
    return style.figure(
        bars,
        260,
        margin=_MARGIN,
        barmode="overlay",
        xaxis={"title": "Flight (its place under FCFS)", "range": [0, len(order) + 1]},
        yaxis={
            "title": "Shift (places)",
            "range": [-reach - 0.5, reach + 0.5],
            "tickformat": "+d",
            "labelalias": {"+0": "0"},
            "dtick": 1 + reach // 4,
        },
    )


def _unit(schedule: Schedule) -> str:
    return cost_unit(schedule.rules.costs, schedule.instance.clock)
