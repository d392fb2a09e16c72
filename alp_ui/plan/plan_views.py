"""The ways to look at a plan: Gantt, FCFS comparison, airlines, ladder, table and downloads."""

from collections.abc import Callable
from functools import partial

import streamlit as st

from alp_core.analysis import wording
from alp_core.analysis.airlines import by_airline, who_pays
from alp_core.analysis.fuel import in_seconds
from alp_core.charts import comparison
from alp_core.charts.airlines import airline_costs
from alp_core.charts.gantt import plan_gantt
from alp_core.charts.ladder import ladder
from alp_core.charts.marks import TAKE_OFF
from alp_core.charts.stretch import MOST_FLIGHTS, QUICK_FLIGHTS
from alp_core.formats.stored.scenario_file import to_scenario_json
from alp_core.formats.tables import Rows
from alp_core.jobs.job_work import Answer
from alp_core.problem.clock import format_time
from alp_core.problem.scenario import Scenario
from alp_core.problem.schedule import Schedule
from alp_core.reports.export import MEDIA_TYPES, export
from alp_core.reports.plan_table import airline_rows, reading_rows, titled, without_columns
from alp_core.reports.summary import rival_of
from alp_ui.frame.widgets import chart, file_stem, plain, remembered, table
from alp_ui.frame.workspace import Workspace

_LADDER_STEP = 20  # landings
_DOWNLOADS = {".csv": "CSV", ".xlsx": "Excel", ".json": "JSON", ".html": "HTML report"}


def gantt_view(workspace: Workspace, schedule: Schedule, answer: Answer) -> None:
    view, long_day = workspace.view, len(schedule.instance) > QUICK_FLIGHTS
    baseline, noun = rival_of(answer.result, answer.baseline), wording.movement(schedule.instance)
    size = MOST_FLIGHTS if view.get("more") else QUICK_FLIGHTS
    figure = plan_gantt(schedule, baseline, view.get("place"), size, view.get("whole", False))
    chart(figure, "gantt", on_select=_picker(workspace, "gantt"), selection_mode="points")
    with st.container(horizontal=True, vertical_alignment="center"):
        jump = " Click a bar of the whole day to go there." * (len(schedule.instance) > size)
        st.caption(f"Drag to pan, hover for details, and click a {noun} to pin it below.{jump}")
        reason = "Give each window a line of its own to its very end, however tall the chart gets."
        st.toggle("Whole windows", help=reason, **remembered(workspace, "whole", False))
        if long_day:
            reason = (
                f"Draw up to {MOST_FLIGHTS:,} {noun}s at once, not {QUICK_FLIGHTS}. It is slower."
            )
            st.toggle("Draw all", help=reason, **remembered(workspace, "more", False))


def ladder_view(workspace: Workspace, schedule: Schedule) -> None:
    count, first = len(schedule.instance), 0
    if count > QUICK_FLIGHTS:
        starts = {
            place: f"{format_time(schedule.landings[place].time, schedule.instance.clock)} "
            f"({wording.movement(schedule.instance)} {place + 1:,})"
            for place in range(0, count, _LADDER_STEP)
        }
        first = st.selectbox(
            "Start the ladder at", width=260, **remembered(workspace, "first", 0, starts)
        )
    figure = ladder(schedule, first, QUICK_FLIGHTS)
    chart(figure, "ladder", on_select=_picker(workspace, "ladder"), selection_mode="points")
    st.caption(
        "Time runs upwards; drag to pan. Each label: callsign, wake class, time to lose or gain."
        + f" {TAKE_OFF} is a departure." * schedule.instance.has_departures
    )


def comparison_view(schedule: Schedule, answer: Answer) -> None:
    result, baseline = answer.result, answer.baseline
    sentences = wording.saving_sentence(result, baseline), wording.split_sentence(result, baseline)
    st.markdown(plain(" ".join(filter(None, sentences))))
    if baseline is None:
        return
    left, right = st.columns([2, 3])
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
    table(_records(airline_rows(airlines), schedule), key="airlines")


def table_view(workspace: Workspace, schedule: Schedule) -> None:
    def pick() -> None:
        for row in st.session_state["landings"].selection.rows:
            workspace.view["flight"] = schedule.landings[row].id

    records = _records(without_columns(reading_rows(schedule), ["co2_kg"]), schedule)
    table(records, key="landings", on_select=pick, selection_mode="single-row")
    st.caption("Tick a row to pin that flight below. Shift counts places from target order.")


def downloads(workspace: Workspace, asked: Scenario, answer: Answer) -> None:
    name = workspace.traffic.name
    with st.container(horizontal=True):
        for suffix, label in _DOWNLOADS.items() if answer.result.schedule else ():
            st.download_button(
                label,
                partial(export, answer.result, answer.baseline, name, suffix, asked.settings),
                f"{file_stem(name)}-plan{suffix}",
                MEDIA_TYPES[suffix],
                icon=":material/download:",
                on_click="ignore",
            )
        st.download_button(
            "Scenario file",
            partial(to_scenario_json, workspace.as_scenario(name)),
            f"{file_stem(name)}-scenario.json",
            MEDIA_TYPES[".json"],
            icon=":material/save:",
            on_click="ignore",
            help="Traffic, rules, settings and result in one file. Upload it to open it again.",
        )


def _records(rows: Rows, schedule: Schedule) -> list[dict[str, object]]:
    header, *body = titled(rows, schedule)
    return [dict(zip(map(str, header), row, strict=True)) for row in body]


def _picker(workspace: Workspace, key: str) -> Callable[[], None]:
    def pick() -> None:
        for point in st.session_state[key].selection.points:
            match point.get("customdata"):
                case [None, place]:
                    workspace.view["place"] = place
                case [flight]:
                    workspace.view["flight"] = workspace.instance.flights[flight].id

    return pick
