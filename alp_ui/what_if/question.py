"""What the sweeps and the demand map all ask: how many runways, and what delay."""

from dataclasses import replace

import streamlit as st

from alp_core.analysis.measures import typical_gap
from alp_core.problem.limits import MAX_RUNWAYS
from alp_core.problem.scenario import Scenario
from alp_core.what_if.sweep_words import what_counts_mean
from alp_core.what_if.threshold import DELAYS, Threshold
from alp_ui.frame.widgets import plain, remembered
from alp_ui.frame.workspace import Workspace

_USUAL_MOST = 3


def up_to(workspace: Workspace) -> range:
    rules = workspace.rules
    usual = min(max(_USUAL_MOST, rules.runways + 1), MAX_RUNWAYS)
    most = st.number_input(
        "Up to runways", 1, MAX_RUNWAYS, width=140, **remembered(workspace, "most", usual)
    )
    return range(1, most + 1)


def explain_counts(workspace: Workspace) -> None:
    if (airport := workspace.rules.airport) is not None:
        st.caption(plain(what_counts_mean(airport)))


def delay_threshold(workspace: Workspace) -> Threshold:
    clock, names = workspace.instance.clock, {delay: f"{delay} delay" for delay in DELAYS}
    delay = st.selectbox("Keep the", width=150, **remembered(workspace, "delay", "worst", names))
    usual = 5.0 if clock else float(max(1, round(3 * typical_gap(workspace.instance))))
    limit = st.number_input(
        "within (minutes)" if clock else "within (time units)",
        0.0,
        step=1.0,
        format="%g",
        width=160,
        **remembered(workspace, f"threshold-{usual}", usual),
    )
    return Threshold(delay, limit * (60 if clock else 1))


def asked_on(workspace: Workspace, most: int) -> Scenario:
    """With every runway that is tried, so that a later closure of any outdates the answer."""
    rules = workspace.rules
    return replace(workspace.question, rules=rules.with_runways(max(most, rules.runways)))
