"""Routing, and the frame that every page stands in."""

from collections.abc import Callable

import streamlit as st

from alp_core.analysis.wording import DISCLAIMER
from alp_ui.frame import controls, misfits, overruling, progress, sidebar, traffic_list
from alp_ui.frame.races import mend_races
from alp_ui.frame.upload import banner, intake
from alp_ui.frame.visitors import current_workspace
from alp_ui.frame.widgets import guarded, page_path, plain, show_problem
from alp_ui.frame.workspace import Workspace

_PAGES = {
    "plan": ("Plan", "flight_land"),
    "live": ("Live", "play_circle"),
    "traffic": ("Traffic", "table_rows"),
    "airport": ("Airport", "connecting_airports"),
    "what_if": ("What-if", "alt_route"),
    "partitions": ("Partitions", "view_timeline"),
    "methods": ("Methods", "science"),
}
_ROUTED = "routed"
# Streamlit's own margins would push the Gantt off a 768-pixel screen.
_STYLE = """
[data-testid="stMainBlockContainer"] { padding: 3.6rem 2rem 2rem; }
[data-testid="stSidebarHeader"] { height: 2.2rem; margin-bottom: 0; }
[data-testid="stSidebarUserContent"] [data-testid="stVerticalBlock"] { gap: 0.6rem; }
[data-testid="stMainBlockContainer"] [data-testid="stVerticalBlock"] { gap: 0.6rem; }
h1 { padding: 0 0 0.7rem !important; }
[role="tabpanel"] { padding-top: 0.3rem; }
.st-key-list-tools { margin-top: -0.6rem; }
.st-key-list-tools button { min-height: 1.6rem; }
@media (max-width: 1100px) { /* so that every page keeps its place in the bar */
    [data-testid="stToolbar"] > div > :last-child { min-width: 0; }
    [data-testid="stTopNavLink"] { padding-inline: 0.4rem; gap: 0; }
    [data-testid="stTopNavLink"] > :has([data-testid="stIconMaterial"]) { display: none; }
    [data-testid="stMainBlockContainer"] { padding-inline: 1.2rem; }
}
"""


def route() -> None:
    mend_races()
    st.set_page_config("Aircraft Landing Planner", "🛬", layout="wide")
    st.html(f"<style>{_STYLE}{banner.STYLE}{progress.STYLE}</style>")
    pages = [
        st.Page(
            page_path(name),
            title=title,
            icon=f":material/{icon}:",
            url_path="home" if name == "plan" else name,  # the default is served at "/"
            default=name == "plan",
        )
        for name, (title, icon) in _PAGES.items()
    ]
    home = st.Page(
        lambda: st.switch_page(pages[0]), title="Plan", url_path="plan", visibility="hidden"
    )
    page = st.navigation([*pages, home], position="top")
    st.session_state[_ROUTED] = True
    page.run()
    st.caption(DISCLAIMER)


def open_page(
    title: str,
    purpose: str,
    with_method: bool = False,
    prepare: Callable[[Workspace], None] = lambda _: None,
) -> Workspace:
    """Draw the sidebar, the heading and any work in progress, which `prepare` may start."""
    # After a server start, Streamlit runs a deep link's page without dashboard.py.
    if not st.session_state.pop(_ROUTED, False):
        route()
        st.stop()
    workspace = current_workspace()
    with workspace.changing:
        controls.catch_up(title)
        guarded(workspace, intake.settle)(workspace)
        overruling.settle(workspace)
        prepare(workspace)
    with st.sidebar:
        sidebar.show(workspace, with_method)
    st.title(title, anchor=False, help=purpose if banner.has_summary(workspace) else None)
    with st.container():
        if not banner.has_summary(workspace):  # which takes its place, to keep the answer in view
            st.caption(purpose)
        banner.show(workspace, on_traffic_page=title == "Traffic")
    if title == "Airport" and workspace.problem:  # the editor can be far below the message
        st.toast(plain(workspace.problem), icon=":material/error:")
    with st.container():
        show_problem(workspace)
        traffic_list.warn_if_full(workspace)
        misfits.show(workspace, on_airport_page=title == "Airport")
        progress.show_errors(workspace)
    progress.show(workspace)
    return workspace
