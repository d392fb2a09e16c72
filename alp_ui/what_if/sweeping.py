"""What the sweeps over counts and over layouts share: their job, their table and their notes."""

from collections.abc import Callable, Collection, Sequence
from typing import Any

import streamlit as st

from alp_core.methods.registry import method_label
from alp_core.problem.result import Result
from alp_core.problem.scenario import Scenario
from alp_core.reports.what_if_sections import sweep_report
from alp_core.what_if.sweep import SweepRow
from alp_core.what_if.sweep_words import sweep_table
from alp_core.what_if.threshold import Threshold
from alp_ui.frame.rule_controls import OBJECTIVE_LABELS
from alp_ui.frame.widgets import items_of, plain
from alp_ui.frame.workspace import Workspace
from alp_ui.what_if.reporting import report_button
from alp_ui.what_if.tables import fitted_table


def start_sweep(
    workspace: Workspace,
    kind: str,
    work: Callable[..., None],
    asked: Scenario,
    tried: Collection[Any],
    threshold: Threshold,
    solved: Sequence[Result] = (),
) -> None:
    """`tried` are the counts or the layouts."""
    arguments = (tried, threshold, solved)
    workspace.start(kind, "Sweeping", work, *arguments, asked=asked, expected=len(tried))


def swept_rows(workspace: Workspace, kind: str, threshold: Threshold) -> list[SweepRow]:
    """A sweep that has ended is judged anew when the threshold changes. Its plans are kept."""
    request = workspace.requests.get(kind)
    if request and not request.job.active and request.job.items:
        asked, tried, judged_by, _ = request.job.arguments
        if judged_by != threshold:
            solved = [row.result for row in request.job.items]
            done = list(tried)[: len(solved)]
            again = {name: tried[name] for name in done} if isinstance(tried, dict) else done
            start_sweep(workspace, kind, request.job.work, asked, again, threshold, solved)
            st.rerun()
    return items_of(workspace, kind, ignore_runways=True)


def show_answer(rows: Sequence[SweepRow], asked: Scenario, sentences: str) -> None:
    answer = st.success if any(row.keeping.possible for row in rows) else st.info
    answer(plain(sentences), icon=":material/flag:")
    clock, costs = asked.instance.clock, asked.rules.costs
    records = sweep_table(rows, clock, costs, with_fcfs=False)
    fitted_table("sweep", records)


def show_notes(rows: Sequence[SweepRow], asked: Scenario) -> None:
    settings = asked.settings
    order, method = settings.fcfs_order, method_label(settings.method, settings.strengthen)
    if settings.objective != "cost":
        method += f". Objective: {OBJECTIVE_LABELS[settings.objective].lower()}"
    st.caption(
        f"Method: {method}. Cost and delays are those of its plan; whether any plan can keep the "
        "delay is the engine's answer, and a diamond is the plan that does, where that is another. "
        f"FCFS is first come, first served, in {order} order. A dash is no plan within the latest "
        "times. Utilisation is the share of runway time that separation takes."
    )
    for row in rows:
        for note in row.result.notes:
            st.caption(plain(f"On {row.label}: {note}"))
    report_button(asked, "layouts" if rows[0].layout else "runways", sweep_report(rows, asked))
