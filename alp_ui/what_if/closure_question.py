"""What the two questions about a closure share: its runway, and the jobs that answer them."""

from dataclasses import replace

import streamlit as st

from alp_core.jobs import job_work
from alp_core.problem.operation import OPERATIONS
from alp_core.problem.rules import Closure
from alp_core.problem.scenario import Scenario
from alp_core.what_if.closure.impact import closure_question, round_length
from alp_core.what_if.closure.words import short_time
from alp_ui.frame.widgets import remembered
from alp_ui.frame.workspace import Workspace

QUESTION = "closure-question"
_USUAL_ROUND_LENGTHS = {False: 10, True: 40}  # by whether another runway stays open


def closed_runway(workspace: Workspace) -> tuple[str, str | None]:
    """Its name, and the operation that it is closed to, if not to all."""
    names, operation = workspace.rules.layout.names, None
    runway = st.selectbox("Close runway", width=110, **remembered(workspace, "closed", None, names))
    if workspace.shows_departures:
        choices = {"all": "all traffic"} | {each: f"{each}s" for each in OPERATIONS}
        chosen = st.selectbox("to", width=130, **remembered(workspace, "closed-to", "all", choices))
        operation = None if chosen == "all" else chosen
    return runway, operation


def usual_length(workspace: Workspace) -> float:
    """Short enough to be tried at several times within the traffic."""
    targets, unit = workspace.instance.column("target"), round_length(workspace.instance)
    room = float(targets.max() - targets.min()) / 3 // unit
    room -= room % 5 * (room > 5)
    return unit * max(1, min(room, _USUAL_ROUND_LENGTHS[workspace.rules.runways > 1]))


def time_field(workspace: Workspace, name: str) -> str:
    """Times belong to one traffic."""
    return f"closure-{name}-{workspace.subject}"


def ask(workspace: Workspace, closure: Closure) -> None:
    """Fill in the first question with this closure, and start on it."""
    (closure,) = replace(workspace.rules, closures=(closure,)).closures
    clock = workspace.instance.clock
    workspace.view |= {
        QUESTION: "can",
        "closed": workspace.rules.runway_name(closure.runway),
        "closed-to": closure.operation or "all",
        time_field(workspace, "from"): short_time(closure.start, clock),
        time_field(workspace, "until"): short_time(closure.end, clock),
    }
    asked = closure_question(workspace.question, closure)
    work = job_work.try_closure
    workspace.start("closure", "Trying the closure", work, closure, asked=asked)


def warn_if_outdated(workspace: Workspace, asked: Scenario, closure: Closure | None = None) -> bool:
    outdated = asked != closure_question(workspace.question, closure)
    if outdated:
        st.warning("The controls have changed since this was run.", icon=":material/history:")
    return outdated
