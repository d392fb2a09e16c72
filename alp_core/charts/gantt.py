"""The Gantt: one lane a runway, with each flight's window, target, landing and separation."""

from collections.abc import Sequence
from typing import Any

import numpy as np
import plotly.graph_objects as go

from alp_core.analysis.measures import typical_gap
from alp_core.analysis.saving import Baseline
from alp_core.charts import stretch, style
from alp_core.charts.lanes import Item, Lane, lay_out
from alp_core.charts.marks import (
    LOOKS,
    Look,
    Mark,
    callsign,
    closure_colour,
    closure_label,
    schedule_marks,
)
from alp_core.problem.instance import Instance
from alp_core.problem.rules import Rules
from alp_core.problem.schedule import Schedule

_GAPS_IN_VIEW = 30
_ROW_PIXELS = (11.5, 26)
_LANES_PIXELS = 350
_LINES, _MOST_LINES = 28, 200  # the first fit a laptop's screen
_SEPARATION = "rgba(138,143,152,0.75)"
_FEW_FLIGHTS = 12
_TARGET_KEY = {"symbol": "line-ns", "size": 9, "line": {"width": 2, "color": style.GREY}}
_DEPARTURE_KEY = Look("Departure", style.GREY, "circle-open")
_OVERVIEW_PIXELS = 50
_BAR = 0.78  # of a line's height

Span = tuple[float, float]


def plan_gantt(
    schedule: Schedule,
    baseline: Baseline | None = None,
    place: int | None = None,
    size: int = stretch.MOST_FLIGHTS,
    whole_windows: bool = False,
) -> go.Figure:
    """Draws up to `size` landings, and opens at `place` in the landing order."""
    instance, clock = schedule.instance, schedule.instance.clock
    place = stretch.opening_place(schedule) if place is None else place
    drawn = stretch.stretch_around(schedule, place, size)
    marks, partial = schedule_marks(schedule, drawn), len(drawn) < len(instance)
    fcfs = []
    if baseline is not None:
        times = enumerate(baseline.schedule.times)
        beside = [i for i, time in times if not partial or marks[0].time <= time <= marks[-1].time]
        fcfs = schedule_marks(baseline.schedule, beside)
    whole = _extent(schedule, marks)
    view = _legible_part(instance, marks, whole, schedule.times[schedule.landing_order[place]])
    figure = gantt(
        instance, schedule.rules, marks, view, fcfs, _MOST_LINES if whole_windows else _LINES
    )
    if partial:
        _add_day_bars(figure, stretch.cost_bars(schedule, drawn), whole, clock)
    elif view != whole:
        _add_slider(figure, stretch.spikes(schedule, drawn), whole, clock)
    return figure


def gantt(
    instance: Instance,
    rules: Rules,
    marks: Sequence[Mark],
    view: Span,
    fcfs: Sequence[Mark] = (),
    lines: int = _LINES,
) -> go.Figure:
    clock = instance.clock
    labels_in_view = 14 if instance.has_departures else 16
    lanes = lay_out(instance, rules, marks, fcfs, lines, (view[1] - view[0]) / labels_in_view)
    rows = lanes[-1].top + lanes[-1].depth
    pixels = float(np.clip(_LANES_PIXELS / rows, *_ROW_PIXELS))
    items = [item for lane in lanes for item in lane.items]
    margin = style.fixed_margin(left=_name_room(rules), bottom=50)
    return style.figure(
        _traces(instance, rules, items, pixels),
        height=round(rows * pixels) + margin["t"] + margin["b"],
        xaxis={
            **style.time_axis(clock),
            "range": [style.at(end, clock) for end in view],
            "showgrid": True,
        },
        yaxis={
            "range": [rows, 0],
            "tickvals": [lane.top + lane.depth / 2 for lane in lanes],
            "ticktext": [lane.name for lane in lanes],
            "ticklabelstandoff": 6,
            "fixedrange": True,
            "showgrid": False,
            "zeroline": False,
        },
        shapes=[*_bands(lanes, rules, clock), *_bars(instance, items, pixels)],
        margin=margin,
        dragmode="pan",
        hovermode="closest",
    )


def _name_room(rules: Rules) -> int:
    """Pixels for "FCFS, runway" and the longest name."""
    return 97 + 8 * min(max(map(len, rules.layout.names)), style.LONGEST_LABEL)


def _extent(schedule: Schedule, marks: Sequence[Mark]) -> Span:
    instance = schedule.instance
    gap = typical_gap(instance) or 1.0
    flights = [instance.flights[mark.flight] for mark in marks]
    moments = [*(mark.time for mark in marks), *(flight.target for flight in flights)]
    begin, end = min(moments), max(moments)
    room = max(end - begin, gap * 20)
    # Long windows would squeeze the landings into a corner, so they may run off the edge.
    opens = max(min(flight.earliest for flight in flights), begin - room / 4) - gap / 2
    closes = min(max(map(schedule.rules.latest, flights)), end + room / 4) + 1.5 * gap
    return opens, max(closes, end + 3 * gap)


def _legible_part(instance: Instance, marks: Sequence[Mark], whole: Span, anchor: float) -> Span:
    if len(marks) <= _FEW_FLIGHTS:
        return whole
    spacing = float(np.median(np.diff([mark.time for mark in marks])))
    span = max(_GAPS_IN_VIEW * (typical_gap(instance) or 1.0), _FEW_FLIGHTS * spacing)
    if whole[1] - whole[0] <= 1.6 * span:
        return whole
    since = max(whole[0], min(anchor - span / 20, whole[1] - span))
    return since, since + span


def _add_slider(figure: go.Figure, overview: go.Scatter, whole: Span, clock: bool) -> None:
    """A range slider draws everything on its axis again, so it gets a twin axis of its own."""
    layout = figure.layout
    lanes = layout.height - layout.margin.t - layout.margin.b
    slider = {"range": [style.at(end, clock) for end in whole], "autorange": False}
    look = {"thickness": min(0.3, 30 / lanes), "borderwidth": 1, "bordercolor": style.PALE}
    twin = {
        "range": layout.xaxis.range,
        "matches": "x",
        "anchor": "y2",
        "rangeslider": {**slider, **look},
    }
    figure.add_trace(overview.update(xaxis="x2", yaxis="y2", showlegend=False)).update_layout(
        height=layout.height + _OVERVIEW_PIXELS,
        margin_b=layout.margin.b + _OVERVIEW_PIXELS,
        xaxis={"title": None, "showticklabels": False},
        xaxis2={**style.time_axis(clock), **twin},
        yaxis2={"domain": [0, 0.001], "range": [0, 1.1], "visible": False, "fixedrange": True},
    )


def _add_day_bars(figure: go.Figure, overview: go.Bar, drawn: Span, clock: bool) -> None:
    layout = figure.layout
    inside = layout.height - layout.margin.t - layout.margin.b + _OVERVIEW_PIXELS + 10
    first, last = (style.at(end, clock) for end in drawn)
    figure.add_trace(overview.update(xaxis="x2", yaxis="y2", showlegend=False)).update_layout(
        height=layout.height + _OVERVIEW_PIXELS + 10,
        xaxis={"title": None, "minallowed": first, "maxallowed": last},
        yaxis_domain=[(_OVERVIEW_PIXELS + 10) / inside, 1],
        xaxis2={**style.time_axis(clock), "anchor": "y2", "fixedrange": True},
        yaxis2={
            "domain": [0, 28 / inside],
            "range": [0, 1],
            "tickvals": [0.5],
            "ticktext": ["Whole day"],
            "showgrid": False,
            "fixedrange": True,
        },
    )


def _traces(instance: Instance, rules: Rules, items: list[Item], pixels: float) -> list[go.Scatter]:
    clock, flights = instance.clock, instance.flights
    full = [item for item in items if item.window is not None]
    targets = [(item, flights[item.mark.flight].target) for item in full]
    bar = pixels * _BAR
    traces = [
        go.Scatter(
            x=[None], y=[None], mode="lines", name=name, line={"color": colour, "width": width}
        )
        for name, colour, width in (("Time window", style.PALE, 5), ("Separation", _SEPARATION, 4))
    ]
    traces += [
        go.Scatter(x=[None], y=[None], mode="markers", name="Target", marker=_TARGET_KEY),
        go.Scatter(
            x=[style.at(max(item.mark.time + item.gap, target), clock) for item, target in targets],
            y=[item.y for item in full],
            mode="text",
            text=["\u2003" + callsign(flights[item.mark.flight]) for item in full],
            textposition="middle right",
            textfont={"size": int(np.clip(pixels * 0.8, 10, 13))},
            hoverinfo="skip",
            showlegend=False,
        ),
    ]
    cut = [
        (i.window[1], i.y)
        for i in full
        if i.window and i.window[1] < rules.latest(flights[i.mark.flight])
    ]
    if cut:
        traces.append(
            go.Scatter(
                x=[style.at(end, clock) for end, _ in cut],
                y=[y for _, y in cut],
                mode="markers",
                name="Window cut short",
                hoverinfo="skip",
                marker={
                    "symbol": "arrow-right-open",
                    "size": bar * 0.6,
                    "color": "rgba(138,143,152,0.6)",
                },
            )
        )
    # One key for all departures keeps the legend to a line.
    drawn = {item.mark.look for item in items}
    for name, look in LOOKS.items():
        if alike := [item for item in items if item.mark.look == name]:
            traces.append(
                go.Scatter(
                    x=[style.at(item.mark.time, clock) for item in alike],
                    y=[item.y for item in alike],
                    mode="markers",
                    name=look.title(rules),
                    showlegend=name.removesuffix(" departure") not in drawn - {name},
                    marker=look.marker(min(14, bar + 1)),
                    unselected={"marker": {"opacity": 1}},
                    customdata=[[item.mark.flight] for item in alike],
                    hovertext=[
                        "FCFS: " * (item.window is None) + item.mark.hover for item in alike
                    ],
                    hoverinfo="text",
                )
            )
    if any(name.endswith(" departure") for name in drawn):
        key = {"name": _DEPARTURE_KEY.name, "marker": _DEPARTURE_KEY.marker(10)}
        traces.append(go.Scatter(x=[None], y=[None], mode="markers", **key))
    return traces


def _bars(instance: Instance, items: list[Item], pixels: float) -> list[dict[str, Any]]:
    def level(item: Item, begin: float, end: float) -> tuple[Any, float, Any, float]:
        y = round(item.y, 2)
        return style.at(begin, instance.clock), y, style.at(end, instance.clock), y

    windows = [level(item, *item.window) for item in items if item.window]
    behind = [level(item, item.mark.time, item.mark.time + item.gap) for item in items]
    joins = [
        level(item, instance.flights[item.mark.flight].target, item.mark.time)
        for item in items
        if item.window
    ]
    ticks = [(x, y - 0.4, x, y + 0.4) for x, y, *_ in joins]
    return [
        style.strokes(windows, style.PALE, pixels * _BAR),
        style.strokes(behind, _SEPARATION, pixels * _BAR * 0.42),
        style.strokes(joins, style.GREY, 1),
        style.strokes(ticks, style.GREY, 2),
    ]


def _bands(lanes: list[Lane], rules: Rules, clock: bool) -> list[dict[str, Any]]:
    shapes: list[dict[str, Any]] = []
    for lane in lanes:
        band = {"type": "rect", "y0": lane.top, "y1": lane.top + lane.depth, "layer": "below"}
        edge = {
            "line": {"color": style.PALE, "width": 1},
            "fillcolor": style.FAINT if lane.strip else None,
        }
        shapes.append({**band, **edge, "xref": "paper", "x0": 0, "x1": 1})
        for closure in (each for each in rules.closures if each.runway == lane.runway):
            ends = {"x0": style.at(closure.start, clock), "x1": style.at(closure.end, clock)}
            words = {"text": "" if lane.strip else closure_label(closure)}
            words["textposition"] = "top center"
            fill = {"fillcolor": closure_colour(closure), "line": {"width": 0}}
            shapes.append({**band, **ends, **fill, "label": words})
    return shapes
