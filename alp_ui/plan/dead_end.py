"""A result with no plan: why, and a button for each way out."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial

import streamlit as st

from alp_core.analysis import wording
from alp_core.analysis.decisions import DelayCap, ShiftLimit
from alp_core.analysis.diagnosis import Diagnosis, cap_command, runways_command, undo_command
from alp_core.analysis.ways_out import Undo, with_holding
from alp_core.analysis.wording import capitalised
from alp_core.charts.capacity import demand
from alp_core.jobs.job_work import Answer
from alp_core.problem.clock import exact_duration
from alp_core.problem.rules import Pin
from alp_core.problem.scenario import Scenario
from alp_ui.frame.widgets import chart, guarded, plain
from alp_ui.frame.workspace import LONGEST_TIME_LIMIT, Workspace

Ways = dict[str, Callable[[], None]]  # by label, the best first

_LEAST_OVERRUN = "Show the least-overrun plan"
_LONGER_SEARCH = 4  # times
_ON_FLIGHTS = (Pin, ShiftLimit, DelayCap)


def show(workspace: Workspace, asked: Scenario, answer: Answer) -> None:
    result, diagnosis = answer.result, answer.diagnosis
    st.error(
        f"**{wording.verdict(result)}.** {wording.status_sentence(result)}", icon=":material/block:"
    )
    ways: Ways = {}
    if diagnosis is not None:
        st.markdown(plain(diagnosis.reason))
        st.markdown(f"**{plain(diagnosis.remedy)}**")
        ways = _proven_ways(workspace, asked, diagnosis)
    elif result.status == "unknown":
        ways = _ways_to_search_on(workspace, asked, answer)
    # What was tried under other rules may not work under those now in force.
    if workspace.is_current(replace(asked, settings=workspace.settings)):
        with st.container(horizontal=True, key="ways-out"):
            for place, (label, take) in enumerate(ways.items()):
                st.button(
                    plain(label),
                    type="secondary" if place else "primary",
                    on_click=guarded(workspace, take),
                )
    if diagnosis is not None and len(diagnosis.flights) > 2:  # the reason names one or two
        with st.expander(f"The {len(diagnosis.flights):,} flights"):
            st.text(", ".join(diagnosis.flights))
    # Pins and limits on single flights have nothing to do with the demand.
    if diagnosis is None or not any(isinstance(each, _ON_FLIGHTS) for each in diagnosis.decisions):
        chart(demand(asked.instance, asked.rules), "demand")


def _proven_ways(workspace: Workspace, asked: Scenario, diagnosis: Diagnosis) -> Ways:
    instance, rules, clock = asked.instance, asked.rules, asked.instance.clock

    def take(undo: Undo) -> None:
        if workspace.instance is not instance:  # not twice for a double click
            return
        workspace.lift(undo.decisions)
        workspace.rule_book.use_runways(undo.runways or workspace.rules.runways)
        if undo.holding is not None:
            note = f"Every latest time was put back by {exact_duration(undo.holding, clock)}."
            workspace.edit_traffic(with_holding(instance, undo.holding), note)
        if undo.holding is None or "plan" not in workspace.requests:  # auto solves an edit itself
            workspace.solve()

    def raise_cap(cap: float) -> None:
        workspace.rule_book.change(max_delay=cap)
        workspace.solve()

    ways: Ways = {}
    if cap := diagnosis.cap_needed:
        ways[capitalised(cap_command(cap, clock))] = partial(raise_cap, cap)
    for undo in diagnosis.undo:
        ways[capitalised(undo_command(undo, clock, rules))] = partial(take, undo)
    if runways := diagnosis.runways_needed:
        ways[capitalised(runways_command(runways, rules))] = partial(take, Undo((), runways))
    if extra := diagnosis.holding_needed:
        label = f"Allow {exact_duration(extra, clock)} more holding"
        ways[label] = partial(take, Undo((), holding=extra))
    if diagnosis.can_overrun:
        ways[_LEAST_OVERRUN] = partial(workspace.solve, allow_overrun=True)
    return ways


def _ways_to_search_on(workspace: Workspace, asked: Scenario, answer: Answer) -> Ways:
    settings, ways = asked.settings, Ways()
    if settings.method != "auto":
        ways["Try the best plan (auto)"] = partial(workspace.solve, method="auto", solver=None)
    longer = min(_LONGER_SEARCH * settings.time_limit, LONGEST_TIME_LIMIT)
    if longer > settings.time_limit and not answer.result.stopped:
        label = f"Search for {exact_duration(longer, clock=True)}"
        ways[label] = partial(workspace.solve, time_limit=longer)
    if answer.baseline is not None and not settings.allow_overrun:  # FCFS shows that there is one
        ways[_LEAST_OVERRUN] = partial(workspace.solve, allow_overrun=True)
    return ways
