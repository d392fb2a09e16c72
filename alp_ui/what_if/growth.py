"""The demand map: runways against more traffic."""

from functools import partial

import streamlit as st

from alp_core.charts import capacity
from alp_core.jobs import job_work
from alp_ui.frame.widgets import chart, guarded, items_of, remembered
from alp_ui.frame.workspace import Workspace
from alp_ui.what_if.counts import asked_on, up_to

_GROWTH_SECONDS = 3.0  # for each cell
_FIGURES = {"mean": "Mean delay", "worst": "Worst delay", "cost": "Cost"}


def demand_growth(workspace: Workspace) -> None:
    with st.container(horizontal=True, vertical_alignment="bottom"):
        counts = up_to(workspace)
        most = st.number_input(
            "Up to growth (%)", 5, 200, step=10, width=160, **remembered(workspace, "growth", 50)
        )
        percents = sorted({round(most * step / 5) for step in range(6)})
        limit = min(workspace.settings.time_limit, _GROWTH_SECONDS)
        start = partial(
            workspace.start,
            "growth",
            "Growing demand",
            job_work.grow_demand,
            counts,
            percents,
            limit,
        )
        options = {"asked": asked_on(workspace, counts), "expected": len(counts) * len(percents)}
        st.button("Map growth", type="primary", on_click=guarded(workspace, start), kwargs=options)
        figure = st.selectbox(
            "Show",
            list(_FIGURES),
            format_func=_FIGURES.__getitem__,
            width=150,
            **remembered(workspace, "figure", "mean"),
        )
    if cells := items_of(workspace, "growth", ignore_runways=True):
        chart(capacity.growth_heat_map(cells, figure, workspace.instance.clock), "growth-map")
    else:
        st.info("Press Map growth to see how each number of runways copes with more traffic.")
    st.caption(
        "Each added flight copies a random one, moved by up to ten typical gaps, so peaks and "
        f"fleet mix keep their shape. The seed is under Advanced. Each cell gets {limit:g} s; * is "
        "not proven best."
    )
