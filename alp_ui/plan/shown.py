"""The plan on show: the method's own, or FCFS's while the method has yet to find one."""

from dataclasses import replace
from typing import NamedTuple

from alp_core.analysis.optimum import Distance, distance
from alp_core.jobs.job_work import Answer
from alp_core.problem.result import Result, Status
from alp_core.problem.scenario import Scenario
from alp_ui.frame.workspace import Workspace


class Shown(NamedTuple):
    asked: Scenario
    answer: Answer
    stands_in: bool = False  # only to look at: it cannot be dragged, saved or handed on
    distance: Distance | None = None


def on_show(workspace: Workspace) -> Shown | None:
    # After a pin the plan before it stays, so that the flights that move are those that must.
    request = workspace.requests.get("plan")
    if request is not None and request.job.active and workspace.change is None:
        latest: Answer | None = request.job.latest
        if latest and latest.baseline and not (latest.final or latest.result.schedule):
            plan = latest.baseline.schedule
            status: Status = "overrun" if plan.overrun else "feasible"
            fcfs = Result(status, "fcfs", None, latest.result.runways, plan, None, 0.0)
            return Shown(request.asked, replace(latest, result=fcfs), stands_in=True)
    if (answered := workspace.answered) is None:
        return None
    asked, answer = answered
    return Shown(asked, answer, distance=distance(answer.result, workspace.optimum_of(asked)))
