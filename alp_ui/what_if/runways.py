"""The runway sweep: how many runways keep the delay within a threshold."""

import streamlit as st

from alp_core.charts.sweep import against_runways
from alp_core.jobs.job_work import sweep_runways
from alp_core.what_if.sweep_words import fewest_runways
from alp_ui.frame.widgets import chart, guarded
from alp_ui.frame.workspace import Workspace
from alp_ui.what_if.question import asked_on, delay_threshold, explain_counts, up_to
from alp_ui.what_if.sweeping import show_answer, show_notes, start_sweep, swept_rows


def runway_sweep(workspace: Workspace) -> None:
    with st.container(horizontal=True, vertical_alignment="bottom"):
        counts = up_to(workspace)
        threshold = delay_threshold(workspace)
        asked = asked_on(workspace, counts[-1])
        st.button(
            "Sweep runways",
            type="primary",
            on_click=guarded(workspace, start_sweep),
            args=(workspace, "sweep", sweep_runways, asked, counts, threshold),
        )
    explain_counts(workspace)
    if not (rows := swept_rows(workspace, "sweep", threshold)):
        st.info("Press Sweep runways to solve this traffic on each number of runways, beside FCFS.")
        return
    asked, clock = workspace.requests["sweep"].asked, workspace.instance.clock
    show_answer(rows, asked, fewest_runways(rows, clock))
    with st.container(horizontal=True, key="charts-in-a-row"):
        for figure in ("cost", "mean", "worst"):
            chart(against_runways(rows, figure, clock, asked.rules.costs), f"sweep-{figure}")
    show_notes(rows, asked)
