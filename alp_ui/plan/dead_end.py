"""A result with no plan: why, and a button for each way out."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial

import streamlit as st

from alp_core.analysis import wording
from alp_core.analysis.diagnosis import Diagnosis, capitalised, holding_text, undo_command
from alp_core.analysis.ways_out import Undo, with_holding
from alp_core.charts.capacity import demand
from alp_core.jobs.job_work import Answer
from alp_core.problem.scenario import Scenario
from alp_ui.frame.widgets import chart, guarded, plain
from alp_ui.frame.workspace import LONGEST_TIME_LIMIT, Workspace

Ways = dict[str, Callable[[], None]]  # by label, the best first

_LEAST_OVERRUN = "Show the least-overrun plan"
_LONGER_SEARCH = 4  # times


def show(workspace: Workspace, asked: Scenario, answer: Answer) -> None:
    result, diagnosis = answer.result, answer.diagnosis
    st.error(
        f"**{wording.verdict(result)}.** {wording.status_sentence(result)}", icon=":material/block:"
    )
    ways: Ways = {}
    if diagnosis is not None:
        st.markdown(plain(diagnosis.reason))
        st.markdown(f"**{plain(diagnosis.remedy)}**")
        ways = _proven_ways(workspace, diagnosis)
    elif result.status == "unknown":
        ways = _ways_to_search_on(workspace, asked, answer)
    # What was tried under other rules may not work under those now in force.
    if workspace.is_current(replace(asked, settings=workspace.settings)):
        with st.container(horizontal=True):
            for place, (label, take) in enumerate(ways.items()):
                st.button(
                    plain(label),
                    type="secondary" if place else "primary",
                    on_click=guarded(workspace, take),
                )
    if diagnosis is not None and len(diagnosis.flights) > 2:  # the reason names one or two
        with st.expander(f"The {len(diagnosis.flights):,} flights"):
            st.text(", ".join(diagnosis.flights))
    if diagnosis is None or not diagnosis.decisions:  # else the demand is not the cause
        chart(demand(asked.instance, result.runways), "demand")


def _proven_ways(workspace: Workspace, diagnosis: Diagnosis) -> Ways:
    instance, clock = workspace.instance, workspace.instance.clock

    def change_rules(undo: Undo) -> None:
        workspace.lift(undo.decisions)
        workspace.rules = replace(workspace.rules, runways=undo.runways or workspace.rules.runways)
        workspace.solve()

    def hold_longer(extra: float) -> None:
        if workspace.instance is instance:  # not twice for a double click
            note = f"Every latest time was put back by {holding_text(extra, clock)}."
            workspace.edit_traffic(with_holding(instance, extra), note)
            if "plan" not in workspace.requests:  # only auto solves an edit by itself
                workspace.solve()

    ways: Ways = {
        capitalised(undo_command(undo, clock)): partial(change_rules, undo)
        for undo in diagnosis.undo
    }
    if runways := diagnosis.runways_needed:
        ways[f"Use {runways} runways"] = partial(change_rules, Undo((), runways))
    if extra := diagnosis.holding_needed:
        ways[f"Allow {holding_text(extra, clock)} more holding"] = partial(hold_longer, extra)
    if diagnosis.can_overrun:
        ways[_LEAST_OVERRUN] = partial(workspace.solve, allow_overrun=True)
    return ways


def _ways_to_search_on(workspace: Workspace, asked: Scenario, answer: Answer) -> Ways:
    settings, ways = asked.settings, Ways()
    if settings.method != "auto":
        ways["Try the best plan (auto)"] = partial(workspace.solve, method="auto", solver=None)
    longer = min(_LONGER_SEARCH * settings.time_limit, LONGEST_TIME_LIMIT)
    if longer > settings.time_limit and not answer.result.stopped:
        ways[f"Search for {longer:g} s"] = partial(workspace.solve, time_limit=longer)
    if answer.baseline is not None and not settings.allow_overrun:  # FCFS shows that there is one
        ways[_LEAST_OVERRUN] = partial(workspace.solve, allow_overrun=True)
    return ways
