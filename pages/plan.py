"""Plan: what is the best schedule, and what does it save?"""

from functools import partial

import streamlit as st

from alp_ui.frame.app import open_page
from alp_ui.frame.widgets import plain, show_tabs
from alp_ui.plan import pinning, plan_views, result_panel

workspace = open_page(
    "Aircraft Landing Planner",
    "Gives each flight a runway and a time, safely separated and at the least cost of being "
    "early or late.",
    with_method=True,
)

if (answered := workspace.answered) is None:
    if not any(request.job.active for request in workspace.requests.values()):
        flights = f"{plain(workspace.traffic.name)} has {len(workspace.instance):,} flights"
        st.info(f"{flights}. Choose the runways and a method, and press Solve.")
else:
    asked, answer = answered
    result_panel.headline(workspace, asked, answer)
    with st.container():
        pinning.pin_outcome(workspace, answer.result, asked.settings.objective)
    if (schedule := answer.result.schedule) is not None:
        views = {
            "Gantt": partial(plan_views.gantt_view, workspace, schedule, answer),
            "Against FCFS": partial(plan_views.comparison_view, schedule, answer),
            "Ladder": partial(plan_views.ladder_view, workspace, schedule),
            "Table": partial(plan_views.table_view, workspace, schedule),
        }
        if plan_views.has_airlines_or_fuel(schedule):
            views["Airlines and fuel"] = partial(plan_views.airlines_view, schedule, answer)
        if workspace.view.get("plan-tabs") not in views:
            workspace.view.pop("plan-tabs", None)
        show_tabs(workspace, "plan-tabs", views)
    pinning.pin_form(workspace, answer.result)
    plan_views.downloads(workspace, asked, answer)

if workspace.traffic.teaches:
    st.caption(f":material/school: {workspace.traffic.teaches}")
