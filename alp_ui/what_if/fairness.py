"""The price of fairness: cost against the cap on delay."""

from dataclasses import replace

import streamlit as st

from alp_core.analysis.wording import duration
from alp_core.charts.fairness import cost_against_cap
from alp_core.jobs import job_work
from alp_core.problem.scenario import Scenario
from alp_core.reports.what_if_sections import fairness_report
from alp_core.what_if.fairness import Curve, fairness_question
from alp_core.what_if.fairness_words import fairness_table, price_of_fairness
from alp_ui.frame.widgets import chart, guarded, plain, remembered
from alp_ui.frame.workspace import Workspace
from alp_ui.what_if.reporting import report_button
from alp_ui.what_if.tables import fitted_table


def draw_curve(workspace: Workspace) -> None:
    workspace.start("fairness", "Pricing fairness", job_work.price_fairness)


def is_drawn(workspace: Workspace) -> bool:
    """Whether the curve that there is, or will be, is for the controls as they stand."""
    request = workspace.requests.get("fairness")
    return request is not None and _uncapped(request.asked) == _uncapped(workspace.question)


def fairness(workspace: Workspace) -> None:
    request = workspace.requests.get("fairness")
    curve: Curve | None = request.job.latest if request else None
    with st.container(horizontal=True, vertical_alignment="bottom"):
        st.button(
            "Price fairness",
            type="primary",
            disabled=bool(workspace.rule_book.problems),
            on_click=guarded(workspace, draw_curve),
            args=(workspace,),
        )
        if curve is not None and len(curve.points) > 1 and is_drawn(workspace):
            _take_a_cap(workspace, curve)
    if request is None or curve is None:
        if request is None or not request.job.active:
            st.info(
                "The cheapest plan holds cheap flights for as long as it pays. Press Price "
                "fairness to see what each cap on delay would cost."
            )
        return
    if not is_drawn(workspace):
        st.warning("The controls have changed since this was run.", icon=":material/history:")
    elif not curve.finished and not request.job.active:
        st.caption("Stopped before the curve was complete.")
    curve = replace(curve, own_cap=workspace.rules.max_delay)
    st.info(plain(price_of_fairness(curve)), icon=":material/flag:")
    if curve.points:
        chart(cost_against_cap(curve), "fairness-curve")
        # A plan's worst delay is its cap, or all but.
        records = [{k: row[k] for k in row if k != "Worst delay"} for row in fairness_table(curve)]
        fitted_table("fairness", records)
        st.caption(
            "Each point is the cheapest plan in which no flight is later than the cap. The engine "
            "finds it, whatever the method, with the time limit for each. The line only joins the "
            "points. An open dot is not proven, and its whisker reaches down to the bound."
        )
        report_button(request.asked, "fairness", fairness_report(curve, request.asked))
    for note in curve.uncapped.notes:
        st.caption(plain(note))


def _uncapped(asked: Scenario) -> Scenario:
    return fairness_question(replace(asked, rules=replace(asked.rules, max_delay=None)))


def _take_a_cap(workspace: Workspace, curve: Curve) -> None:
    def take(cap: float) -> None:
        workspace.rule_book.change(max_delay=cap)
        workspace.solve()

    caps = {point.cap: duration(point.cap, workspace.instance.clock) for point in curve.points}
    cap = st.selectbox("Cap", width=150, **remembered(workspace, "fairness-cap", None, caps))
    st.button("Plan with this cap", on_click=guarded(workspace, take), args=(cap,))
