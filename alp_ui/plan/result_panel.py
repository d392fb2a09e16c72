"""The Plan page's headline: the figures of a result, or why there is no plan."""

import streamlit as st

from alp_core.analysis import wording
from alp_core.analysis.measures import measure
from alp_core.jobs.job_work import Answer
from alp_core.problem.scenario import Scenario
from alp_core.reports.summary import method_line
from alp_ui.frame.widgets import plain
from alp_ui.frame.workspace import Workspace
from alp_ui.plan import dead_end


def headline(workspace: Workspace, asked: Scenario, answer: Answer) -> None:
    request = workspace.requests.get("plan")
    solving = request is not None and request.job.active
    with st.container():
        if not workspace.is_current(asked):
            advice = (
                "A new one is on its way." if solving else "Press Solve to bring it up to date."
            )
            st.warning(
                f"This result no longer matches the controls. {advice}", icon=":material/history:"
            )
        if answer.result.schedule is None:
            dead_end.show(workspace, asked, answer)
        else:
            _figures(asked, answer, solving)
        for note in answer.result.notes:
            st.caption(f":material/info: {plain(note)}")


def _figures(asked: Scenario, answer: Answer, solving: bool) -> None:
    result, baseline, clock = answer.result, answer.baseline, asked.instance.clock
    assert result.schedule is not None
    measures = measure(result.schedule)
    share = baseline and baseline.share_saved(result)
    cost, saving, status, mean, worst = st.columns([4, 6, 5, 4, 4])
    cost.metric(
        "Cost", wording.money(result.cost), help="What landing early and late costs in all."
    )
    saving.metric(
        f"Saving against FCFS ({asked.settings.fcfs_order} order)",
        wording.money(baseline.saving(result) if baseline else None)
        + (f" ({share:.0%})" if share else ""),
        help="FCFS is first come, first served. "
        + plain(wording.saving_sentence(result, baseline)),
    )
    status.metric("Status", wording.verdict(result), help=plain(wording.status_sentence(result)))
    unit = None if clock else "In the file's own unit of time."
    mean.metric("Mean delay", wording.duration(measures.mean_delay, clock), help=unit)
    worst.metric("Worst delay", wording.duration(measures.worst_delay, clock), help=unit)
    runways = wording.counted(result.runways, "runway")
    st.caption(plain(f"{asked.name} on {runways}. {method_line(result, asked.settings)}."))
    if result.status == "overrun" and not solving:
        st.warning(plain(wording.status_sentence(result)), icon=":material/warning:")
    elif baseline is not None and baseline.schedule.overrun:
        st.caption(":material/info: FCFS itself lands flights past their latest times here.")
