"""A report in one HTML file that opens offline."""

from pathlib import Path

import jinja2
from plotly.offline import get_plotlyjs

from alp_core.analysis.airlines import by_airline
from alp_core.analysis.assumptions import assumptions
from alp_core.analysis.saving import Baseline
from alp_core.analysis.wording import DISCLAIMER, movement
from alp_core.charts import comparison
from alp_core.problem.result import Result
from alp_core.problem.schedule import Schedule
from alp_core.problem.settings import Settings
from alp_core.reports.plan_table import airline_rows, reading_rows, titled
from alp_core.reports.summary import rival_of, summary
from alp_core.timeline.scene import plan_scene
from alp_core.timeline.script import embedded, page_head

_CONFIG = {"showSendToCloud": False, "displaylogo": False, "responsive": True}


def web_page(
    result: Result, schedule: Schedule, baseline: Baseline | None, name: str, settings: Settings
) -> str:
    instance, noun = schedule.instance, movement(schedule.instance)
    rival, figures = rival_of(result, baseline), {}
    if baseline is not None:
        figures[f"Cost against {baseline.name}"] = comparison.cumulative_cost(schedule, baseline)
    airlines = by_airline(schedule, rival)
    charts = {
        title: figure.update_layout(template="plotly_white").to_html(
            full_html=False, include_plotlyjs=False, config=_CONFIG
        )
        for title, figure in figures.items()
    }
    source = Path(__file__).with_name("web_page.html").read_text(encoding="utf-8")
    return jinja2.Template(source, autoescape=True).render(
        name=name,
        summary=summary(result, baseline, settings),
        assumptions=assumptions(instance, schedule.rules.costs),
        timeline_head=page_head(),
        timeline=embedded(plan_scene(name, schedule, rival.schedule if rival else None)),
        charts=charts,
        airlines=titled(airline_rows(airlines), schedule) if airlines else None,
        movement=noun,
        rows=reading_rows(schedule, with_number=True),  # which `alp check` reads
        plotly=get_plotlyjs(),
        disclaimer=DISCLAIMER,
    )
