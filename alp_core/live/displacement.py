"""What it costs to change a flight's planned time, for the score and for the engine."""

from dataclasses import fields, replace
from functools import cached_property

import numpy as np

from alp_core.problem.instance import Flight
from alp_core.solver_model.bends import Bends
from alp_core.solver_model.precision import Precision, precision_of
from alp_core.solver_model.steady import Earlier
from alp_core.solver_model.task import Task

_STEEPEST = 2.0**44  # whole rates up to this add up exactly


class _WholeRates(Task):
    """Its rates have too many digits for their common step to be guessed from their ratios."""

    @cached_property
    def precision(self) -> Precision:
        rates = self.rates[self.rates > 0]
        if len(rates) == 0 or rates.max() >= 2.0**53:
            return precision_of(rates)
        return Precision(float(np.gcd.reduce(rates.astype(np.int64))), float(rates.min()))


def displacement(flight: Flight, planned: float, time: float) -> float:
    """Only a move away from the target costs anything."""
    if flight.target <= planned < time:
        return flight.late_cost * (time - planned)
    if time < planned <= flight.target:
        return flight.early_cost * (planned - time)
    return 0.0


def with_displacement(task: Task, earlier: Earlier, stability: float, most_moved: int) -> Task:
    """Cost plus `stability` times displacement, and among equals the fewest ticks moved.

    The new costs are whole numbers: a tick moved counts 1, and the least difference in cost more
    than `most_moved`. `task` has no bends before a target.
    """
    if not earlier.known.any():
        return task
    planned, weight = earlier.plan.time, stability * earlier.known
    early, late = task.early_cost, task.late_cost
    sooner = weight * early * (planned <= task.target)
    later = weight * late * (planned >= task.target)
    rates = np.column_stack([early, sooner, late, later, task.bends.by])
    step = precision_of(np.hstack([task.rates.ravel(), sooner, later])).step
    if step and rates.max() / step * (most_moved + 1) <= _STEEPEST:
        rates, tie = np.rint(rates / step) * (most_moved + 1), earlier.known * 1.0
    else:  # no digits are left for ties
        rates, tie = np.rint(rates / (step or rates.max() / _STEEPEST)), np.zeros(len(task))

    # A convex cost is its first slope, and the corners at which that rises.
    first_slope = -(rates[:, 0] + rates[:, 1] + tie)
    corner = np.column_stack([task.target, planned, task.bends.at])
    rise = np.column_stack(
        [rates[:, 0] + rates[:, 2], rates[:, 1] + rates[:, 3] + 2 * tie, rates[:, 4:]]
    )
    passed = corner[:, None, :] <= corner[:, :, None]
    rising = first_slope[:, None] + (rise[:, None, :] * passed).sum(axis=2) > 0
    # Where being off target is free, the cheapest tick is now the planned one.
    cheapest = np.where(rising, corner, corner.max()).min(axis=1)
    target = np.where(tie > 0, cheapest, task.target)
    side = np.sign(corner - target[:, None])
    by = rise * side
    nearest_first = np.lexsort((np.abs(corner - target[:, None]), by == 0))
    used = nearest_first[:, : (by != 0).sum(axis=1).max()]
    rows = np.arange(len(task))[:, None]
    return replace(
        _WholeRates(*(getattr(task, field.name) for field in fields(task))),
        target=target,
        latest=np.maximum(task.latest, target),
        earliest=np.minimum(task.earliest, target),
        early_cost=np.abs(first_slope + (rise * (side < 0)).sum(axis=1)),
        late_cost=first_slope + (rise * (side <= 0)).sum(axis=1),
        bends=Bends(np.where(by != 0, corner, target[:, None])[rows, used], by[rows, used]),
    )
