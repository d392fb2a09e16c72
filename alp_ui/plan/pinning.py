"""Overrule the plan for one flight, and see what that cost and who moved."""

from functools import partial

import streamlit as st

from alp_core.analysis.measures import who_moved
from alp_core.analysis.wording import cost_unit, counted, money_in, objective_figure, to_land
from alp_core.formats.typed_rules import make_pin
from alp_core.problem.clock import format_time
from alp_core.problem.result import Result
from alp_core.problem.schedule import Schedule
from alp_ui.frame.widgets import guarded, plain, remembered, table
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
            workspace.pin(name, make_pin(name, runway, state[time_key], instance))

        st.button("Pin and solve", icon=":material/push_pin:", on_click=guarded(workspace, set_pin))
        if pin is not None:
            st.button("Unpin", on_click=guarded(workspace, workspace.pin), args=(name, None))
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


def pin_outcome(workspace: Workspace, result: Result, objective: str) -> None:
    if workspace.before_pin is None:
        return
    decision, before = workspace.before_pin
    if (
        before.schedule is None
        or result.schedule is None
        or before.schedule.rules == result.schedule.rules
    ):
        return
    old, new = before.schedule, result.schedule
    moves, change, priced = who_moved(old, new), new.cost - old.cost, partial(money_in, new)
    sure = "" if before.status == result.status == "optimal" else " Not both plans are proven best."
    st.info(
        plain(
            f"{decision} {'saves' if change < 0 else 'costs'} {priced(abs(change))} "
            f"({priced(before.cost)} before, {priced(result.cost)} now), "
            f"and {counted(len(moves), 'flight')} moved.{_aim_moved(old, new, objective)}{sure}"
        ),
        icon=":material/push_pin:",
    )
    if moves:
        unit, money = " (s)" * new.instance.clock, cost_unit(new.rules.costs, new.instance.clock)
        with st.expander("Who moved"):
            table(
                [
                    {
                        "Flight": workspace.instance.flights[move.flight].id,
                        "Runway before": old.rules.runway_name(move.runway_before),
                        "Runway now": new.rules.runway_name(move.runway_after),
                        f"Later by{unit}": move.time_change,
                        f"Extra cost{money}": move.cost_change,
                    }
                    for move in moves
                ]
            )


def _aim_moved(old: Schedule, new: Schedule, objective: str) -> str:
    """Under an objective, a pin may save money and yet give a worse plan."""
    if objective == "cost":
        return ""
    before, now = objective_figure(old, objective), objective_figure(new, objective)
    what = "worst delay" if objective == "worst-delay" else "finish"
    return (
        f" The {what} stays {now}."
        if before == now
        else f" The {what} goes from {before} to {now}."
    )
