"""Demand against capacity, and what more runways or more traffic would do."""

from collections.abc import Sequence

import numpy as np
import plotly.graph_objects as go

from alp_core.analysis.measures import measure, typical_gap
from alp_core.analysis.throughput import Throughput
from alp_core.analysis.wording import counted, duration, money, operations
from alp_core.charts import style
from alp_core.charts.heat import heat_map
from alp_core.problem.arrays import Floats
from alp_core.problem.errors import InputError
from alp_core.problem.instance import Instance
from alp_core.problem.rules import Rules
from alp_core.problem.schedule import Schedule
from alp_core.what_if.growth import GrowthCell
from alp_core.what_if.sweep import SweepRow
from alp_core.what_if.threshold import in_brief

_MOST_BARS = 2_000
_BESIDE_THE_BARS = 0.45


def demand(instance: Instance, rules: Rules) -> go.Figure:
    """Targets in each ten minutes, or in about seven gaps where the file has no clock."""
    clock, gap, targets = instance.clock, typical_gap(instance), instance.column("target")
    width = 600.0 if clock or 30 <= gap <= 300 else max(1.0, round(7 * gap))
    width *= 1 + np.ptp(targets) // (width * _MOST_BARS)
    slots, slot_of, counts = np.unique(targets // width, return_inverse=True, return_counts=True)
    departures = np.bincount(slot_of, instance.departs).astype(int)
    capacity = _capacities(instance, rules, slots * width, width, departures / counts)
    noun, words = "Arrivals", np.array([counted(count, "arrival") for count in counts])
    if instance.has_departures:
        noun, words = "Movements", np.array(list(map(operations, counts - departures, departures)))
    traces = [
        go.Bar(
            x=[style.at((slot + 0.5) * width, clock) for slot in slots[chosen]],
            y=counts[chosen],
            width=0.9 * width * (1_000 if clock else 1),
            name=name,
            marker={"color": colour, "pattern": {"shape": pattern}},
            hovertext=words[chosen].tolist(),
            hoverinfo="text",
        )
        for name, colour, pattern, chosen in (
            ("Demand", style.BLUE, "", counts <= capacity),
            ("Demand above capacity", style.RED, "/", counts > capacity),
        )
    ]
    if np.isfinite(capacity).all():
        mix = ", at each bar's mix" * instance.has_departures
        traces.append(
            go.Scatter(
                x=[style.at((slot + end) * width, clock) for slot in slots for end in (0, 1)],
                y=capacity.repeat(2).round(2).tolist(),
                mode="lines",
                name=f"Capacity of {counted(rules.runways, 'runway')} in random order{mix}",
                line={"color": style.GREY, "dash": "dash", "shape": "hv"},
            )
        )
    yaxis = {"title": f"{noun} per {duration(width, clock)}{'' if clock else ' time units'}"}
    return style.figure(traces, 300, barmode="overlay", xaxis=style.time_axis(clock), yaxis=yaxis)


def _capacities(
    instance: Instance, rules: Rules, starts: Floats, width: float, departing: Floats
) -> Floats:
    """Infinite where there is no figure to give."""
    try:
        throughput = Throughput(instance, rules)
    except InputError:  # the page says why this traffic cannot use these runways
        return np.full(len(starts), np.inf)
    return np.array(list(map(throughput.between, starts, starts + width, departing)))


def against_runways(rows: Sequence[SweepRow], figure: str, clock: bool) -> go.Figure:
    """`figure` is "cost", "mean" or "worst". A plan that overruns gets no bar."""

    def value_of(plan: Schedule) -> float:
        return plan.cost if figure == "cost" else getattr(measure(plan), f"{figure}_delay")

    fcfs = [row.baseline.schedule if row.baseline else None for row in rows]
    optimised = [row.result.schedule for row in rows]
    bars = []
    for name, colour, plans in (("FCFS", style.GREY, fcfs), ("Optimised", style.BLUE, optimised)):
        shown = [None if plan is None or plan.overrun else value_of(plan) for plan in plans]
        values = [value or 0.0 for value in shown]
        words = ["–" if value is None else f"{value:,.0f}" for value in shown]
        bars.append(
            go.Bar(
                x=[row.result.runways for row in rows],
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
        row.result.runways: value_of(plan)
        for row in rows
        if (plan := row.keeping.schedule) is not None and plan != row.result.schedule
    }
    diamonds = go.Scatter(
        x=[runways + _BESIDE_THE_BARS for runways in kept],
        y=list(kept.values()),
        mode="markers",
        name="Delay kept",
        marker={"color": style.ORANGE, "symbol": "diamond", "size": 10},
        hovertemplate="%{y:,.0f}<extra></extra>",
    )
    unit = "s" if clock else "the file's unit"
    title = "Cost" if figure == "cost" else f"{figure.capitalize()} delay ({unit})"
    return style.figure(
        [*bars, diamonds] if kept else bars,
        280,
        xaxis={"title": "Runways", "dtick": 1},
        yaxis={"title": title, "rangemode": "nonnegative"},
    )


def growth_heat_map(cells: Sequence[GrowthCell], figure: str, clock: bool) -> go.Figure:
    """`figure` is "kept", or the cheapest plan's "cost", "mean" or "worst"; starred if unproven."""
    shown: dict[tuple[str, str], tuple[float | None, str]] = {}
    for cell in sorted(cells, key=lambda cell: (cell.runways, cell.percent)):
        value, words = None, "no plan found" if cell.status == "unknown" else "does not fit"
        if figure == "kept":
            value = (cell.extra_cost or 0.0) if cell.meets_delay else None
            words = in_brief(cell.meets_delay, cell.extra_cost)
        elif cell.status in ("optimal", "feasible"):
            value = cell.cost if figure == "cost" else getattr(cell.measures, f"{figure}_delay")
            words = money(value) if figure == "cost" else duration(value or 0, clock)
            words += "*" * (cell.status == "feasible")
        shown[f"+{cell.percent}% ({cell.flights:,})", str(cell.runways)] = (value, words)
    return heat_map(shown, "Demand growth (flights)", "Runways", by_rank=True)
