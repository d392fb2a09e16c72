"""Overrule the plan for one flight, and see what that cost and who moved."""

import streamlit as st

from alp_core.analysis.measures import who_moved
from alp_core.analysis.wording import counted, money
from alp_core.formats.typed_rules import make_pin
from alp_core.problem.clock import format_time
from alp_core.problem.result import Result
from alp_ui.frame.widgets import guarded, plain, remembered, table
from alp_ui.frame.workspace import Workspace

_ANY = "Any"


def pin_form(workspace: Workspace, result: Result) -> None:
    instance, pins = workspace.instance, {pin.flight: pin for pin in workspace.rules.pins}
    landings = {landing.id: landing for landing in result.landings}
    names = list(landings or pins)
    if not names:
        return
    if workspace.view.get("flight") not in names:
        workspace.view["flight"] = names[0]
    with st.container(horizontal=True, vertical_alignment="bottom"):
        name = st.selectbox(
            "Flight to pin", width=180, **remembered(workspace, "flight", None, names)
        )
        pin, landing, state = pins.get(name), landings.get(name), st.session_state
        runways: list[int | str] = [_ANY, *range(1, workspace.rules.runways + 1)]
        runway_key, time_key = (f"pin-{part}-{name}-{pin}" for part in ("runway", "time"))
        place = runways.index(pin.runway) if pin and pin.runway in runways else 0
        st.selectbox("To runway", runways, place, key=runway_key, width=110)
        st.text_input(
            "At time",
            "" if pin is None or pin.time is None else format_time(pin.time, instance.clock),
            key=time_key,
            placeholder="Any",
            width=130,
        )

        def set_pin() -> None:
            runway = None if state[runway_key] == _ANY else state[runway_key]
            workspace.pin(name, make_pin(name, runway, state[time_key], instance))

        st.button("Pin and solve", icon=":material/push_pin:", on_click=guarded(workspace, set_pin))
        if pin is not None:
            st.button("Unpin", on_click=guarded(workspace, workspace.pin), args=(name, None))
    flight = instance.flights[instance.index_of[name]]
    earliest, latest = (
        format_time(time, instance.clock) for time in (flight.earliest, flight.latest)
    )
    now = (
        f"lands at {format_time(landing.time, instance.clock)} on runway {landing.runway}, and "
        if landing
        else ""
    )
    st.caption(plain(f"{name} {now}can land from {earliest} to {latest}."))


def pin_outcome(workspace: Workspace, result: Result) -> None:
    if workspace.before_pin is None:
        return
    decision, before = workspace.before_pin
    if (
        before.schedule is None
        or result.schedule is None
        or before.schedule.rules == result.schedule.rules
    ):
        return
    moves = who_moved(before.schedule, result.schedule)
    change = result.schedule.cost - before.schedule.cost
    sure = "" if before.status == result.status == "optimal" else " Not both plans are proven best."
    st.info(
        plain(
            f"{decision} {'saves' if change < 0 else 'costs'} {money(abs(change))} "
            f"({money(before.cost)} before, {money(result.cost)} now), "
            f"and {counted(len(moves), 'flight')} moved.{sure}"
        ),
        icon=":material/push_pin:",
    )
    if moves:
        unit = " (s)" * workspace.instance.clock
        with st.expander("Who moved"):
            table(
                [
                    {
                        "Flight": workspace.instance.flights[move.flight].id,
                        "Runway before": move.runway_before,
                        "Runway now": move.runway_after,
                        f"Later by{unit}": move.time_change,
                        "Extra cost": move.cost_change,
                    }
                    for move in moves
                ]
            )
