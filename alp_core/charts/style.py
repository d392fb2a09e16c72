"""What all charts share. The colours are colour-blind safe, and read on light and dark."""

import html
from collections.abc import Iterable
from datetime import datetime, timedelta
from typing import Any

import plotly.graph_objects as go

BLUE, ORANGE, GREEN, RED, PINK, SKY = (
    "#2E86C9",
    "#E69F00",
    "#009E73",
    "#D55E00",
    "#CC79A7",
    "#56B4E9",
)
GREY = "#8A8F98"
PALE = "rgba(138,143,152,0.20)"
MIST = "rgba(138,143,152,0.45)"
FAINT = "rgba(138,143,152,0.07)"
SERIES = (BLUE, ORANGE, GREEN, PINK, RED, SKY, GREY, "#B5A300", "#7B61D1", "#8C564B")
DASHES = ("solid", "dash", "dot", "dashdot", "longdash")
HEAT = ((0, "#B4BAC3"), (0.05, "#B4BAC3"), (0.05, "#FFFBEF"), (0.55, "#F6D58A"), (1, "#E8853F"))
HEAT_TEXT = "#1B2430"

_DAY_ZERO = datetime(2001, 1, 1)
LONGEST_LABEL = 12
_LATEST_SHOWN = 1e10  # seconds; a later time is not a date that Plotly can draw


def text(words: str) -> str:
    """Users' text, with nothing left in it that Plotly would take for markup."""
    return html.escape(words, quote=False)


def label(name: str) -> str:
    return text(name if len(name) <= LONGEST_LABEL else f"{name[: LONGEST_LABEL - 1]}…")


def at(time: float, clock: bool) -> Any:
    """A time as a position on a `time_axis`."""
    if not clock:
        return time
    return (
        _DAY_ZERO + timedelta(seconds=max(-_LATEST_SHOWN, min(float(time), _LATEST_SHOWN)))
    ).isoformat()


def time_axis(clock: bool) -> dict[str, Any]:
    if not clock:
        return {"title": "Time (the file's unit)", "tickformat": ",~f", "zeroline": False}
    stops = [{"dtickrange": [None, 59_999], "value": "%H:%M:%S"}]
    stops.append({"dtickrange": [60_000, None], "value": "%H:%M"})
    return {
        "title": "Time (hh:mm)",
        "type": "date",
        "tickformatstops": stops,
        "hoverformat": "%H:%M:%S",
    }


def fixed_margin(left: int, bottom: int) -> dict[str, Any]:
    """Plotly draws a chart again for each margin that it fits, which 500 flights cannot afford."""
    return {"l": left, "r": 10, "t": 28, "b": bottom, "pad": 0, "autoexpand": False}


def figure(traces: Iterable[Any], height: int, **layout: Any) -> go.Figure:
    legend = {"orientation": "h", "yanchor": "bottom", "y": 1.0, "x": 0, "traceorder": "normal"}
    margin = {"l": 10, "r": 10, "t": 36, "b": 10}
    return go.Figure(list(traces), {"height": height, "legend": legend, "margin": margin, **layout})
