"""Capacity under unending demand, against the traffic's own hours."""

from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np
import plotly.graph_objects as go

from alp_core.charts import style
from alp_core.problem.instance import Instance
from alp_core.what_if.capacity.envelope import HOUR, Envelope, Order
from alp_core.what_if.capacity.hours import Hour, busiest_hour, clock_hours
from alp_core.what_if.capacity.words import demand_of

_ORDERS: dict[Order, tuple[str, dict[str, Any]]] = {
    "fcfs": ("FCFS", {"color": style.GREY, "dash": "dash"}),
    "best": ("Best order", {"color": style.BLUE}),
}
_BUSIEST = "Busiest 60 minutes"
_MARGIN = 1.08
_MOST_LABELS = 8
_LABEL_ROOM = (0.07, 0.05)  # of each axis


def capacity_envelope(envelope: Envelope, traffic: Instance) -> go.Figure:
    """Arrivals an hour against departures an hour."""
    traces = []
    for order, (name, line) in _ORDERS.items():
        arrivals, departures = envelope.outline(order).T.tolist()
        traces.append(
            go.Scatter(
                x=arrivals,
                y=departures,
                name=name,
                mode="lines",
                line=line,
                fill="tozeroy" if order == "fcfs" else None,
                fillcolor=style.FAINT,
                hovertemplate="%{x:.1f} arrivals and %{y:.1f} departures",
            )
        )
    hours, busiest = clock_hours(traffic, envelope), busiest_hour(traffic, envelope)
    dots = [(hour.arrivals, hour.departures) for hour in (*hours, busiest)]
    widest, highest = np.vstack([envelope.outline("best"), dots, (1, 1)]).max(axis=0).tolist()
    labelled = _labelled(hours, widest, highest)
    for name, colour, symbol, _, chosen in _by_verdict(hours):
        marker = {"color": colour, "symbol": symbol, "size": 8 if symbol == "circle" else 12}
        labels = [f" {hour.label}" * (hour in labelled) for hour in chosen]
        trace = _dots(chosen, name, marker)
        traces.append(trace.update(mode="markers+text", text=labels, textposition="middle right"))
    ring = {"color": style.PINK, "symbol": "circle-open", "size": 17, "line": {"width": 2}}
    traces.append(_dots([busiest], _BUSIEST, ring))
    return style.figure(
        traces,
        420,
        xaxis={"title": "Arrivals an hour", "range": [0, _MARGIN * widest]},
        yaxis={"title": "Departures an hour", "range": [0, _MARGIN * highest]},
    )


def capacity_by_hour(envelope: Envelope, traffic: Instance) -> go.Figure:
    """For traffic of one operation: its hours as bars, under the two capacities."""
    clock, hours = traffic.clock, clock_hours(traffic, envelope)
    traces: list[Any] = [
        go.Bar(
            x=[style.at(hour.start + HOUR / 2, clock) for hour in chosen],
            y=[hour.arrivals + hour.departures for hour in chosen],
            width=0.9 * HOUR * (1_000 if clock else 1),
            name=name,
            marker={"color": colour, "pattern": {"shape": pattern}},
            hovertext=list(map(_hover, chosen)),
            hoverinfo="text",
        )
        for name, colour, _, pattern, chosen in _by_verdict(hours)
    ]
    busiest, point = busiest_hour(traffic, envelope), envelope.points[0]
    span = (hours[0].start, max(hours[-1].start, busiest.start) + HOUR)
    levels = [
        (f"{name}: {getattr(point, order):.1f}", span, getattr(point, order), line)
        for order, (name, line) in _ORDERS.items()
    ]
    rush = (busiest.start, busiest.start + HOUR), busiest.arrivals + busiest.departures
    levels.append((f"{_BUSIEST}: {rush[1]}", *rush, {"color": style.PINK, "width": 4}))
    for name, ends, level, line in levels:
        x = [style.at(end, clock) for end in ends]
        traces.append(go.Scatter(x=x, y=[level] * 2, name=name, mode="lines", line=line))
    yaxis = {"title": f"{'Arrivals' if point.arrival_share else 'Departures'} an hour"}
    return style.figure(traces, 360, barmode="overlay", xaxis=style.time_axis(clock), yaxis=yaxis)


def _by_verdict(hours: Sequence[Hour]) -> Iterator[tuple[str, str, str, str, list[Hour]]]:
    """A name, a colour, a dot's symbol, a bar's pattern, and the hours that they mark."""
    looks = (
        ("Hours within capacity", style.SKY, "circle", ""),
        ("Beyond FCFS", style.ORANGE, "diamond", "."),
        ("Beyond the best order", style.RED, "triangle-up", "/"),
    )
    for beyond, look in enumerate(looks):
        if chosen := [hour for hour in hours if hour.beyond_fcfs + hour.beyond_best == beyond]:
            yield (*look, chosen)


def _labelled(hours: Sequence[Hour], widest: float, highest: float) -> list[Hour]:
    """The fullest hours beyond capacity, as far as their labels have room."""
    labelled: list[Hour] = []
    for hour in sorted(hours, key=lambda hour: -hour.fcfs_load):
        crowded = any(
            abs(hour.arrivals - other.arrivals) < _LABEL_ROOM[0] * widest
            and abs(hour.departures - other.departures) < _LABEL_ROOM[1] * highest
            for other in labelled
        )
        if hour.beyond_fcfs and not crowded and len(labelled) < _MOST_LABELS:
            labelled.append(hour)
    return labelled


def _dots(hours: Sequence[Hour], name: str, marker: dict[str, Any]) -> go.Scatter:
    return go.Scatter(
        x=[hour.arrivals for hour in hours],
        y=[hour.departures for hour in hours],
        name=name,
        mode="markers",
        marker=marker,
        cliponaxis=False,
        hovertext=list(map(_hover, hours)),
        hoverinfo="text",
    )


def _hover(hour: Hour) -> str:
    return f"From {hour.label}: {demand_of(hour)}"
