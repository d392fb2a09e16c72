"""Kept scenarios, side by side."""

from functools import partial

import streamlit as st

from alp_core.formats.stored.scenario_file import to_scenario_json
from alp_ui.frame.widgets import file_stem, guarded, table
from alp_ui.frame.workspace import Workspace
from alp_ui.what_if.scenario_table import scenario_table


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
    table(scenario_table(list(workspace.scenarios.values())))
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
