"""The demand map: runways against more traffic."""

from collections.abc import Sequence
from functools import partial

import streamlit as st

from alp_core.charts.sweep import growth_heat_map
from alp_core.jobs import job_work
from alp_core.reports.what_if_sections import growth_section
from alp_core.what_if.growth import GrowthCell, room_to_grow
from alp_ui.frame.widgets import chart, guarded, items_of, plain, remembered
from alp_ui.frame.workspace import Workspace
from alp_ui.what_if.question import asked_on, delay_threshold, explain_counts, up_to
from alp_ui.what_if.reporting import report_with_plan_on_show

_GROWTH_SECONDS = 3.0  # for each cell
_FIGURES = {
    "kept": "Can any plan keep the delay?",
    "cost": "The cheapest plan's cost",
    "mean": "The cheapest plan's mean delay",
    "worst": "The cheapest plan's worst delay",
}


def demand_growth(workspace: Workspace) -> None:
    with st.container(horizontal=True, vertical_alignment="bottom"):
        counts = up_to(workspace)
        most = st.number_input(
            "Up to growth (%)", 5, 200, step=10, width=160, **remembered(workspace, "growth", 50)
        )
        threshold = delay_threshold(workspace)
        percents = sorted({round(most * step / 5) for step in range(6)})
        limit = min(workspace.settings.time_limit, _GROWTH_SECONDS)
        start = partial(
            workspace.start,
            "growth",
            "Growing demand",
            job_work.grow_demand,
            counts,
            percents,
            threshold,
            limit,
        )
        options = {
            "asked": asked_on(workspace, counts[-1]),
            "expected": len(counts) * len(percents),
        }
        st.button("Map growth", type="primary", on_click=guarded(workspace, start), kwargs=options)
    explain_counts(workspace)
    if cells := items_of(workspace, "growth", ignore_runways=True):
        clock, costs = workspace.instance.clock, workspace.requests["growth"].asked.rules.costs
        if cells[0].threshold != threshold:
            st.warning(
                "The delay to keep has changed. Press Map growth.", icon=":material/history:"
            )
        st.info(plain(room_to_grow(cells, clock)), icon=":material/flag:")
        by_cost = workspace.requests["growth"].asked.settings.objective == "cost"
        figures = (
            _FIGURES if by_cost else {k: v.replace("cheapest ", "") for k, v in _FIGURES.items()}
        )
        figure = st.selectbox("Show", width=300, **remembered(workspace, "figure", "kept", figures))
        chart(growth_heat_map(cells, figure, clock, costs), "growth-map")
        _report(workspace, cells)
    else:
        st.info("Press Map growth to see how each number of runways copes with more traffic.")
    st.caption(
        "Each added flight copies a random one, moved by up to ten typical gaps, so peaks and "
        f"fleet mix keep their shape. The seed is under Advanced. Each cell gets {limit:g} s for "
        'its plan and as long for the delay. "No" is proven; * is not proven best.'
    )


def _report(workspace: Workspace, cells: Sequence[GrowthCell]) -> None:
    mapped = workspace.requests["growth"].asked
    if workspace.is_current(mapped, ignore_runways=True):
        section = partial(growth_section, cells, mapped)
        report_with_plan_on_show(workspace, "growth", section, "for today's traffic")
