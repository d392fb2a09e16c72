"""The work on one block at one level. Each level costs a few times the one before.

Work is counted in passes, labels and moves, never in seconds, so a seed decides the outcome.
"""

import math
from typing import NamedTuple

import numpy as np

from alp_core.engine import tuning
from alp_core.engine.counting import find_overload
from alp_core.engine.kernels.ascent import Ascent
from alp_core.engine.kernels.flights import Flag
from alp_core.engine.kernels.reduced_cost import ReducedCosts
from alp_core.engine.view import Outcome, View
from alp_core.problem.arrays import Floats
from alp_core.solver_model.precision import NEGLIGIBLE, NOISE
from alp_core.solver_model.run import Run
from alp_core.solver_model.task import Task

_NEARLY = 1 - 1e-6  # a plan one whole step cheaper must still be found


class _Beam(NamedTuple):
    width: int  # the most labels in a layer
    labels: int = tuning.MOST_HISTORY  # and in all


def prove(
    run: Run, multipliers: Floats | None, level: int, stop: Flag, ascend: bool = True
) -> Floats | None:
    """Ascend, and then search. Return multipliers for the next level."""
    if _only_lateness_counts(run.task) and level == 0:
        view = View(run.task.narrowed(run.ceiling), stop)
        _search(run, view, _Beam(tuning.UNPRICED_WIDTH), reduced_costs=view.no_reduced_costs())
    if run.incumbent is None and not run.finished:
        fit(run, level, stop)
    run.raise_bound(float(run.task.base_cost.sum()))
    if run.finished or stop[0]:
        return multipliers
    view = View(run.task.narrowed(run.ceiling), stop)
    by_level = tuning.MERGED_PASSES if view.has_ways else tuning.PASSES
    passes = by_level[level] if ascend and level < len(by_level) else 0
    multipliers = _ascend(run, view, multipliers, level, passes)
    if level >= tuning.FIRST_IMPROVING_LEVEL and run.incumbent is not None:
        _raise_ceilings(run, view, len(run.task) * width_at(run.task, level))
    elif not run.finished:
        _search(run, view, _Beam(width_at(run.task, level)))
    return multipliers


def _raise_ceilings(run: Run, view: View, labels: int) -> None:
    """Whole searches under ever higher ceilings. Each that finds no plan makes its ceiling a bound.

    Under a low ceiling labels soon die out, so a few layers can be far wider than a beam's.
    """
    floor, growth = view.bound + float(run.task.base_cost.sum()), tuning.FIRST_ROOM_GROWTH
    room = max(
        growth * ((run.bound or 0.0) - floor), tuning.FIRST_ROOM * typical_multiplier(run.task)
    )
    left, before = round(tuning.CEILING_LABELS * labels), 0
    while not (run.finished or view.stop[0]):
        ceiling = floor + room if floor + tuning.LAST_STRETCH * room < run.cost else math.inf
        outcome = _search(run, view, _Beam(1 + left // tuning.FULLEST_LAYERS, left), ceiling)
        left -= outcome.labels
        if outcome.dropped < math.inf or left < tuning.LEAST_LABELS_LEFT * outcome.labels:
            return
        if outcome.labels <= tuning.EASY_WIDTH * len(run.task):
            growth = tuning.MOST_ROOM_GROWTH
        elif before:  # labels grow as some power of the room
            power = max(1.0, math.log(outcome.labels / before, growth))
            growth = min(tuning.MOST_ROOM_GROWTH, tuning.LABEL_GROWTH ** (1 / power))
        room, before = room * growth, outcome.labels


def width_at(task: Task, level: int) -> int:
    if task.places is not None and task.runways > 1:
        return round(tuning.WIDTH_UNDER_SHIFT_LIMIT.at(level))
    return round((tuning.INTERACTING_WIDTH if task.runways_interact else tuning.WIDTH).at(level))


def _search(
    run: Run,
    view: View,
    beam: _Beam,
    ceiling: float = math.inf,
    reduced_costs: ReducedCosts | None = None,
) -> Outcome:
    base, error = float(run.task.base_cost.sum()), _rounding_error(run, view)
    ceiling = min(ceiling, _worth_finding(run))
    # Rounding widens the search, and never narrows it: at worst the incumbent is found again.
    outcome = view.search(beam.width, ceiling + error - base, reduced_costs, beam.labels)
    if outcome.plan is not None:
        run.offer(outcome.plan)
    _record_bound(run, min(ceiling, base + outcome.dropped - error))
    return outcome


def widen(run: Run, multipliers: Floats | None, level: int, stop: Flag) -> None:
    """A wide beam, for a better plan."""
    view = View(run.task.narrowed(run.ceiling), stop)
    _ascend(run, view, multipliers, level, passes=0)
    if not run.finished:
        _search(run, view, _Beam(width_at(run.task, level)))


def narrow(run: Run, multipliers: Floats) -> Task:
    """Windows that hold some best plan, and the incumbent too."""
    task, plan = run.task.narrowed(run.ceiling), run.incumbent
    if plan is None or len(task) > tuning.LARGEST_BLOCK:
        return task
    view = View(task, np.zeros(1, dtype=np.uint8))
    steps = np.geomspace(*tuning.NARROWING_STEPS)
    steps = steps if len(task) <= tuning.MOST_NARROWED_FLIGHTS else steps[:0]
    view.ascend(multipliers, Ascent(steps, typical_multiplier(task), math.inf))
    soonest, due = view.windows(
        run.cost - task.base_cost.sum() + 1e-9 * (1 + view.paths.multipliers.sum())
    )
    return task.with_windows(np.minimum(soonest, plan.time), np.maximum(due, plan.time))


def _ascend(run: Run, view: View, multipliers: Floats | None, level: int, passes: int) -> Floats:
    task, base = run.task, float(run.task.base_cost.sum())
    scale = typical_multiplier(task)
    level = level if multipliers is None else max(level, 1)  # long steps would undo a good start
    steps = np.geomspace(tuning.FIRST_STEP.at(level), tuning.LAST_STEP.at(level), passes)
    start = np.full(len(task), scale) if multipliers is None else multipliers
    bound, multipliers = view.ascend(start, Ascent(steps, scale, _worth_finding(run) - base))
    _record_bound(run, base + bound - _rounding_error(run, view))
    return multipliers


def fit(run: Run, level: int, stop: Flag) -> None:
    """Find any plan within the latest times, or prove that there is none.

    With costs out of the way, like flights have a known order, and the search is tiny.
    """
    task = run.task
    if find_overload(task) is not None:
        run.close()
        return
    view = View(task.narrowed().with_late_cost_only(0), stop)
    outcome = view.search(round(tuning.FITTING_WIDTH.at(level)), math.inf, view.no_reduced_costs())
    if outcome.plan is not None:
        run.offer(outcome.plan)
    elif outcome.dropped == math.inf:
        run.close()


def _only_lateness_counts(task: Task) -> bool:
    """Then multipliers are slow to find, but like flights have a known order, which suffices."""
    straight = not (task.early_cost.any() or task.bends.by.any())
    return task.runways == 1 and straight and np.ptp(task.late_cost) == 0


def typical_multiplier(task: Task) -> float:
    """What a typical flight pays for waiting its share of one typical gap."""
    rates = np.maximum(task.late_cost, task.early_cost / 2)
    rates = np.where(rates > 0, rates, task.steepest / 2)  # free at first, but not for ever
    if not rates.any():
        return 1.0 / task.runways
    typical = np.minimum(rates, tuning.DEAREST_TYPICAL_RATE * np.median(rates[rates > 0])).mean()
    return float(typical * max(1.0, task.gaps.typical)) / task.runways


def _worth_finding(run: Run) -> float:
    """The most that a plan can cost and still beat the incumbent by more than rounding."""
    if run.incumbent is None:
        return math.inf
    noise, own = 2 * NOISE * run.cost, run.cost - float(run.task.base_cost.sum())
    return run.cost - max(run.task.precision.step * _NEARLY - noise, NEGLIGIBLE / 2 * own, noise)


def _rounding_error(run: Run, view: View) -> float:
    """The most by which a bound can be too high: it is a sum with a few terms for each flight."""
    sums = float(view.paths.multipliers.sum()) + (0.0 if run.incumbent is None else run.cost)
    return (2 * len(run.task) + 40) * math.ulp(1.0) * sums


def _record_bound(run: Run, bound: float) -> None:
    task = run.task
    dearest = np.maximum(task.flight_costs(task.earliest), task.flight_costs(task.latest)).sum()
    if bound >= _worth_finding(run) or bound > dearest * (1 + 1e-9) + 1e-9:
        run.close(_worth_finding(run))
    else:
        run.raise_bound(bound)
