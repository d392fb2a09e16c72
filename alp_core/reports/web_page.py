"""A report in one HTML file that opens offline, and prints on A4."""

from collections.abc import Sequence
from pathlib import Path

import jinja2
import plotly.graph_objects as go
from markupsafe import Markup
from plotly.offline import get_plotlyjs

from alp_core.analysis import wording
from alp_core.charts import comparison
from alp_core.formats.tables import Rows
from alp_core.reports.handout import Handout
from alp_core.reports.plan_table import (
    FUEL_COLUMNS,
    airline_rows,
    in_words,
    reading_rows,
    titled,
    without_columns,
)
from alp_core.reports.section import Section
from alp_core.reports.summary import method_line
from alp_core.timeline.scene import plan_scene
from alp_core.timeline.script import embedded, page_head

_CONFIG = {"showSendToCloud": False, "displaylogo": False, "displayModeBar": False}
_CHART_PIXELS = 690  # A4 within its margins: Plotly does not redraw for paper


def web_page(handout: Handout, sections: Sequence[Section]) -> str:
    result, schedule, rival = handout.result, handout.schedule, handout.rival

    def for_people(rows: Rows) -> Rows:
        return titled(in_words(rows, schedule.instance.clock), schedule)

    # `alp check` reads this table, and goes by a runway's number.
    flights = reading_rows(schedule, with_number=True)
    airlines = handout.airlines
    has_charts = rival is not None or any(section.figures for section in sections)
    source = Path(__file__).with_name("web_page.html").read_text(encoding="utf-8")
    return jinja2.Template(source, autoescape=True, trim_blocks=True).render(
        handout=handout,
        sections=sections,
        figures=_figure_rows(handout),
        method=method_line(result, handout.settings),
        timeline_head=page_head(),
        timeline=embedded(plan_scene(handout.name, schedule, rival.schedule if rival else None)),
        cells=lambda section: [record.values() for record in section.table],
        chart=_chart,
        cost_chart=rival and comparison.cumulative_cost(schedule, rival),
        split=wording.split_sentence(result, rival),
        airlines=for_people(airline_rows(airlines)) if airlines else None,
        movement=wording.movement(schedule.instance),
        flights=for_people(without_columns(flights, ("airline", *FUEL_COLUMNS))),
        plotly=Markup(get_plotlyjs() if has_charts else ""),
        disclaimer=wording.DISCLAIMER,
    )


def _figure_rows(handout: Handout) -> Rows:
    schedule = handout.schedule

    def shown(kind: str, value: float) -> str:
        if kind == "cost":
            return wording.money_in(schedule, value)
        if kind == "duration":
            return wording.duration(value, schedule.instance.clock)
        return wording.kilograms(value) if kind == "mass" else f"{value:,}"

    rows: Rows = [["", *handout.plan_names]]
    for label, kind, values in handout.figures:
        unit = wording.own_unit(schedule) * (kind == "cost")
        rows.append([label + unit, *(shown(kind, value) for value in values)])
    return rows


def _chart(figure: go.Figure) -> Markup:
    on_paper = go.Figure(figure).update_layout(template="plotly_white", width=_CHART_PIXELS)
    return Markup(on_paper.to_html(full_html=False, include_plotlyjs=False, config=_CONFIG))
