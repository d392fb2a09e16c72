"""An airport as a diagram: what each runway takes, and which hold each other up."""

from typing import Any

import plotly.graph_objects as go

from alp_core.charts import style
from alp_core.problem.airport import Airport, Dependency, Runway
from alp_core.problem.clock import exact_duration

_ASPHALT = "#4A525C"
_START, _END = 0.2, 0.8  # of a strip, across the width
_FIRST_LINK = 0.47  # names are to the left of it
_HALF_WIDTH = 0.17  # of a strip, in rows
_ROW_PIXELS = 76
_MOST_LABELLED = 3
_SHORT = ("land → land", "land → take-off", "take-off → land", "take-off → take-off")


def runway_diagram(airport: Airport, take_offs: bool) -> go.Figure:
    """Not a map: runways lie side by side in their order. `take_offs` False leaves those out."""
    rows = {name: row for row, name in enumerate(airport.names)}
    tied = [each for each in airport.dependencies if _gap_lines(each, take_offs)]
    step = (_END - _FIRST_LINK) / max(1, len(tied))
    labelled = len(tied) <= (1 if take_offs else _MOST_LABELLED)
    traces, notes = [], []
    for place, dependency in enumerate(tied):
        top, bottom = sorted(rows[name] for name in dependency.runways)
        x, lines = _FIRST_LINK + step * place, _gap_lines(dependency, take_offs)
        traces.append(
            go.Scatter(
                x=[x, x],
                y=[top + _HALF_WIDTH, bottom - _HALF_WIDTH],
                mode="lines+markers",
                line={"color": style.ORANGE, "width": 2.5},
                marker={"size": 8},
                hovertext=f"{style.text(' and '.join(dependency.runways))}<br>{lines}",
                hoverinfo="text",
            )
        )
        if labelled:
            notes.append(_note(x, top + 0.5, lines, xanchor="left", xshift=6, align="left"))
    for row, runway in enumerate(airport.runways):
        notes += _runway_notes(runway, row, take_offs)
    strips = [
        {"type": "rect", "x0": _START, "x1": _END, "y0": row - _HALF_WIDTH, "y1": row + _HALF_WIDTH}
        | {"fillcolor": _ASPHALT, "line": {"width": 0}, "layer": "below"}
        for row in rows.values()
    ]
    hidden = {"visible": False, "fixedrange": True}
    row_pixels = _ROW_PIXELS * (1.5 if take_offs and tied and labelled else 1)
    return style.figure(
        traces or [go.Scatter()],
        min(480, round(row_pixels * len(rows)) + 10),
        showlegend=False,
        shapes=strips,
        annotations=notes,
        margin={"l": 0, "r": 0, "t": 5, "b": 5},
        xaxis={"range": [0, 1], **hidden},
        yaxis={"range": [len(rows) - 0.5, -0.5], **hidden},
    )


def _runway_notes(runway: Runway, row: int, take_offs: bool) -> list[dict[str, Any]]:
    barred = f" · not {style.label(', '.join(runway.not_for))}" * bool(runway.not_for)
    name = f"<b>{style.label(runway.name)}</b>{barred}"
    notes = [
        _note(_START, row, name, xanchor="left", xshift=6, font={"color": "white", "size": 13})
    ]
    for operation, words, colour, tail, head in (
        ("arrival", "Landings", style.BLUE, 0.01, _START - 0.01),
        ("departure", "Take-offs", style.GREEN, _END + 0.01, 0.99),
    ):
        if runway.serves(operation) and (take_offs or operation == "arrival"):
            arrow = {"ax": tail, "axref": "x", "ay": row, "ayref": "y", "arrowcolor": colour}
            notes.append(_note(head, row, "", showarrow=True, arrowhead=2, arrowwidth=2, **arrow))
            notes.append(_note((tail + head) / 2, row, words, yshift=13))
    return notes


def _note(x: float, y: float, text: str, **look: Any) -> dict[str, Any]:
    return {"x": x, "y": y, "text": text, "showarrow": False, "font": {"size": 12}, **look}


def _gap_lines(dependency: Dependency, take_offs: bool) -> str:
    shown = [
        gap if isinstance(gap, str) or not gap else exact_duration(gap, clock=True)
        for gap in dependency.gaps
    ]
    if not take_offs:
        return str(shown[0] or "")
    return "<br>".join(f"{what}: {gap}" for what, gap in zip(_SHORT, shown, strict=True) if gap)
