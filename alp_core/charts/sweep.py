"""What more runways, other layouts or more traffic would do."""

import textwrap
from collections.abc import Sequence

import plotly.graph_objects as go

from alp_core.analysis.measures import measure
from alp_core.analysis.wording import cost_unit, duration, money
from alp_core.charts import style
from alp_core.charts.heat import heat_map
from alp_core.problem.schedule import Schedule
from alp_core.what_if.growth import GrowthCell
from alp_core.what_if.sweep import SweepRow
from alp_core.what_if.threshold import in_brief

_BESIDE_THE_BARS = 0.45
_LABEL_LETTERS, _LABEL_LINES = 12, 3


def against_runways(rows: Sequence[SweepRow], figure: str, clock: bool, costs: str) -> go.Figure:
    """`figure` is "cost", "mean" or "worst". A plan that overruns gets no bar."""

    def value_of(plan: Schedule) -> float:
        return plan.cost if figure == "cost" else getattr(measure(plan), f"{figure}_delay")

    by_layout = rows[0].layout is not None
    places = [place if by_layout else row.result.runways for place, row in enumerate(rows)]
    fcfs = [row.baseline.schedule if row.baseline else None for row in rows]
    optimised = [row.result.schedule for row in rows]
    bars = []
    for name, colour, plans in (("FCFS", style.GREY, fcfs), ("Optimised", style.BLUE, optimised)):
        shown = [None if plan is None or plan.overrun else value_of(plan) for plan in plans]
        values = [value or 0.0 for value in shown]
        words = ["–" if value is None else f"{value:,.0f}" for value in shown]
        bars.append(
            go.Bar(
                x=places,
                y=values,
                name=name,
                marker_color=colour,
                text=words,
                textposition="outside",
                cliponaxis=False,
                hoverinfo="skip",
            )
        )
    kept = {
        place: value_of(plan)
        for place, row in zip(places, rows, strict=True)
        if (plan := row.keeping.schedule) is not None and plan != row.result.schedule
    }
    diamonds = go.Scatter(
        x=[place + _BESIDE_THE_BARS for place in kept],
        y=list(kept.values()),
        mode="markers",
        name="Delay kept",
        marker={"color": style.ORANGE, "symbol": "diamond", "size": 10},
        hovertemplate="%{y:,.0f}<extra></extra>",
    )
    unit = "s" if clock else "the file's unit"
    title = f"{figure.capitalize()} delay ({unit})"
    title = f"Cost{cost_unit(costs, clock)}" if figure == "cost" else title
    named = {"tickvals": places, "ticktext": [_wrapped(row.label) for row in rows], "tickangle": 0}
    return style.figure(
        [*bars, diamonds] if kept else bars,
        280,
        xaxis=named if by_layout else {"title": "Runways", "dtick": 1},
        yaxis={"title": title, "rangemode": "nonnegative"},
    )


def growth_heat_map(cells: Sequence[GrowthCell], figure: str, clock: bool, costs: str) -> go.Figure:
    """`figure` is "kept", or the cheapest plan's "cost", "mean" or "worst"; starred if unproven."""
    shown: dict[tuple[str, str], tuple[float | None, str]] = {}
    for cell in sorted(cells, key=lambda cell: (cell.runways, cell.percent)):
        value, words = None, "no plan found" if cell.status == "unknown" else "does not fit"
        if figure == "kept":
            value = (cell.extra_cost or 0.0) if cell.meets_delay else None
            words = in_brief(cell.meets_delay, cell.extra_cost, costs, clock)
        elif cell.status in ("optimal", "feasible"):
            value = cell.cost if figure == "cost" else getattr(cell.measures, f"{figure}_delay")
            words = money(value, costs, clock) if figure == "cost" else duration(value or 0, clock)
            words += "*" * (cell.status == "feasible")
        shown[f"+{cell.percent}% ({cell.flights:,})", str(cell.runways)] = (value, words)
    return heat_map(shown, "Demand growth (flights)", "Runways", by_rank=True)


def _wrapped(name: str) -> str:
    lines = textwrap.wrap(name, _LABEL_LETTERS, max_lines=_LABEL_LINES, placeholder="…")
    return "<br>".join(map(style.text, lines))
