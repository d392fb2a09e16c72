"""Pin a flight by typing: to an exact time, or when there is no plan to drag it in."""

import streamlit as st

from alp_core.analysis.wording import to_land
from alp_core.formats.typed_rules import make_pin
from alp_core.problem.clock import format_time
from alp_core.problem.result import Result
from alp_ui.frame.overruling import insist
from alp_ui.frame.widgets import guarded, plain, remembered
from alp_ui.frame.workspace import Workspace


def pin_form(workspace: Workspace, result: Result) -> None:
    instance, rules = workspace.instance, workspace.rules
    pins = {pin.flight: pin for pin in rules.pins}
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
        flight = instance.flights[instance.index_of[name]]
        runways = list(map(rules.runway_name, rules.runways_for(flight)))
        runway_key, time_key = (f"pin-{part}-{name}-{pin}" for part in ("runway", "time"))
        runway_key += str(runways)
        pinned_to = rules.runway_name(pin.runway) if pin and pin.runway else ""
        choices = ["", *runways]
        st.selectbox(
            "To runway",
            choices,
            choices.index(pinned_to) if pinned_to in choices else 0,
            format_func=lambda runway: runway or _no_choice(runways),
            key=runway_key,
            width=110,
        )
        st.text_input(
            "At time",
            "" if pin is None or pin.time is None else format_time(pin.time, instance.clock),
            key=time_key,
            placeholder="Any",
            width=130,
        )

        def set_pin() -> None:
            runway = state[runway_key] or None
            insist(workspace, name, make_pin(name, runway, state[time_key], instance))

        st.button("Pin and solve", icon=":material/push_pin:", on_click=guarded(workspace, set_pin))
        if pin is not None:
            st.button("Unpin", on_click=guarded(workspace, insist), args=(workspace, name, None))
    earliest, latest = (
        format_time(time, instance.clock) for time in (flight.earliest, rules.latest(flight))
    )
    now = ""
    if landing is not None:
        time = format_time(landing.time, instance.clock)
        now = f"{flight.verb} at {time} on runway {landing.runway_name}, and "
    st.caption(plain(f"{name} {now}can {to_land([flight])} from {earliest} to {latest}."))


def _no_choice(runways: list[str]) -> str:
    """A browser tells options apart by their labels, and a runway may have any name."""
    return "Any runway" if "Any" in runways else "Any"
