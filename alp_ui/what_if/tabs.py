"""The page's tabs, which an address such as /what_if?tab=fairness opens."""

from functools import partial
from itertools import groupby
from operator import itemgetter

import streamlit as st

from alp_core.problem.scenario import Scenario
from alp_core.reports.summary import assumed
from alp_ui.frame.widgets import guarded, plain, show_tabs
from alp_ui.frame.workspace import Workspace
from alp_ui.what_if import tables
from alp_ui.what_if.capacity import capacity
from alp_ui.what_if.closure import closure
from alp_ui.what_if.fairness import draw_curve, fairness, is_drawn
from alp_ui.what_if.growth import demand_growth
from alp_ui.what_if.layouts import layout_sweep
from alp_ui.what_if.replanning import follow_link, replanning
from alp_ui.what_if.runways import runway_sweep
from alp_ui.what_if.scenarios import scenarios

_OPEN_TAB = "what-if-tabs"
_VARIED_OR_UNUSED = ("Runways", "Fuel")
# On a narrow screen, tabs and charts take another line.
_WRAPPING = """
[data-testid="stMain"] [role="tablist"] { flex-wrap: wrap; row-gap: 0; }
.st-key-charts-in-a-row > * { flex: 1 1 300px !important; min-width: 300px; }
"""
_TABS = {
    "runways": ("Runways", runway_sweep),
    "closure": ("Closure", closure),
    "layouts": ("Layouts", layout_sweep),
    "growth": ("Demand growth", demand_growth),
    "capacity": ("Capacity", capacity),
    "fairness": ("Fairness", fairness),
    "live": ("What would we really save?", replanning),
    "scenarios": ("Scenarios", scenarios),
}


def show(workspace: Workspace) -> None:
    # The address is spent on arrival, or it would overrule every later click.
    if (linked := st.query_params.pop("tab", "").lower()) in _TABS:
        workspace.view[_OPEN_TAB] = _TABS[linked][0]
        if linked == "live":
            follow_link(workspace)
        if linked == "fairness" and not (is_drawn(workspace) or workspace.rule_book.problems):
            guarded(workspace, draw_curve)(workspace)
            st.rerun()
    st.html(f"<style>{_WRAPPING}{tables.STYLE}</style>")
    show_tabs(
        workspace, _OPEN_TAB, {title: partial(draw, workspace) for title, draw in _TABS.values()}
    )
    if workspace.view.get(_OPEN_TAB) != _TABS["scenarios"][0]:  # each of those has its own
        _assumptions(workspace.question)


def _assumptions(asked: Scenario) -> None:
    lines = assumed(asked.instance, asked.rules, asked.settings, asked.notes)
    with st.expander("What was assumed"):
        for topic, own in groupby(lines, key=itemgetter(0)):
            if topic not in _VARIED_OR_UNUSED:
                st.markdown(f"**{topic}.** {plain(' '.join(sentence for _, sentence in own))}")
