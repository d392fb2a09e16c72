"""A user's decisions about single flights. Each is tried first, and stands only if a plan fits."""

from dataclasses import replace

from alp_core.analysis.overruling import repinned
from alp_core.jobs import job_work
from alp_core.problem.instance import Instance
from alp_core.problem.rules import Pin, Rules
from alp_ui.frame.fitting import pins_by_name
from alp_ui.frame.work.moments import Change, Trial
from alp_ui.frame.work.traffic import Traffic
from alp_ui.frame.workspace import Workspace

_TRIAL = "trial"
_PATIENCE_SECONDS = 0.5  # for the whole answer, which spares a redraw; then for any plan


def pin(workspace: Workspace, title: str, *pins: Pin, unpinned: str | None = None) -> None:
    attempt(
        workspace, title, workspace.traffic, repinned(workspace.rules, *pins, unpinned=unpinned)
    )


def edit(workspace: Workspace, title: str, instance: Instance, note: str) -> None:
    pins = tuple(each for each in workspace.rules.pins if each.flight in instance.index_of)
    traffic = workspace.traffic.edited(instance, note)
    attempt(workspace, title, traffic, replace(workspace.rules, pins=pins))


def insist(workspace: Workspace, flight: str, decided: Pin | None) -> None:
    """Set or lift a pin untried. If nothing fits then, the page says why and offers ways out."""
    rules = repinned(workspace.rules, *filter(None, [decided]), unpinned=flight)
    rules.check_against(workspace.instance)
    title, before = f"{'Pinning' if decided else 'Unpinning'} {flight}", workspace.moment
    workspace.history.record(title, before)
    workspace.rules = rules
    workspace.solve(earlier=before.plan)
    workspace.change = Change(title, before.result)


def attempt(workspace: Workspace, title: str, traffic: Traffic, rules: Rules) -> None:
    rules.check_against(traffic.instance)
    before = workspace.moment
    asked = replace(workspace.question, name=traffic.name, instance=traffic.instance, rules=rules)
    request = workspace.start(_TRIAL, title, job_work.plan, False, before.plan, asked=asked)
    workspace.trial = Trial(traffic, workspace.question)
    request.wait(_PATIENCE_SECONDS)
    request.wait(_PATIENCE_SECONDS, for_first=True)
    settle(workspace)


def settle(workspace: Workspace) -> None:
    """Take a trial's first plan, or say why there is none."""
    request, trial = workspace.requests.get(_TRIAL), workspace.trial
    if request is None or trial is None:
        return
    ended, answer = not request.job.active, request.job.latest
    if not workspace.is_current(trial.instead_of):
        workspace.queue.stop(request.job)
        refuse(workspace, f"{request.title} was given up, as the controls changed meanwhile.")
    elif answer is not None and answer.result.schedule is not None:
        before = workspace.moment
        del workspace.requests[_TRIAL]
        workspace.history.record(request.title, before)
        workspace.go_on_with(trial.traffic, pins_by_name(request.asked.rules), request)
        workspace.change = Change(request.title, before.result)
    elif not ended:
        return
    elif answer is not None and answer.result.status == "infeasible":
        reason = f" {answer.diagnosis.reason}" if answer.diagnosis else ""
        refuse(workspace, f"{request.title} leaves no plan, so nothing was changed.{reason}")
    else:
        cause = request.job.error or "No plan was found in the time allowed."
        refuse(workspace, f"{request.title} was given up, so nothing was changed. {cause}")
    workspace.requests.pop(_TRIAL, None)
    workspace.trial = None


def refuse(workspace: Workspace, reason: str) -> None:
    workspace.change = Change(reason, None, refused=True)


def travel(workspace: Workspace, forwards: bool) -> None:
    """Undo, or redo. Only the traffic and the pins go back; other rules stay as they are now."""
    now = workspace.moment
    if (step := workspace.history.travel(now, forwards)) is None:
        refuse(workspace, f"There is nothing to {'redo' if forwards else 'undo'}.")
        return
    then = step.state
    workspace.go_on_with(then.traffic, then.pins)
    if then.answered is not None and workspace.is_current(then.answered[0]):
        workspace.show(*then.answered)
    else:
        workspace.solve(earlier=then.plan or now.plan)
    title = step.title if forwards else f"Undoing “{step.title}”"
    workspace.change = Change(title, now.result)
