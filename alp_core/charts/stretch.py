"""Which part of a long day to draw, and the overview that leads to the rest."""

from collections.abc import Sequence

import numpy as np
import plotly.graph_objects as go

from alp_core.analysis.wording import money_in
from alp_core.charts import style
from alp_core.problem.clock import format_time
from alp_core.problem.schedule import Schedule

# A browser takes about a millisecond for each mark, and Streamlit draws a chart twice.
QUICK_FLIGHTS = 110
MOST_FLIGHTS = 1_000
_CROWD = 25  # landings
_MOST_BARS = 200


def opening_place(schedule: Schedule) -> int:
    """Where in the landing order to look first: the newest pin or closure, or the densest run."""
    order, rules = schedule.landing_order, schedule.rules
    times = np.sort(schedule.times)
    if rules.pins:
        return max(0, order.index(schedule.instance.index_of[rules.pins[-1].flight]) - 8)
    if rules.closures:
        return int(np.clip(np.searchsorted(times, rules.closures[-1].start) - 4, 0, len(times) - 1))
    return int((times[_CROWD:] - times[:-_CROWD]).argmin()) if len(times) > _CROWD else 0


def stretch_around(schedule: Schedule, place: int, size: int) -> list[int]:
    """Up to `size` flights in landing order, with some of them before `place`."""
    count = len(schedule.instance)
    before = min(size // 4, max(0, size - _bar_size(count)))
    first = max(0, min(place - before, count - size))
    return list(schedule.landing_order[first : first + size])


def spikes(schedule: Schedule, flights: Sequence[int]) -> go.Scatter:
    """For a range slider: one line, with a spike a landing as tall as it is far from its target."""
    instance, times = schedule.instance, [schedule.times[index] for index in flights]
    off = np.abs(np.array(times) - instance.column("target")[list(flights)])
    return go.Scatter(
        x=[style.at(time, instance.clock) for time in times for _ in range(3)],
        y=[y for height in (0.12 + 0.88 * off / (off.max() or 1)).tolist() for y in (0, height, 0)],
        mode="lines",
        line={"color": style.BLUE, "width": 1},
        hoverinfo="skip",
    )


def cost_bars(schedule: Schedule, drawn: Sequence[int]) -> go.Bar:
    """The whole day, a bar for every few landings. Its `customdata` is (None, first place)."""
    instance, order, size = (
        schedule.instance,
        schedule.landing_order,
        _bar_size(len(schedule.instance)),
    )
    places, shown = range(0, len(order), size), set(drawn)
    edges = np.array([schedule.times[index] for index in (*order[::size], order[-1])])
    costs = np.add.reduceat([instance.flights[i].cost_at(schedule.times[i]) for i in order], places)
    return go.Bar(
        x=[style.at(time, instance.clock) for time in (edges[:-1] + edges[1:]) / 2],
        y=0.3 + 0.7 * np.sqrt(costs / (costs.max() or 1)),
        width=np.diff(edges) * (900 if instance.clock else 0.9),
        marker_color=[style.BLUE if order[place] in shown else style.MIST for place in places],
        unselected={"marker": {"opacity": 1}},
        customdata=[[None, place] for place in places],
        hovertext=[
            f"From {format_time(time, instance.clock)}: cost {money_in(schedule, cost)}. "
            "Click to go there."
            for time, cost in zip(edges, costs, strict=False)
        ],
        hoverinfo="text",
    )


def _bar_size(count: int) -> int:
    return max(10, -(-count // _MOST_BARS))
