"""Beside the timeline, the ways to look at a plan: against FCFS, by airline, table, downloads."""

from dataclasses import replace
from functools import partial

import streamlit as st

from alp_core.analysis import wording
from alp_core.analysis.airlines import by_airline, who_pays
from alp_core.analysis.fuel import in_seconds
from alp_core.analysis.price import price_sentence
from alp_core.charts import comparison
from alp_core.charts.airlines import airline_costs
from alp_core.formats.stored.scenario_file import to_scenario_json
from alp_core.jobs.job_work import Answer
from alp_core.problem.schedule import Schedule
from alp_core.reports.export import MEDIA_TYPES, export
from alp_core.reports.plan_table import airline_rows, reading_rows, without_columns
from alp_core.reports.summary import rival_of
from alp_ui.frame.comparisons import sections_run
from alp_ui.frame.widgets import chart, file_stem, plain
from alp_ui.frame.workspace import Workspace
from alp_ui.plan.shown import Shown
from alp_ui.plan.tables import plan_table

# Side by side in a narrow window, the charts would lose their legends.
STYLE = '.st-key-cost-charts [data-testid="stColumn"] { min-width: min(21rem, 100%); }'
_DOWNLOADS = {".csv": "CSV", ".xlsx": "Excel", ".json": "JSON", ".html": "HTML report"}


def comparison_view(schedule: Schedule, answer: Answer) -> None:
    result, baseline = answer.result, answer.baseline
    sentences = [
        wording.saving_sentence(result, baseline),
        wording.split_sentence(result, baseline),
    ]
    if (rival := rival_of(result, baseline)) is not None:
        sentences.append(price_sentence(schedule, rival))
    st.markdown(plain(" ".join(filter(None, sentences))))
    if baseline is None:
        return
    left, right = st.container(key="cost-charts").columns([2, 3])
    with left:
        chart(comparison.cost_bars(result, baseline), "cost-bars")
    with right:
        chart(comparison.cumulative_cost(schedule, baseline), "cumulative")
    if schedule.landing_order == baseline.schedule.landing_order:
        st.caption("Every flight has the same place in the order as under FCFS.")
    else:
        chart(comparison.shifts(schedule, baseline), "shifts")


def has_airlines_or_fuel(schedule: Schedule) -> bool:
    instance = schedule.instance
    return in_seconds(instance) or any(flight.airline for flight in instance.flights)


def airlines_view(schedule: Schedule, answer: Answer) -> None:
    baseline = rival_of(answer.result, answer.baseline)
    airlines = by_airline(schedule, baseline)
    for sentence in (wording.fuel_sentence(schedule, baseline), who_pays(airlines, baseline)):
        if sentence:
            st.markdown(plain(sentence))
    if not airlines:
        st.caption("No flight has an airline. Add an airline column, or use callsigns like BAW12.")
        return
    chart(airline_costs(schedule, airlines, baseline), "airline-costs")
    plan_table(airline_rows(airlines), schedule, key="airlines")


def table_view(workspace: Workspace, schedule: Schedule) -> None:
    def pick() -> None:
        for row in st.session_state["landings"].selection.rows:
            workspace.view["flight"] = schedule.landings[row].id

    rows = without_columns(reading_rows(schedule), ["co2_kg"])
    plan_table(rows, schedule, key="landings", on_select=pick, selection_mode="single-row")
    st.caption("Tick a row to pin that flight below. Shift counts places from target order.")


def downloads(workspace: Workspace, shown: Shown) -> None:
    name, asked, answer = workspace.traffic.name, shown.asked, shown.answer
    result = answer.result
    if shown.distance is not None:
        result = replace(result, notes=(*result.notes, shown.distance.sentence))

    def write(suffix: str) -> bytes:
        plan = result, answer.baseline, name, suffix, asked.settings
        sections = sections_run(workspace) if suffix == ".html" else []
        return export(*plan, notes=asked.notes, warnings=asked.warnings, sections=sections)

    with st.container(horizontal=True, gap="xsmall"):
        for suffix, label in _DOWNLOADS.items() if result.schedule else ():
            st.download_button(
                label,
                partial(write, suffix),
                f"{file_stem(name)}-plan{suffix}",
                MEDIA_TYPES[suffix],
                icon=":material/download:",
                on_click="ignore",
                disabled=shown.stands_in,
            )
        st.download_button(
            "Scenario file",
            partial(to_scenario_json, workspace.as_scenario(name)),
            f"{file_stem(name)}-scenario.json",
            MEDIA_TYPES[".json"],
            icon=":material/save:",
            on_click="ignore",
            disabled=shown.stands_in,
            help="Traffic, rules, settings and result in one file. Upload it to open it again.",
        )
