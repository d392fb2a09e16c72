"""What each airline pays under a plan, and under first come, first served."""

from collections.abc import Sequence

import plotly.graph_objects as go

from alp_core.analysis.airlines import NO_AIRLINE, Airline
from alp_core.analysis.saving import Baseline
from alp_core.analysis.wording import cost_unit, money_in
from alp_core.charts import style
from alp_core.problem.schedule import Schedule

_MOST_AIRLINES = 20


def airline_costs(
    schedule: Schedule, airlines: Sequence[Airline], baseline: Baseline | None
) -> go.Figure:
    drawn = airlines[:_MOST_AIRLINES]
    names = [each.name or NO_AIRLINE for each in drawn]
    plans = [("This plan", style.BLUE, [each.plan.cost for each in drawn])]
    if baseline is not None:
        plans.insert(
            0, (baseline.name, style.GREY, [each.fcfs.cost for each in drawn if each.fcfs])
        )
    bars = [
        go.Bar(
            y=costs,
            name=plan,
            marker_color=colour,
            hovertext=[
                f"{style.text(name)}, {plan}: {money_in(schedule, cost)}"
                for name, cost in zip(names, costs, strict=True)
            ],
            hoverinfo="text",
        )
        for plan, colour, costs in plans
    ]
    part = f" (the {len(drawn)} that pay most, of {len(airlines):,})" * (len(airlines) > len(drawn))
    ticks = {"tickvals": list(range(len(drawn))), "ticktext": list(map(style.label, names))}
    unit = cost_unit(schedule.rules.costs, schedule.instance.clock)
    return style.figure(
        bars,
        280,
        xaxis={"title": f"Airline{part}", **ticks},
        yaxis={"title": f"Cost{unit}", "rangemode": "nonnegative"},
    )
