"""The arrival ladder: time runs upwards, a column a runway, as on an arrival manager."""

import plotly.graph_objects as go

from alp_core.analysis.measures import typical_gap
from alp_core.analysis.wording import duration
from alp_core.charts import stretch, style
from alp_core.charts.marks import (
    LOOKS,
    callsign,
    closure_colour,
    closure_label,
    runway_label,
    schedule_marks,
)
from alp_core.problem.schedule import Schedule

_LABELS_IN_VIEW = 24
_LABEL_X = 0.12


def ladder(schedule: Schedule, first: int = 0, size: int = stretch.MOST_FLIGHTS) -> go.Figure:
    """Draws up to `size` landings, from place `first` in the landing order."""
    instance, clock, runways = schedule.instance, schedule.instance.clock, schedule.rules.runways
    marks = schedule_marks(schedule, list(schedule.landing_order[first : first + size]))
    gap = typical_gap(instance) or 1.0
    span = min(0.7 * gap * _LABELS_IN_VIEW, max(marks[-1].time - marks[0].time, gap) * 1.15)
    if len(marks) <= _LABELS_IN_VIEW / 2:
        span = max(span, (marks[-1].time - marks[0].time) * 1.15)
    # Labels that would collide are pushed up, and a line leads back to the true time.
    heights: list[float] = []
    highest: dict[int | None, float] = {}
    for mark in marks:
        below = highest.get(mark.runway)
        highest[mark.runway] = (
            mark.time if below is None else max(mark.time, below + span / _LABELS_IN_VIEW)
        )
        heights.append(highest[mark.runway])
    leaders = [
        (mark.runway, style.at(mark.time, clock), (mark.runway or 0) + _LABEL_X, style.at(y, clock))
        for mark, y in zip(marks, heights, strict=True)
    ]
    traces = []
    for name, look in LOOKS.items():
        if alike := [
            (mark, y) for mark, y in zip(marks, heights, strict=True) if mark.look == name
        ]:
            traces.append(
                go.Scatter(
                    x=[(mark.runway or 0) + _LABEL_X for mark, _ in alike],
                    y=[style.at(y, clock) for _, y in alike],
                    mode="markers+text",
                    name=look.title(schedule.rules),
                    marker=look.marker(11),
                    text=[_label(schedule, mark.flight) for mark, _ in alike],
                    textposition="middle right",
                    textfont={"size": 13 if runways <= 4 else 10},
                    customdata=[[mark.flight] for mark, _ in alike],
                    hovertext=[mark.hover for mark, _ in alike],
                    hoverinfo="text",
                )
            )
    since = marks[0].time - span / 20
    closed = [
        {"type": "rect", "x0": shut.runway, "x1": int(shut.runway) + 0.9, "line": {"width": 0}}
        | {"y0": style.at(shut.start, clock), "y1": style.at(shut.end, clock)}
        | {"fillcolor": closure_colour(shut), "layer": "below"}
        | {"label": {"text": closure_label(shut)}}
        for shut in schedule.rules.closures
    ]
    columns = list(range(1, runways + 1))
    return style.figure(
        traces,
        height=480,
        xaxis={
            "range": [0.9, max(runways, 2) + 1],
            "tickvals": columns,
            "ticktext": [runway_label(schedule.rules, runway) for runway in columns],
            "fixedrange": True,
            "showgrid": True,
            "gridwidth": 3,
            "gridcolor": style.GREY,
        },
        yaxis={
            **style.time_axis(clock),
            "range": [style.at(since, clock), style.at(since + span, clock)],
        },
        shapes=[*closed, style.strokes(leaders, style.GREY, 1)],
        margin=style.fixed_margin(left=75, bottom=40),
        dragmode="pan",
    )


def _label(schedule: Schedule, index: int) -> str:
    flight = schedule.instance.flights[index]
    off = schedule.times[index] - flight.target
    verb = "wait" if flight.departs else "lose" if off > 0 else "gain"
    advice = f"{verb} {duration(abs(off), schedule.instance.clock)}"
    parts = (
        f"<b>{callsign(flight)}</b>",
        style.label(flight.wake or ""),
        advice if off else "",
    )
    return "\u2002" + "\u2002".join(filter(None, parts))
