"""Kept scenarios, side by side."""

from functools import partial

import streamlit as st

from alp_core.charts.scenarios import scenario_charts
from alp_core.formats.stored.scenario_file import to_scenario_json
from alp_core.problem.schedule import Schedule
from alp_core.reports.scenario_table import scenario_table
from alp_core.reports.what_if_sections import scenarios_report
from alp_core.what_if.scenarios import (
    difference_sentence,
    flights_that_differ,
    plans_of,
    scenarios_answer,
)
from alp_ui.frame.widgets import chart, file_stem, guarded, plain, remembered
from alp_ui.frame.workspace import MOST_SCENARIOS, Workspace
from alp_ui.what_if.reporting import report_button
from alp_ui.what_if.tables import fitted_table

_REMOVED = "removed-scenario"


def scenarios(workspace: Workspace) -> None:
    with (
        st.form("keep", border=False, clear_on_submit=True),
        st.container(horizontal=True, vertical_alignment="bottom"),
    ):
        st.text_input("Name for the current plan", key="scenario-name", max_chars=80, width=300)
        keep = guarded(
            workspace, lambda: workspace.keep_scenario(st.session_state["scenario-name"])
        )
        st.form_submit_button("Keep scenario", type="primary", on_click=keep)
    if (answered := workspace.answered) and not workspace.is_current(answered[0]):
        st.warning(
            "The current plan is from before the controls changed. Press Solve first.",
            icon=":material/history:",
        )
    _offer_back(workspace)
    if not workspace.scenarios:
        st.info(
            "Solve, keep the plan under a name, change something, and keep that too. They line up "
            "here."
        )
        return
    kept = list(workspace.scenarios.values())
    if len(plans := plans_of(kept)) > 1:
        st.info(plain(scenarios_answer(kept)), icon=":material/flag:")
        with st.container(horizontal=True, key="charts-in-a-row"):
            charts = scenario_charts(plans)
            for name in [each for each in charts if each != "day"]:
                chart(charts[name], f"scenarios-{name}")
        if "day" in charts:
            chart(charts["day"], "scenarios-day")
    fitted_table("scenarios", scenario_table(kept))
    with st.container(horizontal=True, vertical_alignment="bottom"):
        name = st.selectbox("Scenario", list(workspace.scenarios), width=300)
        scenario = workspace.scenarios[name]
        st.button("Open", on_click=guarded(workspace, workspace.open_scenario), args=(scenario,))
        st.download_button(
            "Save to a file",
            partial(to_scenario_json, scenario),
            f"{file_stem(name)}-scenario.json",
            "application/json",
            on_click="ignore",
        )
        st.button("Remove", on_click=guarded(workspace, _remove), args=(workspace, name))
        if len(plans) > 1:
            report_button(scenario, "scenarios", scenarios_report(kept, scenario))
    st.caption(
        "Kept scenarios last while you are here and for up to an hour after. Save a file to keep "
        "one for good."
    )
    if len(plans) > 1:
        _differences(workspace, plans)


def _remove(workspace: Workspace, name: str) -> None:
    if name in workspace.scenarios:  # not twice for a double click
        workspace.view[_REMOVED] = workspace.scenarios.pop(name)


def _offer_back(workspace: Workspace) -> None:
    removed = workspace.view.get(_REMOVED)
    if (
        removed
        and removed.name not in workspace.scenarios
        and len(workspace.scenarios) < MOST_SCENARIOS
    ):
        st.button(
            plain(f"Bring back “{removed.name}”"),
            icon=":material/undo:",
            on_click=guarded(workspace, workspace.scenarios.setdefault),
            args=(removed.name, removed),
        )


def _differences(workspace: Workspace, plans: dict[str, Schedule]) -> None:
    st.markdown("##### The flights that differ")
    with st.container(horizontal=True):
        one = st.selectbox(
            "From", width=300, **remembered(workspace, "differ-from", None, list(plans))
        )
        others = [name for name in plans if name != one]
        other = st.selectbox(
            "To", width=300, **remembered(workspace, "differ-to", others[-1], others)
        )
    rows = flights_that_differ(plans[one], plans[other])
    st.markdown(difference_sentence(plans[one], plans[other], len(rows)))
    if rows:
        fitted_table("differing", rows)
