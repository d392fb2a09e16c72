"""The runway sweep: how many runways keep the delay within a threshold."""

from collections.abc import Sequence

import streamlit as st

from alp_core.charts import capacity
from alp_core.jobs import job_work
from alp_core.methods.registry import method_label
from alp_core.problem.result import Result
from alp_core.problem.scenario import Scenario
from alp_core.what_if.sweep import fewest_runways, sweep_table
from alp_core.what_if.threshold import Threshold
from alp_ui.frame.widgets import chart, guarded, items_of, plain, table
from alp_ui.frame.workspace import Workspace
from alp_ui.what_if.question import asked_on, delay_threshold, up_to

_CHARTED = "FCFS"  # its columns are left to the charts, so that the table fits a laptop
# Rows come one by one, and the first would set these too narrow.
_WIDTHS = {"Status": 112, "Cost": 88, "Can keep the delay": 160}


def _start(
    workspace: Workspace,
    asked: Scenario,
    counts: Sequence[int],
    threshold: Threshold,
    solved: Sequence[Result] = (),
) -> None:
    work = (job_work.sweep_runways, counts, threshold, solved)
    workspace.start("sweep", "Sweeping", *work, asked=asked, expected=len(counts))


def _follow_threshold(workspace: Workspace, threshold: Threshold) -> None:
    """Judge a finished sweep anew when the threshold has changed. Its plans are kept."""
    request = workspace.requests.get("sweep")
    if request is None or request.job.active or not request.job.items:
        return
    if request.job.items[0].keeping.threshold != threshold:
        solved = [row.result for row in request.job.items]
        _start(workspace, request.asked, [each.runways for each in solved], threshold, solved)
        st.rerun()


def runway_sweep(workspace: Workspace) -> None:
    clock = workspace.instance.clock
    with st.container(horizontal=True, vertical_alignment="bottom"):
        counts = up_to(workspace)
        threshold = delay_threshold(workspace)
        st.button(
            "Sweep runways",
            type="primary",
            on_click=guarded(workspace, _start),
            args=(workspace, asked_on(workspace, counts), counts, threshold),
        )
    _follow_threshold(workspace, threshold)
    rows = items_of(workspace, "sweep", ignore_runways=True)
    if not rows:
        st.info("Press Sweep runways to solve this traffic on each number of runways, beside FCFS.")
        return
    answer = st.success if any(row.keeping.possible for row in rows) else st.info
    answer(plain(fewest_runways(rows, clock)), icon=":material/flag:")
    records = sweep_table(rows, clock)
    shown = [{name: row[name] for name in row if not name.startswith(_CHARTED)} for row in records]
    table(shown, widths=_WIDTHS)
    for column, figure in zip(st.columns(3), ("cost", "mean", "worst"), strict=True):
        with column:
            chart(capacity.against_runways(rows, figure, clock), f"sweep-{figure}")
    settings = workspace.requests["sweep"].asked.settings
    order, method = settings.fcfs_order, method_label(settings.method, settings.strengthen)
    st.caption(
        f"Method: {method}. Cost and delays are those of its plan; whether any plan can keep the "
        "delay is the engine's answer, and a diamond is the plan that does, where that is another. "
        f"FCFS is first come, first served, in {order} order. A dash is no plan within the latest "
        "times. Utilisation is the share of runway time that separation takes."
    )
    for row in rows:
        for note in row.result.notes:
            st.caption(plain(f"On {row.result.runways}: {note}"))
