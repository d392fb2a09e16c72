"""Can we close this runway from then to then?"""

from dataclasses import replace
from functools import partial

import streamlit as st

from alp_core.formats.typed_rules import make_closure
from alp_core.problem.errors import InputError
from alp_core.problem.rules import Closure
from alp_core.reports.what_if_sections import closure_report
from alp_core.timeline.scene import plan_scene
from alp_core.what_if.closure import words
from alp_core.what_if.closure.impact import Impact, round_length
from alp_ui.frame.timeline import timeline
from alp_ui.frame.widgets import guarded, plain, remembered, remembered_text
from alp_ui.frame.workspace import Workspace
from alp_ui.what_if import closure_question as question
from alp_ui.what_if.closure_timing import cheapest_time
from alp_ui.what_if.reporting import report_button
from alp_ui.what_if.tables import fitted_table

_QUESTIONS = {"can": "Can we close it then?", "when": "When is it cheapest?"}


def closure(workspace: Workspace) -> None:
    choice = remembered(workspace, question.QUESTION, "can", _QUESTIONS)
    if st.radio("Question", horizontal=True, label_visibility="collapsed", **choice) == "when":
        cheapest_time(workspace)
        return
    typed = _controls(workspace)
    request = workspace.requests.get("closure")
    if request is None or request.job.latest is None:
        if request is None or not request.job.active:
            st.info("Press Try this closure to see what it costs, who is hit, and for how long.")
        return
    impact: Impact = request.job.latest
    outdated = question.warn_if_outdated(workspace, request.asked, impact.closure)
    if not outdated and typed != _by_name(impact):
        st.caption("This is not the closure above. Press Try this closure for that.")
    answer = {True: st.success, False: st.error, None: st.warning}[impact.possible]
    answer(plain(words.impact_answer(impact)), icon=":material/flag:")
    details = words.impact_details(impact)
    st.markdown("  \n".join(f"**{label}:** {plain(text)}" for label, text in details))
    with st.container(horizontal=True, vertical_alignment="center"):
        if not outdated:
            _next_steps(workspace, impact)
        report_button(impact.asked, "closure", closure_report(impact))
    if impact.possible:
        _plan(impact)
    for note in impact.after.notes:
        st.caption(plain(note))


def _controls(workspace: Workspace) -> Closure | None:
    """The closure that they describe, if they do."""
    instance, length = workspace.instance, question.usual_length(workspace)
    middle, unit = (
        instance.flights[instance.target_order[len(instance) // 2]],
        round_length(instance),
    )
    start = middle.target // (5 * unit) * (5 * unit)
    with st.container(horizontal=True, vertical_alignment="bottom"):
        runway, operation = question.closed_runway(workspace)
        since, until = (
            st.text_input(
                label,
                width=110,
                max_chars=30,
                **remembered_text(
                    workspace,
                    question.time_field(workspace, label),
                    words.short_time(usual, instance.clock),
                ),
            )
            for label, usual in (("from", start), ("until", start + length))
        )
        stuck = bool(workspace.rule_book.problems)
        pressed = st.button("Try this closure", type="primary", disabled=stuck)
    try:
        typed = make_closure(runway, since, until, instance, operation)
    except InputError as error:
        st.error(plain(str(error)), icon=":material/error:")
        return None
    if pressed:
        guarded(workspace, question.ask)(workspace, typed)
        st.rerun()
    return typed


def _by_name(impact: Impact) -> Closure:
    return replace(impact.closure, runway=impact.asked.rules.runway_name(impact.closure.runway))


def _next_steps(workspace: Workspace, impact: Impact) -> None:
    def put_in_force() -> None:
        if impact.closure not in workspace.rules.closures:  # not twice for a double click
            workspace.rule_book.add(_by_name(impact))
            workspace.solve(earlier=impact.after.schedule)

    def lift() -> None:
        workspace.lift([impact.closure])
        workspace.solve(earlier=impact.before.schedule)

    if impact.closure in workspace.rules.closures:
        st.markdown(":material/check: This closure is in force.", width="content")
        st.button("Lift it", on_click=guarded(workspace, lift))
    elif impact.possible:
        st.button("Put it in force", on_click=guarded(workspace, put_in_force))
    if (longest := impact.longest) is not None:
        until = words.short_time(longest.end, impact.asked.instance.clock)
        ask = guarded(workspace, question.ask)
        st.button(f"Try it until {plain(until)}", on_click=ask, args=(workspace, longest))


def _plan(impact: Impact) -> None:
    before, after, closed = impact.before.schedule, impact.after.schedule, impact.closure
    assert after is not None
    start, end = closed.start, max(closed.end, impact.cleared_at or closed.end)
    margin = max((end - start) / 6, 3 * round_length(after.instance))
    timeline(
        "closure-timeline",
        partial(plan_scene, impact.asked.name, after, before=before),
        (after, before),
        focus={"start": start - margin, "end": end + margin},
        folded=True,
    )
    fitted_table("plans", words.plans_table(impact))
    for key, title, records in (
        ("moved", "The flights that move", words.flights_table(impact)),
        ("airlines", "By airline", words.airlines_table(impact)),
    ):
        if records:
            with st.expander(f"{title} ({len(records):,})"):
                fitted_table(key, records)
    st.caption(words.METHOD_NOTE)
