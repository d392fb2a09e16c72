"""When nothing fits: whose decision it is, which flights and why, and the ways out that work."""

import time
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

from alp_core.analysis import ways_out
from alp_core.analysis.conflict import find_conflict
from alp_core.analysis.decisions import (
    Decision,
    as_dict,
    decisions_in,
    exact_duration,
    listed,
    noun,
    undoing,
    without,
)
from alp_core.analysis.probing import Probe, pared_down
from alp_core.analysis.ways_out import Least, Undo
from alp_core.analysis.wording import duration
from alp_core.engine import warmup
from alp_core.engine.api import load_kernels
from alp_core.problem.instance import Instance
from alp_core.problem.limits import MAX_RUNWAYS
from alp_core.problem.rules import Rules
from alp_core.solver_model.grid import make_task
from alp_core.solver_model.run import Run

_STAGE_SHARE = 0.5  # of the time left: a hard stage starves no other, and the last ends in time


@dataclass(frozen=True)
class Diagnosis:
    flights: tuple[str, ...]  # these cannot all land, whatever the others do
    start: float
    end: float
    reason: str
    runways_needed: int | None  # the fewest on which a plan was found
    remedy: str
    decisions: tuple[Decision, ...] = ()  # the traffic fits with none, and not with these
    undo: tuple[Undo, ...] = ()  # any one of these gives a plan
    holding_needed: float | None = None  # the least found that, added to every latest time, fits

    @property
    def can_overrun(self) -> bool:
        """Whether there is a plan that keeps everything but the latest times."""
        return self.holding_needed is not None

    def to_dict(self) -> dict[str, Any]:
        return vars(self) | {
            "decisions": list(map(as_dict, self.decisions)),
            "undo": [
                {"decisions": list(map(as_dict, undo.decisions)), "runways": undo.runways}
                for undo in self.undo
            ],
        }


def diagnose(
    instance: Instance,
    rules: Rules,
    time_limit: float = 5.0,
    stop: Callable[[], bool] = lambda: False,
) -> Diagnosis:
    """Explain traffic that has been proven infeasible under `rules`."""
    task, grid = make_task(instance, rules)
    if warmup.is_compiled():  # or loading would take the first stage's time
        load_kernels(Run(task, time_limit, stop), ("bound", "search", "branching"))
    deadline = time.monotonic() + time_limit
    probe, decided = Probe(instance, deadline, stop), decisions_in(rules)

    def only(decisions: Sequence[Decision]) -> Rules:
        return without(rules, set(decided) - set(decisions))

    fits_freely = probe.share(_STAGE_SHARE).fits_under(only([])) if decided else False
    cause: list[Decision] = []
    undo: list[Undo] = []
    if fits_freely:
        stage = probe.share(_STAGE_SHARE)
        cause = pared_down(decided, lambda some: stage.fits_under(only(some)) is False)
        undo = ways_out.what_to_undo(probe.share(_STAGE_SHARE), rules, cause)
    conflict = find_conflict(
        probe.share(_STAGE_SHARE), rules if fits_freely is None else only(cause)
    )
    runways = ways_out.fewest_runways(probe.share(_STAGE_SHARE), rules)
    if decided and not undo and runways.amount is None:
        undo = ways_out.undo_with_more_runways(probe.share(_STAGE_SHARE), rules)
    holding = ways_out.least_holding(probe.share(_STAGE_SHARE), task, grid)

    reason = conflict.sentences
    if cause:
        reason = f"{_blame(cause, instance.clock)} {reason}"
    elif decided and fits_freely is False:
        reason += " That is so with or without the rules that you set."
    return Diagnosis(
        conflict.flights,
        conflict.start,
        conflict.end,
        reason,
        None if runways.amount is None else int(runways.amount),
        _remedy(undo, runways, holding, instance.clock),
        tuple(cause),
        tuple(undo),
        holding.amount,
    )


def undo_command(undo: Undo, clock: bool) -> str:
    commands = [undoing(decision, clock) for decision in undo.decisions]
    more_runways = "" if undo.runways is None else f", and use {undo.runways} runways"
    return listed(commands) + more_runways


def holding_text(extra: float, clock: bool) -> str:
    return duration(extra, clock) if clock else exact_duration(extra, clock)


def capitalised(text: str) -> str:
    """Unlike str.capitalize, it leaves callsigns alone."""
    return text[:1].upper() + text[1:]


def _blame(cause: Sequence[Decision], clock: bool) -> str:
    names = capitalised(listed([noun(decision, clock) for decision in cause]))
    verdicts = {1: "is the cause", 2: "cannot both be kept"}
    return f"{names} {verdicts.get(len(cause), 'cannot all be kept')}."


def _remedy(undo: Sequence[Undo], runways: Least, holding: Least, clock: bool) -> str:
    ways = []
    if undo:
        ways.append(", or ".join(undo_command(each, clock) for each in undo))
    if runways.amount is not None:
        fewest = ", the fewest that would do" * runways.proven
        ways.append(f"use {runways.amount} runways{fewest}")
    if holding.amount is not None:
        least = f", the least{' in whole minutes' * clock} that would do"
        least = least if holding.proven else " (less may do)"
        ways.append(f"allow every flight {holding_text(holding.amount, clock)} more holding{least}")
    if ways:
        return f"{capitalised('. Or '.join(ways))}."
    if runways.proven and holding.proven:
        return f"Neither more runways (up to {MAX_RUNWAYS}) nor more holding would do."
    return "No way out was found in the time allowed."
