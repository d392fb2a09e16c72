"""How finely costs can be told apart in floating point, and so what "optimal" can mean."""

from fractions import Fraction
from typing import NamedTuple

import numpy as np

from alp_core.problem.arrays import Floats

NOISE = 5e-15  # the share of a plan's cost that adding it up can get wrong
NEGLIGIBLE = 1e-11  # the share that a proof may leave open, if that is below the resolution
_MOST_STEPS = 1e9  # in the cheapest rate
_VISIBLE_STEPS = 1e3  # a proof need not see a step that is finer than this


class Precision(NamedTuple):
    step: float  # any two plans' costs differ by a multiple of this; 0 if no such step shows
    cheapest: float  # the least that a tick costs, where it costs anything

    @property
    def resolution(self) -> float:
        """A proof must rule out every plan that is this much cheaper."""
        return self.step if self.step * _VISIBLE_STEPS >= self.cheapest else self.cheapest

    def rules_out_a_step(self, cost: float, bound: float) -> bool:
        return cost - bound + NOISE * cost <= self.step

    def proves(self, cost: float, bound: float) -> bool:
        negligible = min(NEGLIGIBLE * cost, self.resolution)
        return cost - bound + NOISE * cost <= max(self.step, negligible)

    def in_steps(self, costs: Floats) -> Floats:
        """Whole numbers, which add up exactly. Without a step, multiples of the cheapest rate."""
        return np.rint(costs / self.step) if self.step else costs / self.cheapest

    @property
    def unit(self) -> float:
        """Of `in_steps`."""
        return self.step or self.cheapest


def precision_of(rates: Floats) -> Precision:
    rates = np.unique(rates[rates > 0])
    if len(rates) == 0:
        return Precision(1.0, 1.0)
    cheapest, steps = float(rates[0]), 1
    while steps <= _MOST_STEPS:
        scaled = rates / cheapest * steps
        broken = scaled[np.abs(scaled - np.rint(scaled)) > scaled * NOISE / 4]
        if len(broken) == 0:
            return Precision(cheapest / steps, cheapest)
        steps *= _denominator(float(broken[0]))
    return Precision(0.0, cheapest)


def _denominator(ratio: float) -> int:
    """Of the simplest fraction that `ratio` is but for noise."""
    for digits in range(2, 11, 2):
        fraction = Fraction(ratio).limit_denominator(10**digits)
        if abs(fraction - Fraction(ratio)) <= ratio * NOISE / 4:
            break
    return max(2, fraction.denominator)
