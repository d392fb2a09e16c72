"""Kept scenarios, side by side."""

from functools import partial
from typing import Any

import streamlit as st

from alp_core.analysis.measures import measure
from alp_core.analysis.wording import verdict
from alp_core.formats.stored.scenario_file import to_scenario_json
from alp_core.lab.trial import short_name, study_method
from alp_core.problem.scenario import Scenario
from alp_core.reports.summary import rule_phrases
from alp_ui.frame.widgets import file_stem, guarded, table
from alp_ui.frame.workspace import Workspace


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
    if not workspace.scenarios:
        st.info(
            "Solve, keep the plan under a name, change something, and keep that too. They line up "
            "here."
        )
        return
    first = next(iter(workspace.scenarios.values()))
    table([_scenario_row(scenario, first) for scenario in workspace.scenarios.values()])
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
        st.button("Remove", on_click=guarded(workspace, workspace.scenarios.pop), args=(name, None))
    st.caption(
        "Kept scenarios last while you are here and for up to an hour after. Save a file to keep "
        "one for good."
    )


def _scenario_row(scenario: Scenario, first: Scenario) -> dict[str, Any]:
    result, clock = scenario.result, scenario.instance.clock
    measures = measure(result.schedule) if result and result.schedule else None
    cost, first_cost = (each.result.cost if each.result else None for each in (scenario, first))
    return {
        "Scenario": scenario.name,
        "Flights": len(scenario.instance),
        "Runways": scenario.rules.runways,
        "Status": verdict(result) if result else "Not solved",
        "Cost": cost,
        "Cost above the first": None if cost is None or first_cost is None else cost - first_cost,
        "Mean delay (s)": measures and round(measures.mean_delay, 1),
        "Worst delay (s)": measures and measures.worst_delay,
        "Rules": "; ".join(rule_phrases(scenario.rules, clock)) or None,
        "Method": short_name(study_method(scenario.settings)),
    }
