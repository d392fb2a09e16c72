"""What the user's last change to the plan cost, and who moved."""

from functools import partial

import streamlit as st

from alp_core.analysis.measures import who_moved
from alp_core.analysis.wording import cost_unit, counted, money_in, objective_figure
from alp_core.jobs.job_work import Answer
from alp_core.problem.scenario import Scenario
from alp_core.problem.schedule import Schedule
from alp_ui.frame.widgets import plain, table
from alp_ui.frame.workspace import Workspace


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
    unit, money = " (s)" * new.instance.clock, cost_unit(new.rules.costs, new.instance.clock)
    with st.expander("Who moved"):
        table(
            [
                {
                    "Flight": new.instance.flights[move.flight].id,
                    "Runway before": old.rules.runway_name(move.runway_before),
                    "Runway now": new.rules.runway_name(move.runway_after),
                    f"Later by{unit}": move.time_change,
                    f"Extra cost{money}": move.cost_change,
                }
                for move in moves
            ]
        )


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
