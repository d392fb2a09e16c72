"""Relax-and-fix and fix-and-optimize at work."""

from collections.abc import Sequence

import plotly.graph_objects as go

from alp_core.charts import style
from alp_core.methods.partitions import overlap_starts
from alp_core.problem.trace import Step

_MOST_NAMED_BANDS = 24


def partition_bands(windows: Sequence[range]) -> go.Figure:
    """Q1 … QD over the aircraft in target order, each with the part that the next one shares."""
    count = len(windows)
    shared_from = overlap_starts(windows)
    hover = [
        f"Q{d}: places {window.start + 1} to {window.stop}" for d, window in enumerate(windows, 1)
    ]
    bars = [
        go.Bar(
            base=[begin + 0.5 for begin, _ in spans],
            x=[end - begin for begin, end in spans],
            y=list(range(1, count + 1)),
            orientation="h",
            name=name,
            marker={"color": colour, "pattern": {"shape": pattern}, "line": {"width": 0}},
            hovertext=hover,
            hoverinfo="text",
        )
        for name, colour, pattern, spans in (
            (
                "Fixed after this step",
                style.BLUE,
                "",
                [(w.start, s) for w, s in zip(windows, shared_from, strict=True)],
            ),
            (
                "Overlap: decided again in the next",
                style.ORANGE,
                "/",
                [(s, w.stop) for w, s in zip(windows, shared_from, strict=True)],
            ),
        )
    ]
    named = list(range(1, count + 1, 1 + count // _MOST_NAMED_BANDS * 2))
    return style.figure(
        bars,
        110 + min(22 * count, 340),
        barmode="overlay",
        xaxis={
            "title": "Aircraft (place in target order)",
            "range": [0.5, windows[-1].stop + 0.5],
            "tickformat": "d",
        },
        yaxis={
            "title": "Step",
            "range": [count + 0.6, 0.4],
            "tickvals": named,
            "ticktext": [f"Q{d}" for d in named],
        },
    )


def step_costs(steps: Sequence[Step], current: int, unit: str = "") -> go.Figure:
    """The cost after each step. RF's grows as it places flights, and FO's can only fall."""
    groups = (
        ("RF step", style.BLUE, "circle", lambda step: step.phase != "fo"),
        (
            "FO, no change",
            style.GREY,
            "circle-open",
            lambda step: step.phase == "fo" and not step.improved,
        ),
        ("FO, improved", style.RED, "star", lambda step: step.improved),
    )
    traces = []
    for name, colour, symbol, belongs in groups:
        if chosen := [(number, step) for number, step in enumerate(steps, 1) if belongs(step)]:
            traces.append(
                go.Scatter(
                    x=[number for number, _ in chosen],
                    y=[step.cost for _, step in chosen],
                    mode="markers",
                    name="Start" if chosen[0][1].phase == "start" else name,
                    marker={
                        "color": colour,
                        "symbol": symbol,
                        "size": 12 if symbol == "star" else 7,
                    },
                    hovertemplate="Step %{x}: %{y:,.2f}<extra></extra>",
                )
            )
    now = {"type": "line", "x0": current + 1, "x1": current + 1, "yref": "paper", "y0": 0, "y1": 1}
    return style.figure(
        traces,
        220,
        showlegend=True,
        xaxis={"title": "Step", "tickformat": "d", "dtick": 1 + len(steps) // 20},
        yaxis={"title": f"Cost so far{unit}"},
        shapes=[{**now, "line": {"color": style.ORANGE, "width": 2}}],
    )
