"""The numbers of runways that a what-if tries."""

from dataclasses import replace

import streamlit as st

from alp_core.problem.limits import MAX_RUNWAYS
from alp_core.problem.scenario import Scenario
from alp_ui.frame.widgets import remembered
from alp_ui.frame.workspace import Workspace


def up_to(workspace: Workspace) -> range:
    most = st.number_input(
        "Up to runways", 1, MAX_RUNWAYS, width=140, **remembered(workspace, "most", 3)
    )
    return range(1, most + 1)


def asked_on(workspace: Workspace, counts: range) -> Scenario:
    return replace(workspace.question, rules=workspace.rules.with_runways(counts[-1]))
