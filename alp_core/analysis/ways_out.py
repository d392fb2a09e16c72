"""Changes after which traffic fits. Each is backed by a plan that was found with it."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any, NamedTuple

import numpy as np

from alp_core.analysis.decisions import Decision, DelayCap, as_dict, decisions_in, without
from alp_core.analysis.probing import Finding, Probe, pared_down
from alp_core.problem.arrays import Floats, Ints
from alp_core.problem.clock import plain_number
from alp_core.problem.instance import Instance
from alp_core.problem.limits import MAX_DECIMALS, MAX_RUNWAYS
from alp_core.problem.rules import Rules
from alp_core.solver_model.grid import TimeGrid, make_task
from alp_core.solver_model.task import Plan, Task

_MOST_ALTERNATIVES = 3


@dataclass(frozen=True)
class Undo:
    """Take back all these decisions and, if that is not enough, use more runways or holding."""

    decisions: tuple[Decision, ...]
    runways: int | None = None
    holding: float | None = None

    def to_dict(self) -> dict[str, Any]:
        holding = {} if self.holding is None else {"holding": self.holding}
        return {"decisions": list(map(as_dict, self.decisions)), "runways": self.runways, **holding}


class Least(NamedTuple):
    """The least found to do, or None. If `proven`, nothing less would do, or nothing at all."""

    amount: float | None
    proven: bool


def what_to_undo(probe: Probe, rules: Rules, suspects: Sequence[Decision]) -> list[Undo]:
    """For traffic that fits with no decisions: suspects that can each go alone, or else one set."""

    def frees(decisions: list[Decision]) -> bool:
        return probe.fits_under(without(rules, decisions)) is True

    everything = decisions_in(rules, probe.instance)
    if len(everything) == 1:
        return [Undo(tuple(everything))]
    # The latest decision is the likeliest mistake.
    alone: list[Undo] = []
    for suspect in reversed(suspects):
        if len(alone) < _MOST_ALTERNATIVES and frees([suspect]):
            alone.append(Undo((suspect,)))
    return alone or [Undo(tuple(pared_down(everything, frees)))]


def undo_with_more_runways(probe: Probe, rules: Rules) -> list[Undo]:
    """For too much traffic under rules that no number of runways can keep."""
    decisions = decisions_in(rules, probe.instance)
    runways = fewest_runways(probe, without(rules, decisions)).amount
    if runways is None:
        return []
    (undo,) = what_to_undo(probe, rules.with_runways(int(runways)), suspects=())
    return [replace(undo, runways=int(runways))]


def fewest_runways(probe: Probe, rules: Rules) -> Least:
    proven = True
    for runways in range(rules.runways + 1, MAX_RUNWAYS + 1):
        fits = probe.fits_under(rules.with_runways(runways))
        if fits:
            return Least(runways, proven)
        proven = fits is False  # which goes for fewer runways too
    return Least(None, proven)


def least_holding(probe: Probe, rules: Rules) -> Least:
    """How far every latest time must be put back. The cap on delay stays."""
    instance = probe.instance
    cap = instance.column("target") + (np.inf if rules.max_delay is None else rules.max_delay)
    return _least_wait(probe, rules, instance.column("latest"), cap, too_little=0.0)


def least_cap(probe: Probe, rules: Rules) -> Least:
    """To what the cap on delay must be raised. The latest times stay."""
    if rules.max_delay is None:
        return Least(None, proven=True)
    target, latest = probe.instance.column("target"), probe.instance.column("latest")
    return _least_wait(probe, rules, target, latest, too_little=rules.max_delay)


def uncap_with_holding(probe: Probe, rules: Rules) -> list[Undo]:
    """For traffic that needs both more holding and no cap on delay."""
    if rules.max_delay is None:
        return []
    cap = (DelayCap(rules.max_delay),)
    holding = least_holding(probe, without(rules, cap)).amount
    return [] if holding is None else [Undo(cap, holding=holding)]


def can_overrun(probe: Probe, rules: Rules) -> bool:
    """Whether a plan was found that keeps everything but latest times and the cap on delay."""
    task = make_task(probe.instance, rules)[0]
    return probe.search(_until(task, np.full(len(task), np.inf))).fits is True


def _least_wait(
    probe: Probe, rules: Rules, since: Floats, limit: Floats, too_little: float
) -> Least:
    """The least time, in whole minutes or a like round unit, that flights may wait after `since`.

    However long that is, none goes past its `limit`.
    """
    task, grid = make_task(probe.instance, rules)
    unit = 60.0 if probe.instance.clock else _round_unit(task, grid)
    since, limit = ((times - grid.time(0)) / grid.tick for times in (since, limit))

    def search(units: float) -> Finding:
        return probe.search(_until(task, np.minimum(since + units * unit / grid.tick, limit)))

    def units_used(plan: Plan) -> int:
        waits = np.where(plan.time > task.latest, plan.time - since, 0)
        return max(fails + 1, math.ceil(plain_number(waits.max() * grid.tick / unit)))

    if (endless := search(np.inf)).plan is None:
        return Least(None, endless.fits is False)
    fails = math.floor(plain_number(too_little / unit))
    enough, proven = units_used(endless.plan), True
    while enough - fails > 1:
        middle = (fails + enough) // 2
        if (finding := search(middle)).plan is None:
            fails, proven = middle, finding.fits is False
        else:
            enough = min(middle, units_used(finding.plan))
    return Least(plain_number(enough * unit), proven)


def _until(task: Task, ticks: Floats) -> Task:
    """With latest times put back to `ticks`, which need be neither whole nor finite."""
    latest: Ints = np.floor(np.minimum(ticks, task.horizon).round(MAX_DECIMALS)).astype(np.int64)
    latest = np.where(task.pinned, task.latest, np.maximum(task.latest, latest))
    return task.with_windows(task.earliest, latest)


def with_holding(instance: Instance, extra: float) -> Instance:
    flights = (replace(each, latest=each.latest + extra) for each in instance.flights)
    return replace(instance, flights=tuple(flights))


def _round_unit(task: Task, grid: TimeGrid) -> float:
    """The power of ten that is at most a tenth of a typical gap, but no finer than the data."""
    gap = max(task.gaps.typical, 1.0) * grid.tick
    return max(grid.tick, 10.0 ** math.floor(math.log10(gap) - 1))
