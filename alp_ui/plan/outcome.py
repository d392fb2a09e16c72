"""What the user's last change to the plan cost, and who moved."""

from functools import partial

import streamlit as st

from alp_core.analysis.measures import who_moved
from alp_core.analysis.wording import counted, money_in, objective_figure
from alp_core.formats.tables import Rows
from alp_core.jobs.job_work import Answer
from alp_core.problem.scenario import Scenario
from alp_core.problem.schedule import Schedule
from alp_ui.frame.widgets import plain
from alp_ui.frame.workspace import Workspace
from alp_ui.plan.tables import plan_table


def plan_before(workspace: Workspace) -> Schedule | None:
    change = workspace.change
    return change.before.schedule if change and change.before else None


def sentence(workspace: Workspace, asked: Scenario, answer: Answer) -> str:
    if (change := workspace.change) is None:
        return ""
    if change.refused:
        return change.title
    old, new = plan_before(workspace), answer.result.schedule
    if change.before is None or old is None or new is None or not workspace.is_current(asked):
        return f"{change.title}."
    extra, priced = new.cost - old.cost, partial(money_in, new)
    cost = f"{'saves' if extra < 0 else 'costs'} {priced(abs(extra))}"
    cost += f" ({priced(old.cost)} before, {priced(new.cost)} now)"
    moved = counted(len(who_moved(old, new)), "flight")
    proven = change.before.status == answer.result.status == "optimal"
    doubt = " Not both plans are proven best." if answer.final else " The search goes on."
    aim = _aim_moved(old, new, asked.settings.objective)
    return f"{change.title} {cost}, and {moved} moved.{aim}{doubt * (not proven)}"


def show(workspace: Workspace, asked: Scenario, answer: Answer) -> None:
    """For a view without a timeline, which would say it itself."""
    if answer.result.schedule is not None and (words := sentence(workspace, asked, answer)):
        st.info(plain(words), icon=":material/push_pin:")
        who_moved_table(workspace, answer.result.schedule)


def who_moved_table(workspace: Workspace, new: Schedule) -> None:
    if (old := plan_before(workspace)) is None or not (moves := who_moved(old, new)):
        return
    rows: Rows = [["id", "runway_before", "runway_now", "later_by", "extra_cost"]]
    for move in moves:
        runways = (
            old.rules.runway_name(move.runway_before),
            new.rules.runway_name(move.runway_after),
        )
        flight = new.instance.flights[move.flight].id
        rows.append([flight, *runways, move.time_change, move.cost_change])
    with st.expander("Who moved"):
        plan_table(rows, new)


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
