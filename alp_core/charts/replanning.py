"""FCFS, live replanning and perfect foresight side by side, and what horizon and freeze do."""

from collections.abc import Sequence

import plotly.graph_objects as go

from alp_core.analysis.wording import cost_unit
from alp_core.charts import style
from alp_core.charts.bars import Yardstick, delay_unit, in_minutes
from alp_core.charts.sweep import wrapped
from alp_core.live.spread import Spread
from alp_core.what_if.replanning.horizon_words import freeze_name, lines_of
from alp_core.what_if.replanning.record import WAYS, Comparison, Row, Way
from alp_core.what_if.replanning.runway_words import doubts
from alp_core.what_if.replanning.wording import Units

_COLOURS: dict[Way, str] = {"fcfs": style.GREY, "live": style.BLUE, "foresight": style.GREEN}
_FREEZE_COLOURS = (style.SKY, style.PINK, style.RED)
_WHISKER = {"color": style.ORANGE, "thickness": 1.5, "width": 3}
_BAR = 0.27  # of the height of a row
_LEGEND_PIXELS = 64  # two lines: a margin that Plotly must fit lags behind a resize
_CLEAR = 1.1  # the means stand in a column, or they would seem to name the nearest mark
_FAR = 2.0  # times the longest horizon; a point beyond would squash the curve


def three_ways(comparison: Comparison, figure: str, units: Units) -> go.Figure:
    """`figure` is "cost" or "mean_delay". Whiskers are the confidence intervals."""
    rows, bars, marks, words = comparison.rows, [], [], []

    def at(value: float) -> float:
        return value if figure == "cost" else in_minutes(value, units.clock)

    for offset, way in enumerate(WAYS, -1):
        spreads = [row.spread(way, figure) for row in rows]
        drawn = [each or Spread(0, None, None, 0) for each in spreads]
        places = [place + offset * _BAR for place in range(len(rows))]
        above = [at((each.high or each.mean) - each.mean) for each in drawn]
        means = [at(each.mean) for each in drawn]
        # No cost or delay is below zero, though a symmetric interval may reach there.
        whiskers = {"array": above, "arrayminus": list(map(min, above, means))}
        bar = go.Bar(
            x=means,
            y=places,
            width=_BAR * 0.9,
            orientation="h",
            name=WAYS[way],
            marker_color=_COLOURS[way],
            error_x=whiskers | _WHISKER if any(above) else None,
            hovertext=[_hover(row, way, figure, units) for row in rows],
            hoverinfo="text",
        )
        bars.append(bar)
        for row, each, place in zip(rows, spreads, places, strict=True):
            end = at(max(each.high or each.mean, each.p90)) if each else 0.0
            said = units.shown(each.mean, figure) + doubts(row, way) if each else "no plan"
            words.append((end, place, f"\N{EM SPACE}{said}"))
            marks += [(at(each.p90), place)] if each and comparison.days > 1 else []
    ends, heights, texts = zip(*words, strict=True)
    labels = go.Scatter(
        x=[_CLEAR * max(ends)] * len(ends),
        y=heights,
        text=texts,
        mode="text",
        textposition="middle right",
        cliponaxis=False,
        showlegend=False,
        hoverinfo="skip",
    )
    bad_days = go.Scatter(
        x=[value for value, _ in marks],
        y=[place for _, place in marks],
        name="90th-percentile day",
        mode="markers",
        marker={"color": style.ORANGE, "symbol": "diamond", "size": 8},
        cliponaxis=False,
        hoverinfo="skip",
    )
    yardstick = Yardstick(figure.removesuffix("_delay"), units.clock, units.asked.rules.costs)
    traces = [*bars, labels, *[bad_days] * bool(marks)]
    chart = yardstick.chart(traces, [wrapped(row.label) for row in rows], 70)
    if comparison.days > 1:
        title = f"{chart.layout.xaxis.title.text}: mean and 95% interval"
        chart.update_xaxes(title=title)
    height = chart.layout.height + _LEGEND_PIXELS // 2
    return chart.update_layout(barmode="overlay", height=height, margin={"t": _LEGEND_PIXELS})


def _hover(row: Row, way: Way, figure: str, units: Units) -> str:
    if (spread := row.spread(way, figure)) is None:
        return "No plan"
    bad_day = f"<br>90th-percentile day: {units.shown(spread.p90, figure)}" * (len(row.days) > 1)
    return f"{WAYS[way]}{doubts(row, way)}: {units.mean(spread, figure)}{bad_day}"


def saving_against_horizon(comparison: Comparison, units: Units) -> go.Figure:
    """A line for each freeze, under foresight's saving. An open dot is one that overran."""
    now, colours = comparison.rows[0], iter(_FREEZE_COLOURS)
    longest = max(row.horizon for row in comparison.tried[1:])
    traces = []
    for dash, (freeze, line) in zip(style.DASHES, lines_of(comparison).items(), strict=False):
        colour = style.BLUE if freeze == now.freeze else next(colours)
        points = _points(line, freeze_name(freeze, units), "circle", units)
        traces.append(points.update(mode="lines+markers", line={"color": colour, "dash": dash}))
    if 0 <= now.horizon <= _FAR * longest:
        own = _points([now], "As things are", "diamond", units)
        traces.append(own.update(mode="markers", marker={"color": style.ORANGE, "size": 14}))
        longest = max(longest, now.horizon)
    end = in_minutes(longest, units.clock) * 1.04
    for row in comparison.rows:
        if (ceiling := row.saving("foresight")) is not None:
            name = WAYS["foresight"] + doubts(row, "foresight")
            level = go.Scatter(
                x=[0, end],
                y=[ceiling.mean] * 2,
                name=name,
                mode="lines",
                line={"color": style.GREEN, "width": 3},
                hovertext=f"{name}: saves {units.mean(ceiling)}",
                hoverinfo="text",
            )
            traces.insert(0, level)
            break
    unit = cost_unit(units.asked.rules.costs, units.clock)
    return style.figure(
        traces,
        360,
        showlegend=True,
        xaxis={"title": f"Planning horizon ({delay_unit(units.clock)})", "range": [0, end]},
        yaxis={"title": f"Saving against FCFS{unit}", "tickformat": ",~f", "rangemode": "tozero"},
    )


def _points(rows: Sequence[Row], name: str, symbol: str, units: Units) -> go.Scatter:
    savings = [row.saving("live") for row in rows]
    return go.Scatter(
        x=[in_minutes(row.horizon, units.clock) for row in rows],
        y=[saving and saving.mean for saving in savings],
        name=name,
        cliponaxis=False,
        marker={
            "symbol": [symbol + "-open" * bool(row.overruns("live")) for row in rows],
            "size": 8,
        },
        hovertext=[
            saving and f"{name}, {units.time(row.horizon)} ahead: {units.saves(saving, 'FCFS')}"
            for row, saving in zip(rows, savings, strict=True)
        ],
        hoverinfo="text",
    )
