"""Keeps the replay in step with the controls, and carries out the user's actions. No Streamlit.

The untouched day and the user's own are a job each. An action is tried in a third, which
becomes the user's day if it can be done.
"""

from dataclasses import replace
from itertools import count
from typing import Any

from alp_core.analysis.wording import counted
from alp_core.jobs import job_work
from alp_core.live.actions import title_of
from alp_core.live.tape import Tape
from alp_core.live.telling import action_sentence
from alp_core.problem.errors import InputError
from alp_core.problem.live import Action
from alp_ui.frame.work.console import Steered
from alp_ui.frame.work.moments import Change
from alp_ui.frame.workspace import Request, Workspace

MOST_FLIGHTS = 3_000

_UNTOUCHED, _STEERED, _TRIAL = "replay", "steered replay", "action"
_PATIENCE_SECONDS = 1.0  # most answers come within this, and then the page is drawn only once
_FIELDS = ("flight", "length", "runway", "like", "leader")


def can_play(workspace: Workspace) -> bool:
    return len(workspace.instance) <= MOST_FLIGHTS and not workspace.rule_book.problems


def catch_up(workspace: Workspace) -> None:
    """Before the page is drawn."""
    _settle(workspace)
    actions = workspace.console.setup.actions
    if can_play(workspace):
        for kind, own in {_UNTOUCHED: (), **({_STEERED: actions} if actions else {})}.items():
            if _current(workspace, kind, own) is None:
                _start(workspace, kind, own, like=None)


def played(workspace: Workspace) -> Request | None:
    """The job of the day on show."""
    actions = workspace.console.setup.actions
    return _current(workspace, _STEERED if actions else _UNTOUCHED, actions)


def untouched(workspace: Workspace) -> Request | None:
    return _current(workspace, _UNTOUCHED, ())


def tape_of(request: Request | None) -> Tape | None:
    latest = request and request.job.latest
    return latest if isinstance(latest, Tape) and latest.updates else None


def was_cut_short(request: Request | None) -> bool:
    if request is None or request.job.active or isinstance(request.job.latest, str):
        return False
    tape = request.job.latest
    return (
        tape is None
        or tape.replay is None
        or tape.replay.stopped
        or (
            tape.flown is not None
            and tape.foresight is None
            and request.job.stop_asked is not None
            and not tape.question.actions
        )
    )


def finish(workspace: Workspace) -> None:
    """Go on with whatever was stopped."""
    for kind, actions in ((_UNTOUCHED, ()), (_STEERED, workspace.console.setup.actions)):
        if was_cut_short(request := _current(workspace, kind, actions)):
            _start(workspace, kind, actions, like=tape_of(request))


def obey(workspace: Workspace, order: dict[str, Any]) -> None:
    with workspace.changing:
        _settle(workspace)
        try:
            if order["kind"] in ("undo", "redo"):
                _travel(workspace, forwards=order["kind"] == "redo")
            else:
                _attempt(workspace, _action(workspace, order))
        except InputError as error:
            _refuse(workspace, f"{error} Nothing was changed.")


def start_over(workspace: Workspace) -> None:
    console = workspace.console
    console.history.record("Clearing the actions", _steered(workspace))
    _go_on_with(workspace, Steered((), None), "The day is untouched again.")


def sentence(workspace: Workspace) -> str:
    """What the last order did."""
    change, before, tape = (
        workspace.console.change,
        workspace.console.before,
        tape_of(played(workspace)),
    )
    if change is None or before is None:
        return change.title if change else ""
    if tape is None or len(tape.question.actions) - 1 in tape.refusals or not tape.effects:
        return ""
    without = before.tape if before.actions else tape_of(untouched(workspace))
    is_rival = without is not None and without.question == replace(
        tape.question, actions=tape.question.actions[:-1]
    )
    return action_sentence(tape, without if is_rival else None) + change.title


def _action(workspace: Workspace, order: dict[str, Any]) -> Action:
    given = {name: order[name] for name in _FIELDS if order.get(name) is not None}
    if order["kind"] == "pop-up":
        taken = {*workspace.instance.index_of, *(a.flight for a in workspace.console.setup.actions)}
        given["flight"] = next(name for n in count(1) if (name := f"POP{n}") not in taken)
    return Action(order["now"], order["kind"], at=order.get("time"), **given)


def _attempt(workspace: Workspace, action: Action) -> None:
    if (tape := tape_of(played(workspace))) is None:
        raise InputError("The day on show was no longer the current one.")
    earlier = (each for each in workspace.console.setup.actions if each.time <= action.time)
    request = _start(workspace, _TRIAL, (*earlier, action), like=tape)
    request.wait(_PATIENCE_SECONDS, for_first=True)
    _settle(workspace)


def _settle(workspace: Workspace) -> None:
    if (request := workspace.requests.get(_TRIAL)) is None:
        return
    console, actions = workspace.console, request.asked.live.actions
    ended, answer = not request.job.active, request.job.latest
    title = title_of(actions[-1], request.asked.rules, request.asked.instance.clock)
    if _current(workspace, _TRIAL, actions) is None:
        cause = "The controls changed meanwhile."
    elif isinstance(answer, Tape) and len(actions) - 1 in answer.refusals:
        cause = answer.refusals[len(actions) - 1]
    elif isinstance(answer, Tape) and len(answer.effects) + len(answer.refusals) == len(actions):
        console.history.record(title, before := _steered(workspace))
        dropped = len(before.actions) - len(actions) + 1
        remark = (
            f" This replaces {counted(dropped, 'later action')}; Undo brings back the day before."
        )
        console.setup, console.before = request.asked.live, before
        console.change = Change(remark * bool(dropped), None)
        workspace.forget(_STEERED)
        workspace.requests[_STEERED] = workspace.requests.pop(_TRIAL)
        return
    elif not ended:
        return
    else:
        cause = answer if isinstance(answer, str) else request.job.error or "It was stopped."
    workspace.forget(_TRIAL)
    _refuse(workspace, f"{title} cannot be done, so nothing was changed. {cause}")


def _refuse(workspace: Workspace, reason: str) -> None:
    workspace.console.change, workspace.console.before = Change(reason, None, refused=True), None


def _steered(workspace: Workspace) -> Steered:
    return Steered(workspace.console.setup.actions, tape_of(played(workspace)))


def _travel(workspace: Workspace, forwards: bool) -> None:
    if (step := workspace.console.history.travel(_steered(workspace), forwards)) is None:
        raise InputError(f"There is nothing to {'redo' if forwards else 'undo'}.")
    _go_on_with(workspace, step.state, f"{'Redone' if forwards else 'Undone'}: {step.title}.")


def _go_on_with(workspace: Workspace, day: Steered, words: str) -> None:
    console = workspace.console
    console.setup = replace(console.setup, actions=day.actions)
    console.change, console.before = Change(words, None), None
    workspace.forget(_TRIAL)
    workspace.forget(_STEERED)
    if day.actions:
        _start(workspace, _STEERED, day.actions, day.tape).wait(_PATIENCE_SECONDS, for_first=True)


def _current(workspace: Workspace, kind: str, actions: tuple[Action, ...]) -> Request | None:
    if (request := workspace.requests.get(kind)) is None:
        return None
    asked, setup = request.asked, replace(workspace.console.setup, actions=actions)
    is_same = asked.instance is workspace.instance and asked.rules == workspace.rules
    return request if is_same and asked.live == setup else None


def _start(
    workspace: Workspace, kind: str, actions: tuple[Action, ...], like: Tape | None
) -> Request:
    """`like` may spare it the first steps."""
    asked = replace(workspace.question, live=replace(workspace.console.setup, actions=actions))
    title = "Working out your day" if actions else "Working out the day"
    return workspace.start(
        kind, title, job_work.replay, like, kind == _TRIAL, asked=asked, express=True
    )
