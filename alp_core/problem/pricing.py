"""What delay costs when the file's own costs are not used."""

from fractions import Fraction
from functools import cache
from itertools import pairwise
from typing import NamedTuple

from alp_core.problem.fleet import DELAYS, LISTED_TYPES, listed_type
from alp_core.problem.operation import DEPARTURE

COSTS = ("file", "euro", "delay")
# EUROCONTROL's Standard Inputs: euros a minute when taxiing, and in arrival management.
DEPARTURE_SHARE = Fraction(62, 84)
EARLY_SHARE = Fraction(1, 2)  # of the first late rate; our own choice


class Rates(NamedTuple):
    """A Flight's fields of these names."""

    early_cost: float
    late_cost: float
    late_steps: tuple[tuple[float, float], ...] = ()


def rates_under(costs: str, operation: str, aircraft_type: str | None, wake: str | None) -> Rates:
    if costs == "delay":
        return Rates(0.0, 1.0)
    return _in_euros(listed_type(aircraft_type, wake), operation)


@cache
def _in_euros(listed: str, operation: str) -> Rates:
    """Straight lines between the published points, and the last rate beyond them."""
    share = DEPARTURE_SHARE if operation == DEPARTURE else 1
    points = ((0, 0), *zip(DELAYS, LISTED_TYPES[listed].euros, strict=True))
    (_, first), *later = (
        (since, share * Fraction(euros - paid, until - since))
        for (since, paid), (until, euros) in pairwise(points)
    )
    steps = tuple((float(since), float(rate)) for since, rate in later)
    return Rates(float(first * EARLY_SHARE), float(first), steps)
