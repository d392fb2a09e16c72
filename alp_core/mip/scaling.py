"""Bring a model's numbers to where a solver's tolerances are harmless, or say that they are not.

HiGHS, SCIP and Gurobi keep rows, whole numbers and reduced costs to about a millionth, whatever
the units. So they can be believed only while a tick and the cheapest rate stand well above that.
CP-SAT counts in whole numbers, and needs only its costs scaled.
"""

import math
from dataclasses import dataclass, replace

import numpy as np

from alp_core.mip.landing import LandingModel
from alp_core.mip.model import Matrix
from alp_core.problem.arrays import Floats

MOST_TICKS = 1e6  # in a window or a big M
MOST_COST_RATIO = 1e6  # of the dearest rate to the cheapest
_SCALED_LENGTH = 2**12  # what the longest window or big M becomes, if it is past MOST_TICKS
_LARGEST_COST = 1e9  # scaled
_ABSOLUTE_ERROR, _RELATIVE_ERROR = 1e-6, 1e-9  # of a scaled bound
_EXACT_SUMS = 2.0**53


@dataclass(frozen=True)
class Scaled:
    """A variable is `origin` + `unit` × its value in `matrix`, and a cost likewise."""

    matrix: Matrix
    origin: Floats
    unit: Floats
    cost_origin: float
    cost_unit: float
    exact: bool  # the solver makes no rounding error
    doubt: str | None  # why its proofs and bounds cannot be believed

    def values(self, solution: Floats) -> Floats:
        return np.asarray(self.origin + self.unit * solution)

    def cost(self, objective: float) -> float:
        return self.cost_origin + self.cost_unit * objective

    def error(self, objective: float) -> float:
        """The most by which the solver's tolerances can have raised a bound."""
        error = _ABSOLUTE_ERROR + _RELATIVE_ERROR * abs(objective)
        return 0.0 if self.exact else self.cost_unit * error


def for_whole_numbers(model: LandingModel) -> Scaled:
    matrix, precision = model.finish(), model.task.precision
    cost, ones = precision.in_steps(matrix.cost), np.ones(len(matrix.kind))
    exact = precision.step > 0 and float(cost @ matrix.upper) < _EXACT_SUMS
    unit = precision.step if exact else precision.cheapest
    scaled = replace(matrix, cost=cost if exact else matrix.cost / unit, constant=0.0)
    return Scaled(scaled, 0 * ones, ones, matrix.constant, unit, exact, None)


def for_floating_point(model: LandingModel) -> Scaled:
    """Times count from each flight's earliest, and costs in the cheapest rate."""
    matrix, cheapest = model.finish(), model.task.precision.cheapest
    is_time = np.zeros(len(matrix.kind), dtype=np.bool_)
    is_time[np.concatenate([model.x, model.alpha, model.beta, model.gamma])] = True
    origin = matrix.lower * is_time
    longest = max(np.abs(matrix.coefficient).max(), (matrix.upper - matrix.lower).max())
    ratio = max(1.0, model.task.steepest.max() / cheapest)
    time_unit, doubt = 1.0, None
    if ratio > MOST_COST_RATIO:
        doubt = f"the dearest rate is over {MOST_COST_RATIO:,.0f} times the cheapest"
    if longest > MOST_TICKS:
        time_unit = 2.0 ** math.ceil(math.log2(longest / _SCALED_LENGTH))  # which loses no digits
        doubt = f"times span over {MOST_TICKS:,.0f} of their smallest step"
    unit = np.where(is_time, time_unit, 1.0)
    cost_unit = cheapest * max(1.0, ratio / _LARGEST_COST) * time_unit

    row, rows = matrix.row_of_entry, len(matrix.row_lower)
    moved = np.bincount(row, matrix.coefficient * origin[matrix.column], rows)
    row_unit = np.where(np.bincount(row, is_time[matrix.column], rows) > 0, time_unit, 1.0)
    scaled = replace(
        matrix,
        lower=(matrix.lower - origin) / unit,
        upper=(matrix.upper - origin) / unit,
        cost=matrix.cost * unit / cost_unit,
        constant=0.0,
        coefficient=matrix.coefficient * unit[matrix.column] / row_unit[row],
        row_lower=(matrix.row_lower - moved) / row_unit,
        row_upper=(matrix.row_upper - moved) / row_unit,
        start=None if matrix.start is None else (matrix.start - origin) / unit,
    )
    return Scaled(scaled, origin, unit, matrix.constant, cost_unit, False, doubt)
