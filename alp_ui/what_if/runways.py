"""The runway sweep: how many runways keep the delay within a threshold."""

from functools import partial

import streamlit as st

from alp_core.analysis.measures import typical_gap
from alp_core.charts import capacity
from alp_core.jobs import job_work
from alp_core.methods.registry import METHODS
from alp_core.what_if.sweep import DELAYS, fewest_runways, sweep_table
from alp_ui.frame.widgets import chart, guarded, items_of, plain, remembered, table
from alp_ui.frame.workspace import Workspace
from alp_ui.what_if.counts import asked_on, up_to

_CHARTED = ("FCFS mean", "FCFS worst")  # left to the charts, so that the table fits a laptop


def runway_sweep(workspace: Workspace) -> None:
    clock = workspace.instance.clock
    with st.container(horizontal=True, vertical_alignment="bottom"):
        counts = up_to(workspace)
        start = partial(workspace.start, "sweep", "Sweeping", job_work.sweep_runways, counts)
        options = {"asked": asked_on(workspace, counts), "expected": len(counts)}
        st.button(
            "Sweep runways", type="primary", on_click=guarded(workspace, start), kwargs=options
        )
        delay = st.selectbox(
            "Keep the",
            DELAYS,
            format_func="{} delay".format,
            width=150,
            **remembered(workspace, "delay", "worst"),
        )
        usual = 5.0 if clock else float(max(1, round(3 * typical_gap(workspace.instance))))
        threshold = st.number_input(
            "within (minutes)" if clock else "within (time units)",
            0.0,
            step=1.0,
            format="%g",
            width=160,
            **remembered(workspace, f"threshold-{usual}", usual),
        )
    rows = items_of(workspace, "sweep", ignore_runways=True)
    if not rows:
        st.info("Press Sweep runways to solve this traffic on each number of runways, beside FCFS.")
        return
    answer = fewest_runways(rows, delay, threshold * (60 if clock else 1), clock)
    st.success(plain(answer), icon=":material/flag:")
    records = sweep_table(rows, clock)
    table([{name: row[name] for name in row if not name.startswith(_CHARTED)} for row in records])
    for column, figure in zip(st.columns(3), ("cost", "mean", "worst"), strict=True):
        with column:
            chart(capacity.against_runways(rows, figure, clock), f"sweep-{figure}")
    settings = workspace.requests["sweep"].asked.settings
    order, method = settings.fcfs_order, METHODS[settings.method].label
    st.caption(
        f"Method: {method}. "
        f"FCFS is first come, first served, in {order} order. A dash is no plan within the latest "
        "times. Utilisation is the share of runway time that separation takes."
    )
    for row in rows:
        for note in row.result.notes:
            st.caption(plain(f"On {row.result.runways}: {note}"))
