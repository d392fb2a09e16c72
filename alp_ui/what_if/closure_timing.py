"""When is the cheapest time to close this runway for so long?"""

import streamlit as st

from alp_core.charts.closure import cost_by_start
from alp_core.formats.typed_rules import parse_span
from alp_core.jobs import job_work
from alp_core.problem.errors import InputError
from alp_core.reports.what_if_sections import timing_report
from alp_core.what_if.closure import words
from alp_core.what_if.closure.impact import closure_question
from alp_core.what_if.closure.timing import Timing, Works, works_within
from alp_ui.frame.widgets import chart, guarded, plain, remembered, remembered_text
from alp_ui.frame.workspace import Workspace
from alp_ui.what_if import closure_question as question
from alp_ui.what_if.reporting import report_button
from alp_ui.what_if.tables import fitted_table

_CURVE = "closure-curve"


def cheapest_time(workspace: Workspace) -> None:
    works, request = _controls(workspace), workspace.requests.get("timing")
    if request is None or not request.job.items:
        if request is None or not request.job.active:
            st.info("Press Find the time to price this closure at each time of the day.")
        return
    timing: Timing = request.job.items[-1]
    asked, clock = request.asked, request.asked.instance.clock
    outdated = question.warn_if_outdated(workspace, asked)
    if not outdated and works != timing.works:
        st.caption("This is not the closure above. Press Find the time for that.")
    if timing.slots and not timing.complete and not request.job.active:
        st.caption(f"Stopped after {len(timing.slots)} of {request.expected} starts.")
    answer = st.success if timing.cheapest and timing.complete else st.info
    answer(plain(words.timing_answer(timing, asked)), icon=":material/flag:")
    if not timing.slots:
        return

    def look_at(start: float) -> None:
        if timing.works.runway in workspace.rules.layout.names:
            question.ask(workspace, timing.works.at(start))

    def look_at_clicked() -> None:
        for point in st.session_state[_CURVE].selection.points[:1]:
            if start := point.get("customdata"):
                look_at(start[0])

    figure = cost_by_start(timing, clock, asked.rules.costs)
    chart(figure, _CURVE, on_select=guarded(workspace, look_at_clicked), selection_mode="points")
    if not request.job.active:
        with st.container(horizontal=True, vertical_alignment="bottom"):
            starts = {each.start: words.short_time(each.start, clock) for each in timing.slots}
            best = (timing.cheapest or timing.slots)[0].start
            choice = remembered(workspace, f"closure-start-{hash(timing)}", best, starts)
            start = st.selectbox("Start", width=130, **choice)
            st.button("See who is hit", on_click=guarded(workspace, look_at), args=(start,))
            report_button(asked, "closure-times", timing_report(timing, asked))
    st.caption(plain(f"{words.curve_note(timing, clock)} Click a dot to see who is hit."))
    with st.expander("The figures"):
        fitted_table("starts", words.timing_table(timing, asked))


def _controls(workspace: Workspace) -> Works | None:
    instance, targets = workspace.instance, workspace.instance.column("target")
    unit, label = (60, "for (minutes)") if instance.clock else (1, "for (time units)")
    with st.container(horizontal=True, vertical_alignment="bottom"):
        runway, operation = question.closed_runway(workspace)
        usual = float(question.usual_length(workspace) / unit)
        field = remembered(workspace, question.time_field(workspace, "length"), usual)
        length = st.number_input(label, 0.0, step=5.0, format="%g", width=130, **field)
        since, until = (
            st.text_input(
                name,
                width=110,
                max_chars=30,
                placeholder=words.short_time(float(own), instance.clock),
                **remembered_text(workspace, question.time_field(workspace, name), ""),
            )
            for name, own in (("not before", targets.min()), ("open again by", targets.max()))
        )
        stuck = bool(workspace.rule_book.problems)
        pressed = st.button("Find the time", type="primary", disabled=stuck)
    try:
        span = parse_span(since, until, instance)
        works = works_within(instance, runway, length * unit, span, operation=operation)
    except InputError as error:
        st.error(plain(str(error)), icon=":material/error:")
        return None
    if pressed:
        options = {"asked": closure_question(workspace.question), "expected": len(works.starts)}
        start = guarded(workspace, workspace.start)
        start("timing", "Pricing each start", job_work.time_closure, works, **options)
        st.rerun()
    return works
