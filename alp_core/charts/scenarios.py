"""Kept scenarios side by side."""

from collections.abc import Mapping

import numpy as np
import plotly.graph_objects as go

from alp_core.charts import style
from alp_core.charts.bars import Yardstick, delay_unit, in_minutes
from alp_core.problem.schedule import Schedule
from alp_core.what_if.scenarios import priced_alike, timed_alike

_LONGEST_NAME = 22


def scenario_charts(plans: Mapping[str, Schedule]) -> dict[str, go.Figure]:
    """Those whose figures are in one unit for all the plans."""
    charts = {}
    if priced_alike(*plans.values()):
        charts["cost"] = _bars(plans, "cost")
    if timed_alike(*plans.values()):
        charts |= {figure: _bars(plans, figure) for figure in ("mean", "worst")}
        charts["day"] = _delay_so_far(plans)
    return charts


def _bars(plans: Mapping[str, Schedule], figure: str) -> go.Figure:
    first = next(iter(plans.values()))
    yardstick = Yardstick(figure, first.instance.clock, first.rules.costs)
    bars = yardstick.bars(list(plans.values()), marker_color=list(map(_colour, range(len(plans)))))
    return yardstick.chart([bars], [_name(name, plan) for name, plan in plans.items()], 32)


def _delay_so_far(plans: Mapping[str, Schedule]) -> go.Figure:
    clock, lines = next(iter(plans.values())).instance.clock, []
    for place, (name, plan) in enumerate(plans.items()):
        order, targets = plan.instance.target_order, plan.instance.column("target")
        delays = np.maximum(np.array(plan.times) - targets, 0)[order]
        dash = style.DASHES[place % len(style.DASHES)]
        lines.append(
            go.Scatter(
                x=[style.at(time, clock) for time in targets[order].tolist()],
                y=[in_minutes(total, clock) for total in np.cumsum(delays).tolist()],
                name=_name(name, plan),
                mode="lines",
                line={"color": _colour(place), "dash": dash, "shape": "hv"},
            )
        )
    yaxis = {"title": f"Delay so far ({delay_unit(clock)})", "rangemode": "nonnegative"}
    return style.figure(lines, 280, xaxis=style.time_axis(clock), yaxis=yaxis)


def _name(name: str, plan: Schedule) -> str:
    """Long names often differ only at the end."""
    half = _LONGEST_NAME // 2
    short = name if len(name) <= _LONGEST_NAME else f"{name[:half]}…{name[-half:]}"
    return style.text(short) + " (overruns)" * bool(plan.overrun)


def _colour(place: int) -> str:
    return style.SERIES[place % len(style.SERIES)]
