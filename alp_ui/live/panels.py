"""The player, the log of the user's actions, and the rules of the replay."""

from dataclasses import replace
from functools import partial
from typing import Any

import streamlit as st

from alp_core.analysis.wording import cost_unit, counted, duration
from alp_core.formats.stored.scenario_file import to_scenario_json
from alp_core.live.question import freeze_of
from alp_core.live.tape import Tape
from alp_core.live.telling import outcomes
from alp_core.problem.limits import MAX_TIME
from alp_core.problem.live import MAX_STABILITY
from alp_core.timeline.live_scene import live_scene
from alp_ui.frame.timeline import editing, timeline
from alp_ui.frame.widgets import bound, file_stem, guarded, plain, table
from alp_ui.frame.workspace import Workspace
from alp_ui.live import steering

_MOST_MOVES_LISTED = 30


def player(workspace: Workspace) -> None:
    request, whole_day = steering.played(workspace), steering.untouched(workspace)
    if len(workspace.instance) > steering.MOST_FLIGHTS:
        st.info(
            f"This page plays up to {steering.MOST_FLIGHTS:,} flights, and the traffic has "
            f"{len(workspace.instance):,}. Choose one day or a span of it on the Traffic page."
        )
    if request is None:
        return
    latest, tape = request.job.latest, steering.tape_of(request)
    replay = latest.replay if isinstance(latest, Tape) else None
    if isinstance(latest, str) or (replay and replay.status == "infeasible"):
        st.error(plain(" ".join(replay.notes) if replay else latest), icon=":material/error:")
    if steering.was_cut_short(request) or steering.was_cut_short(whole_day):
        with st.container(horizontal=True, vertical_alignment="center"):
            st.caption("The replay was stopped before its end.", width="content")
            st.button(
                "Work out the rest", on_click=guarded(workspace, steering.finish), args=[workspace]
            )
    with st.container():
        for warning in replay.warnings if replay else ():
            st.warning(plain(warning), icon=":material/warning:")
    if tape is not None:
        _ladder(workspace, tape, steering.tape_of(whole_day))


def _ladder(workspace: Workspace, tape: Tape, untouched: Tape | None) -> None:
    history, change = workspace.console.history, workspace.console.change
    timeline(
        "player",
        partial(live_scene, workspace.traffic.name, tape, untouched),
        (tape, untouched),
        partial(steering.obey, workspace),
        entry="in_live",
        subject=f"live {workspace.subject}",
        editing=editing(history, change, steering.sentence(workspace)),
    )


def actions(workspace: Workspace) -> None:
    if not workspace.console.setup.actions:
        return
    tape = steering.tape_of(steering.played(workspace))
    st.subheader("Your actions", anchor=False)
    if tape is not None and tape.effects:
        rows = [
            {
                "Time": tape.question.shown(each.time),
                "Action": each.title,
                "Cost at once": each.cost,
                "Who moved": ", ".join(each.moves[:_MOST_MOVES_LISTED])
                + " …" * (len(each.moves) > _MOST_MOVES_LISTED),
            }
            for each in outcomes(tape)
        ]
        table(rows, cost_unit=cost_unit(workspace.rules.costs, workspace.instance.clock))
    with st.container(horizontal=True):
        name, is_solved = workspace.traffic.name, workspace.moment.answered is not None
        st.download_button(
            "Save as a scenario",
            partial(
                to_scenario_json, workspace.as_scenario(name) if is_solved else workspace.question
            ),
            f"{file_stem(name)}-live.json",
            "application/json",
            icon=":material/download:",
            on_click="ignore",
        )
        st.button(
            "Clear the actions", on_click=guarded(workspace, steering.start_over), args=[workspace]
        )


def rules(workspace: Workspace) -> None:
    console, instance = workspace.console, workspace.instance
    setup, clock = console.setup, instance.clock
    freeze, unit = freeze_of(instance, setup.freeze), " (s)" * clock
    unannounced = sum(flight.appearance is None for flight in instance.flights)

    def control(name: str, value: float) -> dict[str, Any]:
        def store(chosen: Any) -> None:
            console.setup = replace(console.setup, **{name: chosen})

        return bound(workspace, f"live-{name}", float(value), store) | {"format": "%g"}

    notice = f"{duration(setup.horizon, clock)} ahead" if unannounced else "as the file says"
    with st.expander(f"Flights appear {notice}, and freeze {duration(freeze, clock)} ahead"):
        horizon, frozen, stability = st.columns(3)
        horizon.number_input(
            f"Planning horizon{unit}",
            0.0,
            MAX_TIME,
            step=300.0,
            disabled=not unannounced,
            help="How long before its target a flight becomes known, where the file does not say.",
            **control("horizon", setup.horizon),
        )
        frozen.number_input(
            f"Freeze{unit}",
            0.0,
            MAX_TIME,
            step=60.0,
            help="A flight that is planned within this of now keeps its time and runway.",
            **control("freeze", freeze),
        )
        stability.number_input(
            "Stability",
            0.0,
            MAX_STABILITY,
            step=0.5,
            help="How much each new plan minds displacement. At 0, only the cost counts.",
            **control("stability", setup.stability),
        )
        st.caption(
            "Each time a flight appears, all that are known and not frozen are planned again, at "
            "the least cost plus displacement. Displacement is the price of moving a flight "
            "further from its target than it had been told, at its own rate. FCFS is first come, "
            "first served, in target order. It and perfect foresight plan the untouched day."
        )
        tape = steering.tape_of(steering.played(workspace))
        if tape is not None and tape.replay is not None:
            steps = f"{counted(len(tape.updates), 'plan')} were made."
            st.caption(plain(" ".join([steps, *tape.replay.notes])))
