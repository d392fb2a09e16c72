"""Methods against each other."""

import math
from collections.abc import Sequence
from itertools import cycle

import plotly.graph_objects as go

from alp_core.analysis.wording import money
from alp_core.charts import style
from alp_core.charts.heat import heat_map
from alp_core.lab.profiles import Calibration, profile, ratios
from alp_core.lab.trial import Trial

_FIRST_SECOND = 0.001  # a logarithmic axis has no zero
_SIDE_LEGEND = {"orientation": "v", "x": 1.01, "y": 1, "yanchor": "top"}


def progress_lines(trials: Sequence[Trial], unit: str = "") -> go.Figure:
    """Each method's best cost falls, and its bound rises to meet it."""
    traces = []
    for trial, colour in zip(trials, cycle(style.SERIES)):
        name = style.text(trial.case.contender)
        for field, dash in (("cost", "solid"), ("bound", "dot")):
            points = [(point.seconds, getattr(point, field)) for point in trial.progress]
            points.append((trial.seconds, trial.valid_cost if field == "cost" else trial.bound))
            if known := [
                (max(at, _FIRST_SECOND), value) for at, value in points if value is not None
            ]:
                traces.append(
                    go.Scatter(
                        x=[at for at, _ in known],
                        y=[value for _, value in known],
                        name=name,
                        legendgroup=name,
                        showlegend=field == "cost" or trial.valid_cost is None,
                        mode="lines+markers" if field == "cost" else "lines",
                        line={"color": colour, "dash": dash, "shape": "hv"},
                        hovertemplate=f"{field} %{{y:,.2f}} at %{{x:.2f}} s",
                    )
                )
    # A solver's first plans can cost a hundred times its last, and would flatten all the rest.
    highest = max((trial.valid_cost or 0 for trial in trials), default=0)
    return style.figure(
        traces,
        380,
        legend=_SIDE_LEGEND,
        showlegend=True,
        xaxis={"title": "Time (s)", "type": "log", "dtick": 1, "tickformat": "~g"},
        yaxis={
            "title": f"Cost{unit}, solid, and bound, dotted",
            "range": [0, 2 * highest] if highest else None,
        },
    )


def performance_profile(trials: Sequence[Trial], metric: str) -> go.Figure:
    by_contender = ratios(trials, metric)
    finite = [ratio for each in by_contender.values() for ratio in each if ratio < math.inf]
    furthest = 1 + max(0.01, (max(finite, default=1) - 1) * 1.1)
    traces = []
    for (name, each), colour, dash in zip(
        by_contender.items(), cycle(style.SERIES), cycle(style.DASHES)
    ):
        corners = profile(each)
        corners.append((furthest, corners[-1][1]))
        traces.append(
            go.Scatter(
                x=[tau for tau, _ in corners],
                y=[100 * share for _, share in corners],
                name=style.text(name),
                mode="lines",
                line={"color": colour, "dash": dash, "shape": "hv", "width": 2.5},
                hovertemplate="%{y:.0f}% within %{x:.3f} × the best",
            )
        )
    return style.figure(
        traces,
        380,
        legend=_SIDE_LEGEND,
        showlegend=True,
        xaxis={
            "title": f"τ ({metric} as a multiple of the best)",
            "type": "log" if furthest > 8 else "linear",
        },
        yaxis={"title": "Problems within τ (%)", "range": [-2, 103]},
    )


def calibration_heat_map(cells: Sequence[Calibration], figure: str) -> go.Figure:
    """`figure` is "cost", "excess" or "seconds"."""
    shown: dict[tuple[str, str], tuple[float | None, str]] = {}
    for cell in sorted(cells, key=lambda cell: (cell.overlap, cell.window)):
        value = getattr(cell, figure)
        unit = {"cost": "", "excess": "%", "seconds": " s"}[figure]
        shown[str(cell.window), str(cell.overlap)] = (
            value,
            "no plan" if value is None else money(value) + unit,
        )
    return heat_map(shown, "Window W (aircraft)", "Overlap O (aircraft)")
