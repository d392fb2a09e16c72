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
    listed,
    noun,
    undoing,
    without,
)
from alp_core.analysis.probing import Probe, pared_down
from alp_core.analysis.ways_out import Least, Undo
from alp_core.analysis.wording import capitalised, counted
from alp_core.engine import warmup
from alp_core.engine.api import load_kernels
from alp_core.problem.clock import exact_duration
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
    cap_needed: float | None = None  # the least cap on delay found to fit
    can_overrun: bool = False  # a plan keeps everything but latest times and the cap on delay

    def to_dict(self) -> dict[str, Any]:
        return vars(self) | {
            "decisions": list(map(as_dict, self.decisions)),
            "undo": [undo.to_dict() for undo in self.undo],
        }


def diagnose(
    instance: Instance,
    rules: Rules,
    time_limit: float = 5.0,
    stop: Callable[[], bool] = lambda: False,
) -> Diagnosis:
    """Explain traffic that has been proven infeasible under `rules`."""
    if warmup.is_compiled():  # or loading would take the first stage's time
        load_kernels(
            Run(make_task(instance, rules)[0], time_limit, stop), ("bound", "search", "branching")
        )
    deadline = time.monotonic() + time_limit
    probe, decided = Probe(instance, deadline, stop), decisions_in(rules, instance)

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
        probe.share(_STAGE_SHARE), rules if fits_freely is None else only(cause), rules
    )
    runways = ways_out.fewest_runways(probe.share(_STAGE_SHARE), rules)
    if decided and not undo and runways.amount is None:
        undo = ways_out.undo_with_more_runways(probe.share(_STAGE_SHARE), rules)
    cap = ways_out.least_cap(probe.share(_STAGE_SHARE), rules)
    holding = ways_out.least_holding(probe.share(_STAGE_SHARE), rules)
    can_overrun = holding.amount is not None or cap.amount is not None
    if not can_overrun and not fits_freely:
        undo += ways_out.uncap_with_holding(probe.share(_STAGE_SHARE), rules)
    if not can_overrun and rules.max_delay is not None:
        can_overrun = any(each.holding for each in undo) or ways_out.can_overrun(probe, rules)

    reason = conflict.sentences
    if cause:
        reason = f"{_blame(cause, undo, instance.clock, rules)} {reason}"
    elif decided and fits_freely is False:
        reason += " That is so with or without the rules that you set."
    return Diagnosis(
        conflict.flights,
        conflict.start,
        conflict.end,
        reason,
        None if runways.amount is None else int(runways.amount),
        _remedy(undo, cap, runways, holding, instance.clock, rules),
        tuple(cause),
        tuple(undo),
        holding.amount,
        cap.amount,
        can_overrun,
    )


def undo_command(undo: Undo, clock: bool, rules: Rules) -> str:
    commands = [listed([undoing(decision, clock, rules) for decision in undo.decisions])]
    if undo.runways is not None:
        commands.append(runways_command(undo.runways, rules))
    if undo.holding is not None:
        commands.append(f"allow {exact_duration(undo.holding, clock)} more holding")
    return ", and ".join(commands)


def runways_command(runways: int, rules: Rules) -> str:
    """An airport gains runways that take all traffic, and that depend on none of its own."""
    if rules.airport is None:
        return f"use {runways} runways"
    kind = "runway" if rules.cross_separation else "independent runway"
    return f"add {counted(runways - rules.runways, kind)}"


def cap_command(cap: float, clock: bool) -> str:
    return f"raise the cap on delay to {exact_duration(cap, clock)}"


def _blame(cause: Sequence[Decision], undo: Sequence[Undo], clock: bool, rules: Rules) -> str:
    names = capitalised(listed([noun(decision, clock, rules) for decision in cause]))
    alone = "is the cause" if Undo(tuple(cause)) in undo else "leaves no plan by itself"
    verdicts = {1: alone, 2: "cannot both be kept"}
    return f"{names} {verdicts.get(len(cause), 'cannot all be kept')}."


def _remedy(
    undo: Sequence[Undo], cap: Least, runways: Least, holding: Least, clock: bool, rules: Rules
) -> str:
    def how_sure(least: Least) -> str:
        proven = f", the least{' in whole minutes' * clock} that would do"
        return proven if least.proven else " (less may do)"

    ways = []
    if cap.amount is not None:
        ways.append(cap_command(cap.amount, clock) + how_sure(cap))
    if undo:
        ways.append(", or ".join(undo_command(each, clock, rules) for each in undo))
    if runways.amount is not None:
        fewest = ", the fewest that would do" * runways.proven
        ways.append(runways_command(int(runways.amount), rules) + fewest)
    if holding.amount is not None:
        extra = exact_duration(holding.amount, clock)
        ways.append(f"allow every flight {extra} more holding{how_sure(holding)}")
    if ways:
        return f"{capitalised('. Or '.join(ways))}."
    if runways.proven and holding.proven:
        return f"Neither more runways (up to {MAX_RUNWAYS}) nor more holding would do."
    return "No way out was found in the time allowed."
