"""A report in one HTML file that opens offline."""

from pathlib import Path

import jinja2
from plotly.offline import get_plotlyjs

from alp_core.analysis.saving import Baseline
from alp_core.analysis.wording import DISCLAIMER
from alp_core.charts import comparison
from alp_core.charts.gantt import plan_gantt
from alp_core.charts.ladder import ladder
from alp_core.charts.stretch import MOST_FLIGHTS
from alp_core.formats.tables import Rows
from alp_core.problem.result import Result
from alp_core.problem.schedule import Schedule
from alp_core.problem.settings import Settings
from alp_core.reports.summary import summary

_CONFIG = {"showSendToCloud": False, "displaylogo": False, "responsive": True}


def web_page(
    result: Result,
    schedule: Schedule,
    baseline: Baseline | None,
    name: str,
    rows: Rows,
    settings: Settings,
) -> str:
    part = f" (the first {MOST_FLIGHTS:,})" if len(schedule.instance) > MOST_FLIGHTS else ""
    figures = {f"Landings{part}": plan_gantt(schedule, baseline, place=0 if part else None)}
    if baseline is not None:
        figures[f"Cost against {baseline.name}"] = comparison.cumulative_cost(schedule, baseline)
    figures[f"Arrival ladder{part}"] = ladder(schedule)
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
        charts=charts,
        rows=rows,
        plotly=get_plotlyjs(),
        disclaimer=DISCLAIMER,
    )
