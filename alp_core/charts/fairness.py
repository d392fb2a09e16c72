"""Cost against the cap on delay."""

import plotly.graph_objects as go

from alp_core.analysis.measures import measure
from alp_core.analysis.wording import cost_unit, duration, money_in
from alp_core.charts import style
from alp_core.problem.schedule import Schedule
from alp_core.what_if.fairness import Curve


def cost_against_cap(curve: Curve) -> go.Figure:
    """An open dot is not proven, and its whisker reaches down to the bound."""
    points = curve.points
    clock, costs = points[0].schedule.instance.clock, points[0].schedule.rules.costs
    unit = 60 if clock else 1

    def hover(what: str, delay: float, plan: Schedule) -> str:
        return f"{what} {duration(delay, clock)}: {money_in(plan, plan.cost)}"

    traces = [
        go.Scatter(
            x=[point.cap / unit for point in points],
            y=[point.cost for point in points],
            name="Least cost",
            mode="lines",
            line={"color": style.BLUE},
            showlegend=False,
            hoverinfo="skip",
        )
    ]
    for name, symbol, proven in (("Proven", "circle", True), ("Not proven", "circle-open", False)):
        chosen = [point for point in points if point.proven is proven]
        below = [point.cost - point.bound for point in chosen]
        whiskers = {"array": [0] * len(chosen), "arrayminus": below, "color": style.MIST}
        dots = go.Scatter(
            x=[point.cap / unit for point in chosen],
            y=[point.cost for point in chosen],
            name=name,
            mode="markers",
            marker={"color": style.BLUE, "symbol": symbol, "size": 10},
            error_y=None if proven else whiskers,
            hovertext=[hover("A cap of", point.cap, point.schedule) for point in chosen],
            hoverinfo="text",
        )
        traces += [dots] * bool(chosen)
    if curve.baseline is not None:
        plan = curve.baseline.schedule
        worst = measure(plan).worst_delay
        traces.append(
            go.Scatter(
                x=[worst / unit],
                y=[plan.cost],
                name=curve.baseline.name + ", past latest times" * bool(plan.overrun),
                mode="markers+text",
                text=["FCFS"],
                textposition="middle right",
                cliponaxis=False,
                marker={"color": style.GREY, "symbol": "square", "size": 11},
                hovertext=[hover("FCFS, whose worst delay is", worst, plan)],
                hoverinfo="text",
            )
        )
    figure = style.figure(
        traces,
        340,
        showlegend=True,
        xaxis={"title": "Cap on delay (min)" if clock else "Cap on delay (the file's unit)"},
        yaxis={"title": f"Cost{cost_unit(costs, clock)}", "tickformat": ",~f"},
    )
    if curve.own_cap is not None and curve.own_cap <= points[-1].cap:
        line = {"color": style.ORANGE, "dash": "dot"}
        figure.add_vline(curve.own_cap / unit, line=line, annotation_text="Your cap")
    return figure
