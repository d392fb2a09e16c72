"""The Plan page's headline: the figures of a result, or why there is no plan."""

from dataclasses import replace

import streamlit as st

from alp_core.analysis import wording
from alp_core.analysis.decisions import listed
from alp_core.jobs import job_work
from alp_core.methods.registry import method_label
from alp_core.problem.rules import Rules
from alp_core.problem.schedule import Schedule
from alp_core.reports.summary import has_other_aim, method_line
from alp_ui.frame.widgets import guarded, plain
from alp_ui.frame.workspace import Workspace
from alp_ui.plan import dead_end, figures, plan_views, terms
from alp_ui.plan.shown import Shown

_OPTIMUM = "optimum"  # the kind of job, which Partitions shares


def headline(workspace: Workspace, shown: Shown) -> None:
    asked, result = shown.asked, shown.answer.result
    request = workspace.requests.get("plan")
    solving = request is not None and request.job.active
    st.html(f"<style>{figures.STYLE}{terms.STYLE}{plan_views.STYLE}</style>")
    with st.container():
        if not workspace.is_current(asked):
            advice = (
                "A new one is on its way." if solving else "Press Solve to bring it up to date."
            )
            st.warning(
                f"This result no longer matches the controls. {advice}", icon=":material/history:"
            )
    with st.container():
        if result.schedule is None:
            dead_end.show(workspace, asked, shown.answer)
        else:
            figures.show(shown, result.schedule)
    with st.container(horizontal=True, vertical_alignment="center", key="terms"):
        with st.container(key="what-ran"):
            st.caption(plain(_what_ran(shown)))
            terms.ceiling_link(shown)
        terms.show(workspace, shown)
        if not solving:
            _offer_optimum(workspace, shown)
    with st.container(gap="xxsmall"):
        if result.schedule is not None and not shown.stands_in:
            _caveats(shown, result.schedule, solving)
        for note in result.notes:
            st.caption(f":material/info: {plain(note)}")


def _what_ran(shown: Shown) -> str:
    asked, result, baseline = shown.asked, shown.answer.result, shown.answer.baseline
    where = f"{asked.name} on {_runways(asked.rules)}."
    if shown.stands_in:
        method = method_label(asked.settings.method, asked.settings.strengthen)
        return f"{where} FCFS stands in until there is a plan from {method}."
    ran = f"{where} {method_line(result, asked.settings)}."
    if result.status != "overrun" and result.schedule and baseline and baseline.schedule.overrun:
        return f"{ran} FCFS itself {wording.overrun_clause(baseline.schedule)} here."
    return ran


def _runways(rules: Rules) -> str:
    if rules.airport is None:
        return wording.counted(rules.runways, "runway")
    names = f"runway{'s' * (rules.runways > 1)} {listed(rules.airport.names)}"
    return names + f" ({rules.airport.name})" * bool(rules.airport.name)


def _caveats(shown: Shown, schedule: Schedule, solving: bool) -> None:
    result, settings = shown.answer.result, shown.asked.settings
    if has_other_aim(result, settings):
        with st.container(horizontal=True, vertical_alignment="center"):
            aim = wording.objective_sentence(schedule, shown.answer.baseline, settings.objective)
            st.caption(f":material/flag: {plain(aim)}")
            if settings.objective == "worst-delay":
                terms.fairness_link("The price of fairness")
    if result.status == "overrun" and not solving:
        st.warning(plain(wording.status_sentence(result)), icon=":material/warning:")


def _offer_optimum(workspace: Workspace, shown: Shown) -> None:
    asked, known = shown.asked, workspace.optimum_of(shown.asked)
    could_tell = asked.settings.method != "auto" and asked.settings.objective == "cost"
    if not could_tell or shown.answer.result.status != "feasible" or (known and known.reached):
        return
    settings = replace(asked.settings, method="auto", solver=None)
    request = workspace.requests.get(_OPTIMUM)
    st.button(
        "How far from the optimum?",
        type="tertiary",
        icon=":material/search:",
        help="Looks for the best plan, within the time limit. This one stays on show.",
        disabled=request is not None and request.job.active,
        on_click=guarded(workspace, workspace.start),
        args=(_OPTIMUM, "Finding the optimum", job_work.plan),
        kwargs={"asked": replace(asked, settings=settings, result=None)},
    )
