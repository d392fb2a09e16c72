"""Demand against capacity."""

import numpy as np
import plotly.graph_objects as go

from alp_core.analysis.measures import typical_gap
from alp_core.analysis.throughput import Throughput
from alp_core.analysis.wording import counted, duration, operations
from alp_core.charts import style
from alp_core.problem.arrays import Floats
from alp_core.problem.errors import InputError
from alp_core.problem.instance import Instance
from alp_core.problem.rules import Rules

_MOST_BARS = 2_000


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
    within = np.minimum(counts, capacity)
    traces = [
        go.Bar(
            x=[style.at((slot + 0.5) * width, clock) for slot in slots[chosen]],
            y=heights[chosen].round(2),
            base=base[chosen].round(2),
            width=0.9 * width * (1_000 if clock else 1),
            name=name,
            marker={"color": colour, "pattern": {"shape": pattern}},
            hovertext=words[chosen].tolist(),
            hoverinfo="text",
        )
        for name, colour, pattern, chosen, base, heights in (
            ("Demand", style.BLUE, "", within > 0, 0 * within, within),
            ("Demand above capacity", style.RED, "/", counts > within, within, counts - within),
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
