"""The Plan page's headline: the figures of a result, or why there is no plan."""

from functools import partial

import streamlit as st

from alp_core.analysis import wording
from alp_core.analysis.assumptions import assumptions
from alp_core.analysis.decisions import listed
from alp_core.analysis.measures import measure
from alp_core.analysis.saving import Baseline
from alp_core.jobs.job_work import Answer
from alp_core.problem.rules import Rules
from alp_core.problem.scenario import Scenario
from alp_core.problem.schedule import Schedule
from alp_core.reports.summary import airport_sentence, has_other_aim, method_line, rival_of
from alp_ui.frame.widgets import page_path, plain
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
    schedule, objective = result.schedule, asked.settings.objective
    measures, rival = measure(schedule), rival_of(result, baseline)
    share = baseline and baseline.share_saved(result)
    # A row that wraps, since columns would cut the figures short in a narrow window.
    row = st.container(horizontal=True, horizontal_alignment="distribute", gap="medium")
    metric = partial(row.metric, width="content")
    what = "What being early and late costs in all.", wording.fuel_sentence(schedule, rival)
    metric(
        "Cost", wording.money_in(schedule, result.cost), help=plain(" ".join(filter(None, what)))
    )
    metric(
        f"Saving against FCFS ({asked.settings.fcfs_order} order)",
        wording.money_in(schedule, baseline.saving(result) if baseline else None)
        + (f" ({share:.0%})" if share else ""),
        help="FCFS is first come, first served. "
        + plain(wording.saving_sentence(result, baseline)),
    )
    sureness = plain(wording.status_sentence(result, objective))
    metric("Status", wording.verdict(result), help=sureness)
    unit = None if clock else "In the file's own unit of time."
    metric("Mean delay", wording.duration(measures.mean_delay, clock), help=unit)
    metric("Worst delay", wording.duration(measures.worst_delay, clock), help=unit)
    with st.container(horizontal=True, vertical_alignment="center"):
        method = method_line(result, asked.settings)
        st.caption(plain(f"{asked.name} on {_runways(asked.rules)}. {method}."))
        _assumptions(schedule)
    if has_other_aim(result, asked.settings):
        _aim(schedule, baseline, objective)
    if result.status == "overrun" and not solving:
        st.warning(sureness, icon=":material/warning:")
    elif baseline is not None and baseline.schedule.overrun:
        fault = wording.overrun_clause(baseline.schedule)
        st.caption(f":material/info: FCFS itself {fault} here.")


def _runways(rules: Rules) -> str:
    if rules.airport is None:
        return wording.counted(rules.runways, "runway")
    names = f"runway{'s' * (rules.runways > 1)} {listed(rules.airport.names)}"
    return names + f" ({rules.airport.name})" * bool(rules.airport.name)


def _assumptions(schedule: Schedule) -> None:
    sentences = assumptions(schedule.instance, schedule.rules.costs)
    if schedule.rules.airport is not None:
        sentences.append(airport_sentence(schedule.rules, schedule.instance))
    with st.popover("What was assumed", type="tertiary"):
        st.markdown("\n".join(f"- {plain(sentence)}" for sentence in sentences))


def _aim(schedule: Schedule, baseline: Baseline | None, objective: str) -> None:
    with st.container(horizontal=True, vertical_alignment="center"):
        sentence = wording.objective_sentence(schedule, baseline, objective)
        st.caption(f":material/flag: {plain(sentence)}")
        if objective == "worst-delay":
            st.page_link(
                page_path("what_if"),
                label="The price of fairness",
                icon=":material/balance:",
                query_params={"tab": "fairness"},
            )
