"""The Gantt and the ladder of a plan, and what a drag or a key on them does."""

from functools import partial

import streamlit as st

from alp_core.analysis.overruling import (
    kinds_of_flight,
    pins_behind,
    with_flight_like,
    without_flight,
)
from alp_core.formats.typed_rules import parse_time
from alp_core.problem.clock import format_time
from alp_core.problem.errors import InputError
from alp_core.problem.rules import Pin
from alp_core.problem.schedule import Schedule
from alp_core.reports.summary import rival_of
from alp_core.timeline.scene import plan_scene
from alp_ui.frame import overruling
from alp_ui.frame.timeline import Order, editing, timeline
from alp_ui.frame.widgets import plain
from alp_ui.frame.workspace import Workspace
from alp_ui.plan import outcome
from alp_ui.plan.shown import Shown

_ADDING = "adding at"


def show(workspace: Workspace, shown: Shown, upright: bool = False) -> None:
    asked, answer = shown.asked, shown.answer
    schedule, change, history = answer.result.schedule, workspace.change, workspace.history
    assert schedule is not None
    baseline, before = rival_of(answer.result, answer.baseline), outcome.plan_before(workspace)
    plans = schedule, baseline.schedule if baseline else None, before
    orders = editing(history, change, outcome.sentence(workspace, asked, answer))
    timeline(
        "ladder" if upright else "gantt",
        partial(plan_scene, asked.name, *plans),
        plans,
        partial(_obey, workspace),
        subject=workspace.subject,
        upright=upright,
        editing=orders if workspace.is_current(asked) and not shown.stands_in else None,
    )
    outcome.who_moved_table(workspace, schedule)
    if _ADDING in workspace.view:
        dialog = st.dialog("Add a flight", on_dismiss=partial(workspace.view.pop, _ADDING, None))
        dialog(_add_form)(workspace)


def _obey(workspace: Workspace, order: Order) -> None:
    with workspace.changing:
        overruling.settle(workspace)
        try:
            _carry_out(workspace, order)
        except InputError as error:
            overruling.refuse(workspace, f"{error} Nothing was changed.")


def _carry_out(workspace: Workspace, order: Order) -> None:
    kind, flight = order["kind"], order.get("flight", "")
    if kind in ("undo", "redo"):
        overruling.travel(workspace, forwards=kind == "redo")
        return
    if kind == "add":
        workspace.view[_ADDING] = order["time"]
        return
    schedule = _plan_with(workspace, flight, order.get("leader") or flight)
    if kind == "pin":
        overruling.pin(workspace, f"Pinning {flight}", Pin(flight, order["runway"], order["time"]))
    elif kind == "behind":
        title = f"Putting {flight} behind {order['leader']}"
        overruling.pin(workspace, title, *pins_behind(schedule, flight, order["leader"]))
    elif kind == "unpin":
        overruling.pin(workspace, f"Unpinning {flight}", unpinned=flight)
    elif kind == "remove":
        fewer = without_flight(workspace.instance, flight)
        overruling.edit(workspace, f"Removing {flight}", fewer, f"{flight} was removed.")


def _plan_with(workspace: Workspace, *flights: str) -> Schedule:
    """A browser that is behind may speak of a plan that has gone."""
    plan = workspace.moment.plan
    if plan is None or not all(flight in plan.instance.index_of for flight in flights):
        raise InputError("The plan on show was no longer the current one.")
    return plan


def _add_form(workspace: Workspace) -> None:
    instance = workspace.instance
    models = kinds_of_flight(instance)
    with st.form("new-flight", border=False):
        name = st.text_input("Name", placeholder="Its callsign").strip()
        time = st.text_input(
            "Target time", format_time(workspace.view.get(_ADDING, 0), instance.clock)
        )
        model = st.selectbox("Aircraft", list(models), format_func=models.__getitem__)
        st.caption("It gets the costs, separations and length of window of such a flight.")
        if not st.form_submit_button("Add and plan again", type="primary"):
            return
    try:
        with workspace.changing:
            more = with_flight_like(workspace.instance, model, name, parse_time(time, instance))
            overruling.edit(workspace, f"Adding {name}", more, f"{name} was added.")
    except InputError as error:
        st.error(plain(str(error)), icon=":material/error:")
    else:
        workspace.view.pop(_ADDING, None)
        st.rerun()
