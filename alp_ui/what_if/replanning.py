"""What would really be saved: FCFS, live replanning and perfect foresight on the same days."""

from functools import partial

import streamlit as st

from alp_core.jobs import job_work
from alp_core.problem.scenario import Scenario
from alp_core.reports.replanning_section import replanning_parts, replanning_section
from alp_core.what_if.replanning import candidates
from alp_core.what_if.replanning.candidates import Candidate, essentials
from alp_core.what_if.replanning.judging import Brief
from alp_core.what_if.replanning.record import Comparison, Subject
from alp_core.what_if.replanning.wording import Units, drawn_days, how_far, overrun_warning
from alp_ui.frame.widgets import chart, guarded, plain, remembered
from alp_ui.frame.workspace import Request, Workspace
from alp_ui.what_if.drawn_days import drawn_days_control
from alp_ui.what_if.layouts import choose_layouts
from alp_ui.what_if.question import asked_on, explain_counts, up_to
from alp_ui.what_if.reporting import report_with_plan_on_show
from alp_ui.what_if.tables import fitted_table

_SUBJECT, _LINKED = "replanning-subject", "replanning-linked"
_SUBJECTS: dict[Subject, str] = {
    "runways": "With another runway",
    "layouts": "With another layout",
    "horizon": "By planning further ahead",
}
_THREE_WAYS = (
    "Plan's saving assumes that the whole day is known. Press Compare to plan the same uncertain "
    "days three ways: first come, first served (FCFS); replanning live as flights appear, which is "
    "what an airport could have; and with perfect foresight."
)
_CURVE = (
    "Press Compare to see what live replanning saves against first come, first served (FCFS) when "
    "flights are known sooner or later (the horizon), and fixed sooner or later (the freeze)."
)
_LONGEST = 1e9


_Choice = tuple[Scenario, list[Candidate]]


def follow_link(workspace: Workspace) -> None:
    """Whoever comes from Plan's saving wants the answer, not a button."""
    workspace.view |= {_SUBJECT: "runways", _LINKED: True}


def replanning(workspace: Workspace) -> None:
    subject: Subject = st.radio(
        "Question",
        horizontal=True,
        label_visibility="collapsed",
        **remembered(workspace, _SUBJECT, "runways", _SUBJECTS),
    )
    controls, kind = st.container(horizontal=True, vertical_alignment="bottom"), f"live-{subject}"
    with controls:
        choose = {"runways": _counts, "layouts": _layouts, "horizon": _horizons}[subject]
        asked, tried = choose(workspace)
    if subject == "runways":
        explain_counts(workspace)
    brief = Brief(subject, tried, *drawn_days_control(workspace, for_curve=subject == "horizon"))
    start = guarded(
        workspace,
        partial(workspace.start, kind, "Replaying", job_work.judge_three_ways, brief, asked=asked),
    )
    barred = not tried or bool(workspace.rule_book.problems)
    controls.button("Compare", type="primary", disabled=barred, on_click=start)
    days = drawn_days(brief.uncertainty, brief.uncertainty.runs, Units(asked))
    controls.caption(plain(f"{days}."), width="content")
    request = workspace.requests.get(kind)
    current = request is not None and request.job.arguments[-1] == brief
    if workspace.view.pop(_LINKED, False) and not (current or barred):
        start()
        st.rerun()
    comparison: Comparison | None = request.job.latest if request else None
    if request is not None and comparison is not None and comparison.rows:
        _answer(workspace, request, comparison, current)
    elif request is not None and request.job.active:
        st.caption("The first figures come when the first replay has ended.")
    else:
        if request is not None and request.job.stop_asked:
            st.caption("Stopped before the first replay had ended.")
        st.info(_CURVE if subject == "horizon" else _THREE_WAYS)


def _counts(workspace: Workspace) -> _Choice:
    counts = up_to(workspace)
    asked = essentials(asked_on(workspace, counts[-1]))
    return asked, candidates.on_counts(asked, counts, workspace.rules)


def _layouts(workspace: Workspace) -> _Choice:
    layouts = choose_layouts(workspace)
    most = max((len(each.runways) for each in layouts.values()), default=1)
    asked = essentials(asked_on(workspace, most))
    return asked, candidates.on_layouts(asked, layouts, workspace.rules)


def _horizons(workspace: Workspace) -> _Choice:
    asked = essentials(workspace.question)
    unit, scale = ("minutes", 60) if asked.instance.clock else ("time units", 1)

    def longest(what: str, least: float, usual: float, help: str) -> float:
        usual = min(usual / scale, _LONGEST)
        control = remembered(workspace, f"longest-{what}-{usual}", usual)
        label = f"Up to {what} ({unit})"
        typed: float = st.number_input(
            label, least, _LONGEST, step=5.0, format="%g", width=210, help=help, **control
        )
        return typed * scale

    horizon, freeze = candidates.usual_reach(asked)
    reach = (
        longest("horizon", 0.001, horizon, "How long before its target a flight becomes known."),
        longest("freeze", 0.0, freeze, "A flight planned within this of now is no longer moved."),
    )
    return asked, candidates.on_horizons(asked, *reach)


def _answer(workspace: Workspace, request: Request, comparison: Comparison, current: bool) -> None:
    asked = request.asked
    if not current:
        st.warning(
            "The controls have changed since this was run. Press Compare.",
            icon=":material/history:",
        )
    parts = replanning_parts(comparison, asked)
    short = ""
    if not comparison.complete:
        short = f"{'So far,' if request.job.active else 'Stopped after'} {how_far(comparison)}. "
    st.info(plain(short + parts.sentences), icon=":material/flag:")
    if warning := overrun_warning(comparison, asked):
        st.warning(plain(warning), icon=":material/warning:")
    with st.container(horizontal=True, key="charts-in-a-row"):
        for place, figure in enumerate(parts.figures):
            chart(figure, f"live-{comparison.subject}-{place}")
    if parts.table:
        fitted_table("replanning", parts.table)
    st.caption(plain("\n".join(parts.notes)))
    if current:
        section = partial(replanning_section, comparison, asked)
        which = "for the day as timetabled, with all of it known"
        report_with_plan_on_show(workspace, "replanning", section, which)
