"""Changes after which traffic fits. Each is backed by a plan that was found with it."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from alp_core.analysis.decisions import Decision, decisions_in, without
from alp_core.analysis.probing import Probe, pared_down
from alp_core.problem.arrays import Ints
from alp_core.problem.clock import plain_number
from alp_core.problem.instance import Instance
from alp_core.problem.limits import MAX_RUNWAYS
from alp_core.problem.rules import Rules
from alp_core.solver_model.grid import TimeGrid
from alp_core.solver_model.task import Plan, Task

_MOST_ALTERNATIVES = 3


@dataclass(frozen=True)
class Undo:
    """Take back all these decisions and, if that is not enough, use this many runways."""

    decisions: tuple[Decision, ...]
    runways: int | None = None


class Least(NamedTuple):
    """The least found to do, or None. If `proven`, nothing less would do, or nothing at all."""

    amount: float | None
    proven: bool


def what_to_undo(probe: Probe, rules: Rules, suspects: Sequence[Decision]) -> list[Undo]:
    """For traffic that fits with no decisions: suspects that can each go alone, or else one set."""

    def frees(decisions: list[Decision]) -> bool:
        return probe.fits_under(without(rules, decisions)) is True

    everything = decisions_in(rules)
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
    decisions = decisions_in(rules)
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


def least_holding(probe: Probe, task: Task, grid: TimeGrid) -> Least:
    """How far every latest time must be put back, in whole minutes or a like round unit."""
    unit = 60.0 if probe.instance.clock else _round_unit(task, grid)

    def until(latest: Ints) -> Task:
        return task.with_windows(task.earliest, np.where(task.pinned, task.latest, latest))

    def units_used(plan: Plan) -> int:
        return max(1, math.ceil(plain_number((plan.time - task.latest).max() * grid.tick / unit)))

    endless = probe.search(until(np.maximum(task.latest, task.horizon)))
    if endless.plan is None:
        return Least(None, endless.fits is False)
    too_little, enough, proven = 0, units_used(endless.plan), True
    while enough - too_little > 1:
        middle = (too_little + enough) // 2
        ticks = math.floor(plain_number(middle * unit / grid.tick))
        finding = probe.search(until(task.latest + ticks))
        if finding.plan is None:
            too_little, proven = middle, finding.fits is False
        else:
            enough = min(middle, units_used(finding.plan))
    return Least(plain_number(enough * unit), proven)


def with_holding(instance: Instance, extra: float) -> Instance:
    flights = (replace(each, latest=each.latest + extra) for each in instance.flights)
    return replace(instance, flights=tuple(flights))


def _round_unit(task: Task, grid: TimeGrid) -> float:
    """The power of ten that is at most a tenth of a typical gap, but no finer than the data."""
    gap = max(task.gaps.typical, 1.0) * grid.tick
    return max(grid.tick, 10.0 ** math.floor(math.log10(gap) - 1))
