"""What more runways, other layouts or more traffic would do."""

import re
import textwrap
from collections.abc import Sequence

import plotly.graph_objects as go

from alp_core.analysis.wording import counted, duration, money
from alp_core.charts import style
from alp_core.charts.bars import Yardstick
from alp_core.charts.heat import heat_map
from alp_core.what_if.growth import GrowthCell
from alp_core.what_if.sweep import SweepRow
from alp_core.what_if.threshold import in_brief

_BESIDE_THE_BARS = 0.45
_LABEL_LETTERS, _LABEL_LINES, _CELL_LETTERS = 12, 3, 9


def against_runways(rows: Sequence[SweepRow], figure: str, clock: bool, costs: str) -> go.Figure:
    """`figure` is "cost", "mean" or "worst". A plan that overruns gets no bar."""

    yardstick = Yardstick(figure, clock, costs)
    fcfs = [row.baseline.schedule if row.baseline else None for row in rows]
    optimised = [row.result.schedule for row in rows]
    traces: list[go.Bar | go.Scatter] = [
        yardstick.bars(
            [None if plan is None or plan.overrun else plan for plan in plans],
            name=name,
            marker_color=colour,
        )
        for name, colour, plans in (
            ("FCFS", style.GREY, fcfs),
            ("Optimised", style.BLUE, optimised),
        )
    ]
    kept = {
        place: plan
        for place, row in enumerate(rows)
        if (plan := row.keeping.schedule) is not None and plan != row.result.schedule
    }
    if kept:
        diamonds = go.Scatter(
            x=list(map(yardstick.value, kept.values())),
            y=[place + _BESIDE_THE_BARS for place in kept],
            mode="markers",
            name="Delay kept",
            marker={"color": style.ORANGE, "symbol": "diamond", "size": 10},
            cliponaxis=False,
            hovertext=list(map(yardstick.words, kept.values())),
            hoverinfo="text",
        )
        traces.append(diamonds)
    names = [wrapped(row.layout or counted(row.result.runways, "runway")) for row in rows]
    return yardstick.chart(traces, names, 50)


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
        column = f"+{cell.percent}%<br>({cell.flights:,})"
        shown[column, str(cell.runways)] = (value, _in_lines(words))
    return heat_map(shown, "Demand growth (flights)", "Runways", by_rank=True)


def _in_lines(words: str) -> str:
    """So that it fits a cell on a narrow screen. A number stays with its unit."""
    joined = re.sub(r"(?<=\d) (?=(h|min|s)\b)", "\N{NO-BREAK SPACE}", words)
    return "<br>".join(textwrap.wrap(joined, _CELL_LETTERS, break_long_words=False))


def wrapped(name: str) -> str:
    lines = textwrap.wrap(name, _LABEL_LETTERS, max_lines=_LABEL_LINES, placeholder="…")
    return "<br>".join(map(style.text, lines))
