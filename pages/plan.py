"""Plan: what is the best schedule, and what does it save?"""

from functools import partial

import streamlit as st

from alp_ui.frame.app import open_page
from alp_ui.frame.widgets import plain, show_tabs
from alp_ui.plan import outcome, pinning, plan_views, result_panel, timeline_view
from alp_ui.plan.shown import on_show

workspace = open_page(
    "Aircraft Landing Planner",
    "Gives each flight a runway and a time, safely separated and at the least cost of being "
    "early or late.",
    with_method=True,
)

if (shown := on_show(workspace)) is None:
    if not any(request.job.active for request in workspace.requests.values()):
        flights = f"{plain(workspace.traffic.name)} has {len(workspace.instance):,} flights"
        st.info(f"{flights}. Choose the runways and a method, and press Solve.")
else:
    asked, answer = shown.asked, shown.answer
    result_panel.headline(workspace, shown)
    if (schedule := answer.result.schedule) is not None:
        views = {
            "Gantt": partial(timeline_view.show, workspace, shown),
            "Against FCFS": partial(plan_views.comparison_view, schedule, answer),
            "Ladder": partial(timeline_view.show, workspace, shown, upright=True),
            "Table": partial(plan_views.table_view, workspace, schedule),
        }
        if plan_views.has_airlines_or_fuel(schedule):
            views["Airlines and fuel"] = partial(plan_views.airlines_view, schedule, answer)
        if workspace.view.get("plan-tabs") not in views:
            workspace.view.pop("plan-tabs", None)
        show_tabs(workspace, "plan-tabs", views)
    tab = workspace.view.get("plan-tabs") if schedule else None
    with st.container():
        if tab not in ("Gantt", "Ladder"):
            outcome.show(workspace, asked, answer)
    with st.container() if tab in ("Table", None) else st.expander("Pin a flight by typing"):
        pinning.pin_form(workspace, answer.result)
    plan_views.downloads(workspace, shown)

if workspace.traffic.teaches:
    st.caption(f":material/school: {workspace.traffic.teaches}")
