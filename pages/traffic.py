"""Traffic: did it read my file rightly?"""

import streamlit as st

from alp_core.charts.capacity import demand
from alp_ui.frame.app import open_page
from alp_ui.frame.widgets import chart, plain, show_tabs
from alp_ui.traffic import file_panel, flights_editor, more_traffic, separation_editor
from alp_ui.traffic.overview import traffic_sentence

workspace = open_page("Traffic", "Check how your file was read, and correct it here.")
if st.query_params.pop("tab", None) == "columns":
    workspace.view["traffic-tabs"] = "Columns"


def flights() -> None:
    st.markdown(f"**{plain(traffic_sentence(workspace.instance))}**")
    chart(demand(workspace.instance, workspace.rules), "demand")
    flights_editor.show(workspace)


def other_traffic() -> None:
    more_traffic.generator_form(workspace)
    more_traffic.fetch_button(workspace)


show_tabs(
    workspace,
    "traffic-tabs",
    {
        "Flights and demand": flights,
        "Columns": lambda: file_panel.show(workspace),
        "Separation": lambda: separation_editor.show(workspace),
        "Generate or fetch": other_traffic,
    },
)
